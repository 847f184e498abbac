// The other side of call.ts: carries out one request, and sends back plain data.

import { FileError, readBytes } from "../host/files.ts";
import { Provers } from "../host/provers.ts";
import { endThread, postToParent, threadData } from "../host/thread.ts";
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

const { request, isStopped } = threadData<{ readonly request: Request; readonly isStopped: Int32Array }>();
const solver = new Z3();
const send = postToParent<Message>;

const listener: Listener = ({ excerpt: _, ...report }) => send({ kind: "report", report });

function watch(group: number, isRunning: boolean): void {
  send({ kind: "process", group, isRunning });
  // The thread ends before it tries the prover's next strategy.
  if (!isRunning && Atomics.load(isStopped, 0) === 1) endThread();
}

/** Reads a file once, so that it cannot change during the call. Bytes that are no text are bad source, and so a report. */
function sourceOf({ path, contents = readBytes(path) }: File): Uint8Array | undefined {
  if (decodeText(contents) !== undefined) return contents;
  const message = `${undecodable(contents)}; save it as UTF-8`;
  listener({ file: path, name: "", status: "error", code: "syntax", ms: 0, message });
  return undefined;
}

async function isValid(certificate: File, source: File | undefined): Promise<boolean> {
  const bytes = certificate.contents ?? readBytes(certificate.path);
  if (source === undefined) return checkBytes(certificate.path, bytes, listener);
  const { checkAgainst } = await import("../project/checking/correspondence.ts");
  const text = sourceOf(source);
  if (text === undefined) return false;
  const read = (path: string): Uint8Array => (path === source.path ? text : bytes);
  return checkAgainst(InstalledLibrary.open(), certificate.path, source.path, listener, undefined, read);
}

async function productOf(request: Request): Promise<object | undefined> {
  if (request.command === "check") return (await isValid(request.file, request.source)) ? {} : undefined;
  const { file, timeout, prover, isCacheless } = request;
  const bytes = sourceOf(file);
  if (bytes === undefined) return undefined;
  const provers = new Provers(prover, watch);
  const settings = { timeout, fresh: false, isCacheless, solver, provers, read: () => bytes };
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
