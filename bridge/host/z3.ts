// Z3 in a worker thread: started by the first query, and replaced when it runs out of time or dies.

import { Worker } from "node:worker_threads";
import type { Answer, Question, Reply, Solver } from "../tactics/smt/query.ts";

/** Tests run this file from the source tree, but a worker needs JavaScript. */
const SCRIPT = new URL(
  import.meta.url.endsWith(".ts") ? "../../dist/bridge/host/z3/worker.js" : "./z3/worker.js",
  import.meta.url,
);

/** How often the worker's progress is looked at, in milliseconds. */
const WATCH_INTERVAL = 25;

interface Job {
  readonly query: Question | string;
  readonly limit: number;
  readonly settle: (reply: Reply) => void;
}

interface Running {
  readonly worker: Worker;
  /** Written by the worker: how many queries it has finished, and when it began the next, or else zero. */
  readonly progress: BigInt64Array;
  readonly watch: NodeJS.Timeout;
  received: bigint;
}

export class Z3 implements Solver {
  readonly #script: URL;
  /** All have been sent, so that the worker goes on while this thread is busy. It answers in order. */
  readonly #jobs: Job[] = [];
  #running: Running | undefined;

  constructor(script: URL = SCRIPT) {
    this.#script = script;
  }

  get waiting(): number {
    return this.#jobs.length;
  }

  /** A string is an SMT-LIB script, for Z3 alone. */
  solve(query: Question | string, limit: number): Promise<Reply> {
    return new Promise((settle) => {
      this.#jobs.push({ query, limit, settle });
      this.#running ??= this.#start();
      this.#running.watch.ref();
      this.#running.worker.postMessage(query);
    });
  }

  /** Queries that are still waiting are never answered. */
  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    clearInterval(running?.watch);
    await running?.worker.terminate();
  }

  #start(): Running {
    const progress = new BigInt64Array(new SharedArrayBuffer(16));
    const worker = new Worker(this.#script, {
      workerData: progress,
      execArgv: [],
      resourceLimits: { stackSizeMb: 256 },
    });
    const watch = setInterval(() => this.#look(running), WATCH_INTERVAL);
    const running: Running = { worker, progress, watch, received: 0n };
    const died = (fault: string): void => this.#abandon(running, { kind: "unknown", reason: { fault } }, 0);
    worker.on("message", (reply: Reply) => {
      if (this.#running !== running) return;
      running.received++;
      this.#jobs.shift()?.settle(reply);
      if (this.#jobs.length === 0) running.watch.unref();
    });
    worker.on("error", (error: unknown) => died(faultOf(error)));
    worker.on("exit", () => died("it ended without an answer"));
    // Only the timer keeps the process alive, and only while a query waits.
    worker.unref();
    return running;
  }

  #look(running: Running): void {
    const [job] = this.#jobs;
    const since = Number(Atomics.load(running.progress, 1));
    if (job === undefined || since === 0 || Atomics.load(running.progress, 0) !== running.received) return;
    const ms = Date.now() - since;
    if (ms > job.limit) this.#abandon(running, { kind: "unknown", reason: "time" }, ms);
  }

  /** Gives up on the oldest query, and sends the others to a new worker. */
  #abandon(running: Running, answer: Answer, ms: number): void {
    if (this.#running !== running) return;
    void this.close();
    this.#jobs.shift()?.settle({ answer, ms });
    for (const { query, limit, settle } of this.#jobs.splice(0)) void this.solve(query, limit).then(settle);
  }
}

/** Several threads. One starts only when all those before it are busy. */
export class Pool implements Solver {
  readonly #members: readonly Z3[];

  constructor(size: number) {
    this.#members = Array.from({ length: Math.max(1, size) }, () => new Z3());
  }

  solve(query: Question | string, limit: number): Promise<Reply> {
    const leastBusy = this.#members.reduce((best, each) => (each.waiting < best.waiting ? each : best));
    return leastBusy.solve(query, limit);
  }

  async close(): Promise<void> {
    await Promise.all(this.#members.map((each) => each.close()));
  }
}

function faultOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (/Cannot find (?:module|package) 'z3-solver/.test(message))
    return "the package `z3-solver` is not installed";
  return /memory|OOM/i.test(message) ? "it ran out of memory" : (message.split("\n")[0] ?? "");
}
