// The examples of array bounds: each runs after extraction, and an off-by-one in it is rejected on its line.
import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, extracted } from "../bridge/extract/compile.ts";
import { proveText } from "../prove.ts";

const FOLDER = new URL("../../examples/liquid/", import.meta.url);
const read = (name) => readFileSync(new URL(`${name}.ert`, FOLDER), "utf8");
const big = (...items) => items.map(BigInt);
const codes = (text) => big(...[...text].map((character) => character.charCodeAt(0)));
const UNSORTED = Object.freeze(big(...Array.from({ length: 200 }, (_, index) => ((index * 73) % 101) - 50)));
const SORTED = UNSORTED.toSorted((one, other) => Number(one - other));

/** `slip` is a piece of the source and what it is mistyped as. `at` is on the line that must be blamed. */
const EXAMPLES = {
  dot_product: {
    run: (m) => [m.dot(big(1, 2, 3), big(4, -5, 6)), m.dot([], [])],
    expected: [12n, 0n],
    slip: ["Array.get b i", "Array.get b (i + 1)"],
  },
  copy: {
    run: (m) => [...m.copy([..."abcde"], 1n, [..."12345"], 2n, 3n)].join(""),
    expected: "12bcd",
    slip: ["offset + n ≤ size target", "offset + n ≤ size target + 1"],
    at: "Array.set",
  },
  binary_search: {
    run: (m) => big(1, 7, 9, 4).map((key) => m.search(big(1, 3, 5, 7, 9), key).value),
    expected: [0n, 3n, 4n, undefined],
    slip: ["go 0 (size a)", "go 0 (size a + 1)"],
    at: "Array.get",
  },
  bubble_sort: {
    run: (m) => [[...m.sort(UNSORTED)], [...m.sort([])]],
    expected: [SORTED, []],
    slip: ["stop ≤ i + 1", "stop ≤ i"],
    at: "Array.get b (i + 1)",
  },
  heap_sift: {
    run: (m) => [[...m.sift(big(1, 9, 8, 7, 6), 5n, 0n)], [...m.heap_sort(UNSORTED)]],
    expected: [big(9, 7, 8, 1, 6), SORTED],
    slip: ["right < count", "right ≤ count"],
  },
  matrix_product: {
    run: (m) =>
      Array.from(m.multiply(2n, 3n, 1n, [big(1, 2, 3), big(4, 5, 6)], [big(1), big(0), big(-2)]), (row) => [
        ...row,
      ]),
    expected: [big(-5), big(-8)],
    slip: ["k = n", "k = n + 1"],
    at: "Array.get a i",
  },
  queens: {
    run: (m) => big(0, 1, 3, 6, 8).map(m.queens),
    expected: big(1, 1, 0, 4, 92),
    slip: ["r ≤ size board", "r ≤ size board + 1"],
    at: "Array.get",
  },
  string_matching: {
    run: (m) =>
      ["ababc", "", "abb", "cab"].map((pattern) => m.find(codes(pattern), codes("abababcab")).value),
    expected: [2n, 0n, undefined, 6n],
    slip: ["size pattern ≤ i", "size pattern < i"],
    at: "Array.get pattern i",
  },
};

test("all of them are tested", () =>
  assert.equal(
    readdirSync(FOLDER).filter((name) => name.endsWith(".ert")),
    Object.keys(EXAMPLES)
      .map((name) => `${name}.ert`)
      .sort(),
  ));

for (const [name, { run, expected, slip, at = slip[1] }] of Object.entries(EXAMPLES)) {
  test(`${name} runs`, async () => assert.equal(run(await compile(await extracted(read(name)))), expected));

  test(`${name} is rejected with ${slip[1]}`, async () => {
    const text = read(name).replace(...slip);
    const { reports } = await proveText(text);
    const { status, line, message } = reports.find((report) => report.status !== "proved");
    assert.equal(
      [status, line],
      ["refuted", 1 + text.split("\n").findIndex((each) => each.includes(at))],
      message,
    );
  });
}

test.run();
