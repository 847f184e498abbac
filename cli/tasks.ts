// The other side of thread.ts: carries out one task, and sends back what is to be printed.

import { parentPort, workerData } from "node:worker_threads";
import { FileError, filesAt } from "../bridge/project/files.ts";
import { certificateFor, proveFile } from "../bridge/project/prove.ts";
import type { Report } from "../bridge/project/report.ts";
import { Shelf } from "../bridge/project/shelf.ts";
import { Z3 } from "../bridge/smt/solver.ts";
import { FAILURE_STATUS, SUCCESS_STATUS, USAGE_STATUS } from "./status.ts";

export interface ProveRequest {
  readonly paths: readonly string[];
  readonly out: string | undefined;
  readonly timeout: number;
  readonly fresh: boolean;
}

export type Task = { readonly command: "prove" } & ProveRequest;

export type Message =
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "summary"; readonly file: string; readonly outcome: string }
  | { readonly kind: "complaint"; readonly text: string }
  | { readonly kind: "status"; readonly status: number };

const solver = new Z3();
let status = SUCCESS_STATUS;

function send(message: Message): void {
  parentPort?.postMessage(message);
}

/** A file that cannot be read or written does not stop the others. */
async function guarded(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    send({ kind: "complaint", text: error.message });
    status = USAGE_STATUS;
  }
}

async function prove({ paths, out, timeout, fresh }: ProveRequest): Promise<void> {
  const shelf = Shelf.open();
  const files = new Set<string>();
  for (const path of paths) await guarded(() => filesAt(path, ".ert").map((file) => files.add(file)));
  if (out !== undefined && files.size > 1)
    throw new FileError(`--out names one certificate, but there are ${files.size} files`);
  for (const file of files) {
    await guarded(async () => {
      const target = out ?? certificateFor(file);
      const isProved = await proveFile(shelf, { timeout, fresh, solver }, file, target, (report) =>
        send({ kind: "report", report }),
      );
      send({ kind: "summary", file, outcome: isProved ? `wrote ${target}` : "no certificate is written" });
      if (!isProved) status = Math.max(status, FAILURE_STATUS);
    });
  }
}

await guarded(() => prove(workerData as Task));
send({ kind: "status", status });
await solver.close();
