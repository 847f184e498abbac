// Turns the instances in Z3's proof into ground facts, which are then solved and replayed like any others.

import { type Clausifier, groundClause, propositionOf } from "../../../proof/firstorder/clausify.ts";
import type { Frame, Ground } from "../../../proof/firstorder/frames.ts";
import { type Tree, type TreeSort, variablesOf } from "../../../proof/firstorder/trees.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, implies, not } from "../../../term/build.ts";
import { isBool, isInt, isNat } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { FALSITY, type Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Instantiation, SolverTerm } from "../query.ts";
import { addTo, type Combination, termOfSum } from "./bounds.ts";
import type { Exported } from "./script.ts";

/** Skolem terms are not made to agree if that takes more facts than this. */
const MOST_LINKS = 400;

/** That Skolem terms with equal arguments are equal. */
export function skolemLinks(frame: Frame): Fact[] {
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

/** The clauses that have no variables, and then the instances of the others. */
export function groundFacts(
  { frame, vocabulary }: Clausifier,
  exported: readonly Exported[],
  instances: readonly Instantiation[],
): Fact[] {
  const { library } = vocabulary;
  const grounds = new Map<TreeSort, Map<SolverTerm, Ground>>();
  const leaves = new TermMap<Ground>();
  const closed = exported.filter(({ literals }) => variablesOf(literals).length === 0);
  const facts = closed.map((clause) => instanceOf(clause, new Map()));
  for (const { id, values } of instances) {
    const clause = /^q\d+$/.test(id) ? exported[Number(id.slice(1))] : undefined;
    if (clause !== undefined) facts.push(instanceOf(clause, values));
  }
  return facts;

  function instanceOf({ input, solved }: Exported, values: ReadonlyMap<string, SolverTerm>): Fact {
    const groundOf = (variable: Tree): Ground => {
      const { index, sort } = variable.symbol;
      const [solution, value] = [solved.get(variable), values.get(`x${index}`)];
      if (solution !== undefined) return frame.ground(solution, groundOf);
      return value === undefined ? frame.any(sort) : read(value, sort);
    };
    const { literals, proof } = groundClause(frame, input, groundOf);
    const statement = literals.reduceRight<Term>(
      (rest, each) => implies(not(propositionOf(each)), rest),
      FALSITY,
    );
    return { proof, statement };
  }

  function read(expression: SolverTerm, sort: TreeSort): Ground {
    const known = obtain(grounds, sort, () => new Map());
    return obtain(known, expression, () => convert(expression, sort));
  }

  /** What Z3 has invented may be any value. */
  function convert(expression: SolverTerm, sort: TreeSort): Ground {
    const call = callOf(expression);
    if (call?.symbol.sort === sort) return call;
    let term: Term;
    if (isNat(sort.type) || isInt(sort.type)) term = numberOf(expression, isInt(sort.type));
    else if (isBool(sort.type)) term = library.boolean(expression.head === "true");
    else if (sort.inhabitant === undefined) throw new RangeError();
    else return frame.any(sort);
    return leaves.obtain(term, () => frame.leaf(term, sort));
  }

  function callOf({ head, operands }: SolverTerm): Ground | undefined {
    const symbol = /^f\d+$/.test(head) ? vocabulary.symbols[Number(head.slice(1))] : undefined;
    if (symbol === undefined || symbol.sort.kind === "formula") return undefined;
    const values = symbol.domain.map((sort, position) => read(at(operands, position), sort));
    return frame.node(symbol, values);
  }

  function numberOf(expression: SolverTerm, isInteger: boolean): Term {
    const sum: Combination = new Map();
    gather(expression, 1n, sum);
    const terms = [...sum.keys()].filter((term) => term !== undefined);
    if (!isInteger && terms.every((term) => isNat(typeOf(term)))) return termOfSum(library, sum, false);
    const lifted = [...sum].map(
      ([term, factor]) => [term && isNat(typeOf(term)) ? library.toInt(term) : term, factor] as const,
    );
    const whole = termOfSum(library, new Map(lifted), true);
    return isInteger ? whole : library.call("toNat", whole);
  }

  function gather(expression: SolverTerm, factor: bigint, sum: Combination): void {
    const { head, operands } = expression;
    const isNumeral = (each: SolverTerm): boolean => /^-?\d+$/.test(each.head);
    const [first = expression, second = expression] = operands;
    if (isNumeral(expression)) addTo(sum, undefined, factor * BigInt(head));
    else if (head === "+" || head === "-") {
      for (const [position, each] of operands.entries())
        gather(each, head === "-" && (position > 0 || operands.length === 1) ? -factor : factor, sum);
    } else if (head === "*" && operands.length === 2 && isNumeral(first))
      gather(second, factor * BigInt(first.head), sum);
    else if (head === "*" || head === "div" || head === "mod") {
      const name = head === "*" ? "Int.mul" : `Int.${head}`;
      const numbers = operands.map((each) => numberOf(each, true));
      const whole = numbers.reduce((left, right) => library.call(name, left, right));
      addTo(sum, whole, factor);
    } else if (head === "if" && operands.length === 3) {
      // The library's functions reach Z3 as choices. One between a constant and a term is taken for the term.
      gather(isNumeral(second) ? at(operands, 2) : second, factor, sum);
    } else addTo(sum, callOf(expression)?.term, factor);
  }
}
