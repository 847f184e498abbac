// The declarations of a certificate as terms, and whether two declarations mean the same.

import { type DeclarationRecord, decodeRecord, type Name, splitCertificate } from "../../kernel/decode.ts";
import { at, close } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { GENERATED, keyOf } from "../term/names.ts";
import type { Global, Term } from "../term/term.ts";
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

/** Compares declarations from two sources, down through every definition under them. Proofs do not count. */
export class Correspondence {
  /** For each pair, the innermost declaration that differs, if any does. */
  readonly #known = new Map<Global, Map<Global, Global | undefined>>();

  /** The declaration on the right, itself or one under it, that the left has in another form. */
  difference(left: Global, right: Global): Global | undefined {
    const row = this.#known.get(left) ?? new Map<Global, Global | undefined>();
    this.#known.set(left, row);
    if (!row.has(right)) row.set(right, this.#compare(left, right));
    return row.get(right);
  }

  #compare(left: Global, right: Global): Global | undefined {
    const isNamedAlike =
      keyOf(left) === keyOf(right) || (left.name.includes(GENERATED) && right.name.includes(GENERATED));
    const outline = ({ kind, parameters, constructors }: Global): string =>
      JSON.stringify([kind, parameters.map(({ mode }) => mode), constructors.map(({ name }) => name)]);
    if (!isNamedAlike || outline(left) !== outline(right)) return right;
    let culprit = right;
    const alike = (one: Global, other: Global): boolean => {
      const inner = this.difference(one, other);
      if (inner !== undefined && keyOf(one) === keyOf(other)) culprit = inner;
      return inner === undefined;
    };
    const others = partsOf(right);
    return partsOf(left).every((part, position) => same(part, at(others, position), alike))
      ? undefined
      : culprit;
  }
}

function partsOf({ kind, parameters, statement, body, constructors }: Global): Term[] {
  const parts = [
    statement,
    ...(kind === "definition" && body ? [body] : []),
    ...constructors.map(({ self, type }) => close("bind", [self], type)),
  ];
  return parts.map((part) => close("bind", parameters, part));
}
