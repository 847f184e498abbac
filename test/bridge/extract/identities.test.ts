// A coercion leaves nothing in extracted code, and what only looks like one stays.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, extracted } from "./compile.ts";

const PRELUDE = `
type Positive := {n: Int | n > 0}
type Nonzero := {n: Int | n ≠ 0}
data Tree (A: Type) := leaf | node (left: Tree A) (value: A) (right: Tree A)
def costly (n: Int) : Int := n * n
def divide_by (n: Int) (d: Nonzero) : Int := n / d
def needs (n: Int) (h: n > 0) : Int := n`;

/** The rest of a definition, and the lines of its extracted body. */
const ROWS = [
  ["(x: Positive) : Nonzero := x", "return x;"],
  ["(x: Positive) : Positive := x + x", "return x + x;"],
  ["(x: Positive) : Int := needs x", "return needs(x);"],
  ["(x: Positive × Positive) : Int × Nonzero := x", "return x;"],
  ["(x: Positive + Option Positive) : Nonzero + Option Int := x", "return x;"],
  ["(x: List (List Positive)) : List (List Nonzero) := x", "return x;"],
  ["(x: Tree (Positive × Int)) : Tree (Int × Int) := x", "return x;"],
  ["(x: Array Positive) : Array Int := x", "return x;"],
  ["(x: Option (Int → Int → Positive)) : Option (Positive → Positive → Nonzero) := x", "return x;"],
  ["(x: Option (Int → List Positive)) : Option (Positive → List Int) := x", "return x;"],
  ["(x: Option ((Positive → Int) → Int)) : Option ((Int → Positive) → Int) := x", "return x;"],
  ["(x: Int) : Option (Positive → Int) := some (divide_by (costly x))", "divide_by(costly(x), d)"],
  [
    "(x: Nat) : {r: Nat | r = 0} := let rec go (i: Nat) : Nat decreasing i := if i = 0 then i else go (i - 1) in go x",
    "_go(x);",
  ],
  ["(x: Int × Int) : Int × Int := let (a, b) = x in (b, a)", "return [b, a];"],
  ["(x: Int + Int) : Int + Int := match x with | inl a => inr a | inr b => inl b end", 'tag: "inr"'],
  ["(x: Nat) : Int := match x with | 0 => 0 | succ k => toInt k end", "x - 1n"],
  ["(x: Tree Int) : Tree Int := cases x (leaf ↦ leaf) (node _ v _, l, r ↦ node r v l)", "function fold"],
  ["(x: Option Bool) : Option Unit := match x with | none => none | some _ => some () end", "value: null"],
];

const LOOPS = `
def down (n: Nat) (x: Positive) : {r: Int | r > 0 ∧ n ≥ 0} decreasing n := if n = 0 then x else down (n - 1) (x + 1)
def pairs (n: Nat) : {a: Nat | a ≤ n} × Nat decreasing n := if n = 0 then (0, 1) else pairs (n - 1)
def join [A] (a b: List A) : {r: List A | length r = length a + length b} :=
  match a with | [] => b | x :: rest => x :: join rest b end`;

let text = "";
test.before(async () => {
  text = await extracted(
    [PRELUDE, LOOPS, ...ROWS.map(([rest], index) => `def f${index} ${rest}`)].join("\n"),
  );
});

const bodyOf = (name) => new RegExp(`^function ${name}[<(].*\\n([^]*?)\\n}`, "m").exec(text)[1].trim();

for (const [index, [rest, expected]] of ROWS.entries()) {
  test(rest, () =>
    /^return (?:x|needs).*;$/.test(expected)
      ? assert.is(bodyOf(`f${index}`), expected)
      : assert.match(bodyOf(`f${index}`), expected),
  );
}

test("a tail call under a coercion is a loop", () => {
  for (const name of ["down", "pairs", "join", "f12_go"]) assert.match(bodyOf(name), "for (;;)");
  assert.not.match(["down", "pairs", "join", "f12_go"].map(bodyOf).join(), /=>|depth/);
});

test("it all compiles, and an argument comes back as the same object", async () => {
  const m = await compile(text);
  const list = m.fromArray([m.fromArray([1n])]);
  assert.is(m.f5(list), list);
  assert.is(m.down(100_000n, 1n), 100_001n);
});

test.run();
