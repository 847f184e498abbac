// The examples of array bounds against one trivial theorem, and the cost of ten times as many functions.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../prove.ts";
import { median, timeCommand } from "./measure.ts";

const ROUNDS = Number(process.argv[2] ?? 5);
const FOLDER = new URL("../../examples/liquid/", import.meta.url);
const range = (count, each) => Array.from({ length: count }, (_, index) => each(index));

/** In a new folder, so that nothing can be reused. */
function secondsFor(text) {
  const { seconds, reports } = timeCommand("prove", "--fresh", join(folderWith({ "a.ert": text }), "a.ert"));
  const failure = reports.find(({ status }) => status !== "proved");
  if (failure !== undefined || reports.length === 0)
    throw new Error(`not proved: ${JSON.stringify(failure)}`);
  return seconds;
}

/** The two take turns, so that a change in the machine's load meets both. */
function compare(label, first, second) {
  const rounds = range(ROUNDS, () => [secondsFor(first), secondsFor(second)]);
  const [before, after] = range(2, (column) => median(rounds.map((round) => round[column])));
  const ratio = median(rounds.map(([one, other]) => other / one));
  console.log(`${label}: ${before.toFixed(2)} s → ${after.toFixed(2)} s, ×${ratio.toFixed(1)}`);
}

for (const name of readdirSync(FOLDER).filter((each) => each.endsWith(".ert")))
  compare(name, "theorem t (x: Nat) : x ≤ x + 1 := smt", readFileSync(new URL(name, FOLDER), "utf8"));

// Each has a constant of its own, so that no two have the same obligations.
const loop = (index, start) => `def f${index} (a: Array Int) : {r: Array Int | size r = size a} :=
  let rec go (b: Array Int) (i: Nat) : Array Int decreasing size a - i :=
    if size a ≤ i + ${index} then b else go (Array.set b i (Array.get b (i + ${index}))) (i + 1)
  in go ${start} 0`;

for (const [label, each] of [
  ["independent functions", (index) => loop(index, "a")],
  ["functions in a chain", (index) => loop(index, index === 0 ? "a" : `(f${index - 1} a)`)],
])
  compare(`${label}, 10 → 100`, ...[10, 100].map((count) => range(count, each).join("\n")));
