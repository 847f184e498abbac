// Syntax errors have a place and a cause, and end only their own declaration. Printing inverts parsing.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { show } from "../../../bridge/syntax/printer.ts";
import { proveText, table, verdictOf } from "../../prove.ts";

for (const [source, place, message] of [
  ["def a : Nat := (1 +", "1:20", "expected an expression"],
  ["def a : Nat := (1", "1:18", "to close the `(`"],
  ["def a : Nat = 1", "1:16", "expected `:=`"],
  ["theorem a := smt", "1:11", "the theorem's statement"],
  ["theorem a : 1 < 2 > 3 := smt", "1:19", "comparisons do not chain"],
  ["def a : Nat := 12ab", "1:16", "a numeral is decimal digits"],
  ["def a : Nat := 1 § 2", "1:18", "U+00A7"],
  ["def 𝑎𝑏 : Nat := §", "1:17", "U+00A7"],
  ["def a : Nat := match 1 with | 0 => 1", "1:37", "to close the `match`"],
  ['import "a', "1:8", "no closing quote"],
  ["axiom a : ⊥", "1:1", "nothing can be assumed"],
  ["def a : Nat :=\n  let x = 1\n  x", "3:4", "expected `in`"],
]) {
  test(`syntax: ${source}`, async () => {
    const { reports } = await proveText(`${source}\ndef next : Nat := 0`);
    assert.equal(reports.map(verdictOf), ["syntax", "proved"]);
    assert.is(`${reports[0].line}:${reports[0].column}`, place);
    assert.match(reports[0].message, message);
  });
}

table([
  ["/- a /- nested -/ comment -/ def a : Nat := 1 -- def b"],
  ["def a : Nat := 1 /- never closed", "syntax", "no closing `-/`"],
  ["theorem a : forall x: ℕ, exists y: ℤ, True <==> ~False := fun x, (||0||, smt)"],
  ["def f : Nat * Nat -> Nat := fun p, let (a, b) = p in a\ntheorem a : f (1, 2) = 1 := beta"],
  ["theorem a : 2 + 3 * 4 - 1 - 1 = 12 ∧ 100 / 10 / 5 = 2 ∧ -2 * 3 + 1 = -5 := smt"],
  ["theorem a : 1 :: [2] ++ [3] = [1, 2, 3] := β"],
  ["theorem a : ⊥ ⇒ ⊥ ⇒ ⊥ ∧ ⊤ ∨ ⊤ := smt"],
  [`def a : Nat := ${"(".repeat(100_000)}1${")".repeat(100_000)}`, "limit", "too deeply"],
]);

for (const statement of [
  "∀ x y: Nat, x + y * (x - y) ≤ x / 2 ⇒ x ≠ y ∨ ¬(x < y)",
  "∀ f: (Nat → Nat) → Nat, ∃ l: List Int, f (λ x: Nat, x) = length (-1 :: l ++ [2, 3])",
  "∀ p: {x: Nat | x > 0} × (Nat + Unit), p = p ⇔ ⊤ ∧ ⊥",
  "∀ b: Bool, (if b ∧ 1 < 2 then 1 else 2) = 1",
]) {
  test(`prints ${statement}`, async () => {
    const { workspace } = await proveText(`prop P := ${statement}`);
    assert.is(show(workspace.find({ module: "", name: "P" }).statement), statement);
  });
}

test.run();
