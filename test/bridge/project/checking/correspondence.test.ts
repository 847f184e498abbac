// `check --source`: whatever a certificate chooses, the source means what it shows.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate, encodeRecord } from "../../../../bridge/certificate/bytes.ts";
import { checkAgainst } from "../../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../../bridge/project/proving/prove.ts";
import { decodeRecord, splitCertificate } from "../../../../kernel/decode.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../../prove.ts";

async function certify(source, others = {}) {
  const folder = folderWith({ "a.ert": source, ...others });
  const settings = { timeout: 60, fresh: true, solver: z3 };
  await proveFile(stdlib, settings, join(folder, "a.ert"), join(folder, "a.ertc"), ({ status, message }) =>
    assert.is(status, "proved", message),
  );
  return join(folder, "a.ertc");
}

async function against(path, source, others = {}) {
  const [reports, uncovered] = [[], []];
  const file = join(folderWith({ "a.ert": source, ...others }), "a.ert");
  const isProved = await checkAgainst(
    stdlib,
    path,
    file,
    (report) => reports.push(report),
    (each) => uncovered.push(each),
  );
  const verdicts = reports.map(
    (each) => ({ proved: "+", certificate: "-" })[verdictOf(each)] ?? each.message,
  );
  assert.is(isProved, !/[^+]/.test(verdicts.join("")));
  return { reports, uncovered, verdicts: verdicts.join("") };
}

const PRELUDE = `type Pos := {n: Nat | 0 < n}
def holds (b: Bool) (h: b = true) : Unit := ()
prop Only [A] (a: A) := ∀ b: A, a = b
data Test (A: Type) := test (run: A → Bool)
`;

// In a row, `‹a¦b›` is `a` in the source that is proved, and `b` in the one that its certificate is shown for.
// biome-ignore format: a table
for (const [what, text, verdicts] of [
  ["`_` for a parameter", "def f (x: {n: Nat | ‹⊥¦_›}) : Nat := x + x", "-"],
  ["`_` for a theorem's parameter", "theorem t (x: {n: Nat | ‹n < 5¦_›}) : x < 10 := smt", "-"],
  ["`_` under ∀", "theorem t : ∀ x: {n: Nat | ‹n = 0¦_›}, x = 0 := smt", "-"],
  ["`_` under ¬∃", "theorem t : ¬(∃ x: {n: Nat | ‹⊥¦_›}, ⊤) := λ e, let ⟨‖x‖, _⟩ = e in let {_, h} = x in h", "-"],
  ["`_` under ∃, where it says more", "theorem t : ∃ x: {n: Nat | ‹0 < n¦_›}, x = 3 := ⟨‖3‖, smt⟩", "+"],
  ["`_` under ⇔", "theorem t : (∃ x: {n: Nat | ‹⊥¦_›}, ⊤) ⇔ ⊥ := ⟨λ e, let ⟨‖x‖, _⟩ = e in let {_, h} = x in h, λ h, absurd h⟩", "-"],
  ["`_` in a type", "type T := {n: Nat | ‹n = 0¦_›}\ntheorem t (x: T) : x = 0 := smt", "--"],
  ["`_` in a prop", "prop P := ∀ x: {n: Nat | ‹n = 0¦_›}, x = 0\ntheorem t : P := smt", "--"],
  ["`_` in a field", "data D := d (x: {n: Nat | ‹n = 0¦_›})\ntheorem t (a b: D) : a = b := smt", "--"],
  ["`_` that is ⊤", "type T := {n: Nat | ‹⊤¦_›}\ndef f (x: {n: Nat | ‹⊤¦_›}) : Nat := x", "++"],
  ["`_` in a result", "def f (n: Nat) : List {m: Nat | ‹n < m¦_›} := [n + 1]", "+"],
  ["`_` in what a result asks for", "def f : {n: Nat | ‹0 < n¦_›} → Nat := λ x, x", "-"],
  ["`_` in a datatype that asks for its parameter", "def f : Test {n: Nat | ‹0 < n¦_›} := test (λ x, true)", "-"],
  ["an inferred result as a type parameter", "def f : {m: Nat | ‹m = 1¦_›} := 1\ntheorem t : Only f := smt", "+-"],
  ["an inferred result as a guessed type", "def f : {m: Nat | ‹m = 1¦_›} := 1\ndef same [A] (a b: A) : Bool := true\ntheorem t : ∀ x, same f x ⇒ x = 1 := smt", "++-"],
  ["a result type that is left out", "def f := ‹(1 : {m: Nat | m = 1})¦1›\ntheorem t : Only f := smt", "+-"],
  ["an invariant that escapes", "def f (a: Array Nat) := let rec go (i: Nat) ‹(h: ⊥)¦› : Nat := match i with | 0 => Array.get a 0 | j + 1 => go j end in go", "-"],
  ["an invariant that stays inside", "def f (a: Array Nat) : Nat := let rec go (i: Nat) ‹(h: i ≤ size a)¦› : Nat decreasing size a - i := if i = size a then 0 else Array.get a i + go (i + 1) in go 0", "+"],
  ["a written invariant", "def f (n: Nat) : Nat := let rec go (i: Nat) (h: i ‹≤¦<› n) : Nat decreasing n - i := if i = n then 0 else go (i + 1) in go 0", "-"],
  ["a written result of a `let rec`", "def f (n: Nat) : Nat := let rec go (i: Nat) : ‹Nat¦Pos› := match i with | 0 => 0 | j + 1 => go j end in go n", "-"],
  ["another measure", "def f (n: Nat) : Nat decreasing ‹n¦2 * n› := if n = 0 then 0 else f (n - 1)", "+"],
  ["another recursive call", "def f (n: Nat) : Nat decreasing n := if n = 0 then 0 else 1 + f (n - ‹1¦0›)", "-"],
  ["a recursive call only in a proof", "def f (n: Nat) : Pos := match n with | 0 => 1 | k + 1 => {k + 1, smt [rfl (f k)]} end", "+"],
  ["a `have`", "def f : Nat := have h : 0 = ‹0¦1› := smt in 3", "-"],
  ["a `have` that is left out", "def f : Nat := ‹¦have h : 0 = 1 := smt in› 3", "-"],
  ["the type of a `let`", "def f : Nat := let x : ‹Nat¦Pos› = 0 in x", "-"],
  ["the type of a λ's variable", "def f : Nat := (λ x: ‹Nat¦Pos›, x) 0", "-"],
  ["a λ that asks for more", "def f : Nat := let g = (λ x: ‹{k: Nat | ⊥}¦Nat›, have h : 1 = 2 := smt in 0) in 0", "-"],
  ["an ascription", "def f : Nat := let x = (0 : ‹Nat¦Pos›) in x", "-"],
  ["an ascription of a choice", "def f (c: Bool) : Nat := (if c then 0 else 1 : ‹Nat¦Pos›) + 1", "-"],
  ["ascriptions that are unpacked at once", "def f (n: Nat) : Nat := if 0 < n then (n : Pos) else (n + 1 : Pos) + length [(2 : Pos), n]", "+"],
  ["a motive", "def f (n: Nat) : Nat := natrec [k ↦ ‹Nat¦Pos›] n 0 (‖succ k‖, r ↦ r)", "-"],
  ["a type that is given with @", "def f : Nat := @length ‹Nat¦Pos› [0]", "-"],
  ["a `let` that nothing uses", "def f : Nat := ‹¦let _ = holds (0 = 1) in› 3", "-"],
  ["a `let` that waits for a proof of ⊥", "def f : Nat := let _ = ‹λ h: ⊥,¦› holds (0 = 1) in 3", "-"],
  ["an element that waits for a proof of ⊥", "def f (a: Array Nat) : Nat := length [‹λ h: ⊥,¦› Array.get a 9]", "-"],
  ["a part that waits for a proof of ⊥", "def f : Nat := let (_, b) = (‹λ h: ⊥,¦› holds false, 3) in b", "-"],
  ["a `let` that waits for a value of an empty type", "def f : Nat := let x = ‹λ e: {k: Nat | 1 = 2},¦› (have h : 1 = 2 := smt in absurd smt : Nat) in 0", "-"],
  ["an element that waits for one", "theorem t : length [‹λ e: {k: Nat | 1 = 2},¦› (absurd smt : Nat)] = 1 := smt", "-"],
  ["a refined value that is unpacked and not used", "def f (n: Nat) : Nat := let {m, h} = (‹1¦0› : Pos) in n", "-"],
  ["a `have` with an ascription", "def f : Nat := have h := (smt : 1 = ‹1¦2›) in 0", "-"],
  ["a missing case", "def f (n: Nat) : Nat := match n with | 0 => 0 ‹| _ + 1 => 0¦› end", "-"],
  ["another type of numerals", "def f : Bool := (1 - 2 : ‹Int¦Nat›) < 0", "-"],
  ["∧ for ∨", "def f (a b: Bool) : Bool := a ‹∧¦∨› b", "-"],
  ["∧ with a proof that uses its left side", "def f (a: Array Nat) (i: Nat) : Bool := i < size a ∧ Array.get a i = 0", "+"],
  ["a swap for a coercion", "def f (p: Pos × Pos) : Nat × Nat := ‹let (a, b) = p in (b, a)¦p›", "-"],
  ["coercions", "def f (l: List (Pos × Option Pos)) (g: Nat → Pos) : List (Nat × Option Nat) × (Pos → Nat) := (l, g)", "+"],
  ["another refinement for a type parameter", "def f (l: List Pos) : Nat := length (1 :: ‹(l : List Nat)¦l›)", "+"],
  ["another type in an equation between functions", "theorem t : (λ x: ‹Pos¦Nat›, 0) = (λ x, 0) := rfl", "-"],
  ["a derived equality", "def f (a b: List Pos) : Bool := a ‹=¦=› b\ndef g (a b: List Pos) : Bool := a = ‹b¦a›", "+-"],
  ["a pattern for an inferred result", "def f (n: Nat) : Pos := let rec go (i: Nat) : Nat := match i with | 0 => 1 | j + 1 => go j end in let {r, h} = go n in r", "+"],
  ["what was generated", "def f (n: Nat) : Nat := match n with | 0 => 0 | k + 1 => f k end\ntheorem t : f.fuelled 1 0 = 0 := β\ndef g : Nat := have h := f.equation 0 in 1", "+++"],
  ["a type that only a hypothesis shows", "def f [A] (h: ∀ a: A, a = a) (a: A) : A := a\ndef g (h: ∀ a: Int, a = a) := f h (1 - 2)", "++"],
]) {
  test(what, async () => {
    const [proved, shown] = ["$1", "$2"].map((side) => PRELUDE + text.replace(/‹(.*?)¦(.*?)›/g, side));
    const path = await certify(proved);
    assert.not.match((await against(path, proved)).verdicts, /[^+]/);
    assert.is((await against(path, shown)).verdicts, `++++${verdicts}`);
  });
}

test("a type that only an unread proof shows is not guessed", async () => {
  const source = (type) =>
    `def f [A] (h: ∀ a: A, a = a) (a: A) : A := a\ndef g := f (λ a: ${type}, rfl a) (1 - 2)`;
  assert.match(
    (await against(await certify(source("Nat")), source("Int"))).verdicts,
    "only this proof shows a type",
  );
});

test("an error in the source is worded as `prove` words it", async () => {
  const path = await certify("def f : Nat := 1");
  for (const [source, message] of [
    ["def f (n: Int) : Nat := n", "but this is a term of type `Int`; convert it with `toNat`"],
    ["def f : Nat := lenght [1]", "did you mean `length`?"],
    ["def f (n: Nat) := match n with | succ k => 0 end", "no case for `0`"],
  ])
    assert.match((await against(path, source)).verdicts, message);
});

test("two names of a certificate cannot pass for one", async () => {
  const path = await certify("def a : Nat := 1\ndef b : Nat := 0\ndef f : Nat := a");
  const names = { a: { module: "", name: "#\0" }, b: { module: "\0#", name: "" } };
  const rename = (name) => (name.module === "" && names[name.name]) || name;
  const records = splitCertificate(readFileSync(path))
    .map(decodeRecord)
    .map((record) =>
      encodeRecord({ ...record, name: rename(record.name), references: record.references.map(rename) }),
    );
  writeFileSync(path, encodeCertificate(records));
  assert.is((await against(path, "def f : Nat := 1")).verdicts, "+");
  assert.is((await against(path, "def f : Nat := 0")).verdicts, "-");
});

test("the verdict names what it does not cover of an import", async () => {
  const source = 'import "./b.ert"\ntheorem t : 1 = 1 := used';
  const imported = (used, unused) => ({
    "b.ert": `import "./c.ert"\ntheorem used : 1 = ${used} := smt`,
    "c.ert": unused,
  });
  const path = await certify(source, imported(1, ""));
  for (const [others, names] of [
    [imported(1, ""), []],
    [imported(2, ""), ["`used` of"]],
    [imported(1, "theorem unused : 0 = 1 := smt"), ["`unused` of"]],
  ]) {
    const { verdicts, reports, uncovered } = await against(path, source, others);
    assert.equal([verdicts, uncovered.length], ["+", names.length]);
    assert.equal(
      (reports[0].notes ?? []).map(({ message, line }) => [/`\w+` of/.exec(message)[0], line]),
      names.map((name) => [name, 1]),
    );
  }
});

test("the warnings of a source and of its imports are given again", async () => {
  const source = 'import "./b.ert"\ntheorem t : False := ⟨⟩';
  const others = { "b.ert": "prop False := ⊤" };
  const { reports } = await against(await certify(source, others), source, others);
  const warnings = reports[0].notes.filter(({ kind }) => kind === "warning").map(({ message }) => message);
  assert.match(warnings[0], /b\.ert: `False` is given a new meaning/);
  assert.match(warnings[1], "`False` does not have its usual meaning");
});

test.run();
