// What an editor is told, by one server that lasts through all the tests.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../../prove.ts";
import { startEditor } from "./client.ts";

const editor = await startEditor({ flags: ["--stdio", `--clientProcessId=${process.pid}`] });
let count = 0;
const untitled = () => `untitled:Untitled-${++count}`;

async function opened(text) {
  const uri = untitled();
  return { uri, ...(await editor.check(uri, text)) };
}

test("diagnostics follow the edits, with the goal and the counterexample", async () => {
  const { uri, statuses, diagnostics } = await opened(
    "theorem a (x: Nat) : x < x + 1 := smt\ntheorem b (x: Nat) : 0 < x := smt\ndef c : Nat := lenght",
  );
  assert.equal(statuses, { a: "proved", b: "refuted", c: "error" });
  assert.equal(
    diagnostics.map(({ code, severity }) => `${severity} ${code}`),
    ["1 refuted", "1 scope"],
  );
  assert.equal(diagnostics[0].range, editor.rangeOf(uri, "0 < x := ▸smt"));
  assert.match(diagnostics[0].message, "x : Nat\n⊢ 0 < x\ncounterexample: x = 0");
  assert.match(diagnostics[1].message, "did you mean `length`");
  const moved = await editor.edit(uri, "theorem a", "-- Moved.\n\ntheorem a");
  assert.equal(moved.judged, []);
  assert.equal(moved.diagnostics[0].range, editor.rangeOf(uri, "0 < x := ▸smt"));
  await editor.edit(uri, "lenght", "1");
  const mended = await editor.edit(uri, "0 < x", "0 ≤ x");
  assert.equal([mended.judged, mended.diagnostics], [["b"], []]);
});

test("an unused hypothesis is a hint, and contradictory ones a warning", async () => {
  const { uri, diagnostics } = await opened(
    "theorem a (x: Nat) (idle: x < 9) : x ≤ x := smt\ntheorem b (x: Nat) (h: x < x) : x = 3 := smt",
  );
  assert.equal(
    diagnostics.map(({ severity, range }) => [severity, range]),
    [
      [4, editor.rangeOf(uri, "idle")],
      [2, { start: { line: 1, character: 8 }, end: { line: 1, character: 9 } }],
    ],
  );
});

test("positions are in the editor's own text", async () => {
  const { uri, diagnostics } = await opened(
    "\uFEFFdef 𝑥 (e\u0301: Nat) : Nat := e\u0301 + gone\r\n/- 😀 \u1112\u1161\u11AB -/ def y (e\u0301e\u0301: Nat) : Nat := \u00e9\u00e9 + ?rest\rdef z : Nat := lost",
  );
  assert.equal(
    diagnostics.map(({ range }) => range),
    ["gone", "?rest", "lost"].map((part) => editor.rangeOf(uri, part)),
  );
  assert.equal(
    (await editor.ask("definition", uri, "\u00e9▸\u00e9")).range,
    editor.rangeOf(uri, "e\u0301e\u0301"),
  );
  assert.equal((await editor.ask("hover", uri, "𝑥")).range, editor.rangeOf(uri, "𝑥"));
  assert.match(await editor.hover(uri, "?rest"), "\u00e9\u00e9 : Nat\n⊢ Nat");
});

const PROGRAM = `-- Not about it.

-- Twice \`n\`,
-- by <b>adding</b>.
def double (n: Nat) := n + n
data Shape :=
  -- Has no size.
  | dot
  | line (size: Nat)
def width (s: Shape) : Nat := match s with | dot => 0 | line unused => let n = toInt 2 in toNat n end
def next (n: Nat) : {r: Nat | _} := n + 1
def count (limit: Nat) : {r: Nat | r ≤ limit} :=
  let rec go (i: Nat) : Nat decreasing limit - i := if i = limit then i else go (i + 1) in go 0
theorem both (x: Nat) (h: 2 < x) : 1 < x ∧ 0 < x ∧ double 1 = 2 := ⟨?one, ⟨?two, β⟩⟩
theorem step (l: List Nat) : length (take 0 l) ≤ next 0 := match l with | [] => smt | a :: rest => smt [] end
`;

test("hover", async () => {
  const uri = untitled();
  editor.type(uri, PROGRAM);
  for (const [at, ...parts] of [
    ["∧ ▸double", "def double (n: Nat)\n", "double : Nat → Nat", "Twice `n`,\nby \\<b\\>adding\\</b\\>."],
    ["| ▸dot =>", "data Shape := … | dot", "Has no size."],
    ["unused", "unused : Nat"],
    ["toNat ▸n", "n : Int"],
    ["let ▸n", "n : Int"],
    ["(▸take 0", "def take [A] (n: Nat) (l: List A) : List A", "The first `n` elements"],
    ["≤ ▸next 0", /next : \(n: Nat\) → \{r: Nat \| .*n.*\}/],
    ["| ▸_}", /Inferred as .*r/],
    ["rec ▸go", /Inferred as the invariant of `go`: .*i ≤ limit/],
    ["?one", "x : Nat\nh : 2 < x\n⊢ 1 < x"],
    ["?two", "⊢ 0 < x"],
    ["β", "⊢ double 1 = 2"],
    ["smt []", "a : Nat\nrest : List Nat", "⊢ length (take 0 (a :: rest)) ≤ next 0"],
  ]) {
    const shown = await editor.hover(uri, at);
    for (const part of parts) assert.match(shown ?? "", part, `${at}: ${shown}`);
  }
  assert.not.match(await editor.hover(uri, "double"), "Not about it");
  assert.is(await editor.hover(uri, "about"), undefined);
  const { diagnostics } = await editor.check(uri, PROGRAM);
  assert.equal(
    diagnostics.map(({ range }) => range),
    ["?one", "?two"].map((part) => editor.rangeOf(uri, part)),
  );
});

test("the variables of a block", async () => {
  const { uri } = await opened(
    "def f (n: Nat) : Int := do var total = -1; for step in 0 .. n do total := total + step; end return total; end",
  );
  assert.match(await editor.hover(uri, "var ▸total"), "total : Int");
  assert.match(await editor.hover(uri, "for ▸step"), "step : Nat");
  for (const [use, binder] of [
    ["do ▸total :=", "var ▸total"],
    ["return ▸total", "var ▸total"],
    ["+ ▸step", "for ▸step"],
  ])
    assert.equal(await editor.ask("definition", uri, use), { uri, range: editor.rangeOf(uri, binder) }, use);
});

test("go to definition", async () => {
  const { uri } = await opened(
    `${PROGRAM}def length (q: Nat) : Nat := (λ q: Nat, q + 0) q * Std.length [Shape.dot]\ntype T := (k: Nat) → {v: Nat | v < k}\ndef broken := width (`,
  );
  for (const [use, binder] of [
    ["toNat ▸n", "let ▸n"],
    ["| ▸dot =>", "  | ▸dot"],
    ["Shape.dot", "  | ▸dot"],
    ["else ▸go", "rec ▸go"],
    ["i = ▸limit", "count (▸limit"],
    ["q + 0", "λ ▸q"],
    ["q * Std", "length (▸q"],
    ["< ▸k", "(▸k"],
    [":= ▸width (", "def ▸width"],
  ])
    assert.equal(await editor.ask("definition", uri, use), { uri, range: editor.rangeOf(uri, binder) }, use);
  for (const use of ["▸length (take", "Std.length"]) {
    const { uri: home, range } = await editor.ask("definition", uri, use);
    const line = readFileSync(fileURLToPath(home), "utf8").split("\n")[range.start.line];
    assert.match(home, /stdlib\/lists\.ert$/);
    assert.match(line.slice(range.start.character), /^length \[A\]/);
  }
});

test("fields and methods", async () => {
  const { uri } = await opened(`record Other := (lo: Bool)
record Span := (lo hi: Int)
record Box := (span: Span) (lo: Nat)
def Span.width (s: Span) : Int := s.hi - s.lo
def f (b: Box) : Int := b.span.lo + b.span.width
def g (b: Box) : Int := b.span. + 1`);
  assert.match(await editor.hover(uri, ":= ▸b.span.lo"), "b : Box");
  assert.match(await editor.hover(uri, "b.span.l▸o"), "Span.lo : Int");
  assert.equal((await editor.ask("definition", uri, "span.wi▸dth")).range, editor.rangeOf(uri, "Span.width"));
  const offers = await editor.ask("completion", uri, "b.span.▸ +");
  assert.equal(offers.map(({ label }) => label).sort(), ["hi", "lo", "width"]);
});

test("completion", async () => {
  const { uri } = await opened(
    "def early (hidden: Nat) : Nat := 1\ndef f (mine: Nat) : Nat := Array.ge\ntheorem t (typed: Nat) : \\fora \\le /\\ \ndef late := 2",
  );
  const offers = async (at) =>
    new Map((await editor.ask("completion", uri, at)).map((each) => [each.label, each]));
  const names = await offers("Array.ge▸");
  assert.equal(
    ["mine", "early", "smt", "cons", "hidden", "late"].map((name) => names.has(name)),
    [true, true, true, true, false, false],
  );
  assert.equal(names.get("Array.get").textEdit, {
    range: editor.rangeOf(uri, "Array.ge"),
    newText: "Array.get",
  });
  assert.ok((await offers("Nat) : ▸\\")).has("typed"));
  assert.equal(
    [...(await offers("\\fora▸")).values()].map(({ textEdit }) => textEdit),
    [{ range: editor.rangeOf(uri, "\\fora"), newText: "∀" }],
  );
  assert.is((await offers("\\le▸")).get("\\le").textEdit.newText, "≤");
  assert.is((await offers(": \\▸")).get("\\to").textEdit.newText, "→");
  assert.is((await offers("/\\▸")).size, 0);
});

test("a hole is filled only by a tactic that proves its goal", async () => {
  const { uri } = await opened(`def twice (n: Nat) : Nat := match n with | 0 => 0 | succ k => twice k + 2 end
theorem a (x: Nat) : twice 1 = 2 ∧ x < x + 1 ∧ x < 5 := ⟨?computed, ⟨?linear, ?false⟩⟩
theorem b (n: Nat) : twice n = n + n := ?inductive
theorem c (smt: Nat) : smt < smt + 1 := ?hidden
def d : Nat := ?term
theorem e (l m: List Nat) (h: l = []) : length l = 0 := match l, m with | [], [] => smt | _, _ => ?twice end
theorem f (n: Nat) : n ≠ 0 ∨ n = 7 := match n, n with | 1, 1 => smt | _, _ => ?sometimes end`);
  for (const [hole, ...expected] of [
    ["?computed", "β"],
    ["?linear", "smt"],
    ["?false"],
    ["?inductive", "auto"],
    ["?hidden", "Std.smt"],
    ["?term"],
    ["?twice", "smt"],
    ["?sometimes"],
  ]) {
    const edits = (await editor.actions(uri, hole)).flatMap(({ edit }) => edit.changes[uri]);
    assert.equal(
      edits,
      expected.map((newText) => ({ range: editor.rangeOf(uri, hole), newText })),
      hole,
    );
  }
  assert.is((await editor.edit(uri, "?inductive", "auto")).statuses.b, "proved");
});

test("imports come from buffers first, and their changes are followed", async () => {
  const folder = folderWith({
    "base.ert": "-- A pair.\ndef two : Nat := 2",
    "middle.ert": 'import "./base.ert"',
  });
  const [base, main, fresh] = ["base.ert", "main.ert", "new.ert"].map(
    (name) => pathToFileURL(join(folder, name)).href,
  );
  const text = 'import "./middle.ert"\ntheorem t : two = 2 := β\ntheorem other : 1 = 1 := β';
  assert.equal((await editor.check(main, text)).diagnostics, []);
  assert.match(await editor.hover(main, "two"), "A pair.");
  assert.is((await editor.ask("definition", main, "two")).uri, base);
  assert.match((await editor.ask("definition", main, "./middle")).uri, /middle\.ert$/);
  const after = async (change) => {
    const done = editor.nextCheck(main);
    change();
    const { statuses, judged } = await done;
    return [statuses.t, statuses["./middle.ert"], ...judged];
  };
  assert.equal(await after(() => editor.type(base, "def two : Nat := 3")), ["error", "proved", "t"]);
  assert.equal(await after(() => editor.type(base, "def two : Nat :=")), ["error", "error", "t"]);
  assert.equal(await after(() => editor.close(base)), ["proved", "proved"]);
  assert.equal(await after(() => writeFileSync(join(folder, "base.ert"), "def two : Nat := 4")), [
    "error",
    "proved",
    "t",
  ]);
  assert.match((await editor.check(main, 'import "./new.ert"')).diagnostics[0].message, "no such file");
  const found = editor.nextCheck(main);
  editor.type(fresh, 'import "./main.ert"');
  assert.match((await found).diagnostics[0].message, "the imports form a cycle");
  assert.match((await opened('import "./base.ert"')).diagnostics[0].message, "save it first");
  assert.match((await editor.check(main, 'import "./"')).diagnostics[0].message, "it is a folder");
  assert.equal(readdirSync(folder), ["base.ert", "middle.ert"]);
});

test("source that is half typed gets answers", async () => {
  const uri = untitled();
  for (let length = 0; length < PROGRAM.length; length += 13) {
    const text = PROGRAM.slice(0, length);
    editor.type(uri, text);
    await Promise.all(["definition", "completion"].map((method) => editor.ask(method, uri, `${text}▸`)));
  }
  const deep = `import "\0"\ndef deep : Nat := ${"(".repeat(20_000)}1${")".repeat(20_000)}\n\ud800 /- "`;
  assert.is((await editor.check(uri, deep.replace("\n\ud800", "\ndef \ud800"))).statuses.deep, "proved");
  assert.match(await editor.hover(uri, "deep"), "def deep");
  const outside = { textDocument: { uri }, position: { line: 99, character: 99 } };
  assert.is(await editor.connection.sendRequest("textDocument/hover", outside), null);
  const cleared = editor.nextDiagnostics(uri, ({ length }) => length === 0);
  editor.close(uri);
  await cleared;
});

test("shutdown and exit", async () => {
  assert.is(await editor.quit(), 0);
  assert.is(editor.errors(), "");
});

test.run();
