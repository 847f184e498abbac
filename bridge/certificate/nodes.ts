// The table of nodes that becomes a record's payload. It holds each node once.

import { INDEXED_TAGS, TAGS, type Tag } from "../../kernel/decode.ts";
import { at } from "../term/build.ts";
import { Writer } from "./bytes.ts";

const CODES: ReadonlyMap<Tag, number> = new Map(TAGS.map((tag, code) => [tag, code]));

interface Entry {
  readonly code: number;
  readonly index: number;
  readonly operands: number[];
  readonly position: number;
  /** The previous entry with the same hash. */
  readonly collision: Entry | undefined;
}

export class NodeTable {
  readonly #entries: Entry[] = [];
  readonly #shared = new Map<number, Entry>();
  readonly #labels = new Map<string, number>();

  /** The position of a node, which is added unless an equal one is there. */
  share(tag: Tag, operands: number[], index = 0): number {
    const code = CODES.get(tag) ?? TAGS.length;
    let hash = code + 64 * index;
    for (const operand of operands) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + operand;
    hash &= 0x3fffffff;
    const collision = this.#shared.get(hash);
    for (let entry = collision; entry !== undefined; entry = entry.collision) {
      if (entry.code === code && entry.index === index && sameNumbers(entry.operands, operands)) {
        return entry.position;
      }
    }
    const entry = { code, index, operands, position: this.#entries.length, collision };
    this.#shared.set(hash, entry);
    return this.#entries.push(entry) - 1;
  }

  /** The position of a new variable. */
  declare(tag: Tag, label: string, operands: number[]): number {
    const index = this.#labels.get(label) ?? this.#labels.size;
    this.#labels.set(label, index);
    const position = this.#entries.length;
    this.#entries.push({
      code: CODES.get(tag) ?? TAGS.length,
      index,
      operands,
      position,
      collision: undefined,
    });
    return position;
  }

  /** Says that a variable's context extends that of an earlier variable. */
  anchor(variable: number, parent: number): void {
    at(this.#entries, variable).operands.push(parent);
  }

  payload(roots: readonly number[]): Uint8Array {
    const writer = new Writer();
    writer.list([...this.#labels.keys()], (label) => writer.text(label));
    writer.list(roots, (root) => writer.number(root));
    writer.list(this.#entries, ({ code, index, operands, position }) => {
      writer.number(code);
      if (code < INDEXED_TAGS) writer.number(index);
      writer.number(operands.length);
      for (const operand of operands) writer.number(position - 1 - operand);
    });
    return writer.finish();
  }
}

function sameNumbers(left: readonly number[], right: readonly number[]): boolean {
  return left.length === right.length && left.every((number, position) => number === right[position]);
}
