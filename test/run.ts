// Runs every test file in a process of its own, and ends with `N passed, N failed`.
// A file that crashes, hangs or ends before its tests do is a failure. Arguments narrow the files by name.
// The files in `EXTENDED` run only when an argument names them, or with `--all`.
// A test that lacks a program is skipped, unless `CI` is set. Any other skip is a failure.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../.ci/bundle.js";
import { filesAt } from "../bridge/host/folders.ts";

const SECONDS = Number(process.env.TEST_SECONDS ?? 480);
/** These start first, the longest at the head, so that no core is left alone with one at the end. */
const LONGEST = [
  "package/git",
  "docs/pages",
  "cli/examples",
  "package/packed",
  "releases/releases",
  "cli/suite",
  "induction/commands",
  "extract/module",
  "atp/generated",
  "acceptance/verdicts",
  "induction/tactic",
  "atp/tactic",
  "cli/help",
  "cli/bounds",
  "cli/liquid",
  "elaborate/recursion",
];
/** Long, and for the most part a second way through code that other files test. Without them CI keeps to its time. */
const EXTENDED = [
  "package/git",
  "cli/suite",
  "cli/bounds",
  "cli/liquid",
  "cli/links",
  "cli/help",
  "cli/provers",
  "induction/commands",
  "atp/generated",
  "smt/generated",
  "formats/damage",
  "kernel/library",
  "syntax/fuzz",
  "smt/theory",
  "cli/problems",
  "cli/faults",
  "blocks/commands",
];
/** These read the names of functions, load TypeScript as they go, or write a module that asks for its own address. */
const AS_THEY_ARE = ["audit/audit", "cli/heap"];
const isExtended = (file) => EXTENDED.some((name) => file.endsWith(`/${name}.test.ts`));
const rank = (file) =>
  LONGEST.findIndex((name) => file.endsWith(`/${name}.test.ts`)) + 1 || LONGEST.length + 1;

const filters = process.argv.slice(2).filter((word) => word !== "--all");
const runsAll = process.argv.includes("--all");
const files = filesAt(process.env.TEST_FOLDER ?? import.meta.dirname, ".test.ts")
  .filter((file) =>
    filters.length === 0 ? runsAll || !isExtended(file) : filters.some((filter) => file.includes(filter)),
  )
  .sort((one, other) => rank(one) - rank(other));
const totals = { passed: 0, skipped: 0, failed: files.length === 0 ? 1 : 0 };
const missing = new Set();

// Each file is joined with all that it imports, which saves it a second or two. The folder is where packages are found.
const scripts = mkdtempSync(join(import.meta.dirname, "../node_modules/.tests-"));
process.on("exit", () => rmSync(scripts, { recursive: true, force: true }));

async function scriptFor(file) {
  const outfile = join(scripts, `${relative(".", file).replace(/\W/g, "-")}.mjs`);
  const options = { entryPoints: [file], outfile, logLevel: "silent" };
  const isJoined = await bundle(options, (path) => JSON.stringify(pathToFileURL(path).href)).catch(
    () => false,
  );
  return isJoined && !AS_THEY_ARE.some((name) => file.endsWith(`/${name}.test.ts`))
    ? [outfile]
    : ["--import", "tsx", file];
}

async function run(file) {
  const script = await scriptFor(file);
  const options = {
    timeout: SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: 1 << 28,
    env: { ...process.env, FORCE_COLOR: "0", NO_COLOR: "1" },
  };
  return new Promise((resolve) =>
    execFile(process.execPath, ["--stack-size=6000", ...script], options, (error, stdout, stderr) =>
      resolve({ error, output: stdout + stderr }),
    ),
  );
}

async function work() {
  for (let file = files.shift(); file !== undefined; file = files.shift()) {
    const started = performance.now();
    const { error, output } = await run(file);
    const seconds = Math.round((performance.now() - started) / 1000);
    const count = (label) =>
      Number([...output.matchAll(new RegExp(`^  ${label}: +(\\d+)$`, "gm"))].at(-1)?.[1] ?? 0);
    const passed = count("Passed");
    const lacking = [...output.matchAll(/^ {2}Missing: (.*)$/gm)].map(
      ([, json]) => JSON.parse(json).programs,
    );
    for (const program of lacking.flat()) missing.add(program);
    const skipped = process.env.CI ? 0 : Math.min(lacking.length, count("Skipped"));
    const isBroken = error !== null || passed + skipped === 0;
    const failed = count("Total") + count("Skipped") - passed - skipped || (isBroken ? 1 : 0);
    totals.passed += passed;
    totals.skipped += skipped;
    totals.failed += failed;
    const counts = skipped === 0 ? passed : `${passed}, ${skipped} skipped`;
    console.log(`${failed === 0 ? "ok  " : "FAIL"} ${relative(".", file)} (${counts}, ${seconds} s)`);
    if (failed > 0) console.log(error?.killed ? `${output}\nIt did not finish in ${SECONDS} s.` : output);
  }
}

await Promise.all(Array.from({ length: Math.min(4, availableParallelism()) }, work));
if (missing.size > 0) {
  const outcome = process.env.CI ? "CI is set, so a skip is a failure" : `${totals.skipped} skipped`;
  console.log(`${outcome}; install ${[...missing].sort().join(", ")}`);
}
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed === 0 ? 0 : 1;
