// What one hole may spend. Searches are bounded by counted work, which is the same on every machine, and the clock
// is the last resort. Holes are worked on side by side, and each pays only for its own time.

import { fail } from "../syntax/failure.ts";

/** The clock is read once in this many steps. */
const STEPS_PER_LOOK = 64;

/** What a budget and its limited parts have spent together. */
class Account {
  work = 0;
  steps = 0;
  waited = 0;
  /** The time up to the present stretch of work, and when that began. */
  ms = 0;
  since: number | undefined = performance.now();
}

/** A unit of work is one of Z3's, or one step here. A million take from one to three seconds. */
export class Budget {
  readonly seconds: number;
  readonly #isCancelled: (() => boolean) | undefined;
  #account = new Account();
  /** The count of work at which this budget ends. */
  #end = Number.POSITIVE_INFINITY;

  /** No time is left while `isCancelled` holds. That is how an editor ends work that an edit has made stale. */
  constructor(seconds: number, isCancelled: (() => boolean) | undefined) {
    this.seconds = seconds;
    this.#isCancelled = isCancelled;
  }

  /** A new budget that is cancelled with this one. With no `seconds`, it is for work that is bounded by a count. */
  another(seconds: number = Number.POSITIVE_INFINITY): Budget {
    return new Budget(seconds, this.#isCancelled);
  }

  /** A part of this budget, which also ends after so much more work. What it spends, this one has spent. */
  limited(work: number): Budget {
    const part = this.another(this.seconds);
    part.#account = this.#account;
    part.#end = Math.min(this.#end, this.work + work);
    return part;
  }

  get work(): number {
    return this.#account.work;
  }

  get workLeft(): number {
    return this.#end - this.#account.work;
  }

  /** In milliseconds, as are `waited` and `remaining`. */
  get spent(): number {
    const { ms, since } = this.#account;
    return ms + (since === undefined ? 0 : performance.now() - since);
  }

  /** The part of `spent` that went on work done elsewhere. */
  get waited(): number {
    return this.#account.waited;
  }

  set waited(ms: number) {
    this.#account.waited = ms;
  }

  /** Negative once the budget has ended, for whatever reason. */
  get remaining(): number {
    return this.workLeft < 0 || this.#isCancelled?.() ? -1 : this.seconds * 1000 - this.spent;
  }

  /** Called at every step of a search or a construction. */
  readonly tick = (): void => {
    const account = this.#account;
    if (++account.work > this.#end || (++account.steps % STEPS_PER_LOOK === 0 && this.remaining < 0))
      this.expire();
  };

  charge(work: number): void {
    this.#account.work += work;
  }

  expire(): never {
    if (this.workLeft < 0) fail("unknown", undefined, "the search reached its limit on work");
    const advice = "raise `--timeout`, or split the goal with `have`";
    return fail("unknown", undefined, `the time limit of ${this.seconds} s ran out; ${advice}`);
  }

  stop(): void {
    this.#account.ms = this.spent;
    this.#account.since = undefined;
  }

  /** Waits for work that is done elsewhere, and pays what that work says it took. */
  async wait<Result extends { readonly ms: number }>(work: Promise<Result>): Promise<Result> {
    this.stop();
    const result = await work;
    this.#account.ms += result.ms;
    this.#account.waited += result.ms;
    this.#account.since = performance.now();
    return result;
  }
}
