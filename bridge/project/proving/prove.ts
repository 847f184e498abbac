// Proves a file, and writes its certificate.

import { formatOf } from "../../host/files.ts";
import { basename, resolve } from "../../host/paths.ts";
import { refuseToReplace, writeAtomically } from "../../host/writing.ts";
import type { Source } from "../../syntax/source.ts";
import { ROOT_MODULE } from "../../term/names.ts";
import type { InstalledLibrary } from "../library/installed.ts";
import type { Listener } from "../report.ts";
import { readSource } from "../source/graph.ts";
import { openSource } from "../source/opening.ts";
import { type Module, Modules } from "./modules.ts";
import { type Settings, Workspace } from "./workspace.ts";

/** `x.ertc` beside `x.ert`, `x.smt2` or `x.p`. */
export function certificateFor(file: string): string {
  return `${formatOf(file) === undefined ? file : file.slice(0, file.lastIndexOf("."))}.ertc`;
}

/** The certificates of one run. Where files would share one, all but the `.ert` keep their extension: `x.p.ertc`. */
export function certificatesFor(files: readonly string[]): string[] {
  const wanted = new Map<string, number>();
  for (const path of new Set(files.map((file) => resolve(file))))
    wanted.set(certificateFor(path), (wanted.get(certificateFor(path)) ?? 0) + 1);
  return files.map((file) => {
    let certificate = certificateFor(file);
    if (formatOf(file) === "source" || wanted.get(resolve(certificate)) === 1) return certificate;
    for (certificate = `${file}.ertc`; wanted.has(resolve(certificate)); ) certificate += ".ertc";
    return certificate;
  });
}

/** Whether all is proved. Only then is the certificate written. Throws a `FileError`. */
export async function proveFile(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  out: string,
  listener: Listener,
): Promise<boolean> {
  refuseToReplace(file, out);
  const certificate = await certify(stdlib, settings, file, listener);
  if (certificate !== undefined) writeAtomically(out, certificate);
  return certificate !== undefined;
}

/** The certificate of a file, if all is proved. Throws a `FileError`. */
export async function certify(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  listener: Listener,
): Promise<Uint8Array | undefined> {
  const opened = await openSource(file, listener, settings.read, settings.onImport);
  if (opened === undefined) return undefined;
  const workspace = new Workspace(
    stdlib,
    { ...settings, isGround: opened.script?.isGround === true },
    basename(file),
  );
  const { failure } = await new Modules(workspace, file).prove(opened.source, opened.listener);
  return failure === undefined ? workspace.ledger.certificate(ROOT_MODULE) : undefined;
}

export interface ProvedSource extends Module {
  readonly workspace: Workspace;
  readonly source: Source;
}

/** Proves a source file for a command that goes on to use it. With `wanted`, only what those names may need. */
export async function proveSource(
  stdlib: InstalledLibrary,
  settings: Settings,
  file: string,
  wanted?: ReadonlySet<string>,
): Promise<ProvedSource> {
  const [workspace, source] = [
    new Workspace(stdlib, settings, basename(file)),
    readSource(file, settings.read),
  ];
  return {
    ...(await new Modules(workspace, file).prove(source, () => undefined, wanted)),
    workspace,
    source,
  };
}
