// Skips the tests that need a program that this machine lacks. `run.ts` reads what is printed here.
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { test } from "uvu";

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whether `program` is a name on PATH, or the path of a program. */
export function isInstalled(program) {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => isExecutable(resolve(folder, program)));
}

/** Stands for uvu's `test`, as in `needing("eprover")("a name", () => …)`. */
export function needing(...programs) {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return test;
  const skip = (name) => {
    console.log(`  Missing: ${JSON.stringify({ programs: missing, test: name })}`);
    test.skip();
  };
  return Object.assign(skip, { run: test.run });
}
