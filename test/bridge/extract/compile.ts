// Extracted modules as their users get them: through the TypeScript compiler.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { extractModule } from "../../../bridge/extract/module.ts";
import { folderWith, proveText } from "../../prove.ts";

const TSC = fileURLToPath(new URL("../../../node_modules/.bin/tsc", import.meta.url));

/** The addresses of some modules, once they have passed the compiler. */
export function built(...texts) {
  const files = Object.fromEntries(texts.map((text, index) => [`module${index}.mts`, text]));
  const cwd = folderWith(files);
  const options = ["--strict", "--target", "es2020", "--module", "es2020"];
  const { status, stdout } = spawnSync(TSC, [...options, ...Object.keys(files)], { cwd, encoding: "utf8" });
  assert.is(status, 0, stdout);
  return texts.map((_, index) => pathToFileURL(join(cwd, `module${index}.mjs`)).href);
}

export function compile(text) {
  return import(built(text)[0]);
}

export function compileAll(texts) {
  return Promise.all(built(...texts).map((address) => import(address)));
}

/** The text of the module for some source, all of which must be proved. */
export async function extracted(source) {
  const { reports, workspace } = await proveText(source);
  assert.equal(
    reports.filter(({ status }) => status !== "proved"),
    [],
  );
  const globals = reports.map(({ name }) => workspace.find({ module: "", name }));
  return extractModule(
    workspace.library,
    globals.filter(({ kind }) => kind !== "theorem"),
    "test",
  );
}
