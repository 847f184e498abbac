// Asks the kernel for its verdict, and turns tables of expected verdicts into tests.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate, encodeRecord } from "../../bridge/certificate/bytes.ts";
import { encodeDeclaration } from "../../bridge/certificate/encode.ts";
import type { Global, Term } from "../../bridge/term/term.ts";
import { checkDeclaration } from "../../kernel/declarations.ts";
import { decodeRecord } from "../../kernel/decode.ts";
import { Store } from "../../kernel/form.ts";
import { checkCertificate, Rejection } from "../../kernel/index.ts";
import { Signature } from "../../kernel/signature.ts";
import { formation, judgement } from "./notation.ts";

export const ACCEPTED = "accepted";
export const GHOST_COMPUTES = "Bind: a ghost variable is used in a computation";
export const TOO_MANY_STEPS = "Limit: checking takes too many steps for a certificate of this size";
/** What is wrong with `ILL_FORMED_TYPE` and `ILL_FORMED_PROPOSITION`. */
export const ILL_FORMED = "Eq-WF: premise 2 has another type";

/** `ACCEPTED`, or the rule and the reason of a rejection. Any other exception fails the test. */
export function outcome(work: () => unknown): string {
  try {
    work();
    return ACCEPTED;
  } catch (error) {
    if (error instanceof Rejection) return error.message;
    throw error;
  }
}

export function recordOf(global: Global): Uint8Array {
  return encodeRecord(encodeDeclaration(global));
}

export function verdictOnBytes(certificate: Uint8Array): string {
  return outcome(() => [...checkCertificate(certificate)]);
}

export function verdict(globals: readonly Global[]): string {
  return verdictOnBytes(encodeCertificate(globals.map(recordOf)));
}

/** The steps that the last record takes. */
export function stepsOf(...records: Uint8Array[]): number {
  const signature = new Signature();
  const plenty = 1e12;
  let steps = 0;
  for (const each of records.map(decodeRecord)) {
    const store = new Store(plenty);
    signature.add(each.name, checkDeclaration(each, signature, store));
    steps = plenty - store.stepsLeft;
  }
  return steps;
}

/**
 * A subject in the context of notation.ts, and what is expected of it: its type, the proposition that it
 * proves, `ACCEPTED` if it is a type or a proposition itself, or the message that rejects it.
 */
export type Row = readonly [name: string, subject: Term, expected: Term | string];

export function judge(rows: readonly Row[], earlier: readonly Global[] = []): void {
  for (const [name, subject, expected] of rows) {
    test(name, () => {
      if (typeof expected === "string") assert.is(verdict([...earlier, formation(subject)]), expected);
      else assert.is(verdict([...earlier, judgement(subject, expected)]), ACCEPTED);
    });
  }
}

export function judgeDeclarations(rows: readonly (readonly [string, readonly Global[], string])[]): void {
  for (const [name, globals, expected] of rows) test(name, () => assert.is(verdict(globals), expected));
}
