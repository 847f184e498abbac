// Kernel declarations that stand or fall together. They are encoded at once, and judged when their turn comes.

import type { DeclarationRecord } from "../../../kernel/decode.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import { BELOW, type Draft, type Hole, type Product } from "../../elaborate/output.ts";
import { Failure } from "../../syntax/failure.ts";
import { showGoal } from "../../syntax/printer.ts";
import type { Global } from "../../term/term.ts";
import { asFailure } from "../report.ts";
import type { Surroundings } from "../source/environment.ts";
import { HoleSearch, isSameLemma, type Times } from "./search.ts";

/** A hole that a tactic was asked to fill, and the name of its lemma. */
export interface Filled {
  readonly name: Global;
  readonly hole: Hole;
  readonly search: HoleSearch;
}

export class Batch {
  readonly globals: Global[] = [];
  /** What has to be judged first. */
  readonly needs = new Set<Batch>();
  failure: Failure | undefined;
  readonly times: Times = { elaborate: 0, solve: 0, replay: 0, check: 0 };
  readonly #surroundings: Surroundings;
  readonly #products: Product[] = [];
  readonly #unstarted: Product[] = [];
  readonly #waiting: { readonly global: Draft; readonly work: DeclarationRecord | HoleSearch }[] = [];

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  add(products: readonly Product[]): void {
    for (const product of products) {
      this.globals.push(product.global);
      this.#products.push(product);
      this.#unstarted.push(product);
    }
  }

  /** Gives each hole one of `steps` that fits it, or starts its search. The result is the holes of the second kind. */
  start(steps: readonly Global[]): Filled[] {
    const { workspace } = this.#surroundings;
    const filled = [...this.needs].flatMap((needed) => needed.start(steps));
    for (const { global, hole } of this.#unstarted.splice(0)) {
      const step = hole && steps.find((each) => isSameLemma(each, global));
      if (hole?.tactic === BELOW && step === undefined) {
        const failure = new Failure(
          "hole",
          "no lemma after `with` states this goal, closed over its context",
          hole.span,
        );
        throw Object.assign(failure, { goal: showGoal(hole.goal.context, hole.goal.target) });
      }
      const isOpen = hole !== undefined && step === undefined;
      const work = isOpen
        ? new HoleSearch(this.#surroundings, global, hole, this.times)
        : encodeDeclaration({ ...(step ?? global), module: global.module, name: global.name });
      if (!(work instanceof HoleSearch) && global.kind !== "theorem") workspace.declare(global, work);
      if (isOpen && work instanceof HoleSearch) filled.push({ name: global, hole, search: work });
      this.#waiting.push({ global, work });
    }
    return filled;
  }

  /** Has the kernel check what is waiting, up to the first failure. */
  async judge(): Promise<void> {
    const { workspace } = this.#surroundings;
    for (const needed of this.needs) {
      await needed.judge();
      if (needed.failure !== undefined)
        this.failure ??= new Failure(needed.failure.cause, needed.failure.message);
    }
    for (const { global, work } of this.#waiting.splice(0)) {
      if (this.failure !== undefined) break;
      if (work instanceof HoleSearch) {
        this.timed("check", await work.admission(this.#products));
        if (this.failure === undefined) workspace.declare(global);
        continue;
      }
      this.timed("check", () => workspace.ledger.admit(work));
      if (global.kind !== "theorem" || this.failure !== undefined) continue;
      // A theorem is known to tactics only once it is proved, and from then on nothing needs its proof.
      global.body = undefined;
      workspace.declare(global);
    }
  }

  /** What `work` throws is the batch's failure. */
  timed(phase: keyof Times, work: () => void): void {
    const started = performance.now();
    try {
      work();
    } catch (error) {
      this.failure = asFailure(error);
    }
    this.times[phase] += performance.now() - started;
  }
}
