// Explicit proofs, scopes, and what goes wrong with them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, table, verdictOf } from "../../prove.ts";

table([
  ["theorem t (a b: Nat) (h: a = b) : b = a := symm h"],
  ["theorem t (f: Nat → Nat → Nat) (a b: Nat) (h: a = b) : f a (f b a) = f b (f b b) := congr h"],
  [
    "theorem t (f: Nat → Nat) (a b c: Nat) (h: a = b) : f a = f c := congr h",
    "type",
    "do not differ just by rewriting",
  ],
  [
    "theorem t (a b c: Nat) : a + b + c = c + (b + a) := trans[a + b + c =(add_comm a b) b + a + c =(add_comm) c + (b + a)]",
  ],
  [
    "theorem t (f g: Nat → Nat) (h: ∀ x: Nat, f x = g x) : (λ x: Nat, f x) = (λ x: Nat, g x) := congr h",
    "type",
    "do not differ",
  ],
  ["theorem t (e: ∀ a b: Nat, a ≤ a + b) : ∀ b a: Nat, a ≤ a + b := e", "type", "expected a proof of"],
  [
    "theorem t (l m: List Nat) (e: l = m) (p: 0 < length l) (q: 0 < length m) : get l 0 p = get m 0 q := congr e",
  ],
  ["theorem t : 340282366920938463463374607431768211456 / 18446744073709551616 = pow 2 64 := β"],
  ["theorem t : 2 + 2 = 5 := β", "type", "`4` and `5` stay different"],
  ["theorem t (n: Nat) : n + 2 = succ (succ n) := β"],
  ["theorem t : (-7) / 2 = -4 ∧ (-7) % (-2) = 1 ∧ 7 / (-2) = -3 ∧ abs (-3) = 3 := ⟨β, β, β, β⟩"],
  ["theorem t (a: Nat) : (λ x: Nat, x) a = a := β_ir", "type", "one step of `β_ir`"],
  ["theorem t (a: Nat) (p: a = a) : (λ u: a = a, a) p = a := β_pr"],
  ["theorem t (a: Nat) : cases (inl a : Nat + Nat) (inl x ↦ x) (inr _ ↦ 0) = a := β_left"],
  ["theorem t (a: Nat) : cases (inr a : Nat + Nat) (inl x ↦ x) (inr _ ↦ 0) = 0 := β_right"],
  ["theorem t : natrec [_ ↦ Nat] 0 1 (‖succ _‖, r ↦ r) = 1 := β_zero"],
  [
    "theorem t (n: Nat) : natrec [_ ↦ Nat] (succ n) 1 (‖succ _‖, r ↦ succ r) = succ (natrec [_ ↦ Nat] n 1 (‖succ _‖, r ↦ succ r)) := β_succ",
  ],
  ["theorem t (a b: Nat) : (let (x, _) = (a, b) in x) = a := β_pair"],
  ["theorem t (a: Nat) : (let {x, _} = ({a, rfl a} : {y: Nat | y = a}) in x) = a := β_set"],
  ["theorem t (a: Nat) : (let (‖_‖, x) = ((‖0‖, a) : ∃ n: Nat, Nat) in x) = a := β_repr"],
  ["theorem t (n: Nat) : n = 0 ∨ n ≠ 0 := if n = 0 then orl smt else orr smt"],
  ["theorem t (n: Nat) : ∃ m: Nat, n < m := let k = n + 1 in ⟨‖k‖, smt⟩"],
  ["theorem t (n: Nat) : let k = n + 1 in n < k := smt"],
  ["theorem t (n: Nat) : if n = 0 then n < 1 else 0 < n := smt"],
  ["theorem t : Nat := 0", "type", "use `def`"],
  ["def t : 0 = 0 := rfl", "type", "use `theorem`"],
  ["def t : Nat := smt", "type", "finds only proofs"],
  ["def t : Nat := true", "type", "expected a term of type `Nat`"],
  ["def t (n: Nat) : Nat := n n", "type", "one argument too many"],
  ["def t := []", "type", "cannot infer"],
  ["def t (x: Int) (n: Nat) : Nat := x + n", "type", "expected a term of type `Nat`"],
  ["def t : Nat := lenght [1]", "scope", "did you mean `length`?"],
  ["def t : Nat := 0\ndef t : Nat := 1", "scope", "declared already"],
  ["theorem t : ⊥ := sorry", "scope", "there is no `sorry`"],
  ["def f ‖n: Nat‖ : Nat := 0\ndef t : Nat := f 1", "type", "put its argument in bars"],
  ["def t (f g: Nat → Nat) : Bool := f = g", "type", "cannot compare functions"],
  ["def t [A] (a b: List A) : Bool := a = b", "type", "declare it as `[A: Eq]`"],
]);

table(
  [
    ["theorem t (a b: Nat) (h: a < b) : a + 1 ≤ b ∧ (a + a) / 2 = a := smt"],
    ["theorem t : add 1 2 = 1 ∧ 1 + 2 = 3 := ⟨β, β⟩"],
    ["def t (l: List Nat) : Nat := match l with | [] => 0 | _ :: r => t r end"],
  ],
  "def add (a b: Nat) : Nat := a\ndef le : Nat := 0\ndata Bool := yes | no\ntheorem zero_le : ⊤ := ⟨⟩\ndef ite : Nat := 0",
);

test("a failure spreads to what uses it, and no further", async () => {
  const { reports } = await proveText(`
    theorem a (n: Nat) : n < 1 := smt
    theorem b : 5 < 1 := a 5
    theorem c : 5 < 1 := b
    def d : Nat := e
    def e : Nat := 0
    def f : Nat := (
    def g : Nat := f`);
  assert.equal(reports.map(verdictOf), [
    "refuted",
    "dependency",
    "dependency",
    "scope",
    "proved",
    "syntax",
    "dependency",
  ]);
  assert.match(reports[3].message, "declared later");
});

test("a hole shows its goal in the user's names", async () => {
  const { reports } = await proveText(
    "theorem t [A] (l: List A) (n m: Nat) (h: n ≠ m) : length l ≤ n := ?rest",
  );
  assert.is(reports[0].code, "hole");
  assert.equal(reports[0].goal, ["A : Type", "l : List A", "n m : Nat", "h : n ≠ m", "⊢ length l ≤ n"]);
});

test.run();
