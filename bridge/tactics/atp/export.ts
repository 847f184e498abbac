// Clauses as a TPTP problem, in which every name is a letter and a number.
//
// TPTP has one domain. Symbols keep the sorts apart, except where a variable is a whole side of an equation. Such a
// variable is guarded by a predicate for its sort, which in the kernel's terms is just ⊤.

import type { Clausifier, Input } from "../../proof/firstorder/clausify.ts";
import {
  type Branch,
  EQUALS,
  type Signature,
  type Signed,
  type Sort,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { fail } from "../../syntax/failure.ts";
import { apply, at } from "../../term/build.ts";
import { TRIVIAL, TRUTH } from "../../term/term.ts";

/** A term may be a DAG, and TPTP cannot share. */
const MOST_CHARACTERS = 50_000_000;

function nakedVariables({ literals }: Input): number[] {
  const sides = literals.flatMap(({ holds, atom }) => (holds && atom.symbol === EQUALS ? atom.operands : []));
  return [...new Set(sides.filter((side) => typeof side === "number"))];
}

export function guarded({ clauses, vocabulary, frame }: Clausifier): Input[] {
  const { sorts, variables, symbols } = vocabulary;
  const used = new Set([...variables, ...symbols.flatMap(({ domain }) => domain)]);
  if (used.size <= 1 && sorts.length <= 2 && !hasOtherEquations(clauses, used)) return [...clauses];
  const guards = new Map<Sort, Signature>();
  const guardOf = (sort: Sort, tree: Tree): Branch => {
    const symbol =
      guards.get(sort) ?? vocabulary.declare({ domain: [sort], sort: undefined, build: () => TRUTH });
    guards.set(sort, symbol);
    return { symbol, operands: [tree] };
  };
  const inputs = clauses.map((clause) => ({
    ...clause,
    literals: [
      ...clause.literals,
      ...nakedVariables(clause).map((each) => ({ holds: false, atom: guardOf(at(variables, each), each) })),
    ],
  }));
  for (const sort of guards.keys())
    vocabulary.declare({ domain: [], sort, build: () => frame.any(sort).term });
  for (const symbol of symbols) {
    if (symbol.sort === undefined || !guards.has(symbol.sort)) continue;
    const operands = symbol.domain.map((sort) => variables.push(sort) - 1);
    const literal = { holds: true, atom: guardOf(symbol.sort, { symbol, operands }) };
    inputs.push({
      literals: [literal],
      isGoal: false,
      refute: ({ counterOf }) => apply(counterOf(literal), TRIVIAL),
    });
  }
  return inputs;
}

/** Whether terms of a sort that is not among these are compared. */
function hasOtherEquations(clauses: readonly Input[], sorts: ReadonlySet<Sort>): boolean {
  const isOther = (side: Tree): boolean =>
    typeof side !== "number" && side.symbol.sort !== undefined && !sorts.has(side.symbol.sort);
  return clauses.some(({ literals }) =>
    literals.some(({ atom }) => atom.symbol === EQUALS && atom.operands.some(isOther)),
  );
}

/** The clause at position n is named `cn`, and the symbol with serial n is `fn`. */
export function problemOf(inputs: readonly Input[]): string {
  let length = 0;
  const text = (tree: Tree): string => {
    length += 4;
    if (length > MOST_CHARACTERS)
      fail("unknown", undefined, "this goal is too large to write out for a prover; try `smt`");
    if (typeof tree === "number") return `X${tree}`;
    return `f${tree.symbol.serial}${tree.operands.length === 0 ? "" : `(${tree.operands.map(text).join(",")})`}`;
  };
  const literal = ({ holds, atom }: Signed): string =>
    atom.symbol === EQUALS
      ? atom.operands.map(text).join(holds ? " = " : " != ")
      : `${holds ? "" : "~"}${text(atom)}`;
  return inputs
    .map(({ literals, isGoal }, position) => {
      const role = isGoal ? "negated_conjecture" : "axiom";
      return `cnf(c${position}, ${role}, ${literals.map(literal).join(" | ") || "$false"}).\n`;
    })
    .join("");
}
