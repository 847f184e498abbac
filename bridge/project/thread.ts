// Runs the bridge in a thread of its own. Proofs nest deeper than the main thread's stack allows, and a thread
// that runs out of memory can be reported on.

import { Worker, type WorkerOptions } from "node:worker_threads";

const LIMITS = { stackSizeMb: 400, maxYoungGenerationSizeMb: 48, maxOldGenerationSizeMb: 3072 };

/** Why a thread ended before its work did. */
export interface Crash {
  readonly code: "limit" | "internal";
  readonly message: string;
}

export function startThread(script: URL, options: WorkerOptions, onCrash: (crash: Crash) => void): Worker {
  return new Worker(script, { ...options, resourceLimits: LIMITS }).on(
    "error",
    (error: Error & { code?: string }) =>
      onCrash(
        error.code === "ERR_WORKER_OUT_OF_MEMORY"
          ? { code: "limit", message: `out of memory, at the limit of ${LIMITS.maxOldGenerationSizeMb} MB` }
          : { code: "internal", message: `a fault in ert-auto: ${error.message}` },
      ),
  );
}
