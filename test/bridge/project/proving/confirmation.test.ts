// A goal that is false in its context is `refuted` only if a run breaks it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, table, verdictOf } from "../../../prove.ts";

const PRELUDE = `
def holds (b: Bool) (h: b = true) : Unit := ()
def only_one (x: {v: Nat | v = 1}) : Nat := x
def even (x: {v: Nat | v % 2 = 0}) : Nat := x
def fine (x: {v: Nat | v % 4 ≠ 1}) : Nat := x
def at_two (f: Nat → Nat) : Nat := f 2
type Positive := {v: Nat | 0 < v}
type Byte := {b: Nat | b < 256}
`;
const INVARIANT = "the inferred invariant is too weak";
const CALL = "the type of the recursive call is too weak";
const ARGUMENT = "the type of the function's argument is too weak";
const STEP = "what is known at each step of the recursion is too weak";

// biome-ignore format: a table
const CORRECT = [
  [`def f (n: Int) : Unit :=
    let rec go (x: Int) : Unit decreasing x := if 0 < x then go (x - 1) else if 0 ≤ n then holds (x = 0) else () in go n`,
    "unknown", `${INVARIANT}. The goal is false at n = 0, x = -1, a state that no tried run reaches`],
  [`def f (start: {v: Nat | v = 1 ∨ v = 5}) : Nat :=
    let rec go (x: Nat) : Nat decreasing 5 - x := if x = 5 then 0 else only_one x + go 5 in go start`, "unknown", INVARIANT],
  // Nothing is inferred, and there is no input.
  [`def f : Nat := let rec go (i x: Nat) : Nat decreasing i := if i = 0 then fine x else go (i - 1) (x + 6) in go 9 4`,
    "unknown", INVARIANT],
  [`def f (n: Nat) : Nat :=
    let rec go (i: Nat) (x: {v: Nat | 0 < v}) (h: i ≤ n) : Nat decreasing i := if i = 0 then fine x else go (i - 1) (x + 6) in go n 4`,
    "unknown", "the invariant of `go` is too weak"],
  [`def f (n: Nat) : Nat :=
    let rec go (i: Nat) : Nat decreasing i := if i = 0 then 0 else fine (go (i - 1)) + 6 in go n`, "unknown", INVARIANT],
  [`def f (n: Nat) : Nat :=
    let rec outer (i x: Nat) : Nat decreasing i :=
      let rec inner (j: Nat) : Nat decreasing j := if j = 0 then fine x else inner (j - 1) in
      if i = 0 then 0 else inner i + outer (i - 1) (x + 6)
    in outer n 0`, "unknown", INVARIANT],
  [`def f ‖n: Nat‖ (m: {v: Nat | v = 6 * n}) : Nat :=
    let rec go (i: Nat) ‖g: Nat‖ : Nat decreasing i := if i < 6 then (have h : g % 4 ≠ 1 := smt in 0) else go (i - 6) ‖g + 6‖ in go m ‖0‖`,
    "unknown", INVARIANT],
  [`def f (n: Nat) : {r: Nat | r % 4 ≠ 1} :=
    let rec go (i x: Nat) : Nat decreasing i := if i = 0 then x else go (i - 1) (x + 6) in go n 0`, "unknown", INVARIANT],
  [`def f (n: Nat) : Nat := natrec n 0 (‖succ k‖, r ↦ fine r + 6)`, "unknown", INVARIANT],
  // The motive that the expected type gives is missed at every other step.
  [`def f (n: Nat) : {r: Nat | r % 6 = 0} := natrec (2 * n) 0 (‖succ k‖, r ↦ r + 3)`, "unknown", INVARIANT],
  [`def f (n: Nat) : {r: Nat | r % 6 = 0} := natrec (2 * n + 1) 3 (‖succ k‖, r ↦ r + 3)`, "unknown", INVARIANT],
  [`def f (n: Nat) : Nat := natrec [_ ↦ Nat] n 0 (‖succ k‖, r ↦ even r + 2)`, "unknown", STEP],
  [`def f (n: Nat) : List Positive := let l = [n + 1, 2] in l`, "unknown", STEP],
  [`theorem t (n: Nat) (h: n ≤ 5) : n ≤ 6 := ind n smt (succ k, u ↦ smt)`, "unknown", STEP],
  [`def f (n: Nat) : Nat := match n with | 0 => 0 | succ k => even (f k) + 2 end`, "unknown", CALL],
  [`def f (n: Nat) : {r: Nat | r ≠ 3} := match n with | 0 => 0 | succ k => f k + 2 end`, "unknown", CALL],
  [`def f (n: Nat) : Nat := at_two (λ x, even x)`, "unknown", ARGUMENT],
  [`def f (n: Nat) : Nat := let g = λ x: Nat, even x in g (2 * n)`, "unknown", ARGUMENT],
  [`def f (n: Nat) : List Nat := map (λ x: Nat, even x) [0, 2 * n]`, "unknown", ARGUMENT],
  [`def f (n: Nat) : Nat := at_two even`, "unknown", ARGUMENT],
  [`def f (n: Nat) : Nat :=
    let rec go (i x: Nat) : Nat decreasing i := if i = 0 then 0 else go (i - 1 + x % 2) (x + 6) in go n 0`,
    "termination", `is not known to get smaller: ${INVARIANT}`],
  [`def f (n: Nat) : Nat decreasing n := if n = 0 then 0 else f (f (n - 1))`, "termination", `is not known to get smaller: ${CALL}`],
];

// biome-ignore format: a table
const WRONG = [
  [`def f (n: Nat) (h: n < 3) : Nat := let rec go (i: Nat) : Nat decreasing n - i := if i < n then even i + go (i + 1) else 0 in go 0`,
    "refuted", { n: "2" }],
  [`def f : Unit := let rec go (i x: Nat) : Unit decreasing 30000 - i := if i < 30000 then go (i + 1) (x + 3) else holds (x ≠ 90000) in go 0 0`,
    "refuted", {}],
  [`def f (n: Nat) : Unit :=
    let rec go (i x: Nat) : Unit decreasing i := if i = 0 then holds (x ≠ 777) else go (i - 1) (x + 1) in go n 0`, "refuted", { n: "777" }],
  [`def f (n: Nat) : Unit :=
    let rec go (i x: Nat) : Unit decreasing i := if i = 0 then holds (x ≠ 91) else go (i - 1) (x + 7) in go n 0`, "refuted", { n: "13" }],
  [`def f (a b: Int) (h: b = a + 1000 ∧ 500 < a ∧ a < 504) : Unit :=
    let rec go (i: Nat) (x: Int) : Unit decreasing i := if i = 0 then holds (x ≠ 1517) else go (i - 1) (x + 5) in go 3 b`,
    "refuted", { a: "502", b: "1502" }],
  [`def f (l: List Byte) : Unit :=
    let rec go (r: List Byte) (x: Nat) : Unit := match r with | [] => holds (x < 256) | b :: t => go t (x + b) end in go l 0`, "refuted"],
  [`def f (l: List Nat) : Unit :=
    let rec go (r: List Nat) (x: Nat) : Unit := match r with | [] => holds (x < 200) | _ :: t => go t (x + 2) end in go l 0`, "refuted"],
  [`def f (n: Nat) (choice: Nat → Bool) : Nat :=
    let rec go (i x: Nat) : Nat decreasing i := if i = 0 then even x else go (i - 1) (if choice i then x + 2 else x * 3 + i / 3) in go n 0`, "refuted"],
  [`def f (a: Array Int) : Int :=
    let rec go (i: Nat) : Int decreasing size a - i := if i < size a then Array.get a (i + i / 3) + go (i + 1) else 0 in go 0`, "refuted"],
  [`def f ‖n: Nat‖ (m: {v: Nat | v = n ∧ v < 2}) : Nat :=
    let rec go (i: Nat) ‖g: Nat‖ : Nat decreasing i := if i = 0 then (have h : g % 2 = 0 := smt in 0) else go (i - 1) ‖g + 3‖ in go m ‖0‖`,
    "refuted", { n: "1", m: "1" }],
  [`def f (n: Nat) : Nat :=
    let rec go (i: Nat) : Nat decreasing i := if i = 0 then 0 else (have h : ∀ k: Nat, k < i ⇒ k < 3 := λ k p, smt in go (i - 1)) in go n`, "refuted"],
  [`def f (n: Nat) : Nat → Nat :=
    let rec go (i: Nat) : (Nat → Nat) × Nat decreasing i := if i = 0 then (λ x, even x, 0) else go (i - 1) in
    let (g, _) = go n in g`, "refuted"],
  [`def f (l: List Nat) : Nat := let rec go (i: Nat) (h: get l i = 0) : Nat := 0 in 0`, "refuted"],
  [`def f (l: List Nat) : Nat :=
    let rec go (n i: Nat) (h: get l i = 0) : Nat := match n with | 0 => 0 | succ k => go k i h end in 0`, "refuted"],
  [`def f (n: Nat) : Nat := natrec n 0 (‖succ k‖, r ↦ even r + 3)`, "refuted"],
  [`def f (n: Nat) : {r: Nat | r % 6 = 0} := natrec n 0 (‖succ k‖, r ↦ r + 3)`, "refuted"],
  [`def f (n: Nat) : {r: Nat | r = 2 * n + 1} := natrec n 0 (‖succ k‖, r ↦ r + 2)`, "refuted"],
  [`def f (l: List Nat) : List Positive := l`, "refuted"],
  [`theorem t (n: Nat) : n ≤ 6 := ind n smt (succ k, u ↦ smt)`, "refuted"],
  [`theorem t (n: Nat) : n ≤ 600 := match n with | 0 => smt | succ k => smt [t k] end`, "refuted", { n: "601", k: "600" }],
  [`def f (n: Nat) : {r: Nat | r ≠ 8} := match n with | 0 => 0 | succ k => f k + 2 end`, "refuted", { n: "4" }],
  [`def f (n: Nat) : Nat := at_two (λ x, only_one x)`, "refuted"],
  [`def f : Nat → Nat := λ x, only_one (x / 123456789 + 1)`, "refuted"],
  [`def f (k: (Nat → Nat) → Nat) : Nat := k (λ x, even x)`, "refuted"],
  [`def f (k: (Nat → Nat) → Nat) : Nat := let g = λ x: Nat, even x in k g`, "refuted", { k: "<function>" }],
  [`def f : Nat → Unit := let c = 2 in λ n,
    let rec go (i: Nat) : Unit decreasing i := if i = 0 then holds (n * 3 ≠ 1233) else go (i - 1) in go c`, "refuted"],
  // The solver finds no counterexample to these.
  [`def f (a b: List Nat) (h: length a = length b) (p: 5 < length a) : Unit :=
    let rec go (l: List Nat) (c: Nat) : Unit := match l with | [] => holds (c ≠ 14) | _ :: r => go r (c + 1) end in go (a ++ b) 0`, "refuted"],
  [`def cap (n: Nat) : Nat := match n with | 0 => 0 | succ k => if k = 150 then cap k + 1 else 0 end
    theorem t (n: Nat) : cap n = 0 := smt`, "refuted", { n: "151" }],
  [`def f (n: Nat) : Nat := let rec go (i: Nat) : Nat decreasing i := if i = 0 then 0 else go (i - i % 2) in go n`,
    "termination", "does not always get smaller"],
];

table([...CORRECT, ...WRONG], PRELUDE);

async function failureOf(source) {
  return (await proveText(PRELUDE + source)).reports.at(-1);
}

test("an unreached state is no counterexample, and no proof of its goal is advised", async () => {
  const report = await failureOf(CORRECT[0][0]);
  assert.is(report.counterexample, undefined);
  assert.not.match(report.message, "have");
});

test("the state at the place is shown beside the input", async () => {
  assert.match((await failureOf(WRONG[0][0])).message, "; the run gets here with i = 1");
});

test("a real fault is reported, though an earlier goal is only unproved", async () => {
  const report = await failureOf(`def f (n: Nat) : Nat :=
    let rec go (i x: Nat) : Nat decreasing i := if i = 0 then fine x else go (i - 1) (x + 6) + only_one i in go n 0`);
  assert.is(verdictOf(report), "refuted");
  assert.match(report.message, "this needs `i = 1`");
});

test.run();
