// `auto`: each way in which it finds a proof, and what it says when it finds none.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT_MODULE } from "../../../../bridge/term/names.ts";
import { proveText, table, verdictOf } from "../../../prove.ts";

const PEANO = `data N := Z | S (before: N)
def plus (a b: N) : N := match a with | Z => b | S k => S (plus k b) end
def times (a b: N) : N := match a with | Z => Z | S k => plus b (times k b) end
def same (a b: N) : Bool := match a, b with | Z, Z => true | S k, S j => same k j | _, _ => false end
def even (a: N) : Bool := match a with | Z => true | S Z => false | S (S k) => even k end
def has (a: N) (l: List N) : Bool := match l with | [] => false | b :: rest => same a b ∨ has a rest end
`;

const PROGRAMS = `data Tree (A: Type) := leaf | node (left: Tree A) (value: A) (right: Tree A)
def items [A] (t: Tree A) : List A := match t with | leaf => [] | node l v r => items l ++ v :: items r end
def onto [A] (t: Tree A) (tail: List A) : List A := match t with | leaf => tail | node l v r => onto l (v :: onto r tail) end
def insert (x: Int) (l: List Int) : List Int := match l with | [] => [x] | y :: r => if x ≤ y then x :: l else y :: insert x r end
def sort (l: List Int) : List Int := match l with | [] => [] | x :: r => insert x (sort r) end
def sorted (l: List Int) : Bool := match l with | x :: y :: r => x ≤ y ∧ sorted (y :: r) | _ => true end
type Sorted := {l: List Int | sorted l}
def add_to (x: Int) (s: Sorted) : Sorted := let {l, _} = s in {insert x l, auto}
def size (s: Sorted) : Nat := let {l, _} = s in length l
def twice (n: Nat) : Nat := match n with | 0 => 0 | succ k => let m = twice k in m + 2 end
def halvings (n: Nat) : Nat decreasing n := if n ≤ 1 then 0 else 1 + halvings (n / 2)
`;

/** Proves the rows as one file. */
function together(title: string, prelude: string, statements: readonly string[]): void {
  test(title, async () => {
    const theorems = statements.map((statement, index) => `theorem t${index} ${statement} := auto`);
    const { reports } = await proveText(prelude + theorems.join("\n"));
    assert.equal(
      reports.filter(({ status }) => status !== "proved").map(({ name, message }) => `${name}: ${message}`),
      [],
    );
    assert.is(reports.at(-1)?.name, `t${statements.length - 1}`);
  });
}

together("lemmas by generalising, two steps, and a test of equality", PEANO, [
  "(a: N) : plus a (S a) = S (plus a a)",
  "(a: N) : even (plus (S a) (S a))",
  "(a b: N) : times a b = times b a",
  "(a: N) (l m: List N) : has a (l ++ a :: m)",
  "(a: N) : a ≠ S (plus a a)",
]);

together("accumulators, conditions, arithmetic and measures", PROGRAMS, [
  "[A] (t: Tree A) : onto t [] = items t",
  "(l: List Int) : sorted (sort l) ∧ length (sort l) = length l",
  "(n: Nat) : twice n = 2 * n",
  "(n: Nat) : halvings n ≤ n",
  "(x: Int) (s: Sorted) : size (add_to x s) = size s + 1",
]);

const IRREGULAR = `def merge (a b: List Int) : List Int decreasing length a + length b :=
  match a, b with | [], _ => b | _, [] => a | x :: r, y :: s => if x ≤ y then x :: merge r b else y :: merge a s end
def sorted (l: List Int) : Bool := match l with | x :: y :: r => x ≤ y ∧ sorted (y :: r) | _ => true end
def euclid (a b: Nat) : Nat decreasing b := if b = 0 then a else euclid b (a % b)
data Term := number (n: Int) | plus (a b: Term) | minus (a: Term)
def value (t: Term) : Int := match t with | number n => n | plus a b => value a + value b | minus a => -value a end
def simple (t: Term) : Term :=
  match t with | plus (number 0) b => simple b | minus (minus a) => simple a | plus a b => plus (simple a) (simple b) | _ => t end
`;

together("induction that follows a function's recursion", IRREGULAR, [
  "(a b: List Int) : length (merge a b) = length a + length b",
  "(a b: List Int) (h: sorted a) (k: sorted b) : sorted (merge a b)",
  "(a b: Nat) (h: 0 < a) : 0 < euclid a b",
  "(t: Term) : value (simple t) = value t",
]);

together("the library's functions, with hypotheses and quantifiers", "type Never := {n: Nat | ⊥}\n", [
  "[A] (n: Nat) (l: List A) (h: length l ≤ n) : take n l = l",
  "(l: List Nat) : sum (map (λ x: Nat, 3 * x) l) = 3 * sum l",
  "(f: Nat → Nat) (h: ∀ x: Nat, f x ≤ x) (l: List Nat) : sum (map f l) ≤ sum l",
  "[A] (l: List A) : ∃ k: Nat, length (l ++ l) = 2 * k",
  ": ∀ l: List Never, reverse (reverse l) = l",
  "(n: Nat) : n * (n + 1) % 2 = 0",
]);

table([
  [
    "theorem t (a b: List Nat) : a ++ b = b ++ a := auto [append_assoc, sum_append]",
    "refuted",
    { a: "[0]", b: "[1]" },
  ],
  ["theorem t (n: Nat) : sum (replicate n n) < 100 := auto", "refuted"],
  ["theorem t [A] : ∃ a: A, a = a := auto", "unknown", "found neither a proof nor a counterexample"],
  ["def f (n: Nat) : Nat := auto", "type", "finds only proofs"],
]);

const FUNCTIONS = `def turn (n: Nat) (l: List Nat) : List Nat :=
  match n, l with | succ k, x :: rest => turn k (rest ++ [x]) | _, _ => l end
def collatz (fuel n: Nat) : Nat :=
  match fuel with | 0 => n | succ k => if n ≤ 1 then n else collatz k (if n % 2 = 0 then n / 2 else 3 * n + 1) end
`;

test("at the time limit it says where it was stuck", async () => {
  const { reports } = await proveText(`${FUNCTIONS}theorem t (n: Nat) : ∃ k: Nat, collatz k n ≤ 1 := auto`, {
    timeout: 2,
  });
  assert.is(verdictOf(reports.at(-1)), "unknown");
  assert.match(reports.at(-1)?.message ?? "", /it was stuck at|no induction that it tried/);
});

test("it uses the earlier theorems that are proved, and no others", async () => {
  const { reports, workspace } = await proveText(`${FUNCTIONS}
    theorem wrong (l: List Nat) : turn (length l) l = [] := smt
    theorem general (l: List Nat) : ∀ m: List Nat, turn (length l) (l ++ m) = m ++ l := auto
    theorem special (l: List Nat) : turn (length l) l = l := auto`);
  assert.equal(reports.slice(2).map(verdictOf), ["refuted", "proved", "proved"]);
  const used = workspace.ledger
    .referencesOf({ module: ROOT_MODULE, name: "special#1" })
    .map(({ name }) => name);
  assert.equal([used.includes("general"), used.includes("wrong")], [true, false]);
});

test("the same source gives the same certificate", async () => {
  const source = `${PEANO}theorem t (a b c: N) : times (times a b) c = times a (times b c) := auto`;
  const certificate = async (): Promise<Uint8Array> => {
    const { reports, workspace } = await proveText(source);
    assert.is(reports.at(-1)?.status, "proved");
    return workspace.ledger.certificate(ROOT_MODULE);
  };
  assert.equal(await certificate(), await certificate());
});

test.run();
