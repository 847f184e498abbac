// One declaration of the source, from its syntax to its verdict.

import { elaborateDeclaration } from "../../elaborate/proofs/proving.ts";
import { type Site, Templates } from "../../elaborate/proofs/templates.ts";
import { type Failure, fail } from "../../syntax/failure.ts";
import type { Broken, Declaration, Identifier } from "../../syntax/tree.ts";
import type { Global } from "../../term/term.ts";
import { asWarnings, type Remark } from "../report.ts";
import { FileEnvironment, type FileState, refuseUse } from "../source/environment.ts";
import { constructorsOf, type Owner, refuseDuplicates } from "../source/namespace.ts";
import type { Equalities } from "./equalities.ts";
import { DeclarationGroup, type Filled } from "./group.ts";
import { contradictionIn, unusedIn } from "./notes.ts";
import type { Inferred } from "./refinements.ts";
import type { Times } from "./search.ts";

/** What was inferred at one site. */
export interface Refinement {
  readonly site: Site;
  readonly text: string;
}

export interface Verdict {
  readonly ms: number;
  readonly failure: Failure | undefined;
  /** The declaration under its own name, unless it failed. */
  readonly global?: Global | undefined;
  readonly times?: Times;
  /** Itself, and all that was made for it. */
  readonly parts?: readonly Global[];
  readonly filled?: readonly Filled[];
  readonly remarks?: readonly Remark[];
  readonly refinements?: readonly Refinement[];
}

/** A declaration that is elaborated, and that later ones may use. Nothing is known of its truth. */
export class Elaborated {
  protected readonly owner: Owner;
  protected readonly group: DeclarationGroup;
  protected readonly environment: FileEnvironment;

  protected uncited: readonly Identifier[] = [];
  protected warnings: readonly Remark[] = [];
  readonly #refinements: Refinement[] = [];

  constructor(state: FileState, equalities: Equalities, syntax: Declaration | Broken, inferred?: Inferred) {
    const { namespace, file } = state;
    const group = new DeclarationGroup(state);
    this.group = group;
    this.owner = { name: syntax.name?.name ?? "", file, isFailed: false };
    this.environment = new FileEnvironment(state, this.owner.name, (type) => equalities.on(type, group));
    group.timed("elaborate", () => {
      if (syntax.kind === "broken") throw syntax.failure;
      refuseDuplicates(namespace, syntax);
      const { solution = [], error, ms = 0 } = inferred ?? {};
      group.times.solve += ms;
      if (error !== undefined) throw error;
      const templates = Templates.of(solution);
      const { products, warnings } = elaborateDeclaration(this.environment, syntax, { templates });
      if (state.hasNotes) this.warnings = asWarnings(warnings);
      this.uncited = products.flatMap(({ uncited }) => uncited ?? []);
      group.add(products);
      for (const site of templates.sites.flat()) {
        const text = solution[site.ordinal];
        if (text !== undefined) this.#refinements.push({ site, text });
      }
    });
    this.owner.isFailed = group.failure !== undefined;
    namespace.declare(
      this.owner,
      group.globals,
      constructorsOf(syntax).map(({ name }) => name),
    );
  }

  async verdict(): Promise<Verdict> {
    const { times, failure, globals } = this.group;
    const ms = times.elaborate + times.solve + times.replay + times.check;
    const found = this.#refinements.map(({ site, text }) => `${site.title}: ${text}`);
    if (failure?.goal !== undefined && found.length > 0) failure.inferred = found;
    return {
      refinements: this.#refinements,
      ms,
      times,
      parts: globals,
      failure,
      global: failure === undefined ? globals.find(({ name }) => name === this.owner.name) : undefined,
    };
  }
}

/** A declaration whose holes are being filled, and which the kernel is to check. */
export class Attempt extends Elaborated {
  #filled: readonly Filled[] = [];
  #remarks = async (): Promise<Remark[]> => [];

  constructor(state: FileState, equalities: Equalities, syntax: Declaration | Broken, inferred?: Inferred) {
    super(state, equalities, syntax, inferred);
    const { group, environment } = this;
    if (group.failure !== undefined || syntax.kind === "broken") return;
    group.timed("elaborate", () => {
      const steps = (syntax.steps ?? []).map((step) => {
        const [lemma, another] = elaborateDeclaration(environment, step, { isImplicit: false }).products;
        return lemma && !another
          ? lemma.global
          : fail("unsupported", step.name, "a lemma after `with` must be written out, with no hole");
      });
      this.#filled = group.start(steps);
      const global = group.globals.find(({ name }) => name === this.owner.name);
      if (!state.hasNotes || steps.length > 0 || global === undefined || !("measure" in syntax)) return;
      // A declaration with no hole must not need the solver.
      const warnings = this.#filled.length === 0 ? [] : contradictionIn(state, syntax, global);
      this.#remarks = async () => {
        const found = await warnings;
        return found.length > 0 ? found : unusedIn(this.uncited, this.#filled);
      };
    });
    this.owner.isFailed = group.failure !== undefined;
  }

  /** To be called after the same of every earlier declaration. */
  override async verdict(): Promise<Verdict> {
    const { group, owner } = this;
    const [failed] = [...this.environment.uses].filter(([used]) => used.isFailed && used !== owner);
    if (failed !== undefined) group.timed("elaborate", () => refuseUse(...failed));
    if (group.failure === undefined) await group.check();
    owner.isFailed = group.failure !== undefined;
    const remarks = await this.#remarks();
    return {
      ...(await super.verdict()),
      filled: this.#filled,
      remarks: [...this.warnings, ...(owner.isFailed ? [] : remarks)],
    };
  }
}
