// The declarations of a certificate as terms.

import { type DeclarationRecord, decodeRecord, type Name, splitCertificate } from "../../kernel/decode.ts";
import { keyOf } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { loadDeclaration } from "./load.ts";

/** The kernel must have accepted the certificate. */
export class Contents {
  readonly records = new Map<string, DeclarationRecord>();
  readonly #globals = new Map<string, Global>();
  readonly #adjust: (global: Global) => Global;

  /** `adjust` sees each declaration before any other refers to it. */
  constructor(bytes: Uint8Array, adjust: (global: Global) => Global = (global) => global) {
    for (const record of splitCertificate(bytes).map(decodeRecord))
      this.records.set(keyOf(record.name), record);
    this.#adjust = adjust;
  }

  find(name: Name): Global | undefined {
    const key = keyOf(name);
    const record = this.#globals.has(key) ? undefined : this.records.get(key);
    if (record !== undefined)
      this.#globals.set(key, this.#adjust(loadDeclaration(record, (each) => this.find(each) ?? absent())));
    return this.#globals.get(key);
  }
}

function absent(): never {
  throw new Error("a record refers to one that is not there");
}
