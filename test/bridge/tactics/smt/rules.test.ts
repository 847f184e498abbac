import { test } from "uvu";
import { table } from "../../../prove.ts";

const COST = `
@[opaque] def cost (n: Nat) : Nat := 3 * n + 2
@[opaque] def count [A] (l: List A) : Nat := match l with | [] => 0 | _ :: r => 1 + count r end
@[opaque] def limit : {n: Nat | 0 < n} := 8
def twice (n: Nat) : Nat := 2 * cost n`;

table(
  [
    [
      "theorem t : cost 1 = 5 := smt",
      "unknown",
      "`cost` is opaque, so only its type is known; give `unfold cost`",
    ],
    ["theorem t : twice 1 = 10 := smt", "unknown", "`cost` is opaque"],
    ["theorem t (n: Nat) : n < cost n := auto", "unknown", "`cost` is opaque"],
    ["theorem t : ∀ n: Nat, n < cost n := atp", "unknown", "`cost` is opaque"],
    ["theorem t [A] (l: List A) : count l = length l := auto", "unknown", "`count` is opaque"],
    ["theorem t : limit < 9 := smt", "unknown", "`limit` is opaque"],
    ["theorem t : 0 < limit := smt"],
    ["theorem t : cost 1 = 6 := smt", "refuted"],
    ["theorem t : cost 1 = 5 := β"],
    ["theorem t : twice 1 = 10 := smt [unfold cost]"],
    ["theorem t (n: Nat) : n < cost n := smt [cost.equation]"],
    ["theorem t (n: Nat) : n < cost n := have e := unfold cost in smt"],
    ["theorem t : count [true, false] = 2 := smt [unfold count]"],
    ["theorem t [A] (l: List A) : count l = length l := auto [count.equation]"],
    ["theorem t (a: Nat) (l: List Nat) : 0 < count (a :: l) := smt [count.equation (a :: l)]"],
  ],
  COST,
);

const GROWS = "@[smt] theorem grows (n: Nat) : n < cost n := smt [unfold cost]";
const APPEND = "theorem joined [A] (l m: List A) : count (l ++ m) = count l + count m := auto [unfold count]";

table(
  [
    [`${GROWS} theorem t (n: Nat) : n + 1 < cost (cost n) := smt`],
    [`${GROWS} def f (n: Nat) : {r: Nat | 0 < r} := cost n`],
    [`${GROWS} theorem t (f: Nat → Nat) (_: ∀ n: Nat, f n = cost (n + 1)) : 4 < f 3 := smt`],
    [`${GROWS} theorem t (n: Nat) : cost n < n + 9 := smt`, "refuted"],
    [`@[smt] ${APPEND} theorem t (l m: List Int) : count (l ++ m) = count (m ++ l) := smt`],
    [
      `@[smt count (l ++ m)] ${APPEND} theorem t (l m k: List Bool) (_: k = l ++ m) : count l ≤ count k := smt`,
    ],
    ["@[smt] theorem eight : limit < 9 := smt [unfold limit] theorem t : limit < 10 := smt"],
    [
      `@[smt cost a, cost b] theorem rises (a b: Nat) (_: a ≤ b) : cost a ≤ cost b := smt [unfold cost]
       theorem t (n: Nat) : cost n ≤ cost (n + 7) := smt`,
    ],
    [
      `@[smt] theorem some_third (n: Nat) : ∃ k: Nat, cost n = 3 * k + 2 := smt [unfold cost]
       theorem t (n: Nat) : cost n % 3 = 2 := smt`,
    ],
    [
      `@[smt cost n] theorem next (n: Nat) : cost (n + 1) = cost n + 3 := smt [unfold cost]
       theorem t (n: Nat) : cost (n + 2) = cost n + 6 := smt`,
    ],
    [
      `@[smt cost n] theorem loops (n: Nat) : cost (2 * n) + cost (n + 1) = 3 * cost n + 1 := smt [unfold cost]
       theorem t (n: Nat) : cost n ≠ 7 := smt`,
      "unknown",
      "the rule `loops` went on matching",
    ],
    ["@[simp] theorem t : 1 = 1 := β", "syntax", "`simp` is not an attribute"],
    ["@[smt] def f : Nat := 1", "syntax", "`@[smt]` is for a `theorem`, and this is a `def`"],
    ["@[opaque] data D := d", "syntax", "`@[opaque]` is for a `def`, and this is a `data`"],
    ["@[opaque n] def f (n: Nat) : Nat := n", "syntax", "takes no patterns"],
    ["@[smt cost n theorem t : 1 = 1 := β", "syntax", "to close the attribute"],
    ['@[smt] import "./a.ert"', "syntax", "an import has no attributes"],
    ["@[smt]", "syntax", "but the declaration ends"],
    ["@[smt n] theorem t (n: Nat) : 0 ≤ cost n := smt", "unsupported", "a bare variable"],
    ["@[smt n + 1] theorem t (n: Nat) : 0 ≤ cost n := smt", "unsupported", "a call of a declared function"],
    ["@[smt cost n] theorem t (n m: Nat) : 0 ≤ cost n + m := smt", "unsupported", "this leaves out `m`"],
    ["@[smt cost k] theorem t (n: Nat) : 0 ≤ cost n := smt", "scope", "`k` is not declared"],
    ["@[smt] theorem t (n: Nat) : n < n + 1 := smt", "unsupported", "no usable pattern"],
  ],
  COST,
);

test.run();
