// One declaration of the source, from its syntax to its verdict.

import { elaborateDeclaration } from "../elaborate/declarations.ts";
import { type Failure, fail } from "../syntax/failure.ts";
import type { Broken, Declaration, Identifier } from "../syntax/tree.ts";
import type { Global } from "../term/term.ts";
import { Batch } from "./batch.ts";
import { FileEnvironment, refuseUse, type Surroundings } from "./environment.ts";
import type { Equalities } from "./equalities.ts";
import type { Namespace, Owner } from "./namespace.ts";

export interface Verdict {
  readonly ms: number;
  readonly failure: Failure | undefined;
  /** What the kernel accepted under the declaration's own name. */
  readonly global?: Global | undefined;
}

export class Attempt {
  readonly #owner: Owner;
  readonly #batch: Batch;
  readonly #environment: FileEnvironment;

  /** Elaborates the declaration, and lets later ones use it. */
  constructor(surroundings: Surroundings, equalities: Equalities, syntax: Declaration | Broken) {
    const { namespace, file } = surroundings;
    const batch = new Batch(surroundings);
    this.#batch = batch;
    this.#owner = { name: syntax.name?.name ?? "", file, isFailed: false };
    this.#environment = new FileEnvironment(surroundings, this.#owner.name, (type) =>
      equalities.on(type, batch),
    );
    const constructors = syntax.kind === "data" ? syntax.constructors.map(({ name }) => name) : [];
    batch.timed(() => {
      if (syntax.kind === "broken") throw syntax.failure;
      refuseDuplicates(namespace, syntax.name, constructors);
      batch.add(elaborateDeclaration(this.#environment, syntax));
    });
    this.#owner.isFailed = batch.failure !== undefined;
    namespace.declare(
      this.#owner,
      this.#owner.isFailed ? [] : batch.globals,
      constructors.map(({ name }) => name),
    );
  }

  /** To be called after the same of every earlier declaration. */
  async verdict(): Promise<Verdict> {
    const batch = this.#batch;
    const [failed] = [...this.#environment.uses].filter(([owner]) => owner.isFailed);
    if (failed !== undefined) batch.timed(() => refuseUse(...failed));
    if (batch.failure === undefined) await batch.judge();
    const { ms, failure, globals } = batch;
    this.#owner.isFailed = failure !== undefined;
    return {
      ms,
      failure,
      global: failure === undefined ? globals.find(({ name }) => name === this.#owner.name) : undefined,
    };
  }
}

function refuseDuplicates(namespace: Namespace, own: Identifier, constructors: readonly Identifier[]): void {
  namespace.refuseDuplicate(own, false);
  const taken = new Set([own.name]);
  for (const name of constructors) {
    if (taken.has(name.name)) fail("scope", name, `\`${name.name}\` is declared already`);
    namespace.refuseDuplicate(name, true);
    taken.add(name.name);
  }
}
