// Proves a file, and writes its certificate.

import { basename } from "node:path";
import { ROOT_MODULE } from "../term/names.ts";
import { FileError, refuseToReplace, writeAtomically } from "./files.ts";
import { Modules, readSource } from "./modules.ts";
import type { Listener } from "./report.ts";
import type { Shelf } from "./shelf.ts";
import { type Settings, Workspace } from "./workspace.ts";

/** `x.ertc` beside `x.ert`. */
export function certificateFor(file: string): string {
  return `${file.replace(/\.ert$/, "")}.ertc`;
}

/** Whether all is proved. Only then is the certificate written. Throws a `FileError`. */
export async function proveFile(
  shelf: Shelf,
  settings: Settings,
  file: string,
  out: string,
  listener: Listener,
): Promise<boolean> {
  if (file.endsWith(".ertc")) throw new FileError(`${file} is a certificate; use \`ert-auto check\``);
  refuseToReplace(file, out);
  const workspace = new Workspace(shelf, settings, basename(file));
  const { failure } = await new Modules(workspace, file).prove(readSource(file), listener);
  if (failure === undefined) writeAtomically(out, workspace.ledger.certificate(ROOT_MODULE));
  return failure === undefined;
}
