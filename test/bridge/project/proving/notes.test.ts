// Notes on what a proof did not use, and the warning that hypotheses clash.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText, z3 } from "../../../prove.ts";

const CLASH = "the hypotheses contradict each other, so";

// biome-ignore format: a table
for (const [source, expected] of [
  ["theorem t (x: Nat) (h: x > 0) (k: x < 9) : x - 1 < x := smt", ["32 the proof does not use `k`"]],
  ["theorem t (x: Nat) (h: x > 0) (_k: x < 9) : x - 1 < x := smt", []],
  ["theorem t (x y: Nat) (h: x = y) (k: y = 1) : y = x := symm h", ["34 the proof does not use `k`"]],
  ["theorem t (x y: Nat) (h: x = y) : y + 0 = x := smt [symm h]", undefined],
  ["theorem t (l: List Nat) (h: 0 < length l) : get l 0 = get l 0 := rfl", []],
  ["theorem t (l: List Nat) : l ++ [] = l := smt [reverse_reverse l, append_nil l]", ["47 the proof does not use this fact"]],
  ["theorem t (l: List Nat) : l ++ [] = l := smt [append_nil, length_reverse]", ["59 the proof does not use this fact"]],
  ["theorem t (x: Nat) (h: x ≠ 1) : x = 0 ∨ x > 1 := match x with | 0 => smt | succ _ => smt end", []],
  ["def t (x: Nat) (h: x < 9) : {y: Nat | y > x} := x + 1", []],
  ["theorem t (x: Nat) (h: x > 3) (k: x < 2) : x ≠ 7 := smt", [`9 ${CLASH} the theorem says nothing`]],
  ["theorem t (x: Nat) : x > 3 ⇒ x < 2 ⇒ x ≥ 0 := smt", [`9 ${CLASH} the theorem says nothing`]],
  ["def t (x: {x: Nat | x < 0}) : {y: Nat | y > 0} := x", [`5 ${CLASH} it can never be called`]],
  ["theorem t (x: Nat) (h: x > 3) (k: x < 2) : ⊥ := smt", []],
  ["theorem t (x: Nat) (h: x > 3) : ¬(x < 2) := smt", []],
  ["theorem t (x: Nat) (h: x < 9) : x = 0 := smt", []],
]) {
  test(source, async () => {
    const [{ notes = [] }] = (await proveText(source)).reports;
    if (expected === undefined) assert.not.ok(notes.some(({ message }) => message.includes("`h`")));
    else assert.equal(notes.map(({ column, message }) => `${column} ${message}`), expected);
  });
}

test("a long list of notes is cut short", async () => {
  const hypotheses = Array.from({ length: 25 }, (_, index) => `(h${index}: x ≠ ${index})`).join(" ");
  const [{ notes }] = (await proveText(`theorem t (x: Nat) ${hypotheses} : x = x := rfl`)).reports;
  assert.equal([notes.length, notes[9].message], [10, "the proof does not use `h9`, nor 15 more after it"]);
});

test("the solver is asked about hypotheses only if no small values meet them", async () => {
  const queriesFor = async (bound) => {
    let count = 0;
    const solver = { solve: (...values) => ++count && z3.solve(...values) };
    await proveText(`theorem t (x: Nat) (h: ${bound} < x) : 0 < x := smt`, { solver });
    return count;
  };
  assert.equal([await queriesFor(1), await queriesFor(123_456_789)], [1, 2]);
});

test.run();
