// Which file an `import` in a buffer means.

import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { FileError } from "../files.ts";

/** The same for every path to a file, before it is first saved and after. */
export function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** `importer` is no path if the buffer has no file. Throws a `FileError`. */
export function importedPath(importer: string, written: string): string {
  if (!isAbsolute(importer) && !isAbsolute(written))
    throw new FileError(`cannot find ${written}: this buffer is in no folder, so save it first`);
  // Source is read with its accents composed, and the name of a file may have them apart.
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(importer), path));
  const found = [locate(written), locate(written.normalize("NFD"))].find(existsSync);
  // To read a pipe or a device could take for ever, or take the editor's own messages.
  if (found !== undefined && !statSync(found, { throwIfNoEntry: false })?.isFile())
    throw new FileError(`cannot read ${found}: it is not a file`);
  return realPathOf(found ?? locate(written));
}
