// The table of nodes that becomes a record's payload. It holds each node once.

import { INDEXED_TAGS, TAGS, type Tag } from "../../kernel/decode.ts";
import { HashTable, mix } from "../../kernel/hashing.ts";
import { Writer } from "./bytes.ts";

const CODES: ReadonlyMap<Tag, number> = new Map(TAGS.map((tag, code) => [tag, code]));

/** Where the parts of a node are, from its start in `#words`. */
const CODE = 0;
const INDEX = 1;
const COUNT = 2;
const FIRST_PARENT = 3;
const OPERANDS = 4;

/** Nodes are runs of numbers in one typed array: millions of them cost the garbage collector nothing. */
export class NodeTable {
  #words = new Int32Array(512);
  #used = 0;
  /** Where each node starts in `#words`. */
  readonly #starts: number[] = [];
  /** Most nodes are the first to have their newest operand, and are found from it. These are the others. */
  readonly #shared = new HashTable<number>();
  readonly #labels = new Map<string, number>();

  /** The position of a node, which is added unless an equal one is there. */
  share(tag: Tag, operands: readonly number[], index = 0): number {
    const code = codeOf(tag);
    let newest = -1;
    for (const operand of operands) newest = Math.max(newest, operand);
    if (newest >= 0) {
      const link = this.#start(newest) + FIRST_PARENT;
      const parent = this.#word(link);
      if (parent === 0) {
        const position = this.#append(code, index, operands);
        this.#words[link] = position;
        return position;
      }
      if (this.#holds(parent, code, index, operands)) return parent;
    }
    let hash = mix(code, index);
    for (const operand of operands) hash = mix(hash, operand);
    const found = this.#shared.find(hash, (position) => this.#holds(position, code, index, operands));
    return found ?? this.#shared.add(hash, this.#append(code, index, operands));
  }

  /** The position of a new variable. */
  declare(tag: Tag, label: string, operands: readonly number[]): number {
    const index = this.#labels.get(label) ?? this.#labels.size;
    this.#labels.set(label, index);
    const position = this.#append(codeOf(tag), index, operands);
    // Room for an anchor.
    this.#used++;
    return position;
  }

  /** Says that a variable's context extends that of an earlier variable. It is said at most once. */
  anchor(variable: number, parent: number): void {
    const start = this.#start(variable);
    const count = this.#word(start + COUNT);
    this.#words[start + OPERANDS + count] = parent;
    this.#words[start + COUNT] = count + 1;
  }

  payload(roots: readonly number[]): Uint8Array {
    const writer = new Writer();
    writer.list([...this.#labels.keys()], (label) => writer.text(label));
    writer.list(roots, (root) => writer.number(root));
    writer.number(this.#starts.length);
    this.#starts.forEach((start, position) => {
      const code = this.#word(start + CODE);
      const count = this.#word(start + COUNT);
      writer.number(code);
      if (code < INDEXED_TAGS) writer.number(this.#word(start + INDEX));
      writer.number(count);
      for (let each = 0; each < count; each++)
        writer.number(position - 1 - this.#word(start + OPERANDS + each));
    });
    return writer.finish();
  }

  #start(position: number): number {
    return this.#starts[position] ?? 0;
  }

  #word(offset: number): number {
    return this.#words[offset] ?? 0;
  }

  #holds(position: number, code: number, index: number, operands: readonly number[]): boolean {
    const start = this.#start(position);
    return (
      this.#word(start + CODE) === code &&
      this.#word(start + INDEX) === index &&
      this.#word(start + COUNT) === operands.length &&
      operands.every((operand, each) => this.#word(start + OPERANDS + each) === operand)
    );
  }

  #append(code: number, index: number, operands: readonly number[]): number {
    const start = this.#used;
    this.#used += OPERANDS + operands.length;
    if (this.#used >= this.#words.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#words);
      this.#words = larger;
    }
    const words = this.#words;
    words[start + CODE] = code;
    words[start + INDEX] = index;
    words[start + COUNT] = operands.length;
    for (let each = 0; each < operands.length; each++) words[start + OPERANDS + each] = operands[each] ?? 0;
    return this.#starts.push(start) - 1;
  }
}

function codeOf(tag: Tag): number {
  return CODES.get(tag) ?? TAGS.length;
}
