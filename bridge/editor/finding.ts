// What an editor is told of one declaration. Offsets count from the declaration's start, so they stay right when it moves.

import type { Report } from "../project/report.ts";
import type { Span } from "../syntax/source.ts";

export interface Problem extends Span {
  readonly severity: "error" | "warning" | "note";
  /** An error's code, or else `refuted` or `unknown`. */
  readonly code?: string;
  readonly message: string;
}

export interface ShownGoal extends Span {
  readonly isHole: boolean;
  /** The hypotheses and the goal, a line each. */
  readonly lines: readonly string[];
}

export interface ElaborationInfo {
  /** Of names, by where they start. */
  readonly types: ReadonlyMap<number, string>;
  readonly goals: readonly ShownGoal[];
}

export interface Finding extends ElaborationInfo {
  /** No two findings have the same, though they come from different threads. */
  readonly serial: string;
  readonly name: string;
  /** `proved` only if the kernel has accepted the declaration, or for an import all of the file. */
  readonly status: Report["status"] | "pending";
  readonly problems: readonly Problem[];
  /** The inferred refinements, each with the title of its site. */
  readonly refinements: readonly (Span & { readonly text: string })[];
}

export interface Placed extends Span {
  readonly finding: Finding;
}

export function shifted({ start, end }: Span, distance: number): Span {
  return { start: start + distance, end: end + distance };
}

/** A failure in full, as plain text. `home` is the other declaration that the failing part is written in. */
export function describe(
  { message, goal = [], inferred = [], counterexample = {} }: Report,
  home?: string,
): string {
  const values = Object.entries(counterexample).map(([name, value]) => `${name} = ${value}`);
  return [
    message,
    ...(home === undefined ? [] : [`the part is written in \`${home}\``]),
    ...goal,
    ...inferred.map((each) => `inferred as ${each}`),
    ...(values.length > 0 ? [`counterexample: ${values.join(", ")}`] : []),
  ].join("\n");
}
