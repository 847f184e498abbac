// An exact, sparse, fraction-free simplex over the rationals.
//
// Row i has the slack sᵢ = −rowᵢ, which must not be negative. Every non-basic unknown rests at zero, so the
// tableau is the whole state, and as its entries are immutable a branch shares them with its parent.
import { absolute, content, gcd, type Linear } from "./linear.ts";

/** The denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export type Combination = readonly { readonly row: number; readonly factor: bigint }[];

/**
 * denominator·unknown = the form, over non-basic unknowns, with a positive denominator. The slack of row i is
 * the unknown i; variables are negative unknowns.
 */
interface Entry extends Linear {
  readonly unknown: number;
  readonly denominator: bigint;
}

/** Is called at each pivot, with the count of coefficients that it wrote. Long ones count for more. */
export type Tick = (work: number) => void;

const LONG = 1n << 64n;
const WORK_FOR_A_LONG = 4;

const zero: Fraction = { numerator: 0n, denominator: 1n };

export class Simplex {
  private readonly tick: Tick;
  private readonly stack: Linear[];
  private readonly unknowns: Map<number, number>;
  /** The basic slacks. */
  private entries: Entry[];
  /**
   * The basic variables. They have no bounds to violate, so pivots leave them alone, which avoids most fill-in:
   * each may mention any slack, and the variables defined after it.
   */
  private readonly definitions: Entry[];

  private constructor(tick: Tick, parent?: Simplex) {
    this.tick = tick;
    this.stack = parent?.stack.slice() ?? [];
    this.unknowns = parent?.unknowns ?? new Map();
    this.entries = parent?.entries.slice() ?? [];
    this.definitions = parent?.definitions.slice() ?? [];
  }

  static of(rows: readonly Linear[], tick: Tick): Simplex {
    const simplex = new Simplex(tick);
    for (const row of rows) simplex.entries.push(simplex.translate(row, -1n, simplex.stack.push(row) - 1));
    return simplex;
  }

  get rows(): readonly Linear[] {
    return this.stack;
  }

  /** A copy with one more row, which starts from the present basis. */
  extend(row: Linear): Simplex {
    const child = new Simplex(this.tick, this);
    child.entries.push(child.express(row, -1n, child.stack.push(row) - 1));
    return child;
  }

  /** Moves to a point that satisfies the rows, or returns a Farkas combination with no superfluous row. */
  solve(): Combination | undefined {
    for (let patience = this.patience(); ; patience--) {
      const violated = this.entries.filter((entry) => entry.constant < 0n);
      const conflict = best(violated.filter(isStuck), isShorter);
      if (conflict !== undefined) return combinationOf(conflict);
      const leaving = best(violated, patience > 0 ? isShorter : isEarlier);
      const entering = leaving && improving(leaving, patience > 0);
      if (leaving === undefined || entering === undefined) return undefined;
      this.pivot(leaving, entering);
    }
  }

  /** Moves a solved tableau to the greatest value of sign·form, and returns that unless there is none. */
  maximise(form: Linear, sign: 1n | -1n): Fraction | undefined {
    let objective = this.express(form, sign, this.stack.length);
    for (let patience = this.patience(); ; patience--) {
      const entering = improving(objective, patience > 0);
      if (entering === undefined) return valueAtRest(objective);
      const leaving = this.firstToBlock(entering, coefficientOf(objective, entering) > 0n ? 1n : -1n);
      if (leaving === undefined) return undefined;
      objective = substitute(objective, this.pivot(leaving, entering));
    }
  }

  /** The value of each variable at the present point. */
  point(): ReadonlyMap<number, Fraction> {
    const values = new Map(this.entries.map((entry) => [entry.unknown, valueAtRest(entry)]));
    for (const definition of this.definitions.toReversed()) {
      const { numerator, denominator } = evaluate(definition, values);
      values.set(definition.unknown, lowestTerms(numerator, denominator * definition.denominator));
    }
    return new Map(Array.from(this.unknowns, ([index, unknown]) => [index, values.get(unknown) ?? zero]));
  }

  /** How many greedy pivots come before Bland's rule, which is slower but cannot cycle. */
  private patience(): number {
    return 4 * this.stack.length;
  }

  private translate(form: Linear, sign: bigint, name: number): Entry {
    const coefficients = new Map<number, bigint>();
    for (const [index, coefficient] of form.coefficients) {
      const unknown = this.unknowns.get(index) ?? -1 - this.unknowns.size;
      this.unknowns.set(index, unknown);
      coefficients.set(unknown, sign * coefficient);
    }
    return { unknown: name, denominator: 1n, coefficients, constant: sign * form.constant };
  }

  private express(form: Linear, sign: bigint, name: number): Entry {
    const overSlacks = this.definitions.reduce(substitute, this.translate(form, sign, name));
    return this.entries.reduce(substitute, overSlacks);
  }

  /** The ratio test, with ties broken as Bland's rule demands. */
  private firstToBlock(entering: number, sign: bigint): Entry | undefined {
    const rate = (entry: Entry): bigint => -sign * coefficientOf(entry, entering);
    const falling = this.entries.filter((entry) => rate(entry) > 0n);
    return best(falling, (left, right) => {
      const difference = left.constant * rate(right) - right.constant * rate(left);
      return difference === 0n ? isEarlier(left, right) : difference < 0n;
    });
  }

  private pivot(leaving: Entry, entering: number): Entry {
    const solved = solveFor(leaving, entering);
    this.entries.splice(this.entries.indexOf(leaving), 1);
    let work = 0;
    this.entries = this.entries.map((entry) => {
      const own = substitute(entry, solved);
      if (own !== entry) work += own.coefficients.size * (own.denominator > LONG ? WORK_FOR_A_LONG : 1);
      return own;
    });
    this.tick(work);
    (entering < 0 ? this.definitions : this.entries).push(solved);
    return solved;
  }
}

/** Variables that the point leaves out are zero. */
export function evaluate(form: Linear, point: ReadonlyMap<number, Fraction>): Fraction {
  let numerator = form.constant;
  let denominator = 1n;
  for (const [index, coefficient] of form.coefficients) {
    const value = point.get(index) ?? zero;
    const growth = value.denominator / gcd(denominator, value.denominator);
    denominator *= growth;
    numerator = numerator * growth + coefficient * value.numerator * (denominator / value.denominator);
  }
  return lowestTerms(numerator, denominator);
}

function lowestTerms(numerator: bigint, denominator: bigint): Fraction {
  const divisor = gcd(numerator, denominator);
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** The first item that no other one beats. */
export function best<Item>(
  items: Iterable<Item>,
  beats: (left: Item, right: Item) => boolean,
): Item | undefined {
  let winner: Item | undefined;
  for (const item of items) if (winner === undefined || beats(item, winner)) winner = item;
  return winner;
}

function isShorter(left: Entry, right: Entry): boolean {
  return left.coefficients.size < right.coefficients.size;
}

function isEarlier(left: Entry, right: Entry): boolean {
  return left.unknown < right.unknown;
}

function coefficientOf(entry: Entry, unknown: number): bigint {
  return entry.coefficients.get(unknown) ?? 0n;
}

function valueAtRest(entry: Entry): Fraction {
  return { numerator: entry.constant, denominator: entry.denominator };
}

function isStuck(entry: Entry): boolean {
  for (const [unknown, coefficient] of entry.coefficients) if (unknown < 0 || coefficient > 0n) return false;
  return true;
}

/** An unknown that can raise the entry: a variable if there is one, else the steepest or the earliest slack. */
function improving(entry: Entry, greedy: boolean): number | undefined {
  let choice: number | undefined;
  let steepest = 0n;
  for (const [unknown, coefficient] of entry.coefficients) {
    if (unknown < 0) return unknown;
    if (coefficient < 0n) continue;
    if (choice === undefined || (greedy ? coefficient > steepest : unknown < choice)) {
      choice = unknown;
      steepest = coefficient;
    }
  }
  return choice;
}

/** A stuck entry says that a positive combination of slacks is a negative constant. */
function combinationOf(entry: Entry): Combination {
  const others = Array.from(entry.coefficients, ([row, coefficient]) => ({ row, factor: -coefficient }));
  return [{ row: entry.unknown, factor: entry.denominator }, ...others];
}

function solveFor(entry: Entry, unknown: number): Entry {
  const leading = coefficientOf(entry, unknown);
  const sign = leading > 0n ? -1n : 1n;
  const coefficients = new Map<number, bigint>();
  for (const [other, coefficient] of entry.coefficients) {
    if (other !== unknown) coefficients.set(other, sign * coefficient);
  }
  coefficients.set(entry.unknown, -sign * entry.denominator);
  return { unknown, denominator: absolute(leading), coefficients, constant: sign * entry.constant };
}

/** Rewrites the entry by the solved one, in lowest terms. */
function substitute(entry: Entry, solved: Entry): Entry {
  const occurrence = entry.coefficients.get(solved.unknown);
  if (occurrence === undefined) return entry;
  const common = gcd(occurrence, solved.denominator);
  const entryFactor = solved.denominator / common;
  const solvedFactor = occurrence / common;
  const coefficients = new Map<number, bigint>();
  for (const [unknown, coefficient] of entry.coefficients) {
    if (unknown !== solved.unknown) coefficients.set(unknown, entryFactor * coefficient);
  }
  for (const [unknown, coefficient] of solved.coefficients) {
    const sum = (coefficients.get(unknown) ?? 0n) + solvedFactor * coefficient;
    if (sum === 0n) coefficients.delete(unknown);
    else coefficients.set(unknown, sum);
  }
  // An entry is an identity between integer forms, so what divides its coefficients divides its constant.
  const divisor = content({ coefficients }, entryFactor * entry.denominator);
  if (divisor !== 1n) {
    for (const [unknown, coefficient] of coefficients) coefficients.set(unknown, coefficient / divisor);
  }
  const denominator = (entryFactor * entry.denominator) / divisor;
  const constant = (entryFactor * entry.constant + solvedFactor * solved.constant) / divisor;
  return { unknown: entry.unknown, denominator, coefficients, constant };
}
