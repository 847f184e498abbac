// Where a part lies in a goal. These are only types.

import type { Term, Variable } from "./term.ts";

/**
 * One step into a proposition, after its abbreviations are replaced: to a side of `∧`, under the binder or the premise
 * of `∀` or `⇒`, or to the equation between the fields at one position of two constructions.
 */
export type Direction = "left" | "right" | "body" | number;

export interface Part {
  /** That of the goal, and then the binders, the premises and the earlier conjuncts on the way. */
  readonly context: readonly Variable[];
  readonly target: Term;
  readonly path: readonly Direction[];
}
