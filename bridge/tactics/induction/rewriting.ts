// Normal forms under the definitions, the theory's rules and some equations between particular trees.

import { Numerals } from "../../proof/arithmetic/numerals.ts";
import {
  type CaseTree,
  instantiate,
  isConstructed,
  isGreater,
  isVariable,
  make,
  type Tree,
  termOf,
} from "../../proof/firstorder/trees.ts";
import { matches } from "../../proof/firstorder/unification.ts";
import {
  type Equation,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../../proof/rules/equation.ts";
import { applyAll, at, lazy } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { conclude } from "./clauses.ts";
import type { Theory } from "./theory.ts";

/** An equation from one tree to another. */
export interface Rewrite {
  readonly to: Tree;
  /** Nothing if they are the same. */
  readonly build: (() => Equation) | undefined;
}

/** Why a call does not unfold. */
export interface Obstacle {
  readonly call: Tree;
  readonly scrutinee: Tree;
  /** Whether an earlier match of the call, on an argument, was decided. */
  readonly isPartial: boolean;
  /** Whether the body has come to match on data that it computes. */
  readonly isComputed: boolean;
  /** The match that waits, and the values of its parameters. */
  readonly cases: CaseTree & { readonly kind: "match" };
  readonly bindings: readonly Tree[];
}

const MOST_DEPTH = 400;
const MOST_SIZE = 600;
/** A numeral up to this is written with successors. A larger one is taken apart only by a match. */
const LARGEST_COUNTED = 4;

export function equationFrom(from: Tree, { build }: Rewrite): Equation {
  return build?.() ?? reflexive(termOf(from));
}

function chain(first: Rewrite, second: Rewrite): Rewrite {
  const [one, other] = [first.build, second.build];
  if (one === undefined || other === undefined) return one === undefined ? second : first;
  return { to: second.to, build: lazy(() => transitive(one(), other())) };
}

export class Rewriter {
  readonly obstacles = new Map<Tree, Obstacle>();
  readonly #theory: Theory;
  readonly #equations: ReadonlyMap<Tree, Rewrite>;
  readonly #normal = new Map<Tree, Rewrite>();
  #depth = 0;

  constructor(theory: Theory, equations: ReadonlyMap<Tree, Rewrite> = new Map()) {
    this.#theory = theory;
    this.#equations = equations;
  }

  normalise(tree: Tree): Rewrite {
    return obtain(this.#normal, tree, () => this.reduce(tree));
  }

  normalForm(tree: Tree): Tree {
    return this.normalise(tree).to;
  }

  /** A normal form that is not remembered. The equation whose left side is `exempt` is not used at the root. */
  reduce(tree: Tree, exempt?: Tree): Rewrite {
    const { meter } = this.#theory;
    meter.spend();
    if (this.#depth > MOST_DEPTH || tree.size > MOST_SIZE) meter.abandon();
    this.#depth++;
    try {
      const inner = this.#inside(tree);
      if (inner.to !== tree) return chain(inner, this.normalise(inner.to));
      const known = tree === exempt ? undefined : this.#equations.get(tree);
      const step = known ?? this.#unfold(tree) ?? this.#byRule(tree);
      return step === undefined ? inner : chain(step, this.normalise(step.to));
    } finally {
      this.#depth--;
    }
  }

  #inside(tree: Tree): Rewrite {
    const { symbol, operands } = tree;
    const steps = operands.map((operand) => this.normalise(operand));
    if (steps.every(({ to }, position) => to === operands[position])) return { to: tree, build: undefined };
    const normal = steps.map(({ to }) => to);
    return { to: make(symbol, normal), build: lazy(() => congruence(tree, steps)) };
  }

  #unfold(call: Tree): Rewrite | undefined {
    const { symbol, operands } = call;
    if (symbol.kind === "numeral") return symbol.index <= LARGEST_COUNTED ? this.#counted(call) : undefined;
    const callee = symbol.kind === "call" ? at(operands, 0) : undefined;
    const isDefined = callee === undefined ? symbol.kind === "function" : callee.symbol.kind === "closure";
    const definition = isDefined ? (callee ?? call).symbol.definition : undefined;
    if (definition === undefined) return undefined;
    const bindings = callee === undefined ? [...operands] : [...callee.operands, ...operands.slice(1)];
    const path: (readonly [Tree, Rewrite])[] = [];
    let [cases, isPartial, isComputed] = [definition, false, false];
    while (cases.kind !== "value") {
      if (cases.kind !== "match") return undefined;
      const scrutinee = instantiate(cases.scrutinee, bindings);
      const normal = this.normalise(scrutinee);
      const known = chain(normal, this.#counted(normal.to) ?? { to: normal.to, build: undefined });
      const isData = scrutinee.symbol.sort.kind !== "boolean";
      isComputed ||= isData && !isVariable(cases.scrutinee);
      if (!isConstructed(known.to)) {
        this.obstacles.set(call, { call, scrutinee: known.to, isPartial, isComputed, cases, bindings });
        return undefined;
      }
      isPartial ||= isData || isVariable(cases.scrutinee);
      path.push([scrutinee, known]);
      bindings.push(...known.to.operands);
      cases = at(cases.branches, known.to.symbol.index);
    }
    const [to, { law }] = [instantiate(cases.value, bindings), cases];
    const build = (): Equation => {
      const links = path.map((taken) => proofOf(equationFrom(...taken)));
      return {
        left: termOf(call),
        right: termOf(to),
        proof: applyAll(law(), [...bindings.map(termOf), ...links]),
      };
    };
    return { to, build: lazy(build) };
  }

  /** A numeral as a successor. */
  #counted({ symbol: { kind, sort, index } }: Tree): Rewrite | undefined {
    if (kind !== "numeral" || sort.kind !== "natural" || !Number.isSafeInteger(index)) return undefined;
    const { reader } = this.#theory;
    const before = reader.number(sort, BigInt(index - 1));
    const build = (): Equation => new Numerals(reader.library, () => undefined).asSuccessor(BigInt(index));
    return { to: make(at(sort.constructors, 1), [before]), build };
  }

  #byRule(tree: Tree): Rewrite | undefined {
    for (const { law, from, to, isReversed, isOriented } of this.#theory.rules.get(tree.symbol) ?? []) {
      const bindings: Tree[] = [];
      if (from.size > tree.size || !matches(from, tree, bindings)) continue;
      const result = instantiate(to, bindings);
      this.#theory.meter.spend();
      if (!isOriented && !isGreater(tree, result)) continue;
      const build = (): Equation => {
        const [left, right, proof] = [termOf(tree), termOf(result), conclude(law, bindings)];
        return isReversed ? symmetric({ left: right, right: left, proof }) : { left, right, proof };
      };
      return { to: result, build: lazy(build) };
    }
    return undefined;
  }
}

/** From a tree to the one whose operands the steps lead to. */
export function congruence(tree: Tree, steps: readonly Rewrite[]): Equation {
  const { symbol, operands } = tree;
  const terms = operands.map(termOf);
  let whole = reflexive(termOf(tree));
  for (const [position, { to, build }] of steps.entries()) {
    if (build === undefined) continue;
    const step = within(build(), (side) => symbol.build(terms.with(position, side)));
    terms[position] = termOf(to);
    whole = transitive(whole, step);
  }
  return whole;
}
