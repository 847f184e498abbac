// Characters, strings, and the sequences of the library: literals, what `smt` knows, and the extracted code.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { composed } from "../../../bridge/syntax/composition.ts";
import { tokenize } from "../../../bridge/syntax/lexer.ts";
import { readLiteral, showLiteral } from "../../../bridge/syntax/literals.ts";
import { parseFile } from "../../../bridge/syntax/parser.ts";
import { proveText, verdictOf } from "../../prove.ts";
import { compile, extracted } from "../extract/compile.ts";

test("a literal has the code units that are written", () => {
  for (const [written, value] of [
    [String.raw`"\n\t\r\0\\\"\'"`, "\n\t\r\0\\\"'"],
    [String.raw`"\u00e9\u{1F600}\uD800"`, "é😀\ud800"],
    ['"-- /- e\u0301"', "-- /- e\u0301"],
    ['"❤\uFE0F 👩\u200D💻"', "❤\uFE0F 👩\u200D💻"],
    ["'\"'", '"'],
  ]) {
    const [{ name, body }] = parseFile(composed(`def e\u0301' := ${written}`));
    assert.equal([name.name, body.value], ["é'", value]);
  }
});

test("a path and a note have no escapes", () => {
  const [path, noted] = parseFile(String.raw`import "a\new\" def f := 0 with inferred "\q" "x\"`);
  assert.equal([path.path, noted.kind], ["a\\new\\", "def"]);
});

test("a literal that is shown reads back as itself", () => {
  const unit = fc.oneof(fc.nat(0xffff), fc.nat(0x400), fc.constantFrom(34, 39, 92, 0xd83d, 0xde00));
  fc.assert(
    fc.property(fc.array(unit), (codes) => {
      const literal = { type: "String", value: String.fromCharCode(...codes) };
      const [token, ...others] = tokenize(showLiteral(literal).normalize("NFC"));
      assert.equal([token.kind, readLiteral(token.text), others], ["literal", literal, []]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

const LONG = "0123456789".repeat(200);

// biome-ignore format: a table
const ROWS = [
  [String.raw`def t := "\q"`, "syntax", "`\\q` is no escape"],
  [String.raw`def t := "\u{110000}"`, "syntax", "up to 10FFFF"],
  ["def t := '😀'", "syntax", "this has 2"],
  ["def t := ''", "syntax", "this has 0"],
  ['def t := "a\u202Eb"', "syntax", "write it as `\\u{202E}`"],
  ['def t := "a\u200Bb"', "syntax", "is invisible"],
  [`def t := "${"a".repeat(50_001)}"`, "syntax", "at most 50000"],
  ['def t (s: String) := s + "a"', "type", "joined by `++`"],
  [`def t (s: String) : Nat := match s with | 'a' => 0 | _ => 1 end`, "type", "not a pattern for `String`"],
  ['def t (s: String) : Nat := match s with | "a" => 0 | "a" => 1 | _ => 2 end', "type", "never reached"],
  [`theorem t : "${LONG}".size = 2000 ∧ "${LONG}"[1999] = '9' := smt`],
  [`theorem t : String.ofList (reverse "ab".toList) ++ "c" = "bac" ∧ "B" < "a" := smt`],
  ['theorem t (s u: String) : s ++ "a" ≠ u ++ "b" := smt'],
  ['theorem t (s: String) (h: s.startsWith "ab") : s.startsWith "a" ∧ ¬s.startsWith "b" := smt'],
  [`theorem t (s: String) (h: s.size = 2 ∧ s[0] = 'o' ∧ s[1] = 'k') : s = "ok" := smt`],
  [`def t (n: Nat) (h: n < 4) : {c: Char | 'a' ≤ c ≤ 'e'} := "abde"[n]`],
  ["theorem t (c: Char) (h: 'a' < c < 'c') : c = 'b' := smt"],
  ['theorem t (s: String) (h: s.startsWith "/") : ¬s.startsWith "/\\n" := smt', "refuted", { s: '"/\\n"' }],
  ["theorem t (c: Char) : c.code ≠ 8238 := smt", "refuted", { c: "'\\u{202E}'" }],
  ["theorem t (l: List Nat) (h: ∀ x ∈ l, 0 < x) (k: 0 < l.size) : 0 < last l := smt"],
  ["theorem t (l: List Nat) (h: ∀ i < l.size, 0 < l[i]) : count 0 l = 0 := smt"],
  ["theorem t (l: List Nat) (f: Nat → Nat) : sum (map f (reverse l)) = sum (map f l) := smt"],
  ["theorem t [A: Eq] (l m n: List A) (h: Permutation l m) (k: Permutation m n) : Permutation n l ∧ l.size = n.size := smt"],
  ["theorem t (a b: Array Int) (i: Nat) (h: i < a.size) (k: b = a.swap 0 i) : Permutation b.toList a.toList := smt"],
  [`def t (l: List Int) : {r: List Int | Sorted r ∧ Permutation r l} decreasing length l :=
      match l with | [] => [] | p :: m => t (filter (λ x, x < p) m) ++ p :: t (filter (λ x, p ≤ x) m) end`],
  ["theorem t (l: List Bool) (h: l.size = 2) : Sorted l := smt", "refuted", { l: "[true, false]" }],
];

test("verdicts", async () => {
  const source = ROWS.map(([text], row) => text.replace(/\bt\b/g, `t${row}`)).join("\n");
  const { reports } = await proveText(source);
  assert.is(reports.length, ROWS.length);
  for (const [row, [text, verdict = "proved", detail]] of ROWS.entries()) {
    const report = reports[row];
    assert.is(verdictOf(report), verdict, `${text.slice(0, 200)}: ${report.message}`);
    if (typeof detail === "object") assert.equal(report.counterexample, detail);
    else if (detail !== undefined) assert.match(report.message, detail, report.message);
  }
});

const PROGRAM = String.raw`
def odd : String := "*/ ${"`"} \u{202E}\u{E000}\u{2028}\uD800\\"
def kind (s: String) : Nat := match s with | "if" => 1 | "" => 2 | _ => if s = "if" then 3 else 4 end
def cut (s: String) (i j: Nat) : String := s.slice i j
def first (s: String) (h: s ≠ "") : Char := s[0]
def next (c: Char) : Char := Char.ofCode (c.code + 1)
def push (a: Array Nat) (n: Nat) : Array Nat := a.push n
def put (a: Array Nat) (i n: Nat) (h: i < a.size) : Array Nat := Array.set a i n
def join (a b: Array Nat) (i: Nat) : Array Nat := a ++ b.slice 0 i
def upto (a: Array Nat) (n: Nat) : Array Nat := match n with | 0 => a | succ k => upto (a.push k) k end
def ordered (l: List Nat) : List Nat := sort l`;

test("extracted code", async () => {
  const text = await extracted(PROGRAM);
  assert.not.match(text, /[\u202E\u2028\uE000]/);
  const m = await compile(text);
  assert.is(m.odd, "*/ ` \u202E\uE000\u2028\uD800\\");
  assert.equal(["if", "", "x"].map(m.kind), [1n, 2n, 4n]);
  assert.equal(
    [m.cut("abc", 1n, 10n ** 400n), m.cut("abc", 2n, 1n), m.first("😀"), m.next("\uffff")],
    ["bc", "", "\ud83d", "\0"],
  );
  assert.throws(() => m.first(""), /does not hold/);
  assert.throws(() => m.next("ab"), /expected a string of one code unit, found one of 2/);
  assert.throws(() => m.kind(new String("if")), /expected a string, found object/);
  // With a copy for each push, or a quadratic sort, these would take hours.
  const many = m.upto([], 300_000n);
  assert.equal([many.length, m.elementAt(many, 299_999n)], [300_000, 0n]);
  const some = [...many].slice(-30_000);
  assert.ok(m.toArray(m.ordered(m.fromArray(some))).every((each, position) => each === BigInt(position)));
  const steps = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(4)), { maxLength: 150, size: "max" });
  const keepsEveryVersion = fc.property(steps, (chosen) => {
    const versions = [[m.upto([], 20n), [...m.upto([], 20n)]]];
    for (const [which, position, kind] of chosen) {
      const [array, model] = versions.at(which % 2 === 0 ? -1 : which % versions.length);
      const [index, value] = [position % model.length, BigInt(versions.length)];
      if (kind < 2) versions.push([m.push(array, value), [...model, value]]);
      if (kind === 2) versions.push([m.put(array, BigInt(index), value), model.with(index, value)]);
      if (kind === 3)
        versions.push([m.join(array, array, BigInt(index % 5)), [...model, ...model.slice(0, index % 5)]]);
      assert.is(m.elementAt(array, BigInt(index)), model[index]);
    }
    for (const [array, model] of versions) assert.equal([...array], model);
  });
  fc.assert(keepsEveryVersion, { seed: 1, numRuns: 50 });
});

test.run();
