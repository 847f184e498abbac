// Nat and Int as the arithmetic procedures see them: numerals, facts about numerals, and lemmas by name.

import type { Library } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { NAT, type Term } from "../../term/term.ts";
import { Numerals } from "./numerals.ts";

export class Carrier {
  readonly library: Library;
  readonly isInt: boolean;
  readonly numerals: Numerals;
  readonly tick: () => void;
  readonly #signed = new Map<string, Term>();

  /** `tick` is called at every step, and may throw to end the work. */
  constructor(library: Library, isInt: boolean, tick: () => void) {
    this.library = library;
    this.isInt = isInt;
    this.numerals = new Numerals(library, tick);
    this.tick = tick;
  }

  get type(): Term {
    return this.isInt ? this.library.int : NAT;
  }

  /** An operator or a law. The library has each under one name for Nat, and under `Int.` for Int. */
  call(name: string, ...values: readonly Term[]): Term {
    return this.library.call(this.isInt ? `Int.${name}` : name, ...values);
  }

  /** The proposition left ≤ right. */
  atMost(left: Term, right: Term): Term {
    return this.library.is(this.call("le", left, right), true);
  }

  numeral(value: bigint): Term {
    return this.isInt ? this.library.integer(value) : this.library.numeral(value);
  }

  /** a + b = ⌜a + b⌝ */
  add(a: bigint, b: bigint): Term {
    const { numerals } = this;
    if (!this.isInt) return numerals.add(a, b);
    return obtain(this.#signed, `${a}+${b}`, () => {
      const sum = (name: string, x: bigint, y: bigint): Term =>
        numerals.use(`Int.Binary.${name}`, [x, y, x + y], numerals.add(x, y));
      if (a < 0n && b < 0n) return sum("add_negatives", -a, -b);
      if (a < 0n)
        return this.call("Binary.add_swap", ...[a, b, a + b].map((x) => this.numeral(x)), this.add(b, a));
      if (b >= 0n) return sum("add", a, b);
      return a + b >= 0n ? sum("add_smaller", a + b, -b) : sum("add_larger", a, -(a + b));
    });
  }

  /** a * b = ⌜a · b⌝ */
  multiply(a: bigint, b: bigint): Term {
    const { numerals } = this;
    if (!this.isInt) return numerals.multiply(a, b);
    return obtain(this.#signed, `${a}*${b}`, () => {
      if (a === 0n) return this.call("zero_mul", this.numeral(b));
      if (b === 0n) return this.call("mul_zero", this.numeral(a));
      const [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
      const signs = `${a < 0n ? "minus" : "plus"}_${b < 0n ? "minus" : "plus"}`;
      return numerals.use(`Int.Binary.mul_${signs}`, [x, y, x * y], numerals.multiply(x, y));
    });
  }
}
