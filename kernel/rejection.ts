// How the kernel says no, and the limits past which it stops trying.

export interface Limits {
  /** Nodes in one declaration, and the items of any other list in a certificate. */
  readonly nodes: number;
  /** Distinct forms in one declaration. */
  readonly forms: number;
  /** Steps that a declaration may take for each byte of its record. */
  readonly rate: number;
  /** Further steps, which all the declarations share. Those that take less than their due refill it. */
  readonly reserve: number;
}

export const LIMITS: Limits = Object.freeze({ nodes: 20e6, forms: 10e6, rate: 256, reserve: 100e6 });

export class Rejection extends Error {
  /** The rule whose premise failed, under the paper's name; or `Format`, `Limit`, `Scope`, `Declaration`. */
  readonly rule: string;

  constructor(rule: string, reason: string) {
    super(`${rule}: ${reason}`);
    this.rule = rule;
  }
}

export function reject(rule: string, reason: string): never {
  throw new Rejection(rule, reason);
}

/** Indexing that cannot read past the end. */
export function at<Item>(items: ArrayLike<Item>, index: number): Item {
  return items[index] ?? reject("Format", "an index is out of range");
}
