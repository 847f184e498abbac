// Evaluation at a whole stretch of numbers at once. A quantifier's variable is given the value `start + δ`, and the
// run goes as it does for δ = 0. Each comparison on the way shortens the stretch to the δ that would go the same way.
// So a run at k = n shows `k < n ⇒ …` for every k from n on, and one at x = 0 goes as far as the next element that x
// is compared with.

import type { Native } from "./arithmetic.ts";

export type Numeric = bigint | Moving;

/** The values of one δ, from 0 on. */
export class Stretch {
  /** How many quantified numbers are around it. */
  readonly depth: number;
  /** The greatest δ, in terms of the stretches around it. Nothing while it has no end. */
  last: Numeric | undefined;

  constructor(depth: number) {
    this.depth = depth;
  }

  /** Told of each comparison, with the greatest δ at which that comes out the same, if there is one. */
  shorten(last: Numeric | undefined): void {
    if (last !== undefined && (this.last === undefined || last === 0n || isAtMost(last, this.last)))
      this.last = last;
  }
}

/** `base + slope * δ`. The base moves only with stretches further out. */
export class Moving {
  readonly base: Numeric;
  readonly slope: bigint;
  readonly stretch: Stretch;

  constructor(base: Numeric, slope: bigint, stretch: Stretch) {
    this.base = base;
    this.slope = slope;
    this.stretch = stretch;
  }
}

function moving(base: Numeric, slope: bigint, stretch: Stretch): Numeric {
  return slope === 0n || stretch.last === 0n ? base : new Moving(base, slope, stretch);
}

/** The number at δ = 0, to which its stretches are cut down. */
export function pinned(number: Numeric): bigint {
  if (typeof number === "bigint") return number;
  number.stretch.shorten(0n);
  return pinned(number.base);
}

export function plus(a: Numeric, b: Numeric): Numeric {
  if (typeof a === "bigint") return typeof b === "bigint" ? a + b : plus(b, a);
  if (typeof b === "bigint" || b.stretch.depth < a.stretch.depth)
    return moving(plus(a.base, b), a.slope, a.stretch);
  return b.stretch.depth > a.stretch.depth
    ? plus(b, a)
    : moving(plus(a.base, b.base), a.slope + b.slope, a.stretch);
}

export function times(a: Numeric, factor: bigint): Numeric {
  return typeof a === "bigint" ? a * factor : moving(times(a.base, factor), a.slope * factor, a.stretch);
}

export function minus(a: Numeric, b: Numeric): Numeric {
  return plus(a, times(b, -1n));
}

export function isAtMost(a: Numeric, b: Numeric): boolean {
  const gap = minus(b, a);
  if (typeof gap === "bigint") return gap >= 0n;
  const { base, slope, stretch } = gap;
  const holds = isAtMost(0n, base);
  const [room, pace] = holds ? [base, -slope] : [minus(-1n, base), slope];
  stretch.shorten(pace < 0n ? undefined : pace === 1n ? room : pinned(room) / pace);
  return holds;
}

export function isSame(a: Numeric, b: Numeric): boolean {
  return isAtMost(a, b) && isAtMost(b, a);
}

/** Nothing where the operands must be pinned. */
type Linear = (a: Numeric, b: Numeric) => Numeric | boolean | undefined;

const isRemainder = (a: Numeric, b: Numeric): boolean => isAtMost(0n, a) && !isAtMost(b, a);

const SHARED: Readonly<Record<string, Linear>> = {
  add: plus,
  mul: (a, b) => (typeof b === "bigint" ? times(a, b) : times(b, pinned(a))),
  div: (a, b) => (isRemainder(a, b) ? 0n : undefined),
  mod: (a, b) => (isRemainder(a, b) ? a : undefined),
  le: isAtMost,
  lt: (a, b) => !isAtMost(b, a),
  min: (a, b) => (isAtMost(a, b) ? a : b),
  max: (a, b) => (isAtMost(a, b) ? b : a),
};

const LINEAR: ReadonlyMap<string, Linear> = new Map<string, Linear>([
  ...Object.entries(SHARED),
  ...Object.entries(SHARED).map(([name, linear]) => [`Int.${name}`, linear] as const),
  ["sub", (a, b) => (isAtMost(a, b) ? 0n : minus(a, b))],
  ["Nat.equal", isSame],
  ["Int.sub", minus],
  ["Int.neg", (a) => times(a, -1n)],
  ["Int.equal", isSame],
  ["abs", (a) => (isAtMost(0n, a) ? a : times(a, -1n))],
  ["toInt", (a) => a],
  ["toNat", (a) => (isAtMost(0n, a) ? a : 0n)],
]);

/** One of the library's functions on numbers, of which one at least moves. */
export function along(name: string, native: Native, a: Numeric, b: Numeric): Numeric | boolean {
  return LINEAR.get(name)?.(a, b) ?? native(pinned(a), pinned(b));
}
