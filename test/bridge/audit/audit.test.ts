// `audit` and `check --source`: a certificate cannot pass for something that it is not.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { auditFile } from "../../../bridge/audit/audit.ts";
import { trustedCode } from "../../../bridge/audit/trust.ts";
import { encodeCertificate, encodeRecord } from "../../../bridge/certificate/bytes.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { decodeRecord, splitCertificate, TAGS } from "../../../kernel/decode.ts";
import { ROOT } from "../../cli/command.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../prove.ts";

/** A certificate of some source, in which `rename` may give each declaration another name. */
async function certify(source, rename = (name) => name, others = {}) {
  const folder = folderWith({ "a.ert": source, ...others });
  const path = join(folder, "a.ertc");
  await proveFile(
    stdlib,
    { timeout: 60, fresh: true, solver: z3 },
    join(folder, "a.ert"),
    path,
    ({ status, message }) => assert.is(status, "proved", message),
  );
  const records = splitCertificate(readFileSync(path)).map(decodeRecord);
  writeFileSync(
    path,
    encodeCertificate(
      records.map((each) =>
        encodeRecord({ ...each, name: rename(each.name), references: each.references.map(rename) }),
      ),
    ),
  );
  return path;
}

async function against(path, source, others = {}) {
  const reports = [];
  const isSame = await checkAgainst(
    stdlib,
    path,
    join(folderWith({ "a.ert": source, ...others }), "a.ert"),
    (report) => reports.push(report),
  );
  assert.is(
    isSame,
    reports.every(({ status }) => status === "proved"),
  );
  return reports;
}

const SOURCE = `data Colour := red | green
prop Small (n: Nat) := n < 5
def f (n: Nat) : Nat := match n with | 0 => 1 | succ k => f k end
theorem t (c: Colour) (h: c = red) : Small (f 1) := smt`;
const genuine = certify(SOURCE);

for (const [what, from, to, verdicts, message] of [
  ["the same source", "", "", "++++"],
  [
    "other names for variables, and another proof",
    "(c: Colour) (h: c = red) : Small (f 1) := smt",
    "(d: Colour) (k: d = red) : Small (f 1) := ?later",
    "++++",
  ],
  ["another statement", "(f 1)", "(f 2)", "+++-", "proves another statement"],
  ["one hypothesis fewer", " (h: c = red)", "", "+++-", "proves another statement"],
  [
    "another definition",
    "0 => 1",
    "0 => 9",
    "++--",
    "this rests on `f`, which the certificate defines in another way",
  ],
  ["another abbreviation", "n < 5", "n < 1", "+-+-", "proves another statement"],
  ["constructors in another order", "red | green", "green | red", "-++-", "`Colour`"],
  [
    "a theorem more",
    "\ntheorem t",
    "\ntheorem u : ⊥ := smt\ntheorem t",
    "+++-+",
    "does not have this declaration",
  ],
]) {
  test(`--source: ${what}`, async () => {
    const reports = await against(await genuine, SOURCE.replace(from, to));
    assert.is(
      reports.map((report) => ({ proved: "+", certificate: "-" })[verdictOf(report)]).join(""),
      verdicts,
    );
    if (message) assert.match(reports.findLast(({ status }) => status !== "proved").message, message);
  });
}

test("--source: a source with an error, and a change in an import", async () => {
  assert.equal((await against(await genuine, "def f : Nat := (")).map(verdictOf), ["syntax"]);
  const source = 'import "./b.ert"\ntheorem t : one = 1 := β';
  const path = await certify(source, undefined, { "b.ert": "def one : Nat := 1" });
  assert.equal((await against(path, source, { "b.ert": "def one : Nat := 1" })).map(verdictOf), ["proved"]);
  assert.equal((await against(path, source, { "b.ert": "def one : Nat := 2" })).map(verdictOf), [
    "certificate",
  ]);
});

test("a certificate that redefines + passes neither check", async () => {
  const forge = (name) => (name.name === "plus" ? { module: "std", name: "add" } : name);
  const path = await certify(
    "def plus (a b: Nat) : Nat := a\ntheorem t (a b: Nat) : plus a b = a := β",
    forge,
  );
  assert.match(
    (await against(path, "theorem t (a b: Nat) : a + b = a := smt"))[0].message,
    "the library's `add`",
  );
  const { declarations, definitions, warnings } = auditFile(stdlib, path);
  assert.is(declarations[0].statement, "theorem t : ∀ (a: Nat), ∀ (b: Nat), forged:add a b = a");
  assert.equal(
    definitions.map(({ name }) => name),
    ["forged:add"],
  );
  assert.match(warnings.join(), "add claims to be the library's");
});

for (const [name, shown] of [
  ["length", "own:length"],
  ["Iength", "own:Iength"],
  ["l\u0435ngth", '"l\\u{435}ngth"'],
  ["x\u001b[2K\n\u202e", '"x\\u{1b}\\u{5b}2K\\u{a}\\u{202e}"'],
  ["0 = 1", '"0 \\u{3d} 1"'],
  ["#equal1", "#equal1"],
  ["", '""'],
]) {
  test(`a definition named ${JSON.stringify(name)} is shown as ${shown}`, async () => {
    const path = await certify("def f (a b: Nat) : Nat := 0\ntheorem t : f 0 0 = 0 := β", (own) =>
      own.name === "f" ? { ...own, name } : own,
    );
    const audit = auditFile(stdlib, path);
    assert.is(audit.declarations.at(-1).statement, `theorem t : ${shown} 0 0 = 0`);
    assert.match(JSON.stringify(audit), /^[ -~∀→λ]*$/);
  });
}

test("a variable cannot pass for a constant, nor an Int for a Nat", async () => {
  const { declarations } = auditFile(
    stdlib,
    await certify("theorem t (false: Bool) (h: false) : false := h\ntheorem u : 1 - 2 ≠ (0 : Int) := smt"),
  );
  assert.equal(
    declarations.map(({ statement }) => statement),
    ["theorem t : ∀ (x1: Bool), x1 = true ⇒ x1 = true", "theorem u : ¬(toInt 1 - toInt 2 = toInt 0)"],
  );
});

test("the extensions are traced through every lemma", async () => {
  const path = await certify(`
    data Hidden := hidden
    theorem plain : 0 = 0 := rfl
    theorem classical : 0 = 0 ∨ 0 ≠ 0 := lem (0 = 0)
    def carrier : {n: Nat | ⊤} := {0, have h := classical in ⟨⟩}
    theorem indirect : ⊤ := have a := rfl carrier in have b := rfl hidden in ⟨⟩`);
  assert.equal(
    auditFile(stdlib, path)
      .declarations.slice(1)
      .map(({ excludedMiddle, datatypes, definitions }) => [excludedMiddle, datatypes, definitions]),
    [
      [false, [], []],
      [true, [], []],
      [true, [], []],
      [true, ["Hidden"], []],
    ],
  );
});

test("a statement that is a tree of 2^60 nodes is printed with its sharing", async () => {
  const aliases = Array.from(
    { length: 60 },
    (_, index) => `let alias a${index + 1} := f a${index} a${index} in`,
  ).join(" ");
  const [{ statement }] = auditFile(
    stdlib,
    await certify(`theorem t (f: Nat → Nat → Nat) (a0: Nat) : ${aliases} a60 = a60 := rfl`),
  ).declarations;
  assert.ok(statement.length < 3000 && statement.includes("let alias"));
});

test("an invalid certificate shows nothing", async () => {
  const path = await certify("theorem t : ⊤ := ⟨⟩\ntheorem u : ⊤ := t", (name) => ({
    ...name,
    name: "same",
  }));
  const audit = auditFile(stdlib, path);
  assert.equal([audit.valid, audit.declarations, audit.rejection.code], [false, undefined, "certificate"]);
});

test("the trusted code is the kernel alone, and each rule has its place", () => {
  const { claims, rules } = trustedCode();
  assert.equal(
    claims[0].files.map(({ path }) => path),
    readdirSync(join(ROOT, "kernel"))
      .sort()
      .map((name) => `dist/kernel/${name.replace(/ts$/, "js")}`),
  );
  assert.equal(claims[0].packages, []);
  assert.not.match(JSON.stringify(claims), /z3-solver|bridge\/tactics\/(?!registry)/);
  assert.equal(
    claims[1].packages.filter((name) => name.startsWith("node:")),
    ["node:fs", "node:path", "node:url"],
  );
  assert.not.match(JSON.stringify(claims), /bridge\/host\/(?!files|paths)/);
  const reading = claims.slice(0, 2).flatMap(({ files }) => files);
  assert.not.match(JSON.stringify(reading), /bridge\/(?:proof|liquid|elaborate\/(?:proofs|recursion))\//);
  assert.ok(reading.reduce((sum, { lines = 0 }) => sum + lines, 0) <= 11_500);
  assert.equal(
    rules.map(({ tag }) => tag),
    [...TAGS],
  );
  const { path, line } = rules.find(({ tag }) => tag === "subst");
  assert.match(readFileSync(join(ROOT, path), "utf8").split("\n")[line - 1], "function subst(");
});

test.run();
