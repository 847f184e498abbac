// The commands whose result has standard output to itself.

import { Reporter } from "./reporter.ts";
import type { Task } from "./tasks.ts";
import { runTask } from "./thread.ts";

export function program(task: Task): Promise<number> {
  return runTask(task, new Reporter(false, process.stderr));
}
