import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, table, z3 } from "../../../prove.ts";

const PRELUDE = `
def below (n: Nat) (h: 0 < n) : {r: Nat | r < n} := n - 1
def seg (a: Array Int) (i j: Nat) (h: j ≤ size a) : Int decreasing j := if j ≤ i then 0 else seg a i (j - 1) + Array.get a (j - 1)
prop Within (a: Array Int) (m: Nat) (b: Array Int) (n: Nat) := m ≤ size a ∧ n ≤ size b ∧ ∀ i: Nat, i < m ⇒ ∃ j: Nat, j < n ∧ Array.get b j = Array.get a i`;

// biome-ignore format: a table
table([
  // A guard that holds in some cases only, and one that rests on another.
  ["theorem t (a: Array Int) (i j: Nat) (p: i < size a ⇒ Array.get a i = 1) (q: j < size a ⇒ Array.get a j = 2) : i = j ⇒ size a ≤ i := smt"],
  ["theorem t (a: Array Nat) (i: Nat) (p: i < size a ⇒ Array.get a i < size a ⇒ Array.get a (Array.get a i) = i) (q: ∀ k: Nat, k < size a ⇒ Array.get a k = 0) : i < size a ⇒ i = 0 := smt"],
  ["theorem t (a: Array Int) (i: Nat) (p: i < size a ∧ Array.get a i = 1 ∨ i = 7) (q: ∀ k: Nat, k < size a ⇒ Array.get a k = 0) : i = 7 := smt"],
  // What the type of a call says holds only where the call can be written.
  ["theorem t (n m: Nat) (p: 0 < n ⇒ below n = m) : 0 < n := smt", "refuted"],
  ["theorem t (n m: Nat) (p: 0 < n ⇒ below n = m) : n = 0 ∨ m < n := smt"],
  // One call under two different premises.
  ["theorem t (a: Array Int) (i: Nat) (p: i + 5 < size a ⇒ Array.get a i = 1) (q: i < size a ⇒ Array.get a i = 2) : size a ≤ i + 5 := smt"],
  ["theorem t (a: Array Int) (i: Nat) (c: Bool) (p: i < size a ∧ c ⇒ 0 ≤ Array.get a i) (q: i < size a ∧ ¬c ⇒ 0 < Array.get a i) (h: i < size a) : 0 ≤ Array.get a i := smt"],
  // A branch that uses its condition.
  ["theorem t (a: Array Int) (i n: Nat) (h: n < size a) (le: i ≤ n) : seg a i (n + 1) = seg a i n + Array.get a n := smt"],
  // A term that is met under a guard first, and then with a proof.
  [`def move (l: List Nat) (s d: Nat) : {r: List Nat | length r = length l} :=
      if s < length l ∧ d < length l then let m = update l s 0 in update m d (get m d + get l s) else l
    theorem t (l: List Nat) (s d k: Nat) (h: k < length l) (_: k ≠ s ∧ k ≠ d) : get (move l s d) k = get l k := smt`],
  // A condition on numerals decides how far a recursion goes.
  ["def days (y m: Nat) : Nat decreasing m := if m ≤ 1 then 0 else days y (m - 1) + y\ntheorem t (y: Nat) : days y 13 = 12 * y := smt"],
  // Witnesses under guards, and a `∀` that feeds on them.
  ["theorem t (a b c: Array Int) (p: Within a (size a) b (size b)) (q: Within b (size b) c (size c)) (r: Within c (size c) a (size a)) : Within a (size a) c (size c) := smt"],
  // No term calls for the instance, which is at a bound.
  ["theorem t (a: Array Int) (m n: Nat) (h: m ≤ size a) (p: ∀ k: Nat, k < m ⇒ Array.get a k < 0) (q: ∀ k: Nat, n ≤ k ⇒ k < size a ⇒ 0 ≤ Array.get a k) : m ≤ n := smt"],
], PRELUDE);

test("the queries do not multiply with the ranges of an invariant", async () => {
  const queriesFor = async (count) => {
    const ranges = Array.from({ length: count }, (_, index) => index);
    const hypotheses = ranges.map(
      (n) => `(_: ∀ k: Nat, x${n} ≤ k ⇒ k < x${n + 1} ⇒ k < size a ⇒ ${n} ≤ Array.get a k)`,
    );
    const variables = [...ranges, count].map((n) => `x${n}`).join(" ");
    const head = `theorem t (a: Array Int) (${variables} i: Nat) ${hypotheses.join(" ")} (_: x0 ≤ i ∧ i < x${count} ∧ i < size a)`;
    let queries = 0;
    const solver = { solve: (query, limit) => ++queries && z3.solve(query, limit) };
    const { reports } = await proveText(`${head} : 0 ≤ Array.get a i := smt`, { solver });
    assert.is(reports[0].status, "proved", reports[0].message);
    return queries;
  };
  const [few, many] = [await queriesFor(2), await queriesFor(8)];
  assert.ok(many <= few + 2 * 6, `${few} and ${many} queries`);
});

test.run();
