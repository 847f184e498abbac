// Replaces files safely.

import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt, FileError, formatOf } from "./files.ts";

const REASONS = {
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EFBIG: "the file would be too large",
};

/** Windows refuses to replace a file that another program has open, as a virus scanner does for a moment. */
export function whenFree(replace: () => void, platform: string = process.platform): void {
  for (let pause = 10; ; pause *= 2) {
    try {
      replace();
      return;
    } catch (error) {
      const isHeld =
        error instanceof Error && "code" in error && /^(?:EPERM|EACCES|EBUSY)$/.test(`${error.code}`);
      if (platform !== "win32" || !isHeld || pause > 500) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** A reader sees the old contents or the new, whenever the process ends. */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  const bytes = typeof contents === "string" ? Buffer.from(contents) : contents;
  const write = (): void => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // Renaming onto a device or a pipe would replace it.
    if (existing !== undefined && !existing.isFile()) writeFileSync(path, bytes);
    // An unchanged file keeps its time, so that what depends on it need not be made again.
    else if (existing?.size !== bytes.length || !readFileSync(path).equals(bytes))
      replaceByRenaming(path, bytes);
  };
  attempt("write", path, write, REASONS);
}

function replaceByRenaming(path: string, contents: Uint8Array): void {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${unique}.tmp`);
  try {
    // Node.js 20 flushes bytes, but not a string.
    writeFileSync(temporary, contents, { flag: "wx", flush: true });
    whenFree(() => renameSync(temporary, path));
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** What is made from a source file must not take the place of one. */
export function refuseToReplace(source: string, out: string): void {
  if (formatOf(out) !== undefined || isSameFile(source, out))
    throw new FileError(`cannot write ${out}: it would replace a source file`);
}

function isSameFile(first: string, second: string): boolean {
  try {
    // On Windows the number of a file takes all of 64 bits.
    const [one, other] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
    return one.dev === other.dev && one.ino === other.ino;
  } catch {
    return false;
  }
}

/** Makes a folder that git ignores, unless there is one of that name. */
export function makeIgnoredFolder(path: string): void {
  if (mkdirSync(path, { recursive: true }) !== undefined) writeFileSync(join(path, ".gitignore"), "*\n");
}
