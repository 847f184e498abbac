// The text of any file that the server needs: an open buffer first, then the disk, and the library's sources.

import { isAbsolute, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { LRUCache } from "lru-cache";
import { importedByBuffer } from "../../bridge/editor/buffers.ts";
import { FileError, readBytes } from "../../bridge/host/files.ts";
import { stepsBelow } from "../../bridge/host/folders.ts";
import { realPathOf } from "../../bridge/host/paths.ts";
import { decodeText } from "../../bridge/syntax/source.ts";
import { pathOf, Text } from "./text.ts";

const LIBRARY = realPathOf(fileURLToPath(new URL("../../../stdlib", import.meta.url)));

export function keyOf(uri: string): string {
  const path = pathOf(uri);
  return path === undefined ? `buffer ${uri}` : realPathOf(path);
}

export function isInLibrary({ key }: Text): boolean {
  return isAbsolute(key) && stepsBelow(LIBRARY, key) !== undefined;
}

export class Files {
  /** By their URIs. */
  readonly open = new Map<string, Text>();
  readonly #read = new LRUCache<string, Text>({ max: 200 });
  #library: readonly Text[] | undefined;

  get library(): readonly Text[] {
    if (this.#library !== undefined) return this.#library;
    const index = this.#at(join(LIBRARY, "index.ert"));
    this.#library = index === undefined ? [] : this.importsOf(index, Number.POSITIVE_INFINITY);
    return this.#library;
  }

  /** With the path that leads to it. Nothing if it cannot be read. */
  imported(importer: string, written: string): { readonly text: Text; readonly path: string } | undefined {
    try {
      const path = importedByBuffer(importer, written);
      const text = this.#at(realPathOf(path));
      return text && { text, path };
    } catch (error) {
      if (error instanceof FileError) return undefined;
      throw error;
    }
  }

  /** What a file imports before an offset, directly or not, each after those that it imports itself. */
  importsOf(importer: Text, offset: number, from = importer.path, seen = new Set([importer.key])): Text[] {
    return importer.items.flatMap((item) => {
      const found = item.kind === "import" && item.end <= offset ? this.imported(from, item.path) : undefined;
      if (found === undefined || seen.has(found.text.key)) return [];
      const { text, path } = found;
      return [...this.importsOf(text, Number.POSITIVE_INFINITY, path, seen.add(text.key)), text];
    });
  }

  #at(path: string): Text | undefined {
    const buffer = [...this.open.values()].find(({ key }) => key === path);
    if (buffer !== undefined) return buffer;
    let written: string | undefined;
    try {
      written = decodeText(readBytes(path));
    } catch {
      return undefined;
    }
    if (written !== undefined && this.#read.get(path)?.written !== written)
      this.#read.set(path, new Text(pathToFileURL(path).href, path, written));
    return written === undefined ? undefined : this.#read.get(path);
  }
}
