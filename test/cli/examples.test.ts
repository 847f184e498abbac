// The examples are proved, and the program that uses one compiles and runs.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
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

test("the TypeScript program", () => {
  assert.is(ert("extract", "search_tree.ert", "--out", "program/search_tree.ts").status, 0);
  const options = [
    "--strict",
    "--module",
    "nodenext",
    "--rewriteRelativeImportExtensions",
    "program/main.ts",
  ];
  const compiled = spawnSync(join(ROOT, "node_modules/.bin/tsc"), options, { cwd, encoding: "utf8" });
  assert.is(compiled.status, 0, compiled.stdout);
  const { stdout } = spawnSync(process.execPath, ["program/main.js"], { cwd, encoding: "utf8" });
  assert.is(stdout, "2 3 5 7 11\ntrue false\nRangeError: contains: s is not of type Set\n");
});

test.run();
