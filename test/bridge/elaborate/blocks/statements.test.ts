// What is said of a mistake in a block, and where its names are in sight.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { localsOf } from "../../../../bridge/syntax/locals.ts";
import { parseFile } from "../../../../bridge/syntax/parser.ts";
import { proveText, verdictOf } from "../../../prove.ts";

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
