// The theorems that a search may use, as rules for rewriting and as laws to take instances of.

import type { Meter } from "../../evaluate/meter.ts";
import {
  isConstructed,
  isGreater,
  isNumeric,
  isVariable,
  occurs,
  sidesOf,
  type Tree,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { hypothesis, lazy } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Global, Term, Variable } from "../../term/term.ts";
import { type Clause, type Law, opposite, type Proof, partsIn, statementOf } from "./clauses.ts";
import type { Decision } from "./linear.ts";
import type { Reader } from "./reader.ts";
import { type Recursion, recursionOf } from "./recursion.ts";

/** Where the proof of a theorem comes from. */
export type Origin =
  | { readonly kind: "search"; readonly proof: Proof; readonly induction?: InductionChoice | undefined }
  /** It is one of the facts, which `given` states at terms for its parameters. */
  | {
      readonly kind: "given";
      readonly given: (values: readonly Term[]) => readonly Fact[];
      readonly global: Global | undefined;
    }
  /** `smt` has proved it, or is to. */
  | { readonly kind: "solver"; readonly proof?: Term };

/** On which parameter, and how many constructors a step adds. */
export interface StructuralChoice {
  readonly position: number;
  readonly steps: 1 | 2;
}

/** Along the recursion of a call in the clause. */
export interface FunctionalChoice {
  readonly call: Tree;
}

export type InductionChoice = StructuralChoice | FunctionalChoice;

export interface Theorem extends Law {
  readonly origin: Origin;
}

/** A theorem that the proof uses, and the hypothesis that stands for it there. */
export interface Citation {
  readonly theorem: Theorem;
  readonly name: Variable;
  /** Nothing if it is left to `smt`. */
  readonly proof: Term | undefined;
  readonly needs: ReadonlySet<Theorem>;
}

/** A law that is instantiated where its triggers match: those are the outermost calls in it. */
export interface Triggered extends Law {
  readonly triggers: readonly Tree[];
}

export interface Rule {
  readonly law: Law;
  readonly from: Tree;
  readonly to: Tree;
  readonly isReversed: boolean;
  /** If not, it applies only to the instances that it makes smaller. */
  readonly isOriented: boolean;
}

export function isArithmetic(tree: Tree): boolean {
  const { kind, sort } = tree.symbol;
  return (
    kind === "primitive" ||
    kind === "numeral" ||
    (kind === "constructor" && (isNumeric(tree) || sort.kind === "boolean"))
  );
}

export function largestFirst(trees: Iterable<Tree>): Tree[] {
  return [...trees].sort((one, other) => other.size - one.size);
}

function triggersOf(law: Law): Tree[] {
  const calls = (part: Tree): Tree[] =>
    isConstructed(part) || isArithmetic(part) ? part.operands.flatMap(calls) : isVariable(part) ? [] : [part];
  const sides = sidesOf(law.literals);
  const whole = sides.filter(({ symbol }) => symbol.kind === "primitive");
  return largestFirst(new Set([...sides.flatMap(calls), ...whole]));
}

export class Theory {
  readonly reader: Reader;
  readonly meter: Meter;
  readonly rules = new Map<TreeSymbol, Rule[]>();
  /** The laws that have premises, which are no rules for rewriting. */
  readonly conditionals: Triggered[] = [];
  /** The laws that relate calls to arithmetic, such as `length (filter p l) ≤ length l`. */
  readonly bounds: Triggered[] = [];
  /** Filled as proofs are built. Each comes after those that it needs. */
  readonly uses: Citation[] = [];
  /** What linear arithmetic has said of some literals, and the laws that it has been cited for, by their keys. */
  readonly decisions = new Map<string, Decision>();
  readonly numerical = new Map<string, Theorem>();
  readonly #recursions = new Map<TreeSymbol, Recursion>();
  #needs = new Set<Theorem>();

  constructor(reader: Reader, meter: Meter) {
    this.reader = reader;
    this.meter = meter;
  }

  recursionOf(symbol: TreeSymbol): Recursion {
    return obtain(this.#recursions, symbol, () => recursionOf(symbol));
  }

  state({ parameters, literals }: Clause, origin: Origin): Theorem {
    const use = lazy(() => {
      const [outer, needs] = [this.#needs, new Set<Theorem>()];
      this.#needs = needs;
      const proof =
        origin.kind === "search" ? origin.proof() : origin.kind === "solver" ? origin.proof : undefined;
      this.#needs = outer;
      const name = hypothesis(statementOf(theorem));
      this.uses.push({ theorem, name, proof, needs });
      return name;
    });
    const proof = (): Term => {
      this.#needs.add(theorem);
      return use();
    };
    const theorem: Theorem = { parameters, literals, origin, proof };
    return theorem;
  }

  /** An equation with a `source` rewrites that side, whatever the ordering says. */
  learn(law: Law, source?: Tree): void {
    const [only, another] = law.literals;
    if (only === undefined) return;
    const parts = partsIn(law.literals);
    const isMixed = parts.some((part) => !isArithmetic(part) && !isVariable(part));
    const { relation, left, right } = opposite(only);
    const isUnit = another === undefined && relation !== "differs";
    if (isUnit && source !== undefined && !isGreater(source, source === left ? right : left, true)) {
      const rule = {
        law,
        from: source,
        to: source === left ? right : left,
        isReversed: source !== left,
        isOriented: true,
      };
      obtain(this.rules, source.symbol, () => []).push(rule);
      return;
    }
    const isBound =
      isMixed && (isUnit ? isArithmetic(isGreater(left, right) ? left : right) : parts.some(isArithmetic));
    if (isBound) this.bounds.push({ ...law, triggers: triggersOf(law) });
    if (!isUnit) this.conditionals.push({ ...law, triggers: triggersOf(law) });
    // As a rule, a bound would rewrite its own instances to nothing.
    if (!isUnit || isBound) return;
    this.#addRule(law, left, right, false);
    this.#addRule(law, right, left, true);
  }

  #addRule(law: Law, from: Tree, to: Tree, isReversed: boolean): void {
    const isDetermined = law.parameters.every((each) => occurs(each, from));
    if (isVariable(from) || !isDetermined || isGreater(to, from, true)) return;
    if (isConstructed(from) && !isConstructed(to)) return;
    const rule = { law, from, to, isReversed, isOriented: isGreater(from, to, true) };
    obtain(this.rules, from.symbol, () => []).push(rule);
  }
}
