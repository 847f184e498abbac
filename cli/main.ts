#!/usr/bin/env node
// The entry point. Loading the full grammar takes longer than checking a small certificate, so `check` and `prove`
// with nothing but paths and `--json` go without it.

import { DEFAULT_TIMEOUT, USAGE_STATUS, UsageError } from "./status.ts";

const words = process.argv.slice(2);
const [command, ...rest] = words;
const paths = rest.filter((word) => word !== "--json");
const isPlain = paths.length > 0 && paths.every((word) => !word.startsWith("-"));
const json = paths.length < rest.length;

// A reader that has seen enough, such as `head`, is no fault, and the work goes on.
process.stdout.on("error", () => undefined);

try {
  if (isPlain && command === "check") {
    process.exitCode = (await import("./check.ts")).check(paths, json);
  } else if (isPlain && command === "prove") {
    const request = {
      paths,
      json,
      out: undefined,
      timeout: DEFAULT_TIMEOUT,
      fresh: false,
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
