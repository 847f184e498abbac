// Each rule of .ci/layers.js refuses what it should, in a small tree of its own.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "./prove.ts";

const SCRIPT = join(import.meta.dirname, "../.ci/layers.js");

// biome-ignore format: a table
const REFUSED = [
  ["bridge/term/up.ts", 'import { a } from "../proof/a.ts";', "bridge/proof is not above bridge/term"],
  ["bridge/syntax/beside.ts", 'export { a } from "../certificate/a.ts";', "bridge/certificate is not above bridge/syntax"],
  ["bridge/term/lazy.ts", 'await import("../../cli/a.ts");', "cli is not above bridge/term"],
  ["bridge/term/long.ts", 'import {\n  a,\n} from "../../test/a.ts";', ":3: it imports ../../test/a.ts, but that is not above"],
  ["bridge/stray.ts", "", "it is in no layer"],
  ["kernel/package.ts", 'import { LRUCache } from "lru-cache";', "the kernel imports only itself"],
  ["bridge/project/fs.ts", 'import { statSync } from "node:fs";', "node:fs, but that is for bridge/host"],
  ["bridge/project/bare.ts", 'import type { Stats } from "fs";', "fs, but that is for bridge/host"],
  ["bridge/api/builtin.ts", 'const v8 = process.getBuiltinModule("node:v8");', "it uses process"],
  ["bridge/api/spread.ts", "const all = { ...process.env };", "it uses process"],
  ["bridge/api/template.ts", "const text = `a\n$" + "{process.pid}`;", ":2: it uses process"],
  ["bridge/syntax/buffer.ts", 'const tick = /["`]/;\nBuffer.from("`");', ":2: it uses Buffer"],
  ["bridge/host/counter.ts", "let count = 0;", "mutable state"],
  ["cli/static.ts", "class A {\n  static isOff: () => boolean = () => false;\n}", ":2: it has mutable state"],
];

const ALLOWED = {
  "kernel/a.ts": 'import { b } from "./b.ts";',
  "bridge/proof/a.ts": 'import { a } from "../term/a.ts";\nimport { LRUCache } from "lru-cache";',
  "bridge/proof/words.ts":
    '// A process.\nconst a = [b.process, "Buffer", new SharedArrayBuffer(4), performance];',
  "bridge/proof/text.ts":
    "const source = `\nlet room = 0;\n`;\nclass A {\n  static readonly b = 1;\n  static c() {}\n}",
  "bridge/host/a.ts": 'import { statSync } from "node:fs";\nBuffer.from(process.title);',
  "cli/a.ts": 'import { statSync } from "node:fs";\nprocess.exit();',
};

const lint = (files) => spawnSync(process.execPath, [SCRIPT], { cwd: folderWith(files), encoding: "utf8" });
const refused = lint({ ...ALLOWED, ...Object.fromEntries(REFUSED) });

for (const [file, , reason] of REFUSED) {
  test(`${file} is refused`, () => {
    const lines = refused.stderr.split("\n").filter((line) => line.startsWith(`${file}:`));
    assert.is(lines.length, 1);
    assert.match(lines[0], reason);
    assert.is(refused.status, 1);
  });
}

test("the rest is allowed", () => {
  const { status, stderr } = lint(ALLOWED);
  assert.equal([status, stderr], [0, ""]);
});

test.run();
