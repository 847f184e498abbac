import { test } from "uvu";
import { table } from "../../../prove.ts";

// biome-ignore format: a table
table([
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, x < f x) : 0 < f 0 ∧ (∀ y: Nat, 1 < y ⇒ 2 < f y ∧ y < f (f y)) := smt"],
  // The second conjunct cannot be written without the first.
  ["theorem t (a: Array Int) (h: ∀ k: Nat, k ≤ 2 ⇒ k < size a ∧ Array.get a k = 0) : 1 < size a ∧ Array.get a 1 = 0 := smt"],
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, f x = x) (a b: Nat) : some (f a, [f b, a]) = some (a, [b, f a]) := smt"],
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, f x = x) (a: Nat) : (f a, f a) = (a, a) := smt"],
  ["theorem t (a b: Nat) (h: a = b) : (a, a + 1) = (b, b) := smt", "refuted"],
  // A part that is proved need not be evaluated, which its quantifier would prevent.
  ["theorem t (a: Nat) : (∀ x: Nat, a ≤ a + x) ∧ a < 3 := smt", "refuted"],
]);

test.run();
