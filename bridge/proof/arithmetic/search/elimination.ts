// Polynomial constraints, and the solving of their equations. Whatever is derived keeps the lemmas about products from
// which it follows by linear arithmetic.

import { absolute, type Linear, scale, textOf } from "./linear.ts";
import type { Ring, Summand } from "./ring.ts";

/** signs: if neither form is positive, their product is not negative. multiple: if the first is zero, so is the product. */
export interface Lemma {
  readonly kind: "signs" | "multiple";
  readonly factors: readonly [Linear, Linear];
}

export interface Derived {
  readonly form: Linear;
  readonly lemmas: readonly Lemma[];
}

/** Each row is at most zero, and each equation is zero. */
export interface System<Form = Derived> {
  readonly rows: readonly Form[];
  readonly equations: readonly Form[];
}

/** A leaf is not replaced in a product by a sum of more summands than this. */
const MOST_SUMMANDS = 12;

/** A system from which leaves are eliminated, for as long as an equation can be solved for one. */
export class Elimination implements System {
  readonly rows: readonly Derived[];
  /** Those that could not be solved. */
  readonly equations: readonly Derived[];
  readonly #ring: Ring;
  readonly #solved: (readonly [equation: Derived, pivot: Summand])[] = [];

  constructor(ring: Ring, given: System<Linear>) {
    this.#ring = ring;
    const { rows, equations } = withOpposedRowsJoined(given);
    const factors = ring.leavesOf([...rows, ...equations], 2);
    let open = equations.map((form): Derived => ({ form, lemmas: [] }));
    for (let next = this.#next(open, factors); next !== undefined; next = this.#next(open, factors)) {
      const [equation, pivot] = next;
      this.#solved.push(next);
      if (factors.has(pivot[0])) for (const leaf of ring.leavesOf([equation.form])) factors.add(leaf);
      open = open.filter((each) => each !== equation).map((each) => this.#replace(each, equation, pivot));
    }
    this.equations = open.filter(({ form }) => form.coefficients.size > 0 || form.constant !== 0n);
    this.rows = rows
      .map((form) => this.reduce(form))
      .filter(({ form }) => form.coefficients.size > 0 || form.constant > 0n);
  }

  /** An equal polynomial with no eliminated leaf in it. */
  reduce(form: Linear): Derived {
    return this.#solved.reduce<Derived>((each, step) => this.#replace(each, ...step), { form, lemmas: [] });
  }

  /** Short equations come first. A leaf that is in no product is the best pivot, since it needs no lemma. */
  #next(equations: readonly Derived[], factors: ReadonlySet<number>): [Derived, Summand] | undefined {
    const ring = this.#ring;
    const rank = ({ form }: Derived): number => ring.degreeOf(form) * MOST_SUMMANDS + form.coefficients.size;
    for (const equation of equations.toSorted((one, other) => rank(one) - rank(other))) {
      const { coefficients } = equation.form;
      const multiplied = ring.leavesOf([equation.form], 2);
      const pivots = [...coefficients]
        .filter(
          ([monomial, coefficient]) => absolute(coefficient) === 1n && ring.factorsOf(monomial).length === 1,
        )
        .filter(
          ([leaf]) => !multiplied.has(leaf) && (coefficients.size <= MOST_SUMMANDS || !factors.has(leaf)),
        )
        .sort(([one], [other]) => Number(factors.has(one)) - Number(factors.has(other)) || other - one);
      if (pivots[0] !== undefined) return [equation, pivots[0]];
    }
    return undefined;
  }

  #replace(derived: Derived, equation: Derived, pivot: Summand): Derived {
    const ring = this.#ring;
    const monomials = [...derived.form.coefficients.keys()];
    if (!monomials.some((monomial) => ring.factorsOf(monomial).includes(pivot[0]))) return derived;
    const { quotient, remainder } = ring.divide(derived.form, equation.form, pivot);
    return {
      form: remainder,
      lemmas: [...new Set([...derived.lemmas, ...lemmasOfMultiple(equation, quotient)])],
    };
  }
}

/** Those by which a multiple of an equation is zero. */
export function lemmasOfMultiple({ form, lemmas }: Derived, cofactor: Linear): readonly Lemma[] {
  return cofactor.coefficients.size === 0
    ? lemmas
    : [...lemmas, { kind: "multiple", factors: [form, cofactor] }];
}

function withOpposedRowsJoined(given: System<Linear>): System<Linear> {
  const rows = new Map<string, Linear>();
  const equations = [...given.equations];
  for (const row of given.rows) {
    if (rows.delete(textOf(scale(row, -1n)))) equations.push(row);
    else rows.set(textOf(row), row);
  }
  return { rows: [...rows.values()], equations };
}
