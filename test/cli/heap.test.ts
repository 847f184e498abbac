// The limit that is named when a thread runs out of memory.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { ROOT } from "./command.ts";

const cwd = folderWith({
  "greedy.mjs": "for (const all = []; ; ) all.push(new Array(1000).fill(all));",
  "host.mjs": `import { startThread } from "${pathToFileURL(join(ROOT, "dist/bridge/host/thread.js"))}";
    startThread(new URL("greedy.mjs", import.meta.url), { execArgv: [] }, ({ message }) => console.log(message));`,
});

for (const [NODE_OPTIONS, flags, limit] of [
  ["--max-old-space-size=40", [], 40],
  ['--max-old-space-size=90 "--max_old_space_size=50"', [], 50],
  ["--max-old-space-size=90", ["--max-old-space-size=30"], 30],
  ["", ["--max-heap-size=60"], 60],
]) {
  test(`${limit} MB with NODE_OPTIONS=${NODE_OPTIONS} node ${flags}`, () => {
    const options = { cwd, env: { NODE_OPTIONS }, encoding: "utf8" };
    const { stdout } = spawnSync(process.execPath, [...flags, "host.mjs"], options);
    assert.match(stdout, `out of memory, at the limit of ${limit} MB`);
  });
}

test.run();
