// What is known in a block, and a file of blocks on its way through the commands.
import { writeFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { commandIn } from "../../../cli/command.ts";
import { folderWith } from "../../../prove.ts";

const PROGRAM = `
def joined (x: Nat) (o: Option Nat) (h: ∀ k: Nat, o = some k ⇒ k < x) : {r: Nat | r < 2 * x + 2} := do
  var y = x;
  match o with | some k => let t = y + k; y := t; | none => if x = 7 then return 0; end end
  y := y + 1;
  return y;
end
def position (a: Array Nat) (key: Nat) : {r: Nat | r < a.size ⇒ a[r] = key} := do
  var i = 0;
  while i < a.size do
    if a[i] = key then break; end
    i := i + 1;
  end
  return i;
end
def empty (n: Int) : {r: Int | n < 0 ⇒ r = 0} := do
  var c: Int = 0;
  for i in 0..n invariant c = old.c + i do c := c + 1; end
  return c;
end
def total (l: List Nat) (h: ∀ x ∈ l, 0 < x) : {r: Nat | r = sum l} := do
  var s = 0;
  for x in l invariant s = sum seen.x do assert 0 < x; s := s + x; end
  return s;
end
def paths (n: Nat) : Nat decreasing n := do
  var s = 1;
  for i in 0 .. n do s := s + paths i; end
  return s;
end
def squares (n: Nat) : Nat := do
  var a = Array.make n 0;
  for i in 0 .. n do for j in 0 .. 2 do a[i] := a[i] + i; end end
  return sum (map (λ x, do var y = x; y := y % 2 + 1; return y; end) a.toList);
end
def untyped (n: Nat) := do var l = []; for i in 0 .. n do l := i :: l; end return l; end
def turned [A] (l: List A) : {r: List A | r = reverse l} := do
  var done: List A = [];
  var todo = l;
  while todo ≠ [] invariant reverse todo ++ done = reverse l do
    match todo with | x :: more => done := x :: done; todo := more; end
  end
  return done;
end
def depth (n: Nat) : Nat := do var s = 0; if 0 < n then s := depth (n - 1) + 1; end return s; end
theorem deeper (n: Nat) : depth (n + 1) = depth n + 1 := smt
def first (a: Array Int) : Int := do for i in 0 .. a.size do if a[i] < 0 then return a[i]; end end return 0; end
theorem found : first (Array.fromList [1, -2, -3]) = -2 := smt
record Point := (x y: Nat)
def unused (p: Point) : Nat := do
  var x = 0;
  let ({x := n}, _) = (p, 0);
  if n < 3 then x := 1; assert n < 5; end
  have h := (smt : x = x);
  return 0;
end
theorem computed : untyped 3 = [2, 1, 0] := smt
`;

test("a file of blocks is proved, checked, run, and proved again as it is explained", () => {
  const cwd = folderWith({ "a.ert": PROGRAM });
  const ert = commandIn(cwd);
  const succeeding = (...values) => {
    const { status, stdout, stderr } = ert(...values);
    assert.is(status, 0, stdout + stderr);
    return stdout;
  };
  succeeding("prove", "a.ert", "--timeout", "60");
  succeeding("check", "a.ertc", "--source", "a.ert");
  assert.is(succeeding("run", "a.ert", "(squares 100000, paths 5)").trim(), "(100000, 32)");
  const explained = succeeding("explain", "a.ert");
  assert.match(explained, /for j in 0 \.\. 2 invariant /);
  writeFileSync(`${cwd}/b.ert`, explained);
  succeeding("prove", "b.ert");
  for (const [from, to] of [
    ["then break;", "then i := a.size; continue;"],
    ["c = old.c + i", "c = i + 1"],
    ["assert 0 < x", "assert 1 < x"],
    ["assert n < 5", "assert n < 1"],
  ]) {
    writeFileSync(`${cwd}/a.ert`, PROGRAM.replace(from, to));
    assert.match(ert("check", "a.ertc", "--source", "a.ert").stdout, /another definition/, to);
  }
});

test.run();
