// The server's side of worker.ts: starts the thread, cancels its job, and replaces it if it dies or does not stop.

import type { Worker } from "node:worker_threads";
import { killGroup } from "../../bridge/host/provers.ts";
import { startThread } from "../../bridge/host/thread.ts";
import type { Ending, Job, Progress, Setup } from "./worker.ts";

/** In milliseconds. The elaborator and the kernel cannot be interrupted, and a new thread has to do all again. */
const TIME_TO_STOP = 5000;

export type Outcome = Ending | { readonly kind: "fault"; readonly reason: string };

interface Thread extends Setup {
  readonly worker: Worker;
}

export class Runner {
  /** In seconds, for each hole. */
  readonly #timeout: number;
  #thread: Thread | undefined;
  #job:
    | { readonly onProgress: (progress: Progress) => void; readonly end: (outcome: Outcome) => void }
    | undefined;
  #watchdog: NodeJS.Timeout | undefined;

  constructor(timeout: number) {
    this.#timeout = timeout;
  }

  /** Not before the last has ended. */
  run(job: Job, onProgress: (progress: Progress) => void): Promise<Outcome> {
    this.#thread ??= this.#start();
    Atomics.store(this.#thread.stale, 0, 0);
    this.#thread.worker.postMessage(job);
    return new Promise((end) => {
      this.#job = { onProgress, end };
    });
  }

  cancel(): void {
    if (this.#job === undefined || this.#thread === undefined) return;
    Atomics.store(this.#thread.stale, 0, 1);
    this.#watchdog ??= setTimeout(() => this.close(), TIME_TO_STOP);
  }

  /** Ends the thread and its prover. The next job starts another. */
  close(outcome: Outcome = { kind: "ending", isComplete: false }): void {
    const thread = this.#thread;
    this.#thread = undefined;
    this.#end(outcome);
    if (thread === undefined) return;
    const killProver = (): void => {
      const group = Atomics.exchange(thread.prover, 0, 0);
      if (group !== 0) killGroup(group);
    };
    Atomics.store(thread.stale, 0, 1);
    killProver();
    void thread.worker.terminate().then(killProver);
  }

  #end(outcome: Outcome): void {
    const job = this.#job;
    clearTimeout(this.#watchdog);
    [this.#job, this.#watchdog] = [undefined, undefined];
    job?.end(outcome);
  }

  #start(): Thread {
    const cell = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));
    const setup: Setup = { timeout: this.#timeout, stale: cell(), prover: cell() };
    const isCurrent = (): boolean => this.#thread?.worker === worker;
    const worker = startThread(
      new URL("./worker.js", import.meta.url),
      { workerData: setup, stdout: true },
      ({ message }) => {
        if (isCurrent()) this.close({ kind: "fault", reason: message });
      },
    );
    // Standard output carries the protocol.
    worker.stdout.on("data", (chunk: Buffer) => process.stderr.write(chunk));
    worker.on("message", (message: Progress | Ending) => {
      if (!isCurrent()) return;
      if (message.kind === "progress") this.#job?.onProgress(message);
      else this.#end(message);
    });
    return { ...setup, worker };
  }
}
