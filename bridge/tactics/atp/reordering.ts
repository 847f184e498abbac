// E drops a literal `s ≠ t` whose sides are the same up to associativity and commutativity, and says no more than
// that. This finds the instances of those laws that bring both sides to one sorted sum.

import {
  equation,
  isEquation,
  make,
  type Signed,
  type Tree,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";

export interface Rewriting {
  /** What is left of the clause. */
  readonly literals: readonly Signed[];
  /** Each is an instance of one of the laws that were used. */
  readonly equations: readonly Tree[];
}

/** `laws` are unit equations, among which are both laws of each symbol that may be reordered. */
export function reordered(literals: readonly Signed[], laws: readonly (readonly Signed[])[]): Rewriting {
  const heads = laws.flatMap((law) => law[0]?.atom.operands[0] ?? []);
  const symbols = new Set(heads.map(({ symbol }) => symbol));
  const equations: Tree[] = [];
  const kept = literals.filter(({ holds, atom }) => {
    if (holds || !isEquation(atom)) return true;
    const sorter = new Sorter(symbols);
    const isSame = sorter.sorted(at(atom.operands, 0)) === sorter.sorted(at(atom.operands, 1));
    if (isSame) equations.push(...sorter.equations);
    return !isSame;
  });
  return { literals: kept, equations };
}

class Sorter {
  readonly equations: Tree[] = [];
  readonly #symbols: ReadonlySet<TreeSymbol>;

  constructor(symbols: ReadonlySet<TreeSymbol>) {
    this.#symbols = symbols;
  }

  sorted(tree: Tree): Tree {
    const { symbol } = tree;
    const operands = tree.operands.map((operand) => this.sorted(operand));
    const isSum = this.#symbols.has(symbol) && operands.length === 2;
    return isSum ? this.#merged(symbol, at(operands, 0), at(operands, 1)) : make(symbol, operands);
  }

  /** The sum of two sorted sums, sorted. */
  #merged(symbol: TreeSymbol, left: Tree, right: Tree): Tree {
    const sum = (...operands: Tree[]): Tree => make(symbol, operands);
    const note = (from: Tree, to: Tree): number => this.equations.push(equation(from, to));
    const associate = (a: Tree, b: Tree, c: Tree): number => note(sum(sum(a, b), c), sum(a, sum(b, c)));
    const split = (tree: Tree): readonly Tree[] => (tree.symbol === symbol ? tree.operands : [tree]);
    const [[first = left, others], [head = right, rest]] = [split(left), split(right)];
    if (others !== undefined) {
      associate(first, others, right);
      return this.#merged(symbol, first, this.#merged(symbol, others, right));
    }
    if (first.serial <= head.serial) return sum(first, right);
    note(sum(first, head), sum(head, first));
    if (rest === undefined) return sum(head, first);
    associate(first, head, rest);
    associate(head, first, rest);
    return sum(head, this.#merged(symbol, first, rest));
  }
}
