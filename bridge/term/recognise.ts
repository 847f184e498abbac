// What a term is: a call of the library, a numeral, a constructed or an unpacked value; and what it computes with.

import { at, bare, spine, telescope } from "./build.ts";
import { isBool, libraryName } from "./library.ts";
import { JUNCTION } from "./names.ts";
import { isBinding, type Term, type Variable } from "./term.ts";

export interface Call {
  readonly name: string;
  readonly head: Term;
  readonly values: readonly Term[];
}

/** A term as an application of one of the library's definitions. */
export function libraryCall(term: Term): Call | undefined {
  const { head, values } = spine(term);
  const name = libraryName(head);
  return name === undefined ? undefined : { name, head, values };
}

export function booleanValue(term: Term): boolean | undefined {
  return term.kind === "construct" && isBool(term.operands[0]) ? term.index === 1 : undefined;
}

/** The value of a term that is a numeral as `Library.numeral` writes it. */
export function numeralValue(term: Term): bigint | undefined {
  const bits: string[] = [];
  let rest = term;
  for (; rest.kind === "apply"; rest = rest.operands[1]) {
    const name = libraryName(rest.operands[0]);
    if (name !== "bit0" && name !== "bit1") return undefined;
    bits.push(at(name, 3));
  }
  if (rest.kind !== "zero" || bits.at(-1) === "0") return undefined;
  return BigInt(`0b0${bits.reverse().join("")}`);
}

/** The value of a term that is a numeral as `Library.integer` writes it. */
export function integerValue(term: Term): bigint | undefined {
  if (term.kind !== "apply") return undefined;
  const [callee, argument] = term.operands;
  const name = libraryName(callee);
  if (name === "toInt") return numeralValue(argument);
  const magnitude = name === "Int.neg" ? integerValue(argument) : undefined;
  return magnitude !== undefined && magnitude > 0n ? -magnitude : undefined;
}

/** Which alternative built a term, and from which fields; nothing if no constructor is at its head. */
export function destructure(term: Term): { index: number; fields: readonly Term[] } | undefined {
  if (term.kind === "pair" || term.kind === "inl" || term.kind === "inr") {
    return { index: term.kind === "inr" ? 1 : 0, fields: term.operands.slice(1).map(bare) };
  }
  const { head, values } = spine(term);
  if (head.kind === "construct") return { index: head.index, fields: values.map(bare) };
  if (head.kind !== "zero" && head.kind !== "succ") return undefined;
  return { index: head.kind === "zero" ? 0 : 1, fields: values };
}

/** The refined value, if a term is what `carrierOf` makes of one. */
export function refinedIn(term: Term): Term | undefined {
  if (term.kind !== "cases" || term.operands.length !== 3) return undefined;
  const { variables, body } = telescope("bind", at(term.operands, 2));
  const isSubset = variables.length === 2 && variables[1]?.mode === "proof";
  return isSubset && term.sort === "term" && body === variables[0] ? term.operands[1] : undefined;
}

/** The variables that terms compute with: those that occur outside types, proofs and ghost arguments. */
export function computationalVariables(...terms: readonly Term[]): Set<Variable> {
  const seen = new Set<Term>();
  const found = new Set<Variable>();
  const visit = (part: Term): void => {
    if (part.sort !== "term" || part.mask === 0 || seen.has(part)) return;
    seen.add(part);
    if (part.kind === "variable") found.add(part);
    else if (isBinding(part)) visit(part.operands[1]);
    else part.operands.forEach(visit);
  };
  terms.forEach(visit);
  return found;
}

/** Whether a term is the case split on how a statement of a block has ended. */
export function isJunction({ kind, operands: [motive] }: Term): boolean {
  return kind === "cases" && motive?.kind === "bind" && motive.operands[0].name === JUNCTION;
}
