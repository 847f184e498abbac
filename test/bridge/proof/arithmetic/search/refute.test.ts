// The search's outcomes, the size of its witnesses, and its agreement with enumeration.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import type { Linear } from "../../../../../bridge/proof/arithmetic/search/linear.ts";
import { type Outcome, refute } from "../../../../../bridge/proof/arithmetic/search/refute.ts";
import { check, parseRows, sum } from "./rows.ts";

const word = 2n ** 64n;
const pugh = "27 <= 11x + 13y <= 45, -10 <= 7x - 9y <= 4";

function search(rows: readonly Linear[], splits: number = 200): Outcome {
  return refute(rows, { splits, tick: () => {} });
}

function leavesOf(rows: readonly Linear[]): number[][] {
  const outcome = search(rows);
  if (outcome.kind !== "refuted") throw new Error(`the outcome is ${outcome.kind}`);
  return check(rows, outcome.witness);
}

function form(coefficients: readonly bigint[], constant: bigint): Linear {
  return sum([[1n, { coefficients: new Map(coefficients.entries()), constant }]]);
}

for (const [text, leaves] of [
  ["1 <= 0", 1],
  ["x <= 0, 5 <= 0", 1],
  ["4x + 6y <= 2, 4 <= 6x + 9y", 1],
  ["x < y < z <= x, w <= x", 1],
  ["6x + 10y = 4z + 1", 2],
  ["1 <= 3x - 3y <= 2", 2],
  ["z = 2x, z = 2y + 1", 2],
  ["2x <= z <= 2y + 1 <= 2x", 2],
  ["z = 6x + 1, z = 15y + 2, 0 <= z, w <= z", 2],
  ["z + 1 <= 4x <= z + 2, z = 4y", 2],
  ["6a + 9b + 20c = 43, 0 <= a, 0 <= b, 0 <= c", 3],
  [pugh, 4],
  ["27 <= 11x + 13y - 24z <= 45, -10 <= 7x - 9y + 2z <= 4", 4],
  ["x = 1024q + r, r = 32p + s, x = 32u + t, 0 <= s < t < 32", 2],
  [`x + ${word} = ${word}q + r, 0 <= r < x < ${word}`, 2],
  ["0 <= 27300000000x - 24500000001y <= 99999999, 1 <= 27300000001x - 24500000000y <= 100000000", 2],
  ["12223a + 12224b + 36674c + 61119d + 85569e = 89643481, 0 <= a, 0 <= b, 0 <= c, 0 <= d, 0 <= e", 2],
] as const) {
  test(`refutes ${text}`, () => {
    const found = leavesOf(parseRows(text)).length;
    assert.ok(found <= leaves, `${found} leaves`);
  });
}

for (const [text, splits, expected] of [
  ["0 <= 0", 0, "satisfiable"],
  ["3 <= x <= 3", 0, "satisfiable"],
  ["x < y < x", 0, "refuted"],
  ["2x = 1", 0, "exhausted"],
  ["2x = 1", 1, "refuted"],
  [pugh, 2, "exhausted"],
  ["6a + 9b + 20c = 44, 0 <= a, 0 <= b, 0 <= c", 200, "satisfiable"],
  ["1000003x = 999983y + 1, 5 <= 7y + 3z", 200, "satisfiable"],
  [`1 <= 1000003x - 999983y <= 2, ${word} <= x`, 200, "satisfiable"],
] as const) {
  test(`${text} is ${expected} with ${splits} splits`, () => {
    assert.is(search(parseRows(text), splits).kind, expected);
  });
}

test("no rows are satisfiable", () => assert.is(search([]).kind, "satisfiable"));

test("a long cycle over scattered indices is one leaf", () => {
  const size = 300;
  const index = (position: number): number => 1000 * (position % size) - 5000;
  const rows = Array.from({ length: size }, (_, position) => ({
    coefficients: new Map([
      [index(7 * position), 1n],
      [index(7 * position + 1), -1n],
    ]),
    constant: 1n,
  }));
  const sizes = leavesOf(rows).map((leaf) => leaf.length);
  assert.equal(sizes, [size]);
});

test("an exception from tick ends the search", () => {
  function tick(): void {
    throw new Error("deadline");
  }
  assert.throws(() => refute(parseRows(pugh), { splits: 200, tick }), /deadline/);
});

/** Rows over three variables, mostly in pairs that bound a thin slab, as lone random rows rarely need a split. */
const slabs = fc
  .array(
    fc.tuple(
      fc.array(fc.bigInt(-12n, 12n), { minLength: 3, maxLength: 3 }),
      fc.bigInt(-15n, 15n),
      fc.option(fc.bigInt(0n, 8n)),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((list) =>
    list.flatMap(([coefficients, constant, width]) => {
      const row = form(coefficients, constant);
      return width === null ? [row] : [row, sum([[-1n, row]], -width)];
    }),
  );

const values = [-3n, -2n, -1n, 0n, 1n, 2n, 3n];
const points = values.flatMap((x) => values.flatMap((y) => values.map((z) => [x, y, z])));
const box = [[1n], [-1n], [0n, 1n], [0n, -1n], [0n, 0n, 1n], [0n, 0n, -1n]].map((side) => form(side, -3n));

function holds(row: Linear, point: readonly bigint[]): boolean {
  let value = row.constant;
  for (const [index, coefficient] of row.coefficients) value += coefficient * (point[index] ?? 0n);
  return value <= 0n;
}

test("agrees with enumeration in a box", () => {
  const agrees = fc.property(slabs, (rows) => {
    const boxed = [...rows, ...box];
    if (points.some((point) => rows.every((row) => holds(row, point)))) {
      assert.is(search(boxed).kind, "satisfiable");
    } else leavesOf(boxed);
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});

test("decides unbounded problems", () => {
  const decides = fc.property(slabs, (rows) => {
    if (search(rows).kind !== "satisfiable") leavesOf(rows);
  });
  fc.assert(decides, { seed: 2, numRuns: 500 });
});

test.run();
