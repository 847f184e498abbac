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
    const proof = lazy(() => this.carrier.call("Polynomial.variable", this.#variables.termOf(index)));
    return { value: this.#make(1n, index, this.constant(0n)), proof };
  }

  fromLinear({ coefficients, constant }: Linear): Polynomial {
    const ascending = [...coefficients].sort(([left], [right]) => left - right);
    return ascending.reduce(
      (rest, [index, factor]) => this.#make(factor, index, rest),
      this.constant(constant),
    );
  }

  #make(coefficient: bigint, variable: number, rest: Polynomial | undefined): Polynomial {
    return obtain(this.#all, `${coefficient} ${variable} ${rest?.serial}`, () => {
      const { carrier } = this;
      const term = lazy(() => {
        const numeral = carrier.numeral(coefficient);
        if (rest === undefined) return numeral;
        const summand = carrier.call("mul", numeral, this.#variables.termOf(variable));
        return carrier.call("add", summand, rest.term());
      });
      return { serial: this.#all.size, coefficient, variable, rest, term };
    });
  }

  /** The result of one step, by a lemma whose arguments are numerals, polynomials, terms and proofs. */
  #by(value: Polynomial, lemma: string, parts: () => readonly (bigint | Polynomial | Term)[]): Derived {
    const { carrier } = this;
    const termOf = (part: bigint | Polynomial | Term): Term =>
      typeof part === "bigint" ? carrier.numeral(part) : "kind" in part ? part : part.term();
    return { value, proof: lazy(() => carrier.call(lemma, ...parts().map(termOf))) };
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
      if (isConstant(p, 0n)) return this.#by(q, "zero_add", () => [q]);
      if (isConstant(q, 0n)) return this.#by(p, "add_zero", () => [p]);
      const [a, b] = [p.coefficient, q.coefficient];
      if (p.rest !== undefined && p.variable > q.variable) return this.#addOneSided("left", p, p.rest, q);
      if (q.rest !== undefined && q.variable > p.variable) return this.#addOneSided("right", q, p, q.rest);
      if (p.rest === undefined || q.rest === undefined) {
        return { value: this.constant(a + b), proof: () => this.carrier.add(a, b) };
      }
      const rests = [p.rest, q.rest] as const;
      const sum = this.add(...rests);
      const tail = (): (Polynomial | Term)[] => {
        return [this.#variables.termOf(p.variable), ...rests, sum.value, this.carrier.add(a, b), sum.proof()];
      };
      if (a + b === 0n) return this.#by(sum.value, "Polynomial.add_cancel", () => [a, b, ...tail()]);
      return this.#by(this.#make(a + b, p.variable, sum.value), "Polynomial.add_both", () => [
        a,
        b,
        a + b,
        ...tail(),
      ]);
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
        ...[k, a, k * a, this.#variables.termOf(variable), rest, scaled.value],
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
        ...[coefficient, this.#variables.termOf(variable), rest, q, first.value, others.value, sum.value],
        ...[first.proof(), others.proof(), sum.proof()],
      ]);
    });
  }

  /** (a*x) * q = r */
  #multiplySummand(a: bigint, x: number, { coefficient: b, variable: y, rest }: Polynomial): Derived {
    const termOf = (index: number): Term => this.#variables.termOf(index);
    const zero = this.constant(0n);
    const factors = (): Term => this.carrier.multiply(a, b);
    if (rest === undefined) {
      if (b === 0n)
        return this.#by(zero, "mul_zero", () => [
          this.carrier.call("mul", this.carrier.numeral(a), termOf(x)),
        ]);
      return this.#by(this.#make(a * b, x, zero), "Polynomial.mul_constant", () => [
        a,
        b,
        a * b,
        termOf(x),
        factors(),
      ]);
    }
    const [monomial, others] = [this.#multiplyVariables(x, y), this.#multiplySummand(a, x, rest)];
    const sum = this.add(this.#make(a * b, monomial.value, zero), others.value);
    return this.#by(sum.value, "Polynomial.mul_summand", () => [
      ...[a, b, a * b, termOf(x), termOf(y), termOf(monomial.value), rest, others.value, sum.value],
      ...[factors(), monomial.proof(), others.proof(), sum.proof()],
    ]);
  }

  /** x * y = z */
  #multiplyVariables(x: number, y: number): Derived<number> {
    const { carrier } = this;
    const termOf = (index: number): Term => this.#variables.termOf(index);
    const [[xFirst, xRest], [yFirst]] = [this.#factors.get(x) ?? [x], this.#factors.get(y) ?? [y]];
    if (xFirst < yFirst) {
      const { value, proof } = this.#multiplyVariables(y, x);
      return {
        value,
        proof: lazy(() => carrier.call("Binary.mul_swap", ...[x, y, value].map(termOf), proof())),
      };
    }
    if (xRest === undefined) {
      const value = this.#product(x, y);
      return { value, proof: () => node("rfl", termOf(value)) };
    }
    const inner = this.#multiplyVariables(xRest, y);
    const terms = (): Term[] => [xFirst, xRest, y, inner.value].map(termOf);
    const proof = lazy(() => carrier.call("Polynomial.mul_factor", ...terms(), inner.proof()));
    return { value: this.#product(xFirst, inner.value), proof };
  }

  #product(first: number, rest: number): number {
    return obtain(this.#products, `${first} ${rest}`, () => {
      const term = this.carrier.call("mul", this.#variables.termOf(first), this.#variables.termOf(rest));
      const index = this.#variables.product(term, first, rest);
      this.#factors.set(index, [first, rest]);
      return index;
    });
  }
}

function isConstant({ coefficient, rest }: Polynomial, value: bigint): boolean {
  return rest === undefined && coefficient === value;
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
