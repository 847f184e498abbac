// Z3 and the first-order provers, for work that may be cancelled at any moment.

import { killGroup, Provers, type Watcher } from "../host/provers.ts";
import { nextTurn } from "../host/thread.ts";
import { Z3 } from "../host/z3.ts";
import type { Run } from "../tactics/atp/provers.ts";
import type { Reply, Solver } from "../tactics/smt/query.ts";

/** In milliseconds. Z3 is slow to start, so it has this long to end a query that nobody waits for. */
const GRACE = 200;
const LOOK_INTERVAL = 20;
const LOADING_LIMIT = 60_000;

const NO_ANSWER: Reply = { answer: { kind: "unknown", reason: "time" }, ms: 0 };
const NO_RUN: Run = { ms: 0, output: "", fault: "time" };

/** One call of `within`. */
interface Job {
  readonly stop: AbortController;
  readonly stopped: Promise<unknown>;
  readonly limitMs: number;
  since: number;
}

/** It does one job at a time. */
export class CancellableSolvers {
  readonly solver: Solver;
  readonly provers: Provers;
  readonly #isStale: () => boolean;
  #job: Job | undefined;
  #z3: { readonly solver: Z3; readonly loaded: Promise<unknown> } | undefined;
  #isWaitingForLoad = false;
  readonly #queues = {
    solver: Promise.resolve<unknown>(undefined),
    prover: Promise.resolve<unknown>(undefined),
  };

  /** `isStale` is asked in the middle of a search, so it can read only what another thread writes. */
  constructor(isStale: () => boolean, watcher?: Watcher) {
    this.#isStale = isStale;
    this.solver = {
      solve: (query, limit) =>
        this.#inTurn("solver", NO_ANSWER, (job) => this.#solve(job, (z3) => z3.solve(query, limit))),
    };
    const run: Provers["run"] = (...values) =>
      this.#inTurn("prover", NO_RUN, ({ stop, stopped }) => {
        let isOver = false;
        const watch: Watcher = (group, isRunning) => {
          watcher?.(group, isRunning);
          isOver = !isRunning;
          if (isRunning) void stopped.then(() => isOver || killGroup(group));
        };
        return stop.signal.aborted ? Promise.resolve(NO_RUN) : new Provers(undefined, watch).run(...values);
      });
    this.provers = Object.assign(new Provers(), { run });
  }

  get isCancelled(): boolean {
    const job = this.#job;
    if (job === undefined) return true;
    const isLate = !this.#isWaitingForLoad && performance.now() - job.since > job.limitMs;
    if (isLate || this.#isStale()) job.stop.abort();
    return job.stop.signal.aborted;
  }

  /** Does some work, in which every search fails once `limitMs` milliseconds are over or the work is stale. */
  async within<Result>(
    limitMs: number,
    work: () => Promise<Result>,
  ): Promise<{ readonly result: Result; readonly wasCancelled: boolean }> {
    const stop = new AbortController();
    const stopped = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
    this.#job = { stop, stopped, limitMs, since: performance.now() };
    const timer = setInterval(() => this.isCancelled, LOOK_INTERVAL);
    try {
      return { result: await work(), wasCancelled: stop.signal.aborted };
    } finally {
      clearInterval(timer);
      // The holes after one that failed are still being searched for.
      stop.abort();
      await nextTurn();
      this.#job = undefined;
    }
  }

  /** Starts Z3, so that it is ready for the first hole. */
  warm(): { readonly solver: Z3; readonly loaded: Promise<unknown> } {
    if (this.#z3 !== undefined) return this.#z3;
    const solver = new Z3();
    this.#z3 = { solver, loaded: solver.solve("(assert false)", LOADING_LIMIT) };
    return this.#z3;
  }

  #inTurn<Result>(
    queue: "solver" | "prover",
    otherwise: Result,
    work: (job: Job) => Promise<Result>,
  ): Promise<Result> {
    const job = this.#job;
    if (job === undefined || this.isCancelled) return Promise.resolve(otherwise);
    const result = this.#queues[queue].then(() => (job.stop.signal.aborted ? otherwise : work(job)));
    this.#queues[queue] = result;
    return Promise.race([result, job.stopped.then(() => otherwise)]);
  }

  async #solve(job: Job, ask: (z3: Z3) => Promise<Reply>): Promise<Reply> {
    const { solver, loaded } = this.warm();
    const started = performance.now();
    this.#isWaitingForLoad = true;
    await loaded;
    this.#isWaitingForLoad = false;
    if (this.#job !== undefined) this.#job.since += performance.now() - Math.max(started, this.#job.since);
    if (job.stop.signal.aborted) return NO_ANSWER;
    return new Promise((settle) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const replace = (): void => {
        void solver.close();
        this.#z3 = undefined;
        this.warm();
        settle(NO_ANSWER);
      };
      const hurry = (): void => {
        timer = setTimeout(replace, GRACE);
      };
      job.stop.signal.addEventListener("abort", hurry);
      void ask(solver).then((reply) => {
        job.stop.signal.removeEventListener("abort", hurry);
        clearTimeout(timer);
        settle(reply);
      });
    });
  }
}
