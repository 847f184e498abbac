// The kernel declarations that one declaration of the source becomes: itself, its parts, and a lemma for each hole.
// They are encoded at once and checked later, in the order of the source, and they fail together.

import type { DeclarationRecord } from "../../../kernel/decode.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import { BELOW, type Draft, type Hole, type Product } from "../../elaborate/output.ts";
import { Failure } from "../../syntax/failure.ts";
import { showGoal } from "../../syntax/goals.ts";
import type { Global } from "../../term/term.ts";
import { asFailure } from "../report.ts";
import type { FileState } from "../source/environment.ts";
import { Screening } from "./screening.ts";
import { HoleSearch, isSameLemma, type Times } from "./search.ts";

/** A hole that a tactic was asked to fill, and the name of its lemma. */
export interface Filled {
  readonly name: Global;
  readonly hole: Hole;
  readonly search: HoleSearch;
}

export class DeclarationGroup {
  readonly globals: Global[] = [];
  /** The groups that have to be checked first, such as that of a derived equality. */
  readonly needs = new Set<DeclarationGroup>();
  failure: Failure | undefined;
  readonly times: Times = { elaborate: 0, solve: 0, replay: 0, check: 0 };
  readonly #state: FileState;
  readonly #products: Product[] = [];
  readonly #unstarted: Product[] = [];
  readonly #waiting: { readonly global: Draft; readonly work: DeclarationRecord | HoleSearch }[] = [];

  constructor(state: FileState) {
    this.#state = state;
  }

  add(products: readonly Product[]): void {
    for (const product of products) {
      this.globals.push(product.global);
      this.#products.push(product);
      this.#unstarted.push(product);
    }
  }

  /** Fills each hole with the lemma after `with` that states its goal, or starts a search. Gives the searches. */
  start(steps: readonly Global[]): Filled[] {
    const { workspace } = this.#state;
    const screening = new Screening(workspace, this.#products);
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
        ? new HoleSearch(this.#state, global, hole, this.times, screening)
        : encodeDeclaration({ ...(step ?? global), module: global.module, name: global.name });
      if (!(work instanceof HoleSearch) && global.kind !== "theorem") workspace.declare(global, work);
      if (isOpen && work instanceof HoleSearch) filled.push({ name: global, hole, search: work });
      this.#waiting.push({ global, work });
    }
    return filled;
  }

  /** Has the kernel check what is waiting, up to the first failure. */
  async check(): Promise<void> {
    const { workspace } = this.#state;
    for (const needed of this.needs) {
      await needed.check();
      if (needed.failure !== undefined)
        this.failure ??= new Failure(needed.failure.cause, needed.failure.message);
    }
    for (const { global, work } of this.#waiting.splice(0)) {
      if (this.failure !== undefined) break;
      if (work instanceof HoleSearch) {
        this.timed("check", await work.finish());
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

  /** Adds the time of `work` to a phase. What it throws is the group's failure. */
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
