// The entry point `ert-auto`. Callers may be JavaScript, so what they pass is checked here.

import { PROVER_NAMES } from "../tactics/atp/provers.ts";
import { call } from "./call.ts";
import type { CheckOptions, Input, ProveOptions, Report, Result } from "./types.ts";
import type { File, Proving } from "./worker.ts";

export type { CheckOptions, Input, ProveOptions, Report, Result };

/** In seconds. */
const DEFAULT_TIMEOUT = 10;

/** Fills the holes and has the kernel check every declaration. If all are proved, there is a certificate. */
export async function prove(
  input: Input,
  options: ProveOptions = {},
): Promise<Result<{ certificate: Uint8Array }>> {
  return call({ command: "prove", ...provingOf(input, options) }, options);
}

/** Checks a certificate with the kernel, and with no solver. */
export async function check(
  certificate: Uint8Array | { readonly file: string },
  options: CheckOptions = {},
): Promise<Result> {
  if (!(certificate instanceof Uint8Array) && !isPath(certificate?.file))
    throw new TypeError("a certificate is a Uint8Array or { file }");
  // A copy, since a call may wait for its turn, and a Buffer may be a view of a much larger one.
  const file =
    certificate instanceof Uint8Array
      ? { path: "<certificate>", contents: new Uint8Array(certificate) }
      : { path: certificate.file };
  const source = options.source === undefined ? undefined : fileOf(options.source);
  return call({ command: "check", file, source }, options);
}

/** Evaluates an expression to its value in source syntax. Only what it needs is proved, and only failures are reported. */
export async function run(
  input: Input,
  expression: string,
  options: ProveOptions = {},
): Promise<Result<{ value: string }>> {
  if (typeof expression !== "string") throw new TypeError("an expression is a string");
  return call({ command: "run", expression, ...provingOf(input, options) }, options);
}

/** The definitions as a TypeScript module. Only failures are reported, and that of a theorem does not stop it. */
export async function extract(
  input: Input,
  options: ProveOptions = {},
): Promise<Result<{ typescript: string }>> {
  return call({ command: "extract", ...provingOf(input, options) }, options);
}

function isPath(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function fileOf(input: Input): File {
  const { text, file }: { readonly text?: unknown; readonly file?: unknown } = input ?? {};
  if (typeof text === "string" && (file === undefined || isPath(file)))
    return { path: file ?? "<text>", contents: new TextEncoder().encode(text) };
  if (text === undefined && isPath(file)) return { path: file };
  throw new TypeError("an input is { file }, { text } or { text, file }, with strings");
}

function provingOf(input: Input, { timeout = DEFAULT_TIMEOUT, prover, cache }: ProveOptions): Proving {
  if (typeof timeout !== "number" || !(timeout > 0))
    throw new TypeError("`timeout` is a positive number of seconds");
  if (prover !== undefined && !PROVER_NAMES.includes(prover))
    throw new TypeError(`\`prover\` is one of ${PROVER_NAMES.join(", ")}`);
  return { file: fileOf(input), timeout, prover, isCacheless: cache !== true };
}
