// The tactic β: lazy reduction to head normal form, with proof, and comparison of what results.

import { at, spine, successor } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { type Library, libraryName } from "../term/library.ts";
import { TermMap } from "../term/map.ts";
import { obtain } from "../term/memo.ts";
import { destructure, numeralValue } from "../term/recognise.ts";
import type { GlobalUse, Term } from "../term/term.ts";
import { Numerals } from "./arithmetic/numerals.ts";
import { congruence } from "./rules/congruence.ts";
import { type Equation, reflexive, symmetric, transitive, within } from "./rules/equation.ts";
import {
  applyLambdas,
  equationInstance,
  type Match,
  matchOf,
  scrutineePlace,
  select,
  unfold,
  unroll,
} from "./rules/steps.ts";
import { occurrences, rewriteRight } from "./rules/transport.ts";

type Shape = "zero" | "succ" | "any";

/**
 * The library's operators are not unfolded. They are computed in binary, or else by these lemmas, each of
 * which takes the arguments that its shapes leave open.
 */
// biome-ignore format: a table
const OPERATORS: ReadonlyMap<string, readonly (readonly [Shape, Shape, lemma: string])[]> = new Map([
  ["add", [["zero", "any", "zero_add"], ["any", "zero", "add_zero"], ["succ", "any", "succ_add"], ["any", "succ", "add_succ"]]],
  ["mul", [["zero", "any", "zero_mul"], ["any", "zero", "mul_zero"], ["succ", "any", "succ_mul"], ["any", "succ", "mul_succ"]]],
  ["sub", [["any", "zero", "sub_zero"], ["zero", "any", "zero_sub"], ["succ", "succ", "succ_sub_succ"]]],
  ["le", [["zero", "any", "zero_le"], ["succ", "zero", "succ_le_zero"], ["succ", "succ", "succ_le_succ"]]],
  ["div", [["any", "zero", "div_zero"], ["zero", "any", "zero_div"]]],
  ["mod", [["any", "zero", "mod_zero"], ["zero", "any", "zero_mod"]]],
]);

/** A step of reduction counts as this many lemmas about numerals, since its proof is about that much larger. */
const STEP_COST = 8;

export class Reducer {
  readonly #library: Library;
  readonly #tick: (cost?: number) => void;
  readonly #opensOpaque: boolean;
  readonly #numerals: Numerals;
  readonly #heads = new Map<Term, Equation>();
  readonly #calls = new TermMap<Equation>();
  readonly #values = new Map<Term, Equation>();
  /** Successors that are known to end in something other than zero. */
  readonly #open = new Set<Term>();
  /** For a term that is stuck on a rewriting which is well typed only in a larger term: the equation to rewrite with. */
  readonly #obstacles = new Map<Term, Equation>();
  /** The innermost pair of terms that could not be made the same. */
  mismatch: readonly [Term, Term] | undefined;

  /** `tick` is called at every step, and may throw to end the work. Only `β` itself `opensOpaque` definitions. */
  constructor(library: Library, tick: (cost?: number) => void, opensOpaque = false) {
    this.#opensOpaque = opensOpaque;
    this.#library = library;
    this.#tick = tick;
    this.#numerals = new Numerals(library, tick);
  }

  /** An equation between two terms that reduce to one. */
  convert(left: Term, right: Term): Equation | undefined {
    if (same(left, right)) return { left, right, proof: undefined };
    const [first, second] = [this.evaluate(left), this.evaluate(right)];
    const middle = this.#convertHeads(first.right, second.right);
    if (middle === undefined) this.mismatch ??= [first.right, second.right];
    else this.mismatch = undefined;
    return middle && transitive(first, middle, symmetric(second));
  }

  #convertHeads(left: Term, right: Term): Equation | undefined {
    if (same(left, right)) return { left, right, proof: undefined };
    if (numeralValue(left) !== undefined && numeralValue(right) !== undefined) return undefined;
    const [first, second] = [this.#asConstructor(reflexive(left)), this.#asConstructor(reflexive(right))];
    const middle = congruence(first.right, second.right, (one, other, isCallee) =>
      isCallee || (one.kind === "lambda" && other.kind === "lambda") ? "inside" : this.convert(one, other),
    );
    if (middle !== undefined) return transitive(first, middle, symmetric(second));
    // A recursive call that is stuck may still equal its own body, written out on the other side.
    const reversed = this.#convertBody(right, left);
    return reversed ? symmetric(reversed) : this.#convertBody(left, right);
  }

  #convertBody(call: Term, other: Term): Equation | undefined {
    if (matchOf(other) === undefined || matchOf(call) !== undefined) return undefined;
    const { head } = spine(call);
    const equation = head.kind === "global" ? this.#library.companion(head.global, "equation") : undefined;
    const body = equation && unroll(call, equation);
    const rest = body && this.convert(body.right, other);
    return body && rest && transitive(body, rest);
  }

  /** A head normal form, which is a numeral if the term is a number that can be computed. */
  evaluate(term: Term): Equation {
    const reduced = this.#head(term);
    const { right } = reduced;
    if (right.kind !== "apply" || right.operands[0].kind !== "succ") return reduced;
    if (this.#open.has(right) || !this.#library.has("Binary.succ_odd")) return reduced;
    const counted = obtain(this.#values, right, () => {
      const inner = this.evaluate(right.operands[1]);
      const value = numeralValue(inner.right);
      if (value === undefined) return reflexive(right);
      return transitive(within(inner, successor), {
        left: successor(inner.right),
        right: this.#library.numeral(value + 1n),
        proof: this.#numerals.successor(value),
      });
    });
    return transitive(reduced, counted);
  }

  #asConstructor(equation: Equation): Equation {
    const value = numeralValue(equation.right);
    return value ? transitive(equation, this.#numerals.asSuccessor(value)) : equation;
  }

  #head(term: Term): Equation {
    return obtain(this.#heads, term, () => {
      const reduce = (): Equation => {
        let chain = reflexive(term);
        for (let step = this.#step(term); step !== undefined; step = this.#step(step.right)) {
          this.#tick(STEP_COST);
          chain = transitive(chain, step);
        }
        return chain;
      };
      return spine(term).head.kind === "global" ? this.#calls.obtain(term, reduce) : reduce();
    });
  }

  #step(term: Term): Equation | undefined {
    const { head, values } = spine(term);
    if (head.kind === "lambda") return values.length === 0 ? undefined : applyLambdas(reflexive(term));
    const match = matchOf(term);
    if (match !== undefined && (head.kind !== "global" || this.#library.has("ite_false"))) {
      return this.#select(match);
    }
    return head.kind === "global" ? this.#call(term, head, values) : undefined;
  }

  #select(match: Match): Equation | undefined {
    const known = this.#asConstructor(this.#head(match.scrutinee));
    const isBuilt = destructure(known.right) !== undefined;
    const taken = isBuilt ? select(this.#library, match, known) : undefined;
    const obstacle = isBuilt ? known : this.#obstacles.get(known.right);
    if (taken !== undefined || obstacle === undefined) return taken;
    // The type of some match depends on its scrutinee, which can then be rewritten only together with that type.
    const [start, isIf] = [reflexive(match.term), match.head.kind === "global"];
    const ready = isBuilt || isIf ? start : rewriteRight(start, scrutineePlace(match), known);
    const places = ready && occurrences(ready.right, obstacle.left);
    const rewritten = ready && places !== undefined ? rewriteRight(ready, places, obstacle) : undefined;
    if (rewritten !== undefined && obstacle.proof !== undefined) return rewritten;
    this.#obstacles.set(match.term, obstacle);
    return ready?.proof === undefined ? undefined : ready;
  }

  #call(term: Term, head: GlobalUse, values: readonly Term[]): Equation | undefined {
    const library = this.#library;
    if (numeralValue(term) !== undefined && library.has("Binary.succ_odd")) return undefined;
    if (library.hides(head) && !this.#opensOpaque) return undefined;
    const name = libraryName(head) ?? "";
    // While the library proves an operator's lemmas, the operator is an ordinary definition.
    if (OPERATORS.get(name)?.every(([, , lemma]) => library.has(lemma))) {
      return values.length === 2 ? this.#operate(name, at(values, 0), at(values, 1)) : undefined;
    }
    const power = /^(?:Int\.)?pow$/.test(name) && values.length === 2 ? this.#power(name, values) : undefined;
    if (power !== undefined) return power;
    const equation = library.companion(head.global, "equation");
    if (equation === undefined) return unfold(term);
    // A recursive call stays as it is written unless its first match can be decided.
    const unrolled = unroll(term, equation);
    const body = unrolled && applyLambdas(unrolled);
    const match = body && matchOf(body.right);
    if (body === undefined || match === undefined) return body;
    const taken = this.#select(match);
    const obstacle = this.#obstacles.get(match.term);
    if (taken === undefined && obstacle !== undefined) this.#obstacles.set(term, obstacle);
    return taken && transitive(body, taken);
  }

  /** A numeral to the power of another, by squaring. An Int that is not negative is first made a Nat. */
  #power(name: string, values: readonly Term[]): Equation | undefined {
    const library = this.#library;
    const [first, second] = [at(values, 0), at(values, 1)];
    if (!library.has("Binary.pow_natural")) return undefined;
    const exponent = this.evaluate(second);
    const n = numeralValue(exponent.right);
    if (n === undefined || n < 2n) return undefined;
    const base = this.evaluate(first);
    const ready = (): Equation =>
      transitive(
        within(base, (side) => library.call(name, side, second)),
        within(exponent, (side) => library.call(name, base.right, side)),
      );
    if (name === "Int.pow") {
      const built = destructure(base.right);
      const natural = built?.index === 0 ? at(built.fields, 0) : undefined;
      if (natural === undefined || numeralValue(this.evaluate(natural).right) === undefined) return undefined;
      return transitive(
        ready(),
        equationInstance(library.global("Binary.pow_natural"), [], [natural, exponent.right]),
      );
    }
    const a = numeralValue(base.right);
    if (a === undefined) return undefined;
    const { value, proof } = this.#numerals.power(a, n);
    const start = ready();
    return transitive(start, { left: start.right, right: library.numeral(value), proof });
  }

  #operate(name: string, first: Term, second: Term): Equation | undefined {
    const library = this.#library;
    const rewritten = (left: Equation, right: Equation): Equation =>
      transitive(
        within(left, (side) => library.call(name, side, right.left)),
        within(right, (side) => library.call(name, left.right, side)),
      );
    const operands = [this.evaluate(first), this.evaluate(second)] as const;
    const [a, b] = operands.map(({ right }) => numeralValue(right));
    const computed = a === undefined || b === undefined ? undefined : this.#numerals.evaluate(name, a, b);
    if (computed !== undefined) {
      const ready = rewritten(...operands);
      return transitive(ready, { left: ready.right, right: computed.value, proof: computed.proof });
    }
    const shapes = operands.map(({ right }) => shapeOf(right));
    const rule = OPERATORS.get(name)?.find((each) =>
      shapes.every((shape, side) => [shape, "any"].includes(at(each, side))),
    );
    if (rule === undefined) return undefined;
    const viewed = operands.map((operand, side) =>
      rule[side] === "any" ? reflexive(operand.left) : this.#asConstructor(operand),
    );
    const open = viewed.flatMap(({ right }, side) =>
      rule[side] === "any" ? [right] : (destructure(right)?.fields ?? []),
    );
    const law = equationInstance(library.global(rule[2]), [], open);
    if (a === undefined || b === undefined) this.#open.add(law.right);
    return transitive(rewritten(at(viewed, 0), at(viewed, 1)), law);
  }
}

function shapeOf(term: Term): Shape {
  if (term.kind === "zero") return "zero";
  return numeralValue(term) !== undefined || spine(term).head.kind === "succ" ? "succ" : "any";
}
