// At the real limits, a certificate that blows up is rejected before it fills a heap of 1 GB.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TOO_MANY_STEPS } from "./verdict.ts";

const SCRIPT = fileURLToPath(new URL("run-blowups.ts", import.meta.url));

for (const name of ["abbreviations that double", "a large type in each of many records"]) {
  test(name, () => {
    const command = ["--max-old-space-size=1024", "--import", "tsx", SCRIPT, name];
    assert.match(execFileSync(process.execPath, command, { encoding: "utf8" }), TOO_MANY_STEPS);
  });
}

test.run();
