// What a verdict rests on: the questions that a declaration asked of the file around it, with their answers.
// While each has the same answer, the same text has the same verdict.

import type { Verdict } from "../project/proving/attempt.ts";
import type { Batch } from "../project/proving/group.ts";
import { Equalities } from "../project/proving/equalities.ts";
import type { Surroundings } from "../project/source/environment.ts";
import { type Meaning, Namespace } from "../project/source/namespace.ts";
import type { Identifier } from "../syntax/tree.ts";
import { keyOf } from "../term/names.ts";
import type { Global, Term } from "../term/term.ts";

/** A file, up to some declaration. */
export interface Setting extends Surroundings {
  readonly namespace: WatchedNamespace;
  readonly equalities: WatchedEqualities;
}

type Question = (setting: Setting) => readonly unknown[];

export type Dependency = readonly [question: Question, answer: readonly unknown[]];

export function stillHold(dependencies: readonly Dependency[], setting: Setting): boolean {
  return dependencies.every(([question, answer]) => {
    const now = question(setting);
    return now.length === answer.length && now.every((part, position) => part === answer[position]);
  });
}

/** An owner is one version of a declaration. All that fail are alike to their users. */
function essenceOf(meanings: readonly Meaning[]): unknown[] {
  return meanings.flatMap(({ owner, declared }): unknown[] =>
    owner?.isFailed
      ? [owner.file, owner.name, owner.isPostponed, declared?.constructorIndex]
      : [owner, declared?.global, declared?.constructorIndex],
  );
}

/** The questions of one declaration. */
export class Inquiry {
  readonly dependencies: Dependency[] = [];
  /** What it has put in the namespace. */
  declared: Parameters<Namespace["declare"]> | undefined;
  usesPostponed = false;
  /** The derived equalities that it needs. */
  readonly derived = new Set<Batch>();
  readonly #setting: Setting;
  readonly #found = new Map<string, boolean>();

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  note(question: Question, answer: readonly unknown[] = question(this.#setting)): void {
    this.dependencies.push([question, answer]);
  }

  noteLookup(name: string, meanings: readonly Meaning[]): void {
    const isOwn = meanings.some(({ owner }) => owner !== undefined && owner === this.declared?.[0]);
    if (this.#found.has(name) || isOwn) return;
    this.#found.set(name, meanings.length > 0);
    this.usesPostponed ||= meanings.some(({ owner }) => owner?.isPostponed);
    this.note(({ namespace }) => essenceOf(namespace.lookup(name)), essenceOf(meanings));
  }

  /** Adds what the verdict owes to other things than the meanings of names. */
  conclude({ failure, filled = [] }: Verdict): void {
    if (this.derived.size > 0) this.note(({ equalities }) => [equalities]);
    const unknown = [...this.#found].flatMap(([name, isFound]) => (isFound ? [] : [name]));
    if (failure?.cause === "scope" || failure?.cause === "dependency")
      this.note(({ names, lostImport }) => [lostImport, ...unknown.map((name) => names.has(name))]);
    const { workspace, theorems } = this.#setting;
    for (const { name, search } of filled.filter(({ search }) => search.tactic.loadSelector)) {
      if (failure !== undefined) {
        this.note((setting) => search.premisesAmong(setting.theorems));
        continue;
      }
      // A proof that has been found needs only the theorems that it cites.
      const references = new Set(workspace.referencesOf(name).map(keyOf));
      const cited = theorems.filter((each) => references.has(keyOf(each)));
      this.note((setting) => cited.map((each) => setting.theorems.includes(each)));
    }
  }
}

export class WatchedNamespace extends Namespace {
  inquiry: Inquiry | undefined;

  override lookup(name: string): Meaning[] {
    const meanings = super.lookup(name);
    this.inquiry?.noteLookup(name, meanings);
    return meanings;
  }

  override refuseDuplicate(name: Identifier, isConstructor: boolean): void {
    this.lookup(name.name);
    super.refuseDuplicate(name, isConstructor);
  }

  override declare(...declared: Parameters<Namespace["declare"]>): void {
    if (this.inquiry !== undefined) this.inquiry.declared = declared;
    super.declare(...declared);
  }

  override declaredAs(prefix: string): Global[] {
    const globals = super.declaredAs(prefix);
    this.inquiry?.note(({ namespace }) => namespace.declaredAs(prefix), globals);
    return globals;
  }

  override nearest(...values: Parameters<Namespace["nearest"]>): string | undefined {
    const nearest = super.nearest(...values);
    this.inquiry?.note(({ namespace }) => [namespace.nearest(...values)], [nearest]);
    return nearest;
  }
}

/** These outlast an edit, so that the declaration that first needs one is no dependency of the others that do. */
export class WatchedEqualities extends Equalities {
  inquiry: Inquiry | undefined;
  /** Whether the search for one of their proofs may have been called off. */
  mayBeSpoiled = false;

  override on(type: Term, user: Batch): Global | undefined {
    const test = super.on(type, user);
    for (const needed of user.needs) this.inquiry?.derived.add(needed);
    return test;
  }
}
