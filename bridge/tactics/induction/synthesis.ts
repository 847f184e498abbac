// Lemmas for the calls that hold a proof up. Where `f` waits for the result of `g`, it looks for what `f (g x y)`
// equals: small trees over the same variables are enumerated, until one agrees with it in the tests.

import { type ConjectureTester, type Hashed, hashOf } from "../../evaluate/conjectures.ts";
import {
  isVariable,
  make,
  mapOperands,
  parameter,
  partsOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { equationBetween } from "./clauses.ts";
import { accumulates, isOperation, reachedFrom, treesOf } from "./recursion.ts";

/** A call over parameters, and the function in it that the other side of its equation is to do without. */
export interface Pattern {
  readonly tree: Tree;
  readonly producer: TreeSymbol;
}

interface Evaluated {
  readonly tree: Tree;
  readonly values: readonly Hashed[];
}

/** Those with larger values come first, since they tell most trees apart. */
const TESTS: readonly number[] = [1, 3, 5, 9, 11, 13, 0, 4, 6, 8, 12, 14, 17, 19, 20, 22, 2, 10];
/** In the other side. */
const MOST_SYMBOLS = 3;
const MOST_KEPT = 900;
const MOST_TRIED = 12_000;

/**
 * Of some calls of which each is an operand of the one before: their nest, with a parameter for all else. First each
 * place has its own parameter, and then equal operands share one.
 */
function patternsAt(calls: readonly Tree[]): Pattern[] {
  const general = (isSharing: boolean): Tree => {
    const values: Tree[] = [];
    const visit = (part: Tree, level: number): Tree => {
      if (part === calls[level]) return mapOperands(part, (each) => visit(each, level + 1));
      if (part.symbol.kind === "closure" && part.operands.length === 0) return part;
      const isShared = (isSharing || part.symbol.sort.kind === "function") && values.includes(part);
      return parameter(part.symbol.sort, isShared ? values.indexOf(part) : values.push(part) - 1);
    };
    return visit(at(calls, 0), 0);
  };
  const producer = at(calls, calls.length - 1).symbol;
  return [...new Set([general(false), general(true)])].map((tree) => ({ tree, producer }));
}

/** For a nest of calls, the most general first. */
export function patternsOf(calls: readonly Tree[]): Pattern[] {
  return calls.length > 2 ? [...patternsAt(calls.slice(0, 2)), ...patternsAt(calls)] : patternsAt(calls);
}

/** The smallest tree over the `symbols` that seems to equal a pattern. */
export function synthesise(
  tester: ConjectureTester,
  { tree: left, producer }: Pattern,
  symbols: readonly TreeSymbol[],
): Tree | undefined {
  const known = new Map<Tree, Evaluated | undefined>();
  const target = evaluated(left);
  if (target === undefined) return undefined;
  /** One tree for each class of those that agree in the tests, by sort and by number of symbols. */
  const kept = new Map<TreeSort, Evaluated[][]>();
  const classes = new Set<string>();
  const leaves = [...partsOf([left])].filter(({ operands }) => operands.length === 0);
  for (const leaf of leaves.flatMap((each) => evaluated(each) ?? [])) {
    if (isAnswer(leaf.tree, (test) => leaf.values[test])) return leaf.tree;
    keep(leaf, 0);
  }
  const usable = symbols.filter(isUsable);
  for (let size = 1; size <= MOST_SYMBOLS; size++) {
    for (const symbol of usable.filter(({ sort }) => sort === left.symbol.sort)) {
      let tried = 0;
      for (const parts of tuples(symbol.domain, size - 1)) {
        if (++tried > MOST_TRIED / 4) break;
        const valueIn = (test: number): Hashed | undefined => resultOf(symbol, parts, test);
        if (!agrees(valueIn)) continue;
        const tree = treeOf(symbol, parts);
        if (isAnswer(tree, valueIn)) return tree;
      }
    }
    for (const symbol of size < MOST_SYMBOLS ? usable : []) {
      let tried = 0;
      for (const parts of tuples(symbol.domain, size - 1)) {
        if (++tried > MOST_KEPT / usable.length) break;
        const each = applied(symbol, parts);
        if (each !== undefined) keep(each, size);
      }
    }
  }
  return undefined;

  /**
   * Nothing may unfold to the producer again. But an operation such as `++` may come back further out, as in
   * `reverse (l ++ m) = reverse m ++ reverse l`.
   */
  function isUsable(symbol: TreeSymbol): boolean {
    if (symbol === left.symbol) return symbol !== producer;
    if (accumulates(symbol)) return false;
    if (isOperation(producer) && producer !== left.symbol && symbol.rank <= left.symbol.rank) return true;
    return symbol !== producer && !reachedFrom(treesOf(symbol.definition)).has(producer);
  }

  function agrees(valueIn: (test: number) => Hashed | undefined): boolean {
    return (target?.values ?? []).every((wanted, test) => {
      const value = valueIn(test);
      return value !== undefined && hashOf(value) === hashOf(wanted);
    });
  }

  function isAnswer(tree: Tree, valueIn: (test: number) => Hashed | undefined): boolean {
    const isCircular = ({ symbol, operands }: Tree): boolean =>
      symbol === left.symbol && operands.some((each) => each.symbol === producer);
    if (!agrees(valueIn) || [...partsOf([tree])].some(isCircular)) return false;
    return tester.test(equationBetween(left, tree)) === "likely";
  }

  function treeOf(symbol: TreeSymbol, parts: readonly Evaluated[]): Tree {
    return make(
      symbol,
      parts.map(({ tree }) => tree),
    );
  }

  function resultOf(symbol: TreeSymbol, parts: readonly Evaluated[], test: number): Hashed | undefined {
    return tester.apply(
      symbol,
      parts.map(({ values }) => at(values, test)),
    );
  }

  function applied(symbol: TreeSymbol, parts: readonly Evaluated[]): Evaluated | undefined {
    const values: Hashed[] = [];
    for (const test of TESTS.keys()) {
      const value = resultOf(symbol, parts, test);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return { tree: treeOf(symbol, parts), values };
  }

  function evaluated(tree: Tree): Evaluated | undefined {
    return obtain(known, tree, () => {
      if (isVariable(tree)) {
        const values = TESTS.flatMap((test) => tester.samplesOf(tree)[test] ?? []);
        return values.length === TESTS.length ? { tree, values } : undefined;
      }
      const parts = tree.operands.map(evaluated);
      return parts.every((each) => each !== undefined) ? applied(tree.symbol, parts) : undefined;
    });
  }

  function keep(each: Evaluated, size: number): void {
    const { sort } = each.tree.symbol;
    const key = `${sort.index} ${each.values.map(hashOf).join()}`;
    if (classes.has(key)) return;
    classes.add(key);
    const bySize = obtain(kept, sort, () => []);
    bySize[size] ??= [];
    at(bySize, size).push(each);
  }

  /** The operands that have so many symbols between them. Those that share them evenly come first. */
  function* tuples(domain: readonly TreeSort[], size: number): Generator<Evaluated[]> {
    const [first, ...others] = domain;
    if (first === undefined) {
      if (size === 0) yield [];
      return;
    }
    for (const own of others.length === 0 ? [size] : [1, 0, 2].filter((each) => each <= size))
      for (const each of kept.get(first)?.[own] ?? [])
        for (const rest of tuples(others, size - own)) yield [each, ...rest];
  }
}
