// What a tactic is, and what the registry says of one. These are only types.

import type { Goal } from "../elaborate/output.ts";
import type { Library } from "../term/library.ts";
import type { Global, Term } from "../term/term.ts";
import type { ProverResources } from "./atp/tactic.ts";
import type { Outline } from "./induction/outline.ts";

/**
 * Proves the goal's target in its context, or throws a `Failure` that is `refuted` or `unknown`. It is not trusted:
 * the kernel checks the proof. `premises` are the earlier theorems that were selected for it.
 */
export type Tactic = (
  goal: Goal,
  resources: ProverResources,
  premises: readonly Global[],
) => Promise<Term | { readonly proof: Term; readonly outline: () => Outline }>;

/** Premise selection: of the `theorems` proved so far and the library's `citable` ones, those that may help. */
export type PremiseSelector = (
  goal: Goal,
  theorems: readonly Global[],
  library: Library,
  citable: readonly string[],
) => Global[];

export interface TacticEntry {
  /** As the source has it: `name`, or `name [facts]`. */
  readonly name: string;
  /** One sentence, which an editor shows. */
  readonly summary: string;
  /** Called only when a hole has no proof in the cache. */
  readonly load: () => Promise<Tactic>;
  /**
   * For a tactic that may use earlier theorems. Its search waits until those before it are settled, and the selected
   * ones join the goal and its facts in the key of the cache.
   */
  readonly loadSelector?: () => Promise<PremiseSelector>;
  /** Whether it gives an outline with its proof. `--suggest` prints that, and so reuses no proof of this tactic. */
  readonly hasOutline?: true;
  /** The milliseconds that an editor gives it on a `?hole`, in the order of the registry. Without this it is not tried. */
  readonly quickFixMs?: number;
}
