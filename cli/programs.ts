// `ert-auto run`, `erase` and `extract`. Their result has standard output to itself.

import { Reporter } from "./reporter.ts";
import type { ProgramTask } from "./tasks.ts";
import { inThread } from "./thread.ts";

export function program(task: ProgramTask): Promise<number> {
  return inThread(task, new Reporter(false, process.stderr));
}
