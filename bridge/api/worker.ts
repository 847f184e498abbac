// The other side of call.ts: carries out one request, and sends back plain data.

import { parentPort, workerData } from "node:worker_threads";
import { FileError, readBytes, supply } from "../host/files.ts";
import { Provers } from "../host/provers.ts";
import { Z3 } from "../host/z3.ts";
import { checkBytes } from "../project/checking/check.ts";
import { InstalledLibrary } from "../project/library/installed.ts";
import type { Listener } from "../project/report.ts";
import { decodeText, undecodable } from "../syntax/source.ts";
import type { ProverName } from "../tactics/atp/provers.ts";
import type { Report } from "./types.ts";

export interface File {
  readonly path: string;
  /** In the place of what is at `path`. */
  readonly contents?: Uint8Array;
}

export interface Proving {
  readonly file: File;
  readonly timeout: number;
  readonly prover: ProverName | undefined;
  readonly isCacheless: boolean;
}

export type Request =
  | ({ readonly command: "prove" | "extract" } & Proving)
  | ({ readonly command: "run"; readonly expression: string } & Proving)
  | { readonly command: "check"; readonly file: File; readonly source: File | undefined };

export type Message =
  | { readonly kind: "report"; readonly report: Report }
  /** Nothing if a failure stands in its way. */
  | { readonly kind: "product"; readonly product: object | undefined }
  | { readonly kind: "unreadable"; readonly text: string }
  /** A prover has started or ended. */
  | { readonly kind: "process"; readonly group: number; readonly isRunning: boolean };

const { request, isStopped }: { readonly request: Request; readonly isStopped: Int32Array } = workerData;
const solver = new Z3();

function send(message: Message): void {
  parentPort?.postMessage(message);
}

const listener: Listener = ({ excerpt: _, ...report }) => send({ kind: "report", report });

function watch(group: number, isRunning: boolean): void {
  send({ kind: "process", group, isRunning });
  // This ends only the thread, and before it tries the prover's next strategy.
  if (!isRunning && Atomics.load(isStopped, 0) === 1) process.exit();
}

/** Reads a file once, so that it cannot change during the call. */
function load({ path, contents = readBytes(path) }: File): Uint8Array {
  supply(path, contents);
  return contents;
}

/** Bytes that are no text are bad source, and so a report. */
function loadSource(file: File): boolean {
  const bytes = load(file);
  if (decodeText(bytes) !== undefined) return true;
  const message = `${undecodable(bytes)}; save it as UTF-8`;
  listener({ file: file.path, name: "", status: "error", code: "syntax", ms: 0, message });
  return false;
}

async function isValid(certificate: File, source: File | undefined): Promise<boolean> {
  const bytes = load(certificate);
  if (source === undefined) return checkBytes(certificate.path, bytes, listener);
  const { checkAgainst } = await import("../project/checking/correspondence.ts");
  return loadSource(source) && checkAgainst(InstalledLibrary.open(), certificate.path, source.path, listener);
}

async function productOf(request: Request): Promise<object | undefined> {
  if (request.command === "check") return (await isValid(request.file, request.source)) ? {} : undefined;
  const { file, timeout, prover, isCacheless } = request;
  if (!loadSource(file)) return undefined;
  const settings = { timeout, fresh: false, isCacheless, solver, provers: new Provers(prover, watch) };
  const common = [InstalledLibrary.open(), settings, file.path] as const;
  if (request.command === "prove") {
    const certificate = await (await import("../project/proving/prove.ts")).certify(...common, listener);
    return certificate && { certificate };
  }
  const { extractFile, runExpression } = await import("../project/programs.ts");
  const { text, failures } = await (request.command === "run"
    ? runExpression(...common, request.expression)
    : extractFile(...common));
  for (const failure of failures) listener(failure);
  if (text === undefined) return undefined;
  return request.command === "run" ? { value: text } : { typescript: text };
}

try {
  send({ kind: "product", product: await productOf(request) });
} catch (error) {
  if (!(error instanceof FileError)) throw error;
  send({ kind: "unreadable", text: error.message });
}
await solver.close();
