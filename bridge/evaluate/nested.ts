// Samples of types that hold nested datatypes. No constructor need be free of them, so those of the least height end a value.

import { at } from "../term/build.ts";
import { TermMap } from "../term/map.ts";
import { nestingsIn } from "../term/nesting.ts";
import type { Term, Variable } from "../term/term.ts";
import { type Alternative, alternatives } from "../term/typing.ts";
import { data, Undecided, type Value } from "./values.ts";

const HIGHEST = 32;

export function isDeep({ type }: Pick<Variable, "type">): boolean {
  return nestingsIn(type).length > 0;
}

export class NestedSamples {
  readonly #shapes = new TermMap<readonly Alternative[]>();
  /** For each height, whether a type has a value that is no higher. */
  readonly #reaches = new TermMap<boolean[]>();

  /** The parts that hold nested values share the size. `part` gives a sample for a field. */
  sample(
    type: Term,
    size: number,
    below: (bound: number) => number,
    part: (field: Variable, size: number) => Value,
  ): Value {
    const all = this.#shapesOf(type);
    const nodes = all.filter(({ fields }) => fields.some(isDeep) && this.#fit(fields, HIGHEST));
    const choices = nodes.length > 0 && size > 0 && below(size + 2) > 0 ? nodes : this.#lowest(all);
    const chosen = at(choices, below(choices.length));
    const count = chosen.fields.filter(isDeep).length;
    const share = Math.max(0, Math.min(size - 1, Math.ceil(size / count)));
    const values = chosen.fields.map((field) => part(field, isDeep(field) ? share : size + 1));
    return data(all.indexOf(chosen), chosen.fields, values);
  }

  #shapesOf(type: Term): readonly Alternative[] {
    return this.#shapes.obtain(type, () => alternatives(type) ?? []);
  }

  #lowest(all: readonly Alternative[]): readonly Alternative[] {
    for (let height = 0; height <= HIGHEST; height++) {
      const fitting = all.filter(({ fields }) => this.#fit(fields, height));
      if (fitting.length > 0) return fitting;
    }
    throw new Undecided();
  }

  #fit(fields: readonly Variable[], height: number): boolean {
    return fields.filter(isDeep).every(({ type }) => {
      const [known, shapes] = [this.#reaches.obtain(type, () => []), this.#shapesOf(type)];
      known[height] ??=
        height > 0 && (shapes.length === 0 || shapes.some((each) => this.#fit(each.fields, height - 1)));
      return known[height];
    });
  }
}
