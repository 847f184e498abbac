// Source names for the symbols of a problem, which may be any text at all.

import { isIdentifier } from "../syntax/lexer.ts";

/** The theorem that every problem ends in. */
export const GOAL = "goal";

/** What the source of a problem may itself mention, and words that the parser treats apart. */
const OURS = "Int Bool true false abs alias rec trans _".split(" ");

/** The library's. In a pattern, none of these can be a variable. */
const CONSTRUCTORS = ["nil", "cons", "none", "some"];

// biome-ignore format: a table
const SIGNS: Readonly<Record<string, string>> = {
  "+": "plus", "-": "minus", "*": "times", "/": "slash", "<": "less", ">": "greater", "=": "equal", "&": "and",
  "!": "bang", "^": "hat", "~": "tilde", "%": "percent", "?": "query", "@": "at", $: "dollar", ".": "dot", ":": "colon",
};

export class Names {
  readonly #outer: Names | undefined;
  readonly #taken: Set<string>;
  readonly #takenInside = new Set<string>();
  readonly #counters = new Map<string, number>();

  /** `predefined` are the names that mean something in source without a declaration. */
  constructor(predefined: readonly string[], outer?: Names) {
    this.#outer = outer;
    this.#taken = new Set(outer === undefined ? [...predefined, GOAL, ...OURS] : predefined);
  }

  /** For the variables of one declaration. They hide no name of ours, given before or after. */
  inner(): Names {
    return new Names(CONSTRUCTORS, this);
  }

  /** A name that has not been given before, as close to the wanted one as may be. */
  fresh(wanted: string): string {
    const plain = wanted.replace(/[^\w]+/g, "_").slice(0, 80);
    const base = isIdentifier(plain) && !/^(?:beta|eta)/.test(plain) ? plain : `_${plain}`;
    const outer = this.#outer ?? this;
    let name = base;
    while (this.#taken.has(name) || this.#takenInside.has(name) || outer.#taken.has(name)) {
      this.#counters.set(base, (this.#counters.get(base) ?? 0) + 1);
      name = `${base}_${this.#counters.get(base)}`;
    }
    this.#taken.add(name);
    outer.#takenInside.add(name);
    return name;
  }

  /** The same, but an operator is spelt out: `<=2` is `less_equal_2`. */
  spelt(wanted: string): string {
    const words = /[A-Za-z]/.test(wanted) ? [wanted] : (wanted.match(/\d+|./gu) ?? []);
    return this.fresh(words.map((word) => (word.length === 1 && SIGNS[word]) || word).join("_"));
  }
}
