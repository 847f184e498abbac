// Which file an `import` means, and what the importer gets from it.

import { FileError } from "../../host/files.ts";
import { dirname, isAbsolute, join, kindAt, realPathOf } from "../../host/paths.ts";

/** Where an import looks: from the path by which the importer was reached, links and all. */
export function placeOfImport(importer: string, written: string): string {
  // Source is read with its accents composed, and the name of a file may have them apart.
  const locate = (path: string): string => (isAbsolute(path) ? path : join(dirname(importer), path));
  return [locate(written), locate(written.normalize("NFD"))].find(kindAt) ?? locate(written);
}

/** The file may be missing. Throws a `FileError`. */
export function importedPath(importer: string, written: string): string {
  const place = placeOfImport(importer, written);
  // To read a pipe or a device could take for ever, or take an editor's own messages.
  const kind = kindAt(place) ?? "file";
  if (kind !== "file")
    throw new FileError(`cannot read ${place}: it is ${kind === "folder" ? "a folder" : "not a file"}`);
  return place;
}

/** `open` are the files that are being read, the outermost first, by their real paths. Nothing unless `file` is among them. */
export function cycleThrough(open: ReadonlyMap<string, string>, file: string): string | undefined {
  const start = [...open.keys()].indexOf(realPathOf(file));
  return start < 0 ? undefined : [...open.values(), file].slice(start).join(" → ");
}
