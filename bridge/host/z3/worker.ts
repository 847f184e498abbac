// The thread that holds Z3. Any exception ends it, since Z3 is of no use after an abort.

import { parentPort, workerData } from "node:worker_threads";
import type { Question, Reply } from "../../tactics/smt/query.ts";
import { answerTo } from "../../tactics/smt/z3/answer.ts";
import { loadZ3 } from "./loading.ts";

const progress: BigInt64Array = workerData;
const api = await loadZ3();

parentPort?.on("message", (query: Question | string) => {
  const started = performance.now();
  Atomics.store(progress, 1, BigInt(Date.now()));
  api.searchMs = 0;
  const answer = answerTo(api, query);
  const reply: Reply = { answer, ms: performance.now() - started, searchMs: api.searchMs };
  Atomics.store(progress, 1, 0n);
  Atomics.add(progress, 0, 1n);
  parentPort?.postMessage(reply);
});
