// The time that one hole may take. Holes are worked on side by side, and each pays only for its own work.

import { fail } from "../syntax/failure.ts";

/** The clock is read once in this many steps. */
const STEPS_PER_LOOK = 64;

export class Budget {
  readonly seconds: number;
  /** The part of `spent` that went on work done elsewhere. */
  waited = 0;
  readonly #isCancelled: (() => boolean) | undefined;
  #spent = 0;
  /** When the present stretch of work began. */
  #since: number | undefined = performance.now();
  #steps = 0;

  /** No time is left while `isCancelled` holds. That is how an editor ends work that an edit has made stale. */
  constructor(seconds: number, isCancelled: (() => boolean) | undefined) {
    this.seconds = seconds;
    this.#isCancelled = isCancelled;
  }

  /** A new budget that is cancelled with this one. With no `seconds`, it is for work that is bounded by a count. */
  another(seconds: number = Number.POSITIVE_INFINITY): Budget {
    return new Budget(seconds, this.#isCancelled);
  }

  /** In milliseconds, as is `remaining`. */
  get spent(): number {
    return this.#spent + (this.#since === undefined ? 0 : performance.now() - this.#since);
  }

  get remaining(): number {
    return this.#isCancelled?.() ? -1 : this.seconds * 1000 - this.spent;
  }

  /** Called at every step of a search or a construction. */
  readonly tick = (): void => {
    if (++this.#steps % STEPS_PER_LOOK === 0 && this.remaining < 0) this.expire();
  };

  expire(): never {
    const advice = "raise `--timeout`, or split the goal with `have`";
    return fail("unknown", undefined, `the time limit of ${this.seconds} s ran out; ${advice}`);
  }

  stop(): void {
    this.#spent = this.spent;
    this.#since = undefined;
  }

  /** Waits for work that is done elsewhere, and pays what that work says it took. */
  async wait<Result extends { readonly ms: number }>(work: Promise<Result>): Promise<Result> {
    this.stop();
    const result = await work;
    this.#spent += result.ms;
    this.waited += result.ms;
    this.#since = performance.now();
    return result;
  }
}
