// How large a problem may be, in any format.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";

export const MOST_TERMS = 3_000_000;
const DEEPEST = 100_000;

export function limitDepth(depth: number, span: Span): void {
  if (depth > DEEPEST) fail("limit", span, `this is nested too deeply: the limit is ${DEEPEST}`);
}

/** Bounds the steps of a walk over shared terms, which could otherwise be exponential. */
export class StepLimit {
  readonly #span: Span | undefined;
  #left = MOST_TERMS;

  constructor(span?: Span) {
    this.#span = span;
  }

  spend(): void {
    if (--this.#left < 0) fail("limit", this.#span, `written out, this has more than ${MOST_TERMS} terms`);
  }
}
