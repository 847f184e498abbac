// How the kernel says no, and the limits past which it stops trying.

/** What the check of one declaration may use. */
export interface Limits {
  /** Nodes, and the items of any other list in a certificate. */
  readonly nodes: number;
  /** Distinct forms. */
  readonly forms: number;
  /** Steps spent on building, finding and substituting into forms. */
  readonly work: number;
}

export const LIMITS: Limits = Object.freeze({ nodes: 20_000_000, forms: 10_000_000, work: 500_000_000 });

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
