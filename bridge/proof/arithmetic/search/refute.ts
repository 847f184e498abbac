// Searches for a small witness that rows of linear inequalities have no integer solution.
import { type Branching, branchOnLattice, branchOnVariable } from "./branching.ts";
import { absolute, gcd, type Linear, negate } from "./linear.ts";
import { type Combination, Simplex } from "./simplex.ts";

/**
 * farkas: the factors are positive and coprime, and Σ factor·row is a positive constant.
 * split: `below` refutes the rows followed by `form`, and `above` the rows followed by `negate(form)`.
 */
export type Witness =
  | { readonly kind: "farkas"; readonly combination: Combination }
  | { readonly kind: "split"; readonly form: Linear; readonly below: Witness; readonly above: Witness };

export type Outcome =
  | { readonly kind: "refuted"; readonly witness: Witness }
  | { readonly kind: "satisfiable" }
  | { readonly kind: "exhausted" };

/** Plain branching is cheap but may never end, so it gets this many splits, and one more for every other row. */
const PLAIN_SPLITS = 8;

/**
 * Each row means `row ≤ 0`. At most `splits` split nodes are explored. `tick` is called about once a pivot, and
 * may throw to end the search.
 */
export function refute(rows: readonly Linear[], { splits, tick }: Omit<Search, "branching">): Outcome {
  const combination = opposedPair(rows);
  if (combination !== undefined) return refuted({ kind: "farkas", combination });

  const root = Simplex.of(rows, tick);
  const allowance = Math.min(Math.floor(splits / 2), PLAIN_SPLITS + Math.floor(rows.length / 2));
  const plain: Search = { branching: branchOnVariable, tick, splits: allowance };
  const first = explore(root, plain);
  const remaining = splits - allowance + plain.splits;
  if (first.kind === "satisfiable" || remaining <= 0) return first;
  if (first.kind === "exhausted")
    return explore(root, { branching: branchOnLattice, tick, splits: remaining });

  const size = leaves(first.witness);
  if (size <= 2) return first;
  const second = explore(root, { branching: branchOnLattice, tick, splits: Math.min(remaining, size) });
  return second.kind === "refuted" && leaves(second.witness) < size ? second : first;
}

/** The conflict between exactly two rows with opposite, proportional coefficients. */
function opposedPair(rows: readonly Linear[]): Combination | undefined {
  const [left, right] = rows;
  if (left === undefined || right === undefined || rows.length > 2) return undefined;
  const [leading] = left.coefficients;
  if (leading === undefined || left.coefficients.size !== right.coefficients.size) return undefined;
  const opposite = right.coefficients.get(leading[0]) ?? 0n;
  const divisor = gcd(leading[1], opposite);
  const leftFactor = absolute(opposite) / divisor;
  const rightFactor = absolute(leading[1]) / divisor;
  for (const [index, coefficient] of left.coefficients) {
    const other = right.coefficients.get(index);
    if (other === undefined || leftFactor * coefficient + rightFactor * other !== 0n) return undefined;
  }
  if (leftFactor * left.constant + rightFactor * right.constant <= 0n) return undefined;
  return [
    { row: 0, factor: leftFactor },
    { row: 1, factor: rightFactor },
  ];
}

interface Search {
  readonly branching: Branching;
  readonly tick: () => void;
  /** What is left of the budget. */
  splits: number;
}

/** `pending` holds the splits that the branching has already chosen for this node and those below it. */
function explore(simplex: Simplex, search: Search, pending: readonly Linear[] = []): Outcome {
  const conflict = simplex.solve();
  if (conflict !== undefined) return refuted({ kind: "farkas", combination: conflict });
  const branching = search.splits > 0 ? search.branching : branchOnVariable;
  const [form, ...later] = pending.length > 0 ? pending : branching(simplex, search.tick);
  if (form === undefined) return { kind: "satisfiable" };
  if (search.splits <= 0) return { kind: "exhausted" };
  search.splits--;

  const row = simplex.rows.length;
  const below = explore(simplex.extend(form), search, later);
  if (below.kind !== "refuted") return below;
  if (!uses(below.witness, row)) return refuted(without(below.witness, row));
  const above = explore(simplex.extend(negate(form)), search);
  if (above.kind !== "refuted") return above;
  if (!uses(above.witness, row)) return refuted(without(above.witness, row));
  return refuted({ kind: "split", form, below: below.witness, above: above.witness });
}

function refuted(witness: Witness): Outcome {
  return { kind: "refuted", witness };
}

function leaves(witness: Witness): number {
  return witness.kind === "farkas" ? 1 : leaves(witness.below) + leaves(witness.above);
}

/** The positions of the rows that a witness uses. Those of its own splits come after the given ones. */
export function rowsOf(witness: Witness): Set<number> {
  if (witness.kind === "farkas") return new Set(witness.combination.map(({ row }) => row));
  return new Set([...rowsOf(witness.below), ...rowsOf(witness.above)]);
}

function uses(witness: Witness, row: number): boolean {
  if (witness.kind === "farkas") return witness.combination.some((term) => term.row === row);
  return uses(witness.below, row) || uses(witness.above, row);
}

/** Renumbers a witness for a stack from which an unused row is taken out. */
function without(witness: Witness, unused: number): Witness {
  if (witness.kind === "split") {
    return { ...witness, below: without(witness.below, unused), above: without(witness.above, unused) };
  }
  const combination = witness.combination.map(({ row, factor }) => ({
    row: row > unused ? row - 1 : row,
    factor,
  }));
  return { kind: "farkas", combination };
}
