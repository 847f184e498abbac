// What makes division unique. If some numbers lie between 0 and d, and a sum of them is a multiple d·Q, then the
// integer Q has only a few values, and at each of them d·Q is linear.

import { at } from "../../../../kernel/rejection.ts";
import { obtain } from "../../../term/memo.ts";
import type { Derived, Elimination, Lemma } from "./elimination.ts";
import { absolute, add, constant, gcd, type Linear, negate, scale, textOf, variable } from "./linear.ts";
import type { Ring } from "./ring.ts";

/** The farthest from zero that a quotient is followed. */
const MOST_MULTIPLES = 3n;
const MOST_SMALL = 16;

/** Σ weight·small = d·quotient + rest, where the variables of `weights` are positions of small numbers. */
interface Sum {
  readonly weights: Linear;
  readonly quotient: Linear;
  readonly rest: Linear;
  readonly lemmas: readonly Lemma[];
}

/** `system` comes of `rows`, and the divisors are positive. */
export function quotientLemmas(
  ring: Ring,
  rows: readonly Linear[],
  system: Elimination,
  divisors: readonly Linear[],
): Lemma[] {
  const leaves = [...ring.leavesOf(rows)].map(variable);
  const classes = new Map<string, Linear[]>();
  const keyOf = (form: Linear): string => textOf(system.reduce(form).form);
  for (const divisor of divisors)
    if (divisor.coefficients.size > 0) obtain(classes, keyOf(divisor), () => []).push(divisor);
  for (const leaf of classes.size > 0 ? leaves : []) classes.get(keyOf(leaf))?.push(leaf);
  return [...classes.values()].flatMap((equals) =>
    lemmasFor(ring, system, system.reduce(at(equals, 0)), numbersBelow(rows, equals)),
  );
}

/** What the rows put below one of some numbers, in any count of steps. */
function numbersBelow(rows: readonly Linear[], bounds: readonly Linear[]): Linear[] {
  const found = new Map(bounds.map((bound) => [textOf(bound), bound]));
  const { size } = found;
  for (const bound of found.values()) {
    for (const row of found.size < MOST_SMALL ? rows : []) {
      const below = { ...add(row, bound), constant: 0n };
      const summands = [...below.coefficients.values()];
      const isBelow =
        summands.length > 0 && summands.length + bound.coefficients.size === row.coefficients.size;
      if (isBelow && summands.every((coefficient) => coefficient > 0n)) found.set(textOf(below), below);
    }
  }
  return [...found.values()].slice(size);
}

function lemmasFor(ring: Ring, system: Elimination, divisor: Derived, small: readonly Linear[]): Lemma[] {
  if (divisor.form.coefficients.size === 0) return [];
  const sumOf = ({ form, lemmas }: Derived, weights: Linear): Sum => {
    const { quotient, remainder } = ring.divide(form, divisor.form);
    return { weights, quotient, rest: remainder, lemmas };
  };
  const sums = [
    ...system.equations.map((equation) => sumOf(equation, constant(0n))),
    ...small.map((form, position) => sumOf(system.reduce(form), variable(position))),
  ];
  return multiples(ring, sums)
    .filter(({ quotient }) => quotient.coefficients.size > 0)
    .flatMap((sum) => [...divisor.lemmas, ...sum.lemmas, ...cases(divisor.form, sum)]);
}

/** By Gaussian elimination, a basis of the combinations whose rest is a constant. */
function multiples(ring: Ring, sums: readonly Sum[]): Sum[] {
  const [pivots, found]: [Sum[], Sum[]] = [[], []];
  for (const given of sums) {
    const sum = pivots.reduce((own, pivot) => {
      const [leader, leading] = ring.leaderOf(pivot.rest);
      const coefficient = own.rest.coefficients.get(leader);
      if (coefficient === undefined) return own;
      ring.spend(own.rest.coefficients.size);
      const common = gcd(leading, coefficient);
      const combine = (part: "weights" | "quotient" | "rest"): Linear =>
        add(scale(own[part], leading / common), pivot[part], -coefficient / common);
      const lemmas = [...own.lemmas, ...pivot.lemmas];
      return { weights: combine("weights"), quotient: combine("quotient"), rest: combine("rest"), lemmas };
    }, given);
    (sum.rest.coefficients.size === 0 ? found : pivots).push(sum);
  }
  return found;
}

/** d·Q against d·k, for each k that Q may reach and the first on either side that it cannot. */
function cases(divisor: Linear, { weights, quotient, rest }: Sum): Lemma[] {
  const reach = (sign: bigint): bigint => {
    const sizes = [...weights.coefficients.values()].filter((weight) => sign * weight > 0n).map(absolute);
    const total = sizes.reduce((sum, size) => sum + size, sign * rest.constant < 0n ? 1n : 0n);
    return total < 1n ? 1n : total > MOST_MULTIPLES ? MOST_MULTIPLES : total;
  };
  const lemmas: Lemma[] = [];
  for (let bound = -reach(-1n); bound < reach(1n); bound++) {
    const below = add(quotient, constant(-bound));
    for (const side of [below, negate(below)])
      lemmas.push({ kind: "signs", factors: [scale(divisor, -1n), side] });
  }
  return lemmas;
}
