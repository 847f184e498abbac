// Whether a certificate is valid, and proves what a source file states, under that file's definitions.

import { basename } from "node:path";
import { Contents, Correspondence } from "../certificate/contents.ts";
import { Failure } from "../syntax/failure.ts";
import { LIBRARY_MODULE, ownerOf, ROOT_MODULE } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { checkBytes } from "./check.ts";
import { readBytes } from "./files.ts";
import { Modules, reportOf } from "./modules.ts";
import { openSource } from "./prove.ts";
import type { Listener } from "./report.ts";
import type { Shelf } from "./shelf.ts";
import { type Settings, Workspace } from "./workspace.ts";

/** Reading statements fills no hole. */
const NO_SOLVER: Settings = {
  timeout: 0,
  fresh: true,
  solver: { solve: () => Promise.reject(new Error("no solver is to be used")) },
};

/** Reports on each declaration of the source. Its proofs are not read. Throws a `FileError`. */
export async function checkAgainst(
  shelf: Shelf,
  certificate: string,
  file: string,
  listener: Listener,
): Promise<boolean> {
  const [bytes, opened] = [readBytes(certificate), await openSource(file, listener)];
  if (opened === undefined) return false;
  const { source } = opened;
  const times = new Map<string, number>();
  const isValid = checkBytes(certificate, bytes, (report) =>
    report.status === "proved" ? times.set(report.name, report.ms) : listener(report),
  );
  if (!isValid) return false;
  const [contents, correspondence] = [new Contents(bytes), new Correspondence()];
  const settings: Settings = { ...NO_SOLVER, certified: (name) => contents.find(name) };
  const modules = new Modules(new Workspace(shelf, settings, basename(file)), file, "statements");
  const mismatch = (stated: Global): string | undefined => {
    const certified = contents.find({ module: ROOT_MODULE, name: stated.name });
    if (certified === undefined) return "the certificate does not have this declaration";
    const culprit = correspondence.difference(certified, stated);
    if (culprit === undefined) return undefined;
    if (ownerOf(culprit.name) === stated.name && culprit.module === ROOT_MODULE) {
      return `the certificate ${stated.kind === "theorem" ? "proves another statement" : "has another definition"} under this name`;
    }
    const origin = culprit.module === LIBRARY_MODULE ? "the library's " : "";
    return `this rests on ${origin}\`${ownerOf(culprit.name)}\`, which the certificate defines in another way`;
  };
  let isSame = true;
  for (const { item, report, global } of (await modules.prove(source, () => undefined)).entries) {
    const message = global && mismatch(global);
    const failure = message === undefined ? undefined : new Failure("certificate", message);
    const span = item.kind === "import" ? item : (item.name ?? item);
    opened.listener(
      global === undefined
        ? report
        : reportOf(file, source, report.name, span, { ms: times.get(report.name) ?? 0, failure }),
    );
    isSame &&= global !== undefined && failure === undefined;
  }
  return isSame;
}
