// Each token is counted as program, specification or proof.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { burdenOf } from "../../../bridge/bench/burden.ts";
import { tokenize } from "../../../bridge/syntax/lexer.ts";
import { proveText } from "../../prove.ts";

// Specification stands in « », and proof in ‹ ›.
for (const marked of [
  "def f (a b: Nat) : Bool := a < b ∧ b ≠ 3 -- a comment",
  "«theorem t (a: Nat) : a = a :=» ‹rfl a› «prop P (n: Nat) := n > 0» def f (n: Nat) «(h: P n)» : Nat := n",
  "def f (n: Nat) : «{r:» Nat «| r = n}» := ‹{›n‹, rfl n}›",
  "def f (v: «{x:» Nat «| x > 0}») : «{y:» Nat «| y > 0}» := let ‹{›x‹, h}› = v in ‹{›x‹, h}›",
  "def f [A] (l: List A) «(h: 0 < length l)» : A := get l 0 ‹h›",
  "def f (n: Nat) : Nat := ‹have same : n = n := rfl n in› get [n] 0 ‹(smt [same])›",
  "type V (A: Type) «(n: Nat)» := Vec A «(n + 1)» def f «‖n: Nat‖» (v: V Nat «n») : Nat := Vec.head «‖n‖» v",
  "def f (n: Nat) : Nat := let rec go (i: Nat) : Nat «decreasing i» := if i = 0 then 0 else go (i - 1) in go n",
  "data D := c (n: Nat) «(h: n > 0)» def f (smt: Nat) : Nat := natrec «[k ↦ Nat]» smt 0 («‖succ k‖», r ↦ r)",
  "def f (n: Nat) : «(h: n > 0) ⇒» Nat := λ «(h: n > 0)», n",
  "def f : Nat := 1 ‹with step_1 : 1 = 1 := β›",
  'def f : Nat := 1 ‹with inferred "0 < 1"›',
]) {
  test(marked, async () => {
    const text = marked.replace(/[«»‹›]/g, "");
    const { namespace } = await proveText(text);
    const count = (pattern) =>
      tokenize([...marked.matchAll(pattern)].map(([, part]) => part).join(" ")).length;
    const [specification, proof] = [count(/«(.*?)»/g), count(/‹(.*?)›/g)];
    const { ratio: _, ...counts } = burdenOf(text, namespace);
    assert.equal(counts, { program: tokenize(text).length - specification - proof, specification, proof });
  });
}

test.run();
