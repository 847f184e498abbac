// The time of each hole in some files, and whether its verdict survives rewritings that mean nothing.
// Usage: node --stack-size=6000 --import tsx test/benchmarks/automation.ts [--rewritings N] [FOLDER]
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { filesAt } from "../../bridge/host/folders.ts";
import { TACTICS } from "../../bridge/tactics/registry.ts";
import { freeVariables, Substituter } from "../../bridge/term/substitute.ts";
import { proveText, verdictOf } from "../prove.ts";
import { median } from "./measure.ts";

const { values: flags, positionals } = parseArgs({
  options: { rewritings: { type: "string", default: "0" } },
  allowPositionals: true,
});
const TIMEOUT = 10;
const NOISE = `theorem noise (u v: Nat) (z: Int) (w: List Nat) (c: Array Int)
  (_: u + 3 < v) (_: z ≤ toInt v) (_: length w = u) (_: ∀ k: Nat, (h: k < size c) ⇒ 0 ≤ Array.get c k h) : u < v := smt`;

let state = 1;
function random() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

/** In a random order that keeps each variable after those that its type needs. `smt` lets a hypothesis be anywhere. */
function shuffled(variables, isFree) {
  const [left, order] = [new Set(variables), []];
  const needs = new Map(
    variables.map((each) => [each, each.mode === "type" ? [] : freeVariables(each.type)]),
  );
  const blocks = (need) => left.has(need) && !(isFree && need.mode === "proof");
  while (left.size > 0) {
    const ready = [...left].filter((each) => !needs.get(each).some(blocks));
    const next = ready.find(({ mode }) => mode === "type") ?? ready[Math.floor(random() * ready.length)];
    left.delete(next);
    order.push(next);
  }
  return order;
}

/** With new names, its context in another order, and perhaps with hypotheses about other things. */
function rewritten(goal, tactic, extra) {
  const substituter = new Substituter();
  const all = [...goal.context, ...extra];
  const renamed = new Map();
  for (const each of shuffled(all, false))
    renamed.set(each, substituter.rename(each, `v${Math.floor(random() * 1e6)}`));
  const facts = goal.facts.map((each) => renamed.get(each));
  const others = [...renamed.values()].filter((each) => !facts.includes(each));
  const context = [...shuffled(others, tactic === "smt"), ...facts];
  return { ...goal, context, facts, target: substituter.apply(goal.target) };
}

const holes = [];
let [noise, file, turn] = [undefined, "", Promise.resolve()];

/** One at a time, so that no hole waits for another. */
async function measure(name, tactic, goal, resources, premises) {
  const run = async (own) => {
    const budget = resources.budget.another(TIMEOUT);
    const outcome = await tactic(own, { ...resources, budget }, premises).then(
      (result) => ({ verdict: "proved", result }),
      (error) => ({ verdict: error.cause ?? `${error}`, error }),
    );
    return { ...outcome, ms: budget.spent };
  };
  const first = await run(goal);
  const others = [];
  for (let count = 0; noise !== undefined && count < Number(flags.rewritings); count++)
    others.push((await run(rewritten(goal, name, count % 2 === 0 ? noise : []))).verdict);
  if (noise !== undefined) holes.push({ file, name, ms: first.ms, verdict: first.verdict, others });
  noise ??= goal.context;
  if ("error" in first) throw first.error;
  return first.result;
}

for (const entry of TACTICS) {
  const { name, load } = entry;
  entry.load = async () => {
    const tactic = await load();
    return (goal, resources, premises) => {
      const result = turn.then(() => measure(name, tactic, goal, resources, premises));
      turn = result.catch(() => undefined);
      return result;
    };
  };
}

await proveText(NOISE);
const [folder = join(import.meta.dirname, "../acceptance/automation")] = positionals;
for (const path of filesAt(folder, ".ert")) {
  file = basename(path);
  const { reports } = await proveText(readFileSync(path, "utf8"), { timeout: TIMEOUT });
  await turn;
  const failed = reports.filter(({ status }) => status !== "proved");
  const own = holes.filter((hole) => hole.file === file);
  const slowest = Math.max(0, ...own.map(({ ms }) => ms));
  const changed = own.flatMap(({ name, verdict, others }) =>
    others.filter((other) => other !== verdict).map((other) => `${name} ${verdict} → ${other}`),
  );
  const notes = [...failed.map((report) => `${report.name} ${verdictOf(report)}`), ...changed];
  console.log(`${file}: ${own.length} holes, the slowest ${slowest.toFixed(0)} ms. ${notes.join(", ")}`);
}

const times = holes.map(({ ms }) => ms);
console.log(
  `${holes.length} holes: median ${median(times).toFixed(0)} ms, slowest ${Math.max(...times).toFixed(0)} ms`,
);
const trials = holes.flatMap(({ verdict, others }) => others.map((other) => other === verdict));
if (trials.length > 0)
  console.log(`${trials.filter(Boolean).length} of ${trials.length} rewritings keep the verdict`);
