// What Z3 does with each kind of question. It runs in Z3's thread.

import type { Answer, Question } from "../query.ts";
import type { Api } from "./api.ts";
import { decideEntailment } from "./entailment.ts";
import { searchInstances } from "./instances.ts";
import { runScript, search } from "./search.ts";

export function answerTo(api: Api, question: Question | string): Answer {
  if (typeof question === "string") return runScript(api, question);
  api.work = 0;
  return { ...outcomeOf(api, question), work: api.work };
}

function outcomeOf(api: Api, question: Question): Answer {
  if ("script" in question) return searchInstances(api, question);
  return "wanted" in question ? decideEntailment(api, question) : search(api, question);
}
