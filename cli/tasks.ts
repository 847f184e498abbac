// The other side of thread.ts: carries out one task, and sends back what is to be printed.

import { parentPort, workerData } from "node:worker_threads";
import { FileError } from "../bridge/host/files.ts";
import { Provers } from "../bridge/host/provers.ts";
import { refuseToReplace, writeAtomically } from "../bridge/host/writing.ts";
import { Pool } from "../bridge/host/z3.ts";
import { InstalledLibrary } from "../bridge/project/library/installed.ts";
import type { Outcome, Report } from "../bridge/project/report.ts";
import type { ProverName } from "../bridge/tactics/atp/provers.ts";
import { at } from "../bridge/term/build.ts";
import type { BenchRequest } from "./bench.ts";
import { FAILURE_STATUS, SUCCESS_STATUS, USAGE_STATUS } from "./status.ts";

/** One of several threads that share a list of files. Each takes the next by counting up `taken`. */
export interface ProveTask {
  readonly command: "prove";
  readonly files: readonly string[];
  /** Those and the others whose certificates they must not take. */
  readonly all: readonly string[];
  readonly out: string | undefined;
  readonly taken: Int32Array;
  readonly timeout: number;
  readonly fresh: boolean;
  readonly prover: ProverName | undefined;
  readonly suggests: boolean;
  /** How many cores this thread and its solvers may use. */
  readonly cores: number;
}

export type ProgramTask = { readonly file: string; readonly timeout: number } & (
  | { readonly command: "run"; readonly expression: string }
  | { readonly command: "erase" | "explain"; readonly name: string | undefined }
  | { readonly command: "import" }
  | { readonly command: "extract"; readonly out: string | undefined }
);

export type Task =
  | ProveTask
  | ({ readonly command: "bench" } & BenchRequest)
  | { readonly command: "check"; readonly certificate: string; readonly source: string }
  | { readonly command: "audit"; readonly certificate: string | undefined; readonly json: boolean }
  | ProgramTask;

export type Message =
  /** What follows, up to the next of these, is about the file at this position. */
  | { readonly kind: "file"; readonly position: number }
  | { readonly kind: "import"; readonly path: string }
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "summary"; readonly file: string; readonly outcome: string }
  | { readonly kind: "complaint"; readonly text: string }
  | { readonly kind: "result"; readonly text: string }
  /** A prover has started or ended. */
  | { readonly kind: "process"; readonly group: number; readonly isRunning: boolean }
  | { readonly kind: "status"; readonly status: number };

const task: Task = workerData;
const solver = new Pool(task.command === "prove" ? task.cores - 1 : 1);
const provers = new Provers(task.command === "prove" ? task.prover : undefined, (group, isRunning) =>
  send({ kind: "process", group, isRunning }),
);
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

async function prove({ files, all, out, taken, timeout, fresh, suggests, cores }: ProveTask): Promise<void> {
  // `check --source` runs in this thread too, and is to load nothing that finds proofs.
  const { certificatesFor, proveFile } = await import("../bridge/project/proving/prove.ts");
  const stdlib = InstalledLibrary.open();
  const onImport = (path: string): void => send({ kind: "import", path });
  // With one core, the solver still works while this thread waits for it.
  const settings = { timeout, fresh, solver, provers, suggests, onImport, isSerial: cores === 1 };
  const certificates = certificatesFor(all);
  for (;;) {
    const position = Atomics.add(taken, 0, 1);
    const file = files[position];
    if (file === undefined) return;
    send({ kind: "file", position });
    await guarded(async () => {
      const target = out ?? at(certificates, all.indexOf(file));
      const isProved = await proveFile(stdlib, settings, file, target, (report) =>
        send({ kind: "report", report }),
      );
      send({ kind: "summary", file, outcome: isProved ? `wrote ${target}` : "no certificate is written" });
      if (!isProved) status = Math.max(status, FAILURE_STATUS);
    });
  }
}

async function outcomeOf(task: ProgramTask): Promise<Outcome> {
  const common = [
    InstalledLibrary.open(),
    { timeout: task.timeout, fresh: false, solver, provers },
    task.file,
  ] as const;
  if (task.command === "import")
    return (await import("../bridge/project/source/problems.ts")).importProblem(task.file);
  if (task.command === "explain")
    return (await import("../bridge/explain/explanation.ts")).explainFile(...common, task.name);
  const { eraseFile, extractFile, runExpression } = await import("../bridge/project/programs.ts");
  if (task.command === "run") return runExpression(...common, task.expression);
  return task.command === "extract" ? extractFile(...common) : eraseFile(...common, task.name);
}

async function program(task: ProgramTask): Promise<void> {
  const out = task.command === "extract" ? task.out : undefined;
  if (out !== undefined) refuseToReplace(task.file, out);
  const { text, failures } = await outcomeOf(task);
  for (const report of failures) send({ kind: "report", report });
  if (text !== undefined && out !== undefined) writeAtomically(out, text);
  else if (text !== undefined) print(text);
  if (text === undefined || (task.command === "explain" && failures.length > 0)) status = FAILURE_STATUS;
  if (failures.length === 0 || task.command === "run") return;
  const warning =
    task.command === "explain"
      ? "what fails is left as it is written"
      : "warning: the definitions are proved, but not all that is claimed of them";
  send({ kind: "complaint", text: text === undefined ? "nothing is written" : warning });
}

function print(text: string): void {
  send({ kind: "result", text: text.endsWith("\n") ? text : `${text}\n` });
}

async function carryOut(task: Task): Promise<void> {
  if (task.command === "prove") await prove(task);
  else if (task.command === "bench") {
    const failures = await (await import("./bench.ts")).bench(task, solver, print);
    if (failures.length > 0) status = FAILURE_STATUS;
    for (const report of failures) send({ kind: "report", report });
  } else if (task.command === "check") {
    const { checkAgainst } = await import("../bridge/project/checking/correspondence.ts");
    const uncovered: string[] = [];
    const listener = (report: Report): void => send({ kind: "report", report });
    const isProved = await checkAgainst(
      InstalledLibrary.open(),
      task.certificate,
      task.source,
      listener,
      (file) => uncovered.push(file),
    );
    const others = uncovered.join(", ");
    const limit = isProved && others !== "" ? `, but does not cover all of the imported ${others}` : "";
    const outcome = `it ${isProved ? "proves" : "does not prove"} what ${task.source} states${limit}`;
    send({ kind: "summary", file: task.certificate, outcome });
    if (!isProved) status = FAILURE_STATUS;
  } else if (task.command === "audit") {
    const { text, isValid } = (await import("./audit.ts")).audit(task.certificate, task.json);
    print(text);
    if (!isValid) status = FAILURE_STATUS;
  } else await program(task);
}

await guarded(() => carryOut(task));
send({ kind: "status", status });
await solver.close();
