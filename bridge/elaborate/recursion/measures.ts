// The measures that only the solver can find. A declaration is elaborated once with a question in place of each, and
// again with the answers. An answer is a note, as it stands after `with inferred`: "go decreasing n - i; m".

import type { Failure } from "../../syntax/failure.ts";
import type { Definition } from "../../syntax/tree.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Global } from "../../term/term.ts";
import type { Product } from "../output.ts";
import type { CallGraph, Change, Component } from "./ranking.ts";

/** That a call takes a candidate of the caller's to a smaller one of the callee's, or to one that is no larger. */
export interface Comparison {
  readonly from: number;
  readonly to: number;
  readonly change: NonNullable<Change>;
}

export interface Question {
  /** With what the matches show. */
  readonly graph: CallGraph;
  /** For each call, a lemma whose goal is `⊤` and the conjunction of what is still to be compared. */
  readonly asked: readonly { readonly lemma: Global; readonly comparisons: readonly Comparison[] }[];
  readonly notesFor: (measures: readonly (readonly Component[])[]) => string[];
  /** If there is no answer and the measures are written, the notes for those. Their goals then show what is wrong. */
  readonly stated: readonly string[];
  /** If there is neither. */
  readonly failure: Failure;
}

export function refuseOpen([first]: readonly Question[]): void {
  if (first !== undefined) throw first.failure;
}

const [WORD, SEPARATOR] = [" decreasing ", "; "];

/** Without this note, the lemmas after `with` know nothing of an `if` that has a call in a branch. */
export const SHOWS_BRANCHES = "calls in branches";

export class Measures {
  /** Whether the declaration has lemmas after `with`, whose goals are not to change. */
  readonly isWrittenOut: boolean;
  readonly showsBranches: boolean;
  readonly #notes: readonly string[];
  readonly #questions: Question[] = [];
  /** For each name, where the definitions that have it start, in the order in which they were met. */
  readonly #starts = new Map<string, number[]>();

  constructor({ notes = [], steps }: { readonly notes?: readonly string[]; readonly steps?: unknown }) {
    this.#notes = notes;
    this.isWrittenOut = steps !== undefined;
    this.showsBranches = !this.isWrittenOut || notes.includes(SHOWS_BRANCHES);
  }

  /** A definition's name, and a number if it is not the first of that name. */
  keyOf({ name: { name, start } }: Definition): string {
    const starts = obtain(this.#starts, name, () => []);
    if (!starts.includes(start)) starts.push(start);
    return at(starts, 0) === start ? name : `${name} ${starts.indexOf(start) + 1}`;
  }

  /** The labels of the components that have been found for a definition. */
  found(syntax: Definition): string[] | undefined {
    const prefix = this.keyOf(syntax) + WORD;
    return this.#notes
      .find((note) => note.startsWith(prefix))
      ?.slice(prefix.length)
      .split(SEPARATOR);
  }

  note(syntax: Definition, labels: readonly string[]): string {
    return this.keyOf(syntax) + WORD + labels.join(SEPARATOR);
  }

  ask(question: Question): void {
    this.#questions.push(question);
  }

  /** Those that were not asked in an attempt that has been forgotten. */
  questionsIn(products: readonly Product[]): Question[] {
    const globals = new Set(products.map(({ global }) => global));
    return this.#questions.filter(({ asked }) => asked.every(({ lemma }) => globals.has(lemma)));
  }
}
