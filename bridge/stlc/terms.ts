// The terms of λstlc, as a DAG of plain objects, and their free variables.

import type { Name } from "../../kernel/decode.ts";
import { obtain } from "../term/memo.ts";
import type { Type, TypeVariable } from "./types.ts";

/** A variable is an object. Its name is only a hint for the printer, and may be empty. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly type: Type;
}

/** A term under some variables. */
export interface Scope {
  readonly variables: readonly Variable[];
  readonly body: Term;
}

/**
 * Takes apart a sum, a number or a datatype: the `domain`. A branch binds the fields of its alternative, and
 * then the result for each recursive field.
 */
export interface Cases {
  readonly kind: "cases";
  readonly domain: Type;
  readonly type: Type;
  readonly scrutinee: Term;
  readonly branches: readonly Scope[];
}

export interface Natrec {
  readonly kind: "natrec";
  readonly scrutinee: Term;
  readonly zero: Term;
  /** Binds the result so far, and not the predecessor. */
  readonly step: Scope;
}

/** Where a term has a `type`, it is that of the whole term. */
export type Term =
  | Variable
  | Cases
  | Natrec
  | { readonly kind: "unit" | "zero" | "succ" }
  | { readonly kind: "error"; readonly type: Type }
  | { readonly kind: "lambda"; readonly scope: Scope }
  | { readonly kind: "apply"; readonly callee: Term; readonly argument: Term }
  | { readonly kind: "pair"; readonly first: Term; readonly second: Term }
  | { readonly kind: "let" | "letPair"; readonly value: Term; readonly scope: Scope }
  | { readonly kind: "inl" | "inr"; readonly type: Type; readonly value: Term }
  | { readonly kind: "constant"; readonly definition: Definition; readonly types: readonly Type[] }
  | { readonly kind: "construct"; readonly datatype: Type; readonly index: number };

export interface Definition extends Name {
  readonly parameters: readonly TypeVariable[];
  readonly type: Type;
  /** On demand, so that naming a definition costs nothing for those that it uses in turn. */
  readonly body: () => Term;
}

export const UNIT: Term = { kind: "unit" };
export const ZERO: Term = { kind: "zero" };
export const SUCC: Term = { kind: "succ" };

/** A term with each immediate part replaced: by `open` if it is under no new variable, or else by `under`. */
export function mapParts(term: Term, open: (part: Term) => Term, under: (scope: Scope) => Scope): Term {
  switch (term.kind) {
    case "variable":
    case "unit":
    case "zero":
    case "succ":
    case "error":
    case "constant":
    case "construct":
      return term;
    case "lambda":
      return { ...term, scope: under(term.scope) };
    case "apply":
      return { ...term, callee: open(term.callee), argument: open(term.argument) };
    case "pair":
      return { ...term, first: open(term.first), second: open(term.second) };
    case "let":
    case "letPair":
      return { ...term, value: open(term.value), scope: under(term.scope) };
    case "inl":
    case "inr":
      return { ...term, value: open(term.value) };
    case "cases":
      return { ...term, scrutinee: open(term.scrutinee), branches: term.branches.map(under) };
    case "natrec":
      return { ...term, scrutinee: open(term.scrutinee), zero: open(term.zero), step: under(term.step) };
  }
}

/** The immediate parts of a term, each with the variables that the term binds in it. */
export function partsOf(term: Term): Scope[] {
  const parts: Scope[] = [];
  const note = (scope: Scope): Scope => {
    parts.push(scope);
    return scope;
  };
  mapParts(term, (body) => note({ variables: [], body }).body, note);
  return parts;
}

/** An entry depends only on its key, and dies with it. */
const free = new WeakMap<Term, ReadonlySet<Variable>>();

export function freeVariables(term: Term): ReadonlySet<Variable> {
  return obtain(free, term, () => {
    const found = new Set(term.kind === "variable" ? [term] : []);
    for (const { variables, body } of partsOf(term))
      for (const each of freeVariables(body)) if (!variables.includes(each)) found.add(each);
    return found;
  });
}
