// Theory exploration: enumerates small trees over the functions in sight, and proves equal those that
// agree in every test.

import { type Hashed, hashOf } from "../../evaluate/conjectures.ts";
import {
  instantiate,
  isConstructed,
  isGreater,
  make,
  parameter,
  partsOf,
  sidesOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { matches } from "../../proof/firstorder/unification.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { globalUse, type Term } from "../../term/term.ts";
import { algebraOf, distributionsOf } from "./algebra.ts";
import { type Conjecture, equationBetween, partsIn, unknownsFor } from "./clauses.ts";
import { ifFirstOrder, type Reader } from "./reader.ts";
import { isOperation, isRecursive, reachedFrom } from "./recursion.ts";
import { Rewriter } from "./rewriting.ts";
import type { Search } from "./search.ts";
import { isArithmetic } from "./theory.ts";

/** A tree, with its value in each of `TESTS`. */
interface Evaluated {
  readonly tree: Tree;
  readonly values: readonly Hashed[];
}

/** The tests that tell trees apart at first. They are those with the smallest values. */
const TESTS: readonly number[] = Array.from({ length: 40 }, (_, test) => test).filter(
  (test) => test % 8 !== 5 && test % 8 !== 7,
);
const MOST_OF_A_SIZE = 12_000;
/** The sizes after which the laws of algebra.ts are tried. */
const [SIZE_OF_AN_OPERATION, SIZE_OF_A_CHANGE] = [3, 4];
const LARGEST_BOUND = 6;
const MOST_POSTPONED = 40;
const WORK_FOR_A_NORMAL_FORM = 2000;

export class Exploration {
  readonly #search: Search;
  readonly #symbols: readonly TreeSymbol[];
  /** One tree for each class of those that agree in the tests, by sort and size. */
  readonly #representatives = new Map<TreeSort, Evaluated[][]>();
  readonly #classes = new Map<string, Evaluated[]>();
  readonly #seen = new Set<string>();
  readonly #postponed: Conjecture[] = [];
  #size = 0;

  constructor(search: Search, functions: readonly TreeSymbol[]) {
    this.#search = search;
    const sorts = new Set(functions.flatMap(({ domain, sort }) => [...domain, sort]));
    const constructors = [...sorts].flatMap((sort) => sort.constructors);
    for (const { domain } of constructors) for (const sort of domain) sorts.add(sort);
    this.#symbols = [...constructors, ...functions.toSorted((one, other) => one.rank - other.rank)];
    let position = 0;
    for (const sort of sorts) {
      const count =
        sort.kind === "boolean" ? 0 : sort.kind === "function" ? 1 : sort.kind === "abstract" ? 2 : 3;
      for (let each = 0; each < count; each++) {
        const tree = parameter(sort, position++);
        const samples = search.tester.samplesOf(tree);
        const values = TESTS.flatMap((test) => samples[test] ?? []);
        if (values.length === TESTS.length) this.#classify({ tree, values });
      }
    }
  }

  /** Goes on to the trees of this size. */
  async reach(size: number, depth: number): Promise<void> {
    while (this.#size < size) {
      const found = this.#enumerate(++this.#size);
      found.sort(
        (one, other) =>
          rankOf(one) - rankOf(other) ||
          other.parameters.length - one.parameters.length ||
          one.size - other.size,
      );
      for (const conjecture of found) await this.#consider(conjecture, 1);
      if (this.#size === SIZE_OF_AN_OPERATION) await this.#exploreAlgebra();
      if (this.#size === SIZE_OF_A_CHANGE) await this.#exploreDistributions();
      // What could not be proved is tried again.
      this.#search.reconsider();
      for (const conjecture of this.#postponed.splice(0)) await this.#consider(conjecture, depth - 1);
    }
  }

  async #consider(conjecture: Conjecture, depth: number): Promise<void> {
    const search = this.#search;
    const { meter } = search.theory;
    const normal = await meter.within(WORK_FOR_A_NORMAL_FORM, () => this.#normalForms(conjecture));
    if (normal === undefined) return;
    const [left, right] = [at(normal, 0), at(normal, 1)];
    const simplest = equationBetween(left, right);
    // An equation between constructions, or one that has grown, says nothing that a smaller one does not.
    if (normal.every(isConstructed) || simplest.size > conjecture.size + 4) return;
    if (this.#postponed.some((each) => isInstance(simplest, each) || isInstance(conjecture, each))) return;
    if (search.tester.test(simplest) !== "likely") return;
    if (normal.some((side) => side.symbol.kind === "primitive")) {
      const larger = isGreater(left, right) ? left : right;
      // Of the many things that are true of sums of calls, only small inequalities are worth a proof.
      if (isArithmetic(larger) && (larger.symbol.name !== "le" || simplest.size > LARGEST_BOUND)) return;
      if (await meter.within(WORK_FOR_A_NORMAL_FORM, () => search.solver.seemsArithmetical(simplest))) return;
    }
    const theorem = await search.prove(simplest, depth);
    if (theorem === undefined && this.#postponed.length < MOST_POSTPONED) this.#postponed.push(simplest);
  }

  /** The normal forms of the sides, if they differ. What a rule such as commutativity does depends on the order of the variables. */
  #normalForms({ parameters, literals }: Conjecture): Tree[] | undefined {
    const rewriter = new Rewriter(this.#search.theory);
    const reversed = unknownsFor(parameters.toReversed()).reverse();
    for (const values of [parameters, reversed]) {
      const normal = sidesOf(literals).map((side) => rewriter.normalForm(instantiate(side, values)));
      if (normal[0] !== normal[1]) return normal;
    }
    return undefined;
  }

  async #exploreDistributions(): Promise<void> {
    const small = (sort: TreeSort): Tree[] =>
      (this.#representatives.get(sort) ?? []).flat().map(({ tree }) => tree);
    for (const symbol of this.#symbols) {
      for (const law of distributionsOf(symbol, this.#symbols, small))
        if (this.#search.tester.test(law) === "likely") await this.#consider(law, 1);
    }
  }

  async #exploreAlgebra(): Promise<void> {
    const search = this.#search;
    const calls = this.#symbols.filter(({ kind }) => kind !== "constructor");
    for (const [position, symbol] of calls.entries()) {
      for (const law of algebraOf(symbol, calls.slice(0, position))) {
        if (law.literals.length === 1) await this.#consider(law, 2);
        else if (search.tester.test(law) === "likely") await search.prove(law, 1);
      }
    }
  }

  #enumerate(size: number): Conjecture[] {
    const conjectures: Conjecture[] = [];
    for (const symbol of this.#symbols) {
      let left = MOST_OF_A_SIZE / this.#symbols.length;
      for (const parts of this.#tuples(symbol.domain, size - 1)) {
        if (left-- < 0) break;
        const evaluated = this.#applied(symbol, parts);
        const conjecture = evaluated && this.#classify(evaluated);
        if (!evaluated || !conjecture || this.#seen.has(conjecture.key)) continue;
        this.#seen.add(conjecture.key);
        if ([...partsOf([evaluated.tree])].some((part) => part.symbol.kind === "function"))
          conjectures.push(conjecture);
      }
    }
    return conjectures;
  }

  /** Nothing if it has no value in some test. */
  #applied(symbol: TreeSymbol, parts: readonly Evaluated[]): Evaluated | undefined {
    const values: Hashed[] = [];
    for (const test of TESTS.keys()) {
      const operands = parts.map((part) => at(part.values, test));
      const value = this.#search.tester.apply(symbol, operands);
      if (value === undefined) return undefined;
      values.push(value);
    }
    const trees = parts.map(({ tree }) => tree);
    return { tree: make(symbol, trees), values };
  }

  *#tuples(domain: readonly TreeSort[], size: number): Generator<Evaluated[]> {
    const [first, ...others] = domain;
    if (first === undefined) {
      if (size === 0) yield [];
      return;
    }
    for (let own = others.length === 0 ? size : 1; own <= size - others.length; own++)
      for (const evaluated of this.#representatives.get(first)?.[own] ?? [])
        for (const rest of this.#tuples(others, size - own)) yield [evaluated, ...rest];
  }

  /** The equation with an earlier tree that behaves alike. If there is none, the tree is kept. */
  #classify(evaluated: Evaluated): Conjecture | undefined {
    const { tree, values } = evaluated;
    const { sort } = tree.symbol;
    const alike = obtain(this.#classes, `${sort.index} ${values.map(hashOf).join()}`, () => []);
    for (const other of alike) {
      const conjecture = equationBetween(tree, other.tree);
      if (this.#search.tester.test(conjecture) !== "false") return conjecture;
    }
    alike.push(evaluated);
    const bySize = obtain(this.#representatives, sort, () => []);
    bySize[tree.size] ??= [];
    at(bySize, tree.size).push(evaluated);
    return undefined;
  }
}

/** What is true of the simpler functions is proved first. */
function rankOf({ literals }: Conjecture): number {
  return Math.max(...partsIn(literals).map(({ symbol }) => symbol.rank));
}

function isInstance(special: Conjecture, general: Conjecture): boolean {
  const [one, other] = [at(general.literals, 0), at(special.literals, 0)];
  const fits = (left: Tree, right: Tree): boolean => {
    const bindings: Tree[] = [];
    return matches(one.left, left, bindings) && matches(one.right, right, bindings);
  };
  return fits(other.left, other.right) || fits(other.right, other.left);
}

const MOST_FUNCTIONS = 14;

/** The functions that a goal depends on. A polymorphic one is taken at the types of the others too. */
export function functionsToExplore(sides: readonly Tree[], reader: Reader): TreeSymbol[] {
  const stated = new Set([...partsOf(sides)].map(({ symbol }) => symbol));
  const isWorthwhile = (symbol: TreeSymbol): boolean => {
    const { kind, name, sort } = symbol;
    if (kind === "primitive")
      return (
        /^(?:Int\.)?(?:add|mul|min|max)$/.test(name) || (stated.has(symbol) && ["sub", "le"].includes(name))
      );
    if (kind !== "function" || name === "" || reader.equalities.has(symbol)) return false;
    return (sort.kind === "boolean" && isOperation(symbol)) || isRecursive(symbol);
  };
  const functions = [...reachedFrom(sides)].filter(isWorthwhile);
  const sorts = new Set(functions.flatMap(({ domain, sort }) => [...domain, sort]));
  const generic = functions.flatMap((each) => {
    const head = each.build([]);
    return head.kind === "global" && head.operands.length === 1 ? head : [];
  });
  const types: Term[] = generic.map(({ operands }) => at(operands, 0));
  const twins = generic
    .flatMap(({ global }) =>
      types.flatMap((type) => ifFirstOrder(() => reader.global(globalUse(global, [type]))) ?? []),
    )
    .filter(({ domain, sort }) => [...domain, sort].every((each) => sorts.has(each)));
  return [...new Set([...functions, ...twins])].slice(0, MOST_FUNCTIONS);
}
