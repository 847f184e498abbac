// What `explain` prints has no hole, and proves the same with no solver.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { explainFile } from "../../../bridge/explain/explanation.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { tokenize } from "../../../bridge/syntax/lexer.ts";
import { folderWith, stdlib, table, z3 } from "../../prove.ts";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");

async function explain(text, name) {
  const folder = folderWith({ "a.ert": text });
  return {
    folder,
    ...(await explainFile(stdlib, { timeout: 60, fresh: true, solver: z3 }, join(folder, "a.ert"), name)),
  };
}

const AWKWARD = `
data Colour := red | green
def add (a b: Nat) : Nat := a * b
def rfl : Nat := 0
def below : Nat := 1
def h : Nat := 2
data Own := true | p | cons
theorem shadowed (x: Nat) (l: List Nat) : ∀ x: Nat, add x 2 + length (x :: l) > x + below * 0 := smt
def missing (l: List Nat) (u: l ≠ []) : Nat := match l with | a :: _ => a end
def compares (l: List Colour) : Bool := l = [red]
theorem compared : compares [red] := smt
def twice (a b: Nat) : {r: Nat | a ≤ r} := match a, b with | 0, 0 => {0, smt} | _, _ => {a + b, smt} end
theorem opened (a b: Nat) : a ≤ (let {r, _} = twice a b in r) := smt
def local (n: Nat) : {r: Nat | n ≤ r + 1} :=
  let rec go (i: Nat) : Nat decreasing i := if i = 0 then n else go (i - 1) in {go 0, smt}
def ordered (a: Nat) (q: {q: Nat × Nat | let (x, y) = q in x ≤ y}) : {r: Nat | a ≤ r} := let (x, y) = q in a + y - x
type Small := {n: Nat | n < h + 1}
theorem generic [A B] (f: A → B) (s: A + Small) (o: Option A) (a: A) (e: o = some a) : is_some (Option.map f o) := smt`;

const SOURCES = {
  ...Object.fromEntries(
    ["arithmetic", "datatypes", "integers", "refinements", "sorting", "paper/vectors"].map((name) => [
      name,
      read(`examples/${name}.ert`),
    ]),
  ),
  "awkward names and hidden holes": AWKWARD,
  "type parameters that the solver chose": `type Pos := {n: Nat | 0 < n}
    def padded (l: List Pos) := 0 :: l
    def longer (l: List Pos) : List Pos := let m = 1 :: l in m`,
};

for (const [title, source] of Object.entries(SOURCES)) {
  test(title, async () => {
    const { folder, text, failures } = await explain(source);
    assert.equal(failures, []);
    assert.not(tokenize(text).some((token) => token.text === "smt"));
    const [file, out, problems] = [join(folder, "b.ert"), join(folder, "b.ertc"), []];
    writeFileSync(file, text);
    const note = (report) =>
      report.status === "proved" ||
      problems.push(`${report.name} ${report.line}:${report.column} ${report.message}`);
    const solver = { solve: () => Promise.reject(problems.push("the solver is asked")) };
    await proveFile(stdlib, { timeout: 60, fresh: true, solver }, file, out, note);
    assert.equal(problems, []);
    assert.ok(await checkAgainst(stdlib, out, join(folder, "a.ert"), note), problems.join());
    assert.ok(text.length < 8 * readFileSync(out).length);
  });
}

test("keeps the source around the holes, and leaves what fails", async () => {
  const { text, failures } = await explain("-- one\ntheorem a : ⊤ := smt -- two\ntheorem b : ⊥ := smt\n");
  assert.match(
    text,
    /^-- one\ntheorem a : ⊤ := below\nwith step_1 : ⊤ :=\n.* -- two\ntheorem b : ⊥ := smt\n$/s,
  );
  assert.equal(
    failures.map(({ name }) => name),
    ["b"],
  );
});

test("reaches the hidden names of an import, and its derived equalities", async () => {
  const folder = folderWith({
    "base.ert": `def step (n: Nat) : Nat := n + 1
      def next (n: Nat) : Nat := step n
      def same (a b: Option Nat) : Bool := a = b`,
    "a.ert": `import "./base.ert"
      def step (a b: Bool + Unit) : Bool := a = b
      theorem t (n: Nat) : ¬ same (some (next n)) (some n) := smt`,
  });
  const settings = { timeout: 60, fresh: true, solver: z3 };
  const { text, failures } = await explainFile(stdlib, settings, join(folder, "a.ert"), undefined);
  assert.equal(failures, []);
  assert.match(text, "Import1.step");
  assert.match(text, "Import1.Derived.equal1");
  writeFileSync(join(folder, "b.ert"), text);
  const statuses = [];
  await proveFile(stdlib, settings, join(folder, "b.ert"), join(folder, "b.ertc"), ({ status }) =>
    statuses.push(status),
  );
  assert.equal(statuses, ["proved", "proved"]);
});

test("with a name, gives that declaration and those that it needs", async () => {
  const { text } = await explain("def f : Nat := 1\ndef g : Nat := 2\ntheorem a : f = 1 := smt", "a");
  assert.equal(text.match(/^(?:def|theorem) \w/gm), ["def f", "theorem a"]);
});

table([
  ["theorem t (n: Nat) : n = n := below\nwith s (n: Nat) : n = n := rfl"],
  [
    "theorem t (n: Nat) : n = n := below\nwith s : 0 = 0 := rfl",
    "hole",
    "no lemma after `with` states this goal",
  ],
  ["theorem t : ⊥ := below\nwith s : ⊥ := t", "certificate", "the kernel rejects"],
  ["theorem t : ⊥ := below\nwith s : ⊥ := t.step_1", "certificate", "the kernel rejects"],
  ["theorem t : ⊤ := below\nwith s : ⊤ := smt", "unsupported", "must be written out"],
  ["def t ‖n: Nat‖ : Nat := let alias m := n + 1 in m", "certificate", "the kernel rejects"],
  ["def f : Nat := 1\ntheorem t : f = 1 := unfold f"],
  ["theorem t : ⊥ := unfold add_comm", "type", "expected a term"],
  ["theorem t (n: Nat) : (λ x: Nat, x) n = n := β_at ((λ x: Nat, x) n)"],
  ["theorem t : 1 = 1 := β_at 1", "type", "not a redex"],
  ["def length : Nat := 0\ndef t : Nat := Std.length (@nil Int)"],
]);

test.run();
