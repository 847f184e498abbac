// Source names for the symbols of a problem, which may be any text at all.

import { BUILTIN_NAMES } from "../elaborate/expressions.ts";
import { isIdentifier } from "../syntax/lexer.ts";

/** The theorem that every problem ends in. */
export const GOAL = "goal";

/** What the source of a problem may itself mention, and words that the parser treats apart. */
const OURS = "Int Bool true false abs alias rec trans _ atp auto".split(" ");

export class Names {
  readonly #taken = new Set([...BUILTIN_NAMES, GOAL, ...OURS]);
  readonly #counters = new Map<string, number>();

  /** A name that has not been given before, as close to the wanted one as may be. */
  fresh(wanted: string): string {
    const plain = wanted.replace(/[^\w]+/g, "_").slice(0, 80);
    const base = isIdentifier(plain) && !/^(?:beta|eta)/.test(plain) ? plain : `_${plain}`;
    let name = base;
    while (this.#taken.has(name)) {
      this.#counters.set(base, (this.#counters.get(base) ?? 0) + 1);
      name = `${base}_${this.#counters.get(base)}`;
    }
    this.#taken.add(name);
    return name;
  }
}
