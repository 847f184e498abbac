// Reads files. `check --source` rests on this, so writing and the walking of folders are kept elsewhere.

import { readFileSync } from "node:fs";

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

/** What the system's error codes mean. */
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  ELOOP: "its links form a cycle",
  ENAMETOOLONG: "its name is too long",
  ERR_FS_FILE_TOO_LARGE: "it is too large",
};

/** Turns what `action` throws into a `FileError`. */
export function attempt<Result>(
  verb: string,
  path: string,
  action: () => Result,
  moreReasons: typeof REASONS = {},
): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const code = "code" in error ? String(error.code) : "";
    throw new FileError(`cannot ${verb} ${path}: ${REASONS[code] ?? moreReasons[code] ?? error.message}`);
  }
}

/** Gives the contents of a file, or what stands in for them. Throws a `FileError`. */
export type FileReader = (path: string) => Uint8Array;

export function readBytes(path: string): Uint8Array {
  return attempt("read", path, () => readFileSync(path));
}

export function environmentVariable(name: string): string | undefined {
  return process.env[name];
}
