// Files, imports, the cache and the certificate.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { digest } from "../../../../bridge/host/hashing.ts";
import { certificateFor, proveFile } from "../../../../bridge/project/proving/prove.ts";
import { checkCertificate } from "../../../../kernel/index.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../../prove.ts";

async function prove(folder, name = "a.ert", fresh = false) {
  const [file, reports] = [join(folder, name), []];
  let queries = 0;
  const solve = (query, limit) => {
    queries++;
    return z3.solve(query, limit);
  };
  await proveFile(stdlib, { timeout: 60, fresh, solver: { solve } }, file, certificateFor(file), (report) =>
    reports.push(report),
  );
  const certificate = existsSync(certificateFor(file)) ? readFileSync(certificateFor(file)) : undefined;
  return { reports, verdicts: reports.map(verdictOf), queries, certificate };
}

const THREE = `def f (n: Nat) : Nat := n + 1
theorem a (x: Nat) : x < f x := smt
theorem b (x: Nat) : x ≤ 2 * x := smt
theorem c (x: Int) : x - x = 0 := smt`;

test("a second run asks the solver nothing, and writes the same bytes as a fresh one", async () => {
  const folder = folderWith({ "a.ert": THREE });
  const [first, second, fresh] = [
    await prove(folder),
    await prove(folder),
    await prove(folder, "a.ert", true),
  ];
  assert.equal([first.queries, second.queries, fresh.queries], [3, 0, 3]);
  assert.ok(first.certificate.equals(second.certificate) && first.certificate.equals(fresh.certificate));
});

test("a failure in a loop is the same when the solver's answers come from the cache", async () => {
  const loop = (name, claim) => `def ${name} (n: Int) : Unit :=
  let rec go (x: Int) : Unit decreasing x := if 0 < x then go (x - 1) else holds (${claim}) in go n`;
  const source = [
    "def holds (b: Bool) (h: b = true) : Unit := ()",
    loop("a", "n < 0 ∨ x = 0"),
    loop("b", "x = 0"),
  ];
  const folder = folderWith({ "a.ert": source.join("\n") });
  const [first, second] = [await prove(folder), await prove(folder)];
  const timeless = ({ reports }) => reports.map((report) => ({ ...report, ms: 0 }));
  assert.equal(first.verdicts, ["proved", "unknown", "refuted"]);
  assert.equal(timeless(second), timeless(first));
  assert.ok(second.queries < first.queries);
});

for (const [what, from, to, queries] of [
  ["a theorem", "2 * x", "3 * x", 1],
  ["a definition", "n + 1", "n + 2", 1],
  ["a theorem's name, and the layout", "theorem b", "\n-- moved\ntheorem renamed", 0],
]) {
  test(`editing ${what} solves ${queries} again`, async () => {
    const folder = folderWith({ "a.ert": THREE });
    await prove(folder);
    writeFileSync(join(folder, "a.ert"), THREE.replace(from, to));
    const again = await prove(folder);
    assert.equal(again.verdicts, Array(4).fill("proved"));
    assert.is(again.queries, queries);
  });
}

test("a refinement is inferred again once a local name hides one that it mentions", async () => {
  const source = (name) => `def t (l: List Nat) (h: 0 < length l) : {m: List Nat | 0 < length m} :=
  let alias ${name} := h in
  let rec go (i: Nat) (m: List Nat) : List Nat decreasing i := if i = 0 then m else go (i - 1) (i :: m) in go 3 l`;
  const folder = folderWith({ "a.ert": source("positive") });
  assert.equal((await prove(folder)).verdicts, ["proved"]);
  writeFileSync(join(folder, "a.ert"), source("length"));
  assert.equal((await prove(folder)).verdicts, ["proved"]);
});

test("a failure keeps the last good certificate, and is found again without the solver", async () => {
  const folder = folderWith({ "a.ert": THREE });
  const { certificate } = await prove(folder);
  writeFileSync(join(folder, "a.ert"), THREE.replace("n + 1", "n"));
  const [broken, again] = [await prove(folder), await prove(folder)];
  assert.equal(again.verdicts, ["proved", "refuted", "proved", "proved"]);
  assert.equal([broken.queries, again.queries], [1, 0]);
  assert.ok(again.certificate.equals(certificate));
  assert.equal(readdirSync(folder).sort(), [".ert-cache", "a.ert", "a.ertc"]);
});

test("a damaged cache is ignored", async () => {
  const folder = folderWith({ "a.ert": THREE });
  await prove(folder);
  const path = join(folder, ".ert-cache", "a.ert.cache");
  writeFileSync(path, readFileSync(path).subarray(0, 500));
  const { verdicts, queries } = await prove(folder);
  assert.equal([verdicts, queries], [Array(4).fill("proved"), 3]);
});

test("a forged cache is not believed", async () => {
  const folder = folderWith({
    "a.ert": "theorem a (x: Nat) : x ≤ x + 1 := smt\ntheorem b (x: Nat) : x + 1 ≤ x := smt",
  });
  await prove(folder);
  const path = join(folder, ".ert-cache", "a.ert.cache");
  const memories = deserialize(readFileSync(path).subarray(64));
  const proof = [...memories.values()].find(({ kind }) => kind === "proof");
  const forged = serialize(new Map([...memories.keys()].map((key) => [key, proof])));
  writeFileSync(path, Buffer.concat([Buffer.from(digest(forged)), forged]));
  const { verdicts, queries } = await prove(folder);
  assert.equal([verdicts, queries], [["proved", "refuted"], 1]);
});

test("a certificate holds the file's declarations, and just what they use", async () => {
  const folder = folderWith({
    "a.ert": 'import "./lib/b.ert"\nimport "lib/../c.ert"\ndef one : Nat := 5\ntheorem t : two = 2 := two_is',
    "lib/b.ert":
      'import "../c.ert"\ndef two : Nat := one + one\ntheorem two_is : two = 2 := smt\ndef unused : Nat := 0',
    "c.ert": "def one : Nat := 1",
  });
  const { reports, certificate } = await prove(folder);
  assert.equal(
    reports.map(({ name, status }) => `${name} ${status}`),
    ["one proved", "t proved"],
  );
  const names = [...checkCertificate(certificate)].map(({ module, name }) => `${module}:${name}`);
  assert.equal(
    names.filter((name) => !name.startsWith("std:")),
    [":one", "./c.ert:one", "./lib/b.ert:two", "./lib/b.ert:two_is#1", "./lib/b.ert:two_is", ":t"],
  );
  assert.not(names.includes("std:List"));
  assert.is((await prove(folder, "lib/b.ert")).queries, 0);
});

for (const [what, files, verdicts, message] of [
  [
    "a missing import",
    { "a.ert": 'import "./b.ert"\ndef x : Nat := y\ndef z : Nat := 0' },
    ["dependency", "dependency", "proved"],
    /cannot read .*b\.ert: there is no such file/,
  ],
  [
    "a cycle",
    { "a.ert": 'import "./b.ert"', "b.ert": 'import "./a.ert"' },
    ["dependency"],
    /cycle: .*a\.ert → .*b\.ert → .*a\.ert/,
  ],
  ["a file that imports itself", { "a.ert": 'import "./a.ert"' }, ["dependency"], /cycle/],
  [
    "a failure in an import",
    { "a.ert": 'import "./b.ert"\ntheorem t : ⊥ := u', "b.ert": "\ntheorem u : ⊥ := smt" },
    ["dependency", "dependency"],
    /b\.ert:2:18: `u` fails/,
  ],
  [
    "a name from two imports",
    {
      "a.ert": 'import "./b.ert"\nimport "./c.ert"\ndef y : Nat := x',
      "b.ert": "def x : Nat := 0",
      "c.ert": "def x : Nat := 1",
    },
    ["scope"],
    /declared in .*b\.ert and in .*c\.ert/,
  ],
]) {
  test(what, async () => {
    const outcome = await prove(folderWith(files));
    assert.equal(outcome.verdicts, verdicts);
    assert.match(outcome.reports[0].message, message);
    assert.is(outcome.certificate, undefined);
  });
}

test.run();
