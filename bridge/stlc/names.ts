// Chooses the names in one printed text, so that no name stands for two things at once.

import type { Name } from "../../kernel/decode.ts";
import { LIBRARY_MODULE, ROOT_MODULE } from "../term/names.ts";
import { freeVariables, type Scope, type Variable } from "./terms.ts";

const WORDS = "_ Unit Nat error succ inl inr cases natrec let in".split(" ");

/** Of two declarations with one name, the one that the user would get keeps it. */
function rank({ module }: Name): number {
  return module === ROOT_MODULE ? 0 : module === LIBRARY_MODULE ? 2 : 1;
}

export class Names {
  /** All that has been named, other than bound variables. */
  readonly #met = new Map<object, Name>();
  readonly #given = new Map<object, string>();
  readonly #taken = new Set(WORDS);

  /** New names, in which all that these have met comes before any bound variable. */
  settled(): Names {
    const names = new Names();
    const ordered = [...this.#met].sort(([, one], [, other]) => rank(one) - rank(other));
    for (const [thing, { name, module }] of ordered) names.of(thing, name, module);
    return names;
  }

  /** The name of a declaration, a constructor or a variable. */
  of(thing: object, name: string, module: string = ROOT_MODULE): string {
    const given = this.#given.get(thing);
    if (given !== undefined) return given;
    this.#met.set(thing, { module, name });
    return this.#give(thing, this.#taken.has(name) && module !== ROOT_MODULE ? `${module}.${name}` : name);
  }

  /** Runs `inside` with names for a scope's variables. One with neither a name nor a use is `_`. */
  under<Result>({ variables, body }: Scope, inside: (names: string[]) => Result): Result {
    const outer = variables.map((each) => this.#given.get(each));
    const isBlank = (each: Variable): boolean => each.name === "" && !freeVariables(body).has(each);
    const names = variables.map((each) => (isBlank(each) ? "_" : this.#give(each, each.name)));
    const result = inside(names);
    for (const name of names) if (name !== "_") this.#taken.delete(name);
    for (const [position, each] of variables.entries()) {
      const name = outer[position];
      if (name === undefined) this.#given.delete(each);
      else this.#given.set(each, name);
    }
    return result;
  }

  #give(thing: object, hint: string): string {
    const base = hint === "" ? "x" : hint;
    let name = base;
    for (let suffix = 1; this.#taken.has(name); suffix++) name = `${base}_${suffix}`;
    this.#taken.add(name);
    this.#given.set(thing, name);
    return name;
  }
}
