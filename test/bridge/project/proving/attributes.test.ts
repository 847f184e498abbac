// Attributes across files, runs and edits. No verdict rests on a rule or a body that is no longer to be seen.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Session } from "../../../../bridge/editor/session.ts";
import { CancellableSolvers } from "../../../../bridge/editor/solvers.ts";
import { explainFile } from "../../../../bridge/explain/explanation.ts";
import { certificateFor, proveFile } from "../../../../bridge/project/proving/prove.ts";
import { commandIn } from "../../../cli/command.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../../prove.ts";

const SETTINGS = { timeout: 60, fresh: false, solver: z3 };

async function prove(folder, settings = {}) {
  const [file, reports] = [join(folder, "a.ert"), []];
  await proveFile(stdlib, { ...SETTINGS, ...settings }, file, certificateFor(file), (report) =>
    reports.push(report),
  );
  return reports;
}

const RULE = `@[opaque] def cost (n: Nat) : Nat := 3 * n + 2
@[smt] theorem grows (n: Nat) : n < cost n := smt [unfold cost]`;
const USES = `theorem twice (n: Nat) : n + 1 < cost (cost n) := smt
theorem hidden : cost 1 = 5 := smt
theorem apart (n: Nat) : n < n + 1 := smt`;
const FILE = `${RULE}\n${USES}`;

const session = new Session(stdlib, 60, new CancellableSolvers(() => false));

async function edit(text) {
  const findings = new Map();
  await session.check({
    file: "buffer",
    buffers: new Map([["buffer", text]]),
    limitMs: Number.POSITIVE_INFINITY,
    isStale: () => false,
    onFinding: ({ start, finding }) => findings.set(start, finding.status),
  });
  return [...findings.values()].join(" ");
}

for (const [what, from, to, expected] of [
  ["is no longer a rule", "@[smt] ", "", "proved proved unknown unknown proved"],
  ["says less", ": n < cost n", ": n ≤ cost n", "proved proved unknown unknown proved"],
  ["has another pattern", "@[smt]", "@[smt cost n, sum [n]]", "proved proved unknown unknown proved"],
  ["fails", "[unfold cost]", "", "proved unknown unknown unknown proved"],
]) {
  test(`a theorem that ${what} leaves no proof behind, in the cache or in an editor`, async () => {
    const folder = folderWith();
    for (const [text, verdicts] of [
      [FILE, "proved proved proved unknown proved"],
      [FILE.replace(from, to), expected],
    ]) {
      writeFileSync(join(folder, "a.ert"), text);
      assert.equal([(await prove(folder)).map(verdictOf).join(" "), await edit(text)], [verdicts, verdicts]);
    }
  });
}

test("nor does a definition that has become opaque", async () => {
  const text =
    "def cost (n: Nat) : Nat := n\ndef more (n: Nat) : Nat := cost n + 1\ntheorem t : more 1 = 2 := smt";
  const folder = folderWith({ "a.ert": text });
  assert.equal([(await prove(folder)).at(-1).status, await edit(text)], ["proved", "proved proved proved"]);
  writeFileSync(join(folder, "a.ert"), `@[opaque] ${text}`);
  assert.equal(
    [(await prove(folder)).at(-1).status, await edit(`@[opaque] ${text}`)],
    ["unknown", "proved proved unknown"],
  );
});

test("a rule does not serve the holes before it", async () => {
  const folder = folderWith({
    "a.ert": RULE.replace("\n", "\ntheorem early (n: Nat) : n < cost n := smt\n"),
  });
  assert.equal((await prove(folder)).map(verdictOf), ["proved", "unknown", "proved"]);
});

test("both reach through imports, and a rule does though its name is hidden", async () => {
  const files = {
    "c.ert": RULE,
    "b.ert": 'import "./c.ert"',
    "a.ert": `import "./b.ert"\ndef grows : Nat := 0\n${USES}`,
  };
  assert.equal((await prove(folderWith(files))).map(verdictOf), ["proved", "proved", "unknown", "proved"]);
});

test("inference uses rules", async () => {
  const loop = `def f (k: Nat) : {r: Nat | 0 < r} :=
  let rec go (i x: Nat) : Nat decreasing i := if i = 0 then x else go (i - 1) (cost x) in go k 1`;
  assert.equal((await prove(folderWith({ "a.ert": `${RULE}\n${loop}` }))).map(verdictOf), [
    "proved",
    "proved",
    "proved",
  ]);
});

test("`explain` of one theorem keeps the rules before it, and `check --source` reads attributes", async () => {
  const folder = folderWith({ "b.ert": FILE });
  const { text, failures } = await explainFile(stdlib, SETTINGS, join(folder, "b.ert"), "twice");
  assert.equal(failures, []);
  assert.match(text, "@[smt] theorem grows (n: Nat) : n < cost n := below [unfold cost]");
  writeFileSync(join(folder, "a.ert"), text);
  const solver = { solve: () => assert.unreachable("a solver is asked") };
  assert.equal((await prove(folder, { solver })).map(verdictOf), ["proved", "proved", "proved"]);
  assert.is(commandIn(folder)("check", "--source", "a.ert", "a.ertc").status, 0);
});

test("a suggestion keeps its declaration's attribute", async () => {
  const text = `def total (l: List Int) : Int := match l with | [] => 0 | x :: r => x + total r end
@[smt total (l ++ m)] theorem joined (l m: List Int) : total (l ++ m) = total l + total m := auto`;
  const { suggestion } = (await prove(folderWith({ "a.ert": text }), { suggests: true })).at(-1);
  assert.match(suggestion, /^@\[smt total \(l \+\+ m\)\] theorem joined.*:=\s+match l with/s);
});

test.run();
