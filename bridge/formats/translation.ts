// What a problem in another format is turned into.

import type { Span } from "../syntax/source.ts";

export interface Translation {
  /** Source that ends in the theorem `goal`. */
  readonly text: string;
  /** Where the problem asks its question. */
  readonly span: Span;
  /** Where its other declarations come from, by their names in the source. */
  readonly origins?: ReadonlyMap<string, Span>;
  /** The problem itself, if it is a script that any SMT solver reads; and whether it is free of quantifiers. */
  readonly script?: { readonly text: string; readonly isGround: boolean };
  /** A function that is not known to terminate. A model is then one of the source, and need not be one of the problem. */
  readonly unproved?: string | undefined;
  /** What it means for the problem if `goal` is false. */
  readonly refutation: string;
  /** A function that the source leaves out. If there is one, `goal` may be false though the problem is not. */
  readonly omitted?: string | undefined;
}

export const SATISFIABLE = "the assertions are satisfiable";
export const COUNTERSATISFIABLE = "the conjecture does not follow";
