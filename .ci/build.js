// Builds `dist` from nothing. npm asks for a build twice in one install from git, and again for `npx` in a clone, so
// with `--if-stale` nothing is done while the sources and `dist` are just as the last build left them.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMP = join("dist", "stamp");
const FOLDERS = ["kernel", "bridge", "cli", "stdlib", "dist"];

function fingerprint() {
  const inside = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((path) => join(folder, path)),
  );
  const hash = createHash("sha256");
  for (const path of ["package.json", "tsconfig.json", ...inside.sort()])
    if (path !== STAMP && statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  return hash.digest("hex");
}

/** The compiler keeps a source's CRLF inside a template, where it means LF. The hashes of `audit` must not depend on that. */
function unifyLineEnds() {
  for (const name of readdirSync("dist", { recursive: true }).filter((path) => path.endsWith(".js"))) {
    const text = readFileSync(join("dist", name), "utf8");
    if (text.includes("\r\n")) writeFileSync(join("dist", name), text.replaceAll("\r\n", "\n"));
  }
}

function run(command) {
  if (spawnSync(command, { shell: true, stdio: "inherit" }).status !== 0) process.exit(1);
}

if (
  !(process.argv.includes("--if-stale") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === fingerprint())
) {
  rmSync("dist", { recursive: true, force: true });
  run("tsc");
  unifyLineEnds();
  run("node .ci/prover.js");
  run("node dist/bridge/project/library/build.js");
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync(STAMP, fingerprint());
}
