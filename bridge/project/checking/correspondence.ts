// Whether a certificate is valid, and proves what a source file states, under that file's definitions.

import { Contents } from "../../certificate/contents.ts";
import { Correspondence } from "../../certificate/correspondence.ts";
import { type FileReader, formatOf, readBytes } from "../../host/files.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import type { Global } from "../../term/term.ts";
import type { InstalledLibrary } from "../library/installed.ts";
import { asFailure, type Listener, type Remark, reportOf } from "../report.ts";
import { openSource } from "../source/opening.ts";
import { checkBytes } from "./check.ts";
import { readStatements, type Statements } from "./statements.ts";

const MOST_NAMES = 5;

/**
 * Reports on each declaration of the source. Its proofs are not read. `onUncovered` is told of each imported file
 * that states something which the certificate does not prove. Throws a `FileError`.
 */
export async function checkAgainst(
  stdlib: InstalledLibrary,
  certificate: string,
  file: string,
  listener: Listener,
  onUncovered?: (file: string) => void,
  read: FileReader = readBytes,
): Promise<boolean> {
  const [bytes, opened] = [read(certificate), await openSource(file, listener, read)];
  const times = new Map<string, number>();
  const isValid =
    opened !== undefined &&
    checkBytes(certificate, bytes, (report) =>
      report.status === "proved" ? times.set(report.name, report.ms) : listener(report),
    );
  if (!isValid) return false;
  const root = await readStatements(stdlib, file, opened.source);
  const contents = new Contents(bytes);
  const correspondence = new Correspondence(
    (name) => contents.find(name),
    (name) => stdlib.global(name),
  );
  const mismatch = (stated: Global): Failure | undefined => {
    try {
      const certified =
        contents.find(stated) ??
        fail("certificate", undefined, "the certificate does not have this declaration");
      const culprit = correspondence.difference(stated, certified);
      return culprit && new Failure("certificate", describe(stated, culprit));
    } catch (error) {
      return asFailure(error);
    }
  };
  const remarks: Remark[] = [];
  const seen = new Set<Statements>();
  for (const { syntax: span, module: imported } of root.imports) {
    for (const { file: path, statements } of reachable(imported, seen)) {
      const names = statements.flatMap(({ name, global }) => (global && mismatch(global) ? name : []));
      if (names.length > 0) onUncovered?.(path);
      if (names.length > 0)
        remarks.push({
          kind: "note",
          span,
          message: `the certificate does not cover ${listed(names)} of ${path}; check that file too`,
        });
      for (const { name, remarks: own } of statements)
        for (const { message } of own)
          remarks.push({ kind: "warning", span, message: `in \`${name}\` of ${path}: ${message}` });
    }
  }
  let isProved = true;
  for (const { name, span, global, ...statement } of root.statements) {
    const failure = global === undefined ? statement.failure : mismatch(global);
    const own = [
      ...remarks.splice(0),
      ...((formatOf(file) ?? "source") === "source" ? statement.remarks : []),
    ];
    opened.listener(
      reportOf(file, opened.source, name, span, { ms: times.get(name) ?? 0, failure, remarks: own }),
    );
    isProved &&= global !== undefined && failure === undefined;
  }
  return isProved;
}

/** A module and those under it, but for any that have been seen. */
function reachable(module: Statements, seen: Set<Statements>): Statements[] {
  if (seen.has(module)) return [];
  seen.add(module);
  return [module, ...module.imports.flatMap((each) => reachable(each.module, seen))];
}

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMES).map((name) => `\`${name}\``);
  return shown.join(", ") + (names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "");
}

function describe(stated: Global, culprit: Global): string {
  if (culprit === stated)
    return `the certificate ${stated.kind === "theorem" ? "proves another statement" : "has another definition"} under this name`;
  const origin = culprit.module === LIBRARY_MODULE ? "the library's " : "";
  return `this rests on ${origin}\`${culprit.name}\`, which the certificate defines in another way`;
}
