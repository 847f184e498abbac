// `ert-auto run`, `erase`, `extract`, `explain` and `audit`. Their result has standard output to itself.

import { Reporter } from "./reporter.ts";
import type { Task } from "./tasks.ts";
import { inThread } from "./thread.ts";

export function program(task: Task): Promise<number> {
  return inThread(task, new Reporter(false, process.stderr));
}
