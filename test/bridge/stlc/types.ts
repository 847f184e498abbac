// Seeded random choices, and random well-formed λert types.
import { and, not, successor } from "../../../bridge/term/build.ts";
import type { Library } from "../../../bridge/term/library.ts";
import {
  FALSITY,
  type Global,
  globalUse,
  type Mode,
  NAT,
  node,
  type Term,
  TRUTH,
  UNIT_TYPE,
  type Variable,
  variable,
} from "../../../bridge/term/term.ts";
import { isZero } from "./proofs.ts";

/** The declarations that generated terms use besides the library's. */
export const PRELUDE = `
data Tree (A: Type) := leaf | node (left: Tree A) (value: A) (right: Tree A)
data Bounded (limit: Nat) := stop | item ‖tag: Nat‖ (value: Nat) (small: value ≤ limit) (rest: Bounded limit)
type Exactly (n: Nat) := {x: Nat | x = n}
def twice [A] (f: A → A) (a: A) : A := f (f a)
`;

export interface Declarations {
  readonly library: Library;
  /** One of the prelude's. */
  readonly find: (name: string) => Global;
}

export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  below(bound: number): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % bound;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }

  /** Few names, so that they clash. */
  variable(mode: Mode, type: Term): Variable {
    return variable(this.pick(["x", "y", "z", "n"]), mode, type);
  }
}

export class Types {
  readonly #random: Random;
  readonly #library: Library;
  readonly #find: Declarations["find"];

  constructor(random: Random, { library, find }: Declarations) {
    this.#random = random;
    this.#library = library;
    this.#find = find;
  }

  /** A first-order type has no function, intersection or precondition in it. */
  type(scope: readonly Variable[], depth: number, firstOrder = false): Term {
    const random = this.#random;
    const library = this.#library;
    const inner = (within = scope) => this.type(within, depth - 1, firstOrder);
    const binder = (kind: "pi" | "sigma", mode: Mode, domain: Term) => {
      const bound = random.variable(mode, domain);
      return node(kind, bound, inner([...scope, bound]));
    };
    const domain = () => (random.below(2) === 0 ? NAT : inner());
    const leaves = [
      () => NAT,
      () =>
        random.pick([
          NAT,
          UNIT_TYPE,
          library.bool,
          library.int,
          ...scope.filter(({ mode }) => mode === "type"),
        ]),
      () => this.#refinedNumber(scope),
      () => globalUse(this.#find(random.pick(["Exactly", "Bounded"])), [this.index(scope)]),
    ];
    const data = [
      () => binder("sigma", "value", domain()),
      () => binder("sigma", "ghost", domain()),
      () => node("sum", inner(), inner()),
      () =>
        globalUse(random.pick([library.global("List"), library.global("Option"), this.#find("Tree")]), [
          inner(),
        ]),
      () => node("sigma", random.variable("value", inner()), this.proposition(scope)),
      () => random.pick(leaves)(),
    ];
    const functions = [
      () => binder("pi", "value", domain()),
      () => binder("pi", "ghost", domain()),
      () => binder("pi", "proof", this.proposition(scope)),
    ];
    return random.pick(depth <= 0 ? leaves : firstOrder ? data : [...data, ...functions])();
  }

  /** A number for a type to depend on. It may be a ghost. */
  index(scope: readonly Variable[]): Term {
    const numbers = scope.filter(({ mode, type }) => mode !== "type" && type === NAT).slice(-3);
    if (numbers.length === 0 || this.#random.below(5) === 0)
      return this.#library.numeral(BigInt(this.#random.below(4)));
    const chosen = this.#random.pick(numbers);
    return this.#random.below(4) === 0 ? successor(chosen) : chosen;
  }

  #atMost(smaller: Term, larger: Term): Term {
    return this.#library.is(this.#library.call("le", smaller, larger), true);
  }

  #refinedNumber(scope: readonly Variable[]): Term {
    const bound = this.#random.variable("value", NAT);
    const index = this.index(scope);
    const claims = [
      node("equal", NAT, bound, index),
      this.#atMost(index, bound),
      this.#atMost(bound, index),
      not(isZero(bound)),
    ];
    const claim = this.#random.pick(claims);
    const other = this.proposition(scope);
    return node(
      "sigma",
      bound,
      this.#random.pick([claim, claim, node("sum", other, claim), and(claim, other)]),
    );
  }

  /** Some are true, some false, and some depend on the scope. */
  proposition(scope: readonly Variable[]): Term {
    const index = this.index(scope);
    return this.#random.pick([
      TRUTH,
      FALSITY,
      isZero(successor(index)),
      not(isZero(successor(index))),
      not(isZero(index)),
      this.#atMost(index, index),
      node("sum", isZero(index), not(isZero(index))),
    ]);
  }
}
