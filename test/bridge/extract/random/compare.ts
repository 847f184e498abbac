// Compares the extracted code of a generated program with the λstlc semantics of its elaborated, fuelled `main`.

import { showValue } from "../../../../bridge/evaluate/values.ts";
import { extractScript } from "../../../../bridge/extract/module.ts";
import { readerOf } from "../../../../bridge/extract/results.ts";
import { InstalledLibrary } from "../../../../bridge/project/library/installed.ts";
import { Cache } from "../../../../bridge/project/proving/cache.ts";
import { ElaboratedDeclaration } from "../../../../bridge/project/proving/elaboration.ts";
import { Equalities } from "../../../../bridge/project/proving/equalities.ts";
import { Workspace } from "../../../../bridge/project/proving/workspace.ts";
import { Namespace } from "../../../../bridge/project/source/namespace.ts";
import { parseFile } from "../../../../bridge/syntax/parser.ts";
import { run, showResult } from "../../stlc/results.ts";
import { PRELUDE } from "./programs.ts";

/** The reference evaluator counts in unary. A program that takes it more steps is set aside. */
const STEPS = 100_000;
/** Extracted code that takes so many turns of loops and recursive calls is taken not to end. */
const TURNS = 20 * STEPS;

/** Elaborates programs, and leaves their holes open: erasure and extraction never look at a proof. */
export class Elaboration {
  readonly workspace = new Workspace(InstalledLibrary.open(), { timeout: 1, fresh: true }, "test.ert");
  readonly #prelude = this.#state("./prelude.ert");
  readonly #equalities = new Equalities(this.#prelude);

  constructor() {
    this.ready = this.#declare(this.#prelude, PRELUDE);
  }

  #state(module: string) {
    const { workspace } = this;
    const [namespace, cache] = [new Namespace(workspace.stdlib), new Cache(undefined, true)];
    return { workspace, file: module, module, namespace, cache, names: new Set(), theorems: [] };
  }

  async #declare(state, text: string) {
    const globals = [];
    for (const item of parseFile(text)) {
      const elaborated = new ElaboratedDeclaration(state, this.#equalities, item);
      elaborated.declareIn(state.namespace);
      const { failure } = elaborated.group;
      if (failure !== undefined) return { failure };
      globals.push(...elaborated.members);
    }
    return { globals };
  }

  /** The declarations of a program, or why it is rejected. */
  async of(text: string) {
    await this.ready;
    const state = this.#state("");
    state.namespace.import(this.#prelude.namespace);
    return this.#declare(state, text);
  }
}

/** In source syntax. Nothing if it takes too long. */
export function meaningOf({ body, statement }): string | undefined {
  const outcome = run(body, STEPS);
  return outcome && (outcome.kind === "value" ? showResult(outcome.value, statement) : "<error>");
}

export function shown(result: unknown, { statement }): string {
  return showValue(readerOf(statement)(result), statement, "erased");
}

function execute(script: string, room: number): unknown {
  const limited = script
    .replace(/(?<=let stackRoom = )\d+/, `${room}`)
    .replace(
      /^ *(?:for \(.*\)|try) \{$/gm,
      `$& if (++$turns > ${TURNS}) throw new Error("it does not end");`,
    );
  return new Function(`"use strict"; let $turns = 0; ${limited}`)();
}

/**
 * How the extracted code differs from the meaning, if it does. It is run as it is, and with so little room on the stack
 * that its twins do the work.
 */
export function disagreement(library, main, meaning: string, seed: number): string | undefined {
  try {
    const script = extractScript(library, main);
    for (const room of script.includes("stackRoom") ? [1000, seed % 3] : [1000]) {
      const result = shown(execute(script, room), main);
      if (result !== meaning) return `with room for ${room} frames it gives ${result}, and means ${meaning}`;
    }
  } catch (error) {
    return `it means ${meaning}, and fails with ${error}`;
  }
  return undefined;
}
