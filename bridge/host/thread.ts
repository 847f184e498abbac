// Runs the bridge in a thread of its own. Proofs nest deeper than the main thread's stack allows, and a thread
// that runs out of memory can be reported on.

import { parentPort, Worker, type WorkerOptions, workerData } from "node:worker_threads";

const LIMITS = { stackSizeMb: 400, maxYoungGenerationSizeMb: 48, maxOldGenerationSizeMb: 3072 };

const ADVICE = "NODE_OPTIONS=--max-old-space-size=MB sets another";

/** Those of the command line come last, and win. */
const FLAGS = [...(process.env.NODE_OPTIONS ?? "").replaceAll('"', "").split(/\s+/), ...process.execArgv];

/** In megabytes. V8's flags hold for every thread of the process, and override the limits that one is started with. */
function heapLimit(): number {
  const flags = FLAGS.map((flag) => flag.replaceAll("_", "-"));
  const last = (name: string): number =>
    Number(flags.findLast((flag) => flag.startsWith(`--${name}=`))?.split("=")[1]);
  const own = (): number =>
    Math.round(process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit / 2 ** 20);
  if (flags.some((flag) => flag.startsWith("--max-old-space-size-percentage"))) return own();
  return last("max-old-space-size") || last("max-heap-size") || LIMITS.maxOldGenerationSizeMb;
}

/** Why a thread ended before its work did. */
export interface Crash {
  readonly code: "limit" | "internal";
  readonly message: string;
}

export function startThread(script: URL, options: WorkerOptions, onCrash: (crash: Crash) => void): Worker {
  const crashOf = ({ code, message }: NodeJS.ErrnoException): Crash =>
    code === "ERR_WORKER_OUT_OF_MEMORY"
      ? { code: "limit", message: `out of memory, at the limit of ${heapLimit()} MB; ${ADVICE}` }
      : { code: "internal", message: `a fault in ert-auto: ${message}` };
  const worker = new Worker(script, { ...options, resourceLimits: LIMITS });
  return worker.on("error", (error: Error) => onCrash(crashOf(error)));
}

/** In a thread: what it was started with. */
export function threadData<Data>(): Data {
  return workerData;
}

export function postToParent<Message>(message: Message): void {
  parentPort?.postMessage(message);
}

/** In a thread, this ends only that thread. */
export function endThread(): never {
  return process.exit();
}

/** Resolves once every promise that is ready has been handled. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
