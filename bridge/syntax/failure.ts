// Why a declaration is not proved, in the terms of the command line's contract.

import type { Part } from "../term/parts.ts";
import type { Origin } from "../term/term.ts";
import type { Span } from "./source.ts";

export type ErrorCode =
  | "syntax"
  | "scope"
  | "type"
  | "ghost"
  | "termination"
  | "hole"
  | "dependency"
  | "unsupported"
  | "limit"
  | "certificate"
  | "internal";

export type Cause = ErrorCode | "refuted" | "unknown";

export class Failure extends Error {
  override readonly cause: Cause;
  /** Filled in on the way out, if the place that failed knew no position. */
  span: Span | undefined;
  /** The hypotheses and the goal, a line each. */
  goal: readonly string[] | undefined;
  /** Each refinement that was inferred in the declaration, after what it is of. */
  inferred: readonly string[] | undefined;
  counterexample: ReadonlyMap<string, string> | undefined;
  /** The part of a goal that failed, if the goal was split. */
  part: Part | undefined;
  /** Where that part is written. */
  declare origin?: Origin | undefined;

  constructor(cause: Cause, message: string, span?: Span) {
    super(message);
    this.cause = cause;
    this.span = span;
  }
}

export function fail(cause: Cause, span: Span | undefined, message: string): never {
  throw new Failure(cause, message, span === undefined ? undefined : { start: span.start, end: span.end });
}

/** Why a member of a `mutual` group fails with another. */
export function failureOfPartner(culprit: string, span: Span): Failure {
  const other = culprit === "" ? "another declaration" : `\`${culprit}\``;
  return new Failure("dependency", `${other} of the same \`mutual\` group is not proved`, span);
}
