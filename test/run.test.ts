// The runner counts a test that fails, and one that never finishes.
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ROOT } from "./cli/command.ts";
import { folderWith } from "./prove.ts";

const file = (body) => `import { test } from "uvu"; test("a", () => {}); test("b", ${body}); test.run();`;

for (const [what, body, summary] of [
  ["passes", "() => {}", "2 passed, 0 failed"],
  ["throws", '() => { throw new Error("no"); }', "1 passed, 1 failed"],
  ["waits for nothing", "() => new Promise(() => {})", "0 passed, 1 failed"],
  ["loops", "() => { for (;;); }", "0 passed, 1 failed"],
]) {
  test(`a test that ${what}`, () => {
    const folder = folderWith({ "a.test.ts": file(body), "package.json": '{"type":"module"}' });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    const env = { ...process.env, TEST_FOLDER: folder, TEST_SECONDS: what === "loops" ? "2" : "100" };
    const { status, stdout } = spawnSync(process.execPath, ["--import", "tsx", "test/run.ts"], {
      cwd: ROOT,
      env,
      encoding: "utf8",
    });
    assert.equal([status, stdout.trim().split("\n").at(-1)], [what === "passes" ? 0 : 1, summary]);
  });
}

test.run();
