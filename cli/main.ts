#!/usr/bin/env node
// The entry point. Loading the full grammar takes longer than checking a small certificate, so `check` and `prove`
// in their commonest forms go without it.

import { DEFAULT_TIMEOUT, USAGE_STATUS, UsageError } from "./status.ts";

const words = process.argv.slice(2);
const [command, ...paths] = words;
const take = (option: string, count = 0): string[] | undefined =>
  paths.includes(option) ? paths.splice(paths.indexOf(option), 1 + count).slice(1) : undefined;
const json = take("--json") !== undefined;
const fresh = command === "prove" && take("--fresh") !== undefined;
const [seconds = ""] = (command === "prove" && take("--timeout", 1)) || [`${DEFAULT_TIMEOUT}`];
const source = command === "check" ? take("--source", 1)?.join("") : undefined;
/** After a flag, the grammar takes `true` or `false` for its value. */
const isPath = (word: string): boolean => !/^(?:-|(?:true|false)?$)/.test(word);
const isPlain = paths.length > 0 && [...paths, source ?? "."].every(isPath) && /^[1-9]\d*$/.test(seconds);

// A reader that has seen enough, such as `head`, is no fault, and the work goes on.
process.stdout.on("error", () => undefined);

try {
  if (isPlain && command === "check") {
    const { check, checkWithSource } = await import("./check.ts");
    process.exitCode = source === undefined ? check(paths, json) : await checkWithSource(paths, source, json);
  } else if (isPlain && command === "prove") {
    const request = {
      paths,
      json,
      out: undefined,
      timeout: Number(seconds),
      fresh,
      prover: undefined,
      suggests: false,
      jobs: undefined,
    };
    process.exitCode = await (await import("./prove.ts")).prove(request);
  } else {
    await (await import("./grammar.ts")).parseAndRun(words);
  }
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(
    `ert-auto: ${message}\n${error instanceof UsageError ? "See `ert-auto --help`.\n" : ""}`,
  );
  process.exitCode = USAGE_STATUS;
}
