// A problem means what it shows, and its text stays text.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { imported, problems } from "./problem.ts";

const BREAKS = ["\v", "\f", "\u0085", "\u2028", "\u2029"];

problems([
  ["(declare-const x Int)\n; dropped:\u2028(assert (< x 0))\n(assert (> x 0))\n(check-sat)", "refuted"],
  ["; a carriage return ends it\r(assert false)"],
]);
problems([["% dropped:\u2028fof(a, axiom, p).\nfof(c, conjecture, p).", "not proved"]], "", "a.p");

for (const [name, before, after] of [
  ["a.smt2", "; one", "(assert false)\n(check-sat)"],
  ["a.smt2", "; one", "and two (or three)\n(check-sat)"],
  ["a.smt2", "(assert (or false ; one", "\ntrue))"],
  ["a.p", "% one", "fof(a, axiom, $false).\nfof(c, conjecture, p)."],
  ["a.p", "% one", "and two (or three)\nfof(c, conjecture, p)."],
]) {
  test(`the comment goes on: ${before} ${after}`, () => {
    const { text } = imported(`${before} ${after}`, name);
    assert.match(text, "theorem goal");
    for (const each of BREAKS) assert.is(imported(before + each + after, name).text, text);
  });
}

for (const [name, text, characters, message] of [
  ["a.smt2", "(push) (assert false) ; §(pop)\n(check-sat)", BREAKS, "some editors"],
  ["a.smt2", "; §(check-sat) (exit)\n(assert false)", BREAKS, "some editors"],
  ["a.smt2", "(assert (or false ; §true\n))", BREAKS, "some editors"],
  ["a.smt2", '; §(echo "\n(assert false)\n; §")', BREAKS, "some editors"],
  ["a.p", "fof(a, conjecture, $true). % §fof(b, conjecture, $false).", BREAKS, "some editors"],
  ["a.p", "fof(a, conjecture, $true % §& $false\n).", BREAKS, "some editors"],
  ["a.p", "% §/*\nfof(a, axiom, $false).\n% §*/", BREAKS, "some editors"],
  ["a.smt2", "; §\n(assert false)", "\u202A\u202E\u2066\u2069\b\x1B", "how the text"],
  ["a.smt2", '(echo "§") (assert false)', "\u202E", "how the text"],
  ["a.p", "/* § */ fof(a, axiom, $false).", "\u202E\u2067", "how the text"],
  ["a.smt2", "(declare-const fal§se Bool)", "\u200B\u200D\u200F\u00AD\uFEFF\u3164\u{E0041}", "invisible"],
  ["a.smt2", "(declare-const |x§| Bool)", ["\u200B", ...BREAKS], "invisible"],
  ["a.p", "fof(a, axiom, 'p§').", ["\u200B", ...BREAKS], "invisible"],
  ["a.p", 'fof(a, conjecture, "a" != "a§").', "\u2060", "invisible"],
  ["a.p", "fof(a, axiom, p§).", "\u200B\uFEFF", "ASCII"],
]) {
  test(`refused: ${text}`, () => {
    for (const each of characters) {
      const [failure] = imported(text.replaceAll("§", each), name).failures;
      assert.equal([failure.code, failure.column], ["syntax", text.indexOf("§") + 1]);
      assert.match(failure.message, message);
    }
  });
}

test("Latin-1 is read, and its bytes are not taken for UTF-8's", () => {
  const latin = (text, name) => imported(Buffer.from(text, "latin1"), name);
  assert.match(latin("% Müller\x85 fof(\nfof(c, conjecture, 'größe').", "a.p").text, "(gr_e: Bool)");
  assert.match(latin("; Müller\n(set-info :source |é|) (assert false)").text, "⊥ ⇒");
  assert.is(latin("(declare-const \xE9 Bool) (assert \xC3\xA9)").failures[0].code, "scope");
  assert.match(latin("; \xE9 \xE2\x80\xAE").failures[0].message, "U+202E");
});

test("only ASCII of a name reaches the source", () => {
  const name = "a\n-- é /- ⊥";
  const { text } = imported(`(declare-const |${name}| Bool) (assert |${name}|)`);
  assert.match(text, "(a_: Bool)");
});

test.run();
