// Judges declarations one at a time, in any number of versions, with one kernel.
//
// The kernel takes a name only once, so each version is in a module of its own. A record names the versions that it
// uses, and so what was accepted stays accepted whatever is edited later.

import { LRUCache } from "lru-cache";
import type { InstalledLibrary } from "../project/library/installed.ts";
import { Attempt, type Refinement } from "../project/proving/attempt.ts";
import { Cache, type Memory } from "../project/proving/cache.ts";
import { inferRefinements, mayInfer } from "../project/proving/refinements.ts";
import { Workspace } from "../project/proving/workspace.ts";
import { reportOf } from "../project/report.ts";
import type { Namespace } from "../project/source/namespace.ts";
import type { Source } from "../syntax/source.ts";
import type { Broken, Declaration } from "../syntax/tree.ts";
import { TACTICS } from "../tactics/registry.ts";
import { moduleAt } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { type Dependency, Inquiry, type Setting } from "./dependencies.ts";
import { draftOf } from "./draft.ts";
import type { Engines } from "./solvers.ts";
import { describe, type Finding, type Problem, shifted } from "./finding.ts";
import { Survey } from "./info.ts";

/** One version of a declaration, and all that is needed to put it into a later version of its file. */
export interface Version {
  readonly finding: Finding;
  readonly dependencies: readonly Dependency[];
  readonly declared: Parameters<Namespace["declare"]> | undefined;
  readonly theorem: Global | undefined;
  /** Whether it needs a derived equality whose proof was called off. */
  readonly isSpoiled: boolean;
}

export interface Terms {
  /** After so many milliseconds the declaration is put off, and is `pending`. */
  readonly patience: number;
  /** Whether an earlier one has been put off. */
  readonly isAfterPending: boolean;
  /** Told what elaboration has shown, before any hole is waited for. */
  readonly onElaborated: (finding: Finding) => void;
}

export function findingFor(name: string, status: Finding["status"], parts: Partial<Finding> = {}): Finding {
  const blank = { problems: [], refinements: [], types: new Map(), goals: [] };
  return { ...blank, ...parts, name, status, serial: crypto.randomUUID() };
}

/** So an edit to one step of a long proof solves only that step. Nothing is written. */
class Recollection extends Cache {
  readonly #memories = new LRUCache<string, Memory>({ max: 5000 });
  readonly #engines: Engines;

  constructor(engines: Engines) {
    super(undefined, true);
    this.#engines = engines;
  }

  override recall(key: string): Memory | undefined {
    return this.#memories.get(key);
  }

  /** A proof from selected premises may cite a version of a theorem that is no longer in the file. */
  override keep(key: string, memory: Memory): void {
    const isComplete = memory.kind === "proof" || !this.#engines.isCalledOff;
    const hasPremises = TACTICS.some(({ name, loadSelector }) => loadSelector && key.startsWith(`${name} `));
    if (isComplete && !hasPremises) this.#memories.set(key, memory);
  }
}

export class Judge {
  readonly workspace: Workspace;
  readonly cache: Cache;
  /** How many versions the kernel may have been given. */
  size = 0;
  #modules = 0;
  readonly #engines: Engines;

  constructor(stdlib: InstalledLibrary, timeout: number, engines: Engines) {
    const { solver, provers } = engines;
    const isCancelled = (): boolean => engines.isCalledOff;
    this.workspace = new Workspace(stdlib, { timeout, fresh: false, solver, provers, isCancelled }, "");
    this.cache = new Recollection(engines);
    this.#engines = engines;
  }

  newModule(): string {
    return moduleAt(`${++this.#modules}`);
  }

  /** Puts the declaration in the setting's namespace. */
  async judge(
    setting: Setting,
    source: Source,
    syntax: Declaration | Broken,
    terms: Terms,
  ): Promise<Version> {
    const { namespace, equalities, file } = setting;
    const name = syntax.name?.name ?? "";
    const inquiry = new Inquiry(setting);
    const surroundings = { ...setting, module: this.newModule() };
    const { result, wasCalledOff } = await this.#engines.within(terms.patience, async () => {
      [namespace.inquiry, equalities.inquiry] = [inquiry, inquiry];
      const inferred = mayInfer(syntax)
        ? await inferRefinements(surroundings, equalities, syntax)
        : undefined;
      const mayHaveHole =
        syntax.kind !== "broken" && source.text.slice(syntax.start, syntax.end).includes("?");
      const draft = mayHaveHole ? await draftOf(surroundings, equalities, syntax) : undefined;
      const survey = draft?.survey ?? new Survey(syntax, false);
      const watched = draft === undefined ? { ...surroundings, observer: survey } : surroundings;
      const attempt = new Attempt(watched, equalities, syntax, inferred);
      const insight = survey.insight(source.text, namespace);
      terms.onElaborated(findingFor(name, "pending", insight));
      const verdict = await attempt.verdict();
      return { verdict, insight, refinements: draft?.refinements ?? verdict.refinements ?? [] };
    });
    [namespace.inquiry, equalities.inquiry] = [undefined, undefined];
    const { verdict, insight, refinements } = result;
    const { failure, filled = [], global } = verdict;
    inquiry.conclude(verdict);
    if (verdict.parts?.length) this.size++;

    const isSpoiled =
      (wasCalledOff || equalities.mayBeSpoiled) && [...inquiry.derived].some((each) => each.failure);
    equalities.mayBeSpoiled ||= failure !== undefined && inquiry.derived.size > 0;
    const mayLackLemma = terms.isAfterPending && filled.some(({ search }) => search.tactic.loadSelector);
    const isUnsettled =
      inquiry.usesPostponed || mayLackLemma || (isSpoiled && Number.isFinite(terms.patience));
    const isPending = wasCalledOff || (failure !== undefined && isUnsettled);
    const { dependencies, declared } = inquiry;
    const parts = { ...insight, refinements: refinements.map((each) => shown(each, syntax.start)) };
    if (isPending) {
      if (declared !== undefined) Object.assign(declared[0], { isFailed: true, isPostponed: true });
      const finding = findingFor(name, "pending", parts);
      return { finding, dependencies, declared, theorem: undefined, isSpoiled };
    }

    const report = reportOf(file, source, name, syntax.name ?? syntax, verdict);
    const problems: Problem[] = [];
    if (failure !== undefined) {
      const span = shifted(failure.span ?? syntax.name ?? syntax, -syntax.start);
      problems.push({ ...span, severity: "error", code: failure.cause, message: describe(report) });
    }
    for (const { kind, message, span } of verdict.remarks ?? [])
      problems.push({ ...shifted(span, -syntax.start), severity: kind, message });
    for (const { start, end, isHole, lines } of insight.goals) {
      if (!isHole || problems.some((each) => each.start === start && each.code === "hole")) continue;
      const hole = source.text.slice(syntax.start + start, syntax.start + end);
      const message = [`\`${hole}\` is still to be filled`, ...lines].join("\n");
      problems.push({ start, end, severity: "error", code: "hole", message });
    }
    const finding = findingFor(name, report.status, { ...parts, problems });
    return {
      finding,
      dependencies,
      declared,
      theorem: global?.kind === "theorem" ? global : undefined,
      isSpoiled,
    };
  }
}

function shown({ site, text }: Refinement, origin: number): Finding["refinements"][number] {
  return { ...shifted(site.span, -origin), text: `${site.title}: ${text}` };
}
