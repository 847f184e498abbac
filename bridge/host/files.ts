// Finding, reading and safely replacing files.

import {
  closeSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** A file cannot be read or written. The message names it. */
export class FileError extends Error {}

/** The language of each kind of file that can be proved. */
const FORMATS = { ".ert": "source", ".smt2": "smtlib", ".p": "tptp", ".tptp": "tptp" } as const;

export type Format = (typeof FORMATS)[keyof typeof FORMATS];

export const SOURCE_EXTENSIONS: readonly string[] = Object.keys(FORMATS);

export function formatOf(file: string): Format | undefined {
  return Object.entries(FORMATS).find(([extension]) => hasExtension(file, extension))?.[1];
}

/** In capitals or not. */
export function hasExtension(file: string, extension: string): boolean {
  return file.toLowerCase().endsWith(extension);
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EFBIG: "the file would be too large",
  ELOOP: "its links form a cycle",
  ENAMETOOLONG: "its name is too long",
  ERR_FS_FILE_TOO_LARGE: "it is too large",
};

function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const reason = REASONS["code" in error ? String(error.code) : ""] ?? error.message;
    throw new FileError(`cannot ${verb} ${path}: ${reason}`);
  }
}

const supplied = new Map<string, Uint8Array>();

/** For the rest of this thread's life, `path` reads as `contents`, whether or not there is such a file. */
export function supply(path: string, contents: Uint8Array): void {
  supplied.set(resolve(path), contents);
}

export function readBytes(path: string): Uint8Array {
  return supplied.get(resolve(path)) ?? attempt("read", path, () => readFileSync(path));
}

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
  attempt("write", path, () => {
    // Renaming onto a device or a pipe would replace it.
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing !== undefined && !existing.isFile()) return writeFileSync(path, contents);
    // What depends on the file need not be made again.
    if (existing?.size === Buffer.byteLength(contents) && readFileSync(path).equals(Buffer.from(contents)))
      return;
    const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
    const temporary = join(dirname(path), `.${basename(path).slice(0, 40)}.${unique}.tmp`);
    try {
      const descriptor = openSync(temporary, "wx");
      try {
        writeFileSync(descriptor, contents);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      whenFree(() => renameSync(temporary, path));
    } finally {
      rmSync(temporary, { force: true });
    }
  });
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

/** A file itself, or those with an extension under a folder, in order. Hidden folders and packages are left out. */
export function filesAt(path: string, ...extensions: readonly string[]): string[] {
  const under = (folder: string): string[] =>
    attempt("read", folder, () => readdirSync(folder, { withFileTypes: true }))
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap((entry) => {
        const inner = join(folder, entry.name);
        return entry.isDirectory()
          ? under(inner)
          : extensions.some((each) => hasExtension(entry.name, each))
            ? [inner]
            : [];
      });
  if (!attempt("read", path, () => statSync(path)).isDirectory()) return [path];
  const found = under(path);
  if (found.length === 0)
    throw new FileError(
      `there is no ${extensions.join(", ").replace(/, (?=[^,]*$)/, " or ")} file in ${path}`,
    );
  return found;
}
