#!/usr/bin/env node
// The command line: its grammar, and the exit status. Each command loads only what it needs.

import { readFileSync } from "node:fs";
import yargs from "yargs";
import { USAGE_STATUS, UsageError } from "./status.ts";

const { version }: { version: string } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);

const JSON_OPTION = {
  type: "boolean",
  default: false,
  describe: "Print one line of JSON for each declaration",
} as const;

// A reader that has seen enough, such as `head`, is no fault, and the work goes on.
process.stdout.on("error", () => undefined);

/** An option that is given twice has its last value. */
function last<Value>(given: Value | Value[]): Value {
  return Array.isArray(given) ? (given.at(-1) as Value) : given;
}

try {
  await yargs(process.argv.slice(2))
    .scriptName("ert-auto")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false })
    .command(
      "prove [paths..]",
      "Fill the holes of .ert files, check them, and write their certificates",
      (command) =>
        command
          .positional("paths", {
            type: "string",
            array: true,
            default: [],
            defaultDescription: "",
            describe: "Files or folders",
          })
          .option("out", {
            type: "string",
            requiresArg: true,
            coerce: last<string>,
            describe: "Where to write the certificate of a single file",
          })
          .option("timeout", {
            type: "number",
            requiresArg: true,
            coerce: last<number>,
            default: 10,
            describe: "Seconds for each hole, to solve and to replay",
          })
          .option("fresh", { type: "boolean", default: false, describe: "Reuse no earlier proof" })
          .option("json", JSON_OPTION),
      async ({ _: rest, paths, out, timeout, fresh, json }) => {
        const { prove } = await import("./prove.ts");
        process.exitCode = await prove({
          paths: [...paths, ...rest.slice(1).map(String)],
          out,
          timeout,
          fresh,
          json,
        });
      },
    )
    .command(
      "check [certificates..]",
      "Check certificates with the kernel alone",
      (command) =>
        command
          .positional("certificates", {
            type: "string",
            array: true,
            default: [],
            defaultDescription: "",
            describe: "Files or folders",
          })
          .option("json", JSON_OPTION),
      async ({ _: rest, certificates, json }) => {
        const { check } = await import("./check.ts");
        process.exitCode = check([...certificates, ...rest.slice(1).map(String)], json);
      },
    )
    .demandCommand(1, "name a command")
    .strict()
    .version(version)
    .alias("help", "h")
    .detectLocale(false)
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .fail((message: string | null, error: Error | undefined) => {
      throw message === null && error !== undefined ? error : new UsageError(message ?? "");
    })
    .parseAsync();
} catch (error) {
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(
    `ert-auto: ${message}\n${error instanceof UsageError ? "See `ert-auto --help`.\n" : ""}`,
  );
  process.exitCode = USAGE_STATUS;
}
