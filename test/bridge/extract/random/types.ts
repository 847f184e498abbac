// The types of generated programs, and the seeded choices that make them.

export type Type =
  | {
      readonly kind: "Nat" | "Int" | "Bool" | "Unit" | "Pos" | "Nonzero" | "Own" | "A";
      readonly parts: readonly [];
    }
  | {
      readonly kind: "List" | "Option" | "Array" | "Tree" | "Box" | "ghost" | "exists" | "proof";
      readonly parts: readonly [Type];
    }
  | { readonly kind: "×" | "+" | "→"; readonly parts: readonly [Type, Type] };

export const of = (kind, ...parts): Type => ({ kind, parts });
export const [NAT, INT, BOOL, UNIT, POS, NONZERO, OWN, PARAMETER] = "Nat Int Bool Unit Pos Nonzero Own A"
  .split(" ")
  .map((kind) => of(kind));

export function written({ kind, parts }: Type): string {
  const [first, second] = parts.map(written);
  if (first === undefined) return kind;
  if (second !== undefined) return `(${first} ${kind} ${second})`;
  const head = { ghost: "∀ g: Nat,", exists: "∃ g: Nat,", proof: "(h: 0 < 1) ⇒" }[kind] ?? kind;
  return `(${head} ${first})`;
}

export function same(one: Type, other: Type): boolean {
  return one.kind === other.kind && one.parts.every((part, position) => same(part, other.parts[position]));
}

export function has(type: Type, ...kinds: string[]): boolean {
  return kinds.includes(type.kind) || type.parts.some((part) => has(part, ...kinds));
}

/** With a type for the type parameter. */
export function instance(type: Type, argument: Type): Type {
  return type.kind === "A" ? argument : of(type.kind, ...type.parts.map((part) => instance(part, argument)));
}

export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed ^ 0x5bd1e995, 0x2c1b3c6d);
  }

  below(bound: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % bound;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** The last items are the likeliest. */
  recent<Item>(items: readonly Item[]): Item {
    return items[Math.max(this.below(items.length), this.below(items.length))];
  }

  /** Runs one of some choices, by weight. */
  among<Result>(...choices: [weight: number, make: () => Result][]): Result {
    let left = this.below(choices.reduce((sum, [weight]) => sum + weight, 0));
    for (const [weight, make] of choices) {
      left -= weight;
      if (left < 0) return make();
    }
  }

  /** `extra` are further types with no parts. */
  type(depth: number, extra: readonly Type[]): Type {
    const part = () => this.type(depth - 1, extra);
    if (depth === 0 || this.oneIn(2))
      return this.pick([NAT, NAT, NAT, NAT, INT, BOOL, POS, this.pick([UNIT, NONZERO]), ...extra]);
    const kind = this.pick("List List Option Array Array Tree Box ghost exists proof × + → → →".split(" "));
    return "×+→".includes(kind) ? of(kind, part(), part()) : of(kind, part());
  }

  /** A type that coerces to this one; or if not `isBelow`, one that this one coerces to. */
  related(type: Type, isBelow = true): Type {
    const chain = [POS, NONZERO, NAT];
    const rank = chain.findIndex((each) => same(each, type));
    if (rank >= 0) return this.pick(isBelow ? chain.slice(0, rank + 1) : chain.slice(rank));
    // Losing the proof is a coercion that has to leave code.
    if (type.kind === "proof" && isBelow && this.oneIn(2)) return type.parts[0];
    return of(
      type.kind,
      ...type.parts.map((part, position) =>
        this.related(part, isBelow !== (type.kind === "→" && position === 0)),
      ),
    );
  }
}
