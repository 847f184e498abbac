// The runner counts a test that fails, one that never finishes, and one that lacks a program.
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "./cli/command.ts";
import { folderWith } from "./prove.ts";

const PROGRAMS = JSON.stringify(join(import.meta.dirname, "programs.ts"));
const PASSING = 'test("a", () => {});';
const THROWING = '("b", () => { throw new Error("no"); });';
const LACKING = `needing("node", "no-prover", "no-browser")${THROWING}`;
const INSTALL = "install no-browser, no-prover";

for (const [what, tests, summary, variables] of [
  ["passes", `${PASSING} test("b", () => {});`, ["2 passed, 0 failed"]],
  ["throws", `${PASSING} test${THROWING}`, ["1 passed, 1 failed"]],
  ["waits for nothing", `${PASSING} test("b", () => new Promise(() => {}));`, ["0 passed, 1 failed"]],
  ["loops", `${PASSING} test("b", () => { for (;;); });`, ["0 passed, 1 failed"], { TEST_SECONDS: "2" }],
  ["has its program", `${PASSING} needing("node")${THROWING}`, ["1 passed, 1 failed"]],
  ["lacks programs", PASSING + LACKING, [`1 skipped; ${INSTALL}`, "1 passed, 0 failed"]],
  ["lacks programs, alone in its file", LACKING, [`1 skipped; ${INSTALL}`, "0 passed, 0 failed"]],
  [
    "lacks programs in CI",
    PASSING + LACKING,
    [`CI is set, so a skip is a failure; ${INSTALL}`, "1 passed, 1 failed"],
    { CI: "true" },
  ],
  ["is skipped for no reason", `${PASSING} test.skip${THROWING}`, ["1 passed, 1 failed"]],
]) {
  test(`a test that ${what}`, () => {
    const folder = folderWith({
      "a.test.ts": `import { test } from "uvu"; import { needing } from ${PROGRAMS}; ${tests} test.run();`,
      "package.json": '{"type":"module"}',
    });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    const { status, stdout } = spawnSync(process.execPath, ["--import", "tsx", "test/run.ts"], {
      cwd: ROOT,
      env: { ...process.env, CI: "", TEST_FOLDER: folder, TEST_SECONDS: "100", ...variables },
      encoding: "utf8",
    });
    assert.equal(stdout.trim().split("\n").slice(-summary.length), summary);
    assert.is(status, summary.at(-1).endsWith(" 0 failed") ? 0 : 1);
  });
}

test.run();
