// The library's functions on numbers, on `bigint`s. Division is Euclidean, with x / 0 = 0 and x % 0 = x.

export type Native = (a: bigint, b: bigint) => bigint | boolean;

function remainder(a: bigint, b: bigint): bigint {
  if (b === 0n) return a;
  const truncated = a % b;
  return truncated >= 0n ? truncated : b > 0n ? truncated + b : truncated - b;
}

const SHARED: Readonly<Record<string, Native>> = {
  add: (a, b) => a + b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : (a - remainder(a, b)) / b),
  mod: remainder,
  le: (a, b) => a <= b,
  lt: (a, b) => a < b,
  min: (a, b) => (a - b <= 0n ? a : b),
  max: (a, b) => (a - b <= 0n ? b : a),
};

/** By the library's name. A function's `length` is its number of arguments. */
export const NATIVES: ReadonlyMap<string, Native> = new Map<string, Native>([
  ...Object.entries(SHARED),
  ...Object.entries(SHARED).map(([name, native]) => [`Int.${name}`, native] as const),
  ["bit0", (a) => 2n * a],
  ["bit1", (a) => 2n * a + 1n],
  ["sub", (a, b) => (a <= b ? 0n : a - b)],
  ["Nat.equal", (a, b) => a === b],
  ["Int.sub", (a, b) => a - b],
  ["Int.neg", (a) => -a],
  ["Int.equal", (a, b) => a === b],
  ["abs", (a) => (a < 0n ? -a : a)],
  ["toInt", (a) => a],
  ["toNat", (a) => (a < 0n ? 0n : a)],
]);
