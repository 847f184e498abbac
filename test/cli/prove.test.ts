// `prove` and `check`: what they print, and how they exit.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn, ROOT } from "./command.ts";

const GOOD = "def d : Nat := 1\ntheorem halves (x: Nat) (h: x % 2 = 0) : x / 2 + x / 2 = x := smt\n";
const BAD = "theorem oops (x y: Nat) (h: x + y = 1) : y ≤ x := smt\ndef leak ‖n: Nat‖ : Nat := n\n";
const folder = folderWith({
  "a.ert": GOOD,
  "bad.ert": BAD,
  "many/a b.ert": GOOD,
  "many/deep/c.ert": "",
  "latin.ert": Buffer.from([0xe9]),
});
const ert = commandIn(folder);
const timeless = (lines) => lines.map(({ ms, ...rest }) => ({ ...rest, ms: typeof ms }));

test("proves, and checks", () => {
  const proved = (file) => ["d", "halves"].map((name) => ({ file, name, status: "proved", ms: "number" }));
  for (const [command, file] of [
    ["prove", "a.ert"],
    ["check", "a.ertc"],
  ]) {
    const { status, lines, stderr } = ert(command, "--json", file);
    assert.equal([status, timeless(lines), stderr], [0, proved(file), ""]);
  }
  assert.is(ert("prove", "a.ert", "--out", "other.ertc").stdout, "a.ert: 2 proved; wrote other.ertc\n");
  assert.is(ert("check", "other.ertc").stdout, "other.ertc: 2 proved; the certificate is valid\n");
});

test("reports failures to programs", () => {
  const { status, lines } = ert("prove", "bad.ert", "--json");
  const [refuted, error] = timeless(lines);
  const common = { file: "bad.ert", ms: "number" };
  assert.is(status, 1);
  assert.equal(refuted, {
    ...common,
    name: "oops",
    status: "refuted",
    line: 1,
    column: 51,
    message: "this goal is false",
    counterexample: { x: "0", y: "1" },
  });
  assert.equal(
    { ...error, message: "" },
    { ...common, name: "leak", status: "error", code: "ghost", line: 2, column: 28, message: "" },
  );
  assert.not(existsSync(join(folder, "bad.ertc")));
});

test("reports failures to people", () => {
  const lines = ert("prove", "bad.ert").stdout.split("\n");
  assert.equal(lines.slice(0, 7), [
    "bad.ert:1:51: oops: refuted: this goal is false",
    "  1 | theorem oops (x y: Nat) (h: x + y = 1) : y ≤ x := smt",
    "    |                                                   ^^^",
    "    x y : Nat",
    "    h : x + y = 1",
    "    ⊢ y ≤ x",
    "  counterexample: x = 0, y = 1",
  ]);
  assert.is(lines.at(-2), "bad.ert: 1 refuted, 1 error; no certificate is written");
});

test("takes folders", () => {
  assert.is(ert("prove", "many").status, 0);
  assert.match(ert("check", "many").stdout, /a b\.ertc: 2 proved.*\n.*c\.ertc: no declarations/);
});

for (const [values, message] of [
  [[], "name a command"],
  [["proof", "a.ert"], "Unknown"],
  [["prove"], "name a file"],
  [["check"], "name a certificate"],
  [["prove", "a.ert", "--fast"], "Unknown argument"],
  [["prove", "a.ert", "--timeout", "soon"], "positive number"],
  [["prove", "a.ert", "--out"], "Not enough arguments"],
  [["prove", "none.ert"], "cannot read none.ert: there is no such file"],
  [["check", "none.ertc"], "cannot read none.ertc"],
  [["prove", "latin.ert"], "not UTF-8"],
  [["prove", "a.ertc"], "is a certificate"],
  [["prove", "many", "--out", "x.ertc"], "there are 2 files"],
  [["prove", "a.ert", "--out", "a.ert"], "would replace a source file"],
  [["prove", "a.ert", "--out", "no/such.ertc"], "cannot write no/such.ertc"],
]) {
  test(`status 2: ${values.join(" ")}`, () => {
    const { status, stderr } = ert(...values);
    assert.is(status, 2);
    assert.match(stderr, message);
    assert.not.match(stderr, "    at ");
  });
}

for (const [what, damage, message] of [
  ["truncated", (bytes) => bytes.subarray(0, bytes.length - 9), "ends too early"],
  ["corrupt", (bytes) => bytes.with(bytes.length - 9, bytes.at(-9) ^ 1), "damaged"],
  ["empty", () => "", "not a certificate"],
]) {
  test(`rejects a certificate that is ${what}`, () => {
    writeFileSync(join(folder, "damaged.ertc"), damage(readFileSync(join(folder, "a.ertc"))));
    const { status, lines } = ert("check", "damaged.ertc", "--json");
    const failures = lines.filter((line) => line.status !== "proved");
    assert.equal([status, failures.map(({ code }) => code)], [1, ["certificate"]]);
    assert.match(failures[0].message, message);
  });
}

test("without z3-solver, proofs are reused, and `check` needs no parser or library either", () => {
  const root = folderWith();
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  mkdirSync(join(root, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules"))) {
    if (name !== "z3-solver") symlinkSync(join(ROOT, "node_modules", name), join(root, "node_modules", name));
  }
  const bare = commandIn(folder, root);
  assert.is(bare("prove", "a.ert").status, 0);
  assert.match(bare("prove", "a.ert", "--fresh").stdout, "`z3-solver` is not installed");
  for (const name of ["bridge/syntax", "bridge/elaborate", "bridge/proof", "bridge/tactics", "library.ertc"])
    rmSync(join(root, "dist", name), { recursive: true });
  assert.is(bare("check", "a.ertc").status, 0);
});

test("checks the frozen sample of each format version", () => {
  const { status, lines } = ert("check", join(ROOT, "test/cli/formats/version-1.ertc"), "--json");
  const source = readFileSync(join(ROOT, "test/cli/formats/version-1.txt"), "utf8");
  assert.is(status, 0);
  assert.equal(
    lines.map(({ name }) => name),
    [...source.matchAll(/^(?:def|theorem|type|prop|data) (\S+)/gm)].map(([, name]) => name),
  );
});

test("proves a term nested 20,000 deep", () => {
  writeFileSync(
    join(folder, "deep.ert"),
    `theorem t (f: Nat → Nat) (x: Nat) : ${"(".repeat(20_000)}x${" + 1)".repeat(20_000)} = x + 20000 := smt`,
  );
  assert.equal(
    ert("prove", "deep.ert", "--json", "--timeout", "100").lines.map(({ status }) => status),
    ["proved"],
  );
});

test.run();
