// Where to split a polyhedron that has rational points: on a variable, or across a direction in which it is thin.
import { type Axis, nearest, reduce, separate, standardBasis } from "./lattice.ts";
import { absolute, add, constant, floorDivide, type Linear, scale, tighten, variable } from "./linear.ts";
import { best, evaluate, type Fraction, Simplex } from "./simplex.ts";

/** The forms to split on, each within the side `form ≤ 0` of the one before; none once an integer point is found. */
export type Branching = (solved: Simplex, tick: () => void) => readonly Linear[];

/** Rounds a row if that cuts off the present point, and otherwise branches on a fractional variable. */
export function branchOnVariable(solved: Simplex): readonly Linear[] {
  const point = solved.point();
  const fractional = [...point].find(([, value]) => value.denominator !== 1n);
  if (fractional === undefined) return [];
  for (const row of solved.rows) {
    const rounded = tighten(row);
    if (rounded !== row && evaluate(rounded, point).numerator > 0n) return [rounded];
  }
  const [index, value] = fractional;
  return [atMost(variable(index), floor(value))];
}

/**
 * Lenstra's method: a polyhedron without integer points is thin in some integer direction, and basis reduction
 * finds one. Only directions in which it is bounded are tried, so the search cannot drift off along a ray.
 */
export function branchOnLattice(solved: Simplex, tick: () => void): readonly Linear[] {
  const point = solved.point();
  if ([...point.values()].every((value) => value.denominator === 1n)) return [];
  // By row index: the rows that are zero all over the polyhedron, and the greatest slack of other bounded rows.
  const equations = new Map<number, Linear>();
  const widths = new Map<number, Fraction>();
  for (const [row, form] of solved.rows.entries()) {
    const width = solved.maximise(form, -1n);
    if (width?.numerator === 0n) equations.set(row, form);
    else if (width !== undefined) widths.set(row, width);
  }

  const { crossing: fixed, parallel: movable } = separate(standardBasis(solved.rows), equations.keys(), tick);
  const isFractional = (axis: Axis): boolean => evaluate(axis.coordinate, point).denominator !== 1n;
  if (fixed.some(isFractional)) {
    const reduced = reduce(fixed, new Map(Array.from(equations.keys(), (row) => [row, 1n])), tick);
    const direction = reduced.findLast(isFractional)?.coordinate;
    if (direction !== undefined) return [atMost(direction, floor(evaluate(direction, point)))];
  }

  const { crossing, parallel: unbounded } = separate(movable, widths.keys(), tick);
  const bounded = reduce(crossing, weightsOf(widths), tick);
  if (roundsToSolution(solved.rows, fixed, [...bounded, ...unbounded], tick)) return [];
  const directions = bounded.toReversed().map((axis) => simplify(axis.coordinate, [...equations.values()]));
  const thinnest = thinnestOf(solved, directions);
  // With no bounded direction left, the polyhedron holds arbitrarily large cubes, and rounding has succeeded.
  if (thinnest === undefined) return branchOnVariable(solved);
  // A direction with one integer value is pinned to it, which takes away a dimension; a wider one is halved.
  const { direction, low, high, cuts } = thinnest;
  return low === high ? cuts : [atMost(direction, floorDivide(low + high, 2n))];
}

/** Weights near 1/width², up to a common factor: they make the polyhedron roughly a ball. */
function weightsOf(widths: ReadonlyMap<number, Fraction>): ReadonlyMap<number, bigint> {
  const unit = 4n * [...widths.values()].reduce((sum, width) => sum + floor(width) + 1n, 0n);
  return new Map(
    Array.from(widths, ([row, width]) => [row, ((unit * width.denominator) / width.numerator) ** 2n]),
  );
}

/** The cube test: looks for a point so deep inside that rounding its movable coordinates violates no row. */
function roundsToSolution(
  rows: readonly Linear[],
  fixed: readonly Axis[],
  movable: readonly Axis[],
  tick: () => void,
): boolean {
  const shrunk = rows.map((form, row) => {
    const margin = movable.reduce((sum, axis) => sum + absolute(axis.image.coefficients.get(row) ?? 0n), 0n);
    return add(constant(margin), form, 2n);
  });
  const inner = Simplex.of(shrunk, tick);
  if (inner.solve() !== undefined) return false;
  const centre = inner.point();
  const rounded = [...fixed, ...movable].reduce((sum, axis) => {
    const { numerator, denominator } = evaluate(axis.coordinate, centre);
    return add(sum, axis.image, nearest(numerator, denominator));
  }, constant(0n));
  return rows.every((form, row) => form.constant + (rounded.coefficients.get(row) ?? 0n) <= 0n);
}

/** Shortens a direction by multiples of equations, which changes it only by an integer on the polyhedron. */
function simplify(direction: Linear, equations: readonly Linear[]): Linear {
  let shortest = direction;
  for (const equation of equations.map(tighten)) {
    const length = dot(equation, equation);
    const overlap = dot(equation, shortest);
    if (2n * absolute(overlap) > length) shortest = add(shortest, equation, -nearest(overlap, length));
  }
  return shortest;
}

function dot(left: Linear, right: Linear): bigint {
  let sum = 0n;
  for (const [index, coefficient] of left.coefficients)
    sum += coefficient * (right.coefficients.get(index) ?? 0n);
  return sum;
}

/** The least and greatest integer values of a direction over the polyhedron; `high < low` if there is none. */
interface Extent {
  readonly direction: Linear;
  readonly low: bigint;
  readonly high: bigint;
  /** The cuts that trim the polyhedron to those values. */
  readonly cuts: readonly Linear[];
}

function thinnestOf(solved: Simplex, directions: readonly Linear[]): Extent | undefined {
  const extents: Extent[] = [];
  for (const direction of directions) {
    const top = solved.maximise(direction, 1n);
    const bottom = solved.maximise(direction, -1n);
    if (top === undefined || bottom === undefined) continue;
    const cuts: Linear[] = [];
    if (top.numerator % top.denominator !== 0n) cuts.push(atMost(direction, floor(top)));
    if (bottom.numerator % bottom.denominator !== 0n) cuts.push(atMost(scale(direction, -1n), floor(bottom)));
    const extent = { direction, low: -floor(bottom), high: floor(top), cuts };
    if (extent.high < extent.low) return extent;
    extents.push(extent);
  }
  return best(extents, (left, right) => cost(left) < cost(right));
}

function cost({ low, high, cuts }: Extent): bigint {
  return 3n * (high - low) + BigInt(cuts.length);
}

function atMost(form: Linear, bound: bigint): Linear {
  return add(form, constant(bound), -1n);
}

function floor({ numerator, denominator }: Fraction): bigint {
  return floorDivide(numerator, denominator);
}
