// Polynomials as linear forms whose variables are monomials, so that the simplex can take them as they are.

import { at } from "../../../../kernel/rejection.ts";
import { obtain } from "../../../term/memo.ts";
import { add, constant, type Linear, variable } from "./linear.ts";

/** The monomial with no factor. */
export const ONE = -1;

export type Summand = readonly [monomial: number, coefficient: bigint];

export function summandsOf(form: Linear): Summand[] {
  return form.constant === 0n ? [...form.coefficients] : [...form.coefficients, [ONE, form.constant]];
}

/** A monomial as a polynomial. */
export function single(monomial: number): Linear {
  return monomial === ONE ? constant(1n) : variable(monomial);
}

export class Ring {
  /** Is told of all work, in products of two summands, and may throw to end a search. */
  readonly spend: (work: number) => void;
  readonly #factors: (readonly number[])[];
  readonly #monomials = new Map<string, number>([["", ONE]]);
  readonly #products = new Map<number, Map<number, number>>();

  /** For each variable its factors. One that is no product is a leaf, and its own factor. */
  constructor(factors: readonly (readonly number[])[], spend: (work: number) => void) {
    this.spend = spend;
    this.#factors = factors.map((own) => own.toSorted((one, other) => other - one));
    for (const [monomial, own] of this.#factors.entries()) this.#monomials.set(own.join(), monomial);
  }

  /** Leaves, the highest first, each as often as it divides. */
  factorsOf(monomial: number): readonly number[] {
    return monomial === ONE ? [] : at(this.#factors, monomial);
  }

  monomialOf(factors: readonly number[]): number {
    const sorted = factors.toSorted((one, other) => other - one);
    return obtain(this.#monomials, sorted.join(), () => this.#factors.push(sorted) - 1);
  }

  degreeOf({ coefficients }: Linear): number {
    return Math.max(0, ...Array.from(coefficients.keys(), (monomial) => this.factorsOf(monomial).length));
  }

  /** The leaves of the monomials that have at least `degree` factors. */
  leavesOf(forms: readonly Linear[], degree = 1): Set<number> {
    const all = forms.flatMap((form) => Array.from(form.coefficients.keys(), (each) => this.factorsOf(each)));
    return new Set(all.filter(({ length }) => length >= degree).flat());
  }

  times(one: number, other: number): number {
    const row = obtain(this.#products, one, () => new Map());
    return obtain(row, other, () => this.monomialOf([...this.factorsOf(one), ...this.factorsOf(other)]));
  }

  /** Nothing if the second monomial does not divide the first. */
  over(dividend: number, divisor: number): number | undefined {
    const rest = [...this.factorsOf(dividend)];
    for (const factor of this.factorsOf(divisor)) {
      if (!rest.includes(factor)) return undefined;
      rest.splice(rest.indexOf(factor), 1);
    }
    return this.monomialOf(rest);
  }

  /** By degree, and then by the highest factors. Multiplying both monomials by a third keeps their order. */
  compare(one: number, other: number): number {
    const [first, second] = [this.factorsOf(one), this.factorsOf(other)];
    if (first.length !== second.length) return first.length - second.length;
    const position = first.findIndex((factor, each) => factor !== second[each]);
    return position < 0 ? 0 : at(first, position) - at(second, position);
  }

  leaderOf(form: Linear): Summand {
    return summandsOf(form).reduce(
      (leader, each) => (this.compare(each[0], leader[0]) >= 0 ? each : leader),
      [ONE, 0n],
    );
  }

  multiply(left: Linear, right: Linear): Linear {
    const [firsts, seconds] = [summandsOf(left), summandsOf(right)];
    this.spend(firsts.length * seconds.length);
    const coefficients = new Map<number, bigint>();
    for (const [x, a] of firsts) {
      for (const [y, b] of seconds) {
        const monomial = this.times(x, y);
        const sum = (coefficients.get(monomial) ?? 0n) + a * b;
        if (sum === 0n) coefficients.delete(monomial);
        else coefficients.set(monomial, sum);
      }
    }
    coefficients.delete(ONE);
    return { coefficients, constant: left.constant * right.constant };
  }

  /**
   * dividend = divisor·quotient + remainder, where `leader` divides no summand of the remainder. The leader must be
   * the divisor's greatest summand, or a leaf that is in no other.
   */
  divide(
    dividend: Linear,
    divisor: Linear,
    [leader, leading]: Summand = this.leaderOf(divisor),
  ): { quotient: Linear; remainder: Linear } {
    let [quotient, remainder] = [constant(0n), dividend];
    for (;;) {
      let step = constant(0n);
      for (const [monomial, coefficient] of remainder.coefficients) {
        const rest = coefficient % leading === 0n ? this.over(monomial, leader) : undefined;
        if (rest !== undefined) step = add(step, single(rest), coefficient / leading);
      }
      if (summandsOf(step).length === 0) return { quotient, remainder };
      [quotient, remainder] = [add(quotient, step), add(remainder, this.multiply(divisor, step), -1n)];
    }
  }
}
