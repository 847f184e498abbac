// What the library's rules teach `smt` of lists and arrays.
import { test } from "uvu";
import { table } from "../../../prove.ts";

// biome-ignore format: a table
table([
  ["theorem t [A] (a b: A) (l m: List A) (_: l ++ [a] = m ++ [b]) : a = b := smt"],
  ["theorem t : Array.get (Array.set (Array.make 1000000 0) 7 1) 999 = 0 := smt"],
  ["theorem t (l: List Nat) (_: 70 < length l) : reverse (take 70 l) = take 70 (reverse l) := smt", "refuted"],
  ["theorem t [A] (l m n: List A) (_: l ++ m = l ++ n) : m = n := smt"],
  ["theorem t [A] (l m: List A) (_: l ++ m = l) : m = [] := smt"],
  ["theorem t [A] (l m: List A) : take (length l) (l ++ m) = l := smt"],
  ["theorem t [A] (l: List A) (a b: Nat) : drop a (drop b l) = drop (a + b) l := smt"],
  ["theorem t (l: List Nat) (i: Nat) (_: i < length l) : sum (take (i + 1) l) = sum (take i l) + get l i := smt"],
  ["theorem t [A B] (f: A → B) (l: List A) : reverse (map f l) = map f (reverse l) := smt"],
  ["theorem t [A] (l m: List A) (_: reverse l = reverse m) : l = m := smt"],
  ["theorem t [A] (a: A) (n k: Nat) : replicate n a ++ replicate k a = replicate (n + k) a := smt"],
  ["theorem t [A] (l: List A) (i j: Nat) (a b: A) (_: i ≠ j) : update (update l i a) j b = update (update l j b) i a := smt"],
  ["theorem t [A] (l m: List A) (i: Nat) : nth (l ++ m) (length l + i) = nth m i := smt"],
  ["theorem t (p: Nat → Bool) (l: List Nat) (n: Nat) (_: all p l) : all p (take n l) := smt"],
  ["theorem t (p q: Nat → Bool) (l: List Nat) (_: all p l) : all p (filter q l) := smt"],
  ["theorem t (l: List Nat) (_: ∀ i: Nat, i < length l ⇒ 0 < get l i) : all (λ x, 0 < x) l := smt"],
  ["theorem t [A] (ls ms: List (List A)) (l: List A) : concat (ls ++ [l] ++ ms) = concat ls ++ l ++ concat ms := smt"],
  ["def insertAt (l: List Int) (i: Nat) (x: Int) (h: i ≤ length l) : {r: List Int | length r = length l + 1 ∧ get r i = x} := take i l ++ x :: drop i l"],
  ["theorem t (x: Int) (l: List Int) (_: ∀ k: Nat, k < length (x :: l) ⇒ 0 ≤ get (x :: l) k) : ∀ k: Nat, k < length l ⇒ 0 ≤ get l k := smt"],
  ["theorem t (l m: List Int) (_: ∀ k: Nat, k < length (l ++ m) ⇒ 0 ≤ get (l ++ m) k) : ∀ k: Nat, k < length m ⇒ 0 ≤ get m k := smt"],
  ["theorem t [A] (a: Array A) (i: Nat) (h: i < size a) : (Array.set a i (Array.get a i) : Array A) = a := smt"],
  ["theorem t [A] (a: Array A) (i j: Nat) (_: i < size a) (_: j < size a) : (Array.swap (Array.swap a i j) i j : Array A) = a := smt"],
  ["theorem t (a: Array Nat) (i v: Nat) (_: i < size a) : sum (Array.toList (Array.set a i v)) + Array.get a i = sum (Array.toList a) + v := smt"],
  ["theorem t [A] (a b: Array A) (_: (Array.toList a : List A) = Array.toList b) : a = b := smt"],
  ["def copy (a: Array Int) : {r: Array Int | r = a} := Array.tabulate (size a) (λ k, Array.get a k)"],
  ["theorem t (a: Array Int) (i j: Nat) (x: Int) (_: i < size a) (_: j < size a) (_: ∃ k: Nat, k < size a ∧ Array.get a k = x) : ∃ k: Nat, k < size a ∧ Array.get (Array.swap a i j) k = x := smt"],
  ["def widen (l: List {n: Nat | 0 < n}) : {r: List Nat | length r = length l ∧ ∀ k: Nat, k < length r ⇒ 0 < get r k} := l"],
  ["def widenArray (a: Array {n: Nat | 0 < n}) : {r: Array Nat | size r = size a ∧ ∀ k: Nat, k < size r ⇒ 0 < Array.get r k} := a"],
  ["theorem t (a: Array Nat) (i: Nat) (h: i < size a) : (let {r, _} = Array.set a i 3 in Array.get r i) = 3 := smt"],
  ["theorem t (l: List Nat) (a b: Nat) : take a (drop b l) = drop b (take a l) := smt", "refuted"],
  ["theorem t (a: Array Int) (i j: Nat) (_: i < size a) (_: j < size a) : (Array.swap a i j : Array Int) = a := smt", "refuted"],
  ["theorem t (a: Array Nat) (i: Nat) (_: 40 < i ∧ i < size a) : Array.get (Array.set a 41 5) i = Array.get a i := smt", "refuted"],
]);

test.run();
