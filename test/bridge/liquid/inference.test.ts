// What is inferred, and that it is enough.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, table } from "../../prove.ts";

const PRELUDE = "type Row (n: Nat) := {i: Nat | i < n} → Int";

// biome-ignore format: a table
for (const [source, expected] of [
  ["def t (n: Nat) (a: Row n) : Int := let rec go (i: Nat) (s: Int) : Int decreasing n - i := if i = n then s else go (i + 1) (s + a i) in go 0 0", ["i ≤ n"]],
  ["def t (n: Nat) (a: Row n) : Int := let rec go (i: Nat) : Int decreasing n - i := if i < n then a i + go (i + 1) else 0 in go 0", []],
  ["def t (n: Nat) (a: Row n) : Int := let rec go (i: Nat) : Int := match i with | 0 => 0 | succ k => a k + go k end in go n", ["i ≤ n"]],
  ["def t (x: Int) : {r: Int | r ≥ 0} := let rec go (i s: Int) : Int decreasing i := if i ≤ 0 then s else go (i - 1) (s + i) in go x 0", ["0 ≤ s", "0 ≤ r"]],
  ["def t (n: Nat) : {r: Nat | r = n} := let rec go (i s: Nat) : Nat decreasing i := if i = 0 then s else go (i - 1) (s + 1) in go n 0", undefined],
  ["def t [A] (l: List A) : {r: List A | length r = length l} := let rec go (rest done: List A) : List A := match rest with | [] => done | a :: more => go more (a :: done) end in go l []", undefined],
  ["def t (x: Int) : {r: Int | _} := if x < 0 then -x else x", ["0 ≤ r ∧ x ≤ r"]],
  ["def t (x: {x: Int | _}) : {y: Int | y > x} := x + 1", ["⊤"]],
  ["def t [A] (l: List A) : {r: List A | _} := match l with | [] => [] | a :: rest => a :: t rest end", ["length r = length l"]],
  ["def t (n: Nat) (a: Row n) : Int := let f = λ i: {i: Nat | _}, a i in if 3 < n then f 0 + f 3 else 0", ["i < n"]],
  ["def t (n: Nat) (a: Row (n + 1)) : Int := a (natrec n 0 (‖succ j‖, s ↦ s + 1))", ["r ≤ k"]],
  ["def t (n: Nat) : {r: Nat | r > 0} := natrec n 1 (‖succ j‖, s ↦ 2 * s)", ["0 < r"]],
  ["def t (n: Nat) : Nat := let s = natrec n 1 (‖succ j‖, s ↦ s + s) in (s : {d: Nat | d ≠ 0})", ["0 < r"]],
  ["prop Qualifier.even (x: Nat) := x % 2 = 0\ndef t (n: Nat) (a: Row (2 * n)) : Int := let rec go (i: Nat) : Int decreasing 2 * n - i := if i < 2 * n then a (i + 1) + go (i + 2) else 0 in go 0", ["Qualifier.even i"]],
  ["prop Qualifier.same [A] (l m: List A) := reverse l = reverse m\ndef t (l: List Int) : {r: List Int | _} := l", ["Qualifier.same l r"]],
  // Names that are hidden.
  ["def t (length: Nat) (l: List Nat) (h: Std.length l = length) : {r: List Nat | _} := l", ["Std.length r = length ∧ Std.length r = Std.length l"]],
  ["def t (succ n: Nat) (h: Std.succ n ≤ 7) : {r: Nat | _} := n", ["r = n ∧ Std.succ r ≤ 7"]],
]) {
  test(source, async () => {
    const { reports, entries } = await proveText(`${PRELUDE}\n${source}`, { timeout: 20 });
    for (const { name, status, message } of reports) assert.is(status, "proved", `${name}: ${message}`);
    const found = entries.at(-1).verdict.refinements.map(({ text }) => text);
    if (expected === undefined) assert.ok(found.length > 0);
    else assert.equal(found, expected);
  });
}

// biome-ignore format: a table
table([
  // An Int against a Nat, an accumulator that counts down, and lists in a pair.
  ["def t (n: Nat) (a: Row n) : Int := let rec go (i: Int) : Int decreasing i + 1 := if i < 0 then 0 else a (toNat i) + go (i - 2) in go (toInt n - 1)"],
  ["def t (n: Nat) : {r: Nat | r = 3 * n} := let rec go (i s: Nat) : Nat := match i with | 0 => s | succ k => go k (s + 3) end in go n 0"],
  [`def t (l: List Nat) : {m: List Nat | length m = length l} × Nat :=
      let rec go (m: List Nat) : List Nat × Nat := match m with | [] => ([], 0) | x :: r => let (k, s) = go r in (s :: k, s + x) end
      in go l`],
  // Nested loops, and a loop that calls the function around it.
  [`def t (n: Nat) (a: Row n) : Int :=
      let rec outer (i: Nat) : Int decreasing n - i :=
        if i = n then 0 else
          let rec inner (j: Nat) : Int decreasing i - j := if j = i then a j else a j + inner (j + 1) in
          inner 0 + outer (i + 1)
      in outer 0`],
  [`def t (n depth: Nat) (a: Row n) : Int decreasing depth :=
      if depth = 0 then 0 else
        let rec each (j: Nat) : Int decreasing n - j := if j = n then 0 else a j + t n (depth - 1) a + each (j + 1) in
        each 0`],
  [`def t (n: Nat) (a: Row n) : Option {i: Nat | i < n} :=
      let rec go (i: Nat) : Option {j: Nat | _} decreasing n - i :=
        if i = n then none else if a i = 0 then some i else go (i + 1)
      in go 0`],
  // A branch of an argument that needs its condition.
  [`def t (n: Nat) : Array Bool :=
  let rec mark (t: Array Bool) (j: Nat) : Array Bool decreasing n - j := if j < n then mark (Array.set t j false) (j + 1) else t in
  let rec go (t: Array Bool) (i: Nat) : Array Bool decreasing n - i := if i < n then go (if Array.get t i then mark t i else t) (i + 1) else t
  in go (Array.make n true) 2`],
  [`def t (n m: Nat) (a: Row n) (from: {o: Nat | o + m ≤ n}) : Int :=
      let rec go (i j: Nat) : Int decreasing m - i := if i = m then 0 else a j + go (i + 1) (j + 1) in go 0 from`],
  // Parts of a result.
  [`def t (n: Nat) (a: Row n) : Option {i: Nat | i < n} :=
      let rec go (i: Nat) : Option Nat decreasing n - i := if i ≥ n then none else if a i = 0 then some i else go (i + 1)
      in go 0`],
  [`def t (n: {n: Nat | n > 0}) (a: Row n) : Int :=
      let rec go (i lo hi: Nat) : Nat × Nat decreasing n - i :=
        if i ≥ n then (lo, hi) else go (i + 1) (if a i < a lo then i else lo) (if a i > a hi then i else hi)
      in let (lo, hi) = go 1 0 0 in a hi - a lo`],
  // A quantified invariant is written.
  [`def t (n: {n: Nat | n > 0}) (a: Row n) : {m: Int | ∀ j: Nat, j < n ⇒ a j ≤ m} :=
      let rec go (i: {i: Nat | i ≤ n}) (m: {m: Int | ∀ j: Nat, j < i ⇒ a j ≤ m}) : {m: Int | ∀ j: Nat, j < n ⇒ a j ≤ m}
          decreasing n - i :=
        if i = n then m else go (i + 1) (max m (a i))
      in go 1 (a 0)`],
  // Products.
  [`def t (n: Nat) : {r: Nat | r * r ≤ n} :=
      let rec go (r: Nat) : Nat decreasing n - r := if (r + 1) * (r + 1) ≤ n then go (r + 1) else r in go 0`],
  [`def t (n: Nat) : {r: Nat | 2 * r = n * (n + 1)} :=
      let rec go (i s: Nat) : Nat decreasing n - i := if i = n then s else go (i + 1) (s + i + 1) in go 0 0`],
  [`def f (n: Nat) : {r: Nat | _} := match n with | 0 => 1 | succ k => n * f k end
    def t (n: Nat) : {d: Nat | d > 0} := f n`],
  ["def t (n: Nat) : {r: Int | ∃ k: Int, r = 2 * k} := natrec n 0 (‖succ j‖, s ↦ 4 - 3 * s)"],
  // Explicit proofs keep their meaning.
  ["def t (n: Nat) : {r: Nat | r = n} := natrec n {0, β} (‖succ k‖, s ↦ let {m, p} = s in {succ m, congr p})"],
  ["def t (n m: Nat) : {r: Nat | r = n * m} := natrec n {0, smt} (‖succ k‖, s ↦ let {v, p} = s in {v + m, smt})"],
  ["def t (n m: Nat) : {r: Nat | r = n * m} := natrec n 0 (‖succ k‖, s ↦ s + m)"],
  ["theorem t : (let rec go (i: Nat) : Nat := match i with | 0 => 0 | succ k => 2 + go k end in go 3) = 6 := β"],
  ["def t (n: Nat) : Nat := let rec go (i: Nat) : Nat := go (i + 1) in go n", "termination", "calls itself"],
  ["def t (n: Nat) : Nat := let rec go (i: Nat) : Nat := missing in go n", "scope", "`missing` is not declared"],
], PRELUDE, { timeout: 20 });

test("a failure says what was needed, known and inferred, and for which input", async () => {
  const { reports } = await proveText(`${PRELUDE}
def t (n: Nat) (a: Row n) : Int :=
  let rec go (i: Nat) : Int decreasing n + 1 - i :=
    if n < i then 0 else a i + go (i + 1)
  in go 0`);
  const { status, line, column, message, goal, inferred, counterexample } = reports.at(-1);
  assert.equal(
    [status, line, column, message],
    ["refuted", 4, 28, "this needs `i < n`, which can be false here; the run gets here with i = 0"],
  );
  assert.ok(goal.includes("_ : ¬(n < i)"));
  assert.equal(inferred, ["the invariant of `go`: i ≤ n + 1"]);
  assert.equal(counterexample, { n: "0", a: "λ _, 0" });
});

test.run();
