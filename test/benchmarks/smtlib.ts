// `prove` and `check` on a folder of SMT-LIB problems, against Z3 alone in the same run: `tsx FILE FOLDER [MANIFEST]`.
// The unsatisfiable problems are those that Z3 refutes in 10 s. That depends on the machine, so a manifest can fix
// them: a table with tabs, whose columns 1, 2 and 5 are a path from its folder, `unsat`, and a number.
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { filesAt } from "../../bridge/host/folders.ts";
import { Z3 } from "../../bridge/host/z3.ts";
import { folderWith } from "../prove.ts";
import { timeCommand } from "./measure.ts";

/** Without this, Z3 with proofs on is lost in a row of 20 equality diamonds. */
const OPTIONS = "(set-option :smt.dack.eq true)";

const [, , source, manifest] = process.argv;
const listed =
  manifest &&
  readFileSync(manifest, "utf8")
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([, status, , , ms]) => status === "unsat" && Number(ms) > 0)
    .map(([path]) => resolve(dirname(manifest), path));
const z3 = new Z3();
const groups = { unsat: {}, sat: {}, unknown: {} };
let alone = 0;
for (const file of filesAt(source, ".smt2")) {
  const text = readFileSync(file, "utf8");
  const { answer, ms } = await z3.solve(OPTIONS + text, 10_000);
  const isRefuted = answer.kind === "unsat";
  const isWanted = listed?.includes(resolve(file)) ?? isRefuted;
  groups[isWanted ? "unsat" : answer.kind === "sat" ? "sat" : "unknown"][relative(source, file)] = text;
  if (isWanted && isRefuted) alone += ms / 1000;
  else if (isWanted)
    console.log(`Z3 alone does not refute ${relative(source, file)}, which adds nothing to its time`);
}
await z3.close();
const [unsat, sat, unknown] = Object.values(groups).map((group) => Object.keys(group));
console.log(
  `Z3 alone, 10 s each: ${unsat.length} unsatisfiable in ${alone.toFixed(1)} s, ${sat.length} satisfiable; left out: ${unknown.join(" ")}`,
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
