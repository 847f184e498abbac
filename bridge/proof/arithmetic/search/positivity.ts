// Searches for a Positivstellensatz certificate: products of rows and squares, and multiples of equations, of which a
// positive combination is absurd. Each monomial is a variable of a linear programme, to which a product is added only
// when the present solution breaks it.

import { at } from "../../../../kernel/rejection.ts";
import { type Derived, type Lemma, lemmasOfMultiple, type System } from "./elimination.ts";
import { gcd, type Linear, scale, textOf } from "./linear.ts";
import { refute, rowsOf } from "./refute.ts";
import { ONE, type Ring, single } from "./ring.ts";
import { Simplex } from "./simplex.ts";
import { binomials, completedSquares, derivatives, sparseSums } from "./squares.ts";

const MOST_FACTORS = 4;
const MOST_PRODUCTS = 1200;
const MOST_MONOMIALS = 400;
const MOST_SQUARED_LEAVES = 8;
const MOST_SPLITS = 20;
const ADDED_AT_ONCE = 12;

/**
 * The monomials that products may have, in stages: the divisors of the system's own; those that come of replacing a
 * part of one by way of a row; any of the system's degree; and any of one degree more. The stage
 * `squares` has no products, but more squares.
 */
export type Stage = "divisors" | "neighbours" | "squares" | "degree" | "higher";

/** A set of monomials that has the divisors of each. */
type Support = Set<number>;

/** The lemmas from which linear arithmetic refutes a system, if a certificate is found. */
export function certificate(ring: Ring, system: System, stages: readonly Stage[]): Lemma[] | undefined {
  const rows = [...system.rows, ...system.equations.flatMap(bothWays)];
  const programme = new Programme(ring, rows);
  const forms = rows.map(({ form }) => form);
  const curved = forms.filter((form) => ring.degreeOf(form) > 1);
  const roots = curved.flatMap((form) => [...completedSquares(ring, form), ...derivatives(ring, form)]);
  const fitted = distinct(roots.map((root) => squareOf(ring, root)));
  const leaves = [...ring.leavesOf(curved, 2)];
  const plain = binomials(leaves.slice(0, MOST_SQUARED_LEAVES)).map((root) => squareOf(ring, root));
  const shortFirst = system.rows.toSorted((one, other) => sizeOf(one) - sizeOf(other));
  const factors = distinct([...shortFirst, ...fitted, ...plain]);
  const degree = Math.max(0, ...curved.map((form) => ring.degreeOf(form)));
  const support: Support = new Set([ONE]);
  const widenings: Record<Exclude<Stage, "squares">, () => Iterable<number>> = {
    divisors: () =>
      [...forms, ...fitted.map(({ form }) => form)].flatMap((form) => [...form.coefficients.keys()]),
    neighbours: () => neighbours(ring, [...support], forms),
    degree: () => monomialsUpTo(ring, leaves, degree),
    higher: () => monomialsUpTo(ring, leaves, degree + 1),
  };
  let lemmas = programme.refute([]);
  for (const stage of stages) {
    if (lemmas !== undefined) break;
    if (stage === "squares") {
      const roots = curved.flatMap((form) => sparseSums(halvesOf(ring, form)));
      lemmas = programme.refute(roots.map((root) => squareOf(ring, root)));
      continue;
    }
    for (const monomial of widenings[stage]())
      if (support.size < MOST_MONOMIALS) include(ring, support, monomial);
    lemmas = programme.refute([
      ...multiples(ring, system.equations, support),
      ...products(ring, factors, support),
    ]);
  }
  return lemmas;
}

/** The same, for a system that has rational solutions but, even if its monomials are free, no integer one. */
export function integerConflict(ring: Ring, system: System): Lemma[] | undefined {
  const rows = [...system.rows, ...system.equations.flatMap(bothWays)];
  const forms = rows.map(({ form }) => form);
  const outcome = refute(forms, { splits: MOST_SPLITS, tick: () => ring.spend(rows.length) });
  if (outcome.kind !== "refuted") return undefined;
  return [...rowsOf(outcome.witness)].flatMap((row) => rows[row]?.lemmas ?? []);
}

class Programme {
  readonly #ring: Ring;
  readonly #rows: Derived[];
  readonly #offered = new Set<string>();
  #waiting: Derived[] = [];
  #simplex: Simplex;

  constructor(ring: Ring, rows: readonly Derived[]) {
    this.#ring = ring;
    this.#rows = [...rows];
    for (const { form } of rows) this.#offered.add(textOf(form));
    this.#simplex = Simplex.of(
      rows.map(({ form }) => form),
      (work) => ring.spend(work + (this.#rows.length >> 3)),
    );
  }

  /** With these rows to choose from, beside those offered before. */
  refute(candidates: readonly Derived[]): Lemma[] | undefined {
    this.#waiting.push(
      ...distinct(candidates, this.#offered).sort((one, other) => sizeOf(one) - sizeOf(other)),
    );
    for (;;) {
      const conflict = this.#simplex.solve();
      if (conflict !== undefined) return conflict.flatMap(({ row }) => at(this.#rows, row).lemmas);
      const broken = this.#broken();
      if (broken.size === 0) return undefined;
      this.#waiting = this.#waiting.filter((row) => !broken.has(row));
      for (const row of broken) {
        this.#ring.spend(this.#rows.push(row));
        this.#simplex = this.#simplex.extend(row.form);
      }
    }
  }

  #broken(): Set<Derived> {
    const point = [...this.#simplex.point()];
    const unit = point.reduce(
      (common, [, { denominator }]) => (common / gcd(common, denominator)) * denominator,
      1n,
    );
    const values = new Map(
      point.map(([monomial, value]) => [monomial, (value.numerator * unit) / value.denominator]),
    );
    const broken = new Set<Derived>();
    for (const row of this.#waiting) {
      if (broken.size === ADDED_AT_ONCE) break;
      this.#ring.spend(1);
      let total = row.form.constant * unit;
      for (const [monomial, coefficient] of row.form.coefficients)
        total += coefficient * (values.get(monomial) ?? 0n);
      if (total > 0n) broken.add(row);
    }
    return broken;
  }
}

function sizeOf({ form }: Derived): number {
  return form.coefficients.size;
}

function distinct(rows: readonly Derived[], seen = new Set<string>()): Derived[] {
  return rows.filter(({ form }) => seen.size < seen.add(textOf(form)).size);
}

function bothWays(equation: Derived): Derived[] {
  return [equation, { ...equation, form: scale(equation.form, -1n) }];
}

function squareOf(ring: Ring, root: Linear): Derived {
  const opposite = scale(root, -1n);
  const lemmas = [root, opposite].map((form): Lemma => ({ kind: "signs", factors: [form, form] }));
  return { form: ring.multiply(root, opposite), lemmas };
}

function include(ring: Ring, support: Support, monomial: number): void {
  if (support.has(monomial)) return;
  support.add(monomial);
  const factors = ring.factorsOf(monomial);
  for (const position of factors.keys())
    include(ring, support, ring.monomialOf(factors.toSpliced(position, 1)));
}

/** The monomials of each multiple of a row that has one of the given monomials. The greatest of those come first. */
function* neighbours(ring: Ring, monomials: readonly number[], rows: readonly Linear[]): Generator<number> {
  for (const monomial of monomials.toSorted((one, other) => ring.compare(other, one))) {
    for (const { coefficients } of ring.factorsOf(monomial).length > 1 ? rows : []) {
      ring.spend(coefficients.size);
      for (const part of coefficients.keys()) {
        const cofactor = ring.over(monomial, part);
        if (cofactor !== undefined)
          for (const other of coefficients.keys()) yield ring.times(cofactor, other);
      }
    }
  }
}

/** Lower degrees first, and no more than a support can hold. */
function monomialsUpTo(ring: Ring, leaves: readonly number[], degree: number): Set<number> {
  const found = new Set([ONE]);
  for (const monomial of found) {
    if (found.size > MOST_MONOMIALS || ring.factorsOf(monomial).length === degree) break;
    for (const leaf of leaves) found.add(ring.times(monomial, leaf));
  }
  return found;
}

/** The monomials that a sum of squares would need in order to be the form, if that has an even degree above two. */
function halvesOf(ring: Ring, form: Linear): number[] {
  const degrees = Array.from(form.coefficients.keys(), (monomial) => ring.factorsOf(monomial).length);
  const [least, most] = [Math.min(...degrees), Math.max(...degrees)];
  if (most < 4 || most % 2 === 1) return [];
  const all = [...monomialsUpTo(ring, [...ring.leavesOf([form])], most / 2)];
  return all.filter((monomial) => least < most || 2 * ring.factorsOf(monomial).length === most);
}

function fits(ring: Ring, support: Support, left: Linear, right: Linear): boolean {
  ring.spend(1);
  for (const one of left.coefficients.keys())
    for (const other of right.coefficients.keys()) if (!support.has(ring.times(one, other))) return false;
  return true;
}

function multiples(ring: Ring, equations: readonly Derived[], support: Support): Derived[] {
  return equations.flatMap((equation) =>
    Array.from(support, single)
      .filter((cofactor) => fits(ring, support, equation.form, cofactor))
      .map((cofactor) => ({
        form: ring.multiply(equation.form, cofactor),
        lemmas: lemmasOfMultiple(equation, cofactor),
      }))
      .flatMap(bothWays),
  );
}

/** Those of fewer factors first. Each is kept with the position of its last factor, so that none comes twice. */
function products(ring: Ring, factors: readonly Derived[], support: Support): Derived[] {
  const usable = factors.filter(({ form }) =>
    [...form.coefficients.keys()].every((each) => support.has(each)),
  );
  const found = usable.map((row, last) => ({ row, last, count: 1 }));
  for (const { row, last, count } of found) {
    if (count === MOST_FACTORS || found.length > MOST_PRODUCTS) break;
    for (let next = last; next < usable.length; next++) {
      const { form, lemmas } = at(usable, next);
      if (!fits(ring, support, row.form, form)) continue;
      const product: Derived = {
        form: ring.multiply(row.form, scale(form, -1n)),
        lemmas: [...row.lemmas, ...lemmas, { kind: "signs", factors: [row.form, form] }],
      };
      found.push({ row: product, last: next, count: count + 1 });
    }
  }
  return found.map(({ row }) => row);
}
