// Facts about binary numerals of type Nat, from the library's lemmas on bits.

import { successor } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import type { Term } from "../../term/term.ts";
import { type Equation, symmetric } from "../rules/equation.ts";

export class Numerals {
  readonly #library: Library;
  readonly #tick: () => void;
  readonly #facts = new Map<string, Map<bigint, Map<bigint, Term>>>();

  constructor(library: Library, tick: () => void) {
    this.#library = library;
    this.#tick = tick;
  }

  /** A lemma at numerals, and then at proofs. */
  use(name: string, numbers: readonly bigint[], ...proofs: readonly Term[]): Term {
    this.#tick();
    return this.#library.call(name, ...numbers.map((value) => this.#library.numeral(value)), ...proofs);
  }

  #remember(kind: string, a: bigint, b: bigint, prove: () => Term): Term {
    const table = obtain(this.#facts, kind, () => new Map());
    const row = obtain(table, a, () => new Map());
    return obtain(row, b, prove);
  }

  /** succ a = ⌜a + 1⌝ */
  successor(a: bigint): Term {
    return this.#remember("succ", a, 0n, () => {
      if (a === 0n) return this.use("Binary.succ_zero", []);
      const half = a >> 1n;
      if ((a & 1n) === 0n) return this.use("Binary.succ_even", [half]);
      return this.use("Binary.succ_odd", [half, half + 1n], this.successor(half));
    });
  }

  /** A positive numeral as the successor of another. */
  asSuccessor(a: bigint): Equation {
    const left = successor(this.#library.numeral(a - 1n));
    return symmetric({ left, right: this.#library.numeral(a), proof: this.successor(a - 1n) });
  }

  /** a + b = ⌜a + b⌝ */
  add(a: bigint, b: bigint): Term {
    return this.#remember("add", a, b, () => {
      if (a === 0n) return this.use("zero_add", [b]);
      if (b === 0n) return this.use("add_zero", [a]);
      const [x, y] = [a >> 1n, b >> 1n];
      const name = `Binary.add_${parity(a)}_${parity(b)}`;
      if ((a & b & 1n) === 0n) return this.use(name, [x, y, x + y], this.add(x, y));
      return this.use(name, [x, y, x + y, x + y + 1n], this.add(x, y), this.successor(x + y));
    });
  }

  /** a * b = ⌜a · b⌝ */
  multiply(a: bigint, b: bigint): Term {
    return this.#remember("mul", a, b, () => {
      if (a === 0n) return this.use("zero_mul", [b]);
      if (b === 0n) return this.use("mul_zero", [a]);
      if (a === 1n) return this.use("one_mul", [b]);
      if (b === 1n) return this.use("mul_one", [a]);
      if (a > b) return this.use("Binary.mul_swap", [a, b, a * b], this.multiply(b, a));
      const half = a >> 1n;
      const inner = this.multiply(half, b);
      if ((a & 1n) === 0n) return this.use("Binary.mul_even", [half, b, half * b], inner);
      return this.use("Binary.mul_odd", [half, b, half * b, a * b], inner, this.add(2n * half * b, b));
    });
  }

  /** pow a n = ⌜aⁿ⌝. The value grows with the proof, so that a limit on steps stops both. */
  power(a: bigint, n: bigint): { value: bigint; proof: Term } {
    if (n === 0n) return { value: 1n, proof: this.use("pow_zero", [a]) };
    const half = this.power(a, n >> 1n);
    const square = half.value * half.value;
    const [numbers, proofs] = [
      [a, n >> 1n, half.value, square],
      [half.proof, this.multiply(half.value, half.value)],
    ];
    if ((n & 1n) === 0n) return { value: square, proof: this.use("Binary.pow_even", numbers, ...proofs) };
    const value = a * square;
    return {
      value,
      proof: this.use("Binary.pow_odd", [...numbers, value], ...proofs, this.multiply(a, square)),
    };
  }

  /** a ≠ 0 */
  nonzero(a: bigint): Term {
    return this.#remember("nonzero", a, 0n, () =>
      (a & 1n) === 1n
        ? this.use("Binary.odd_nonzero", [a >> 1n])
        : this.use("Binary.even_nonzero", [a >> 1n], this.nonzero(a >> 1n)),
    );
  }

  /** le a b = true, or le a b = false, whichever holds. */
  compare(a: bigint, b: bigint): Term {
    if (a <= b) return this.use("Binary.le_true", [a, b - a, b], this.add(a, b - a));
    return this.use("Binary.le_false", [a, a - b, b], this.add(a - b, b), this.nonzero(a - b));
  }

  /** What one of the library's operators makes of two numerals; nothing if it has no lemma for that yet. */
  evaluate(operator: string, a: bigint, b: bigint): { value: Term; proof: Term } | undefined {
    const library = this.#library;
    const result = (needs: string, value: bigint, prove: () => Term): ReturnType<Numerals["evaluate"]> =>
      library.has(needs) ? { value: library.numeral(value), proof: prove() } : undefined;
    const division = (): Term => {
      const [quotient, remainder] = [a / b, a % b];
      const numbers = [a, b, quotient, remainder, a - remainder];
      const [product, sum] = [this.multiply(b, quotient), this.add(a - remainder, remainder)];
      return this.use(`Binary.${operator}`, numbers, product, sum, this.compare(b, remainder));
    };
    switch (operator) {
      case "add":
        return result("Binary.add_odd_odd", a + b, () => this.add(a, b));
      case "mul":
        return result("Binary.mul_odd", a * b, () => this.multiply(a, b));
      case "le":
        return library.has("Binary.le_false")
          ? { value: library.boolean(a <= b), proof: this.compare(a, b) }
          : undefined;
      case "sub":
        return a <= b
          ? result("Binary.sub", 0n, () => this.use("sub_eq_zero", [a, b], this.compare(a, b)))
          : result("Binary.sub", a - b, () => this.use("Binary.sub", [a, b, a - b], this.add(a - b, b)));
      case "div":
        return b === 0n ? undefined : result("Binary.div", a / b, division);
      case "mod":
        return b === 0n ? undefined : result("Binary.mod", a % b, division);
      default:
        return undefined;
    }
  }
}

function parity(value: bigint): string {
  return (value & 1n) === 0n ? "even" : "odd";
}
