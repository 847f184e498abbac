// One version of a file. The editor counts UTF-16 units in its own text; the bridge reads that text with no
// byte-order mark, with `\n` between lines and with accents composed outside literals,
// and gives offsets into what it read.

import { fileURLToPath } from "node:url";
import type { Position, Range } from "vscode-languageserver";
import { composed } from "../../bridge/syntax/composition.ts";
import { type Heading, headingsOf } from "../../bridge/syntax/headings.ts";
import { parseFile } from "../../bridge/syntax/parser.ts";
import { Source, type Span } from "../../bridge/syntax/source.ts";
import type { Item } from "../../bridge/syntax/tree.ts";

/** Composition happens only within one of these: a character and its marks, or a run of Hangul. */
const CLUSTER = /\p{Script=Hangul}+\p{M}*|.\p{M}*/gsu;

/** Nothing for a buffer with no file. */
export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

export class Text {
  readonly uri: string;
  /** Its real path, or its URI if it has no file. */
  readonly key: string;
  /** The path that its URI names, links and all, or else its key. */
  readonly path: string;
  readonly written: string;
  readonly read: string;
  #lines: { readonly written: readonly string[]; readonly starts: readonly number[] } | undefined;
  #items: readonly Item[] | undefined;
  #headings: readonly Heading[] | undefined;

  constructor(uri: string, key: string, written: string) {
    this.path = pathOf(uri) ?? key;
    this.uri = uri;
    this.key = key;
    this.written = written;
    this.read = new Source(composed(written)).text;
  }

  get items(): readonly Item[] {
    this.#items ??= parseFile(this.read);
    return this.#items;
  }

  get headings(): readonly Heading[] {
    this.#headings ??= headingsOf(this.read, this.items);
    return this.#headings;
  }

  slice({ start, end }: Span): string {
    return this.read.slice(start, end);
  }

  /** The last that starts at or before an offset. */
  itemAt(offset: number): Item | undefined {
    return this.items.findLast(({ start }) => start <= offset);
  }

  offsetOf({ line, character }: Position): number {
    const { written, starts } = this.#index();
    const [text, start] = [written[line], starts[line]];
    if (text === undefined || start === undefined) return this.read.length;
    const before = text.slice(0, Math.max(0, character));
    const own = line === 0 ? before.replace(/^\uFEFF/, "") : before;
    if (this.read.startsWith(own, start)) return start + own.length;
    let offset = start;
    for (const [cluster] of own.matchAll(CLUSTER)) offset += this.#widthAt(offset, cluster);
    return offset;
  }

  /** How long a cluster is in what was read. */
  #widthAt(offset: number, cluster: string): number {
    return (this.read.startsWith(cluster, offset) ? cluster : cluster.normalize("NFC")).length;
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.#positionOf(start), end: this.#positionOf(end) };
  }

  #positionOf(offset: number): Position {
    const { written, starts } = this.#index();
    let [line, high] = [0, starts.length];
    while (high - line > 1) {
      const middle = Math.floor((line + high) / 2);
      if ((starts[middle] ?? 0) <= offset) line = middle;
      else high = middle;
    }
    const mark = line === 0 && this.written.startsWith("\uFEFF") ? 1 : 0;
    const text = (written[line] ?? "").slice(mark);
    let left = Math.max(0, offset - (starts[line] ?? 0));
    if (text === text.normalize("NFC")) return { line, character: mark + Math.min(left, text.length) };
    for (const { 0: cluster, index } of text.matchAll(CLUSTER)) {
      if (left <= 0) return { line, character: mark + index };
      left -= this.#widthAt(offset - left, cluster);
    }
    return { line, character: mark + text.length };
  }

  #index(): { readonly written: readonly string[]; readonly starts: readonly number[] } {
    this.#lines ??= {
      written: this.written.split(/\r\n?|\n/),
      starts: [0, ...Array.from(this.read.matchAll(/\n/g), ({ index }) => index + 1)],
    };
    return this.#lines;
  }
}
