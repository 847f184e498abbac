// Lemmas about powers that no pattern could call for, since they rest on how the values of exponents are related.

import { linearOf } from "../../../proof/arithmetic/polynomials.ts";
import { absolute } from "../../../proof/arithmetic/search/linear.ts";
import { instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { isInt } from "../../../term/library.ts";
import { libraryCall, numeralValue } from "../../../term/recognise.ts";
import type { Term } from "../../../term/term.ts";
import type { Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

const MOST_ROUNDS = 12;
/** Comparisons with numerals never run out, so after a few rounds of them they are guesses. */
const [EARLY_BOUNDINGS, MOST_BOUNDINGS] = [3, 12];
const MOST_POWERS = 12;
/** No lemma has a numeral power with a larger exponent. */
const LARGEST_EXPONENT = 1024n;

/** `pow a n = value`, as a model has it. */
interface Power {
  readonly isInteger: boolean;
  readonly base: Vertex;
  readonly exponent: Vertex;
  readonly a: bigint;
  readonly n: bigint;
  readonly value: bigint;
}

/** A theorem of the library, and its arguments. */
type Citation = readonly [name: string, ...values: Term[]];

export class Powers extends Theory {
  readonly #vertices: Vertex[] = [];
  #rounds = 0;
  #boundings = 0;

  override describe(vertex: Vertex): void {
    const isPower =
      /^(?:Int\.)?pow$/.test(libraryCall(vertex.term)?.name ?? "") && vertex.operands.length === 2;
    if (isPower) this.#vertices.push(vertex);
  }

  /** A power to a numeral is unfolded into a product. Inference has the rules, and too many candidates for more. */
  override isIdle(): boolean {
    if (this.problem.setting.isEntailment) return true;
    return this.#vertices.every(({ term }) => numeralValue(at(spine(term).values, 1)) !== undefined);
  }

  override check(model: Model): void {
    if (this.isIdle() || this.#rounds >= MOST_ROUNDS) return;
    const powers = this.#powersIn(model);
    const naturals = powers.filter(({ isInteger }) => !isInteger);
    const related = [
      ...powers.flatMap((power) => [...alone(power), ...sums(power, powers)]),
      ...naturals.flatMap((one) =>
        naturals.flatMap((other) => [...ordered(one, other), ...this.#rebased(one, other)]),
      ),
    ];
    if (this.#cite(related)) this.#rounds++;
    else if (this.#boundings < EARLY_BOUNDINGS) this.#bound(naturals);
  }

  /** That a power divides the higher ones brings in a product, and is seldom of use. */
  override guess(model: Model): void {
    if (this.isIdle()) return;
    const naturals = this.#powersIn(model).filter(({ isInteger }) => !isInteger);
    if (this.#boundings < MOST_BOUNDINGS) this.#bound(naturals);
    const powers = naturals.filter(({ exponent }) => exponent.level === 0);
    for (const low of powers) {
      const higher = powers.filter(
        ({ a, n, value }) => a === low.a && low.n < n && low.value > 0n && value % low.value !== 0n,
      );
      const citations = higher.map(
        ({ exponent }): Citation => ["pow_sub", low.base.term, low.exponent.term, exponent.term],
      );
      this.#cite(citations, 1);
    }
  }

  #bound(powers: readonly Power[]): void {
    if (this.#cite(powers.flatMap((power) => this.#bounded(power)))) this.#boundings++;
  }

  #powersIn(model: Model): Power[] {
    return this.#vertices
      .filter(({ position }) => position < model.length)
      .toSorted((one, other) => one.level - other.level)
      .slice(0, MOST_POWERS)
      .map(({ position, type, operands }) => {
        const [base, exponent] = [
          at(this.graph.vertices, at(operands, 0)),
          at(this.graph.vertices, at(operands, 1)),
        ];
        const [a, n, value] = [at(model, base.position), at(model, exponent.position), at(model, position)];
        return { isInteger: isInt(type), base, exponent, a, n, value };
      });
  }

  /** Whether any was new. The library's own proofs have only the theorems before them. */
  #cite(citations: readonly Citation[], level = 0): boolean {
    const { size } = this.problem;
    for (const [name, ...values] of citations) {
      const theorem = this.library.find(name);
      if (theorem !== undefined) this.problem.add(instance(theorem, [], values), level);
    }
    return this.problem.size > size;
  }

  #hasConstantBase({ base, a }: Power): boolean {
    const { graph } = this;
    return a > 1n && linearOf(graph.normalise(graph.sideOf(base)).value).coefficients.size === 0;
  }

  /** `pow 8 n` is `pow 2 (3 * n)`. */
  #rebased(small: Power, large: Power): Citation[] {
    if (small.a >= large.a || !this.#hasConstantBase(small) || !this.#hasConstantBase(large)) return [];
    const count = logarithm(small.a, large.a);
    const isPower = small.a ** count === large.a;
    return isPower ? [["pow_mul", small.base.term, this.library.numeral(count), large.exponent.term]] : [];
  }

  /** Compares a power of a numeral with the nearest numeral power to the value that it is given. */
  #bounded(power: Power): Citation[] {
    const { base, exponent, a, n, value } = power;
    if (!this.#hasConstantBase(power)) return [];
    const [below, above] = [logarithm(a, value - 1n), logarithm(a, value) + 1n];
    if (above > LARGEST_EXPONENT) return [];
    const compared = (low: Term, high: Term): Citation[] => [["pow_le_pow", base.term, low, high]];
    if (n >= above) return compared(this.library.numeral(above), exponent.term);
    return value > a ** n ? compared(exponent.term, this.library.numeral(below)) : [];
  }
}

/** Rounded down, and zero for a value below one. */
function logarithm(base: bigint, value: bigint): bigint {
  let count = 0n;
  for (let power = base; power <= value; power *= base) count++;
  return count;
}

function alone({ isInteger, base, exponent, a, n, value }: Power): Citation[] {
  const own = (name: string, isBroken: boolean): Citation[] =>
    isBroken ? [[name, base.term, exponent.term]] : [];
  if (!isInteger) return own("pow_trivial", n === 0n || a === 1n ? value !== 1n : a === 0n && value !== 0n);
  const isRight = (n <= LARGEST_EXPONENT || absolute(a) <= 1n) && value === a ** n;
  return own(a < 0n ? "Int.pow_of_negative" : "Int.pow_of_natural", !isRight);
}

function ordered(low: Power, high: Power): Citation[] {
  if (low.a === high.a && low.a > 0n && low.n < high.n && low.a * low.value > high.value)
    return [["mul_pow_le_pow", low.base.term, low.exponent.term, high.exponent.term]];
  if (low.a >= high.a || low.n > high.n || low.value < high.value || high.n === 0n) return [];
  return [["pow_lt_pow_left", low.base.term, high.base.term, low.exponent.term, high.exponent.term]];
}

/** Where an exponent is one more than another, or the sum of two others, or one more than that. */
function sums(whole: Power, powers: readonly Power[]): Citation[] {
  const parts = powers.filter(
    (part) => part !== whole && part.isInteger === whole.isInteger && part.a === whole.a && part.n > 0n,
  );
  const prefix = whole.isInteger ? "Int." : "";
  const citing = (name: string, ...summands: Power[]): Citation => [
    prefix + name,
    whole.base.term,
    ...[...summands, whole].map(({ exponent }) => exponent.term),
  ];
  return parts.flatMap((one, position) => [
    ...(one.n + 1n === whole.n && whole.a * one.value !== whole.value ? [citing("pow_of_succ", one)] : []),
    ...parts.slice(position).flatMap((other) => {
      const excess = whole.n - one.n - other.n;
      const isBroken =
        (excess === 0n || excess === 1n) && whole.a ** excess * one.value * other.value !== whole.value;
      return isBroken ? [citing("pow_of_sum", one, other)] : [];
    }),
  ]);
}
