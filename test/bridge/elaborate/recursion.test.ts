// Datatypes, patterns and recursion, and the equations that come with them.
import { test } from "uvu";
import { table } from "../../prove.ts";

table([
  ["def t (k: Nat) : Nat → Nat := λ t, t + k"],
  ["def t (m n: Nat) : Nat := match m, n with | a + 1, b + 1 => t a b + t m b | _, _ => 0 end"],
  [
    `theorem t (b m n: Nat) : pow b (m + n) = pow b m * pow b n :=
      match m with | 0 => smt | succ k => smt [t b k n] end`,
  ],
  [
    `def product (l: List Int) : Int := match l with | [] => 1 | x :: r => x * product r end
    theorem t (l m: List Int) : product (l ++ m) = product l * product m :=
      match l with | [] => smt | _ :: r => smt [t r m] end`,
  ],
  [
    `def fact (n: Nat) : Nat := match n with | 0 => 1 | succ k => n * fact k end
    def go (n total: Nat) : Nat := match n with | 0 => total | succ k => go k (n * total) end
    theorem t (n total: Nat) : go n total = total * fact n := match n with | 0 => smt | succ k => smt [t k (n * total)] end`,
  ],
  ["data A := c | d (a: A)\ndata B := d | c\ndef t : A × B := (d c, d)"],
  ["data T := c (f: T → Nat)", "type", "must be positive"],
  ["data T := c (f: Nat → T)", "unsupported", "is nested in `Nat → T`"],
  ["data T := c (f: Nat → T)", "unsupported", "is nested"],
  ["data T (A: Type) := e | c (t: T Nat)", "unsupported", "only with its own parameters"],
  ["data T := c | c", "scope", "declared already"],
  ["data A := c\ndata B := c | d\ndef f (a: A) : B := match a with | c => c end\ndef g : A := A.c"],
  ["data Below (n: Nat) := below (k: Nat) (h: k < n)\ndef f : Below 3 := below 2 smt"],
  ["def f (l: List Nat) : Nat := match l with | [] => 0 | [a] => a end", "type", "no case for `_ :: _ :: _`"],
  [
    "def f (a b: Bool) : Nat := match a, b with | true, _ => 0 | _, true => 1 end",
    "type",
    "no case for `false, false`",
  ],
  ["def f (n: Nat) : Nat := match n with | _ => 0 | 1 => 1 end", "type", "never reached"],
  ["def f (l: List Nat) : Nat := match l with | a :: a => 0 | _ => 1 end", "scope", "bound twice"],
  ["def f (o: Option Nat) : Nat := match o with | some => 0 | none => 1 end", "type", "has 1 field"],
  [
    "def f (o: Option Nat) : Nat := match o with | [] => 0 | _ => 1 end",
    "type",
    "not a pattern for `Option Nat`",
  ],
  ["def f (l: List Nat) (h: l ≠ []) : Nat := match l with | a :: _ => a end"],
  ["def f (n: Nat) : Nat := match n with | 1000000 => 1 | _ => 0 end\ntheorem t : f 1000000 + f 7 = 1 := β"],
  [
    "def f (x: Int) : Nat := match x with | -1 => 1 | _ => 0 end\ntheorem t (x: Int) (h: 0 ≤ x) : f x = 0 := smt",
  ],
  ["def f (n: Nat) : Nat := if n = 0 then 0 else f (n + 1)", "termination", "say what gets smaller"],
  ["def f (n: Nat) : Nat decreasing n := f (n - 1)", "termination", { n: "0" }],
  ["def f (n: Nat) : Nat decreasing n := f (n - 1)", "termination", "in the call `f (n - 1)`"],
  ["def f (n: Nat) := match n with | 0 => 0 | succ k => f k end", "type", "needs its result type"],
  ["theorem t (n: Nat) : ⊥ := match n with | 0 => t 0 | succ k => t k end", "termination", "calls itself"],
  [
    "def f (a b: Int) : Nat decreasing b - a := if a < b then 1 + f (a + 1) b else 0\ntheorem t : f (-2) 3 = 5 := β",
  ],
  [
    `def f (n: Nat) : Nat decreasing n := if n < 2 then 0 else 1 + f (n / 2)
    theorem t (n: Nat) : f n ≤ n decreasing n := if n < 2 then smt else smt [t (n / 2)]`,
  ],
  [
    `def f (n: Nat) : {r: Nat | r ≤ n} decreasing n :=
      if n = 0 then {0, smt} else let {a, _} = f (n - 1) in let {b, _} = f a in {b, smt}
    theorem t : (let {r, _} = f 3 in r) = 0 := β`,
  ],
  [
    `def f (n: Nat) : Nat := let rec go (i total: Nat) : Nat decreasing n - i := if i < n then go (i + 1) (total + i) else total in go 0 0
    theorem t : f 5 = 10 := β`,
  ],
  [
    `def f : (Nat × Bool) × Nat :=
      let rec go (i: Nat) : (Nat × Bool) × Nat := match i with | 0 => ((1, true), 2) | k + 1 => go k end in go 3`,
  ],
  [
    `def copy (n: Nat) : {x: Nat | x = n} := match n with | 0 => {0, rfl} | succ k => let {x, p} = copy k in {succ x, congr p} end
    theorem t : (let {x, _} = copy 3 in x) = 3 := β`,
  ],
  [
    `def merge (l m: List Nat) : List Nat decreasing length l + length m :=
      match l, m with | [], _ => m | _, [] => l | a :: s, b :: t => if a ≤ b then a :: merge s m else b :: merge l t end
    theorem example : merge [1, 4] [2, 3] = [1, 2, 3, 4] := β
    theorem t (l m: List Nat) : length (merge l m) = length l + length m decreasing length l + length m :=
      match l, m with | [], _ => smt | _ :: _, [] => smt | _ :: s, _ :: u => smt [t s m, t l u] end`,
  ],
  [
    `def ackermann (m n: Nat) : Nat := match m, n with
      | 0, _ => n + 1 | succ j, 0 => ackermann j 1 | succ j, succ k => ackermann j (ackermann m n) end`,
    "termination",
    "nothing was found that gets smaller",
  ],
  [
    "def f (n: Nat) : Nat decreasing n := if n = 0 then 1 else f (n - 1)\ntheorem t (n: Nat) : f n = if n = 0 then 1 else f (n - 1) := f.equation n",
  ],
  ["theorem t : pow 7 2000 = 0 := β", "limit", "more computation than"],
]);

table(
  [
    ["def f (c: Colour) : Bool := c = red\ntheorem t (c: Colour) : f c ∨ c = green := smt"],
    [
      "def f (l: List Colour) : Nat := if l ≠ [] then get l 0 smt = red else false",
      "type",
      "expected a term of type `Nat`",
    ],
    ["def f (l: List Int) : Int := if l = [] then 0 else get l 0 smt"],
    [
      "def f (a b: Option (Nat × Colour)) : Bool := a = b\ntheorem t : f (some (1, red)) (some (1, green)) = false := β",
    ],
    [
      "def f (a b: {n: Nat | 0 < n} + Unit) : Bool := a = b\ntheorem t (a: {n: Nat | 0 < n} + Unit) : f a a := smt",
    ],
  ],
  "data Colour := red | green",
);

test.run();
