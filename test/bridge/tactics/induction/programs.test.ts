// `auto` on everyday recursion: measures, proof parameters, subsets, nested matches, witnesses, and earlier theorems.
import { test } from "uvu";
import { table } from "../../../prove.ts";

const COUNT = `def count (x: Int) (l: List Int) : Nat := match l with | [] => 0 | y :: r => (if x = y then 1 else 0) + count x r end\n`;

table([
  // A measure, with lemmas under it.
  [
    `${COUNT}def qsort (l: List Int) : List Int decreasing length l :=
  match l with | [] => [] | p :: r => qsort (filter (λ y: Int, y < p) r) ++ p :: qsort (filter (λ y: Int, p ≤ y) r) end
theorem t (x: Int) (l: List Int) : count x (qsort l) = count x l := auto`,
  ],
  [
    `def show (n: Nat) : List Nat decreasing n := if n < 10 then [48 + n] else show (n / 10) ++ [48 + n % 10]
def read (acc: Nat) (l: List Nat) : Nat := match l with | [] => acc | d :: r => read (10 * acc + (d - 48)) r end
theorem t (n: Nat) : read 0 (show n) = n ∧ show n ≠ [] := auto`,
  ],
  // Preconditions of each kind, and a type parameter with no value but the goal's own.
  [
    "theorem t (l: List Nat) (i v: Nat) (w: i < length l) : sum (update l i v) + get l i w = sum l + v := auto",
  ],
  [
    `${COUNT}def last (l: List Int) (h: l ≠ []) : Int := match l with | [x] => x | _ :: y :: r => last (y :: r) end
theorem t (l: List Int) (h: l ≠ []) : 0 < count (last l) l := auto`,
  ],
  [
    `def twice [A] (l: List A) : List A := match l with | [] => [] | a :: r => a :: a :: twice r end
theorem t [A] (l: List A) (i: Nat) (w: i < length l) : nth (twice l) (2 * i) = some (get l i w) := auto`,
  ],
  // A subset inside other data.
  [
    `type Digit := {d: Nat | 1 ≤ d ∧ d ≤ 2}
def digits (n: Nat) : List Digit decreasing n := if n = 0 then [] else (1 + (n - 1) % 2) :: digits ((n - 1) / 2)
def value (l: List Digit) : Nat := match l with | [] => 0 | d :: r => d + 2 * value r end
theorem t (n: Nat) : value (digits n) = n := auto`,
  ],
  // Nested matches, under an environment that grows.
  [
    `data E := num (n: Int) | var (x: Nat) | plus (a b: E) | bind (a b: E)
def eval (env: List Int) (e: E) : Int :=
  match e with | num n => n | var x => or_else (nth env x) 0 | plus a b => eval env a + eval env b | bind a b => eval (eval env a :: env) b end
def fold (e: E) : E :=
  match e with
  | plus a b => match fold a, fold b with | num x, num y => num (x + y) | p, q => plus p q end
  | bind a b => bind (fold a) (fold b)
  | _ => e
  end
theorem t (env: List Int) (e: E) : eval env (fold e) = eval env e := auto`,
  ],
  // An equation for the calls that hold the proof up.
  [
    `data E := num (n: Nat) | plus (a b: E)
def eval (e: E) : Nat := match e with | num n => n | plus a b => eval a + eval b end
def code (e: E) : List (Option Nat) := match e with | num n => [some n] | plus a b => code a ++ code b ++ [none] end
def run (p: List (Option Nat)) (s: List Nat) : Option (List Nat) :=
  match p, s with | [], _ => some s | some n :: r, _ => run r (n :: s) | none :: r, b :: a :: u => run r (a + b :: u) | _, _ => none end
theorem t (e: E) : run (code e) [] = some [eval e] := auto`,
  ],
  // The tests of conjectures know nothing of the hypothesis, and would refute the goal.
  [
    `def g (n: Nat) : Nat := if n < 500 then n else 0
def flip (l: List Nat) : List Nat := match l with | [] => [] | x :: rest => flip rest ++ [g x] end
theorem t (l: List Nat) (h: ∀ x: Nat, g x = x) : flip (flip l) = l := auto`,
  ],
  // Witnesses.
  [`${COUNT}theorem t (a: Int) (l: List Int) (h: 0 < count a l) : ∃ p q: List Int, l = p ++ a :: q := auto`],
  // The theorem rewrites `onto` to a function of which nothing can be found out.
  [
    `def onto (l acc: List Nat) : List Nat := match l with | [] => acc | x :: r => onto r (x :: acc) end
@[opaque] def hidden (l acc: List Nat) : List Nat := onto l acc
theorem astray (l acc: List Nat) : onto l acc = hidden l acc := smt [unfold hidden]
theorem t (l: List Nat) : onto (onto l []) [] = l := auto`,
  ],
  [
    `@[opaque] def size (l: List Nat) : Nat := length l
theorem t (l: List Nat) : size l = length l := auto`,
    "unknown",
    "`size` is opaque",
  ],
  [
    "theorem t (l: List Nat) (i v: Nat) (w: i < length l) : sum (update l i v) = sum l + v := auto",
    "refuted",
  ],
  [
    `theorem t (a: Array Int) (n k: Nat) (hk: k < n)
  (h: n ≤ size a ∧ ∀ i: Nat, 0 < i ⇒ i < n ⇒ Array.get a ((i - 1) / 2) ≤ Array.get a i) : Array.get a 0 ≤ Array.get a k := auto`,
  ],
]);

test.run();
