// The whole trusted interface: bytes go in, and either an accepted declaration or a Rejection comes out.

import { checkDeclaration } from "./declarations.ts";
import { type DeclarationKind, decodeRecord, type Name, splitCertificate } from "./decode.ts";
import { Store } from "./form.ts";
import { LIMITS, Rejection } from "./rejection.ts";
import { Signature } from "./signature.ts";

export { Rejection };

export interface Accepted extends Name {
  readonly kind: DeclarationKind;
}

/** Checks declarations one after another. Each may use only those that this checker has accepted. */
export class Checker {
  readonly #signature = new Signature();
  #reserve = LIMITS.reserve;

  /** Checks one record of a certificate. A rejected record leaves the checker as it was. */
  check(bytes: Uint8Array): Accepted {
    const record = decodeRecord(bytes);
    const store = new Store(this.#reserve + LIMITS.rate * bytes.length);
    this.#signature.add(record.name, checkDeclaration(record, this.#signature, store));
    this.#reserve = Math.min(store.stepsLeft, LIMITS.reserve);
    return { ...record.name, kind: record.kind };
  }
}

/** Yields each declaration of a certificate as it is accepted. It is valid if the end is reached. */
export function* checkCertificate(bytes: Uint8Array): Generator<Accepted> {
  const checker = new Checker();
  for (const record of splitCertificate(bytes)) yield checker.check(record);
}
