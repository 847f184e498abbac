// Runs a task in a thread of its own, and ends its provers if this process is interrupted.

import { killGroup } from "../bridge/host/provers.ts";
import { startThread } from "../bridge/host/thread.ts";
import { tuneForProving } from "./engine.ts";
import type { Reporter } from "./reporter.ts";
import { endBy, SIGNALS } from "./signals.ts";
import { FAILURE_STATUS } from "./status.ts";
import type { Message, Task } from "./tasks.ts";

tuneForProving();

/** These run the very files that `audit` lists. The others run a bundle of tasks.ts, which loads faster. */
const LISTED: readonly Task["command"][] = ["check", "audit", "extract"];

/** The provers that are running. Per process, as the handlers of signals are. */
const groups = new Set<number>();

function interrupt(signal: NodeJS.Signals): void {
  for (const group of [...groups]) {
    killGroup(group);
    watch(group, false);
  }
  endBy(signal);
}

/** While provers run, a signal that ends this process ends them first. */
function watch(group: number, isRunning: boolean): void {
  if (isRunning) groups.add(group);
  else groups.delete(group);
  for (const signal of SIGNALS) {
    process.off(signal, interrupt);
    if (groups.size > 0) process.on(signal, interrupt);
  }
}

/** The exit status. */
export function inThread(task: Task, listener: (message: Message) => void): Promise<number> {
  const script = LISTED.includes(task.command) ? "./tasks.js" : "./prover.js";
  const worker = startThread(new URL(script, import.meta.url), { workerData: task }, ({ message }) =>
    listener({ kind: "complaint", text: message }),
  );
  let status = FAILURE_STATUS;
  worker.on("message", (message: Message) => {
    if (message.kind === "status") ({ status } = message);
    else if (message.kind === "process") watch(message.group, message.isRunning);
    else listener(message);
  });
  return new Promise((resolve) => worker.on("exit", () => resolve(status)));
}

export function deliver(message: Message, reporter: Reporter): void {
  if (message.kind === "report") reporter.report(message.report);
  else if (message.kind === "summary") reporter.summarise(message.file, message.outcome);
  else if (message.kind === "complaint") reporter.complain(message.text);
  else if (message.kind === "result") process.stdout.write(message.text);
}

export function runTask(task: Task, reporter: Reporter): Promise<number> {
  return inThread(task, (message) => deliver(message, reporter));
}
