// The other side of thread.ts: carries out one task, and sends back what is to be printed.

import { parentPort, workerData } from "node:worker_threads";
import { FileError, filesAt, refuseToReplace, writeAtomically } from "../bridge/project/files.ts";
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

export type ProgramTask = { readonly file: string; readonly timeout: number } & (
  | { readonly command: "run"; readonly expression: string }
  | { readonly command: "erase"; readonly name: string | undefined }
  | { readonly command: "extract"; readonly out: string | undefined }
);

export type Task = ({ readonly command: "prove" } & ProveRequest) | ProgramTask;

export type Message =
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "summary"; readonly file: string; readonly outcome: string }
  | { readonly kind: "complaint"; readonly text: string }
  | { readonly kind: "result"; readonly text: string }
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

async function program(task: ProgramTask): Promise<void> {
  const { eraseFile, extractFile, runExpression } = await import("../bridge/project/programs.ts");
  const common = [Shelf.open(), { timeout: task.timeout, fresh: false, solver }, task.file] as const;
  const out = task.command === "extract" ? task.out : undefined;
  if (out !== undefined) refuseToReplace(task.file, out);
  const { text, failures } = await (task.command === "run"
    ? runExpression(...common, task.expression)
    : task.command === "erase"
      ? eraseFile(...common, task.name)
      : extractFile(...common));
  for (const report of failures) send({ kind: "report", report });
  if (text === undefined) status = FAILURE_STATUS;
  else if (out !== undefined) writeAtomically(out, text);
  else send({ kind: "result", text: text.endsWith("\n") ? text : `${text}\n` });
  if (failures.length > 0 && task.command !== "run") {
    const outcome =
      text === undefined
        ? "nothing is written"
        : "warning: the definitions are proved, but not all that is claimed of them";
    send({ kind: "complaint", text: outcome });
  }
}

const task: Task = workerData;
await guarded(() => (task.command === "prove" ? prove(task) : program(task)));
send({ kind: "status", status });
await solver.close();
