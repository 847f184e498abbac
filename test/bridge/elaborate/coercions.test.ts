// Implicit refinements: what is unpacked, packed and supplied, and what is said when that cannot be done.
import { test } from "uvu";
import { table } from "../../prove.ts";

const PRELUDE = `
type Pos := {n: Nat | n > 0}
type Below (n: Nat) := {i: Nat | i < n}
def halve (n: Nat) (h: n % 2 = 0) (unit: Nat) : Nat := n / 2 * unit
def next (n: Nat) : {m: Nat | m > n} := n + 1`;

// biome-ignore format: a table
table([
  // At the base type.
  ["def t (p: Pos) : Nat := p"],
  ["def t (p q: Pos) : Bool := 1 < p * q ∨ p = 1"],
  ["def t (c: Bool) (p: Pos) : Nat := let m = if c then p else 0 in m + 1"],
  ["def t (p: Pos) (l: List Nat) : Nat := length (p :: l)"],
  ["def t (p: Pos) : Nat := match p with | succ k => k end"],
  ["def t (p: {p: Nat × Nat | ⊤}) : Nat := let (a, b) = p in a + b"],
  ["def t (f: {f: Nat → Nat | f 0 = 1}) : Pos := f 0"],
  ["def t (n: Nat) (g: (m: Nat) → {f: Nat → Nat | ⊤}) : Nat := g n 2"],
  ["def t (b: {b: Bool | b}) : Pos := if b then 1 else 0"],
  ["def t (l: {l: List Nat | length l > 0}) : Nat := match l with | [a] => a | _ :: rest => t rest end"],
  ["def t (p: Pos) : Nat decreasing p := if p = 1 then 0 else 1 + t (p / 2)"],
  // At a refined type.
  ["def t : Pos := 3"],
  ["def t : Pos := 0", "refuted", {}],
  ["def t (n: Nat) : Pos := next n"],
  ["def t (n: Nat) : Below (n + 2) := next n", "proved"],
  ["def t (n: Nat) : {m: Pos | m > n} := next n"],
  ["def t (x: Int) : {y: Int | y ≤ 0} := min x 0"],
  ["def t : {l: List Int | length l = 2} := [1, -1]"],
  ["def t : {o: Option Int | o ≠ none} := some 0"],
  ["def t : {s: Nat + Bool | s ≠ inr true} := inl 0"],
  ["def t (n: Nat) : {p: Nat × Nat | p = (n, n)} := (n, n)"],
  ["def t : {f: Nat → Nat | f 0 = 1} := λ n, n + 1"],
  ["def t (n: Nat) : {r: Nat | r ≥ 1} decreasing n := 1 + (if n = 0 then 0 else t (n - 1))"],
  ["def t (n: Nat) : Below n := n - 1", "refuted", { n: "0" }],
  ["def t (x: Int) : Pos := x", "type", "but this is a term of type `Int`"],
  // Through functions, pairs, ghosts and datatypes.
  ["def t (f: Nat → Pos) : Pos → Nat := f"],
  ["def t (f: Pos → Nat) : Nat → Nat := f", "refuted"],
  ["def t (n: Nat) (f: Below (n + 1) → Nat) : Below n → Nat := f"],
  ["def t : (n: Nat) → {m: Nat | m ≠ n} := next"],
  ["def t (f: (Pos → Nat) → Pos) : (Nat → Pos) → Nat := f"],
  ["def t (p: (n: Nat) × Below n) : Pos × Nat := p"],
  ["def t (p: Nat × Nat) : Pos × Nat := p", "refuted"],
  ["def t (p: ∃ n: Pos, Below n) : ∃ n: Nat, Nat := p"],
  ["def g ‖n: Pos‖ : Nat := 0\ndef t ‖m: Nat‖ : Nat := g ‖m + 1‖"],
  ["def t (f: ∀ n: Nat, Below n → Nat) : ∀ n: Pos, Below 1 → Nat := f"],
  ["def t ‖p: Pos‖ : Nat := p", "ghost", "`p` is a ghost"],
  ["def t (s: Pos + Below 1) : Nat + Below 2 := s"],
  ["def t (o: Option (Below 3)) : Option (Below 4) := o"],
  ["def t (l: List Pos) : Nat := sum l"],
  ["def t (l: List Nat) : List Pos := l", "refuted"],
  ["def t (l: List Nat) : List Pos := map next l"],
  ["def t (n: Nat) (a: List {r: List Int | length r = n}) (i: Below (length a)) (k: Below n) : Int := get (get a i) k"],
  ["def t (a: List (List Pos)) (h: 0 < length a) : Nat := if 0 < length (get a 0) then get (get a 0) 0 else 0"],
  ["def twice [A] (f: A → A) (x: A) : A := f (f x)\ndef up (p: Pos) : Pos := p + 1\ndef t : Nat := twice up 3"],
  ["def t (l: List Nat) : Nat := let m = map next l in length m"],
  ["def t (p: Pos) : Nat := length [p, 0]"],
  // Type parameters, and the refinements of what is given for them.
  ["def first [A B] (p: A × B) : A := let (a, _) = p in a\ndef t (p: {p: Nat × Nat | first p > 0}) : Pos := first p"],
  ["def t (o: Option Pos) : Nat := or_else o 0"],
  ["def t (o: Option Pos) : Pos := or_else o 0", "refuted"],
  ["def find (n: Nat) : Option (Below n) := none\ndef t (n: Nat) : Below (n + 1) := or_else (find n) n"],
  ["def t (l: List Pos) : List Nat := concat [l, [0]]"],
  ["def t (n: Nat) : Nat := length [next n, next 0, n] + length (next n :: [0])"],
  ["def t (n: Nat) (l: List Nat) : Bool := foldl (λ a x, a - x) (next n) l = 0"],
  ["def t (l: List Nat) : Nat := let (s, n) = foldl (λ p x, let (s, n) = p in (s + x, n + 1)) (0, 0) l in s / n"],
  ["theorem t : foldr max 0 (map (min 2) [-1, 3]) = toInt 2 := β"],
  ["prop Has [A] (a: A) (l: List A) := ∃ m: List A, l = a :: m\ntheorem t (l: List Int) : Has 1 (1 :: l) ∧ Has Bool true [true] := smt"],
  ["prop Injective [A B] (f: A → B) := ∀ x y: A, f x = f y ⇒ x = y\ntheorem t : Injective (λ x: Int, x * x) := smt", "refuted"],
  ["def t (p: Pos) : Nat := let succ k = p in k"],
  ["def t : Nat := let f (i: Nat) = i + 1 in f 0", "scope", "for a local function"],
  // Comparisons.
  ["def t (o: Option Int) (x: Int) : Bool := (match o with | none => 0 | some y => y end) < x"],
  ["def t (l: List Pos) (m: List Nat) : Bool := l = m"],
  ["theorem t (n i: Nat) (o: Option (Below n)) (h: o = some i) : i < n := smt"],
  ["def t [A] (l: List A) : {b: Bool | b ⇔ length l > 0} := l ≠ []"],
  ["def t (n: Nat) (o: Option (Below n)) : Nat := if none = o then 0 else match o with | some i => i end"],
  ["def t [A] (l: List A) (a: A) : Bool := l = [a]", "type", "is not a `Bool`"],
  // The lengths of what the library makes.
  ["def t [A B] (f: A → B) (l: List A) : {m: List B | length m = 2 * length l} := map f (l ++ reverse l)"],
  ["def t ‖n: Nat‖ (v: Vec Pos n) : Vec Nat n := v"],
  ["def t ‖n: Nat‖ (v: Vec Nat n) : Nat decreasing n := match v with | [] => 0 | _ :: r => t ‖n - 1‖ r end", "ghost", "computes its measure"],
  ["def t (l: List Nat) : {m: List Nat | m = l} := l ++ []", "unknown", "put a `have` before"],
  ["def t (l: List Nat) : {m: List Nat | length m = length l} := filter (λ x, x > 0) l", "refuted"],
  ["def t (l: List Nat) : Nat decreasing length l := match l with | [] => 0 | p :: r => t (filter (λ x, x < p) r) end"],
  ["def t (l: List Nat) : Nat decreasing length l := if length l < 2 then 1 else t (take (length l / 2) l)"],
  ["def r [A] (l: List A) : {m: List A | _} := match l with | [] => [] | x :: k => r k ++ [x] end\ndef t (l: List Nat) : {n: Nat | n = length l} := length (r l)"],
  // Proofs that are left out.
  ["def t (n: Nat) : Nat := halve (2 * n) 3"],
  ["def t (n: Nat) : Nat := halve (2 * n) smt 3"],
  ["def t (n: Nat) : Nat := halve n 3", "refuted"],
  ["def t (l: List Nat) : Option Nat := if 0 < length l then some (get l 0) else none"],
  ["def t (l: List Nat) (i: Nat) : Bool := i < length l ∧ get l i = 0"],
  ["def t (l: List Nat) (i: Nat) : Bool := length l ≤ i ∨ get l i = 0"],
  ["def t (l: List Nat) (i: Nat) : Bool := get l i = 0 ∧ i < length l", "refuted"],
  ["def t (n: Nat) (h: n % 2 = 0) : Nat decreasing n := if n = 0 then 0 else 1 + t (n - 2)"],
  ["def t (n: Nat) : Nat → Nat := halve (n + n) smt"],
  ["theorem s (n: Nat) (h: n > 0) : n - 1 < n := smt\ntheorem t (m: Nat) : m + 1 - 1 < m + 1 := s (m + 1)"],
  ["def t (fs: Array (Nat → Nat)) (h: size fs > 0) : Nat := Array.get fs 0 7"],
  // In statements.
  ["theorem t (a: Array Nat) (h: size a > 1) : Array.get (Array.set a 0 5) 0 = 5 := smt"],
  ["theorem t (a: Array Nat) (h: size a > 1) : Array.get (Array.set (Array.swap a 0 1) 0 5) 1 = Array.get a 0 := smt"],
  ["theorem t (a: Array Nat) (h: size a > 1) : Array.get (Array.set a 0 5) 1 = 5 := smt", "refuted"],
  ["theorem t (f: Nat → Nat) (p: Pos) (n: Nat) (h: n = p) : f n = f p := smt"],
  ["theorem t (p: Pos) : p - 1 + 1 = p := smt"],
  ["theorem t (p q: Pos) (h: p = q) : q = p := symm h"],
  ["theorem t (p: Pos) (i: Below p) : i ≠ p := smt"],
  ["theorem t (n: Nat) : halve (2 * n) 1 = n := smt"],
  ["theorem t (n: Nat) (a: Below n → Nat) (h: ∀ i: Nat, i < n ⇒ a i > 0) (k: 2 < n) : a 0 + a 2 > 1 := smt"],
  ["theorem t (n: Nat) (a: Below n → Nat) : a 0 = a 0 := smt", "refuted"],
  ["theorem s (p: Pos) : p ≠ 0 := smt\ntheorem t : 5 ≠ 0 := s 5"],
  ["prop Positive (n: Nat) (a: Below n → Nat) := ∀ i: Nat, i < n ⇒ a i > 0"],
], PRELUDE, { timeout: 20 });

test.run();
