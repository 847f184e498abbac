// Inferred refinements through the commands: the cache, `explain`, `check --source` and `audit`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Modules } from "../../bridge/project/proving/modules.ts";
import { Workspace } from "../../bridge/project/proving/workspace.ts";
import { readSource } from "../../bridge/project/source/graph.ts";
import { folderWith, proveText, stdlib } from "../prove.ts";
import { commandIn } from "./command.ts";

const good = (name) =>
  readFileSync(new URL(`../acceptance/refinements/${name}.ert`, import.meta.url), "utf8").split(
    "def bad_",
  )[0];
const SOURCE = `${good("arrays")}
def counted (n: Nat) (a: Array Int (n + 1)) : Int := a (natrec n 0 (‖succ j‖, s ↦ s + 1))
def found (n: Nat) : Option {i: Nat | i < n} :=
  let rec go (i: Nat) : Option {j: Nat | _} decreasing n - i := if i = n then none else if i = 3 then some i else go (i + 1)
  in go 0
`;
const NO_SOLVER = { solve: () => assert.unreachable("the solver is asked") };

const folder = folderWith({ "a.ert": SOURCE, "b.ert": good("coercions") });
const run = commandIn(folder);

test("a second run asks no solver", async () => {
  assert.is(run("prove", "a.ert", "b.ert").status, 0);
  const [file, workspace] = [
    join(folder, "a.ert"),
    new Workspace(stdlib, { timeout: 10, fresh: false, solver: NO_SOLVER }, "a.ert"),
  ];
  const { failure } = await new Modules(workspace, file).prove(readSource(file), () => undefined);
  assert.is(failure, undefined);
});

test("the same source gives the same bytes, whatever the order of the work", () => {
  assert.is(run("prove", "--fresh", "--jobs", "1", "a.ert", "--out", "serial.ertc").status, 0);
  assert.is(run("prove", "--fresh", "--jobs", "3", "a.ert", "--out", "ahead.ertc").status, 0);
  for (const other of ["serial.ertc", "ahead.ertc"])
    assert.ok(readFileSync(join(folder, other)).equals(readFileSync(join(folder, "a.ertc"))), other);
});

for (const file of ["a.ert", "b.ert"]) {
  test(`${file} is explained as source that needs no solver`, async () => {
    const { stdout, status } = run("explain", file);
    assert.is(status, 0);
    for (const report of (await proveText(stdout, { solver: NO_SOLVER })).reports)
      assert.is(report.status, "proved", `${report.name}: ${report.message}`);
    writeFileSync(join(folder, "out.ert"), stdout);
    assert.is(run("prove", "out.ert").status, 0);
    assert.is(run("check", "out.ertc", "--source", file).status, 0);
    if (file === "b.ert") return;
    assert.match(stdout, "let rec go (i: Nat) (total: Int) (_: i ≤ n) : Int");
    assert.match(stdout, "def sum_to (n: Nat) : {r: Nat | n ≤ r}");
    assert.match(stdout, "natrec [k ↦ {r: Nat | r ≤ k}] n 0");
  });
}

test("a certificate is tied to its source, whatever was inferred", () => {
  assert.is(run("check", "a.ertc", "--source", "a.ert").status, 0);
  assert.is(run("check", "b.ertc", "--source", "b.ert").status, 0);
  writeFileSync(join(folder, "c.ert"), SOURCE.replace("total + a i * b i", "total - a i * b i"));
  const { lines } = run("check", "a.ertc", "--source", "c.ert", "--json");
  assert.equal(
    lines.filter(({ status }) => status !== "proved").map(({ name }) => name),
    ["dot"],
  );
});

test("so is one that uses an import in which something was inferred", () => {
  writeFileSync(
    join(folder, "d.ert"),
    'import "./a.ert"\ndef ones (n: Nat) : Int := dot n (λ _, 1) (λ _, 1)',
  );
  assert.is(run("prove", "d.ert").status, 0);
  assert.is(run("check", "d.ertc", "--source", "d.ert").status, 0);
});

test("an audit shows the inferred type, and no note", () => {
  const { stdout, status } = run("audit", "a.ertc");
  assert.is(status, 0);
  assert.match(stdout, "{r: Nat | n ≤ r}");
  assert.not.match(stdout, /[#.]inferred/);
});

test.run();
