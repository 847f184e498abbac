// `smt` on goals with quantifiers.
import { test } from "uvu";
import { table } from "../../../prove.ts";

const NO_INSTANCE = "no instance of a quantifier";

// biome-ignore format: a table
table([
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, f x < f (x + 1)) : f 0 + 3 ≤ f 3 := smt"],
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, f (x + 1) = 0) (n: Nat) (k: n > 0) : f n = 0 := smt"],
  ["theorem t (p: Nat → Bool) (f: Nat → Nat) (h: ∀ x: Nat, p x ⇒ p (f x)) (k: p 0) : p (f (f (f 0))) := smt"],
  ["theorem t (a: Nat → Int) (n: Nat) (h: ∀ i: Nat, i < n ⇒ a i ≤ a n) : ∀ i: Nat, i < n + 1 ⇒ a i ≤ a n := smt"],
  ["theorem t (p q: Nat → Bool) (h: (∀ x: Nat, p x) ∨ ∀ x: Nat, q x) : ∀ y: Nat, p y ∨ q y := smt"],
  ["theorem t (p: Nat → Bool) : (¬ ∀ x: Nat, p x) ⇔ ∃ x: Nat, ¬ p x := smt"],
  ["theorem t [A] (r: A → A → Bool) (h: ∃ y: A, ∀ x: A, r x y) : ∀ x: A, ∃ y: A, r x y := smt"],
  // Witnesses from arithmetic.
  ["theorem t (x: Int) : ∃ y: Int, y + 3 = x := smt"],
  ["theorem t (x: Int) : ∃ k: Int, 3 * k ≤ x ∧ x < 3 * k + 3 := smt"],
  ["theorem t (x y: Nat) (h: x + 2 ≤ y) : ∃ z: Nat, x < z ∧ z < y := smt"],
  ["theorem t : ∀ x: Nat, ∃ y: Nat, ∀ z: Nat, z ≤ x ⇒ z < y := smt"],
  ["theorem t (x: Nat) : ∃ q r: Nat, x = 5 * q + r ∧ r < 5 := smt"],
  ["theorem t : ∃ x: Nat, x * x = 49 := smt"],
  ["theorem t (d a b: Nat) (h: ∃ k: Nat, a = d * k) (g: ∃ k: Nat, b = d * k) : ∃ k: Nat, a + b = d * k := smt"],
  ["theorem t (b: Bool) : ∃ c: Bool, c ≠ b := smt"],
  ["theorem t [A] (l: List A) (h: l ≠ []) : ∃ a: A, ∃ m: List A, l = a :: m := smt"],
  ["data N := Z | S (n: N)\ntheorem t : ¬ ∀ y: N, Z = y := smt"],
  // Nat is not Int.
  ["theorem t (x: Int) : ∃ y: Int, y < x := smt"],
  ["theorem t (x: Nat) : ∃ y: Nat, y < x := smt", "refuted", { x: "0" }],
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, f x < 1) : f 7 = 0 := smt"],
  ["theorem t (f: Int → Int) (h: ∀ x: Nat, f (toInt x) = 0) : f (-1) = 0 := smt", "refuted"],
  ["theorem t (a: Nat → Nat) (n: Nat) (h: ∀ i: Nat, i < n ⇒ a i = 0) : a n = 0 := smt", "refuted"],
  // A witness of a polynomial equation is bounded.
  ["theorem t : Divides 3 10 := smt", "refuted", {}],
  ["theorem t (n: Nat) (h: n ≥ 7) : ∃ a b: Nat, 3 * a + 5 * b = n := smt", "refuted", { n: "7" }],
  ["theorem t : ∃ k: Nat, 1 = k - 40 := smt"],
  // Types that may be empty.
  ["theorem t [A] (p: A → Bool) (h: ∀ x: A, p x) : ∃ x: A, p x := smt", "unknown", NO_INSTANCE],
  ["theorem t [A] (p: A → Bool) (f: Nat → A) (h: ∀ x: A, p x) : ∃ x: A, p x := smt"],
  ["theorem t [A] (p: A → Bool) : (∃ x: A, p x) ∨ ∀ x: A, ¬ p x := smt"],
  ["theorem t [A] (h: ∀ x: A, ⊥) : ⊥ := smt", "unknown", NO_INSTANCE],
  // Subsets, and statements that use the proof of their premise.
  ["theorem t : ∃ v: {n: Nat | n > 5}, ⊤ := smt"],
  ["theorem t (h: ∀ v: {n: Nat | n < 0}, ⊥) : ⊥ := smt", "refuted"],
  ["theorem t : ¬ ∃ v: {n: Nat | n < 0}, ⊤ := smt"],
  ["theorem t (l: List Nat) (n: Nat) (h: n = 0 ∨ (∃ x: Nat, ∃ y: List Nat, l = x :: y ∧ (∃ z: Nat, (∃ u: Nat, (u = 0 ∨ (∃ v: {r: Nat | r ≤ length y}, u = v)) ∧ z = u) ∧ n = z))) : n ≤ length l := smt"],
  ["theorem t (l: List Nat) (h: ∃ y: List Nat, l = 0 :: y ∧ (∀ v: {r: Nat | r ≤ length y}, v > 0)) : ⊥ := smt"],
  ["theorem t (f: {n: Nat | n > 5} → Nat) (h: ∀ v: {n: Nat | n > 5}, f v > 0) (w: {n: Nat | n > 5}) : f w ≠ 0 := smt"],
  ["theorem t (l: List Nat) (h: ∀ i: Nat, (u: i < length l) ⇒ get l i u = 0) (k: 2 < length l) : get l 2 k = 0 := smt"],
  ["def down (n: Int) : Int decreasing n := if n ≤ 0 then 0 else n + down (n - 1)\ntheorem t : down 9 = 45 := smt"],
  // A λ or a definition that is called on a quantified variable.
  ["prop Onto (A: Type) (f: A → A) := ∀ y: A, ∃ x: A, f x = y\ndef thrice [A] (f: A → A) (x: A) : A := f (f (f x))\ntheorem t [A] (f: A → A) (h: Onto A f) : Onto A (λ x, thrice f (f x)) := smt"],
  // Lemmas, with definitions to unfold.
  ["theorem t (a b c: List Int) : length (a ++ b ++ c) = length c + length b + length a := smt [length_append]"],
  ["theorem t [A B] (f: A → B) (l: List A) : length (reverse (map f (reverse l))) = length l := smt [length_reverse, length_map]"],
  ["theorem t [A] (x: A) (l: List A) : reverse (l ++ [x]) = x :: reverse l := smt [reverse_append]"],
  ["theorem t (l: List Nat) (ll: List (List Nat)) : length (reverse l) + length (reverse ll) = length l + length ll := smt [length_reverse]"],
  ["theorem t (l: List Nat) : reverse l = l := smt [reverse_reverse]", "refuted"],
], "", { timeout: 20 });

test.run();
