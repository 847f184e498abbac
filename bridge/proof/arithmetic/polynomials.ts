// Polynomials in normal form, and their sums and products with proofs that are built on demand.
//
// As a term, a polynomial is `c₁*x₁ + (c₂*x₂ + (… + k))`, the highest variable first. A product of
// variables is itself a variable, whose term is `x * (y * …)`, the highest factor first.

import { at, lazy } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { node, type Term } from "../../term/term.ts";
import type { Carrier } from "./carrier.ts";
import { add, type Linear } from "./search/linear.ts";

/** Polynomials are interned, so equal ones are the same object. */
export interface Polynomial {
  readonly serial: number;
  /** Of the first variable; or the constant, if there is no rest. */
  readonly coefficient: bigint;
  readonly variable: number;
  readonly rest: Polynomial | undefined;
  readonly term: () => Term;
}

/** A value, and a proof that some term equals the value's term. */
export interface Derived<Value = Polynomial> {
  readonly value: Value;
  readonly proof: () => Term;
}

/** The terms that polynomials are over. */
export interface Variables {
  termOf(variable: number): Term;
  /** A new variable for the product of two. */
  product(term: Term, first: number, rest: number): number;
}

/** An argument of a lemma. A `bigint` stands for its numeral, and a `number` for the term of that variable. */
type Argument = bigint | number | Polynomial | Term;

const NO_VARIABLE = -1;

export class Polynomials {
  readonly carrier: Carrier;
  readonly #variables: Variables;
  readonly #all = new Map<string, Polynomial>();
  readonly #results = new Map<string, Derived>();
  readonly #products = new Map<string, number>();
  readonly #factors = new Map<number, readonly [first: number, rest: number]>();

  constructor(carrier: Carrier, variables: Variables) {
    this.carrier = carrier;
    this.#variables = variables;
  }

  constant(value: bigint): Polynomial {
    return this.#make(value, NO_VARIABLE, undefined);
  }

  /** x = 1*x + 0 */
  variable(index: number): Derived {
    return this.#by(this.#make(1n, index, this.constant(0n)), "Polynomial.variable", () => [index]);
  }

  fromLinear({ coefficients, constant }: Linear): Polynomial {
    const ascending = [...coefficients].sort(([left], [right]) => left - right);
    return ascending.reduce((rest, [x, factor]) => this.#make(factor, x, rest), this.constant(constant));
  }

  #make(coefficient: bigint, variable: number, rest: Polynomial | undefined): Polynomial {
    return obtain(this.#all, `${coefficient} ${variable} ${rest?.serial}`, () => {
      const term = lazy(() =>
        rest ? this.#call("add", this.#call("mul", coefficient, variable), rest) : this.#termOf(coefficient),
      );
      return { serial: this.#all.size, coefficient, variable, rest, term };
    });
  }

  #termOf(part: Argument): Term {
    if (typeof part === "bigint") return this.carrier.numeral(part);
    return typeof part === "number" ? this.#variables.termOf(part) : "kind" in part ? part : part.term();
  }

  #call(name: string, ...parts: readonly Argument[]): Term {
    return this.carrier.call(name, ...parts.map((part) => this.#termOf(part)));
  }

  /** The result of one step, by a lemma. */
  #by<Value>(value: Value, lemma: string, parts: () => readonly Argument[]): Derived<Value> {
    return { value, proof: lazy(() => this.#call(lemma, ...parts())) };
  }

  #remember(key: string, derive: () => Derived): Derived {
    return obtain(this.#results, key, () => {
      this.carrier.tick();
      return derive();
    });
  }

  /** p + q = r */
  add(p: Polynomial, q: Polynomial): Derived {
    return this.#remember(`${p.serial}+${q.serial}`, () => {
      if (isZero(p)) return this.#by(q, "zero_add", () => [q]);
      if (isZero(q)) return this.#by(p, "add_zero", () => [p]);
      const [a, b] = [p.coefficient, q.coefficient];
      if (p.rest !== undefined && p.variable > q.variable) return this.#addOneSided("left", p, p.rest, q);
      if (q.rest !== undefined && q.variable > p.variable) return this.#addOneSided("right", q, p, q.rest);
      if (p.rest === undefined || q.rest === undefined) {
        return { value: this.constant(a + b), proof: () => this.carrier.add(a, b) };
      }
      const rests = [p.rest, q.rest] as const;
      const sum = this.add(...rests);
      const tail = (): Argument[] => [p.variable, ...rests, sum.value, this.carrier.add(a, b), sum.proof()];
      if (a + b === 0n) return this.#by(sum.value, "Polynomial.add_cancel", () => [a, b, ...tail()]);
      const value = this.#make(a + b, p.variable, sum.value);
      return this.#by(value, "Polynomial.add_both", () => [a, b, a + b, ...tail()]);
    });
  }

  #addOneSided(side: "left" | "right", leader: Polynomial, p: Polynomial, q: Polynomial): Derived {
    const sum = this.add(p, q);
    const value = this.#make(leader.coefficient, leader.variable, sum.value);
    const summand = (): Term => at(at(leader.term().operands, 0).operands, 1);
    return this.#by(value, `Polynomial.add_${side}`, () => [summand(), p, q, sum.value, sum.proof()]);
  }

  /** k * p = r */
  scale(k: bigint, p: Polynomial): Derived {
    return this.#remember(`${k}·${p.serial}`, () => {
      if (k === 0n) return this.#by(this.constant(0n), "zero_mul", () => [p]);
      if (k === 1n) return this.#by(p, "one_mul", () => [p]);
      const { coefficient: a, variable, rest } = p;
      if (rest === undefined)
        return { value: this.constant(k * a), proof: () => this.carrier.multiply(k, a) };
      const scaled = this.scale(k, rest);
      return this.#by(this.#make(k * a, variable, scaled.value), "Polynomial.scale", () => [
        ...[k, a, k * a, variable, rest, scaled.value],
        ...[this.carrier.multiply(k, a), scaled.proof()],
      ]);
    });
  }

  /** p * q = r */
  multiply(p: Polynomial, q: Polynomial): Derived {
    const { coefficient, variable, rest } = p;
    if (rest === undefined) return this.scale(coefficient, q);
    return this.#remember(`${p.serial}*${q.serial}`, () => {
      if (q.rest === undefined) {
        const scaled = this.scale(q.coefficient, p);
        return this.#by(scaled.value, "Binary.mul_swap", () => [p, q, scaled.value, scaled.proof()]);
      }
      const [first, others] = [this.#multiplySummand(coefficient, variable, q), this.multiply(rest, q)];
      const sum = this.add(first.value, others.value);
      return this.#by(sum.value, "Polynomial.mul_sum", () => [
        ...[coefficient, variable, rest, q, first.value, others.value, sum.value],
        ...[first.proof(), others.proof(), sum.proof()],
      ]);
    });
  }

  /** (a*x) * q = r */
  #multiplySummand(a: bigint, x: number, { coefficient: b, variable: y, rest }: Polynomial): Derived {
    const zero = this.constant(0n);
    const factors = (): Term => this.carrier.multiply(a, b);
    if (rest === undefined) {
      if (b === 0n) return this.#by(zero, "mul_zero", () => [this.#call("mul", a, x)]);
      const value = this.#make(a * b, x, zero);
      return this.#by(value, "Polynomial.mul_constant", () => [a, b, a * b, x, factors()]);
    }
    const [monomial, others] = [this.#multiplyVariables(x, y), this.#multiplySummand(a, x, rest)];
    const sum = this.add(this.#make(a * b, monomial.value, zero), others.value);
    return this.#by(sum.value, "Polynomial.mul_summand", () => [
      ...[a, b, a * b, x, y, monomial.value, rest, others.value, sum.value],
      ...[factors(), monomial.proof(), others.proof(), sum.proof()],
    ]);
  }

  /** x * y = z */
  #multiplyVariables(x: number, y: number): Derived<number> {
    const [[xFirst, xRest], [yFirst]] = [this.#factors.get(x) ?? [x], this.#factors.get(y) ?? [y]];
    if (xFirst < yFirst) {
      const { value, proof } = this.#multiplyVariables(y, x);
      return this.#by(value, "Binary.mul_swap", () => [x, y, value, proof()]);
    }
    if (xRest === undefined) {
      const value = this.#product(x, y);
      return { value, proof: () => node("rfl", this.#termOf(value)) };
    }
    const inner = this.#multiplyVariables(xRest, y);
    const value = this.#product(xFirst, inner.value);
    return this.#by(value, "Polynomial.mul_factor", () => [xFirst, xRest, y, inner.value, inner.proof()]);
  }

  #product(first: number, rest: number): number {
    return obtain(this.#products, `${first} ${rest}`, () => {
      const index = this.#variables.product(this.#call("mul", first, rest), first, rest);
      this.#factors.set(index, [first, rest]);
      return index;
    });
  }
}

function isZero({ coefficient, rest }: Polynomial): boolean {
  return rest === undefined && coefficient === 0n;
}

export function linearOf(polynomial: Polynomial): Linear {
  const coefficients = new Map<number, bigint>();
  let p = polynomial;
  for (; p.rest !== undefined; p = p.rest) coefficients.set(p.variable, p.coefficient);
  return { coefficients, constant: p.coefficient };
}

/** left − right */
export function difference(left: Polynomial, right: Polynomial): Linear {
  return add(linearOf(left), linearOf(right), -1n);
}
