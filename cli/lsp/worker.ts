// The thread that proves for the language server. It is given one job at a time.

import { parentPort, workerData } from "node:worker_threads";
import type { Finding } from "../../bridge/editor/finding.ts";
import { type Request, Session } from "../../bridge/editor/session.ts";
import { CancellableSolvers } from "../../bridge/editor/solvers.ts";
import type { Snapshot } from "../../bridge/host/snapshots.ts";
import { InstalledLibrary } from "../../bridge/project/library/installed.ts";
import type { Span } from "../../bridge/syntax/source.ts";

export interface Setup {
  readonly timeout: number;
  /** Not zero once the job is stale. It is shared, since a search reads no messages. */
  readonly stale: Int32Array;
  /** The process group of the prover that is running, or zero. */
  readonly prover: Int32Array;
}

export interface Job extends Pick<Request, "file" | "path" | "buffers" | "limitMs"> {
  /** The serials of the findings that the server has already. */
  readonly known: ReadonlySet<string>;
  /** If there is one, the job is to fill it. */
  readonly hole?: Span;
}

export interface Progress {
  readonly kind: "progress";
  /** `isNew` if the declaration was worked on in this job. */
  readonly placed: readonly (Span & { readonly finding: Finding | string; readonly isNew: boolean })[];
  readonly imports: readonly Snapshot[];
}

export interface Ending {
  readonly kind: "ending";
  readonly isComplete: boolean;
  readonly tactic?: string | undefined;
}

const { timeout, stale, prover }: Setup = workerData;
const isStale = (): boolean => Atomics.load(stale, 0) !== 0;
const solvers = new CancellableSolvers(isStale, (group, isRunning) =>
  Atomics.store(prover, 0, isRunning ? group : 0),
);
const session = new Session(InstalledLibrary.open(), timeout, solvers);
solvers.warm();

async function carryOut({ known, hole, ...job }: Job): Promise<Ending> {
  if (hole !== undefined)
    return { kind: "ending", isComplete: true, tactic: await session.fill({ ...job, isStale }, hole) };
  const placed: Progress["placed"][number][] = [];
  const imports: Snapshot[] = [];
  const flush = (): void => {
    const progress: Progress = { kind: "progress", placed: placed.splice(0), imports: imports.splice(0) };
    parentPort?.postMessage(progress);
  };
  const isComplete = await session.check({
    ...job,
    isStale,
    onFinding: ({ start, end, finding }, isNew) => {
      placed.push({ start, end, finding: known.has(finding.serial) ? finding.serial : finding, isNew });
      if (isNew) flush();
    },
    onImport: (snapshot) => {
      imports.push(snapshot);
      flush();
    },
  });
  flush();
  return { kind: "ending", isComplete };
}

parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await carryOut(job)));
