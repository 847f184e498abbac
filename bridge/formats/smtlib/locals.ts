// The names that `let`, binders and patterns have put in scope.

import { fail } from "../../syntax/failure.ts";
import { obtain } from "../../term/memo.ts";
import { type Sexpr, symbolOf } from "./reader.ts";

export class Locals<Value> {
  readonly #stacks = new Map<string, Value[]>();

  get(name: string): Value | undefined {
    return this.#stacks.get(name)?.at(-1);
  }

  /** Reads a body with some names bound, all at once. */
  within<Result>(bindings: readonly (readonly [name: Sexpr, value: Value])[], body: () => Result): Result {
    const names = new Set<string>();
    for (const [name, value] of bindings) {
      const text = symbolOf(name);
      if (names.has(text)) fail("scope", name, `\`${text}\` is bound twice`);
      names.add(text);
      obtain(this.#stacks, text, () => []).push(value);
    }
    try {
      return body();
    } finally {
      for (const name of names) this.#stacks.get(name)?.pop();
    }
  }
}
