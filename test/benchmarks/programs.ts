// `run` against its own start-up, and the extracted insertion sort against the same algorithm written directly.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../bridge/extract/compile.ts";
import { folderWith } from "../prove.ts";
import { MAIN, median, timeNode } from "./measure.ts";

const NAMES = ["datatypes.ert", "sorting.ert"];
const folder = folderWith(
  Object.fromEntries(
    NAMES.map((name) => [name, readFileSync(new URL(`../acceptance/programs/${name}`, import.meta.url))]),
  ),
);
const [datatypes, sorting] = NAMES.map((name) => join(folder, name));
const numbers = (count) =>
  Array.from({ length: count }, (_, index) => ((BigInt(index) ** 3n * 7919n) % 100003n) - 50000n);

for (const [label, file, expression] of [
  ["start-up", datatypes, "0"],
  ["gcd of 200 digits", datatypes, `gcd ${7n ** 236n} ${3n ** 419n}`],
  ["factorial 1000", datatypes, "factorial 1000"],
  ["sort of 2,000", sorting, `sort [${numbers(2000).join(", ")}]`],
]) {
  const runs = Array.from({ length: 5 }, () => timeNode(MAIN, "run", file, expression));
  if (runs.some(({ status }) => status !== 0)) throw new Error(runs[0].stderr);
  console.log(
    `run, ${label}: ${median(runs.map(({ seconds }) => seconds)).toFixed(2)} s; the first time ${runs[0].seconds.toFixed(2)} s`,
  );
}

const extracted = await compile(timeNode(MAIN, "extract", sorting).stdout);
const cons = (head, tail) => ({ tag: "cons", head, tail });
const insert = (x, l) => (l.tag === "nil" || x <= l.head ? cons(x, l) : cons(l.head, insert(x, l.tail)));
const sort = (l) => (l.tag === "nil" ? l : insert(l.head, sort(l.tail)));

for (const count of [200, 2000, 5000]) {
  const input = extracted.fromArray(numbers(count));
  if (`${extracted.toArray(extracted.sort(input))}` !== `${extracted.toArray(sort(input))}`)
    throw new Error("the sorts differ");
  const time = (algorithm) => {
    const started = performance.now();
    for (let turn = 0; turn < 1e7 / count ** 2; turn++) algorithm(input);
    return performance.now() - started;
  };
  const ratios = Array.from({ length: 9 }, () => time(extracted.sort) / time(sort));
  console.log(`extracted sort of ${count}: ${median(ratios).toFixed(2)} × the direct one`);
}
