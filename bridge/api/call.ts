// The host's side of a call: waits for a turn, starts a thread, and leaves nothing running however it ends.

import { killGroup } from "../host/provers.ts";
import { startThread } from "../host/thread.ts";
import { Semaphore } from "./semaphore.ts";
import type { CheckOptions, Report, Result } from "./types.ts";
import type { Message, Request } from "./worker.ts";

/** Each has a Z3 of its own, of some hundreds of megabytes. */
const MOST_THREADS = 4;

/** Only the thread that started a prover can reap it, so it gets so many milliseconds to do that. */
const GRACE = 1000;

/** Per process, since it is the process's memory that all calls share. */
const THREADS = new Semaphore(MOST_THREADS);

export async function call<Product>(
  request: Request,
  { signal, onReport }: Pick<CheckOptions, "signal" | "onReport">,
): Promise<Result<Product>> {
  // Node.js prints a warning when many calls listen to one signal, but not when they derive from it.
  const own = AbortSignal.any(signal === undefined ? [] : [signal]);
  await THREADS.acquire(own);
  try {
    own.throwIfAborted();
    return (await inThread(request, own, onReport)) as Result<Product>;
  } finally {
    THREADS.release();
  }
}

async function inThread(
  request: Request,
  signal: AbortSignal,
  onReport: CheckOptions["onReport"],
): Promise<Result> {
  const reports: Report[] = [];
  const groups = new Set<number>();
  const isStopped = new Int32Array(new SharedArrayBuffer(4));
  let product: object | undefined;
  let rejection: { readonly reason: unknown } | undefined;
  let grace: ReturnType<typeof setTimeout> | undefined;

  const stop = (reason: unknown): void => {
    rejection ??= { reason };
    Atomics.store(isStopped, 0, 1);
    for (const group of groups) killGroup(group);
    if (groups.size === 0) void worker.terminate();
    else grace ??= setTimeout(() => void worker.terminate(), GRACE);
  };
  const add = (report: Report): void => {
    reports.push(report);
    try {
      if (rejection === undefined) onReport?.(report);
    } catch (error) {
      stop(error);
    }
  };
  const abort = (): void => stop(signal.reason);

  // The host's own flags, such as a loader or `--input-type`, are not meant for this thread.
  const options = { workerData: { request, isStopped }, execArgv: [] };
  const worker = startThread(new URL("./worker.js", import.meta.url), options, (crash) =>
    add({ file: request.file.path, name: "", status: "error", ms: 0, ...crash }),
  );
  worker.on("message", (message: Message) => {
    if (message.kind === "report") add(message.report);
    else if (message.kind === "product") ({ product } = message);
    else if (message.kind === "unreadable") rejection ??= { reason: new Error(message.text) };
    else if (message.isRunning) groups.add(message.group);
    else groups.delete(message.group);
    if (rejection !== undefined) stop(rejection.reason);
  });
  signal.addEventListener("abort", abort);
  await new Promise((resolve) => worker.on("exit", resolve));
  signal.removeEventListener("abort", abort);
  clearTimeout(grace);
  for (const group of groups) killGroup(group);
  if (rejection !== undefined) throw rejection.reason;
  return product === undefined ? { ok: false, reports } : { ok: true, reports, ...product };
}
