// One declaration, from its syntax to its verdict. It is elaborated at once, and judged when its turn comes.

import type { DeclarationRecord } from "../../kernel/decode.ts";
import { Rejection } from "../../kernel/index.ts";
import { encodeDeclaration } from "../certificate/encode.ts";
import { elaborateDeclaration } from "../elaborate/declarations.ts";
import type { Declared, Environment } from "../elaborate/elaborator.ts";
import type { Draft } from "../elaborate/output.ts";
import { Failure, fail } from "../syntax/failure.ts";
import type { Broken, Declaration, Identifier } from "../syntax/tree.ts";
import type { Global } from "../term/term.ts";
import type { Cache } from "./cache.ts";
import { Filling } from "./filling.ts";
import type { Namespace, Owner } from "./namespace.ts";
import type { Workspace } from "./workspace.ts";

/** The file that a declaration is in. */
export interface Surroundings {
  readonly workspace: Workspace;
  readonly file: string;
  readonly module: string;
  readonly namespace: Namespace;
  readonly cache: Cache;
  /** The names of all its declarations, the later ones too. */
  readonly names: ReadonlySet<string>;
  /** An import that could not be read. It may be where an unknown name was to come from. */
  lostImport: string | undefined;
}

export interface Verdict {
  readonly ms: number;
  readonly failure: Failure | undefined;
}

const TACTICS: ReadonlySet<string> = new Set(["smt"]);
const PLANNED_TACTICS: ReadonlySet<string> = new Set(["atp", "auto"]);

export class Attempt {
  readonly #surroundings: Surroundings;
  readonly #owner: Owner;
  /** The declarations that this one names, and where it first does. */
  readonly #uses = new Map<Owner, Identifier>();
  readonly #parts: { readonly global: Draft; readonly work: DeclarationRecord | Filling }[] = [];
  #failure: Failure | undefined;
  #ms = 0;

  constructor(surroundings: Surroundings, syntax: Declaration | Broken) {
    this.#surroundings = surroundings;
    this.#owner = { name: syntax.name?.name ?? "", file: surroundings.file, isFailed: false };
    const constructors = syntax.kind === "data" ? syntax.constructors.map(({ name }) => name) : [];
    this.#timed(() => {
      if (syntax.kind === "broken") throw syntax.failure;
      this.#elaborate(syntax, constructors);
    });
    const globals = this.#failure === undefined ? this.#parts.map(({ global }) => global) : [];
    surroundings.namespace.declare(
      this.#owner,
      globals,
      constructors.map(({ name }) => name),
    );
  }

  #elaborate(syntax: Declaration, constructors: readonly Identifier[]): void {
    const { workspace, namespace, cache } = this.#surroundings;
    namespace.refuseDuplicate(syntax.name, false);
    const taken = new Set([syntax.name.name]);
    for (const name of constructors) {
      if (taken.has(name.name)) fail("scope", name, `\`${name.name}\` is declared already`);
      namespace.refuseDuplicate(name, true);
      taken.add(name.name);
    }
    for (const { global, hole } of elaborateDeclaration(this.#environment(), syntax)) {
      const work =
        hole === undefined ? encodeDeclaration(global) : new Filling(workspace, cache, global, hole);
      if (!(work instanceof Filling) && global.kind !== "theorem") workspace.declare(global, work);
      this.#parts.push({ global, work });
    }
  }

  /** To be called after the same of every earlier declaration. */
  async verdict(): Promise<Verdict> {
    const { workspace } = this.#surroundings;
    const [failed] = [...this.#uses].filter(([owner]) => owner.isFailed);
    if (failed !== undefined) this.#timed(() => refuseUse(...failed));
    for (const { global, work } of this.#parts) {
      if (this.#failure !== undefined) break;
      if (work instanceof Filling) {
        this.#timed(await work.admission());
        this.#ms += work.ms;
      } else {
        this.#timed(() => workspace.ledger.admit(work));
        if (global.kind === "theorem") this.#release(global, work);
      }
    }
    return { ms: this.#ms, failure: this.#failure };
  }

  /** A theorem is known to tactics only once it is proved, and from then on nothing needs its proof. */
  #release(theorem: Draft, record: DeclarationRecord): void {
    theorem.body = undefined;
    this.#surroundings.workspace.declare(theorem satisfies Global, record);
  }

  #timed(work: () => void): void {
    const started = performance.now();
    try {
      work();
    } catch (error) {
      this.#failure = asFailure(error);
      this.#owner.isFailed = true;
    }
    this.#ms += performance.now() - started;
  }

  #environment(): Environment {
    const { workspace, module, namespace } = this.#surroundings;
    return {
      library: workspace.library,
      module,
      tactics: TACTICS,
      resolve: (name) => this.#resolve(name),
      isConstructor: (name) => namespace.lookup(name)[0]?.declared?.constructorIndex !== undefined,
      refuseUnknown: (name, locals) => this.#refuseUnknown(name, locals),
    };
  }

  #resolve(name: Identifier): Declared | undefined {
    const meanings = this.#surroundings.namespace.lookup(name.name);
    const [meaning] = meanings;
    if (meanings.length > 1) {
      const files = meanings.map(({ owner }) => owner?.file).join(" and in ");
      fail("scope", name, `\`${name.name}\` is declared in ${files}`);
    }
    if (meaning?.owner !== undefined) {
      if (meaning.owner.isFailed) refuseUse(meaning.owner, name);
      if (!this.#uses.has(meaning.owner)) this.#uses.set(meaning.owner, name);
    }
    return meaning?.declared;
  }

  #refuseUnknown(written: Identifier, locals: readonly string[]): never {
    const { namespace, names, lostImport } = this.#surroundings;
    const { name } = written;
    if (PLANNED_TACTICS.has(name))
      fail("unsupported", written, `there is no tactic \`${name}\`; use \`smt\``);
    if (name === "_") fail("unsupported", written, "`_` stands only in a pattern or for a variable's name");
    if (name === "sorry") fail("scope", written, "there is no `sorry`; `?name` shows the goal, and fails");
    if (name === this.#owner.name)
      fail("scope", written, `\`${name}\` cannot be used in its own declaration here`);
    if (names.has(name)) {
      const rule = "a declaration can use only earlier ones, so there is no mutual recursion";
      fail("scope", written, `\`${name}\` is declared later: ${rule}`);
    }
    if (lostImport !== undefined) {
      fail("dependency", written, `\`${name}\` is not declared, and the import of ${lostImport} failed`);
    }
    const nearest = namespace.nearest(name, locals);
    return fail(
      "scope",
      written,
      `\`${name}\` is not declared${nearest === undefined ? "" : `; did you mean \`${nearest}\`?`}`,
    );
  }
}

function refuseUse({ name }: Owner, use: Identifier): never {
  return fail("dependency", use, `this uses \`${name}\`, which is not proved`);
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
