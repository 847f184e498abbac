// The tactics. `check --source` loads this for their names, so a tactic is imported only inside its `load`.

import { BUILTIN_NAMES } from "../elaborate/builtins.ts";
import type { TacticEntry } from "./tactic.ts";

export const TACTICS: readonly TacticEntry[] = [
  {
    name: "smt",
    summary: "Proves the goal from the hypotheses in scope and the facts given.",
    load: async () => (await import("./smt/tactic.ts")).smt,
    quickFixMs: 3000,
  },
  {
    name: "atp",
    summary: "Proves a first-order goal, by an installed prover or else by Z3.",
    load: async () => (await import("./atp/tactic.ts")).atp,
    quickFixMs: 2000,
  },
  {
    name: "auto",
    summary: "Proves the goal, trying induction and earlier theorems too.",
    load: async () => (await import("./induction/tactic.ts")).auto,
    loadSelector: async () => (await import("./induction/relevance.ts")).relevantTo,
    hasOutline: true,
    quickFixMs: 5000,
  },
];

export const TACTIC_NAMES: readonly string[] = TACTICS.map(({ name }) => name);

/** All that mean something without a declaration. */
export const PREDEFINED_NAMES: readonly string[] = [...TACTIC_NAMES, ...BUILTIN_NAMES];
