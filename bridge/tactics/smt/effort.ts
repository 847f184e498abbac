// How long the search for one part of a goal goes on. It is counted in the solver's work, so that a goal is given up at
// the same point on every machine, and well before the clock would end it.

import type { Answer, Query } from "./query.ts";

/** For each second of `--timeout`. */
const WORK_FOR_A_SECOND = 200_000;
/** Z3 does not count the reading of a clause, nor what it costs us to make it. */
const WORK_FOR_A_CLAUSE = 100;
/** A large problem gets this many times the work of its first query, if that is more. */
const FIRST_QUERIES = 20;

export class Effort {
  #allowed: number;
  #spent = 0;

  constructor(seconds: number) {
    this.#allowed = seconds * WORK_FOR_A_SECOND;
  }

  get isSpent(): boolean {
    return this.#spent > this.#allowed;
  }

  charge({ clauses }: Query, { work = 0 }: Answer): void {
    const cost = work + WORK_FOR_A_CLAUSE * clauses.length;
    if (this.#spent === 0) this.#allowed = Math.max(this.#allowed, FIRST_QUERIES * cost);
    this.#spent += cost;
  }
}
