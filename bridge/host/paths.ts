// Paths, and what they lead to.

import { realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

export { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
export { fileURLToPath } from "node:url";

/** The same for every path to a file, before it is first saved and after. Only the system knows which case a name or a drive really has. */
export function realPathOf(path: string): string {
  const whole = resolve(path);
  try {
    return realpathSync.native(whole);
  } catch {
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** Follows links. Nothing if there is nothing at the path, or if it cannot be reached. */
export function kindAt(path: string): "file" | "folder" | "other" | undefined {
  try {
    const status = statSync(path);
    return status.isFile() ? "file" : status.isDirectory() ? "folder" : "other";
  } catch {
    return undefined;
  }
}
