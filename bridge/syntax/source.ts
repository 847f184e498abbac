// The text of a file, and positions in it.

/** Offsets into the text, the end exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Something that is allowed, but may not mean what a reader takes it to. */
export interface Warning {
  readonly span: Span;
  readonly message: string;
}

/** What a report shows of a span. Lines and columns count from 1, and columns count characters. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /** The line that the span starts on. */
  readonly text: string;
  /** How many characters of that line the span covers. */
  readonly width: number;
}

export class Source {
  readonly text: string;
  readonly #lineStarts: number[] = [0];
  /** Where the second halves of surrogate pairs are. They count for no column. */
  readonly #halves: number[] = [];

  constructor(text: string) {
    this.text = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    for (const { index } of this.text.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
    for (const { index } of this.text.matchAll(/[\u{10000}-\u{10FFFF}]/gu)) this.#halves.push(index + 1);
  }

  place({ start, end }: Span): Place {
    const low = countBelow(this.#lineStarts, start + 1) - 1;
    const lineStart = this.#lineStarts[low] ?? 0;
    const lineEnd = (this.#lineStarts[low + 1] ?? this.text.length + 1) - 1;
    const characters = (from: number, to: number): number =>
      to - from - countBelow(this.#halves, to) + countBelow(this.#halves, from);
    return {
      line: low + 1,
      column: characters(lineStart, Math.min(start, lineEnd)) + 1,
      text: this.text.slice(lineStart, lineEnd),
      width: Math.max(1, characters(start, Math.min(end, lineEnd))),
    };
  }
}

function countBelow(ascending: readonly number[], bound: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if ((ascending[middle] ?? bound) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Why `decodeText` gives nothing. */
export function undecodable(bytes: Uint8Array): string {
  if (bytes.includes(0)) return "it has NUL bytes, so it is not text, or is UTF-16 with no byte-order mark";
  const repaired = new TextEncoder().encode(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
  const fault = bytes.findIndex((byte, position) => byte !== repaired[position]);
  const line = new TextDecoder().decode(bytes.subarray(0, fault)).split(/\r\n?|\n/).length;
  return `line ${line} is not UTF-8, and may be in a legacy encoding such as Windows-1252`;
}

/** UTF-8, or UTF-16 with a byte-order mark. Nothing if the bytes are neither. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  const encoding =
    first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}
