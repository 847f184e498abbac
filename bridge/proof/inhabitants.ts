// Finds a value of a type. A type may have none, so nothing is taken for granted.

import { applyAll, argumentFor, at, close, telescope } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { isInt, type Library } from "../term/library.ts";
import { TermMap } from "../term/map.ts";
import { expose, mentions, substitute } from "../term/substitute.ts";
import { type Term, UNIT, type Variable } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";

const DEEPEST = 4;

export class Inhabitants {
  readonly #library: Library;
  readonly #values: readonly Variable[];
  readonly #isUsable: (term: Term) => boolean;
  readonly #known = new TermMap<Term>();

  /** `values` are the variables in scope. The list may grow. A term that is seen counts only if it `isUsable`. */
  constructor(library: Library, values: readonly Variable[], isUsable: (term: Term) => boolean = () => true) {
    this.#isUsable = isUsable;
    this.#library = library;
    this.#values = values;
  }

  see(term: Term, type: Term): void {
    if (this.#isUsable(term)) this.#known.obtain(type, () => term);
  }

  /** Once a value has been given for a type, it is always that one. */
  of(type: Term, depth = 0): Term | undefined {
    const known = this.#known.get(type);
    if (known !== undefined || depth > DEEPEST) return known;
    const found = this.#built(type, depth) ?? this.#inScope(type, depth);
    return found && this.#known.obtain(type, () => found);
  }

  /** A value for each constructor of a type, where one is found. */
  ofEachShape(type: Term): Term[] {
    return (isInt(type) ? [] : (alternatives(type) ?? [])).flatMap(({ fields, value }) => {
      const parts = this.#all(fields, 0);
      return parts === undefined ? [] : substitute(value, fields, parts);
    });
  }

  #built(type: Term, depth: number): Term | undefined {
    if (isInt(type) && this.#library.has("toInt")) return this.#library.integer(0n);
    if (expose(type).kind === "unitType") return UNIT;
    for (const { fields, recursive, value } of alternatives(type) ?? []) {
      const parts = recursive.length === 0 ? this.#all(fields, depth) : undefined;
      if (parts !== undefined) return substitute(value, fields, parts);
    }
    return undefined;
  }

  #inScope(type: Term, depth: number): Term | undefined {
    const own = this.#values.find((value) => same(value.type, type));
    if (own !== undefined) return own;
    for (const value of this.#values) {
      const { variables, body } = telescope("pi", expose(value.type));
      const parts = variables.length > 0 && same(body, type) ? this.#all(variables, depth) : undefined;
      const values = parts?.map((part, position) => argumentFor(at(variables, position), part));
      if (values !== undefined) return applyAll(value, values);
    }
    const { variables, body } = telescope("pi", expose(type));
    const result = variables.length > 0 && !mentions(body, variables) ? this.of(body, depth + 1) : undefined;
    return result && close("lambda", variables, result);
  }

  #all(variables: readonly Variable[], depth: number): Term[] | undefined {
    const parts: Term[] = [];
    for (const { mode, type } of variables) {
      const part = mode === "proof" || mentions(type, variables) ? undefined : this.of(type, depth + 1);
      if (part === undefined) return undefined;
      parts.push(part);
    }
    return parts;
  }
}
