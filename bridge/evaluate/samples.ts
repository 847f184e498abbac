// Small values of a type, the same in every run. A sample has the type's shape, but may miss its refinements.

import { at } from "../term/build.ts";
import { isInt } from "../term/library.ts";
import { expose } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";
import { data, signatureOf, tabulated, Undecided, type Value } from "./values.ts";

/** Of a function's table, which is searched from the start at each call. */
const MOST_ENTRIES = 16;

export class Sampler {
  #state: number;

  constructor(seed = 1) {
    this.#state = seed;
  }

  protected below(bound: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  /** With a size of 0, the simplest value. Throws `Undecided` for a type that has none. */
  sample(type: Term, size: number, tick: () => void = () => undefined): Value {
    tick();
    const shape = expose(type);
    if (shape.sort === "proposition" || shape.kind === "unitType") return null;
    if (isInt(shape)) return BigInt(this.below(2 * size + 1) - size);
    if (shape.kind === "natType" || shape.kind === "variable") return BigInt(this.below(size + 1));
    if (shape.kind === "pi") return this.#procedure(type, size, tick);
    const all = (alternatives(type) ?? []).map((alternative, index) => ({ ...alternative, index }));
    const [leaves, nodes] = [
      all.filter(({ recursive }) => recursive.length === 0),
      all.filter(({ recursive }) => recursive.length > 0),
    ];
    if (leaves.length === 0) throw new Undecided();
    const choices = nodes.length > 0 && this.below(size + 1) > 0 ? nodes : leaves;
    const { index, fields, recursive } = at(choices, size === 0 ? 0 : this.below(choices.length));
    const sizeAt = (position: number): number =>
      recursive.includes(position) ? Math.floor((size - 1) / recursive.length) : size;
    return data(
      index,
      fields,
      fields.map((field, position) => this.sample(field.type, sizeAt(position), tick)),
    );
  }

  #procedure(type: Term, size: number, tick: () => void): Value {
    const { parameters, result } = signatureOf(type);
    const values = parameters.filter(({ mode }) => mode === "value");
    const isFirstOrder = values.every((each) => expose(each.type).kind !== "pi");
    const entries = Array.from({ length: isFirstOrder ? Math.min(size, MOST_ENTRIES) : 0 }, () => ({
      given: values.map((each) => this.sample(each.type, size, tick)),
      result: this.sample(result, size, tick),
    }));
    return tabulated(type, entries, () => this.sample(result, size, tick));
  }
}
