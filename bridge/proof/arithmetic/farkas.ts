// Refutes linear constraints over Nat or Int: a search finds a witness, and this file builds its proof.

import { apply, at, hypothesis, lazy, not } from "../../term/build.ts";
import { node, type Term } from "../../term/term.ts";
import { type Side, sideOf } from "./normaliser.ts";
import { difference, type Polynomial, type Polynomials } from "./polynomials.ts";
import type { Linear } from "./search/linear.ts";
import { refute, type Witness } from "./search/refute.ts";

export interface Comparison {
  readonly relation: "≤" | "=";
  readonly left: Side;
  readonly right: Side;
}

/** A comparison that is known to hold, or known not to. */
export interface Constraint extends Comparison {
  readonly holds: boolean;
  readonly evidence: () => Term;
}

/** left ≤ right */
export interface Row {
  readonly left: Polynomial;
  readonly right: Polynomial;
  readonly proof: () => Term;
}

/** The most splits that one refutation may try. */
const SPLITS = 2000;

/** `form ≤ 0` or `form = 0` with no negative number in it, so that it means the same over Nat. */
export function comparisonOf(
  polynomials: Polynomials,
  relation: Comparison["relation"],
  form: Linear,
): Comparison {
  const part = (sign: bigint): Side => {
    const summands = [...form.coefficients].filter(([, coefficient]) => sign * coefficient > 0n);
    const coefficients = new Map(summands.map(([index, coefficient]) => [index, sign * coefficient]));
    const constant = sign * form.constant > 0n ? sign * form.constant : 0n;
    return sideOf(polynomials.fromLinear({ coefficients, constant }));
  };
  return { relation, left: part(1n), right: part(-1n) };
}

export class Farkas {
  readonly #polynomials: Polynomials;

  constructor(polynomials: Polynomials) {
    this.#polynomials = polynomials;
  }

  /** A proof of ⊥, if one is found. Variables range over the integers, whatever the carrier. */
  refute(constraints: readonly Constraint[]): Term | undefined {
    const distinct = constraints.filter(({ relation, holds }) => relation === "=" && !holds);
    const rows = constraints.flatMap((each) => this.rows(each));
    return this.#refute(rows, distinct)?.();
  }

  #refute(rows: readonly Row[], distinct: readonly Constraint[]): (() => Term) | undefined {
    const { carrier } = this.#polynomials;
    const [first, ...others] = distinct;
    // Usually the only disequality is the reason for the lemma, and a search without it would be wasted.
    if (first === undefined || others.length > 0) {
      const forms = rows.map(({ left, right }) => difference(left, right));
      const outcome = refute(forms, { splits: SPLITS, tick: carrier.tick });
      if (outcome.kind === "refuted") return () => this.build(outcome.witness, rows);
    }
    if (first === undefined) return undefined;
    const cases: (() => Term)[] = [];
    for (const { left, right } of [first, { left: first.right, right: first.left }]) {
      const beyond = lazy(() => hypothesis(not(carrier.atMost(left.term(), right.term()))));
      const strict = this.rows({ relation: "≤", left, right, holds: false, evidence: beyond });
      const contradiction = this.#refute([...rows, ...strict], others);
      if (contradiction === undefined) return undefined;
      cases.push(() => node("lambda", beyond(), contradiction()));
    }
    const sides = [first.left.term(), first.right.term()];
    return () => carrier.call("Row.distinct", ...sides, first.evidence(), ...cases.map((each) => each()));
  }

  /** None for a disequality, two for an equation, and otherwise one. */
  rows({ relation, left, right, holds, evidence }: Constraint): Row[] {
    const polynomials = this.#polynomials;
    const { carrier } = polynomials;
    const [p, q] = [left.value, right.value];
    const use = (lemma: string, terms: readonly Term[] = [], proofs: readonly Term[] = []): Term => {
      const sides = [left.term(), right.term(), p.term(), q.term(), ...terms];
      return carrier.call(`Row.${lemma}`, ...sides, evidence(), left.proof(), right.proof(), ...proofs);
    };
    if (relation === "=") {
      const forward = { left: p, right: q, proof: lazy(() => use("of_equal")) };
      return holds ? [forward, { left: q, right: p, proof: lazy(() => use("of_equal_reversed")) }] : [];
    }
    const isNormal = left.term === p.term && right.term === q.term;
    if (holds) return [{ left: p, right: q, proof: isNormal ? evidence : lazy(() => use("of_le")) }];
    const { value, proof } = polynomials.add(polynomials.constant(1n), q);
    return [{ left: value, right: p, proof: lazy(() => use("of_not_le", [value.term()], [proof()])) }];
  }

  /** The proof of ⊥ that a witness stands for. Nothing is checked here: that is for the kernel. */
  build(witness: Witness, rows: readonly Row[]): Term {
    const polynomials = this.#polynomials;
    const { carrier } = polynomials;
    if (witness.kind === "split") {
      const comparison = comparisonOf(polynomials, "≤", witness.form);
      const claim = carrier.atMost(comparison.left.term(), comparison.right.term());
      const side = (holds: boolean, rest: Witness): Term => {
        const assumption = hypothesis(holds ? claim : not(claim));
        const added = this.rows({ ...comparison, holds, evidence: () => assumption });
        return node("lambda", assumption, this.build(rest, [...rows, ...added]));
      };
      return apply(side(false, witness.above), side(true, witness.below));
    }
    const scaled = witness.combination.map(({ row, factor }) => this.#scale(factor, at(rows, row)));
    const { left, right, proof } = this.#sum(scaled);
    const excess = difference(left, right).constant;
    const gap = excess > 0n ? excess : 1n;
    const terms = [carrier.library.numeral(gap), left.term(), right.term()];
    const balance = polynomials.add(polynomials.constant(gap), right).proof();
    return carrier.call("Row.absurd", ...terms, proof(), balance, carrier.numerals.nonzero(gap));
  }

  #scale(factor: bigint, row: Row): Row {
    if (factor === 1n) return row;
    const polynomials = this.#polynomials;
    const { carrier } = polynomials;
    const [left, right] = [polynomials.scale(factor, row.left), polynomials.scale(factor, row.right)];
    const terms = [row.left, row.right, left.value, right.value].map(({ term }) => term());
    const proofs = [row.proof(), left.proof(), right.proof()];
    const proof = carrier.call("Row.scale", carrier.library.numeral(factor), ...terms, ...proofs);
    return { left: left.value, right: right.value, proof: () => proof };
  }

  /** Adds by halves, so that a long sum costs n log n. */
  #sum(rows: readonly Row[]): Row {
    if (rows.length === 1) return at(rows, 0);
    const polynomials = this.#polynomials;
    const middle = rows.length >> 1;
    const [first, second] = [this.#sum(rows.slice(0, middle)), this.#sum(rows.slice(middle))];
    const left = polynomials.add(first.left, second.left);
    const right = polynomials.add(first.right, second.right);
    const sides = [first.left, first.right, second.left, second.right, left.value, right.value];
    const proofs = [first.proof(), second.proof(), left.proof(), right.proof()];
    const proof = polynomials.carrier.call("Row.add", ...sides.map(({ term }) => term()), ...proofs);
    return { left: left.value, right: right.value, proof: () => proof };
  }
}
