// Extracted modules as their users get them: through the TypeScript compiler.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { extractModule } from "../../../../bridge/runtime/extract/module.ts";
import { folderWith, proveText } from "../../../prove.ts";

const TSC = fileURLToPath(new URL("../../../../node_modules/.bin/tsc", import.meta.url));

/** The address of a module, once it has passed the compiler. */
export function built(text) {
  const cwd = folderWith({ "module.mts": text });
  const { status, stdout } = spawnSync(
    TSC,
    ["--strict", "--target", "es2020", "--module", "es2020", "module.mts"],
    { cwd, encoding: "utf8" },
  );
  assert.is(status, 0, stdout);
  return pathToFileURL(join(cwd, "module.mjs")).href;
}

export function compile(text) {
  return import(built(text));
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
