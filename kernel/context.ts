// Contexts. A variable is the context that ends in it, so the contexts of a declaration form a tree.
//
// Each node of a certificate is checked once, in the least context that its operands need. By weakening
// it then holds in every extension of that context, and in no other place can it be used.

import { reject } from "./rejection.ts";

export class Context {
  /** The number of variables, which is also the level of the last. */
  readonly depth: number;
  readonly parent: Context;
  /** An ancestor, placed as in a skew-binary list, so that any prefix is reached in logarithmic time. */
  readonly #shortcut: Context;
  #bound = false;

  /** The context `parent` and one variable more; without a parent, the empty context. */
  constructor(parent?: Context) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.parent = parent ?? this;
    this.#shortcut = this.parent;
    const near = this.parent.#shortcut;
    if (this.parent.depth - near.depth === near.depth - near.#shortcut.depth) this.#shortcut = near.#shortcut;
  }

  /**
   * The context without its last variable, which a binder takes. No second binder may take it: the rules
   * would allow that, but whoever reads the statement would see one variable where there are two.
   */
  discharge(): Context {
    if (this.#bound) reject("Scope", "a variable is bound twice");
    this.#bound = true;
    return this.parent;
  }

  /** The longer of two contexts, of which one must be a prefix of the other. */
  join(other: Context): Context {
    if (other.depth > this.depth) return other.join(this);
    let prefix: Context = this;
    while (prefix.depth > other.depth) {
      prefix = prefix.#shortcut.depth >= other.depth ? prefix.#shortcut : prefix.parent;
    }
    return prefix === other ? this : reject("Scope", "a variable is used outside its binder");
  }
}
