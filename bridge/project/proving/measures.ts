// Answers the questions about measures that a declaration has left, from the cache or by the solver. An answer is
// only a suggestion: the declaration is elaborated with it, and each call then has a goal like any other.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Goal, Product } from "../../elaborate/output.ts";
import type { Comparison, Question } from "../../elaborate/recursion/measures.ts";
import {
  type CallGraph,
  type Change,
  type Component,
  chooseMeasures,
} from "../../elaborate/recursion/ranking.ts";
import { digest } from "../../host/hashing.ts";
import { Failure } from "../../syntax/failure.ts";
import { briefly, quickly } from "../../tactics/induction/task.ts";
import { Entailment } from "../../tactics/smt/entailment.ts";
import type { Resources } from "../../tactics/smt/tactic.ts";
import { at } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import type { FileState } from "../source/environment.ts";
import { rulesIn } from "./rules.ts";

const NO_OPTIONS = { optionsOf: () => undefined, rankOf: () => 0 };
/** How many comparisons are given to `smt`, and the work for each. */
const [MOST_GOALS, WORK_FOR_A_GOAL] = [24, 300_000];

/** The notes that answer a question. None if no measure is found. `products` are those that it was asked among. */
export async function answer(
  state: FileState,
  products: readonly Product[],
  question: Question,
): Promise<string[]> {
  const { workspace, cache } = state;
  const [rules, budget] = [rulesIn(state), workspace.budget()];
  const { graph, asked, notesFor } = question;
  const meanings = [
    ...asked.map(({ lemma }) => lemma),
    ...products.flatMap(({ global }) => (global.kind === "theorem" ? [] : global)),
  ];
  const labels = notesFor(
    graph.counts.map((length) => Array.from({ length }, (_, candidate) => ({ candidate }))),
  );
  const digests = meanings.map((each) => workspace.digestOf(encodeDeclaration(each)));
  const key = `measures ${digest(rules.digest, ...labels, ...digests)}`;
  let entry = cache.get(key);
  if (entry?.kind !== "solution") {
    const resources = { library: workspace.library, budget, rules, solver: workspace.settings.solver };
    try {
      const measures = await search(resources, products, question);
      entry = { kind: "solution", solution: measures === undefined ? [] : notesFor(measures) };
    } catch (error) {
      if (error instanceof Failure && error.cause === "unknown") return [];
      throw error;
    }
  }
  cache.set(key, entry);
  return entry.solution.flatMap((note) => note ?? []);
}

/** One entailment query for each call settles most comparisons. `smt` does more, and is asked only where that is of use. */
async function search(
  resources: Resources,
  products: readonly Product[],
  { graph, asked }: Question,
): Promise<Component[][] | undefined> {
  const [entailment, changes] = [new Entailment(resources), new Map<string, Change>()];
  const change: CallGraph["change"] = (call, from, to) =>
    changes.get(`${call} ${from} ${to}`) ?? graph.change(call, from, to);
  const note = (call: number, { from, to, change: found }: Comparison): void => {
    if (change(call, from, to) !== "falls") changes.set(`${call} ${from} ${to}`, found);
  };
  const open: { call: number; comparison: Comparison; goal: Goal; position: number }[] = [];
  for (const [call, { lemma, comparisons }] of asked.entries()) {
    const goal = products.find(({ global }) => global === lemma)?.hole?.goal;
    if (goal === undefined || comparisons.length === 0) continue;
    const goals = conjunctsOf(goal.target);
    const implied = (await entailment.implied({ context: goal.context, goals, ...NO_OPTIONS })) ?? [];
    for (const [position, comparison] of comparisons.entries()) {
      if (implied.includes(position)) note(call, comparison);
      else open.push({ call, comparison, goal: { ...goal, target: at(goals, position) }, position });
    }
  }
  let [measures, tries] = [chooseMeasures({ ...graph, change }), 0];
  for (const { call, comparison, goal } of open.sort((one, other) => one.position - other.position)) {
    if (measures !== undefined || tries >= MOST_GOALS) break;
    const known = change(call, comparison.from, comparison.to);
    if (known === "falls" || known === comparison.change) continue;
    tries++;
    if ((await briefly(resources, WORK_FOR_A_GOAL, (own) => quickly(goal, own))) === undefined) continue;
    note(call, comparison);
    measures = chooseMeasures({ ...graph, change });
  }
  return measures;
}

function conjunctsOf(target: Term): Term[] {
  const conjuncts: Term[] = [];
  for (let rest = target; rest.kind === "sigma"; rest = rest.operands[1])
    conjuncts.push(rest.operands[0].type);
  return conjuncts;
}
