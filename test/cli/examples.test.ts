// The examples are proved, and the programs that use them compile and run.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn, ROOT } from "./command.ts";

const cwd = folderWith({ "package.json": '{"type":"module"}' });
cpSync(join(ROOT, "examples"), cwd, { recursive: true, filter: (path) => !/\.ertc$|\.ert-cache/.test(path) });
const ert = commandIn(cwd);

test("prove, then check", () => {
  const [proved, checked] = [ert("prove", ".", "--json", "--timeout", "60"), ert("check", ".", "--json")];
  assert.equal(
    proved.lines.filter(({ status }) => status !== "proved"),
    [],
  );
  assert.equal([proved.status, checked.status, checked.lines.length], [0, 0, proved.lines.length]);
  assert.ok(proved.lines.length > 100);
});

test("the TypeScript programs", () => {
  const OUTPUT = ".output.txt";
  const names = readdirSync(join(cwd, "program")).flatMap((file) =>
    file.endsWith(OUTPUT) ? file.slice(0, -OUTPUT.length) : [],
  );
  const extract = (name, out) =>
    assert.is(ert("extract", `${name}.ert`, "--out", `program/${out}.ts`, "--timeout", "60").status, 0, name);
  extract("search_tree", "search_tree");
  for (const name of names) extract(name, `${name}.extracted`);
  const callers = ["main", ...names].map((name) => `program/${name}.ts`);
  const options = ["--strict", "--module", "nodenext", "--rewriteRelativeImportExtensions", ...callers];
  const compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), options, { cwd, encoding: "utf8" });
  assert.is(compiled.status, 0, compiled.stdout);
  const printed = (name) =>
    spawnSync(process.execPath, [`program/${name}.js`], { cwd, encoding: "utf8" }).stdout;
  assert.is(printed("main"), "2 3 5 7 11\ntrue false\nRangeError: contains: s is not of type Set\n");
  assert.ok(names.length >= 3);
  for (const name of names)
    assert.is(printed(name), readFileSync(join(cwd, "program", name + OUTPUT), "utf8"), name);
});

test.run();
