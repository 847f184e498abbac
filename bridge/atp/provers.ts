// Finds a first-order prover, and runs it as a child process: with no shell, under a time limit, and always reaped.

import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

export const PROVER_NAMES = ["z3", "e", "spass", "vampire"] as const;
export type ProverName = (typeof PROVER_NAMES)[number];

export interface Prover {
  readonly title: string;
  readonly command: string;
  readonly format: "tstp" | "spass";
  readonly options: (seconds: number) => string[];
  /** Further options for each attempt. The last keeps to the plainest inferences. */
  readonly strategies: readonly (readonly string[])[];
}

// biome-ignore format: a table
const KNOWN: ReadonlyMap<ProverName, Prover> = new Map<ProverName, Prover>([
  ["e", {
    title: "E", command: "eprover", format: "tstp",
    options: (seconds) => ["--tstp-format", "--silent", "--proof-object", `--cpu-limit=${seconds}`],
    strategies: [
      ["--auto"],
      ["--satauto-schedule"],
      ["--term-ordering=KBO6", "--literal-selection-strategy=SelectComplexExceptUniqMaxHorn", "--ac-handling=None"],
    ],
  }],
  ["vampire", {
    title: "Vampire", command: "vampire", format: "tstp",
    options: (seconds) => ["--input_syntax", "tptp", "--proof", "tptp", "--avatar", "off", "-t", `${seconds}`],
    strategies: [[]],
  }],
  ["spass", {
    title: "SPASS", command: "SPASS", format: "spass",
    options: (seconds) => [
      "-Stdin", "-TPTP", "-DocProof", "-PGiven=0", "-PProblem=0", `-TimeLimit=${seconds}`,
    ],
    strategies: [[], ["-Splits=0", "-Sorts=0", "-IORe=1", "-IOFc=1", "-RFRew=1", "-RBRew=1", "-RTer=0"]],
  }],
]);

const MOST_OUTPUT = 64 * 2 ** 20;

export interface Run {
  readonly ms: number;
  readonly output: string;
  /** Why it did not come to an end of its own, if it did not. */
  readonly fault: "time" | { readonly reason: string } | undefined;
}

/** Told of each process group as it starts and ends, since only the main thread hears of an interrupt. */
export type Watcher = (group: number, isRunning: boolean) => void;

export function killGroup(group: number): void {
  try {
    process.kill(process.platform === "win32" ? group : -group, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

function locate(command: string): string | undefined {
  const name = process.platform === "win32" ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => folder !== "");
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return statSync(path).isFile();
      } catch {
        return false;
      }
    });
}

export class Provers {
  readonly #choice: ProverName | undefined;
  readonly #watcher: Watcher | undefined;
  /** One runs at a time. */
  #last: Promise<unknown> = Promise.resolve();

  constructor(choice?: ProverName, watcher?: Watcher) {
    this.#choice = choice;
    this.#watcher = watcher;
  }

  /** The one that was asked for, or else the first on PATH. Nothing if Z3 is to do the work. */
  get chosen(): Prover | undefined {
    return this.#choice === undefined
      ? [...KNOWN.values()].find(({ command }) => locate(command))
      : KNOWN.get(this.#choice);
  }

  /** `limit` is in milliseconds. The promise is never rejected. */
  run(prover: Prover, problem: string, strategy: readonly string[], limit: number): Promise<Run> {
    const run = this.#last.then(() => this.#spawn(prover, problem, strategy, limit));
    this.#last = run;
    return run;
  }

  async #spawn(
    { command, options }: Prover,
    problem: string,
    strategy: readonly string[],
    limit: number,
  ): Promise<Run> {
    const path = locate(command);
    if (path === undefined)
      return {
        ms: 0,
        output: "",
        fault: { reason: `\`${command}\` is not on PATH; install it, or choose another with \`--prover\`` },
      };
    const { spawn } = await import("node:child_process");
    const started = performance.now();
    // Its own limit is the later one, and ends it if this process is killed. In a group of its own, all that it starts can be ended.
    const seconds = Math.min(Math.ceil(limit / 1000) + 1, 1_000_000);
    const child = spawn(path, [...options(seconds), ...strategy], {
      stdio: ["pipe", "pipe", "ignore"],
      detached: process.platform !== "win32",
    });
    const { pid } = child;
    const chunks: Buffer[] = [];
    let [length, fault]: [number, Run["fault"]] = [0, undefined];
    const stop = (cause?: Run["fault"]): void => {
      fault ??= cause;
      if (pid !== undefined) killGroup(pid);
      if (cause !== undefined) child.stdout.destroy();
    };
    if (pid !== undefined) this.#watcher?.(pid, true);
    const timer = setTimeout(() => stop("time"), Math.min(limit, 2 ** 31 - 1));
    child.stdin.on("error", () => undefined).end(problem);
    child.stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      length += chunk.length;
      if (length > MOST_OUTPUT) stop({ reason: "it prints without end" });
    });
    child.on("error", (error) =>
      stop({ reason: `it cannot be started (${"code" in error ? error.code : error.message})` }),
    );
    child.on("exit", (_, signal) =>
      stop(signal === null ? undefined : { reason: `it was ended by ${signal}` }),
    );
    await new Promise((resolve) => child.on("close", resolve));
    clearTimeout(timer);
    if (pid !== undefined) this.#watcher?.(pid, false);
    return {
      ms: performance.now() - started,
      output: Buffer.concat(chunks).toString(),
      fault,
    };
  }
}
