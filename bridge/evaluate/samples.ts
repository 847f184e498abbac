// Small values of a type, the same in every run. A sample has the type's shape, but may miss its refinements.

import { at } from "../term/build.ts";
import { collectionType, isDictionaryType } from "../term/dictionaries.ts";
import { isInt } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { expose } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { type Alternative, alternatives } from "../term/typing.ts";
import { collectionOf, DICTIONARY } from "./collections.ts";
import { isDeep, NestedSamples } from "./nested.ts";
import { sampleText } from "./text.ts";
import { data, signatureOf, tabulated, Undecided, type Value } from "./values.ts";

/** Of a function's table, which is searched from the start at each call. */
const MOST_ENTRIES = 16;

export class Sampler {
  /** All that the next sample depends on. */
  seed = 1;
  /** The literals that samples of text are made of. */
  words: () => readonly string[] = () => [];
  readonly #isBushy: boolean;
  readonly #nested = new NestedSamples();
  readonly #alternatives = new Map<Term, readonly Alternative[]>();

  /**
   * The parts of a `lean` value share its size, so that a counterexample is easy to read. Those of a `bushy` one
   * stay larger and more varied, so that two small functions seldom agree on it by chance.
   */
  constructor(style: "lean" | "bushy" = "lean") {
    this.#isBushy = style === "bushy";
  }

  /** A natural number under a bound. */
  below(bound: number): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.seed / 2 ** 32) * bound);
  }

  /** A lean value of size 0 is the simplest. Throws `Undecided` for a type that has none. */
  sample(type: Term, size: number, tick: () => void = () => undefined): Value {
    tick();
    const shape = expose(type);
    if (shape.sort === "proposition" || shape.kind === "unitType") return null;
    if (isInt(shape)) return BigInt(this.below(2 * size + 1) - size);
    if (shape.kind === "natType" || shape.kind === "variable") return BigInt(this.below(size + 1));
    const text = textType(shape);
    if (text !== undefined) return sampleText(text, size, this.words(), (bound) => this.below(bound));
    if (shape.kind === "pi") return this.#procedure(type, size, tick);
    if (isDictionaryType(type)) return DICTIONARY;
    const collection = collectionType(shape);
    if (collection !== undefined) {
      const part = (own: Term | undefined): Value =>
        own ? this.sample(own, isDeep({ type: own }) ? size >> 1 : size, tick) : null;
      const length = this.below(size + 1);
      return collectionOf(Array.from({ length }, () => [part(collection.key), part(collection.value)]));
    }
    if (isDeep({ type })) {
      const part = (field: Variable, own: number): Value => this.sample(field.type, own, tick);
      return this.#nested.sample(type, size, (bound) => this.below(bound), part);
    }
    const all = obtain(this.#alternatives, type, () => alternatives(type) ?? []);
    const leaves = all.filter(({ recursive }) => recursive.length === 0);
    if (leaves.length === 0) throw new Undecided();
    const isNode = leaves.length < all.length && this.below(size + 1) > 0;
    const choices = isNode ? all.filter((each) => !leaves.includes(each)) : leaves;
    const chosen = at(choices, size === 0 && !this.#isBushy ? 0 : this.below(choices.length));
    const { fields, recursive } = chosen;
    const [part, other] = this.#isBushy
      ? [Math.min(size - 1, Math.ceil(size / recursive.length)), Math.max(size, 2)]
      : [Math.floor((size - 1) / recursive.length), size];
    const values = fields.map((field, position) =>
      this.sample(field.type, recursive.includes(position) ? part : other, tick),
    );
    return data(all.indexOf(chosen), fields, values);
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
