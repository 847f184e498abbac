// Reads and writes records as docs/certificate.md describes them, with no code from the kernel or the bridge.

import { isUtf8 } from "node:buffer";

// biome-ignore format: ten tags to a line
export const TAGS = [
  "typeVariable", "valueVariable", "ghostVariable", "proofVariable", "global", "construct", "bind", "ghost", "unitType", "natType",
  "truth", "falsity", "sum", "pi", "sigma", "equal", "unit", "zero", "succ", "trivial",
  "lambda", "pair", "inl", "inr", "apply", "cases", "natrec", "absurd", "rfl", "subst",
  "uniq", "discr", "beta", "unfold", "etaTy", "irTy", "irPr", "etaIr", "etaPr", "lem",
] as const;
export const KINDS = ["definition", "theorem", "abbreviation", "datatype"] as const;

export type Tag = (typeof TAGS)[number];
export type Kind = (typeof KINDS)[number];
export type Name = readonly [module: string, name: string];

export interface Row {
  readonly tag: Tag;
  readonly index: number;
  /** The numbers of earlier rows. */
  readonly operands: readonly number[];
}

export interface Table {
  readonly kind: Kind;
  readonly name: Name;
  readonly references: readonly Name[];
  readonly labels: readonly string[];
  readonly roots: readonly number[];
  readonly rows: readonly Row[];
}

export class Invalid extends Error {}

export function invalid(reason: string): never {
  throw new Invalid(reason);
}

export function demand(condition: boolean, reason: string): asserts condition {
  if (!condition) invalid(reason);
}

export function nth<Item>(items: ArrayLike<Item>, position: number): Item {
  return items[position] ?? invalid("an item is missing");
}

export function isVariable({ tag }: Row): boolean {
  return TAGS.indexOf(tag) <= 3;
}

function fnv(bytes: Iterable<number>): number {
  let hash = 2166136261;
  for (const byte of bytes) {
    const mixed = (hash ^ byte) >>> 0;
    // The prime is 2²⁴ + 403, and is split so that the product is exact.
    hash = ((mixed % 256) * 2 ** 24 + mixed * 403) % 2 ** 32;
  }
  return hash;
}

class Input {
  rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.rest = bytes;
  }

  take(length: number): Uint8Array {
    demand(length <= this.rest.length, "too few bytes");
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  readonly number = (allowed = 5): number => {
    demand(allowed > 0, "a number of six bytes");
    const byte = nth(this.take(1), 0);
    return byte < 128 ? byte : byte - 128 + 128 * this.number(allowed - 1);
  };

  readonly block = (): Uint8Array => this.take(this.number());

  readonly text = (): string => {
    const bytes = this.block();
    return isUtf8(bytes) ? Buffer.from(bytes).toString() : invalid("not UTF-8");
  };

  readonly name = (): Name => [this.text(), this.text()];

  list<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    for (const length = this.number(); items.length < length; ) items.push(item());
    return items;
  }

  last<Item>(item: Item): Item {
    return this.rest.length === 0 ? item : invalid("too many bytes");
  }
}

export function readCertificate(bytes: Uint8Array): Uint8Array[] {
  const input = new Input(bytes);
  demand(Buffer.from(input.take(4)).toString() === "ERTC" && input.number() === 1, "another format");
  return input.last(input.list(input.block));
}

export function readRecord(bytes: Uint8Array): Table {
  const record = new Input(bytes);
  demand(record.number() === fnv(record.rest), "a wrong checksum");
  const [kind, name, references] = [nth(KINDS, record.number()), record.name(), record.list(record.name)];
  const payload = new Input(record.last(record.block()));
  const [labels, roots] = [payload.list(payload.text), payload.list(payload.number)];
  let count = 0;
  const rows = payload.list((): Row => {
    const code = nth(payload.take(1), 0);
    const index = code <= 5 ? payload.number() : 0;
    const operands = payload.list(() => count - 1 - payload.number());
    demand(code > 3 || index < labels.length, "no such label");
    demand(
      operands.every((operand) => operand >= 0),
      "no such node",
    );
    count++;
    return { tag: nth(TAGS, code), index, operands };
  });
  return payload.last({ kind, name, references, labels, roots, rows });
}

function number(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...number(Math.floor(value / 128))];
}

function list<Item>(items: readonly Item[], write: (item: Item, position: number) => number[]): number[] {
  const bytes = number(items.length);
  items.forEach((item, position) => {
    for (const byte of write(item, position)) bytes.push(byte);
  });
  return bytes;
}

const block = (bytes: readonly number[]): number[] => number(bytes.length).concat(bytes);
const text = (words: string): number[] => block([...Buffer.from(words)]);
const fullName = (name: Name): number[] => name.flatMap(text);

export function writePayload({ labels, roots, rows }: Table): number[] {
  const node = ({ tag, index, operands }: Row, position: number): number[] => {
    const code = TAGS.indexOf(tag);
    return [code].concat(
      code <= 5 ? number(index) : [],
      list(operands, (each) => number(position - 1 - each)),
    );
  };
  return list(labels, text).concat(list(roots, number), list(rows, node));
}

/** A record without its checksum. */
export function writeContents(table: Table, payload: readonly number[] = writePayload(table)): number[] {
  const { kind, name, references } = table;
  return [KINDS.indexOf(kind)].concat(fullName(name), list(references, fullName), block(payload));
}

export function seal(contents: readonly number[]): Uint8Array {
  return Uint8Array.from(number(fnv(contents)).concat(contents));
}

export function writeRecord(table: Table): Uint8Array {
  return seal(writeContents(table));
}
