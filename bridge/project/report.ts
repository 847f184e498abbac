// The verdict on one declaration, as `prove` and `check` give it.

import { Rejection } from "../../kernel/index.ts";
import { environmentVariable } from "../host/files.ts";
import { type ErrorCode, Failure, failureOfPartner } from "../syntax/failure.ts";
import type { Source, Span, Warning } from "../syntax/source.ts";
import type { Item } from "../syntax/tree.ts";

/** A note before it is placed. */
export interface Remark {
  readonly kind: "note" | "warning";
  readonly message: string;
  readonly span: Span;
}

export interface Note {
  readonly kind: "note" | "warning";
  readonly message: string;
  readonly line: number;
  readonly column: number;
}

/** The conjunct that fails, where it is written. */
export interface WrittenPart {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** On one line. */
  readonly text: string;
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
  readonly part?: WrittenPart;
  /** Source to put in the place of a declaration whose tactic gave an outline. */
  readonly suggestion?: string;
  readonly inferred?: readonly string[];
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

export function asWarnings(warnings: readonly Warning[]): Remark[] {
  return warnings.map((each) => ({ kind: "warning", ...each }));
}

export function failuresOf(entries: readonly { readonly report: Report }[]): Report[] {
  return entries.map(({ report }) => report).filter(({ status }) => status !== "proved");
}

export function reportOf(
  file: string,
  source: Source,
  name: string,
  span: Span,
  { ms, failure, remarks = [] }: { ms: number; failure: Failure | undefined; remarks?: readonly Remark[] },
): Report {
  const notes = remarks.map(({ kind, message, span: own }) => {
    const { line, column } = source.place(own);
    return { kind, message, line, column };
  });
  if (failure === undefined)
    return { file, name, status: "proved", ms: Math.round(ms), ...(notes.length > 0 && { notes }) };
  const { cause, message, goal, counterexample, inferred } = failure;
  const { line, column, text, width } = source.place(failure.span ?? span);
  return {
    file,
    name,
    ...(cause === "refuted" || cause === "unknown" ? { status: cause } : { status: "error", code: cause }),
    ms: Math.round(ms),
    line,
    column,
    message,
    ...(counterexample && { counterexample: Object.fromEntries(counterexample) }),
    ...(inferred && { inferred }),
    ...(notes.length > 0 && { notes }),
    excerpt: { text, width },
    ...(goal && { goal }),
  };
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof RangeError) return new Failure("limit", "this is too large, or nested too deeply");
  if (error instanceof Rejection) {
    const cause = error.rule === "Limit" ? "limit" : "certificate";
    return new Failure(cause, `the kernel rejects this declaration: ${error.message}`);
  }
  if (environmentVariable("ERT_TRACE")) console.error(error);
  return new Failure(
    "internal",
    `a fault in ert-auto: ${error instanceof Error ? error.message : String(error)}`,
  );
}

/** A group's failure is that of the member where it lies, or else of the first. The others fail with it. */
export function failureOfMember(item: Item, member: Item, failure: Failure | undefined): Failure | undefined {
  if (failure === undefined || item.kind !== "mutual" || member.kind === "import") return failure;
  const place = failure.span?.start ?? -1;
  const culprit = item.members.find(({ start, end }) => start <= place && place < end) ?? item.members[0];
  if (culprit === member) return failure;
  const shared = failureOfPartner(culprit?.name.name ?? "", member.name ?? member);
  // It is the group as a whole that ends, or does not.
  return failure.cause === "termination" ? new Failure(failure.cause, shared.message, shared.span) : shared;
}
