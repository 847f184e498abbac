// Which file an `import` means, and what the importer gets from it.

import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { FileError } from "../../host/files.ts";
import type { Global } from "../../term/term.ts";
import type { Surroundings } from "./environment.ts";

/** The same for every path to a file, before it is first saved and after. Only the system knows which case a name or a drive really has. */
export function realPathOf(path: string): string {
  const whole = resolve(path);
  try {
    return realpathSync.native(whole);
  } catch {
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** Where an import looks: from the path by which the importer was reached, links and all. */
export function placeOfImport(importer: string, written: string): string {
  // Source is read with its accents composed, and the name of a file may have them apart.
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(importer), path));
  return [locate(written), locate(written.normalize("NFD"))].find(existsSync) ?? locate(written);
}

/** The file may be missing. Throws a `FileError`. */
export function importedPath(importer: string, written: string): string {
  const place = placeOfImport(importer, written);
  // To read a pipe or a device could take for ever, or take an editor's own messages.
  const kind = existsSync(place) ? statSync(place, { throwIfNoEntry: false }) : undefined;
  if (kind !== undefined && !kind.isFile())
    throw new FileError(`cannot read ${place}: it is ${kind.isDirectory() ? "a folder" : "not a file"}`);
  return place;
}

/** `buffer` is no path if an editor's buffer has no file. Throws a `FileError`. */
export function importedByBuffer(buffer: string, written: string): string {
  if (!isAbsolute(buffer) && !isAbsolute(written))
    throw new FileError(`cannot find ${written}: this buffer is in no folder, so save it first`);
  return importedPath(buffer, written);
}

/** `open` are the files that are being read, the outermost first, by their real paths. Nothing unless `file` is among them. */
export function cycleThrough(open: ReadonlyMap<string, string>, file: string): string | undefined {
  const start = [...open.keys()].indexOf(realPathOf(file));
  return start < 0 ? undefined : [...open.values(), file].slice(start).join(" → ");
}

/** A theorem whose name the importer takes for itself could not be cited, and is left out. */
export function adoptTheorems(
  importer: Pick<Surroundings, "theorems" | "names">,
  theorems: readonly Global[],
): void {
  const known = new Set(importer.theorems);
  for (const theorem of theorems)
    if (!known.has(theorem) && !importer.names.has(theorem.name)) importer.theorems.push(theorem);
}
