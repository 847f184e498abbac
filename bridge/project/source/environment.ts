// A file as the elaborator sees it from one declaration: what a name means, or why it means nothing.

import {
  type Declared,
  type Environment,
  failWorded,
  type Observer,
  type Wording,
} from "../../elaborate/elaborator.ts";
import type { Orders } from "../../elaborate/orders/derivation.ts";
import { BELOW } from "../../elaborate/output.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Identifier } from "../../syntax/tree.ts";
import { TACTIC_NAMES } from "../../tactics/registry.ts";
import type { Rule } from "../../tactics/smt/rules/rule.ts";
import type { Library } from "../../term/library.ts";
import type { Global, Term } from "../../term/term.ts";
import type { Cache } from "../proving/cache.ts";
import type { Workspace } from "../proving/workspace.ts";
import type { Namespace, Owner } from "./namespace.ts";

/** What the elaborator needs of the file that a declaration is in. */
export interface FileScope {
  readonly workspace: { readonly library: Library; readonly orders: Orders; readonly wording?: Wording };
  readonly file: string;
  readonly module: string;
  readonly namespace: Namespace;
  /** The names of all its declarations, the later ones too. */
  readonly names: ReadonlySet<string>;
  /** An import that could not be read. It may be where an unknown name was to come from. */
  lostImport: string | undefined;
  readonly observer?: Observer;
  readonly rules?: readonly Rule[];
}

/** A file that is being proved. */
export interface FileState extends FileScope {
  readonly workspace: Workspace;
  readonly cache: Cache;
  /** The theorems that have been proved so far, in it and in its imports. */
  readonly theorems: Global[];
  /** Likewise those that have `@[smt]`. */
  readonly rules: Rule[];
  /** Whether somebody wrote the file, and may want notes on it. */
  readonly hasNotes: boolean;
}

export class FileEnvironment implements Environment {
  readonly library: Library;
  readonly module: string;
  readonly orders: Orders;
  readonly tactics: ReadonlySet<string> = new Set([...TACTIC_NAMES, BELOW]);
  readonly observer: Observer | undefined;
  readonly rules: readonly Rule[] | undefined;
  readonly wording: Wording | undefined;
  readonly equalityOn: (type: Term) => Global | undefined;
  /** The declarations that this one names, and where it first does. */
  readonly uses = new Map<Owner, Identifier>();
  readonly #scope: FileScope;
  readonly #own: string;

  constructor(scope: FileScope, own: string, equalityOn: (type: Term) => Global | undefined) {
    this.library = scope.workspace.library;
    this.module = scope.module;
    this.rules = scope.rules;
    this.orders = scope.workspace.orders;
    this.observer = scope.observer;
    this.wording = scope.workspace.wording;
    this.equalityOn = equalityOn;
    this.#scope = scope;
    this.#own = own;
  }

  isConstructor(name: string): boolean {
    return this.#scope.namespace.lookup(name)[0]?.declared?.constructorIndex !== undefined;
  }

  nearest(name: string): string | undefined {
    return this.#scope.namespace.nearest(name, []);
  }

  records(): readonly Global[] {
    return this.#scope.namespace.records();
  }

  resolve(name: Identifier): Declared | undefined {
    const meanings = this.#scope.namespace.lookup(name.name);
    const [meaning] = meanings;
    if (meanings.length > 1) {
      const files = meanings.map(({ owner }) => owner?.file).join(" and in ");
      fail("scope", name, `\`${name.name}\` is declared in ${files}`);
    }
    if (meaning?.owner !== undefined) {
      if (meaning.owner.isFailed) refuseUse(meaning.owner, name);
      if (!this.uses.has(meaning.owner)) this.uses.set(meaning.owner, name);
    }
    return meaning?.declared;
  }

  refuseUnknown(written: Identifier, locals: readonly string[]): never {
    const { namespace, names, lostImport } = this.#scope;
    const { name } = written;
    if (name === "_") fail("unsupported", written, "`_` stands only in a pattern or for a variable's name");
    if (name === this.#own) fail("scope", written, `\`${name}\` cannot be used in its own declaration here`);
    if (names.has(name)) {
      const rule = "a declaration can use only earlier ones, and those of its own `mutual … end`";
      fail("scope", written, `\`${name}\` is declared later: ${rule}`);
    }
    if (lostImport !== undefined) {
      fail("dependency", written, `\`${name}\` is not declared, and the import of ${lostImport} failed`);
    }
    const nearest = namespace.nearest(name, locals);
    return failWorded(this.wording, "scope", ({ adviceOnName }) => {
      const advice = adviceOnName(name, TACTIC_NAMES) ?? (nearest && `did you mean \`${nearest}\`?`);
      const span = { start: written.start, end: written.end };
      return new Failure("scope", `\`${name}\` is not declared${advice ? `; ${advice}` : ""}`, span);
    });
  }
}

export function refuseUse(owner: Owner, use: Identifier): never {
  const name = owner.members?.find((each) => each === use.name) ?? owner.name;
  return fail("dependency", use, `this uses \`${name}\`, which is not proved`);
}
