// Provers that are missing, crash, hang, print nonsense or lie.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { ROOT } from "./command.ts";

const MAIN = `${ROOT}/dist/cli/main.js`;
const HEAD = "theorem t [A] (p q: A → Bool) (a: A) (h: ∀ x: A, p x ⇒ q x) (k: p a)";
const TRUE_GOAL = `${HEAD} : q a := atp`;
/** It fails only where A has no end, so no test refutes it. */
const FALSE_GOAL =
  "theorem t [A] (r: A → A → Bool) (a: A) (h: ∀ x: A, ∃ y: A, r x y) : ∃ y: A, ∀ x: A, r x y := atp";

const printing = (...lines) => `cat >/dev/null\ncat <<'END'\n${lines.join("\n")}\nEND`;
const claiming = (...lines) =>
  printing("# SZS status Unsatisfiable", "# SZS output start Proof", ...lines, "# SZS output end Proof");
const HANGING = 'sleep 600 &\necho $$ $! > "$0.pids"\nwait';

function setting(source, scripts) {
  const folder = folderWith({
    "a.ert": source,
    ...Object.fromEntries(
      Object.entries(scripts).map(([name, body]) => [
        `bin/${name}`,
        `#!/bin/sh\nPATH=/usr/bin:/bin\n${body}\n`,
      ]),
    ),
  });
  for (const name of Object.keys(scripts)) chmodSync(join(folder, "bin", name), 0o755);
  return { cwd: folder, env: { PATH: join(folder, "bin") }, encoding: "utf8" };
}

function prove(options, ...flags) {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [MAIN, "prove", "--json", "a.ert", ...flags],
    options,
  );
  assert.is(stderr, "");
  const report = JSON.parse(stdout);
  assert.is(status, report.status === "proved" ? 0 : 1);
  assert.is(existsSync(join(options.cwd, "a.ertc")), report.status === "proved");
  return report;
}

/** A process that has ended may still wait to be collected. */
async function allEnd({ cwd }) {
  const isRunning = (pid) =>
    /^[^Z]/.test(spawnSync("cut", ["-d", " ", "-f3", `/proc/${pid}/stat`], { encoding: "utf8" }).stdout);
  const pids = readFileSync(join(cwd, "bin/eprover.pids"), "utf8").trim().split(" ");
  for (let tries = 0; tries < 100 && pids.some(isRunning); tries++) await setTimeout(50);
  assert.equal(pids.filter(isRunning), []);
}

// biome-ignore format: a table
for (const [what, script, message] of [
  ["crashes", "kill -SEGV $$", "E failed: it was ended by SIGSEGV"],
  ["says nothing", "exit 3", "E failed: it ended with no verdict"],
  ["prints nonsense", printing("lorem ipsum"), "E failed: it ended with no verdict"],
  ["prints without end", "yes", "E failed: it prints without end"],
  ["claims a proof and gives none", printing("# SZS status Theorem"), "it does not end in the empty clause"],
  ["gives a broken proof", claiming("cnf(a, plain, ((("), "cannot be rebuilt: expected"],
  ["invents an axiom", claiming("cnf(a, axiom, $false, file(x, c0))."), "its clause a is not in the problem"],
  ["invents a symbol", claiming("cnf(a, axiom, g, file(x, c0))."), "a symbol that is not in the problem"],
  ["argues in a circle", claiming("cnf(a, plain, $false, inference(spm, [], [a, a]))."), "its clause a is not in the problem"],
]) {
  test(`a prover that ${what}`, () => {
    const report = prove(setting(FALSE_GOAL, { eprover: script }));
    assert.is(report.status, "unknown");
    assert.match(report.message, message);
  });
}

test("a prover that lies about one step", () => {
  const script = `echo '# SZS status Unsatisfiable\n# SZS output start'; cat
    echo 'cnf(z, plain, $false, inference(spm, [], [c0, c1])).\n# SZS output end'`;
  const report = prove(setting(FALSE_GOAL, { eprover: script }));
  assert.equal([report.status, /its clause z does not follow/.test(report.message)], ["unknown", true]);
});

test("a SPASS that keeps an assumption", () => {
  const script = printing(
    "SPASS beiseite: Proof found.",
    "1[0:Inp] || -> equal(u,u).",
    "2[1:Spt:1.0] || -> .",
  );
  assert.match(prove(setting(FALSE_GOAL, { SPASS: script })).message, "it does not end in the empty clause");
});

test("a derivation in Vampire's style is read", () => {
  const script = `problem=$(cat); echo '% SZS status Unsatisfiable\n% SZS output start Proof'
    echo "$problem" | sed -E 's/^cnf\\((c[0-9]+), [a-z_]+, (.*)\\)\\.$/fof(\\1, axiom, (! [X0] : (\\2)), file(x, unknown))./'
    echo 'fof(d, plain, ($false), inference(unit_resulting_resolution, [], [c1, c2, c0])).\n% SZS output end Proof'`;
  assert.is(prove(setting(TRUE_GOAL, { vampire: script }), "--prover", "vampire").status, "proved");
});

test("a prover that hangs is ended, with all that it started", async () => {
  const options = setting(TRUE_GOAL, { eprover: HANGING });
  assert.match(prove(options, "--timeout", "1").message, "the time limit of 1 s ran out");
  await allEnd(options);
});

test("an interrupt ends the prover too", async () => {
  const options = setting(TRUE_GOAL, { eprover: HANGING });
  const child = spawn(process.execPath, [MAIN, "prove", "a.ert", "--timeout", "60"], options);
  while (!existsSync(join(options.cwd, "bin/eprover.pids"))) await setTimeout(50);
  await setTimeout(300);
  child.kill("SIGINT");
  assert.is((await once(child, "exit"))[1], "SIGINT");
  await allEnd(options);
});

test("with no prover installed Z3 does the work, unless another is asked for", () => {
  assert.is(prove(setting(TRUE_GOAL, {})).status, "proved");
  assert.match(prove(setting(TRUE_GOAL, {}), "--prover", "spass").message, "`SPASS` is not on PATH");
});

test.run();
