// An extracted module compiles strictly, computes, checks its arguments, and never overflows the stack.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { extractModule } from "../../../bridge/extract/module.ts";
import { proveText } from "../../prove.ts";
import { compile } from "./compile.ts";

const SOURCE = `${readFileSync(new URL("forms.ert", import.meta.url), "utf8")}
def through_library (l: List Nat) : Nat :=
  foldr add 0 (filter (λ x: Nat, x % 2 = 0) (map succ (reverse (take 999999 (l ++ l))))) + foldl max 0 (drop 1 l)`;

let text = "";
let m = {};
test.before(async () => {
  const { reports, workspace } = await proveText(SOURCE);
  assert.equal(
    reports.filter(({ status }) => status !== "proved"),
    [],
  );
  text = extractModule(
    workspace.library,
    reports.map(({ name }) => workspace.find({ module: "", name })),
    "*/\n\u2028.ert",
  );
  m = await compile(text);
});

const list = (...items) => m.fromArray(items);

test("has no imports, no `any`, and no fuel", () => assert.not.match(text, /\bimport\b|\bany\b|fuel/));

for (const [what, compute, expected] of [
  [
    "reserved words",
    () => [m.class(1n, 2n), m.f$(1n, 2n), m.default2, m.Object, m.BigInt(list(1n)), m.monus(1n), m.größe(2n)],
    [3n, 3n, 7n, 8n, 1n, 0n, 4n],
  ],
  ["the emitter's own names", () => m.toArray(m.shadows(1n, 2n, 3n, list(9n))), [9n, 2n, 3n, 1n]],
  ["no depth to pass", () => [10n, 11n].map(m.fib), [55n, 89n]],
  [
    "recursors",
    () => [
      m.raw_sum(list(1n, 2n)),
      m.raw_twice(list(...Array(100).fill(0n))),
      m.triangle(5n),
      m.plus(2n, 3n),
    ],
    [3n, 2n ** 100n, 10n, 5n],
  ],
  ["recursion under a λ", () => m.ackermann(2n, 3n), 9n],
  ["closures in a loop", () => m.toArray(m.apply_all(3n)), [101n, 102n, 103n]],
  ["parameters that swap", () => m.swaps(3n, 1n, 2n), [2n, 1n]],
  ["let rec", () => m.root(99n), 9n],
  [
    "patterns",
    () => [m.twice_matched(m.blue), m.large_pattern(10n ** 21n), m.narrowed(1n, true)],
    [4n, 2n, false],
  ],
  [
    "equality",
    () => [m.red, m.green].map((c) => m.same_trees(m.node(m.leaf, m.red, m.leaf), m.node(m.leaf, c, m.leaf))),
    [true, false],
  ],
  ["sums", () => m.sums({ tag: "inl", value: 2n }), { tag: "inr", value: -2n }],
  [
    "partial application",
    () => [
      m.toArray(m.partial(list(1n))),
      m.pick(false, 4n),
      m.drain(
        m.open((x) => x),
        3n,
      ),
    ],
    [[4n], 8n, 3n],
  ],
  ["erased fields", () => m.an_odd, { tag: "odd", tag2: 3n, __proto__2: -4n, field: true }],
  ["a proof that is waited for", () => [m.delayed(0n).tag, m.delayed(3n).value()], ["some", 2n]],
  [
    "refined values",
    () => [m.hidden(3n), m.value(3n), m.dot(list(1n, 2n), list(3n, 4n)), m.first_of(list("a")), m.powers(2n)],
    [3n, 3n, 11n, "a", 8n],
  ],
]) {
  test(what, () => assert.equal(compute(), expected));
}

for (const [call, message] of [
  [() => m.fib(-1n), "fib: n is not of type Nat"],
  [() => m.value(0n), "value: p is not of type Positive"],
  [() => m.head(m.nil), "head: 0 < length l does not hold"],
  [() => m.dot(list(1n), list()), "dot: w is not of type Vec Nat n"],
  [() => m.dot(list(-1n), list(1n)), "dot: v is not of type Vec Nat n"],
  [() => m.first_of(m.nil), "first_of: v is not of type Vec A (n + 1)"],
  [() => m.total(list(1n, 0n)), "total: l is not of type List Positive"],
  [() => m.call_back(() => 0n), "call_back: a result of f is not of type Positive"],
  [() => m.odd(10n, 0n, true), "odd: tag < 10 does not hold"],
  [() => m.odd_one({ ...m.an_odd, tag2: 10n }), "odd_one: o is not of type Odd"],
  [() => m.palindrome(list(1n, 2n)), "palindrome: reverse l = l does not hold"],
  [() => m.half(4n), "half: (∃ k: Nat, n = 2 * k) ∧ n ≠ 4 does not hold"],
]) {
  test(`refuses: ${message}`, () =>
    assert.throws(call, (error) => error instanceof RangeError && error.message === message));
}

test("says what it cannot check", () =>
  assert.match(text, "/** The caller must see to: ∃ k: Nat, n = 2 * k */"));

test("takes a million deep", () => {
  const ones = m.fromArray(Array(1_000_000).fill(1n));
  assert.equal(
    [m.inner(ones), m.raw_sum(ones), m.total(ones), m.palindrome(ones)],
    Array(4).fill(1_000_000n),
  );
  assert.equal([m.height(m.spine(1_000_000n)), m.height(m.zigzag(1_000_000n))], Array(2).fill(1_000_000n));
  assert.is(m.through_library(ones), 1_999_999n);
});

test.run();
