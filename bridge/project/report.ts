// The verdict on one declaration, as `prove` and `check` give it.

import type { ErrorCode } from "../syntax/failure.ts";

export interface Note {
  readonly kind: "note" | "warning";
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

export interface Report {
  readonly file: string;
  readonly name: string;
  readonly status: "proved" | "refuted" | "unknown" | "error";
  readonly code?: ErrorCode;
  readonly ms: number;
  readonly line?: number;
  readonly column?: number;
  readonly message?: string;
  readonly counterexample?: Readonly<Record<string, string>>;
  /** Source to put in the place of a declaration that `auto` proved. */
  readonly suggestion?: string;
  readonly inferred?: readonly string[];
  /** On a declaration that is proved. */
  readonly notes?: readonly Note[];
  /** The source line, and how many of its characters are at fault. */
  readonly excerpt?: { readonly text: string; readonly width: number };
  /** The hypotheses and the goal, a line each. */
  readonly goal?: readonly string[];
}

export type Listener = (report: Report) => void;

/** What a command made of a file. There is text unless a failure stands in its way. */
export interface Outcome {
  readonly text: string | undefined;
  readonly failures: readonly Report[];
}

export function failuresOf(entries: readonly { readonly report: Report }[]): Report[] {
  return entries.map(({ report }) => report).filter(({ status }) => status !== "proved");
}
