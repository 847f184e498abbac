// `ert-auto prove`: shares the files among threads, and prints their reports in the order of the files.

import { availableParallelism } from "node:os";
import { FileError, SOURCE_EXTENSIONS } from "../bridge/host/files.ts";
import { filesAt } from "../bridge/host/folders.ts";
import type { ProverName } from "../bridge/tactics/atp/provers.ts";
import { Reporter } from "./reporter.ts";
import { SUCCESS_STATUS, USAGE_STATUS, UsageError } from "./status.ts";
import type { Message } from "./tasks.ts";
import { deliver, inThread } from "./thread.ts";

export interface ProveRequest {
  readonly paths: readonly string[];
  readonly out: string | undefined;
  readonly timeout: number;
  readonly fresh: boolean;
  readonly prover: ProverName | undefined;
  readonly suggests: boolean;
  readonly jobs: number | undefined;
  readonly json: boolean;
}

/** Each thread has a Z3 of its own, of some hundreds of megabytes. */
const MOST_JOBS_BY_DEFAULT = 4;

export async function prove(request: ProveRequest): Promise<number> {
  const reporter = new Reporter(request.json);
  const { files, status } = findSources(request.paths, reporter);
  return Math.max(status, await proveAll(request, files, files, reporter));
}

/** A path that names no source is complained of, and does not stop the others. */
export function findSources(
  paths: readonly string[],
  reporter: Reporter,
): { files: string[]; status: number } {
  if (paths.length === 0) throw new UsageError("name a file or a folder to prove");
  let status = SUCCESS_STATUS;
  const found = paths.flatMap((path) => {
    try {
      return filesAt(path, ...SOURCE_EXTENSIONS);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      reporter.complain(error.message);
      status = USAGE_STATUS;
      return [];
    }
  });
  return { files: [...new Set(found)], status };
}

/** Proves `files`, which are some of `all`. */
export async function proveAll(
  { jobs, out, ...options }: ProveRequest,
  all: readonly string[],
  files: readonly string[],
  reporter: Reporter,
  onImport?: (file: string, path: string) => void,
): Promise<number> {
  if (out !== undefined && all.length > 1)
    throw new UsageError(`--out names one certificate, but there are ${all.length} files`);
  const cores = jobs ?? Math.min(MOST_JOBS_BY_DEFAULT, availableParallelism());
  const count = Math.min(cores, files.length);
  const task = {
    command: "prove",
    files,
    all,
    out,
    taken: new Int32Array(new SharedArrayBuffer(4)),
    cores: Math.floor(cores / count),
    ...options,
  } as const;
  const order = new Order((message) =>
    message.kind === "file" ? reporter.begin(files[message.position] ?? "") : deliver(message, reporter),
  );
  const statuses = await Promise.all(
    Array.from({ length: count }, async () => {
      let position: number | undefined;
      const own = await inThread(task, (message) => {
        if (message.kind === "file") {
          order.finish(position);
          ({ position } = message);
        }
        if (message.kind === "import") onImport?.(files[position ?? 0] ?? "", message.path);
        else order.add(position, message);
      });
      order.finish(position);
      return own;
    }),
  );
  reporter.conclude();
  return Math.max(SUCCESS_STATUS, ...statuses);
}

/** Holds back what is said of a file until those before it are finished. */
class Order {
  readonly #deliver: (message: Message) => void;
  readonly #held = new Map<number, Message[]>();
  readonly #finished = new Set<number>();
  #current = 0;

  constructor(deliver: (message: Message) => void) {
    this.#deliver = deliver;
  }

  add(position: number | undefined, message: Message): void {
    if (position === undefined || position === this.#current) this.#deliver(message);
    else if (this.#held.get(position)?.push(message) === undefined) this.#held.set(position, [message]);
  }

  finish(position: number | undefined): void {
    if (position !== undefined) this.#finished.add(position);
    while (this.#finished.has(this.#current)) {
      for (const message of this.#held.get(++this.#current) ?? []) this.#deliver(message);
      this.#held.delete(this.#current);
    }
  }
}
