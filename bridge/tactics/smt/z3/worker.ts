// The thread that holds Z3. Any exception ends it, since Z3 is of no use after an abort.

import { parentPort, workerData } from "node:worker_threads";
import type { Answer, Question, Reply } from "../query.ts";
import { Api } from "./api.ts";
import { searchInstances } from "./instances.ts";
import { screen } from "./screening.ts";
import { runScript, search } from "./search.ts";

const progress: BigInt64Array = workerData;
const api = await Api.load();

function answerTo(question: Question | string): Answer {
  if (typeof question === "string") return runScript(api, question);
  if ("script" in question) return searchInstances(api, question);
  return "wanted" in question ? screen(api, question) : search(api, question);
}

parentPort?.on("message", (query: Question | string) => {
  const started = performance.now();
  Atomics.store(progress, 1, BigInt(Date.now()));
  api.searchMs = 0;
  const answer = answerTo(query);
  const reply: Reply = { answer, ms: performance.now() - started, searchMs: api.searchMs };
  Atomics.store(progress, 1, 0n);
  Atomics.add(progress, 0, 1n);
  parentPort?.postMessage(reply);
});
