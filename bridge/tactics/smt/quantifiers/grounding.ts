// Turns the instances in Z3's proof into ground facts, which are then solved and replayed like any others.

import { type Clausifier, groundClause, propositionOf } from "../../../proof/firstorder/clausify.ts";
import type { Ground } from "../../../proof/firstorder/frames.ts";
import { type Tree, type TreeSort, variablesOf } from "../../../proof/firstorder/trees.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, implies, not } from "../../../term/build.ts";
import { isBool, isInt, isNat } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { FALSITY, type Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Instantiation, SolverTerm } from "../query.ts";
import { addTo, type Combination, termOfSum } from "./bounds.ts";
import type { Exported } from "./script.ts";

/** Skolem terms are not made to agree if that takes more facts than this. */
const MOST_LINKS = 400;

export class Grounding {
  readonly facts: Fact[] = [];
  readonly #clausifier: Clausifier;
  readonly #grounds = new Map<TreeSort, Map<SolverTerm, Ground>>();
  readonly #leaves = new TermMap<Ground>();

  constructor(clausifier: Clausifier, exported: readonly Exported[], instances: readonly Instantiation[]) {
    this.#clausifier = clausifier;
    for (const clause of exported)
      if (variablesOf(clause.literals).length === 0) this.#add(clause, new Map());
    for (const { id, values } of instances) {
      const clause = /^q\d+$/.test(id) ? exported[Number(id.slice(1))] : undefined;
      if (clause !== undefined) this.#add(clause, values);
    }
  }

  /** That Skolem terms with equal arguments are equal. */
  links(): Fact[] {
    const { frame } = this.#clausifier;
    const pairs = frame.skolems.flatMap((later, position) =>
      frame.skolems
        .slice(0, position)
        .flatMap((earlier) => (earlier.symbol === later.symbol ? [[earlier, later] as const] : [])),
    );
    return pairs.slice(0, MOST_LINKS).map(([earlier, later]) => {
      const proof = frame.link(earlier, later);
      return { proof, statement: proof.type };
    });
  }

  #add({ input, solved }: Exported, values: ReadonlyMap<string, SolverTerm>): void {
    const { frame } = this.#clausifier;
    const groundOf = (variable: Tree): Ground => {
      const { index, sort } = variable.symbol;
      const [solution, value] = [solved.get(variable), values.get(`x${index}`)];
      if (solution !== undefined) return frame.ground(solution, groundOf);
      return value === undefined ? frame.any(sort) : this.#read(value, sort);
    };
    const { literals, proof } = groundClause(frame, input, groundOf);
    const statement = literals.reduceRight<Term>(
      (rest, each) => implies(not(propositionOf(each)), rest),
      FALSITY,
    );
    this.facts.push({ proof, statement });
  }

  #read(expression: SolverTerm, sort: TreeSort): Ground {
    const known = this.#grounds.get(sort) ?? new Map<SolverTerm, Ground>();
    const ground = known.get(expression) ?? this.#convert(expression, sort);
    this.#grounds.set(sort, known.set(expression, ground));
    return ground;
  }

  /** What Z3 has invented may be any value. */
  #convert(expression: SolverTerm, sort: TreeSort): Ground {
    const { frame, vocabulary } = this.#clausifier;
    const call = this.#call(expression);
    if (call?.symbol.sort === sort) return call;
    let term: Term;
    if (isNat(sort.type) || isInt(sort.type)) term = this.#number(expression, isInt(sort.type));
    else if (isBool(sort.type)) term = vocabulary.library.boolean(expression.head === "true");
    else if (sort.inhabitant === undefined) throw new RangeError();
    else return frame.any(sort);
    return this.#leaves.obtain(term, () => frame.leaf(term, sort));
  }

  #call({ head, operands }: SolverTerm): Ground | undefined {
    const { frame, vocabulary } = this.#clausifier;
    const symbol = /^f\d+$/.test(head) ? vocabulary.symbols[Number(head.slice(1))] : undefined;
    if (symbol === undefined || symbol.sort.kind === "formula") return undefined;
    return frame.node(
      symbol,
      symbol.domain.map((sort, position) => this.#read(at(operands, position), sort)),
    );
  }

  #number(expression: SolverTerm, isInteger: boolean): Term {
    const { library } = this.#clausifier.vocabulary;
    const sum: Combination = new Map();
    this.#gather(expression, 1n, sum);
    const terms = [...sum.keys()].filter((term) => term !== undefined);
    if (!isInteger && terms.every((term) => isNat(typeOf(term)))) return termOfSum(library, sum, false);
    const lifted = [...sum].map(
      ([term, factor]) => [term && isNat(typeOf(term)) ? library.toInt(term) : term, factor] as const,
    );
    const whole = termOfSum(library, new Map(lifted), true);
    return isInteger ? whole : library.call("toNat", whole);
  }

  #gather(expression: SolverTerm, factor: bigint, sum: Combination): void {
    const { library } = this.#clausifier.vocabulary;
    const { head, operands } = expression;
    const isNumeral = (each: SolverTerm): boolean => /^-?\d+$/.test(each.head);
    const [first = expression, second = expression] = operands;
    if (isNumeral(expression)) addTo(sum, undefined, factor * BigInt(head));
    else if (head === "+" || head === "-") {
      for (const [position, each] of operands.entries())
        this.#gather(each, head === "-" && (position > 0 || operands.length === 1) ? -factor : factor, sum);
    } else if (head === "*" && operands.length === 2 && isNumeral(first))
      this.#gather(second, factor * BigInt(first.head), sum);
    else if (head === "*" || head === "div" || head === "mod") {
      const name = head === "*" ? "Int.mul" : `Int.${head}`;
      addTo(
        sum,
        operands
          .map((each) => this.#number(each, true))
          .reduce((left, right) => library.call(name, left, right)),
        factor,
      );
    } else if (head === "if" && operands.length === 3) {
      // The library's functions reach Z3 as choices. One between a constant and a term is taken for the term.
      this.#gather(isNumeral(second) ? at(operands, 2) : second, factor, sum);
    } else addTo(sum, this.#call(expression)?.term, factor);
  }
}
