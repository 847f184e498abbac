// Proves equations for the calls at which the search has been stuck, and for those at which their proofs are stuck.

import {
  occurs,
  partsOf,
  sidesOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { globalUse } from "../../term/term.ts";
import { equationBetween } from "./clauses.ts";
import { reachedFrom } from "./recursion.ts";
import { Rewriter } from "./rewriting.ts";
import type { Search } from "./search.ts";
import { type Pattern, patternsOf, synthesise } from "./synthesis.ts";
import type { Theorem } from "./theory.ts";

interface Candidate {
  readonly left: Tree;
  readonly right: Tree;
  readonly producer: TreeSymbol;
}

const MOST_PATTERNS = 24;
const WORK_FOR_A_PATTERN = 40_000;
/** The library's functions that a result of each kind is often made with. */
const COMBINERS: Partial<Record<TreeSort["kind"], readonly string[]>> = {
  natural: ["add"],
  integer: ["Int.add"],
  boolean: ["and", "or", "not", "Bool.equal"],
};

export class Unblocking {
  readonly #search: Search;
  readonly #symbols: readonly TreeSymbol[];
  /** For each pattern, whether an equation was found. */
  readonly #seen = new Map<Tree, boolean>();
  /** The equations that have passed the tests, and are not proved yet. */
  readonly #open: Candidate[] = [];

  /** `sides` are those of the goal. */
  constructor(search: Search, sides: readonly Tree[]) {
    const { reader } = search.theory;
    const reached = [...reachedFrom(sides)];
    const sorts = new Set(reached.flatMap(({ domain, sort }) => [...domain, sort]));
    const observers = reached.filter(({ kind, name }) => kind === "function" && name !== "");
    const combiners = observers
      .flatMap(({ sort }) => COMBINERS[sort.kind] ?? [])
      .map((name) => reader.global(globalUse(reader.library.global(name))));
    const others = reached.filter(({ kind }) => kind === "primitive" || kind === "call");
    const constructors = [...sorts].flatMap((sort) => sort.constructors);
    this.#search = search;
    this.#symbols = [...new Set([...constructors, ...combiners, ...observers, ...others])];
  }

  /** Whether an equation was proved. Those that need no lemma come first, and the latest first among them. */
  async advance(depth: number): Promise<boolean> {
    const search = this.#search;
    for (let allowed = 0; allowed <= depth; allowed++) {
      const count = this.#open.length;
      for (const nest of search.blocked.splice(0).sort((one, other) => other.length - one.length))
        for (const pattern of patternsOf(nest)) if (await this.#isAnswered(pattern)) break;
      if (this.#open.length > count) allowed = 0;
      const before = this.#open.length;
      for (const each of this.#open.toReversed()) {
        if ((await this.#prove(each, allowed)) === undefined) continue;
        this.#open.splice(this.#open.indexOf(each), 1);
        if (allowed > 0) return true;
      }
      if (this.#open.length < before) return true;
    }
    return false;
  }

  /** The cases of a function that does not recurse are finite, so they are given the work to reach their end. */
  #prove({ left, right, producer }: Candidate, depth: number): Promise<Theorem | undefined> {
    const search = this.#search;
    const conjecture = equationBetween(left, right);
    const isSpent = [...partsOf([right])].every(({ symbol }) => symbol !== producer);
    const source = isSpent ? at(sidesOf(conjecture.literals), left.size < right.size ? 1 : 0) : undefined;
    return search.proveRule(conjecture, depth, source, search.theory.recursionOf(producer) === "none");
  }

  async #isAnswered(pattern: Pattern): Promise<boolean> {
    const { theory, tester } = this.#search;
    const left = pattern.tree;
    const known = this.#seen.get(left);
    if (known !== undefined || this.#seen.size >= MOST_PATTERNS) return known ?? false;
    this.#seen.set(left, false);
    const right = await theory.meter.within(WORK_FOR_A_PATTERN, () => {
      const rewriter = new Rewriter(theory);
      if (rewriter.normalForm(left) !== left) return undefined;
      const found = synthesise(tester, pattern, this.#symbols);
      // An equation that is a rule the other way would go round in a circle.
      return found && occurs(left, rewriter.normalForm(found)) ? undefined : found;
    });
    if (right === undefined) return false;
    this.#open.push({ left, right, producer: pattern.producer });
    this.#seen.set(left, true);
    return true;
  }
}
