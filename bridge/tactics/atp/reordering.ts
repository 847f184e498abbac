// E drops a literal `s ≠ t` whose sides are the same up to associativity and commutativity, and says no more than
// that. This finds the instances of those laws that bring both sides to one sorted sum.

import {
  type Branch,
  EQUALS,
  isSameTree,
  keyOf,
  type Signature,
  type Signed,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";

export interface Rewriting {
  /** What is left of the clause. */
  readonly literals: readonly Signed[];
  /** Each is an instance of one of the laws that were used. */
  readonly equations: readonly Branch[];
}

/** `laws` are unit equations, among which are both laws of each symbol that may be reordered. */
export function reordered(literals: readonly Signed[], laws: readonly (readonly Signed[])[]): Rewriting {
  const heads = laws.flatMap((law) => law[0]?.atom.operands[0] ?? []);
  const symbols = new Set(heads.flatMap((head) => (typeof head === "number" ? [] : head.symbol)));
  const equations: Branch[] = [];
  const kept = literals.filter(({ holds, atom }) => {
    if (holds || atom.symbol !== EQUALS) return true;
    const sorter = new Sorter(symbols);
    const isSame = isSameTree(sorter.sorted(at(atom.operands, 0)), sorter.sorted(at(atom.operands, 1)));
    if (isSame) equations.push(...sorter.equations);
    return !isSame;
  });
  return { literals: kept, equations };
}

class Sorter {
  readonly equations: Branch[] = [];
  readonly #symbols: ReadonlySet<Signature>;

  constructor(symbols: ReadonlySet<Signature>) {
    this.#symbols = symbols;
  }

  sorted(tree: Tree): Tree {
    if (typeof tree === "number") return tree;
    const { symbol } = tree;
    const operands = tree.operands.map((operand) => this.sorted(operand));
    const isSum = this.#symbols.has(symbol) && operands.length === 2;
    return isSum ? this.#merged(symbol, at(operands, 0), at(operands, 1)) : { symbol, operands };
  }

  /** The sum of two sorted sums, sorted. */
  #merged(symbol: Signature, left: Tree, right: Tree): Tree {
    const sum = (...operands: Tree[]): Tree => ({ symbol, operands });
    const note = (...operands: Tree[]): number => this.equations.push({ symbol: EQUALS, operands });
    const associate = (a: Tree, b: Tree, c: Tree): number => note(sum(sum(a, b), c), sum(a, sum(b, c)));
    const split = (tree: Tree): readonly Tree[] =>
      typeof tree !== "number" && tree.symbol === symbol ? tree.operands : [tree];
    const [[first = left, others], [head = right, rest]] = [split(left), split(right)];
    if (others !== undefined) {
      associate(first, others, right);
      return this.#merged(symbol, first, this.#merged(symbol, others, right));
    }
    if (keyOf(first) <= keyOf(head)) return sum(first, right);
    note(sum(first, head), sum(head, first));
    if (rest === undefined) return sum(head, first);
    associate(first, head, rest);
    associate(head, first, rest);
    return sum(head, this.#merged(symbol, first, rest));
  }
}
