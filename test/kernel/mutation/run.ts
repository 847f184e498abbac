// Mutation testing of kernel/ with Stryker, on a copy in a temporary folder. Prints the mutants that survive.
//
//   nice npx tsx test/kernel/mutation/run.ts [kernel/FILE.ts[:FIRST-LAST] ...]

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PACKAGES = ["@stryker-mutator/core@9.6.1", "esbuild@0.28.2", "uvu@0.5.6"];
const PROJECT = join(import.meta.dirname, "../../..");

interface Position {
  readonly line: number;
  readonly column: number;
}

interface MutatedFile {
  readonly source: string;
  readonly mutants: readonly {
    readonly status: string;
    readonly replacement: string;
    readonly location: { readonly start: Position; readonly end: Position };
  }[];
}

function mutate(folder: string, targets: readonly string[]): Record<string, MutatedFile> {
  const run = (command: string, ...parameters: string[]): unknown =>
    execFileSync(command, parameters, { cwd: folder, stdio: "inherit" });
  for (const part of ["kernel", "bridge/term", "bridge/certificate", "test/kernel"]) {
    cpSync(join(PROJECT, part), join(folder, part), { recursive: true });
  }
  cpSync(join(PROJECT, "kernel"), join(folder, "intact/kernel"), { recursive: true });
  const configuration = {
    mutate: targets,
    plugins: ["./test/kernel/mutation/runner.mjs"],
    testRunner: "bundled",
    concurrency: 1,
    timeoutMS: 10_000,
    timeoutFactor: 0,
    disableTypeChecks: false,
    reporters: ["json", "progress-append-only"],
    jsonReporter: { fileName: "report.json" },
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  writeFileSync(join(folder, "stryker.config.json"), JSON.stringify(configuration));
  run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...PACKAGES);
  run("npx", "stryker", "run");
  return JSON.parse(readFileSync(join(folder, "report.json"), "utf8")).files;
}

function report(files: Record<string, MutatedFile>): void {
  const totals: Record<string, number> = {};
  const brief = (code: string): string => code.replace(/\s+/g, " ").slice(0, 90);
  for (const [name, { source, mutants }] of Object.entries(files)) {
    const lines = source.split("\n");
    const offset = ({ line, column }: Position): number =>
      lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    const ordered = mutants.toSorted(
      (left, right) => offset(left.location.start) - offset(right.location.start),
    );
    for (const { status, replacement, location } of ordered) {
      totals[status] = (totals[status] ?? 0) + 1;
      if (status === "Killed") continue;
      const original = source.slice(offset(location.start), offset(location.end));
      console.log(`${status} ${name}:${location.start.line}  ${brief(original)}  →  ${brief(replacement)}`);
    }
  }
  console.log(totals);
}

const folder = mkdtempSync(join(tmpdir(), "ert-mutation-"));
try {
  report(mutate(folder, process.argv.length > 2 ? process.argv.slice(2) : ["kernel/*.ts"]));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
