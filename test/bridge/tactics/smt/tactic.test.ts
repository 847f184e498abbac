// What `smt` proves, refutes and gives up on.
import { test } from "uvu";
import { table } from "../../../prove.ts";

const goals = (rows) => rows.map(([goal, ...rest]) => [`theorem t ${goal} := smt`, ...rest]);

table(
  goals([
    [": ⊤"],
    [": ⊥", "refuted", {}],
    ["(h: ⊥) : 0 = 1"],
    ["(x y z: Nat) (a: z = 2 * x) (b: z = 2 * y + 1) : ⊥"],
    ["(x: Nat) (h: 2 * x ≤ 3) : x ≤ 1"],
    ["(x: Nat) : x * (7 / 2) + x / (1 + 1) ≤ 4 * x"],
    ["(x: Nat) : x ≠ 123456789012345678901234567890", "refuted", { x: "123456789012345678901234567890" }],
    ["(x: Nat) : ∀ x: Nat, x < 5 ⇒ x ≠ 4", "refuted", { x: "4", "outer.x": "0" }],
    [
      "(div0 __proto__: Nat) (h: div0 = 3) : div0 ≠ __proto__",
      "refuted",
      Object.fromEntries([
        ["div0", "3"],
        ["__proto__", "3"],
      ]),
    ],
    ["(x: Nat) (h: ∃ k: Nat, x = 2 * k) : x % 2 = 0"],
    ["(P: Nat → Bool) (h: ∀ x: Nat, P x) (k: (∀ y: Nat, P y) ⇒ P 0) : P 0"],
    ["(x: Nat) (h: ∀ y: Nat, y < x ⇒ y = 0) : x < 2"],
    ["(f: Bool → Bool) (b: Bool) : f (f (f b)) = f b"],
    ["(f: Bool → Nat) (x y: Nat) (h: x < y) : f (x ≤ y) = f true"],
    ["(a b c: Bool) : a = b ∨ b = c ∨ a = c"],
    ["(a b: Bool) : (a ∧ b) = (b ∧ a)"],
    ["(f g: Nat → Nat) (h: f = g) (x: Nat) : f x = g x"],
    ["(f: Nat → Nat) : f 1 = f 2 ∨ f 1 ≠ 3 ∨ f 2 ≠ 4", "refuted", { f: "λ x, if x = 1 then 3 else 4" }],
    ["[A] (a b c: A) (h: a = b ∨ a = c) (k: b = c) : a = c"],
    ["[A] (a b: A) : a = b", "refuted", { a: "0", b: "1" }],
    ["(n: Nat) (x: Int) (f: Nat → Int) (h: toInt n = x) : f (toNat x) = f n"],
    ["(x: Int) : x / -3 * -3 + x % -3 = x ∧ 0 ≤ x % -3 ∧ x / 0 = 0 ∧ x % 0 = x"],
    ["(x y: Int) : max x y - min x y = abs (x - y)"],
    ["(f: (n: Nat) → 0 < n ⇒ Nat) (x y: Nat) (e: x = y) (p: 0 < x) (q: 0 < y) : f x p = f y q"],
    ["(l: List Nat) : l = [] ∨ ((h: 0 < length l) ⇒ nth l 0 = some (get l 0 h))"],
    ["(a b: Unit) : a = b"],
    ["(a b c d: Nat) (h: (a, b) = ((c, d) : Nat × Nat)) : a = c"],
    ["(s: Nat + Bool) (a: Nat) (h: s = inl a) : s ≠ inr true"],
    ["(a b: Nat) (l m: List Nat) (h: l = a :: m) : m ≠ b :: l"],
    ["[A] (o: Option A) : o = none ∨ is_some o"],
    ["[A] (l: List A) (h: length l = 1) : reverse l = l"],
    ["(l: List Nat) : l ≠ [4, 17, 100]", "refuted", { l: "[4, 17, 100]" }],
    ["(l: List Nat) : length l ≠ 2 ∨ sum l ≠ 1000", "refuted"],
    ["[A] (l: List A) : l ++ [] = l"],
    [
      "(f: Nat → Nat → Nat) (l: List Nat) : foldr (λ (_ r: Nat), f r 0) 0 l = foldl (λ (r _: Nat), f r 0) 0 l",
      "unknown",
      "may need induction",
    ],
    ["(x y: Int) : x * x + y * y ≥ 2 * x * y"],
    ["(x y z: Int) : 0 ≤ (x + y - 3 * z) * (x + y - 3 * z)"],
    ["(a b c d: Int) (h: 0 ≤ a) (k: a < b) (m: 0 ≤ c) (n: c < d) : a * c < b * d"],
    ["(x y: Int) (h: x < 0) (k: y < 0) : 0 < x * y"],
    ["(x y z: Int) (h: x = y) : x * z = z * y"],
    ["(x y: Int) (h: y ≠ 0) : 0 ≤ x % y ∧ x % y < abs y ∧ y * (x / y) + x % y = x"],
    ["(i j m: Nat) (k: j < m) : (i * m + j) / m = i ∧ (i * m + j) % m = j"],
    ["(a b c: Nat) (h: a ≤ b) : a / c ≤ b / c"],
    ["(x y: Nat) (h: x ≤ y) : x * y ≠ 391 ∨ x = 1", "refuted", { x: "17", y: "23" }],
    ["(o: Option Nat) : match o with | none => or_else o 0 = 0 | some v => or_else o 0 = v end"],
    ["(n: Nat) : n * (n + 1) % 2 = 0"],
    ["(x: Int) : x * x % 3 ≠ 2"],
    ["(l: List Nat) : length l < 10", "refuted"],
    ["(f: List Nat → List (List Nat)) : f [] ++ [] = f []"],
    ["(x y: Nat) (h: 0 < y) : x * x ≠ 2 * y * y", "unknown", "product of variables"],
  ]),
);

table(
  goals([
    ["(p: Positive) (f: Nat → Positive) : 1 < value p + value (f 3)"],
    ["(p q: Positive) (h: value p = value q) : p = q"],
    ["(p: Positive) : 1 < value p", "refuted", { p: "1" }],
    ["(v: Void) : ⊥"],
    ["(o: Option Void) : o = none"],
    ["(f: Void → Void) : ⊥", "unknown", "no value that was tried breaks it"],
    [
      "(t: Tree) : t = leaf ∨ t ≠ node leaf 5 (node leaf (-2) leaf)",
      "refuted",
      { t: "node leaf 5 (node leaf (-2) leaf)" },
    ],
    ["(n: Nat) : fib (n + 2) = fib (n + 1) + fib n"],
    ["(n: Nat) (h: n = 10) : fib n = 55"],
    ["(n: Nat) (h: n < 2) : fib n = n"],
    [": fib 30 = 832040"],
    ["(n: Nat) : fib n ≤ n", "refuted"],
    ["(n: Nat) : up n (n + 1000000) = 1000000", "unknown", "unfolding bound"],
  ]),
  `type Positive := {n: Nat | 0 < n}
  def value (p: Positive) : Nat := let {n, _} = p in n
  data Void :=
  data Tree := leaf | node (l: Tree) (v: Int) (r: Tree)
  def fib (n: Nat) : Nat := match n with | 0 => 0 | 1 => 1 | succ (succ k) => fib (succ k) + fib k end
  def up (a b: Nat) : Nat decreasing b - a := if a < b then 1 + up (a + 1) b else 0`,
);

test.run();
