// What is remembered of the declarations accepted so far.

import type { DeclarationKind, Name } from "./decode.ts";
import type { Form } from "./form.ts";
import { at, reject } from "./rejection.ts";

export type Sort = "type" | "proposition" | "term" | "proof" | "ghost";
export type Mode = "type" | "value" | "ghost" | "proof";

/** One entry of a telescope. Its domain lies under the entries before it. */
export interface Binder {
  readonly mode: Mode;
  readonly domain: Form;
}

/** Every form here lies under the parameters. */
export interface Declaration {
  readonly kind: DeclarationKind;
  readonly parameters: readonly Binder[];
  /** The sort of a use of the declaration. */
  readonly sort: Sort;
  /** A definition's type, or a theorem's statement. */
  readonly classifier: Form;
  /** What a definition or an abbreviation stands for. */
  readonly body: Form;
  /** The types of a datatype's constructors, under one more binder, for the datatype itself. */
  readonly constructors: readonly Form[];
}

export class Signature {
  readonly #declarations: Declaration[] = [];
  readonly #numbers = new Map<string, Map<string, number>>();

  add({ module, name }: Name, declaration: Declaration): void {
    const numbers = this.#numbers.get(module) ?? new Map<string, number>();
    if (numbers.has(name)) reject("Declaration", `${JSON.stringify(name)} is declared twice`);
    this.#numbers.set(module, numbers.set(name, this.#declarations.length));
    this.#declarations.push(declaration);
  }

  /** Only accepted declarations have numbers, so none can refer to itself or to a later one. */
  numberOf({ module, name }: Name): number {
    const number = this.#numbers.get(module)?.get(name);
    return number ?? reject("Declaration", `${JSON.stringify(name)} is not an earlier declaration`);
  }

  get(number: number): Declaration {
    return at(this.#declarations, number);
  }
}
