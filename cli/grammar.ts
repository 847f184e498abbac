// The grammar of the command line. Each command loads only what it needs.

import { readFileSync } from "node:fs";
import yargs, { type Argv } from "yargs";
import { PROVER_NAMES, type ProverName } from "../bridge/tactics/atp/provers.ts";
import { completionScript, SHELLS } from "./completion.ts";
import { EXAMPLES } from "./examples.ts";
import { DEFAULT_TIMEOUT, UsageError } from "./status.ts";

const { version }: { version: string } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);

/** An option that is given twice has its last value. */
function last<Value>(given: Value | Value[]): Value {
  return Array.isArray(given) ? (given.at(-1) as Value) : given;
}

function seconds(given: number | number[]): number {
  if (!(last(given) > 0)) throw new UsageError("--timeout takes a positive number of seconds");
  return last(given);
}

function count(given: number | number[]): number {
  if (!Number.isInteger(last(given)) || last(given) < 1)
    throw new UsageError("--jobs takes a positive whole number");
  return last(given);
}

function path(given: string | string[]): string {
  if (last(given) === "") throw new UsageError("a path cannot be empty");
  return last(given);
}

const PATHS = {
  type: "string",
  array: true,
  default: [] as string[],
  defaultDescription: "",
  describe: "Files or folders",
} as const;
const FILE = { type: "string", demandOption: true, describe: "An .ert file" } as const;
const PATH_OPTION = { type: "string", requiresArg: true, coerce: path } as const;
const JSON_LINES = {
  type: "boolean",
  default: false,
  describe: "Print one line of JSON for each declaration",
} as const;
const TIMEOUT = {
  type: "number",
  requiresArg: true,
  coerce: seconds,
  default: DEFAULT_TIMEOUT,
  describe: "Seconds for each hole, to solve and to replay",
} as const;

function withExamples(command: Argv, name: keyof typeof EXAMPLES): Argv {
  return command.example(EXAMPLES[name].map(([words, purpose]) => [`$0 ${name} ${words}`.trim(), purpose]));
}

/** Put before an expression such as `-7 / 2`, so that it is not read as options. No argument can hold it. */
const SHIELD = "\0";

/** Runs the command that the arguments name. Throws a `UsageError`. */
export async function parseAndRun(given: readonly string[]): Promise<void> {
  const words = given.map((word, position) =>
    given[0] === "run" && position > 1 && /^-[^-h]|^-h./.test(word) ? SHIELD + word : word,
  );
  await yargs(words)
    .scriptName("ert-auto")
    .parserConfiguration({ "parse-positional-numbers": false, "dot-notation": false })
    .command(
      "prove [paths..]",
      "Fill the holes of .ert files, check them, and write their certificates",
      (command) =>
        withExamples(command, "prove")
          .positional("paths", PATHS)
          .option("out", { ...PATH_OPTION, describe: "Where to write the certificate of a single file" })
          .option("timeout", TIMEOUT)
          .option("fresh", { type: "boolean", default: false, describe: "Reuse no earlier proof" })
          .option("watch", {
            type: "boolean",
            default: false,
            describe: "Prove again whatever a change affects",
          })
          .option("prover", {
            choices: PROVER_NAMES,
            requiresArg: true,
            coerce: last<ProverName>,
            describe: "For `atp`; by default the first of E, Vampire and SPASS on PATH, or else Z3",
          })
          .option("suggest", {
            type: "boolean",
            default: false,
            describe: "Print a proof to paste for each `auto`",
          })
          .option("jobs", {
            type: "number",
            requiresArg: true,
            coerce: count,
            describe: "How many cores to use; by default all, up to 4",
          })
          .option("json", JSON_LINES),
      async ({ _: rest, paths, out, timeout, fresh, prover, suggest, jobs, json, watch }) => {
        const prove = watch ? (await import("./watch.ts")).watch : (await import("./prove.ts")).prove;
        process.exitCode = await prove({
          paths: [...paths, ...rest.slice(1).map(String)],
          out,
          timeout,
          fresh,
          prover,
          suggests: suggest,
          jobs,
          json,
        });
      },
    )
    .command(
      "check [certificates..]",
      "Check certificates with the kernel alone",
      (command) =>
        withExamples(command, "check")
          .positional("certificates", PATHS)
          .option("source", { ...PATH_OPTION, describe: "Also that it proves what this file states" })
          .option("json", JSON_LINES),
      async ({ _: rest, certificates, source, json }) => {
        const { check, checkWithSource } = await import("./check.ts");
        const paths = [...certificates, ...rest.slice(1).map(String)];
        process.exitCode =
          source === undefined ? check(paths, json) : await checkWithSource(paths, source, json);
      },
    )
    .command(
      "audit [certificate]",
      "List the trusted code, or show what a certificate proves",
      (command) =>
        withExamples(command, "audit")
          .positional("certificate", { type: "string" })
          .option("json", { ...JSON_LINES, describe: "Print one JSON object" }),
      async ({ certificate, json }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({ command: "audit", certificate, json });
      },
    )
    .command(
      "explain <file> [name]",
      "Print the source with every hole written out",
      (command) =>
        withExamples(command, "explain")
          .positional("file", FILE)
          .positional("name", { type: "string", describe: "Just this declaration, and those that it needs" })
          .option("timeout", TIMEOUT),
      async ({ file, name, timeout }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({ command: "explain", file, name, timeout });
      },
    )
    .command(
      "run <file> <expression>",
      "Evaluate an expression, and print its value",
      (command) =>
        withExamples(command, "run")
          .positional("file", FILE)
          .positional("expression", {
            type: "string",
            demandOption: true,
            describe: "In quotes, as one argument",
          })
          .option("timeout", TIMEOUT),
      async ({ file, expression, timeout }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({
          command: "run",
          file,
          expression: expression.replace(SHIELD, ""),
          timeout,
        });
      },
    )
    .command(
      "erase <file> [name]",
      "Print definitions as λstlc terms, with their simple types",
      (command) =>
        withExamples(command, "erase")
          .positional("file", FILE)
          .positional("name", { type: "string", describe: "Just this declaration" })
          .option("timeout", TIMEOUT),
      async ({ file, name, timeout }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({ command: "erase", file, name, timeout });
      },
    )
    .command(
      "extract <file>",
      "Write a file's definitions as a TypeScript module",
      (command) =>
        withExamples(command, "extract")
          .positional("file", FILE)
          .option("out", { ...PATH_OPTION, describe: "Where to write it, in place of standard output" })
          .option("timeout", TIMEOUT),
      async ({ file, out, timeout }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({ command: "extract", file, out, timeout });
      },
    )
    .command(
      "import <problem>",
      "Print an SMT-LIB, TIP or TPTP problem as source",
      (command) =>
        withExamples(command, "import").positional("problem", {
          ...FILE,
          describe: "An .smt2, .p or .tptp file",
        }),
      async ({ problem }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({ command: "import", file: problem, timeout: 0 });
      },
    )
    .command(
      "bench [paths..]",
      "Measure automation against explicit proofs, and against Z3 alone",
      (command) =>
        withExamples(command, "bench")
          .positional("paths", { ...PATHS, describe: "Files or folders; by default the shipped suite" })
          .option("timeout", TIMEOUT)
          .option("json", { type: "boolean", describe: "Print one line of JSON for each theorem" })
          .option("html", {
            type: "boolean",
            conflicts: "json",
            describe: "Print one self-contained page with charts",
          }),
      async ({ paths, timeout, json, html }) => {
        const { program } = await import("./programs.ts");
        process.exitCode = await program({
          command: "bench",
          paths,
          timeout,
          format: json ? "json" : html ? "html" : "table",
        });
      },
    )
    .command(
      "lsp",
      "Serve an editor, over standard input and output",
      (command) =>
        withExamples(command, "lsp")
          .option("stdio", { type: "boolean", describe: "Changes nothing: there is no other transport" })
          .option("clientProcessId", { type: "number", describe: "End when this process does" }),
      async () => (await import("./lsp/server.ts")).serve(version),
    )
    .command(
      "completion [shell]",
      "Print a script that completes commands and options",
      (command) =>
        withExamples(command, "completion").positional("shell", {
          choices: SHELLS,
          describe: "By default that of $SHELL, or else bash",
        }),
      ({ shell }) => {
        process.stdout.write(completionScript(shell));
      },
    )
    .epilogue("`$0 COMMAND --help` has its options and examples.")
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
}
