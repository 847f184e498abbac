// Looks for a counterexample, which ends the search: in each model, then among small values, and last among large ones.

import { refuteBy, type ValueReader } from "../counterexample.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

export class Testing extends Theory {
  readonly #counterexamples = this.problem.setting.counterexamples;

  override check(model: Model): void {
    const readValue: ValueReader = (...reading) =>
      this.problem.theories
        .map((theory) => theory.readValue?.(...reading))
        .find((each) => each !== undefined);
    refuteBy(this.#counterexamples?.fromModel(this.graph, model, readValue));
  }

  override guess(): void {
    refuteBy(this.#counterexamples?.byTesting());
  }

  override lastResort(): void {
    refuteBy(this.#counterexamples?.byLargerValues());
  }
}
