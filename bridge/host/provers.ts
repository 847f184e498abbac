// Finds a first-order prover, and runs it as a child process: with no shell, under a time limit, and always reaped.

import type { ChildProcessByStdio } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";
import type { Readable, Writable } from "node:stream";
import { KNOWN, type Prover, type ProverName, type ProverRunner, type Run } from "../tactics/atp/provers.ts";

const MOST_OUTPUT = 64 * 2 ** 20;

/** Told of each process group as it starts and ends, since only the main thread hears of an interrupt. */
export type Watcher = (group: number, isRunning: boolean) => void;

const IS_WINDOWS = process.platform === "win32";

export function killGroup(group: number): void {
  try {
    // Windows has no process groups, but can end a process with its descendants.
    if (IS_WINDOWS) {
      const taskkill = win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
      const { spawnSync } = process.getBuiltinModule("node:child_process");
      spawnSync(taskkill, ["/pid", `${group}`, "/t", "/f"], { stdio: "ignore", windowsHide: true });
    }
    process.kill(IS_WINDOWS ? group : -group, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** Where a command may be, in order. On Windows an entry of PATH may be quoted, and only two kinds of file start with no shell. */
export function placesOf(command: string, searchPath: string, isWindows: boolean): string[] {
  const { delimiter, join } = isWindows ? win32 : posix;
  const names = isWindows ? [`${command}.com`, `${command}.exe`] : [command];
  return (isWindows ? searchPath.replaceAll('"', "") : searchPath)
    .split(delimiter)
    .filter((folder) => folder !== "")
    .flatMap((folder) => names.map((name) => join(folder, name)));
}

function locate(command: string): string | undefined {
  return placesOf(command, process.env.PATH ?? "", IS_WINDOWS).find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}

function unstarted(error: unknown): Run["fault"] {
  const cause = error instanceof Error && "code" in error ? error.code : error;
  return { reason: `it cannot be started (${cause})` };
}

export class Provers implements ProverRunner {
  readonly #choice: ProverName | undefined;
  readonly #watcher: Watcher | undefined;
  /** One runs at a time. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(choice?: ProverName, watcher?: Watcher) {
    this.#choice = choice;
    this.#watcher = watcher;
  }

  get chosen(): Prover | undefined {
    return this.#choice === undefined
      ? [...KNOWN.values()].find(({ command }) => locate(command))
      : KNOWN.get(this.#choice);
  }

  get isAskedFor(): boolean {
    return this.#choice !== undefined;
  }

  besides(prover: Prover): Prover[] {
    return [...KNOWN.values()].filter((each) => each !== prover && locate(each.command));
  }

  run(prover: Prover, problem: string, strategy: readonly string[], limit: number): Promise<Run> {
    const run = this.#last.then(() => this.#spawn(prover, problem, strategy, limit));
    this.#last = run;
    return run;
  }

  async #spawn(prover: Prover, problem: string, strategy: readonly string[], limit: number): Promise<Run> {
    const path = locate(prover.command);
    if (path === undefined) {
      const reason = `\`${prover.command}\` is not on PATH; install it, or choose another with \`--prover\``;
      return { ms: 0, output: "", fault: { reason, isMissing: true } };
    }
    const { spawn } = await import("node:child_process");
    // While this thread works on another hole it cannot hear that the prover has ended, so that time is not counted.
    const started = performance.eventLoopUtilization();
    const waited = (): number => performance.eventLoopUtilization(started).idle;
    // Its own limit is the later one, and ends it if this process is killed. In a group of its own, all that it starts can be ended.
    const seconds = Math.min(Math.ceil(limit / 1000) + 1, 1_000_000);
    let child: ChildProcessByStdio<Writable, Readable, null>;
    try {
      child = spawn(path, [...prover.options(seconds), ...strategy], {
        stdio: ["pipe", "pipe", "ignore"],
        detached: !IS_WINDOWS,
        windowsHide: true,
      });
    } catch (error) {
      return { ms: 0, output: "", fault: unstarted(error) };
    }
    const { pid } = child;
    const chunks: Buffer[] = [];
    let [length, fault]: [number, Run["fault"]] = [0, undefined];
    const stop = (cause?: Run["fault"]): void => {
      fault ??= cause;
      // On Windows nothing keeps the number of a process that has ended from being given to another.
      if (pid !== undefined && !(IS_WINDOWS && child.exitCode !== null)) killGroup(pid);
      if (cause !== undefined) child.stdout.destroy();
    };
    if (pid !== undefined) this.#watcher?.(pid, true);
    const expire = (): void => {
      if (waited() >= limit) stop("time");
      else timer = setTimeout(expire, Math.min(limit - waited(), 2 ** 31 - 1));
    };
    let timer = setTimeout(expire, 0);
    child.stdin.on("error", () => undefined).end(problem);
    child.stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      length += chunk.length;
      if (length > MOST_OUTPUT) stop({ reason: "it prints without end" });
    });
    child.on("error", (error) => stop(unstarted(error)));
    child.on("exit", (_, signal) => stop(signal ? { reason: `it was ended by ${signal}` } : undefined));
    await new Promise((resolve) => child.on("close", resolve));
    clearTimeout(timer);
    if (pid !== undefined) this.#watcher?.(pid, false);
    const output = Buffer.concat(chunks).toString().replaceAll("\r\n", "\n");
    return { ms: waited(), output, fault };
  }
}
