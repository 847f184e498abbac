// One declaration of the source, from its elaboration to its verdict.

import type { Failure } from "../../syntax/failure.ts";
import type { Rule } from "../../tactics/smt/rules/rule.ts";
import type { Global } from "../../term/term.ts";
import { asWarnings, type Remark } from "../report.ts";
import { type FileState, refuseUse } from "../source/environment.ts";
import type { Owner } from "../source/namespace.ts";
import { type ElaboratedDeclaration, elaborateStep, type Refinement } from "./elaboration.ts";
import type { Filled } from "./group.ts";
import { contradictionIn, unusedIn } from "./notes.ts";
import type { Times } from "./search.ts";

export interface Verdict {
  readonly ms: number;
  readonly failure: Failure | undefined;
  /** The declaration under its own name, unless it failed. */
  readonly global?: Global | undefined;
  /** Likewise each member of a group, or else just the declaration. */
  readonly members?: readonly Global[];
  /** Those of its `@[smt]`, unless it failed. */
  readonly rules?: readonly Rule[];
  readonly times?: Times;
  /** Itself, and all that was made for it. */
  readonly parts?: readonly Global[];
  readonly filled?: readonly Filled[];
  readonly remarks?: readonly Remark[];
  readonly hasRejections?: boolean;
  /** The notes on the measures that the solver has found. Nothing if it was not asked. */
  readonly measures?: readonly string[] | undefined;
  readonly refinements?: readonly Refinement[];
}

/** A declaration whose holes are being filled, and which the kernel is to check. Later ones may use it meanwhile. */
export class Attempt {
  readonly #elaborated: ElaboratedDeclaration;
  readonly #owner: Owner;
  readonly #warnings: readonly Remark[];
  #filled: readonly Filled[] = [];
  #remarks = async (): Promise<Remark[]> => [];

  constructor(state: FileState, elaborated: ElaboratedDeclaration) {
    const { group, environment, syntax, global, products } = elaborated;
    this.#elaborated = elaborated;
    this.#owner = elaborated.declareIn(state.namespace);
    this.#warnings = state.hasNotes ? asWarnings(elaborated.warnings) : [];
    if (group.failure !== undefined || syntax.kind === "broken") return;
    group.timed("elaborate", () => {
      const steps = (syntax.steps ?? []).map((step) => elaborateStep(environment, step));
      this.#filled = group.start(steps);
      if (!state.hasNotes || steps.length > 0 || global === undefined || !("measure" in syntax)) return;
      // A declaration with no hole must not need the solver.
      const warnings = this.#filled.length === 0 ? [] : contradictionIn(state, syntax, global);
      this.#remarks = async () => {
        const found = await warnings;
        return found.length > 0
          ? found
          : unusedIn(
              products.flatMap(({ uncited }) => uncited ?? []),
              this.#filled,
            );
      };
    });
    this.#owner.isFailed = group.failure !== undefined;
  }

  /** To be called after the same of every earlier declaration. */
  async verdict(): Promise<Verdict> {
    const [{ group, environment, refinements, global, measures, questions }, owner] = [
      this.#elaborated,
      this.#owner,
    ];
    const [failed] = [...environment.uses].filter(([used]) => used.isFailed && used !== owner);
    if (failed !== undefined) group.timed("elaborate", () => refuseUse(...failed));
    if (group.failure === undefined) await group.check();
    const { times, failure, globals } = group;
    owner.isFailed = failure !== undefined;
    const remarks = await this.#remarks();
    if (failure?.goal !== undefined && refinements.length > 0)
      failure.inferred = refinements.map(({ site, text }) => `${site.title}: ${text}`);
    return {
      refinements,
      hasRejections: this.#elaborated.hasRejections,
      measures: measures.length + questions.length > 0 ? measures : undefined,
      ms: times.elaborate + times.solve + times.replay + times.check,
      times,
      parts: globals,
      failure,
      global: failure === undefined ? global : undefined,
      members: failure === undefined ? this.#elaborated.members : [],
      rules: failure === undefined ? this.#elaborated.rules : [],
      filled: this.#filled,
      remarks: [...this.#warnings, ...(failure === undefined ? remarks : [])],
    };
  }
}
