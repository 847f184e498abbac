// What the names in a file mean: its own declarations, then those of its imports, then the library's.

import type { Declared } from "../../elaborate/elaborator.ts";
import { fail } from "../../syntax/failure.ts";
import { distance } from "../../syntax/spelling.ts";
import {
  type Broken,
  constructorsOf,
  type Declaration,
  type Identifier,
  membersOf,
} from "../../syntax/tree.ts";
import { PREDEFINED_NAMES } from "../../tactics/registry.ts";
import { GENERATED, ruleKey, spelled, withoutPrefix } from "../../term/names.ts";
import type { Global } from "../../term/term.ts";
import type { InstalledLibrary } from "../library/installed.ts";

/** A declaration of the source. Later ones may use it while its holes are still being filled. */
export interface Owner {
  readonly name: string;
  /** The names of all the members, if it is a group. */
  readonly members?: readonly string[];
  readonly file: string;
  isFailed: boolean;
  /** Whether it counts as failed only because an editor has put off its check. */
  isPostponed?: true;
}

export interface Meaning {
  /** Nothing if the declaration could not be elaborated. */
  readonly declared: Declared | undefined;
  readonly owner: Owner | undefined;
  /** Or a rule of a predicate. */
  readonly isConstructor?: true;
}

export class Namespace {
  readonly #stdlib: InstalledLibrary;
  readonly #own = new Map<string, Meaning>();
  readonly #records: string[] = [];
  readonly #generated = new Map<string, Meaning>();
  /** Every file that is imported, directly or not. */
  readonly #imports = new Set<Namespace>();

  constructor(stdlib: InstalledLibrary) {
    this.#stdlib = stdlib;
  }

  import(other: Namespace): void {
    for (const each of [...other.#imports, other]) this.#imports.add(each);
  }

  /** Constructors of different datatypes may share a name: the later one has it, and `T.c` is always there. */
  refuseDuplicate(name: Identifier, isConstructor: boolean): void {
    const earlier = this.#own.get(name.name);
    if (earlier === undefined || (isConstructor && earlier.isConstructor)) return;
    fail("scope", name, `\`${name.name}\` is declared already`);
  }

  /** The names that a declaration brings. `globals` is empty if it could not be elaborated. */
  declare(owner: Owner, globals: readonly Global[], syntax: Declaration | Broken): void {
    const named = new Map(globals.map((global) => [global.name, global]));
    const bring = (name: string, meaning: Meaning): void => {
      if (meaning.declared !== undefined || !this.#own.has(name)) this.#own.set(name, meaning);
    };
    for (const member of membersOf(syntax)) {
      const name = member.name?.name ?? "";
      const global = named.get(name);
      // A record's constructor has the record's name, so that comes last.
      for (const [constructorIndex, { name: own }] of constructorsOf(member).entries()) {
        // A rule of the predicate `P` is the theorem `P#rule`.
        const rule = member.kind === "inductive" ? named.get(name + GENERATED + own.name) : undefined;
        const declared = global && (rule === undefined ? { global, constructorIndex } : { global: rule });
        // It hides nothing, since a rule is often named for the constructor that it is about.
        for (const each of [
          member.kind === "inductive" ? ruleKey(own.name) : own.name,
          `${name}.${own.name}`,
        ])
          bring(each, { owner, declared, isConstructor: true });
      }
      bring(name, { owner, declared: global && { global } });
      if (member.kind === "data" && member.isRecord) this.#records.push(name);
    }
    this.declareGenerated(owner, globals);
  }

  /** Lets source refer to the declarations that were made for another, under names that the user has not taken. */
  declareGenerated(owner: Owner | undefined, globals: readonly Global[]): void {
    for (const global of globals) {
      const name = spelled(global.name);
      if (name === global.name || this.#own.has(name)) continue;
      this.#generated.set(name, { owner, declared: { global } });
      for (const [constructorIndex, { name: own }] of global.constructors.entries())
        this.#generated.set(`${name}.${own}`, { owner, declared: { global, constructorIndex } });
    }
  }

  #ownMeaning(name: string): Meaning | undefined {
    return this.#own.get(name) ?? this.#generated.get(name) ?? this.#derivedMeaning(name);
  }

  /** A written-out proof may name a dictionary. The declaration that it belongs to has asked for that already. */
  #derivedMeaning(name: string): Meaning | undefined {
    const { owner, declared } = this.#own.get(name.replace(/\.(?:dictionary|nested\.key.*)$/, "")) ?? {};
    const global = declared?.global.derived?.find((each) => spelled(each.name) === name);
    return global && { owner, declared: { global } };
  }

  /** More than one if imports disagree. `.f` is the `f` of `e.f`, which no variable can hide. */
  lookup(name: string): Meaning[] {
    if (name.startsWith(".")) return this.lookup(name.slice(1));
    const own = this.#ownMeaning(name);
    if (own !== undefined) return [own];
    const declaring = [...this.#imports].filter((each) => each.#ownMeaning(name) !== undefined);
    const unshadowed = declaring.filter((each) => !declaring.some((other) => other.#imports.has(each)));
    if (unshadowed.length > 0) return unshadowed.flatMap((each) => each.lookup(name));
    const [, number, inner] = /^Import(\d+)\.(.+)$/.exec(name) ?? [];
    const imported = inner === undefined ? undefined : [...this.#imports][Number(number) - 1];
    if (imported !== undefined && inner !== undefined) return [imported.#ownMeaning(inner) ?? []].flat();
    const declared = this.#inLibrary(withoutPrefix(name));
    return declared === undefined ? [] : [{ declared, owner: undefined }];
  }

  /** For each file that is imported, what to put before one of its names to reach that even where it is hidden. */
  get importPrefixes(): string[] {
    return [...this.#imports].map((_, position) => `Import${position + 1}.`);
  }

  /** What the file and its imports declare under names that start so. */
  declaredAs(prefix: string): Global[] {
    const names = [...this.#imports, this].flatMap((each) =>
      [...each.#own.keys()].filter((name) => name.startsWith(prefix)),
    );
    return [...new Set(names)].flatMap((name) => this.lookup(name)[0]?.declared?.global ?? []);
  }

  /** The records that the file and its imports declare, and that no other name hides. */
  records(): Global[] {
    const names = new Set([...this.#imports, this].flatMap((each) => each.#records));
    return [...names].flatMap((name) => this.lookup(name).flatMap(({ declared }) => declared?.global ?? []));
  }

  #inLibrary(name: string): Declared | undefined {
    const stdlib = this.#stdlib;
    const global =
      stdlib.global(name) ?? stdlib.global(name.replace(/\.step_|\.(?=equation$|fuelled$)/g, GENERATED));
    if (global !== undefined) return { global };
    const found = stdlib.index.constructors.find(
      ([own, datatype]) => name === own || name === `${datatype}.${own}`,
    );
    const datatype = found && stdlib.global(found[1]);
    return found && datatype && { global: datatype, constructorIndex: found[2] };
  }

  /** The name in sight that a mistyped one is closest to, if any is close. */
  nearest(name: string, locals: readonly string[]): string | undefined {
    const { names, constructors } = this.#stdlib.index;
    const declared = [this, ...this.#imports].flatMap((each) => [...each.#own.keys()]);
    const candidates = [
      ...locals,
      ...declared,
      ...names,
      ...constructors.map(([own]) => own),
      ...PREDEFINED_NAMES,
    ];
    let [best, least]: [string | undefined, number] = [undefined, Math.min(3, Math.ceil(name.length / 3))];
    for (const candidate of candidates) {
      if (candidate.includes(GENERATED) || Math.abs(candidate.length - name.length) > least) continue;
      const apart = distance(name.toLowerCase(), candidate.toLowerCase());
      if (apart < name.length && apart <= least) [best, least] = [candidate, apart - 1];
    }
    return best;
  }
}

export function refuseDuplicates(namespace: Namespace, syntax: Declaration): void {
  const members = new Set<string>();
  const refuseAgain = (taken: Set<string>, name: Identifier, isConstructor: boolean): void => {
    if (taken.has(name.name)) fail("scope", name, `\`${name.name}\` is declared already`);
    namespace.refuseDuplicate(name, isConstructor);
    taken.add(name.name);
  };
  for (const { name } of membersOf(syntax)) refuseAgain(members, name, false);
  for (const member of membersOf(syntax)) {
    if (member.kind === "data" && member.isRecord) continue;
    const taken = new Set(members);
    for (const { name } of constructorsOf(member)) {
      if (member.kind !== "inductive" || taken.has(name.name)) refuseAgain(taken, name, true);
      taken.add(name.name);
    }
  }
}

export function ownerOf(syntax: Declaration | Broken, file: string, isFailed: boolean): Owner {
  const members = membersOf(syntax).map(({ name }) => name?.name ?? "");
  return { name: syntax.name?.name ?? "", members, file, isFailed };
}
