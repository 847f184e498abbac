// What elaborating one declaration yields: kernel declarations, some of them lemmas still to be proved.

import { Failure, fail } from "../syntax/failure.ts";
import type { Span, Warning } from "../syntax/source.ts";
import type { Identifier } from "../syntax/tree.ts";
import { GENERATED } from "../term/names.ts";
import { contains, unknownsIn } from "../term/substitute.ts";
import { type Global, PENDING, type Term, type Unknown, unknown, type Variable } from "../term/term.ts";

/** Stands for the lemma, after the declaration's `with`, whose statement is the goal closed over its context. */
export const BELOW = "below";

/** What a tactic is asked. No type in it is unknown, and its variables are its own. */
export interface Goal {
  /** Type variables, then values and hypotheses in the order of their binders. */
  readonly context: readonly Variable[];
  /** The hypotheses that stand for the facts given to the tactic. They are the last of the context. */
  readonly facts: readonly Variable[];
  /** The polymorphic theorems that were given as facts, with no types. */
  readonly lemmas?: readonly Global[];
  readonly target: Term;
}

/** A lemma whose statement is a goal closed over its context, and whose proof a tactic is to find. */
export interface Hole {
  readonly tactic: string;
  readonly goal: Goal;
  readonly span: Span;
  /** The tactic's name in the source, if the user wrote it. */
  readonly word: Span | undefined;
  /** Where the facts and the lemmas of the goal are written. */
  readonly cited?: { readonly facts: readonly Span[]; readonly lemmas: readonly Span[] } | undefined;
  readonly isAboutMeasure?: boolean;
  /** Whether the goal has a variable for a recursive call, or lacks a hypothesis that speaks of one. */
  readonly hidesCalls?: boolean;
  /** Whether a `natrec` with no written motive comes before it, or is around it. */
  readonly followsMotive?: boolean;
  /** Says what a failure means, if the user did not write the hole. */
  readonly reword: ((failure: Failure) => Failure) | undefined;
}

export interface Product {
  readonly global: Global;
  readonly hole?: Hole;
  /** The hypotheses of a theorem that its source never names. */
  readonly uncited?: readonly Identifier[];
}

/** A declaration's parts are set last, when every type in them is inferred. Its uses need only its identity. */
export type Draft = { -readonly [Key in keyof Global]: Global[Key] };

export class Output {
  readonly module: string;
  readonly name: string;
  readonly #finishers: (() => Product)[] = [];
  readonly #unknowns: { readonly type: Unknown; readonly span: Span; readonly what: string }[] = [];

  /** The variables of statements whose types the source leaves out. */
  readonly untyped: { readonly name: Identifier; readonly type: Term }[] = [];
  /** By their messages, each at the first place that earns it. */
  readonly warnings = new Map<string, Warning>();
  /** Whether a `natrec` with no written motive has been met. */
  hasInferredMotive = false;
  readonly #guessed = new Set<Term>();

  constructor(module: string, name: string) {
    this.module = module;
    this.name = name;
  }

  /** A name for a declaration that serves this one. It is new until the next `add`. */
  generatedName(): string {
    return `${this.name}${GENERATED}${this.#finishers.length + 1}`;
  }

  get isEmpty(): boolean {
    return this.#finishers.length === 0;
  }

  add(finish: () => Product): void {
    this.#finishers.push(finish);
  }

  /** A type to be inferred. `what` completes "cannot infer …". */
  infer(span: Span, what: string, sort: "type" | "term" = "type"): Term {
    const type = unknown(sort);
    this.#unknowns.push({ type, span, what });
    return type;
  }

  /** Says that what is unknown in a type is about to be settled by a default, as `Nat` is for a numeral. */
  guess(type: Term): void {
    for (const each of unknownsIn(type)) this.#guessed.add(each);
  }

  isGuessed(type: Term): boolean {
    return contains(type, PENDING, (part) => this.#guessed.has(part));
  }

  warn({ start, end }: Span, message: string): void {
    if (!this.warnings.has(message)) this.warnings.set(message, { span: { start, end }, message });
  }

  /** What forgets all that is added from now on. */
  mark(): () => void {
    const lengths = [this.#finishers.length, this.#unknowns.length, this.untyped.length] as const;
    return () => {
      [this.#finishers.length, this.#unknowns.length, this.untyped.length] = lengths;
    };
  }

  /** Runs `body` for its result alone. Nothing if it fails. */
  discarding<Result>(body: () => Result): Result | undefined {
    const forget = this.mark();
    try {
      return body();
    } catch (error) {
      if (error instanceof Failure && error.cause === "type") return undefined;
      throw error;
    } finally {
      forget();
    }
  }

  refuseUnknowns(): void {
    const open = this.#unknowns.find(({ type }) => type.solution === undefined);
    if (open !== undefined)
      fail("type", open.span, `cannot infer ${open.what}; give a type, as in \`(e : A)\``);
  }

  /** Each product refers only to earlier ones. */
  finish(): Product[] {
    return this.#finishers.map((finish) => finish());
  }
}
