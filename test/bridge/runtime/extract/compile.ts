// Extracted modules as their users get them: through the TypeScript compiler.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as assert from "uvu/assert";
import { folderWith } from "../../../prove.ts";

const TSC = fileURLToPath(new URL("../../../../node_modules/.bin/tsc", import.meta.url));

export async function compile(text) {
  const cwd = folderWith({ "module.mts": text });
  const { status, stdout } = spawnSync(
    TSC,
    ["--strict", "--target", "es2020", "--module", "es2020", "module.mts"],
    { cwd, encoding: "utf8" },
  );
  assert.is(status, 0, stdout);
  return import(pathToFileURL(join(cwd, "module.mjs")).href);
}
