// No character can make a file look like another than the one that is read.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseFile } from "../../../bridge/syntax/parser.ts";

const BREAKS = ["\u2028", "\u2029", "\u0085", "\v", "\f"];

// `§` marks the character that is refused.
for (const [source, message] of [
  ...BREAKS.map((each) => [
    `theorem t (n: Nat) : -- for all §${each} n = 0 ==>\n n + n = n := smt`,
    "ends this comment",
  ]),
  ["-- first §\u2028theorem t : 0 = 1 := smt\ndef a := 1", "U+2028 ends this comment"],
  ["def a := 1 -- §\u202E 2 +", "changes the direction"],
  ["def a := 1 /- §\u2067 -/ + 2", "changes the direction"],
  ['import "./a§\u202Etre.b"', "changes the direction"],
  ['import "./a§\u200B.ert"', "is invisible"],
  ["def a := 1 -- §\u001B[2K", "terminal"],
  ["def a := 1 /- §\b\b -/", "terminal"],
  ["def a := 1 /- one -§\u200B/ + 2 /- two -/ -/", "the end of a comment"],
  ["def a := 1 /- /§\u2060- -/ + 2", "the end of a comment"],
  ["def a := 1 /- one §\u2010/ + 2 -/", "the end of a comment"],
  ["prop False§\uFE0F := ⊤", "is invisible"],
  ["def a (n §\u3164: Nat) := n", "is invisible"],
  ["def a := f§\uFEFFx", "keeps two tokens apart"],
  ["def a := f§\u2028x", "keeps two tokens apart"],
  ["def a := f §\u200B x", "invisible"],
]) {
  test(`refused: ${JSON.stringify(source)}`, () => {
    const { failure } = parseFile(source.replace("§", "")).find(({ kind }) => kind === "broken");
    assert.equal([failure.cause, failure.span.start], ["syntax", source.indexOf("§")]);
    assert.match(failure.message, message);
  });
}

for (const source of [
  "def a := 1 -- at the end \u2028\n\f\ndef b := 2",
  "def a := 1\n\uFEFFdef b := 2",
  "def a :=\u00A01 -- 👩\u200D💻 \u05D0\u200F\ndef b := /- a\u2028b —/ -/ 2",
]) {
  test(`allowed: ${JSON.stringify(source)}`, () => {
    assert.equal(
      parseFile(source).map(({ kind }) => kind),
      ["def", "def"],
    );
  });
}

test.run();
