// `ert-auto bench`: which files, and the table. It runs in the thread of tasks.ts.

import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { type Measured, measureFile, type Row, type ScriptSolver } from "../bridge/bench/measurement.ts";
import { SOURCE_EXTENSIONS } from "../bridge/host/files.ts";
import { filesAt } from "../bridge/host/folders.ts";
import { InstalledLibrary } from "../bridge/project/library/installed.ts";
import type { Report } from "../bridge/project/report.ts";
import { BURDEN_COLUMNS, BURDEN_MEANING, burdenLines, PHASES, pageOf, summaryOf } from "./page.ts";
import { printable } from "./reporter.ts";

const SUITE = ["paper", "explicit", "liquid"].map((name) =>
  fileURLToPath(new URL(`../../examples/${name}`, import.meta.url)),
);

/** Z3's first query takes ten times as long as its second. */
const WARM_UP = "(declare-const x Int) (assert (< x x)) (check-sat)";

export interface BenchRequest {
  readonly paths: readonly string[];
  readonly timeout: number;
  readonly format: "table" | "json" | "html";
}

/** The result is the errors in the files. */
export async function bench(
  { paths, timeout, format }: BenchRequest,
  solver: ScriptSolver,
  print: (text: string) => void,
): Promise<Report[]> {
  const files = (paths.length > 0 ? paths : SUITE.map((path) => relative(".", path) || ".")).flatMap((path) =>
    filesAt(path, ...SOURCE_EXTENSIONS),
  );
  const [stdlib, rows, errors] = [InstalledLibrary.open(), [] as Row[], [] as Report[]];
  const note = (row: Row): void => {
    rows.push(row);
    if (format === "json") print(JSON.stringify(row));
  };
  await solver.solve(WARM_UP, timeout * 1000);
  for (const file of files) errors.push(...(await measureFile(stdlib, solver, timeout, file, note)));
  if (format !== "json") print(format === "html" ? pageOf(rows) : tableOf(rows));
  return errors;
}

function tableOf(rows: readonly Row[]): string {
  const cells = (
    name: string,
    proof: string,
    { status, tokens, nodes, ms }: Measured,
    z3: string,
  ): string[] => [
    printable(name),
    proof,
    status,
    `${tokens}`,
    `${nodes}`,
    ...PHASES.map((phase) => ms[phase].toFixed(1)),
    z3,
  ];
  const header = ["theorem", "proof", "status", "tokens", "nodes", ...PHASES, "Z3 alone"];
  const blocks = rows.map(({ name, explicit, automatic, auto, tactics = ["smt"], z3 }) => [
    ...(explicit ? [cells(name, "explicit", explicit, "")] : []),
    cells(explicit ? "" : name, tactics.join("+"), automatic, z3.ms.toFixed(1)),
    ...(auto ? [cells("", "auto", auto, "")] : []),
  ]);
  const aligned = aligner([header, ...blocks.flat()], 3);
  const lines = rows.flatMap(({ file }, index) => [
    ...(file === rows[index - 1]?.file ? [] : [`-- ${printable(file)}`]),
    ...(blocks[index] ?? []).map(aligned),
  ]);
  const burdens = [BURDEN_COLUMNS, ...burdenLines(rows).map((line) => line.map(printable))];
  return [
    aligned(header),
    ...lines,
    "",
    "Times are in milliseconds.",
    ...summaryOf(rows),
    ...(burdens.length > 1 ? ["", ...burdens.map(aligner(burdens, 2)), "", BURDEN_MEANING] : []),
  ].join("\n");
}

/** Lays out a line of a table whose first columns are words, and whose others are numbers. */
function aligner(table: readonly (readonly string[])[], words: number): (line: readonly string[]) => string {
  const widths = (table[0] ?? []).map((_, column) =>
    table.reduce((most, line) => Math.max(most, line[column]?.length ?? 0), 0),
  );
  return (line) =>
    line
      .map((cell, column) =>
        column < words ? cell.padEnd(widths[column] ?? 0) : cell.padStart(widths[column] ?? 0),
      )
      .join("  ")
      .trimEnd();
}
