// What elaborating one declaration yields: kernel declarations, some of them lemmas still to be proved.

import type { Failure } from "../syntax/failure.ts";
import type { Span, Warning } from "../syntax/source.ts";
import type { Identifier } from "../syntax/tree.ts";
import { GENERATED } from "../term/names.ts";
import type { Global, Term, Variable } from "../term/term.ts";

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
  /** The opaque definitions that were given, as `unfold f` or `f.equation`. */
  readonly revealed?: readonly Global[];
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
  /** The choice of a type parameter that this goal is owed to, if another choice is left. */
  readonly choice?: string | undefined;
  /** Whether the goal has a variable for a recursive call, or lacks a hypothesis that speaks of one. */
  readonly hidesCalls?: boolean;
  /** Whether a variable stands for a term that has a call in a branch, and the goal says what its branches are. */
  readonly showsBranches?: boolean;
  /** Whether a `natrec` with no written motive comes before it, or is around it. */
  readonly followsMotive?: boolean;
  /** Whether it is in a loop of a block, with no other since the start of the turn; or comes after one. */
  readonly loop?: "around" | "before" | undefined;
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
  /** The variables of statements whose types the source leaves out. */
  readonly untyped: { readonly name: Identifier; readonly type: Term }[] = [];
  /** By their messages, each at the first place that earns it. */
  readonly warnings = new Map<string, Warning>();
  /** Whether a `natrec` with no written motive has been met. */
  hasInferredMotive = false;
  /** Where the latest loop of a block is, from the place that is being elaborated. */
  loop: Hole["loop"];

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

  warn({ start, end }: Span, message: string): void {
    if (!this.warnings.has(message)) this.warnings.set(message, { span: { start, end }, message });
  }

  /** What forgets all that is added from now on. */
  mark(): () => void {
    const lengths = [this.#finishers.length, this.untyped.length] as const;
    return () => {
      [this.#finishers.length, this.untyped.length] = lengths;
    };
  }

  /** Each product refers only to earlier ones. */
  finish(): Product[] {
    return this.#finishers.map((finish) => finish());
  }
}
