// `prove` on a folder of TPTP problems, against each prover alone in the same run: `tsx FILE FOLDER`.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { filesAt } from "../../bridge/host/folders.ts";
import { folderWith } from "../prove.ts";
import { timeCommand } from "./measure.ts";

const PROVERS = {
  e: ["eprover", "--auto", "--silent", "--proof-object", "--cpu-limit=10"],
  spass: ["SPASS", "-TPTP", "-DocProof", "-PGiven=0", "-PProblem=0", "-TimeLimit=10"],
};

const files = filesAt(process.argv[2], ".p", ".tptp");
const copyOf = (file) => join(folderWith({ [basename(file)]: readFileSync(file) }), basename(file));
const trivial = join(folderWith({ "a.p": "fof(a, conjecture, $true)." }), "a.p");

const theorems = new Set();
for (const [name, [command, ...options]] of Object.entries(PROVERS)) {
  const total = { found: 0, proved: 0, alone: 0, ours: 0, startUp: 0 };
  for (const file of files) {
    const started = performance.now();
    const { stdout } = spawnSync(command, [...options, file], { encoding: "utf8", timeout: 12_000 });
    if (!/Proof found/.test(stdout)) continue;
    total.alone += (performance.now() - started) / 1000;
    const { seconds, reports } = timeCommand(
      "prove",
      "--fresh",
      "--timeout",
      "60",
      "--prover",
      name,
      copyOf(file),
    );
    theorems.add(file);
    total.found++;
    total.ours += seconds;
    // Start-up is most of the time and drifts with the machine, so it is measured beside each file.
    total.startUp += timeCommand("prove", "--fresh", "--prover", name, trivial).seconds;
    if (reports.at(-1).status === "proved") total.proved++;
    else console.log(`  ${basename(file)}: ${reports.at(-1).message}`);
  }
  const { found, proved, alone, ours, startUp } = total;
  const net = ours - startUp;
  console.log(
    `${name}: ${proved} of ${found}; alone ${alone.toFixed(1)} s; prove ${ours.toFixed(1)} s, and without start-up ${net.toFixed(1)} s, ${(net / alone).toFixed(1)} ×`,
  );
}
const { reports } = timeCommand("prove", "--fresh", "--prover", "z3", ...[...theorems].map(copyOf));
console.log(
  `z3, 10 s each: ${reports.filter(({ status }) => status === "proved").length} of ${theorems.size}`,
);
