// The tests that a statement must pass before it is advised.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testStatement } from "../../../bridge/evaluate/testing.ts";
import { proveText } from "../../prove.ts";

const PRELUDE = `
type Byte := {b: Nat | b < 256}
def dec (l: List Byte) : Option Nat :=
  match l with
  | [] => none
  | b :: r => if b < 128 then some b else match dec r with | none => none | some m => some (b - 128 + 128 * m) end
  end
def clamp (n: Nat) : Nat := if n < 1000 then n else 1000
def count (l: List Nat) : Nat := match l with | [] => 0 | _ :: r => min (count r + 1) 100 end
`;

// biome-ignore format: a table
for (const [statement, kind, why] of [
  ["∀ (n: Nat) (l: List Byte) (x: Option Nat), ¬(n < 128) ⇒ dec l = x", "false", "its premise needs a large number"],
  ["∀ n: Nat, clamp n = n", "false", "the constant is in a definition"],
  ["∀ (b: Byte) (l: List Byte), dec (b :: l) ≠ none", "false", "it needs a large refined element"],
  ["∀ l: List Byte, dec l ≠ some 128", "false", "it needs two particular elements"],
  ["∀ l: List Nat, count l = length l", "false", "it needs a long list"],
  ["∀ x: Int, -300 < x", "false", "it needs a negative number"],
  ["∀ n: Nat, n * n = 2 ⇒ n = 0", "untested", "no input meets its premise"],
  ["∀ n: Nat, ∃ k: Int, toInt n * 77 + 1234 = k - 5", "passed", "a linear witness is found"],
  ["∀ n: Nat, ∃ k: Int, toInt n * 77 + 1234 < k * k", "untested", "evaluation cannot tell"],
  ["∀ n: Nat, clamp n ≤ n", "passed", "it is true"],
  ["∀ n: Nat, 1000 ≤ n ⇒ clamp n = 1000", "passed", "its premise is met near a constant"],
  ["∀ n: Nat, clamp n ≠ 1001", "passed", "a negation is a conclusion"],
  ["∀ (l: List Byte) (x: Option Nat), x = dec l ⇒ dec (l ++ []) = x", "passed", "an equation gives a value"],
  ["∀ (f: Nat → Nat) (l: List Nat), length (map f l) = length l", "passed", "functions are sampled"],
]) {
  test(`${statement} is ${kind}: ${why}`, async () => {
    const { entries, workspace } = await proveText(`${PRELUDE}prop Claim := ${statement}`);
    assert.is(testStatement(workspace.library, [], entries.at(-1).global.statement, () => undefined).kind, kind);
  });
}

test.run();
