// Reads the certificate format of docs/certificate.md. It knows no rule of the logic.

import { at, LIMITS, reject } from "./rejection.ts";

export const MAGIC = [0x45, 0x52, 0x54, 0x43] as const;
export const VERSION = 1;
export const DECLARATION_KINDS = ["definition", "theorem", "abbreviation", "datatype"] as const;

/** A node's tag is its position here. Tags below `INDEXED_TAGS` carry an index as well as operands. */
// biome-ignore format: one line for each family
export const TAGS = [
  "typeVariable", "valueVariable", "ghostVariable", "proofVariable", "global", "construct",
  "bind", "ghost",
  "unitType", "natType", "truth", "falsity", "sum", "pi", "sigma", "equal",
  "unit", "zero", "succ", "trivial", "lambda", "pair", "inl", "inr",
  "apply", "cases", "natrec", "absurd",
  "rfl", "subst", "uniq", "discr", "beta", "unfold", "etaTy", "irTy", "irPr", "etaIr", "etaPr", "lem",
] as const;
export const INDEXED_TAGS = 6;
const VARIABLE_TAGS = 4;

export type Tag = (typeof TAGS)[number];
export type DeclarationKind = (typeof DECLARATION_KINDS)[number];

export interface Name {
  /** Empty for the file that the certificate is about. */
  readonly module: string;
  readonly name: string;
}

export interface DeclarationRecord {
  readonly kind: DeclarationKind;
  readonly name: Name;
  /** The declarations that `global` nodes refer to, by index. */
  readonly references: readonly Name[];
  readonly payload: Uint8Array;
}

export interface Node {
  readonly tag: Tag;
  readonly index: number;
  /** Positions of earlier nodes. */
  readonly operands: readonly number[];
}

export interface Payload {
  /** Names of variables, for printing. They mean nothing to the rules. */
  readonly labels: readonly string[];
  /** Positions of the nodes that make up the declaration. */
  readonly roots: readonly number[];
  readonly nodes: Iterable<Node>;
}

/** Strict, and it keeps a byte order mark, so that different bytes are different names. */
const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

class Reader {
  readonly #bytes: Uint8Array;
  #position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length - this.#position;
  }

  byte(): number {
    return this.#bytes[this.#position++] ?? reject("Format", "the data ends too early");
  }

  /** Little-endian base 128, in at most five bytes, so the arithmetic is exact. */
  number(): number {
    for (let value = 0, weight = 1; weight <= 128 ** 4; weight *= 128) {
      const byte = this.byte();
      value += (byte % 128) * weight;
      if (byte < 128) return value;
    }
    return reject("Format", "a number is too long");
  }

  /** A count of things that take at least a byte each: it cannot ask for more than the input holds. */
  count(): number {
    const count = this.number();
    return count <= this.remaining ? count : reject("Format", "the data ends too early");
  }

  /** The number of items in a list. */
  length(): number {
    const count = this.count();
    return count <= LIMITS.nodes ? count : reject("Limit", `a list has more than ${LIMITS.nodes} items`);
  }

  block(): Uint8Array {
    const length = this.count();
    this.#position += length;
    return this.#bytes.subarray(this.#position - length, this.#position);
  }

  text(): string {
    const bytes = this.block();
    try {
      return UTF8.decode(bytes);
    } catch {
      return reject("Format", "a name is not UTF-8");
    }
  }

  list<Item>(item: () => Item): Item[] {
    const items = new Array<Item>(this.length());
    for (let position = 0; position < items.length; position++) items[position] = item();
    return items;
  }

  end(): void {
    if (this.remaining > 0) reject("Format", "there are bytes after the end");
  }
}

/** FNV-1a. It tells damage from a wrong proof; soundness does not rest on it. */
export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ (bytes[index] ?? 0), 0x01000193);
  return hash >>> 0;
}

/** The records of a certificate, still encoded. */
export function splitCertificate(bytes: Uint8Array): Uint8Array[] {
  if (!MAGIC.every((byte, index) => bytes[index] === byte)) reject("Format", "this is not a certificate");
  const reader = new Reader(bytes.subarray(MAGIC.length));
  const version = reader.number();
  if (version !== VERSION) reject("Format", `the format version is ${version}, and only ${VERSION} is known`);
  const records = reader.list(() => reader.block());
  reader.end();
  return records;
}

export function decodeRecord(bytes: Uint8Array): DeclarationRecord {
  const reader = new Reader(bytes);
  const expected = reader.number();
  if (checksum(bytes.subarray(bytes.length - reader.remaining)) !== expected) {
    reject("Format", "the data is damaged: a checksum does not match");
  }
  const readName = (): Name => ({ module: reader.text(), name: reader.text() });
  const kind = at(DECLARATION_KINDS, reader.number());
  const record = { kind, name: readName(), references: reader.list(readName), payload: reader.block() };
  reader.end();
  return record;
}

export function decodePayload(bytes: Uint8Array): Payload {
  const reader = new Reader(bytes);
  const labels = reader.list(() => reader.text());
  const roots = reader.list(() => reader.number());
  return { labels, roots, nodes: decodeNodes(reader, labels.length) };
}

function* decodeNodes(reader: Reader, labels: number): Generator<Node> {
  const count = reader.length();
  for (let position = 0; position < count; position++) {
    const code = reader.byte();
    const tag = TAGS[code] ?? reject("Format", `there is no tag ${code}`);
    const index = code < INDEXED_TAGS ? reader.number() : 0;
    if (code < VARIABLE_TAGS && index >= labels) reject("Format", "a variable has no label");
    // An operand is written as its distance back, so the nodes cannot form a cycle.
    yield { tag, index, operands: reader.list(() => position - 1 - reader.number()) };
  }
  reader.end();
}
