// What the files under one root share while they are proved.

import type { DeclarationRecord, Name } from "../../../kernel/decode.ts";
import { Orders } from "../../elaborate/orders/derivation.ts";
import * as wording from "../../elaborate/wording.ts";
import type { FileReader } from "../../host/files.ts";
import { digest } from "../../host/hashing.ts";
import { posix } from "../../host/paths.ts";
import { Provers } from "../../host/provers.ts";
import { Budget } from "../../proof/budget.ts";
import type { Solver } from "../../tactics/smt/query.ts";
import type { Rule } from "../../tactics/smt/rules/rule.ts";
import { Library } from "../../term/library.ts";
import { keyOf, LIBRARY_MODULE, moduleAt, ROOT_MODULE } from "../../term/names.ts";
import type { Global } from "../../term/term.ts";
import type { InstalledLibrary } from "../library/installed.ts";
import { InstalledRules } from "../library/rules.ts";
import { certifierFor } from "./keys.ts";
import { Ledger } from "./ledger.ts";

export interface Settings {
  /** In seconds, for each hole. */
  readonly timeout: number;
  /** Asked in the middle of every search, which then fails as if its time had run out. */
  readonly isCancelled?: () => boolean;
  /** Whether to reuse nothing. */
  readonly fresh: boolean;
  /** Whether the cache is neither read nor written. */
  readonly isCacheless?: boolean;
  /** Whether `smt` is given every instance that it needs, and is to look for no more. */
  readonly isGround?: boolean;
  readonly solver: Solver;
  /** Reads the root file, whose text need not be on disk. */
  readonly read?: FileReader;
  /** Told of each file that is imported, whether or not it can be read. */
  readonly onImport?: (file: string) => void;
  /** By default, the first that is on PATH. */
  readonly provers?: Provers;
  /** Whether to finish each declaration before the next is begun. */
  readonly isSerial?: boolean;
  /** Whether a report is to say what to write in the place of a tactic that gives an outline. */
  readonly suggests?: boolean;
}

export class Workspace {
  readonly stdlib: InstalledLibrary;
  readonly settings: Settings;
  readonly provers: Provers;
  readonly library: Library;
  readonly orders: Orders;
  readonly wording = wording;
  readonly ledger: Ledger;
  readonly rules: InstalledRules;
  /** Remembered by rules.ts. */
  readonly ruleSummaries = new WeakMap<
    Rule,
    { readonly digest: string; readonly symbols: readonly Global[][] }
  >();
  /** How many modules have been made to try a suggestion in. The kernel takes each name only once. */
  trials = 0;
  /** The root file's own name, as a module. */
  readonly #root: string;
  /** Every declaration that has been elaborated, accepted or not, with a digest of all that it means. */
  readonly #declared = new Map<string, { readonly global: Global; readonly digest: string }>();

  constructor(stdlib: InstalledLibrary, settings: Settings, rootName: string) {
    this.stdlib = stdlib;
    this.settings = settings;
    this.provers = settings.provers ?? new Provers();
    this.#root = `./${rootName}`;
    this.library = new Library((name) => this.find({ module: LIBRARY_MODULE, name }));
    this.rules = new InstalledRules(stdlib);
    this.ledger = new Ledger(stdlib);
    const certifier = certifierFor(this.library, (global, record) => {
      this.declare(global, record);
      this.ledger.offer(record);
    });
    this.orders = new Orders(this.library, certifier);
  }

  budget(seconds: number = this.settings.timeout): Budget {
    return new Budget(seconds, this.settings.isCancelled);
  }

  find(name: Name): Global | undefined {
    const installed = name.module === LIBRARY_MODULE ? this.stdlib.global(name.name) : undefined;
    return installed ?? this.#declared.get(keyOf(name))?.global;
  }

  /** Of a declaration that the kernel has accepted, or that is the library's. */
  referencesOf(name: Name): readonly Name[] {
    const installed = name.module === LIBRARY_MODULE ? this.stdlib.record(name.name) : undefined;
    return installed?.references ?? this.ledger.referencesOf(name);
  }

  /** A theorem needs no `record`: how it is proved does not change what its users mean. */
  declare(global: Global, record?: DeclarationRecord): void {
    const meaning = record === undefined ? "" : this.digestOf(record);
    this.#declared.set(keyOf(global), { global, digest: global.isOpaque ? `opaque ${meaning}` : meaning });
  }

  /** Of a record, and of the definitions under it. It is the same whichever file is the root. */
  digestOf({ name: { module }, references, payload }: DeclarationRecord): string {
    const parts = references.flatMap((each) => [
      keyOf(this.relative(each, module)),
      this.#declared.get(keyOf(each))?.digest ?? "",
    ]);
    return digest(this.stdlib.index.digest, payload, ...parts);
  }

  /** A name as it would be if the module `from` were the root. */
  relative({ module, name }: Name, from: string): Name {
    if (from === ROOT_MODULE || module === LIBRARY_MODULE) return { module, name };
    const path = posix.relative(posix.dirname(from), module || this.#root);
    return { module: module === from ? ROOT_MODULE : moduleAt(path), name };
  }

  /** The inverse of `relative`. */
  absolute({ module, name }: Name, from: string): Name {
    if (from === ROOT_MODULE || module === LIBRARY_MODULE) return { module, name };
    const path = posix.join(posix.dirname(from), module);
    return { module: module === ROOT_MODULE ? from : moduleAt(path), name };
  }
}
