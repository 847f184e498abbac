// Proves a file, and writes its certificate.

import { basename } from "node:path";
import type { Source } from "../syntax/source.ts";
import { ROOT_MODULE } from "../term/names.ts";
import { FileError, formatOf, refuseToReplace, writeAtomically } from "./files.ts";
import { Modules, readSource } from "./modules.ts";
import type { Listener } from "./report.ts";
import type { Shelf } from "./shelf.ts";
import { type Settings, Workspace } from "./workspace.ts";

/** `x.ertc` beside `x.ert`, `x.smt2` or `x.p`. */
export function certificateFor(file: string): string {
  return `${formatOf(file) === undefined ? file : file.slice(0, file.lastIndexOf("."))}.ertc`;
}

/** A file as source, with where its reports are to go. Nothing if it is a problem that cannot be imported. */
export async function openSource(
  file: string,
  listener: Listener,
): Promise<{ source: Source; listener: Listener } | undefined> {
  if (file.endsWith(".ertc")) throw new FileError(`${file} is a certificate; use \`ert-auto check\``);
  return (formatOf(file) ?? "source") !== "source"
    ? (await import("./problems.ts")).problemSource(file, listener)
    : { source: readSource(file), listener };
}

/** Whether all is proved. Only then is the certificate written. Throws a `FileError`. */
export async function proveFile(
  shelf: Shelf,
  settings: Settings,
  file: string,
  out: string,
  listener: Listener,
): Promise<boolean> {
  refuseToReplace(file, out);
  const opened = await openSource(file, listener);
  if (opened === undefined) return false;
  const workspace = new Workspace(shelf, settings, basename(file));
  const { failure } = await new Modules(workspace, file).prove(opened.source, opened.listener);
  if (failure === undefined) writeAtomically(out, workspace.ledger.certificate(ROOT_MODULE));
  return failure === undefined;
}
