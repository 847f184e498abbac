// `prove` and `check` on a folder of SMT-LIB problems, against Z3 alone in the same run: `tsx FILE FOLDER`.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { filesAt } from "../../bridge/project/files.ts";
import { Z3 } from "../../bridge/smt/solver.ts";
import { folderWith } from "../prove.ts";
import { timeCommand } from "./measure.ts";

const [, , source] = process.argv;
const z3 = new Z3();
const groups = { unsat: {}, sat: {}, unknown: {} };
let alone = 0;
for (const file of filesAt(source, ".smt2")) {
  const text = readFileSync(file, "utf8");
  const { answer, ms } = await z3.solve(text, 10_000);
  groups[answer.kind][relative(source, file)] = text;
  if (answer.kind === "unsat") alone += ms / 1000;
}
await z3.close();
const [unsat, sat, unknown] = Object.values(groups).map((group) => Object.keys(group));
console.log(
  `Z3 alone, 10 s each: ${unsat.length} unsatisfiable in ${alone.toFixed(1)} s, ${sat.length} satisfiable; no answer on ${unknown.join(" ")}`,
);

let slowest = [];

function measure(label, folder, ...command) {
  const { seconds, megabytes, reports } = timeCommand(...command, folder);
  const failures = reports.filter(({ status }) => status !== "proved");
  console.log(
    `${label}: ${reports.length - failures.length} proved, ${seconds.toFixed(1)} s, ${(seconds / alone).toFixed(2)} × Z3, ${megabytes.toFixed(0)} MB`,
  );
  slowest = reports.toSorted((one, other) => other.ms - one.ms).slice(0, 3);
  for (const { file, status, ms, message } of reports) {
    if ((status === "proved") === (label === "satisfiable") || ms > 5000)
      console.log(`  ${relative(folder, file)}: ${status}, ${ms} ms ${message ?? ""}`);
  }
}

const folder = folderWith(groups.unsat);
measure("prove --fresh", folder, "prove", "--fresh", "--timeout", "60");
const hardest = slowest.map(({ file }) => file);
measure("check", folder, "check");
measure("satisfiable", join(folderWith(groups.sat)), "prove", "--fresh");
for (const file of hardest) {
  const { megabytes } = timeCommand("prove", "--fresh", "--timeout", "60", file);
  console.log(`${relative(folder, file)} alone: ${megabytes.toFixed(0)} MB`);
}
