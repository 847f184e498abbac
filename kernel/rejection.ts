// How the kernel says no, and the limits past which it stops trying.

export const LIMITS = {
  /** Nodes in one declaration. */
  nodes: 20_000_000,
  /** Distinct forms built while checking one declaration. */
  forms: 10_000_000,
  /** Steps of substitution while checking one declaration. */
  work: 200_000_000,
} as const;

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
