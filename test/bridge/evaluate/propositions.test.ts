// Which quantifiers evaluation decides, and that it never gives the wrong answer.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Interpreter } from "../../../bridge/evaluate/interpreter.ts";
import { Meter } from "../../../bridge/evaluate/meter.ts";
import { Judge } from "../../../bridge/evaluate/propositions.ts";
import { Sampler } from "../../../bridge/evaluate/samples.ts";
import { proveText } from "../../prove.ts";

const PRELUDE = `
def count (x: Int) (l: List Int) : Nat := match l with | [] => 0 | y :: r => (if x = y then 1 else 0) + count x r end
def at (l: List Int) (i: Nat) : Int := or_else (nth l i) 0
prop Hit (l: List Int) (t: Int) (i j: Nat) := i < j ∧ j < length l ∧ at l i + at l j = t
`;

async function truthsOf(statements) {
  const source = statements.map((statement, position) => `prop P${position} := ${statement}`).join("\n");
  const { entries, workspace } = await proveText(PRELUDE + source);
  return entries.slice(-statements.length).map(({ global, report }) => {
    assert.is(report.status, "proved", report.message);
    const meter = new Meter(() => undefined);
    const judge = new Judge(new Interpreter(workspace.library, new Map(), meter.step));
    return meter.evaluating(1_000_000, () => judge.decide(global.statement));
  });
}

// biome-ignore format: a table
const ROWS = [
  ["∀ i j: Nat, i ≤ j ⇒ j < 4 ⇒ at [1, 2, 2, 7] i ≤ at [1, 2, 2, 7] j", true],
  ["∀ i j: Nat, i ≤ j ⇒ j < 4 ⇒ at [1, 2, 8, 7] i ≤ at [1, 2, 8, 7] j", false],
  ["∀ i j: Nat, ¬Hit [1, 2, 4] 7 i j", true],
  ["∀ i j: Nat, ¬Hit [1, 2, 4] 6 i j", false],
  ["∀ i j: Nat, some (3, 5000) = some (i, j) ⇒ i < j", true],
  ["∀ i j: Nat, some (9000, 5000) = some (i, j) ⇒ i < j", false],
  ["∀ x: Int, -40 ≤ x ⇒ x ≤ 40 ⇒ x * x ≤ 1600", true],
  ["∀ x: Int, -41 ≤ x ⇒ x ≤ 40 ⇒ x * x ≤ 1600", false],
  ["∀ x: Int, count x [5, -70000, 5] = count x [5, 5, -70000]", true],
  ["∀ x: Int, count x [5, -70000, 5] = count x [5, 5, -70001]", false],
  ["∀ x: Int, 0 < count x [3, 900] ⇒ ∃ k: Nat, k < 2 ∧ at [900, 3] k = x", true],
  ["∀ i: {k: Nat | k < 3}, at [1, 1, 1] i = 1", true],
  ["∀ (v: Int) (r: List Int), some (v, r) = some (4, [1, 2]) ⇒ length r = 2", true],
  ["∀ (v: Int) (r: List Int), some (v, r) = some (4, [100, 200]) ⇒ length r = 3", false],
  ["∀ d: Nat, 12 % d = 0 ⇒ 18 % d = 0 ⇒ d ≤ 6", true],
  ["∀ d: Nat, 2 ≤ d ⇒ d < 997 ⇒ 997 % d ≠ 0", true],
  ["∃ k: Nat, 1000001 = 7 * k", false],
  ["∃ a b: Nat, 7 = (a + 2) * (b + 2)", false],
  ["∀ x: Nat, ∃ y: Nat, x < y", true],
  ["∃ y: Nat, ∀ x: Nat, x < y", false],
  ["∀ x: Nat, x * x ≠ 1000000", undefined],
  ["∀ l: List Nat, length l < 500", undefined],
  ["∀ f: Nat → Nat, f 0 = f 0", undefined],
];

test("quantifiers are decided wherever their bounds are", async () => {
  const truths = await truthsOf(ROWS.map(([statement]) => statement));
  for (const [position, [statement, truth]] of ROWS.entries()) assert.is(truths[position], truth, statement);
});

test("nested quantifiers agree with going through every value", async () => {
  const sampler = new Sampler();
  const pick = (choices) => choices[sampler.below(choices.length)];
  const term = (names, depth) => {
    if (depth === 0) {
      const [name, number] = [pick(names), sampler.below(6)];
      return sampler.below(4) > 0 ? [name, (values) => values[name]] : [`${number}`, () => number];
    }
    const [[a, first], [b, second]] = [term(names, depth - 1), term(names, sampler.below(depth))];
    const [text, compute] = pick([
      [`${a} + ${b}`, (x, y) => x + y],
      [`${a} - ${b}`, (x, y) => Math.max(0, x - y)],
      [`${a} * ${b}`, (x, y) => x * y],
      [`3 * ${a} - ${b}`, (x, y) => Math.max(0, 3 * x - y)],
      [`${a} % ${b}`, (x, y) => (y === 0 ? x : x % y)],
      [`${a} / ${b}`, (x, y) => (y === 0 ? 0 : Math.floor(x / y))],
      [`min ${a} ${b}`, Math.min],
    ]);
    return [`(${text})`, (values) => compute(first(values), second(values))];
  };
  const formula = (names) => {
    if (names.length === 3) {
      const [[a, first], [b, second]] = [term(names, 2), term(names, 1)];
      const [symbol, compare] = pick([
        ["≤", (x, y) => x <= y],
        ["=", (x, y) => x === y],
        ["≠", (x, y) => x !== y],
      ]);
      return [`${a} ${symbol} ${b}`, (values) => compare(first(values), second(values))];
    }
    const [name, isAll] = ["xyz"[names.length], sampler.below(2) === 0];
    const [body, holds] = formula([...names, name]);
    const range = [...Array(9).keys()];
    return [
      isAll ? `∀ ${name}: Nat, ${name} < 9 ⇒ ${body}` : `∃ ${name}: Nat, ${name} < 9 ∧ (${body})`,
      (values) => range[isAll ? "every" : "some"]((value) => holds({ ...values, [name]: value })),
    ];
  };
  const formulas = Array.from({ length: 200 }, () => formula([]));
  const truths = await truthsOf(formulas.map(([text]) => text));
  for (const [position, [text, holds]] of formulas.entries()) assert.is(truths[position], holds({}), text);
});

test.run();
