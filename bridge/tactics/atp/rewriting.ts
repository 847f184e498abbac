// Two steps that a prover takes wholesale, with too many instances of their laws to search for one by one. This
// finds those instances outright.

import {
  equation,
  isEquation,
  isVariable,
  make,
  mapAtoms,
  mapOperands,
  partsOf,
  replace,
  type Tree,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { type Literals, orientations } from "./inferences.ts";

export interface Rewriting {
  /** What is left of the clause. */
  readonly literals: Literals;
  /** Each is an instance of one of the laws that were used. */
  readonly equations: readonly Tree[];
}

/**
 * E drops a literal `s ≠ t` whose sides are the same up to associativity and commutativity. This brings both sides to
 * one sorted sum. `laws` are unit equations, among which are both laws of each symbol that may be reordered.
 */
export function reordered(literals: Literals, laws: readonly Literals[]): Rewriting {
  const heads = laws.flatMap((law) => law[0]?.atom.operands[0] ?? []);
  const symbols = new Set(heads.map(({ symbol }) => symbol));
  const equations: Tree[] = [];
  const kept = literals.filter(({ holds, atom }) => {
    if (holds || !isEquation(atom)) return true;
    const used: Tree[] = [];
    const sorted = (tree: Tree): Tree => {
      const inner = mapOperands(tree, sorted);
      const isSum = symbols.has(tree.symbol) && tree.operands.length === 2;
      return isSum ? merged(tree.symbol, at(inner.operands, 0), at(inner.operands, 1), used) : inner;
    };
    const isSame = sorted(at(atom.operands, 0)) === sorted(at(atom.operands, 1));
    if (isSame) equations.push(...used);
    return !isSame;
  });
  return { literals: kept, equations };
}

/** The sum of two sorted sums, sorted. The instances of the laws that this takes are added to `used`. */
function merged(symbol: TreeSymbol, left: Tree, right: Tree, used: Tree[]): Tree {
  const sum = (...operands: Tree[]): Tree => make(symbol, operands);
  const note = (from: Tree, to: Tree): number => used.push(equation(from, to));
  const associate = (a: Tree, b: Tree, c: Tree): number => note(sum(sum(a, b), c), sum(a, sum(b, c)));
  const split = (tree: Tree): readonly Tree[] => (tree.symbol === symbol ? tree.operands : [tree]);
  const [[first = left, others], [head = right, rest]] = [split(left), split(right)];
  if (others !== undefined) {
    associate(first, others, right);
    return merged(symbol, first, merged(symbol, others, right, used), used);
  }
  if (first.serial <= head.serial) return sum(first, right);
  note(sum(first, head), sum(head, first));
  if (rest === undefined) return sum(head, first);
  associate(first, head, rest);
  associate(head, first, rest);
  return sum(head, merged(symbol, first, rest, used));
}

function symbolsOf(literals: Literals): Set<TreeSymbol> {
  return new Set([...partsOf(literals.map(({ atom }) => atom))].map(({ symbol }) => symbol));
}

function isDefinition(head: Tree, body: Tree): boolean {
  const parameters = head.operands;
  return (
    !isVariable(head) &&
    parameters.every((each, place) => isVariable(each) && parameters.indexOf(each) === place) &&
    [...partsOf([body])].every((part) => !isVariable(part) || parameters.includes(part))
  );
}

/**
 * Vampire replaces every call of some defined symbols. `laws` are the definitions, whose bodies are unfolded already.
 * `conclusion` is what the prover says that it got.
 */
export function unfolded(literals: Literals, laws: readonly Literals[], conclusion: Literals): Rewriting {
  const remaining = symbolsOf(conclusion);
  const definitions = new Map<TreeSymbol, readonly [head: Tree, body: Tree]>();
  for (const [law, another] of laws) {
    if (!law?.holds || !isEquation(law.atom) || another !== undefined) continue;
    // An equation may be printed either way round. The symbol that it defines is one that the step removes.
    for (const { operands } of orientations(law.atom)) {
      const [head, body] = [at(operands, 0), at(operands, 1)];
      if (!remaining.has(head.symbol) && isDefinition(head, body)) definitions.set(head.symbol, [head, body]);
    }
  }
  const equations: Tree[] = [];
  const unfold = (tree: Tree): Tree => {
    const [call, definition] = [mapOperands(tree, unfold), definitions.get(tree.symbol)];
    if (definition === undefined) return call;
    const [head, body] = definition;
    const value = replace(body, (part) => call.operands[head.operands.indexOf(part)]);
    equations.push(equation(call, value));
    return value;
  };
  return { literals: mapAtoms(literals, unfold), equations };
}
