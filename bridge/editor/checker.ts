// Checks declarations one at a time, in any number of versions, with one kernel.
//
// The kernel takes a name only once, so each version is in a module of its own. A record names the versions that it
// uses, and so what was accepted stays accepted whatever is edited later.

import { LRUCache } from "lru-cache";
import type { InstalledLibrary } from "../project/library/installed.ts";
import { Attempt } from "../project/proving/attempt.ts";
import { Cache, type CacheEntry } from "../project/proving/cache.ts";
import { elaborate, type Refinement } from "../project/proving/elaboration.ts";
import { Workspace } from "../project/proving/workspace.ts";
import { reportOf } from "../project/report.ts";
import type { Namespace } from "../project/source/namespace.ts";
import type { Source } from "../syntax/source.ts";
import type { Broken, Declaration } from "../syntax/tree.ts";
import { TACTICS } from "../tactics/registry.ts";
import type { Rule } from "../tactics/smt/rules/rule.ts";
import { moduleAt } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { type Dependency, DependencyTracker, type FilePrefix } from "./dependencies.ts";
import { draftOf } from "./draft.ts";
import { describe, type Finding, type Problem, shifted } from "./finding.ts";
import { InfoCollector } from "./info.ts";
import type { CancellableSolvers } from "./solvers.ts";

/** One version of a declaration, and all that is needed to put it into a later version of its file. */
export interface Version {
  readonly finding: Finding;
  readonly dependencies: readonly Dependency[];
  readonly declared: Parameters<Namespace["declare"]> | undefined;
  readonly theorems: readonly Global[];
  readonly rules: readonly Rule[];
  /** Whether it needs a derived equality whose proof was cancelled. */
  readonly isSpoiled: boolean;
}

export interface CheckOptions {
  /** After so many milliseconds the declaration is put off, and is `pending`. */
  readonly limitMs: number;
  /** Whether an earlier one has been put off. */
  readonly isAfterPending: boolean;
  /** Whether that may be an `@[smt]` theorem. */
  readonly mayLackRule: boolean;
  /** Told the types and goals that elaboration has found, before any hole is waited for. */
  readonly onElaborated: (finding: Finding) => void;
}

export function findingFor(name: string, status: Finding["status"], parts: Partial<Finding> = {}): Finding {
  const blank = { problems: [], refinements: [], types: new Map(), goals: [] };
  return { ...blank, ...parts, name, status, serial: crypto.randomUUID() };
}

/** Keeps the proofs of holes, so that an edit to one step of a long proof solves only that step. */
class InMemoryCache extends Cache {
  readonly #entries = new LRUCache<string, CacheEntry>({ max: 5000 });
  readonly #solvers: CancellableSolvers;

  constructor(solvers: CancellableSolvers) {
    super(undefined, true);
    this.#solvers = solvers;
  }

  override get(key: string): CacheEntry | undefined {
    return this.#entries.get(key);
  }

  /** A proof from selected premises may cite a version of a theorem that is no longer in the file. */
  override set(key: string, cached: CacheEntry): void {
    const isComplete = cached.kind === "proof" || !this.#solvers.isCancelled;
    const hasPremises = TACTICS.some(({ name, loadSelector }) => loadSelector && key.startsWith(`${name} `));
    if (isComplete && !hasPremises) this.#entries.set(key, cached);
  }
}

export class VersionChecker {
  readonly workspace: Workspace;
  readonly cache: Cache;
  /** How many versions the kernel may have been given. */
  size = 0;
  #modules = 0;
  readonly #solvers: CancellableSolvers;

  constructor(stdlib: InstalledLibrary, timeout: number, solvers: CancellableSolvers) {
    const { solver, provers } = solvers;
    const isCancelled = (): boolean => solvers.isCancelled;
    this.workspace = new Workspace(stdlib, { timeout, fresh: false, solver, provers, isCancelled }, "");
    this.cache = new InMemoryCache(solvers);
    this.#solvers = solvers;
  }

  newModule(): string {
    return moduleAt(`${++this.#modules}`);
  }

  /** Puts the declaration in the setting's namespace. */
  async check(
    prefix: FilePrefix,
    source: Source,
    syntax: Declaration | Broken,
    options: CheckOptions,
  ): Promise<Version> {
    const { namespace, equalities, file } = prefix;
    const name = syntax.name?.name ?? "";
    const tracker = new DependencyTracker(prefix);
    const state = { ...prefix, module: this.newModule() };
    const { result, wasCancelled } = await this.#solvers.within(options.limitMs, async () => {
      [namespace.tracker, equalities.tracker] = [tracker, tracker];
      const mayHaveHole =
        syntax.kind !== "broken" && source.text.slice(syntax.start, syntax.end).includes("?");
      const draft = mayHaveHole ? await draftOf(state, equalities, syntax) : undefined;
      const collector = draft?.collector ?? new InfoCollector(syntax, false);
      const attempt = new Attempt(
        state,
        await elaborate(state, equalities, syntax, draft ? undefined : collector),
      );
      const info = collector.info(source.text, namespace);
      options.onElaborated(findingFor(name, "pending", info));
      const verdict = await attempt.verdict();
      return { verdict, info, refinements: draft?.refinements ?? verdict.refinements ?? [] };
    });
    [namespace.tracker, equalities.tracker] = [undefined, undefined];
    const { verdict, info, refinements } = result;
    const { failure, filled = [], members = [], rules = [] } = verdict;
    tracker.conclude(verdict);
    if (verdict.parts?.length) this.size++;

    const isSpoiled =
      (wasCancelled || equalities.mayBeSpoiled) && [...tracker.derived].some((each) => each.failure);
    equalities.mayBeSpoiled ||= failure !== undefined && tracker.derived.size > 0;
    const mayLackLemma = filled.some(({ search }) =>
      search.tactic.loadSelector ? options.isAfterPending : options.mayLackRule,
    );
    const isUnsettled =
      tracker.usesPostponed || mayLackLemma || (isSpoiled && Number.isFinite(options.limitMs));
    const isPending = wasCancelled || (failure !== undefined && isUnsettled);
    const { dependencies, declared } = tracker;
    const parts = { ...info, refinements: refinements.map((each) => shown(each, syntax.start)) };
    if (isPending) {
      if (declared !== undefined) Object.assign(declared[0], { isFailed: true, isPostponed: true });
      const finding = findingFor(name, "pending", parts);
      return { finding, dependencies, declared, theorems: [], rules: [], isSpoiled };
    }

    const report = reportOf(file, source, name, syntax.name ?? syntax, verdict);
    const problems: Problem[] = [];
    if (failure !== undefined) {
      const span = shifted(failure.span ?? syntax.name ?? syntax, -syntax.start);
      // Offsets into another declaration go stale when that one moves, so it is only named.
      const { origin } = failure;
      const isOwn = origin?.module === state.module;
      const message = describe(report, isOwn ? undefined : origin?.declaration);
      problems.push({ ...span, severity: "error", code: failure.cause, message });
      if (isOwn) {
        const note = `this part ${failure.cause === "refuted" ? "can be false" : "is not shown"} where it is needed`;
        problems.push({ ...shifted(origin.span, -syntax.start), severity: "note", message: note });
      }
    }
    for (const { kind, message, span } of verdict.remarks ?? [])
      problems.push({ ...shifted(span, -syntax.start), severity: kind, message });
    for (const { start, end, isHole, lines } of info.goals) {
      if (!isHole || problems.some((each) => each.start === start && each.code === "hole")) continue;
      const hole = source.text.slice(syntax.start + start, syntax.start + end);
      const message = [`\`${hole}\` is still to be filled`, ...lines].join("\n");
      problems.push({ start, end, severity: "error", code: "hole", message });
    }
    const finding = findingFor(name, report.status, { ...parts, problems });
    const theorems = members.filter(({ kind }) => kind === "theorem");
    return { finding, dependencies, declared, theorems, rules, isSpoiled };
  }
}

function shown({ site, text }: Refinement, origin: number): Finding["refinements"][number] {
  return { ...shifted(site.span, -origin), text: `${site.title}: ${text}` };
}
