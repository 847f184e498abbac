// Answers the questions about measures that a declaration has left, from the cache or by the solver. An answer is
// only a suggestion: the declaration is elaborated with it, and each call then has a goal like any other.

import { encodeDeclaration } from "../../certificate/encode.ts";
import type { Product } from "../../elaborate/output.ts";
import type { Question } from "../../elaborate/recursion/measures.ts";
import { type Change, chooseMeasures } from "../../elaborate/recursion/ranking.ts";
import { digest } from "../../host/hashing.ts";
import { Failure } from "../../syntax/failure.ts";
import { Entailment } from "../../tactics/smt/entailment.ts";
import { at } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import type { FileState } from "../source/environment.ts";
import { rulesIn } from "./rules.ts";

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
    const entailment = new Entailment({
      library: workspace.library,
      budget,
      rules,
      solver: workspace.settings.solver,
    });
    const changes = new Map<string, Change>();
    for (const [call, { lemma, comparisons }] of asked.entries()) {
      const goal = products.find(({ global }) => global === lemma)?.hole?.goal;
      if (goal === undefined || comparisons.length === 0) continue;
      const request = { context: goal.context, goals: conjunctsOf(goal.target), ...NO_OPTIONS };
      try {
        for (const position of (await entailment.implied(request)) ?? []) {
          const { from, to, change } = at(comparisons, position);
          if (changes.get(`${call} ${from} ${to}`) !== "falls") changes.set(`${call} ${from} ${to}`, change);
        }
      } catch (error) {
        if (error instanceof Failure && error.cause === "unknown") return [];
        throw error;
      }
    }
    const change: typeof graph.change = (call, from, to) =>
      changes.get(`${call} ${from} ${to}`) ?? graph.change(call, from, to);
    const measures = chooseMeasures({ ...graph, change });
    entry = { kind: "solution", solution: measures === undefined ? [] : notesFor(measures) };
  }
  cache.set(key, entry);
  return entry.solution.flatMap((note) => note ?? []);
}

const NO_OPTIONS = { optionsOf: () => undefined, rankOf: () => 0 };

function conjunctsOf(target: Term): Term[] {
  const conjuncts: Term[] = [];
  for (let rest = target; rest.kind === "sigma"; rest = rest.operands[1])
    conjuncts.push(rest.operands[0].type);
  return conjuncts;
}
