// The terms that literals stand for. `'a'` is `Char.ofCode 97`, and `"ab"` is `String.ofCodes [97, 98]`.

import { apply, at, spine } from "./build.ts";
import { type Library, libraryName } from "./library.ts";
import { numeralValue } from "./recognise.ts";
import { expose } from "./substitute.ts";
import { construct, NAT, type Term } from "./term.ts";

export interface Literal {
  readonly type: "Char" | "String";
  /** UTF-16 code units. A `Char` has one. */
  readonly value: string;
}

/** Which of the two types this is, if either. */
export function textType(type: Term): Literal["type"] | undefined {
  const name = libraryName(expose(type));
  return name === "Char" || name === "String" ? name : undefined;
}

export function literalTerm(library: Library, { type, value }: Literal): Term {
  const codes = value.split("").map((unit) => library.numeral(BigInt(unit.charCodeAt(0))));
  if (type === "Char") return library.call("Char.ofCode", ...codes);
  const list = library.instance("List", NAT);
  const cons = construct(list, 1);
  const items = codes.reduceRight<Term>((rest, code) => apply(cons, code, rest), construct(list, 0));
  return library.call("String.ofCodes", items);
}

/** The literal that a term is, if `literalTerm` could have made it. */
export function literalValue(term: Term): Literal | undefined {
  const name = term.kind === "apply" ? libraryName(term.operands[0]) : undefined;
  if (name !== "Char.ofCode" && name !== "String.ofCodes") return undefined;
  const codes = name === "Char.ofCode" ? [at(term.operands, 1)] : [];
  for (let rest = spine(at(term.operands, 1)); name === "String.ofCodes"; rest = spine(at(rest.values, 1))) {
    if (rest.head.kind !== "construct") return undefined;
    if (rest.values.length === 0) break;
    codes.push(at(rest.values, 0));
  }
  return spelledBy(name, codes.map(numeralValue));
}

/** Nothing unless each of the codes is known, and is a code unit. */
export function spelledBy(
  name: "Char.ofCode" | "String.ofCodes",
  codes: readonly (bigint | undefined)[],
): Literal | undefined {
  const units = codes.map(Number);
  if (!units.every((unit) => unit <= 0xffff)) return undefined;
  const value = units.map((unit) => String.fromCharCode(unit)).join("");
  return { type: name === "Char.ofCode" ? "Char" : "String", value };
}
