// What is allowed, but may not mean what a reader takes it to.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText } from "../../prove.ts";

const PRELUDE =
  "data Colour := red | green | yellow\ntype Pos := {n: Nat | 0 < n}\ndef f (p: Pos) : Nat := p\n";

// The last declaration gets just this warning, at the last place where the second column stands.
// biome-ignore format: a table
for (const [source, place, message] of [
  ["theorem t : ∀ x, x ≥ 0 := smt", "x,", "the type of `x` is a guess: numbers are taken to be `Nat`"],
  ["theorem t : ¬(∃ x, x + 1 = 0) := smt", "x,", "is a guess"],
  ["theorem t : ∀ x, x = 1 - 2 ⇒ x = 0 := smt", "x,", "is a guess"],
  ["theorem t : ∀ l, l = [0] ⇒ length l = 1 := smt", "l,", "is a guess"],
  ["prop P := ∀ x, 0 ≤ x", "x,", "is a guess"],
  ["theorem t : ∀ x, f x > 0 := smt", "x,", "taken to be refined"],
  ["theorem t : ∀ x: Nat, x ≥ 0 := smt"],
  ["theorem t (z: Int) : ∀ x, x = z ⇒ z ≤ x := smt"],
  ["def g (l: List Nat) : List Nat := map (λ x, x + 1) l"],
  ["def g (c: Colour) : Nat := match c with | red => 0 | yellow => 2 | gren => 1 end", "gren", "did you mean `green`?"],
  ["def g (c: Colour) : Nat := match c with | red => 0 | Green => 1 end", "Green", "matches everything"],
  ["def g (c: Colour) : Nat := match c with | red => 0 | Colour.yelow => 1 end", "Colour.yelow", "`yellow`"],
  ["def g (c: Option Colour) : Nat := match c with | some rde => 0 | none => 1 end", "rde", "`red`"],
  ["def g (c: Option Nat) : Nat := match c with | some n => n | None => 1 end", "None", "`none`"],
  ["def g (n: Nat) : Nat := match n with | succ k => k | zero => 1 end", "zero", "`0`"],
  ["def g (c: Colour) : Nat := match c with | red => 0 | other => 1 end"],
  ["def g (c: Colour) : Nat := match c with | green => 0 | greed => 1 end"],
  ["def g (l: List Nat) : Nat := match l with | [] => 0 | n :: rest => n end"],
  ["record Item := (n: Nat)\ndef g (l: List Item) : Nat := match l with | [] => 0 | item :: _ => item.n end"],
  ["prop False := ⊤", "False", "is given a new meaning"],
  ["type Int := Nat", "Int", "is given a new meaning"],
  ["data Answer := yes | true", "true", "is given a new meaning"],
  ["def Std.length : Nat := 0", "Std", "is given a new meaning"],
  ["type Int := Nat\ntheorem t (x: ℤ) : 0 ≤ x := smt", "ℤ", "`Int` does not have its usual meaning"],
  ["theorem t [Nat] (x: Nat) : x = x := rfl", "Nat)", "does not have its usual meaning"],
  ["theorem t : let false = true in false := rfl", "false :=", "does not have its usual meaning"],
  ["def length (n: Nat) : Nat := n"],
  ["prop F\u0430lse := ⊤", "F\u0430", "looks like `False`, but is another name: it has U+0430"],
  ["def g (x \u0445: Nat) : Nat := x", "\u0445", "looks like `x`"],
  ["prop Fa\u04CFse := ⊤", "Fa", "it has U+04CF"],
  ["prop \uA4D5 := ⊤", "\uA4D5", "may pass for something else"],
  ["def g (Δx größe list_длина: Nat) : Nat := Δx + größe + list_длина"],
  ["def g (α x₁ число: Nat) : Nat := α + x₁ + число"],
  ["def g (\u05D0: Nat) : Nat := 1", "\u05D0", "right-to-left"],
  ["def g : Nat := /- \u05D0 -/ 2 - 1", "2 -", "right-to-left"],
  ["def g : Nat := -- \u05D0\n  2 - 1"],
]) {
  test(source, async () => {
    const { status, notes = [], ...report } = (await proveText(PRELUDE + source)).reports.at(-1);
    assert.is(status, "proved", report.message);
    const warnings = notes.filter(({ kind }) => kind === "warning");
    assert.is(warnings.length, message === undefined ? 0 : 1, JSON.stringify(warnings));
    if (message === undefined) return;
    assert.match(warnings[0].message, message);
    assert.is(warnings[0].column, source.split("\n").at(-1).lastIndexOf(place) + 1);
  });
}

test.run();
