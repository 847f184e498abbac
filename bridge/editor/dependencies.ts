// Dependency tracking. While a declaration is checked, each query that it makes of the file before it is recorded,
// such as what a name means. As long as every query has the same answer, the same text has the same verdict.

import type { Verdict } from "../project/proving/attempt.ts";
import { Equalities } from "../project/proving/equalities.ts";
import type { DeclarationGroup } from "../project/proving/group.ts";
import type { FileState } from "../project/source/environment.ts";
import { type Meaning, Namespace } from "../project/source/namespace.ts";
import type { Identifier } from "../syntax/tree.ts";
import { keyOf } from "../term/names.ts";
import type { Global, Term } from "../term/term.ts";

/** A file, up to some declaration. */
export interface FilePrefix extends FileState {
  readonly namespace: TrackedNamespace;
  readonly equalities: TrackedEqualities;
}

type Query = (prefix: FilePrefix) => readonly unknown[];

export type Dependency = readonly [query: Query, answer: readonly unknown[]];

export function stillHold(dependencies: readonly Dependency[], prefix: FilePrefix): boolean {
  return dependencies.every(([query, answer]) => {
    const now = query(prefix);
    return now.length === answer.length && now.every((part, position) => part === answer[position]);
  });
}

/** What a user of a name depends on. That is one version of its declaration, but failed versions are all alike. */
function fingerprintOf(meanings: readonly Meaning[]): unknown[] {
  return meanings.flatMap(({ owner, declared }): unknown[] =>
    owner?.isFailed
      ? [owner.file, owner.name, owner.isPostponed, declared?.constructorIndex]
      : [owner, declared?.global, declared?.constructorIndex],
  );
}

/** Records the queries of one declaration. */
export class DependencyTracker {
  readonly dependencies: Dependency[] = [];
  /** What the declaration has put in the namespace. */
  declared: Parameters<Namespace["declare"]> | undefined;
  usesPostponed = false;
  /** The derived equalities that it needs. */
  readonly derived = new Set<DeclarationGroup>();
  readonly #prefix: FilePrefix;
  readonly #found = new Map<string, boolean>();

  constructor(prefix: FilePrefix) {
    this.#prefix = prefix;
  }

  note(query: Query, answer: readonly unknown[] = query(this.#prefix)): void {
    this.dependencies.push([query, answer]);
  }

  noteLookup(name: string, meanings: readonly Meaning[]): void {
    const isOwn = meanings.some(({ owner }) => owner !== undefined && owner === this.declared?.[0]);
    if (this.#found.has(name) || isOwn) return;
    this.#found.set(name, meanings.length > 0);
    this.usesPostponed ||= meanings.some(({ owner }) => owner?.isPostponed);
    this.note(({ namespace }) => fingerprintOf(namespace.lookup(name)), fingerprintOf(meanings));
  }

  /** Adds what the verdict owes to other things than the meanings of names. */
  conclude({ failure, filled = [], refinements = [], hasRejections, measures }: Verdict): void {
    if (filled.length > 0 || refinements.length > 0 || hasRejections || measures)
      this.note(({ rules }) => [...rules]);
    if (this.derived.size > 0) this.note(({ equalities }) => [equalities]);
    const unknown = [...this.#found].flatMap(([name, isFound]) => (isFound ? [] : [name]));
    if (failure?.cause === "scope" || failure?.cause === "dependency")
      this.note(({ names, lostImport }) => [lostImport, ...unknown.map((name) => names.has(name))]);
    const { workspace, theorems } = this.#prefix;
    for (const { name, search } of filled.filter(({ search }) => search.tactic.loadSelector)) {
      if (failure !== undefined) {
        this.note((prefix) => search.premisesAmong(prefix.theorems));
        continue;
      }
      // A proof that has been found needs only the theorems that it cites.
      const references = new Set(workspace.referencesOf(name).map(keyOf));
      const cited = theorems.filter((each) => references.has(keyOf(each)));
      this.note((prefix) => cited.map((each) => prefix.theorems.includes(each)));
    }
  }
}

export class TrackedNamespace extends Namespace {
  tracker: DependencyTracker | undefined;

  override lookup(name: string): Meaning[] {
    const meanings = super.lookup(name);
    this.tracker?.noteLookup(name, meanings);
    return meanings;
  }

  override refuseDuplicate(name: Identifier, isConstructor: boolean): void {
    this.lookup(name.name);
    super.refuseDuplicate(name, isConstructor);
  }

  override declare(...declared: Parameters<Namespace["declare"]>): void {
    if (this.tracker !== undefined) this.tracker.declared = declared;
    super.declare(...declared);
  }

  override declaredAs(prefix: string): Global[] {
    const globals = super.declaredAs(prefix);
    this.tracker?.note(({ namespace }) => namespace.declaredAs(prefix), globals);
    return globals;
  }

  override records(): Global[] {
    const globals = super.records();
    this.tracker?.note(({ namespace }) => namespace.records(), globals);
    return globals;
  }

  override nearest(...values: Parameters<Namespace["nearest"]>): string | undefined {
    const nearest = super.nearest(...values);
    this.tracker?.note(({ namespace }) => [namespace.nearest(...values)], [nearest]);
    return nearest;
  }
}

/** These outlast an edit, so that the declaration that first needs one is no dependency of the others that do. */
export class TrackedEqualities extends Equalities {
  tracker: DependencyTracker | undefined;
  /** Whether the search for one of their proofs may have been cancelled. */
  mayBeSpoiled = false;

  override on(type: Term, user: DeclarationGroup): Global | undefined {
    const test = super.on(type, user);
    for (const needed of user.needs) this.tracker?.derived.add(needed);
    return test;
  }
}
