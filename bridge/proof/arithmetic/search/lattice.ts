// Unimodular changes of the integer variables: Hermite elimination and Lenstra–Lenstra–Lovász reduction.
import { absolute, add, floorDivide, type Linear, variable } from "./linear.ts";
import { best } from "./simplex.ts";

/**
 * One vector of a basis of the integer points. Over a whole basis, rowᵢ = Σ image[i]·coordinate + its constant,
 * and a point is integral exactly when all its coordinates are. Changes of basis update axes in place.
 */
export interface Axis {
  /** How much each row, by index, grows with one step along the axis. */
  image: Linear;
  /** The number of steps along the axis, as a form in the variables. */
  coordinate: Linear;
}

export function standardBasis(rows: readonly Linear[]): Axis[] {
  const columns = new Map<number, Map<number, bigint>>();
  rows.forEach(({ coefficients }, row) => {
    for (const [index, coefficient] of coefficients) {
      columns.set(index, (columns.get(index) ?? new Map()).set(row, coefficient));
    }
  });
  return Array.from(columns, ([index, coefficients]) => ({
    image: { coefficients, constant: 0n },
    coordinate: variable(index),
  }));
}

/**
 * Changes the basis so that the given rows are constant along as many axes as possible, `parallel`. The
 * coordinates of the others, `crossing`, then generate every integer form in the rational span of those rows.
 */
export function separate(
  axes: readonly Axis[],
  rows: Iterable<number>,
  tick: () => void,
): { readonly crossing: Axis[]; readonly parallel: Axis[] } {
  const crossing: Axis[] = [];
  const parallel = new Set(axes);
  for (const row of rows) {
    const slope = (axis: Axis): bigint => axis.image.coefficients.get(row) ?? 0n;
    let moving = [...parallel];
    for (;;) {
      tick();
      moving = moving.filter((axis) => slope(axis) !== 0n);
      const pivot = best(moving, (left, right) => absolute(slope(left)) < absolute(slope(right)));
      if (pivot === undefined) break;
      if (moving.length === 1) {
        parallel.delete(pivot);
        crossing.push(pivot);
        break;
      }
      for (const axis of moving) if (axis !== pivot) shear(axis, pivot, nearest(slope(axis), slope(pivot)));
    }
  }
  return { crossing, parallel: [...parallel] };
}

/** An axis with its Gram–Schmidt data, scaled by Gram determinants so that they are integers. */
interface Orthogonalised {
  axis: Axis;
  /** The Gram determinant of this axis and all before it. */
  determinant: bigint;
  /** For each earlier axis, the Gram–Schmidt coefficient times that axis's determinant. */
  projections: bigint[];
}

/**
 * Reduces the axes for the norm Σ weight[i]·image[i]², which must be positive definite on them. Short axes come
 * first, so the coordinates of the last ones vary least over a ball.
 */
export function reduce(
  axes: readonly Axis[],
  weights: ReadonlyMap<number, bigint>,
  tick: () => void,
): Axis[] {
  const basis: Orthogonalised[] = [];
  for (const axis of axes) {
    basis.push(orthogonalise(axis, basis, weights));
    for (let position = basis.length - 1; position < basis.length; ) {
      tick();
      shorten(basis, position);
      position += position > 0 && exchange(basis, position) ? -1 : 1;
    }
  }
  return basis.map(({ axis }) => axis);
}

function orthogonalise(
  axis: Axis,
  basis: readonly Orthogonalised[],
  weights: ReadonlyMap<number, bigint>,
): Orthogonalised {
  const projections: bigint[] = [];
  function project(other: Axis, otherProjections: readonly bigint[]): bigint {
    let product = 0n;
    for (const [row, slope] of axis.image.coefficients) {
      product += slope * (other.image.coefficients.get(row) ?? 0n) * (weights.get(row) ?? 0n);
    }
    otherProjections.forEach((projection, index) => {
      const remainder = determinantAt(basis, index) * product - projection * (projections[index] ?? 0n);
      product = remainder / determinantAt(basis, index - 1);
    });
    return product;
  }
  for (const earlier of basis) projections.push(project(earlier.axis, earlier.projections));
  return { axis, determinant: project(axis, projections), projections };
}

/** Size reduction: brings every Gram–Schmidt coefficient of one axis within a half. */
function shorten(basis: readonly Orthogonalised[], position: number): void {
  const target = basis[position];
  if (target === undefined) return;
  const { projections } = target;
  for (const earlier of basis.slice(0, position).reverse()) {
    const index = earlier.projections.length;
    const steps = nearest(projections[index] ?? 0n, earlier.determinant);
    if (steps === 0n) continue;
    shear(target.axis, earlier.axis, steps);
    [...earlier.projections, earlier.determinant].forEach((projection, column) => {
      projections[column] = (projections[column] ?? 0n) - steps * projection;
    });
  }
}

/** Swaps an axis with the one before it if they fail Lovász's condition for δ = 9/10, and says whether it did. */
function exchange(basis: readonly Orthogonalised[], position: number): boolean {
  const first = basis[position - 1];
  const second = basis[position];
  if (first === undefined || second === undefined) return false;
  const overlap = second.projections[position - 1] ?? 0n;
  const swapped =
    (determinantAt(basis, position - 2) * second.determinant + overlap * overlap) / first.determinant;
  if (10n * swapped >= 9n * first.determinant) return false;
  for (const { projections } of basis.slice(position + 1)) {
    const onFirst = projections[position - 1] ?? 0n;
    const onSecond = projections[position] ?? 0n;
    const updated = (second.determinant * onFirst - overlap * onSecond) / first.determinant;
    projections[position] = updated;
    projections[position - 1] = (swapped * onSecond + overlap * updated) / second.determinant;
  }
  [first.axis, second.axis] = [second.axis, first.axis];
  const extended = [...first.projections, overlap];
  [first.projections, second.projections] = [second.projections.slice(0, -1), extended];
  first.determinant = swapped;
  return true;
}

/** The determinant of no axes, at position −1, is one. */
function determinantAt(basis: readonly Orthogonalised[], position: number): bigint {
  return basis[position]?.determinant ?? 1n;
}

/** target ← target − steps·source. Coordinates change contragrediently. */
function shear(target: Axis, source: Axis, steps: bigint): void {
  target.image = add(target.image, source.image, -steps);
  source.coordinate = add(source.coordinate, target.coordinate, steps);
}

/** An integer nearest to the quotient. */
export function nearest(numerator: bigint, denominator: bigint): bigint {
  return floorDivide(2n * numerator + denominator, 2n * denominator);
}
