// Checks a certificate with the kernel alone, and reports on the declarations of the file that it is about.

import { decodeRecord, splitCertificate } from "../../../kernel/decode.ts";
import { Checker, Rejection } from "../../../kernel/index.ts";
import { GENERATED, ownerOf, ROOT_MODULE } from "../../term/names.ts";
import type { Listener } from "../report.ts";

/** Whether the whole certificate is valid. Checking ends at the first rejection. */
export function checkBytes(file: string, bytes: Uint8Array, listener: Listener): boolean {
  const checker = new Checker();
  let current: Uint8Array | undefined;
  // A declaration's time includes that of the lemmas which come just before it.
  let since = performance.now();
  try {
    for (current of splitCertificate(bytes)) {
      const { module, name } = checker.check(current);
      if (module !== ROOT_MODULE || name.includes(GENERATED)) continue;
      listener({ file, name, status: "proved", ms: Math.round(performance.now() - since) });
      since = performance.now();
    }
    return true;
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    const code = error.rule === "Limit" ? "limit" : "certificate";
    const message = `the certificate is rejected: ${error.message}`;
    listener({
      file,
      name: nameOf(current),
      status: "error",
      code,
      ms: Math.round(performance.now() - since),
      message,
    });
    return false;
  }
}

/** The declaration that a record belongs to; nothing if even its name cannot be read. */
function nameOf(record: Uint8Array | undefined): string {
  if (record === undefined) return "";
  try {
    const { module, name } = decodeRecord(record).name;
    return module === ROOT_MODULE ? ownerOf(name) : `${module}:${ownerOf(name)}`;
  } catch {
    return "";
  }
}
