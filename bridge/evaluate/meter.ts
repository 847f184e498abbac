// Work, counted in steps. A search that is bounded by it finds the same proof on every machine.

import { Undecided } from "./values.ts";

/** Thrown often, so it is made once. */
const EXHAUSTED = new Error("the allowance of work is spent");

export class Meter {
  readonly #tick: () => void;
  #spent = 0;
  #limit = Number.POSITIVE_INFINITY;

  /** `tick` may throw, when time is up. */
  constructor(tick: () => void) {
    this.#tick = tick;
  }

  get spent(): number {
    return this.#spent;
  }

  spend(steps = 1): void {
    this.#tick();
    this.#spent += steps;
    if (this.#spent > this.#limit) throw EXHAUSTED;
  }

  readonly step = (): void => this.spend();

  /** Ends the innermost piece of work, which is going nowhere. */
  abandon(): never {
    throw EXHAUSTED;
  }

  /** Nothing if the work takes more steps than these. */
  async within<Result>(steps: number, work: () => Promise<Result> | Result): Promise<Result | undefined> {
    const outer = this.#limit;
    this.#limit = Math.min(outer, this.#spent + steps);
    try {
      return await work();
    } catch (error) {
      if (error !== EXHAUSTED || this.#spent > outer) throw error;
      return undefined;
    } finally {
      this.#limit = outer;
    }
  }

  /** Nothing if an evaluation takes more steps than these, or too much of the stack, or cannot tell. */
  evaluating<Result>(steps: number, work: () => Result): Result | undefined {
    const outer = this.#limit;
    this.#limit = this.#spent + steps;
    try {
      return work();
    } catch (error) {
      if (error === EXHAUSTED || error instanceof RangeError || error instanceof Undecided) return undefined;
      throw error;
    } finally {
      this.#limit = outer;
    }
  }
}
