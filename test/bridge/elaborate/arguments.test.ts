// Type parameters: one rule settles them, and the order of the arguments has no say.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, table, verdictOf } from "../../prove.ts";

const PRELUDE = `
type Pos := {n: Nat | n > 0}
type Big := {n: Nat | n > 9}
def pick [A] (a b: A) : A := a
def next (n: Nat) : {m: Nat | m > n} := n + 1
def least (l: List Pos) : Pos := match l with | [] => 1 | a :: _ => a end
prop Same [A] (a b: A) := a = b`;

// biome-ignore format: a table
table([
  ["def t (p: Pos) (n: Nat) : Nat := let r = pick p n in r"],
  ["def t (p: Pos) (n: Nat) : Nat := let r = pick n p in r"],
  ["def t (p: Pos) : Pos := pick p 0"],
  ["def t (p: Pos) : Pos := pick 0 p", "refuted"],
  ["def t (l: List Pos) : Nat := length (0 :: l)"],
  ["def t (l: List Pos) := 0 :: l"],
  ["def t (l: List Pos) : Pos := let m = 1 :: l in least m"],
  ["def t (l: List Pos) (n: Nat) : Pos := if n > 0 then let m = n :: 2 :: l in least m else 1"],
  ["def t (l: List Pos) : Pos := let m = 1 :: 0 :: l in least m", "refuted"],
  ["def t (l: List Pos) (m: List Nat) : Nat := length (l ++ m) + length (m ++ l)"],
  ["def t (l: List Pos) (b: Big) : Pos := let m = [b] ++ (b :: l) in 1"],
  ["theorem t (l: List Pos) : length (0 :: l) > 0 := smt"],
  ["theorem t (p: Pos) (n: Nat) (h: Same p n) : Same n p := smt"],
  ["def t (l: List Nat) : List (Nat + Bool) := map inl l"],
  ["def t (l: List Bool) : List (Nat + Bool) := map inr l ++ map inl [1]"],
  ["def t (l: List Nat) := map inl l", "type", "cannot infer"],
  ["def t (l: List Nat) : Nat := let m = map (λ x, (next x, x)) l in length m"],
  ["def t (z: Int) : Int := let r = pick (pick 0 1) z in r"],
  ["def t (l: List Int) : Int := let s = foldr (λ x a, a + x) 0 l in s"],
  ["def t (l: List Pos) : Pos := let r = foldl (λ a x, a + x) (least l) l in r"],
  ["def t (l: List Pos) : Nat := let r = foldl (λ a x, a - x) (least l) l in r"],
  ["def t (c: Bool) : Array Int := Array.ofList (reverse (if c then let x = 1 in [1] else [-1]))"],
  ["def t : List Pos := reverse (replicate 3 1)"],
  ["def t (a: Array Pos) : Nat := let rec go (i: Nat) : Nat decreasing size a - i := if i = size a then 0 else size (Array.set a i 0) + go (i + 1) in go 0", "refuted"],
  ["def t (l: List Pos) : Pos := let rec go (i: Nat) : Pos decreasing 9 - i := let m = i :: l in if i < 9 then go (i + 1) else least m in go 1"],
  ["def t (p: Pos) (b: Bool) : Nat := pick p b", "type", "but this is a term of type `Bool`"],
], PRELUDE);

const TYPES = {
  p: "Pos",
  b: "Big",
  n: "Nat",
  z: "Int",
  ps: "List Pos",
  ns: "List Nat",
  up: "Pos → Pos",
  f: "Nat → Nat",
};
const SLOTS = [
  ...["p", "b", "n", "z", "0", "1", "n + 1", "next n", "pick 0 1", "if n = 0 then p else 1"].map((each) => [
    "A",
    each,
  ]),
  ...["ps", "ns", "[]", "[p]", "1 :: ps", "reverse ps"].map((each) => ["List A", each]),
  ...["up", "f", "λ x, x", "λ x, x + 1"].map((each) => ["A → A", each]),
];
const USES = [
  (call) => `: Nat := let r = ${call} in length r`,
  (call) => `: Pos := let r = ${call} in least r`,
  (call) => `: List Pos := ${call}`,
  (call) => `: List Nat := ${call}`,
  (call) => `: Bool := ${call} = ns`,
];

test("the order of arguments changes no verdict", async () => {
  const slots = fc.array(fc.constantFrom(...SLOTS), { minLength: 2, maxLength: 3 });
  const runs = Number(process.env.TEST_RUNS ?? 50);
  const cases = fc.sample(fc.tuple(slots, fc.constantFrom(...USES)), { seed: 1, numRuns: runs });
  const seen = new Set();
  for (const [given, use] of cases) {
    const orders = [given, given.toReversed(), [...given.slice(1), given[0]]];
    const sources = orders.map((order, index) => {
      const heading = order.map(([type], position) => `(x${position}: ${type})`).join(" ");
      const call = `g${index} ${order.map(([, value]) => `(${value})`).join(" ")}`;
      const used = Object.entries(TYPES).filter(([name]) => use(call).split(/\W/).includes(name));
      const parameters = used.map(([name, type]) => `(${name}: ${type})`).join(" ");
      const parts = given.map(
        (slot) => ({ A: "[x#]", "List A": "x#" })[slot[0]]?.replace("#", order.indexOf(slot)) ?? "[]",
      );
      return `def g${index} [A] ${heading} : List A := ${parts.join(" ++ ")}\ndef t${index} ${parameters} ${use(call)}`;
    });
    const { reports } = await proveText([PRELUDE, ...sources].join("\n"));
    const verdicts = reports.filter(({ name }) => /^t\d$/.test(name)).map(verdictOf);
    assert.equal(
      verdicts,
      orders.map(() => verdicts[0]),
      sources.join("\n"),
    );
    seen.add(verdicts[0]);
  }
  assert.ok(seen.has("proved") && seen.has("type") && seen.size > 2, [...seen].join());
});

test.run();
