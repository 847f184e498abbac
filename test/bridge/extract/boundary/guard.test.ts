// A caller that is not verified gets an error that names the argument, or finds its obligation listed.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { extractModule } from "../../../../bridge/extract/module.ts";
import { proveText } from "../../../prove.ts";
import { compile, extracted } from "../compile.ts";
import { obligationsOf } from "./obligations.ts";

let text = "";
let m = {};
test.before(async () => {
  text = await extracted(readFileSync(new URL("signatures.ert", import.meta.url), "utf8"));
  m = await compile(text);
});

const list = (...items) => m.fromArray(items);
const holed = () => Object.assign(Array(2), { 0: 1n });
const nested = (depth, start, step) => Array.from({ length: depth }).reduce(step, start);
const shared = (depth, value = 1n) => nested(depth, m.leaf, (tree) => m.node(tree, value, tree));
const deep = (value, depth = 100_000) =>
  nested(depth, m.leaf, (left) => ({ tag: "node", left, value, right: m.leaf }));

/** A list of `lead + round` cells, whose last points back by `round`. */
function lasso(lead, round) {
  const cells = Array.from({ length: lead + round }, () => ({ tag: "cons", head: 1n }));
  for (const [index, cell] of cells.entries()) cell.tail = cells[index + 1] ?? cells[lead];
  return cells[0];
}

function knot() {
  const tree = { tag: "node", left: shared(50), value: 1n };
  return Object.assign(tree, { right: { tag: "node", left: tree, value: 1n, right: m.leaf } });
}

const titleOf = (call) => String(call).replace(/^\(\) ?=> ?/, "");

// biome-ignore format: a table
const WRONG_SHAPES = [
  [() => m.isZero(0), "isZero: n is not of type Nat: expected a bigint, found number"],
  [() => m.isZero(null), "isZero: n is not of type Nat: expected a bigint, found null"],
  [() => m.count(2), "count: n is not"],
  [() => m.at([1n, 2n], 0.5), "at: i is not"],
  [() => m.add2("1", "2"), "add2: a is not of type Nat: expected a bigint, found string"],
  [() => m.add2(Object(1n), 2n), "add2: a is not"],
  [() => m.add2(1n), "add2: b is not of type Nat: expected a bigint, found undefined"],
  [() => m.second(1), "second: b is not of type A: expected an argument"],
  [() => m.flip(0, null), "flip: b is not of type Bool: expected a boolean"],
  [() => m.flip(true), "flip: u is not of type Unit: expected null"],
  [() => m.swap([1n, true, 2n]), "swap: p is not of type Int × Bool: expected a pair, found an array of length 3"],
  [() => m.swap({ 0: 1n, 1: true, length: 2 }), "expected a pair, found object"],
  [() => m.swap([1n, 1n]), "expected a boolean"],
  [() => m.either({ tag: "left", value: 1n }), 'either: s is not of type Nat + Bool: expected an object with one of the tags ["inl","inr"]'],
  [() => m.either({ tag: "inr" }), "expected the field value"],
  [() => m.either({ tag: "constructor", value: 1n }), "found another tag"],
  [() => m.either("12"), "found string"],
  [() => m.long([1, 2]), "long: l is not of type List A"],
  [() => m.long({ tag: "cons", tail: m.nil }), "expected the field head"],
  [() => m.long({ tag: "cons", head: 1, tail: null }), "found null"],
  [() => m.how_many("abc"), "how_many: a is not of type Array A: expected an array"],
  [() => m.how_many(holed()), "expected an element at 1, found a hole"],
  [() => m.naturals(new BigInt64Array(2)), "expected an array"],
  [() => m.naturals(m.boxes([1n, 1n])), "expected a bigint"],
  [() => m.put(m.zeros(2n)[0].with(0, "x"), 0n, 0n), "put: a is not"],
  [() => m.impossible({ tag: "" }), "impossible: v is not of type Void"],
  [() => m.long(lasso(0, 1)), "found a cycle"],
  [() => m.long(lasso(1000, 777)), "found a cycle"],
  [() => m.is_leaf(knot()), "is_leaf: t is not of type Tree Int: expected finite data, found a cycle"],
  [() => m.is_leaf(deep(1)), "expected a bigint"],
  [() => m.larger(5n), "larger: f is not of type (x: Nat) → {y: Nat | x < y}: expected a function"],
  [() => m.larger(async () => 6n), "larger: a result of f is not"],
  [() => m.viaPair2([() => 1n, null]), "viaPair2: a result of p is not of type Nat → Nat: expected a function"],
  [() => m.out_constant[0](), "out_constant: an argument of the result is not of type Pos"],
  [() => m.range(1, 2), "range: low is not of type Int"],
  [() => m.cons(1, [2]), "cons: tail is not of type List A"],
  [() => m.some(), "some: value is not of type A: expected an argument"],
  [() => m.fromArray(holed()), "fromArray: items is not of type Array A: expected an element at 1"],
  [() => m.fromArray("ab"), "fromArray: items is not"],
  [() => m.toArray([1n]), "toArray: list is not of type List A"],
  [() => m.toArray(lasso(2, 3)), "found a cycle"],
  [() => m.elementAt([1n], 0), "elementAt: index is not of type Nat"],
  [() => m.elementAt("ab", 0n), "elementAt: array is not of type Array A"],
  [() => m.elementAt(holed(), 1n), "found a hole"],
];

// biome-ignore format: a table
const BROKEN_REFINEMENTS = [
  [() => m.odd_names(m.valueOf(1n), 1n, 0n, 1n, 0n, 0n), "odd_names: check < Map does not hold"],
  [() => m.bounded([2n, 2n]), "bounded: p is not of type (n: Nat) × {k: Nat | k < n}"],
  [() => m.below_all(2n, m.item(1n, m.item(2n, m.stop))), "below_all: b is not of type Below n"],
  [() => m.positives(list(m.none, m.some(0n))), "positives: l is not"],
  [() => m.width({ tag: "range", low: 2n, high: 1n }), "width: r is not of type Range"],
  [() => m.range(2n, 1n), "range: low ≤ high does not hold"],
  [() => m.naturals(m.put([1n], 0n, -1n)), "naturals: a is not of type Array Nat"],
  [() => m.zeros(2n)[0].with(2, 0n), "out of bounds"],
  [() => m.dot((i) => (i === 0n ? [1n] : [])), "dot: a result of row is not of type {a: Array Int | size a = n}"],
  [() => m.found_ghost([1n], 1n), "found_ghost: the ghost i is not of type {k: Nat | k < size a}"],
  [() => m.early(1n, list(1n)), "early: i is not of type {k: Nat | k < n}"],
  [() => m.maybe_found(1n, m.some(list(1n))), "maybe_found: i is not"],
  [() => m.matrix(list(list(1n), list())), "matrix: m is not"],
  [() => m.each_own(list([list(1n), list()])), "each_own: m is not"],
  [() => m.sizes({ tag: "sized", front: list(1n), back: list() }), "sizes: s is not of type Sized"],
  [() => m.mapped(() => () => m.nil, list(1n)), "mapped: a result of f is not of type Vec Int n"],
  [() => m.pairwise.value()(list(1n))(m.nil), "pairwise: an argument of the result is not of type Vec Int n"],
  [() => m.revealed(list(1n))[1](1n), "revealed: an argument of the result is not"],
  [() => m.table([7n])[0](5n), "table: an argument of the result is not of type {i: Nat | i < size a}"],
  [() => m.withTable([7n], (f) => f(9n) === undefined), "withTable: an argument of an argument of k is not"],
  [() => m.viaPair([() => 0n, null]), "viaPair: a result of p is not of type Pos"],
  [() => m.viaPair2([() => () => -1n, null]), "viaPair2: a result of p is not of type Nat"],
  [() => m.in_list(list(() => 1n, () => 0n)), "in_list: a result of fs is not"],
  [() => m.in_array([() => 0n]), "in_array: a result of fs is not"],
  [() => m.in_tree(shared(60, () => 0n)), "in_tree: a result of t is not"],
  [() => m.in_result(() => m.some(() => 0n)), "in_result: a result of a result of f is not"],
  [() => m.out_list(1n).tail.head(0n), "out_list: an argument of the result is not of type Pos"],
  [() => m.elementAt(m.out_array(2n), 1n)(0n), "out_array: an argument of the result is not"],
  [() => m.out_proof(0n).value(), "out_proof: 0 < n does not hold in a call of the result"],
  [() => m.out_callback(1n).value(() => 0n), "out_callback: a result of an argument of the result is not"],
  [() => m.again({ ...m.again(m.lookup(2n, (i) => i)), bound: 1n }).find(1n), "again: an argument of the result is not"],
  [() => m.larger((x) => x), "larger: a result of f is not"],
  [() => m.starts(() => 0n), "starts: f is not of type"],
  [() => m.fixes(() => 1n), "fixes: f 0 = 0 does not hold"],
  [() => m.equal_trees(shared(60), m.node(shared(59), 1n, shared(59, 2n))), "equal_trees: a = b does not hold"],
  [() => m.unequal({ ...list([1n, [true]]), note: 1 }, list([1n, [true]])), "unequal: a ≠ b does not hold"],
  [() => m.equal_any({ x: 1 }, { x: 2 }), "equal_any: a = b does not hold"],
  [() => m.sorted_up([]), "sorted_up: 0 < size a"],
  [() => m.keep_box(m.boxed(null)).run([0n]), "boxed: an argument of the result is not of type Array Pos"],
  [() => m.keep_box(m.keep_box(m.box(() => true))).run([0n]), "keep_box: an argument of the result is not"],
  [() => m.show_box(m.boxed(null), (box) => box.run([0n])), "boxed: an argument of the result is not"],
  [() => m.shrink(m.shrink(m.start(3n)))[1](1n), "shrink: the argument k of the result is not"],
  [() => m.after(0n, m.nil), "after: n < k does not hold"],
  [() => m.after(3n, m.nil), "after: pred k = 1 does not hold"],
  [() => m.conjoined(0n, m.nil), "conjoined: k is not"],
  [() => m.conjoined(3n, m.nil), "conjoined: k is not"],
  [() => m.passed(0n, m.nil), "passed: k is not"],
  [() => m.passed(3n, m.nil), "passed: inside"],
  [() => m.probed(0n, () => assert.unreachable(), m.nil), "probed: n < k does not hold"],
  [() => m.promised(0n, 0n), "promised: the ghost i is not"],
  [() => m.promised(3n, 0n), "promised: pred k = 1 does not hold"],
  [() => m.two_ghosts(0n, m.nil, m.nil), "two_ghosts: n + m < k does not hold"],
  [() => m.after_listed(9n), "after_listed: k < 9 does not hold"],
];

for (const [kind, rows] of [
  [TypeError, WRONG_SHAPES],
  [RangeError, BROKEN_REFINEMENTS],
])
  for (const [call, message] of rows)
    test(`${kind.name}: ${titleOf(call)}`, () =>
      assert.throws(call, (error) => {
        assert.match(error.message, message);
        return error instanceof kind;
      }));

class Cell {
  tag = "cons";
  tail = { tag: "cons", head: () => 3n, tail: { tag: "nil" } };
  get head() {
    return () => 2n;
  }
}

// biome-ignore format: a table
for (const [call, expected] of [
  [() => m.later(() => [1n], [2n]), 1n],
  [() => m.dot(() => [4n]), 4n],
  [() => [m.second(1, undefined), m.how_many([undefined]), m.long(list(undefined))], [undefined, 1n, 1n]],
  [() => m.width({ tag: "range", low: 1n, high: 3n, note: "kept" }), 2n],
  [() => m.equal_trees({ ...shared(2), note: 1 }, shared(2)), 0n],
  [() => m.unequal(list([1n, [true]]), list([1n, [true, true]])), 0n],
  [() => m.equal_any(lasso(0, 2), lasso(1, 3)).head, 1n],
  [() => m.in_list(new Cell()), 3n],
  [() => m.in_array(Object.freeze([() => 2n])), 2n],
  [() => m.odd_names({ tag: "__proto__", check: true }, 0n, 0n, 1n, 5n, 0n), 5n],
  [() => [m.found_ghost([1n], 0n), m.early(0n, list(1n)), m.maybe_found(9n, m.none)], [0n, 0n, 9n]],
  [() => m.each_own(list([list(1n), list(2n)], [list(), list()])), 2n],
  [() => m.toArray(m.mapped(() => (v) => v, list(1n))), [1n]],
  [() => ((f) => [f(m.nil)(m.nil), f(list(1n))(list(2n))])(m.pairwise.value()), [0n, 0n]],
  [() => [m.revealed(list(1n))[1](0n), m.table([7n])[0](0n), m.out_proof(3n).value()], [7n, 7n, 2n]],
  [() => [m.is_leaf(deep(1n, 1_000_000)), m.equal_trees(deep(1n), deep(1n))], [false, 0n]],
  [() => [m.is_leaf(shared(200)), m.equal_trees(shared(200), shared(200)), m.in_tree(shared(200, () => 2n))], [false, 0n, 2n]],
  [() => m.rows(nested(3, 1n, (item) => Array(100_000).fill(item))), 100_000n],
  [() => m.long(nested(200_000, m.nil, (tail) => m.cons(0, tail))), 200_000n],
  [() => nested(30_000, m.lookup(2n, (i) => i), (table) => m.again(table)).find(1n), 1n],
  [() => nested(30_000, (x) => x, (f) => m.compose(f).value)(0n), 30_000n],
  [() => nested(100_000, m.start(100_001n), (table) => m.shrink(table))[1](0n), 7n],
  [() => [m.after(2n, m.nil), m.conjoined(2n, m.nil), m.passed(2n, m.nil), m.promised(2n, 1n)], [2n, 2n, 2n, 2n]],
  [() => [m.circular([]), m.after_listed(0n), m.seeming(0n)], [0n, 0n, 0n]],
  // With a walk for each call, this would take hours.
  [() => nested(100_000, m.zeros(1_000_000n)[0], (array) => m.put(array, 0n, 1n)).length, 1_000_000],
])
  test(`accepts: ${titleOf(call)}`, () => assert.equal(call(), expected));

test("data without functions is not copied", () => {
  const given = list(1n, 2n);
  assert.is(m.keep(given), given);
});

for (const reach of [
  (run) => run(m.keep_box(m.boxed(null))),
  (run) => run(m.box(() => true)),
  (run) => run(m.box(m.boxed(null).run)),
  (run) => m.show_box(m.boxed(null), run),
])
  test(`no array passes for tested after ${reach}`, () => {
    const zero = m.filled(0n);
    try {
      reach((box) => box.run(zero));
    } catch (error) {
      assert.match(error.message, "is not of type Array Pos");
    }
    assert.throws(() => m.least(zero), /least: a is not of type Array Pos/);
  });

test("a function that goes to and fro at one type gains no wrappers", () => {
  const box = m.boxed(null);
  assert.is(m.keep_box(box).run, box.run);
  // Through a wrapper for each round, these calls would take hours.
  const round = (table) => table.find(1n) && m.again(table);
  const first = m.lookup(2n, (i) => i);
  assert.is(nested(100_000, first, round).find(1n), 1n);
});

test("what the caller could have changed is tested again", () => {
  const [plain, pair] = [[1n], [1n, 2n]];
  const [cells, boxes] = [m.keep(list(1n)), m.boxes(pair)];
  assert.equal([m.naturals(plain), m.count_boxes(boxes)], [1n, 1n]);
  [plain[0], pair[0], cells.head] = ["x", "x", "x"];
  for (const call of [() => m.naturals(plain), () => m.count_boxes(boxes), () => m.keep(cells)])
    assert.throws(call, /expected a bigint/);
});

test("a ghost keeps its value between calls, unless the call was refused", () => {
  const { value: f } = m.twice(null);
  assert.throws(() => f(m.nil), /is not of type Vec/);
  assert.is(f(list(1n, 2n)), 0n);
  assert.throws(() => f(list(1n)), /is not of type Vec/);
});

const pure = (type, place) =>
  `the function is pure, and has the type ${type} at arguments that are not tried too (in ${place})`;
const UNCHANGED = "no array or object is changed once it has been passed in or out, not by a callback either";

for (const [name, expected] of [
  ["first", ["there is a ghost i: {k: Nat | k < size a}"]],
  ["top", ["there is a ghost i: {k: Nat | k < size a} (in x)"]],
  ["empty_ghost", ["there is a ghost v: Void"]],
  ["some_ghost", ["there is a ghost x: A"]],
  ["witness", ["there is a ghost i: {k: Nat | k < 0} (in p)"]],
  ["never_found", ["k < n (in i)"]],
  ["maybe_found", ["k < n (in i)"]],
  ["larger", [pure("(x: Nat) → {y: Nat | x < y}", "f")]],
  ["blind", [pure("∀ n: Nat, Unit → Vec Int n", "f"), "length l = n (in f)", UNCHANGED]],
  ["table", [UNCHANGED]],
  ["out_callback", [pure("Nat → Pos", "the result"), UNCHANGED]],
  ["equal_any", ["a = b"]],
  ["equal_marks", ["a = b"]],
  ["equal_functions", [pure("Unit → Unit", "f"), pure("Unit → Unit", "g"), "f = g"]],
  ["sorted_up", ["∀ i: Nat, i * i ≥ i"]],
  ["circular", ["n < size a", "length (Array.get a 0) = n"]],
  ["two_ghosts", ["m + n = pred k"]],
  ["after_listed", ["∃ j: Nat, k = j + 1", "pred k = 1"]],
  ["after_inner", ["there is a ghost i: {j: Nat | j < k} (in p)", "pred (k + 1) = 1"]],
  ...["after", "conjoined", "passed", "promised"].map((each) => [each, []]),
  ...["at", "free_ghost", "found_ghost", "early", "matrix", "each_own", "sizes", "unequal"].map((each) => [
    each,
    [],
  ]),
])
  test(`obligations of ${name}`, () => assert.equal(obligationsOf(text, name), expected));

// Node has a variable `global`, so there a ghost that is out of scope would raise no error.
for (const ghost of ["n", "global"])
  test(`the twin of a closure in a test sees the ghost ${ghost}`, async () => {
    const source = `
def any [A] (p: A → Bool) (l: List A) : Bool :=
  match l with | [] => false | x :: r => if any p r then true else p x end
def ok ‖${ghost}: Nat‖ (k: Nat) (e: k = ${ghost}) (m: List (List Nat))
    (h: any (λ r, any (λ x, x ≥ ${ghost}) r) m = false) : {b: Bool | b = false} :=
  {any (λ r, any (λ x, x ≥ k) r) m, subst [z ↦ any (λ r, any (λ x, x ≥ z) r) m = false] (symm e) h}`;
    const { ok, fromArray } = await compile(await extracted(source));
    for (const size of [3, 5000]) {
      const rows = (last) => fromArray([...Array(size).fill(fromArray([0n])), fromArray([last])]);
      assert.is(ok(1n, rows(0n)), false);
      assert.throws(() => ok(1n, rows(9n)), /^ok: .*any \(λ r/);
    }
  });

test("a test may compare a ghost with two numbers", async () => {
  const source = "def f ‖n: Nat‖ (k: Nat) (e: k = n) (h: n = 1 → n ≠ 2) (g: n ≠ 3) : Nat := k";
  const { f } = await compile(await extracted(source));
  assert.is(f(1n), 1n);
  assert.throws(() => f(3n), /^f: .*n ≠ 3/);
});

test("a user's text stays text", async () => {
  const source = "def f (x₁: Nat) (h: x₁ * (x₁ / 2) = 0 ∧ ∀ k': Nat, k' * x₁ ≥ 0) : Nat := x₁";
  const { reports, workspace } = await proveText(source);
  const hostile = '*/ "\\\u2028\uE000`';
  const global = workspace.find({ module: "", name: reports[0].name });
  const [parameter] = global.statement.operands;
  Object.assign(parameter, { name: hostile });
  const written = extractModule(workspace.library, [global], "test");
  const { f } = await compile(written);
  assert.is(obligationsOf(written, "f").length, 1);
  assert.throws(
    () => f(1),
    (error) => error.message.startsWith(`f: ${hostile} is not of type Nat`),
  );
});

test("only the support that is used is written", async () => {
  const small = await extracted("def next (n: Int) : Int := n + 1");
  assert.equal(small.match(/(?<=^(?:function|class|const) )\w+/gm), [
    "next",
    "nextChecked",
    "expectInt",
    "WORTH_REMEMBERING",
    "Check",
  ]);
});

test.run();
