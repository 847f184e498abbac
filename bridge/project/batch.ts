// Kernel declarations that stand or fall together. They are encoded at once, and judged when their turn comes.

import type { DeclarationRecord } from "../../kernel/decode.ts";
import { Rejection } from "../../kernel/index.ts";
import { encodeDeclaration } from "../certificate/encode.ts";
import type { Draft, Product } from "../elaborate/output.ts";
import { Failure } from "../syntax/failure.ts";
import type { Global } from "../term/term.ts";
import type { Surroundings } from "./environment.ts";
import { Filling } from "./filling.ts";

export class Batch {
  readonly globals: Global[] = [];
  /** What has to be judged first. */
  readonly needs = new Set<Batch>();
  failure: Failure | undefined;
  ms = 0;
  readonly #surroundings: Surroundings;
  readonly #waiting: { readonly global: Draft; readonly work: DeclarationRecord | Filling }[] = [];

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** Starts the search for each hole. */
  add(products: readonly Product[]): void {
    const { workspace, cache } = this.#surroundings;
    for (const { global, hole } of products) {
      const work =
        hole === undefined ? encodeDeclaration(global) : new Filling(workspace, cache, global, hole);
      if (!(work instanceof Filling) && global.kind !== "theorem") workspace.declare(global, work);
      this.globals.push(global);
      this.#waiting.push({ global, work });
    }
  }

  /** Has the kernel check what is waiting, up to the first failure. */
  async judge(): Promise<void> {
    const { workspace } = this.#surroundings;
    for (const needed of this.needs) {
      await needed.judge();
      if (needed.failure !== undefined)
        this.failure ??= new Failure(needed.failure.cause, needed.failure.message);
    }
    for (const { global, work } of this.#waiting.splice(0)) {
      if (this.failure !== undefined) break;
      if (work instanceof Filling) {
        this.timed(await work.admission());
        this.ms += work.ms;
        continue;
      }
      this.timed(() => workspace.ledger.admit(work));
      if (global.kind !== "theorem" || this.failure !== undefined) continue;
      // A theorem is known to tactics only once it is proved, and from then on nothing needs its proof.
      global.body = undefined;
      workspace.declare(global, work);
    }
  }

  /** What `work` throws is the batch's failure. */
  timed(work: () => void): void {
    const started = performance.now();
    try {
      work();
    } catch (error) {
      this.failure = asFailure(error);
    }
    this.ms += performance.now() - started;
  }
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof RangeError) return new Failure("limit", "this is too large, or nested too deeply");
  if (error instanceof Rejection) {
    const cause = error.rule === "Limit" ? "limit" : "certificate";
    return new Failure(cause, `the kernel rejects this declaration: ${error.message}`);
  }
  if (process.env.ERT_TRACE) console.error(error);
  return new Failure(
    "internal",
    `a fault in ert-auto: ${error instanceof Error ? error.message : String(error)}`,
  );
}
