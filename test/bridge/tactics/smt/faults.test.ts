// A bridge or a solver that goes wrong never gives `proved`.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Z3 } from "../../../../bridge/host/z3.ts";
import { Farkas } from "../../../../bridge/proof/arithmetic/farkas.ts";
import { Problem } from "../../../../bridge/tactics/smt/problem.ts";
import { folderWith, proveText, verdictOf, z3 } from "../../../prove.ts";

const TRUE_GOAL = "theorem t (x y: Nat) (h: 2 * x + 1 ≤ 3 * y) (k: 5 * y ≤ 3 * x) : ⊥ := smt";
const FALSE_GOAL = "theorem t (x y: Nat) (h: x = 1 ∨ y = 1) : x = 1 := smt";

async function patched(owner, name, replace, text) {
  const original = owner[name];
  owner[name] = replace(original);
  try {
    return (await proveText(text)).reports[0];
  } finally {
    owner[name] = original;
  }
}

test("untouched, the goals get their verdicts", async () => {
  assert.is((await proveText(TRUE_GOAL)).reports[0].status, "proved");
  assert.is((await proveText(FALSE_GOAL)).reports[0].status, "refuted");
});

test("the kernel rejects a wrong Farkas coefficient", async () => {
  const corrupt = (build) =>
    function (witness, rows) {
      const combination = witness.combination?.map((each, index) =>
        index === 0 ? { ...each, factor: each.factor + 1n } : each,
      );
      return build.call(this, { ...witness, combination }, rows);
    };
  const report = await patched(Farkas.prototype, "build", corrupt, TRUE_GOAL);
  assert.is(report.code, "certificate");
  assert.match(report.message, "the kernel rejects");
});

test("the kernel rejects a clause with a literal dropped", async () => {
  const corrupt = (query) =>
    function (isRetry) {
      const whole = query.call(this, isRetry);
      return { ...whole, clauses: whole.clauses.map((clause) => clause.slice(0, 1)) };
    };
  const report = await patched(Problem.prototype, "query", corrupt, FALSE_GOAL);
  assert.is(report.code, "certificate");
  assert.match(report.message, "the kernel rejects");
});

for (const [what, answer, message] of [
  [
    "a bare unsat",
    { kind: "unsat", atoms: [], steps: [{ rule: "arithmetic", clause: [], premises: [] }] },
    "could not be rebuilt",
  ],
  [
    "a model that is none",
    { kind: "sat", model: Array(50).fill(0n), truths: [] },
    "no value that was tried breaks it",
  ],
]) {
  test(`${what} is not believed`, async () => {
    const { reports } = await proveText(TRUE_GOAL, { solver: { solve: async () => ({ answer, ms: 0 }) } });
    assert.is(reports[0].status, "unknown");
    assert.match(reports[0].message, message);
  });
}

for (const [what, script, message] of [
  ["exits", "process.exit(3)", "Z3 failed: it ended without an answer"],
  ["aborts", 'throw new Error("Aborted(OOM)")', "Z3 failed: it ran out of memory"],
]) {
  test(`a solver that ${what} is reported, for each hole`, async () => {
    const solver = new Z3(pathToFileURL(join(folderWith({ "worker.mjs": script }), "worker.mjs")));
    const { reports } = await proveText(`${TRUE_GOAL}\ndef d : Nat := 0\ntheorem u : 1 < 2 := smt`, {
      solver,
    });
    assert.equal(reports.map(verdictOf), ["unknown", "proved", "unknown"]);
    assert.is(reports[0].message, `${message}. No test could tell whether the goal holds`);
  });
}

test("a hole that runs out of time leaves the solver to the next", async () => {
  const names = Array.from({ length: 16 }, (_, index) => `x${index}`);
  const distinct = names.flatMap((one, index) => names.slice(0, index).map((other) => `${one} ≠ ${other}`));
  const pigeons = `theorem t (${names.join(" ")}: Nat) : ¬(${[...names.map((each) => `${each} < 15`), ...distinct].join(" ∧ ")}) := smt`;
  const { reports } = await proveText(`${pigeons}\ntheorem u (x: Nat) : x ≤ x + 1 := smt`, {
    timeout: 3,
    solver: z3,
  });
  assert.equal(reports.map(verdictOf), ["unknown", "proved"]);
  assert.match(reports[0].message, "time limit of 3 s");
});

test.run();
