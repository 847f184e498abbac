// Opens a source file, or a problem as the source that it stands for.

import { FileError, type FileReader, formatOf, hasExtension } from "../../host/files.ts";
import type { Listener } from "../report.ts";
import { readSource } from "./graph.ts";
import type { Opened } from "./problems.ts";

/** A file as source, with where its reports are to go. Nothing if it is a problem that cannot be imported. */
export async function openSource(
  file: string,
  listener: Listener,
  read?: FileReader,
  onInclude?: (file: string) => void,
): Promise<Opened | undefined> {
  if (hasExtension(file, ".ertc")) throw new FileError(`${file} is a certificate; use \`ert-auto check\``);
  return (formatOf(file) ?? "source") !== "source"
    ? (await import("./problems.ts")).problemSource(file, listener, read, onInclude)
    : { source: readSource(file, read), listener };
}
