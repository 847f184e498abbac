// Clauses as a TPTP problem, in which every name is a letter and a number.
//
// TPTP has one domain. Symbols keep the sorts apart, except where a variable is a whole side of an equation. Such a
// variable is guarded by a predicate for its sort, which in the kernel's terms is just ⊤.

import type { Clausifier, Input } from "../../proof/firstorder/clausify.ts";
import {
  isEquation,
  isVariable,
  make,
  type Signed,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { fail } from "../../syntax/failure.ts";
import { apply } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { TRIVIAL, TRUTH } from "../../term/term.ts";

/** A term may be a DAG, and TPTP cannot share. */
const MOST_CHARACTERS = 50_000_000;

function nakedVariables({ literals }: Input): Tree[] {
  const sides = literals.flatMap(({ holds, atom }) => (holds && isEquation(atom) ? atom.operands : []));
  return [...new Set(sides.filter(isVariable))];
}

export function guarded({ clauses, vocabulary, frame }: Clausifier): Input[] {
  const { sorts, variables, symbols, formulas } = vocabulary;
  const used = new Set([...variables, ...symbols.flatMap(({ domain }) => domain)]);
  if (used.size <= 1 && sorts.length <= 2 && !hasOtherEquations(clauses, used)) return [...clauses];
  const guards = new Map<TreeSort, TreeSymbol>();
  const guardOf = (tree: Tree): Tree => {
    const { sort } = tree.symbol;
    const symbol = obtain(guards, sort, () => vocabulary.declare("function", [sort], formulas, () => TRUTH));
    return make(symbol, [tree]);
  };
  const inputs = clauses.map((clause) => {
    const own = nakedVariables(clause).map((each) => ({ holds: false, atom: guardOf(each) }));
    return { ...clause, literals: [...clause.literals, ...own] };
  });
  for (const sort of guards.keys()) vocabulary.declare("function", [], sort, () => frame.any(sort).term);
  for (const symbol of symbols.filter(({ sort }) => guards.has(sort))) {
    const operands = symbol.domain.map((sort) => vocabulary.newParameter(sort));
    const literal = { holds: true, atom: guardOf(make(symbol, operands)) };
    inputs.push({
      literals: [literal],
      isGoal: false,
      refute: ({ counterOf }) => apply(counterOf(literal), TRIVIAL),
    });
  }
  return inputs;
}

/** Whether terms of a sort that is not among these are compared. */
function hasOtherEquations(clauses: readonly Input[], sorts: ReadonlySet<TreeSort>): boolean {
  const isOther = (side: Tree): boolean => !sorts.has(side.symbol.sort);
  return clauses.some(({ literals }) =>
    literals.some(({ atom }) => isEquation(atom) && atom.operands.some(isOther)),
  );
}

/** The clause at position n is named `cn`, and the symbol with index n is `fn`. */
export function problemOf(inputs: readonly Input[]): string {
  let length = 0;
  const text = (tree: Tree): string => {
    length += 4;
    if (length > MOST_CHARACTERS)
      fail("unknown", undefined, "this goal is too large to write out for a prover; try `smt`");
    if (isVariable(tree)) return `X${tree.symbol.index}`;
    return `f${tree.symbol.index}${tree.operands.length === 0 ? "" : `(${tree.operands.map(text).join(",")})`}`;
  };
  const literal = ({ holds, atom }: Signed): string =>
    isEquation(atom)
      ? atom.operands.map(text).join(holds ? " = " : " != ")
      : `${holds ? "" : "~"}${text(atom)}`;
  return inputs
    .map(({ literals, isGoal }, position) => {
      const role = isGoal ? "negated_conjecture" : "axiom";
      return `cnf(c${position}, ${role}, ${literals.map(literal).join(" | ") || "$false"}).\n`;
    })
    .join("");
}
