// The records that the kernel has accepted for one root file, and the certificate that they make.

import { type DeclarationRecord, decodeRecord, type Name } from "../../../kernel/decode.ts";
import { Checker } from "../../../kernel/index.ts";
import { encodeCertificate, encodeRecord } from "../../certificate/bytes.ts";
import { keyOf, LIBRARY_MODULE } from "../../term/names.ts";
import { LAWS, NESTED } from "../../term/nesting.ts";
import type { InstalledLibrary } from "../library/installed.ts";

interface Entry {
  readonly name: Name;
  readonly references: readonly Name[];
  readonly bytes: Uint8Array;
}

/** Nothing enters it except through the kernel's `Checker`. */
export class Ledger {
  readonly #stdlib: InstalledLibrary;
  readonly #checker = new Checker();
  readonly #entries = new Map<string, Entry>();
  readonly #offered = new Map<string, DeclarationRecord>();

  constructor(stdlib: InstalledLibrary) {
    this.#stdlib = stdlib;
  }

  /** A record that the kernel is to check when another first uses it. */
  offer(record: DeclarationRecord): void {
    this.#offered.set(keyOf(record.name), record);
  }

  /** Has the kernel check a record, after the offered ones and the parts of the library that it uses. Throws the kernel's rejection. */
  admit(record: DeclarationRecord, bytes: Uint8Array = encodeRecord(record)): void {
    const { name, references } = record;
    for (const reference of references) {
      if (this.#entries.has(keyOf(reference))) continue;
      const installed = reference.module === LIBRARY_MODULE ? this.#stdlib.record(reference.name) : undefined;
      const needed = installed ?? this.#offered.get(keyOf(reference));
      if (needed !== undefined) this.admit(needed, installed && this.#stdlib.bytes(reference.name));
    }
    this.#checker.check(bytes);
    this.#entries.set(keyOf(name), { name, references, bytes });
  }

  recordOf(name: Name): DeclarationRecord | undefined {
    const entry = this.#entries.get(keyOf(name));
    return entry && decodeRecord(entry.bytes);
  }

  referencesOf(name: Name): readonly Name[] {
    return this.#entries.get(keyOf(name))?.references ?? [];
  }

  /** The records of a module and those that they use, each after what it uses. */
  entriesOf(module: string): Entry[] {
    const ordered = new Set<Entry>();
    const visit = (entry: Entry | undefined): void => {
      if (entry === undefined || ordered.has(entry)) return;
      for (const reference of entry.references) visit(this.#entries.get(keyOf(reference)));
      ordered.add(entry);
    };
    for (const entry of this.#entries.values()) if (entry.name.module === module) visit(entry);
    // A nested datatype is known by its laws, so those of an imported one come with it. The set grows meanwhile.
    for (const { name } of ordered)
      for (const law of LAWS) visit(this.#entries.get(keyOf({ ...name, name: name.name + NESTED + law })));
    return [...ordered];
  }

  certificate(module: string): Uint8Array {
    return encodeCertificate(this.entriesOf(module).map(({ bytes }) => bytes));
  }
}
