// What is known in a block, what is said of a mistake in one, and a block on its way through the other commands.
import { writeFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { localsOf } from "../../../../bridge/syntax/locals.ts";
import { parseFile } from "../../../../bridge/syntax/parser.ts";
import { commandIn } from "../../../cli/command.ts";
import { folderWith, proveText, verdictOf } from "../../../prove.ts";

/** Each row is a body for `def f (n: Nat) : Nat`, its verdict, the text that the report points at, and its message. */
// biome-ignore format: a table
const MISTAKES = [
  ["let x = 1; x := 2; return x;", "scope", "x := 2", /bound by `let`.*declare it with `var`/],
  ["n := 2; return n;", "scope", "n := 2", /is a parameter.*`var n = n;`/],
  ["for i in 0 .. n do i := 2; end return n;", "scope", "i := 2", /set by its `for`/],
  ["y := 2; return n;", "scope", "y := 2", /not declared; write `var y/],
  ["break;", "scope", "break", /outside any loop/],
  ["for i in 0 .. n do let k = do continue; end; end return 0;", "scope", "continue", /outside any loop of its block/],
  ["var x = 1 return x;", "syntax", "1 return", /`;` is missing/],
  ["var x = 1 if n = 0 then x := 2; end return x;", "syntax", "1 if", /`;` is missing/],
  ["var x = 1; if n = 0 then x := 2; return x;", "syntax", "do", /`end` is missing/],
  ["if n = 0 then return 1; else if n = 1 then return 2; end return 3;", "syntax", "if n = 1", /`elif`/],
  ["var x = 1; x = 2; return x;", "syntax", "= 2", /written with `:=`/],
  ["return 1; return 2;", "type", "return 2", /never reached/],
  ["if 0 < n then return 1; end", "type", "end\n", /no `return`/],
  ["var s = 0; s := s - toInt n; return 0;", "type", "toInt", /`var s: Int = …`/],
  ["for x in n do end return 0;", "type", "n do", /goes through a list/],
  ["var s = 0; for i in 0 .. n invariant 0 ≤ s invariant 0 < s do s := 1; end return s;", "refuted", "0 < s", /invariant fails on entry/],
  ["var s = 0; for i in 0 .. n invariant s ≤ 2 do s := s + 1; end return s;", "refuted", "s ≤ 2", /fails after a turn.*with i = 2, s = 3\./],
  ["var s = n; s := s + 1; assert s < 3; return s;", "refuted", "s < 3", /assertion fails.*with s = 3$/],
  ["var s: {k: Nat | k < 3} = 0; s := n; return s;", "refuted", "n; return", /needs `n < 3`/],
  ["var l = [1]; for i in 0 .. n + 1 do l[i] := 0; end return 0;", "refuted", "l[i]", /needs `i < (?:length l|l\.length)`/],
  ["var i = 0; while i < n decreasing i do i := i + 1; end return i;", "termination", "i do", /in a turn of this loop/],
  ["var i = 0; while i < n do i := i * 2; end return i;", "termination", "while", /may never end/],
  ["var s = 1; for i in 0 .. n do s := s + 2; end assert s ≠ 4; return s;", "unknown", "s ≠ 4", /invariant of a loop before this is too weak/],
];

test("mistakes", async () => {
  const lines = MISTAKES.map(([body], index) => `def f${index} (n: Nat) : Nat := do ${body} end\n`);
  const { reports } = await proveText(lines.join(""));
  assert.is(reports.length, lines.length);
  for (const [index, [body, verdict, place, message]] of MISTAKES.entries()) {
    const report = reports[index];
    assert.is(verdictOf(report), verdict, `${body}: ${report.message}`);
    assert.match(report.message, message);
    assert.ok(lines[index].slice(report.column - 1).startsWith(place), `${body} at ${report.column}`);
    assert.not.match(JSON.stringify(report), /#|outer\./);
  }
});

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
  ]) {
    writeFileSync(`${cwd}/a.ert`, PROGRAM.replace(from, to));
    assert.match(ert("check", "a.ertc", "--source", "a.ert").stdout, /another definition/, to);
  }
});

test("each name of a block is in sight from its statement to the end of those around it", () => {
  const text =
    "def f := do var x = 1; if c then let y = x; A := 0; else B := 0; end for i in l do C := 0; end D := 0; end";
  const locals = localsOf(parseFile(text)[0]);
  const visibleAt = (mark) =>
    locals
      .filter(({ sight }) => sight.start <= text.indexOf(mark) && text.indexOf(mark) <= sight.end)
      .map(({ name }) => name.name)
      .join("");
  assert.equal(["1", "A", "B", "C", "D"].map(visibleAt), ["", "xy", "x", "xi", "x"]);
});

test.run();
