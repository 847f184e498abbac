// Polynomials whose squares may show that another is not negative.

import { at } from "../../../../kernel/rejection.ts";
import { absolute, add, constant, content, type Linear, scale, variable } from "./linear.ts";
import { ONE, type Ring, single, summandsOf } from "./ring.ts";

const MOST_COMPLETIONS = 12;
const MOST_SUMS = 600;
/** With more monomials than this, no coefficient is two. */
const MOST_FOR_TWOS = 5;

/**
 * Completes the square of the leading monomial, and goes on with what is left. For a quadratic form that is never
 * negative, this is its LDLᵀ decomposition.
 */
export function completedSquares(ring: Ring, form: Linear): Linear[] {
  const roots: Linear[] = [];
  for (let rest = form; roots.length < MOST_COMPLETIONS; ) {
    const [leader, leading] = ring.leaderOf(rest);
    const half = ring.monomialOf(ring.factorsOf(leader).filter((_, position) => position % 2 === 0));
    if (leader === ONE || leading < 0n || ring.times(half, half) !== leader) break;
    const root = add(cofactorOf(ring, rest, half), single(half), leading);
    roots.push(primitive(root));
    rest = primitive(add(scale(rest, 4n * leading), ring.multiply(root, root), -1n));
  }
  return roots;
}

/** For each leaf x in which a polynomial is a·x² + b·x + c, its derivative, whose square has the discriminant in it. */
export function derivatives(ring: Ring, form: Linear): Linear[] {
  return [...ring.leavesOf([form], 2)].flatMap((leaf) => {
    const linear = cofactorOf(ring, form, leaf);
    const quadratic = cofactorOf(ring, linear, leaf);
    if (summandsOf(quadratic).length === 0 || ring.leavesOf([quadratic]).has(leaf)) return [];
    return [primitive(add(linear, ring.multiply(quadratic, variable(leaf))))];
  });
}

/** Leaves, and their differences and sums. */
export function binomials(leaves: readonly number[]): Linear[] {
  const forms = leaves.map(variable);
  const combined = (sign: bigint): Linear[] =>
    forms.flatMap((one, position) => forms.slice(0, position).map((other) => add(one, other, sign)));
  return [...forms, ...combined(-1n), ...combined(1n)];
}

/** Sums of two or three of some monomials, with small coefficients. */
export function sparseSums(monomials: readonly number[]): Linear[] {
  const sizes = monomials.length > MOST_FOR_TWOS ? [1n] : [1n, 2n];
  const found = monomials.flatMap((monomial, last) =>
    sizes.map((size) => ({ sum: scale(single(monomial), size), last })),
  );
  for (const { sum, last } of found) {
    if (summandsOf(sum).length === 3 || found.length > MOST_SUMS) break;
    for (let next = last + 1; next < monomials.length; next++)
      for (const size of sizes.flatMap((each) => [-each, each]))
        found.push({ sum: add(sum, single(at(monomials, next)), size), last: next });
  }
  return found.map(({ sum }) => primitive(sum));
}

/** The summands that a monomial divides, divided by it. */
function cofactorOf(ring: Ring, form: Linear, divisor: number): Linear {
  return summandsOf(form).reduce((sum, [monomial, coefficient]) => {
    const rest = ring.over(monomial, divisor);
    return rest === undefined ? sum : add(sum, single(rest), coefficient);
  }, constant(0n));
}

function primitive(form: Linear): Linear {
  const divisor = content(form, absolute(form.constant)) || 1n;
  const coefficients = new Map(Array.from(form.coefficients, ([monomial, own]) => [monomial, own / divisor]));
  return { coefficients, constant: form.constant / divisor };
}
