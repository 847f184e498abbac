// What a block asks of the part of the elaborator that shows it to be well typed. All of it is erased.

import type { Recursion } from "../../proof/recursion/fuel.ts";
import type { Span } from "../../syntax/source.ts";
import type { Statement } from "../../syntax/tree.ts";
import type { Term, Variable } from "../../term/term.ts";

/** The ways that lead from the start of a statement to one place after it. */
export interface Routes {
  /** Notes that one ends here. `assumed` are the variables that its proof will need; that is made after `claim`. */
  add(values: readonly Term[]): { readonly assumed: readonly Term[]; readonly proof: () => Term };
  /** That the variables of that place have their values by one of the ways. */
  claim(): Term;
}

/** The parameters that a loop has besides the variables that it assigns, and what they run through. */
export type Progress =
  | { readonly kind: "while" }
  | { readonly kind: "range"; readonly index: Variable; readonly low: Term; readonly high: Term }
  | {
      readonly kind: "each";
      readonly seen: Variable;
      readonly rest: Variable;
      /** The elements of the collection, as a list. */
      readonly whole: Term;
      readonly collection: Term;
    };

/** Gives the parameters of a loop, with the proofs left out, for its next turn. */
export type Again = (values: readonly Term[]) => Term;

export interface LoopEvidence {
  /** What is known of the parameters with nothing written. These come before the invariants of the source. */
  readonly hypotheses: readonly Variable[];
  /** The values, and proofs of all the hypotheses, with which the loop is entered. */
  entry(parameters: readonly Variable[], values: readonly Term[]): Term[];
  /** Adds to the scope what is known at the start of a turn, or once there is none left. */
  knowing(moment: "turn" | "exit", body: () => Term): Term;
  recursion(parameters: readonly Variable[], result: Term, body: (again: Again) => Term): Recursion;
}

export interface BlockEvidence {
  /** For a statement that starts where `depth` variables are in scope. */
  routes(variables: readonly Variable[], depth: number): Routes;
  /** The loop's parameters, which are the `subjects`, are in scope. */
  loop(syntax: Statement<"loop">, progress: Progress, subjects: readonly Variable[]): LoopEvidence;
  assertion(claim: Term, span: Span): Term;
}
