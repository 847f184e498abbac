// The imports of an editor's buffer, which may have no file yet.

import { FileError } from "../host/files.ts";
import { isAbsolute } from "../host/paths.ts";
import { importedPath } from "../project/source/imports.ts";

/** `buffer` is no path if an editor's buffer has no file. Throws a `FileError`. */
export function importedByBuffer(buffer: string, written: string): string {
  if (!isAbsolute(buffer) && !isAbsolute(written))
    throw new FileError(`cannot find ${written}: this buffer is in no folder, so save it first`);
  return importedPath(buffer, written);
}
