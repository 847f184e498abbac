// What a failure says: the input on which the program goes wrong, the conjunct that fails, and no name but the user's.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Modules } from "../../../../bridge/project/proving/modules.ts";
import { Workspace } from "../../../../bridge/project/proving/workspace.ts";
import { Source } from "../../../../bridge/syntax/source.ts";
import { folderWith, proveText, stdlib, z3 } from "../../../prove.ts";

const PRELUDE = `type Pos := {n: Nat | 0 < n}
prop Sorted (a: Array Int) := ∀ i j: Nat, i ≤ j ⇒ j < size a ⇒ Array.get a i ≤ Array.get a j
`;
const SEARCH = `def f (a: Array Int) (key: Int) (h: Sorted a) : {b: Bool | b ∨ ∀ k: Nat, k < size a ⇒ Array.get a k ≠ key} :=
  let rec go (lo hi: Nat) (inv: hi ≤ size a ∧ ∀ k: Nat, k < size a ⇒ (k < lo ∨ hi ≤ k) ⇒ Array.get a k ≠ key)
      : {b: Bool | b ∨ ∀ k: Nat, k < size a ⇒ Array.get a k ≠ key} decreasing hi - lo :=
    if hi ≤ lo then false else
    let mid = (lo + hi) / 2 in
    if Array.get a mid = key then true else if Array.get a mid < key then go (mid + 2) hi else go lo mid
  in go 0 (size a)`;
const doubling = (invariant) => `def f (n: Nat) : {r: Nat | r = n * n} :=
  let rec go (i s: Nat) (inv: ${invariant}) : {r: Nat | r = n * n} decreasing n - i :=
    if i = n then s else go (i + 1) (s + 2 * i + 1)
  in go 0 0`;

// biome-ignore format: a table
for (const [why, source, expected] of [
  ["a broken invariant is followed to a wrong result", SEARCH, {
    status: "refuted", counterexample: { a: "ofList [0, 0, 1]", key: "1" }, line: 8,
    part: { line: 4, column: 47, text: "∀ k: Nat, k < size a ⇒ (k < lo ∨ hi ≤ k) ⇒ Array.get a k ≠ key" },
    message: "this needs `∀ k: Nat, k < size a ⇒ k < mid + 2 ∨ hi ≤ k ⇒ Array.get a k ≠ key`, which can be false here, at k = 2; the run gets here with lo = 0, hi = 3, mid = 1. The result is false" }],
  ["a false invariant of a right program", doubling("i ≤ n ∧ s = i * i ∧ s < 5"), {
    status: "refuted", counterexample: { n: "3" }, part: { line: 4, column: 51, text: "s < 5" }, message: "no run that was tried gives a wrong result" }],
  ["a conjunct that passes the tests is advised", `def f (a: Array Nat) : {m: Nat | ∀ k: Nat, k < size a ⇒ Array.get a k ≤ m} :=
    let rec go (i m: Nat) (inv: i ≤ size a) : {r: Nat | ∀ k: Nat, k < size a ⇒ Array.get a k ≤ r} decreasing size a - i :=
      if i = size a then m else go (i + 1) (max m (Array.get a i)) in go 0 0`, {
    status: "unknown", message: "Add `∀ k: Nat, k < i ⇒ Array.get a k ≤ m` to the invariant of `go`" }],
  ["one that does not is not", `def f (n: Nat) : {r: Nat | r = n * n} :=
    let rec go (i s: Nat) (inv: i ≤ n) : {r: Nat | r = n * n} decreasing n - i := if i = n then s else go (i + 1) (s + n) in go 0 0`, {
    status: "unknown", message: "Add to it what rules that state out" }],
  ["a search tree is drawn", `data Tree := leaf | node (v: Int) (l: Tree) (r: Tree)
    def has (t: Tree) (x: Int) : Bool := match t with | leaf => false | node v l r => x = v ∨ has l x ∨ has r x end
    def within (t: Tree) (lo hi: Int) : Bool := match t with | leaf => true | node v l r => lo < v ∧ v < hi ∧ within l lo v ∧ within r v hi end
    def count (t: Tree) : Nat := match t with | leaf => 0 | node _ l r => count l + 1 + count r end
    theorem t (t: Tree) (h: within t (-20) 20) : count t < 7 := auto`, { status: "refuted" }],
  ["a heap that is not sorted is drawn", `prop Heap (a: Array Int) := ∀ k: Nat, 0 < k ⇒ k < size a ⇒ Array.get a ((k - 1) / 2) ≤ Array.get a k
    theorem t (a: Array Int) (h: Heap a) (s: 4 < size a) : Array.get a 2 ≤ Array.get a 4 := auto`, {
    counterexample: { a: "ofList [0, 0, 1, 0, 0]" } }],
  ["a large input is shrunk", `def f (cents n: Nat) (h: 0 < n ∧ 100000 ≤ cents) : {r: Nat | r = cents} :=
    let rec go (k s: Nat) (inv: k ≤ n) : Nat decreasing k := if k = 0 then s else go (k - 1) (s + cents / n) in go n 0`, {
    counterexample: { cents: "100001", n: "2" } }],
  ["a conjunct under a binder", "theorem t (x y: Nat) (h: x < y) : x ≤ y ∧ (∀ z: Nat, z < x ⇒ z < y ∧ z + 2 < y) := smt", {
    counterexample: { x: "1", y: "2", z: "0" }, part: { line: 3, column: 70, text: "z + 2 < y" }, message: "the part `z + 2 < y` of this goal is false" }],
  ["an `unknown` says which part is left, and how it was tested", "theorem t (l: List Nat) : length l < length l + 1 ∧ foldl (λ a b: Nat, a + b) 0 l = sum l := smt", {
    status: "unknown", part: { line: 3, column: 53, text: "foldl (λ a b: Nat, a + b) 0 l = sum l" }, message: "tests that could be made" }],
  ["a shadowed name", "def f (n: Nat) : {r: Nat | r = n} := let n = n + 1 in n", {
    counterexample: { n: "0" }, goal: ["outer.n n : Nat", "_ : n = outer.n + 1", "⊢ n = outer.n"] }],
  ["a bound name that would capture", "def f (k: Nat) : {r: Nat | ∀ k: Nat, k < 3 ⇒ k < r} := k", { message: "`∀ k': Nat, k' < 3 ⇒ k' < k`" }],
  ["a nested pattern", "def f (l: List Nat) : Pos := match l with | _ :: y :: _ => y | _ => 1 end", {
    counterexample: { l: "[0, 0]", y: "0" }, goal: ["l : List Nat", "y : Nat", "_ : l = _ :: y :: _", "⊢ 0 < y"] }],
  ["a coerced list", "def f (l: List Pos) : {r: List Nat | length r = 1} := l", { message: "`length l = 1`" }],
  ["a coerced function", "def f (l: List Pos) : {r: List Nat | sum r = 0} := map (λ x: Nat, x * 2) l", { message: "`sum (map (λ x: Nat, x * 2) l) = 0`" }],
  ["a `match` and a `let`", "def f (x: Nat) : {r: Nat | r < 3} := 1 + (match x with | 0 => 0 | succ k => let y = k + k in y end)", {
    counterexample: { x: "2" }, message: "`1 + (match x with | 0 => 0 | succ k => let y = k + k in y end) < 3`" }],
]) {
  test(why, async () => {
    const { part, ...report } = (await proveText(PRELUDE + source)).reports.at(-1);
    const actual = { ...report, part: part && { line: part.line, column: part.column, text: part.text } };
    for (const [field, value] of Object.entries(expected))
      if (field === "message") assert.match(report.message, value);
      else assert.equal(actual[field], value, report.message);
  });
}

test("a wrong program with a written invariant is refuted before the solver is asked anything", async () => {
  let queries = 0;
  const solver = { solve: (...question) => ++queries && z3.solve(...question) };
  const source = doubling("i ≤ n ∧ s = i * i").replace("2 * i + 1", "2 * i");
  assert.equal((await proveText(source, { solver })).reports.at(-1).counterexample, { n: "1" });
  assert.is(queries, 0);
});

test("a conjunct is placed in the imported file that states it", async () => {
  const folder = folderWith({ "range.ert": "prop Between (lo hi x: Nat) :=\n  lo ≤ x ∧\n  x ≤ hi\n" });
  const workspace = new Workspace(stdlib, { timeout: 60, fresh: true, solver: z3 }, "test.ert");
  const source = new Source('import "range.ert"\ndef f (n: Nat) : {x: Nat | Between 0 n x} := n + 1');
  const { failure } = await new Modules(workspace, join(folder, "test.ert")).prove(source, () => undefined);
  assert.equal([failure.line, failure.column], [2, 46]);
  assert.equal(failure.part, { file: join(folder, "range.ert"), line: 3, column: 3, text: "x ≤ hi" });
});

test.run();
