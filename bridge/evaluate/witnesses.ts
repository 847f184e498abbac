// Whether some value of a type passes a test. Numbers are gone through in stretches, and a recursive datatype is
// built only as far as the test looks into it, so the answer can be "none" though the type is infinite.

import { isAbstract } from "../term/dictionaries.ts";
import { isInt } from "../term/library.ts";
import { nestedType } from "../term/nesting.ts";
import { expose } from "../term/substitute.ts";
import type { Term, Variable } from "../term/term.ts";
import type { Alternative } from "../term/typing.ts";
import { extend, type Locals } from "./interpreter.ts";
import { Moving, type Numeric, pinned, plus, Stretch, times } from "./stretches.ts";
import { both, either, type Truth } from "./truth.ts";
import { type Data, data, isData, type Value } from "./values.ts";

export type Test = (value: Value) => Truth;

/** What a search needs of the judge that it serves. */
export interface Examiner {
  decide(proposition: Term, locals: Locals): Truth;
  alternatives(type: Term): readonly Alternative[];
  /** A value that meets the refinements of a type, if one is easily found. */
  inhabitant(type: Term, locals: Locals): Value | undefined;
  /** How many stretches are being tried, one inside the other. */
  depth: number;
}

/** After so many stretches, the search goes on only if the last one starts within `FARTHEST` of there. */
const [FIRST_STRETCHES, FARTHEST] = [14, 1000n];
/** The most comparisons in the run that looks for the last stretch. */
const MOST_COMPARISONS = 200;
/** The most parts of recursive datatypes that one search builds. */
const MOST_NODES = 16;

/** Ends the run, by throwing itself, as soon as it is seen not to be the last stretch. */
class Scout extends Stretch {
  #comparisons = 0;

  override shorten(last: Numeric | undefined): void {
    if (last !== undefined || ++this.#comparisons > MOST_COMPARISONS) throw this;
  }
}

/** Stands for every value of a datatype, and throws itself when it is looked into. */
class Unbuilt implements Data {
  readonly example: Value;

  constructor(example: Value) {
    this.example = example;
  }

  get index(): number {
    throw this;
  }

  get fields(): readonly Value[] {
    throw this;
  }
}

/** One of the values that a test was given at once. */
export function oneOf(value: Value): Value {
  if (value instanceof Moving) return pinned(value);
  if (value instanceof Unbuilt) return value.example;
  return isData(value) ? { ...value, fields: value.fields.map(oneOf) } : value;
}

export class WitnessSearch {
  readonly #examiner: Examiner;
  #nodes = 0;

  constructor(examiner: Examiner) {
    this.#examiner = examiner;
  }

  some(type: Term, locals: Locals, test: Test): Truth {
    try {
      return this.#some(type, locals, test);
    } catch (error) {
      if (error !== this) throw error;
      return undefined;
    }
  }

  #some(type: Term, locals: Locals, test: Test): Truth {
    const shape = expose(type);
    if (shape.sort === "proposition") return both(this.#examiner.decide(type, locals), () => test(null));
    if (shape.kind === "unitType") return test(null);
    if (shape.kind === "natType" || shape.kind === "variable") return this.#sweep(0n, 1n, test);
    if (isInt(shape)) return either(this.#sweep(0n, 1n, test), () => this.#sweep(-1n, -1n, test));
    if (shape.kind === "pi" || isAbstract(shape)) return undefined;
    const shapes = this.#examiner.alternatives(type);
    if (nestedType(type) !== undefined || shapes.some(({ recursive }) => recursive.length > 0)) {
      const example = this.#examiner.inhabitant(type, locals);
      if (example === undefined) return undefined;
      const unbuilt = new Unbuilt(example);
      try {
        return test(unbuilt);
      } catch (error) {
        if (error !== unbuilt) throw error;
      }
      if (++this.#nodes > MOST_NODES) throw this;
    }
    return shapes.reduce<Truth>(
      (found, { fields }, index) =>
        either(found, () => this.#fields(fields, [], locals, (all) => test(data(index, fields, all)))),
      false,
    );
  }

  #fields(
    fields: readonly Variable[],
    chosen: readonly Value[],
    locals: Locals,
    test: (values: readonly Value[]) => Truth,
  ): Truth {
    const field = fields[chosen.length];
    if (field === undefined) return test(chosen);
    return this.#some(field.type, locals, (value) =>
      this.#fields(fields, [...chosen, value], extend(locals, field, value), test),
    );
  }

  /** Goes through the numbers from `first`, upwards or downwards. */
  #sweep(first: bigint, direction: bigint, test: Test): Truth {
    let [start, isCertain]: [Numeric, boolean] = [first, true];
    for (let count = 0; count <= FIRST_STRETCHES + Number(FARTHEST); count++) {
      if (count === FIRST_STRETCHES && !this.#endsBy(plus(start, FARTHEST * direction), direction, test))
        break;
      const stretch = new Stretch(this.#examiner.depth);
      const truth = this.#within(new Moving(start, direction, stretch), test);
      if (truth === true) return true;
      isCertain &&= truth === false;
      if (stretch.last === undefined) return isCertain ? false : undefined;
      start = plus(start, times(plus(stretch.last, 1n), direction));
    }
    return undefined;
  }

  #endsBy(start: Numeric, direction: bigint, test: Test): boolean {
    const scout = new Scout(this.#examiner.depth);
    try {
      return this.#within(new Moving(start, direction, scout), test) !== undefined;
    } catch (error) {
      if (error !== scout) throw error;
      return false;
    }
  }

  #within(value: Moving, test: Test): Truth {
    this.#examiner.depth++;
    try {
      return test(value);
    } finally {
      this.#examiner.depth--;
    }
  }
}
