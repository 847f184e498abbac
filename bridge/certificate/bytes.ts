// Writes the containers of the certificate format: numbers, records and whole certificates.

import {
  checksum,
  DECLARATION_KINDS,
  type DeclarationRecord,
  MAGIC,
  type Name,
  VERSION,
} from "../../kernel/decode.ts";

const UTF8 = new TextEncoder();

export class Writer {
  #buffer = new Uint8Array(256);
  #length = 0;

  #reserve(extra: number): void {
    if (this.#length + extra <= this.#buffer.length) return;
    const larger = new Uint8Array(2 * (this.#length + extra));
    larger.set(this.#buffer);
    this.#buffer = larger;
  }

  number(value: number): this {
    this.#reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#buffer[this.#length++] = (rest % 128) + 128;
    this.#buffer[this.#length++] = rest;
    return this;
  }

  raw(bytes: ArrayLike<number>): this {
    this.#reserve(bytes.length);
    this.#buffer.set(bytes, this.#length);
    this.#length += bytes.length;
    return this;
  }

  block(bytes: Uint8Array): this {
    return this.number(bytes.length).raw(bytes);
  }

  text(text: string): this {
    return this.block(UTF8.encode(text));
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): this {
    this.number(items.length);
    for (const item of items) write(item);
    return this;
  }

  finish(): Uint8Array {
    return this.#buffer.slice(0, this.#length);
  }
}

export function encodeRecord({ kind, name, references, payload }: DeclarationRecord): Uint8Array {
  const writer = new Writer();
  const writeName = (each: Name): Writer => writer.text(each.module).text(each.name);
  writer.number(DECLARATION_KINDS.indexOf(kind));
  const body = writeName(name).list(references, writeName).block(payload).finish();
  return new Writer().number(checksum(body)).raw(body).finish();
}

export function encodeCertificate(records: readonly Uint8Array[]): Uint8Array {
  const writer = new Writer().raw(MAGIC).number(VERSION);
  return writer.list(records, (record) => writer.block(record)).finish();
}
