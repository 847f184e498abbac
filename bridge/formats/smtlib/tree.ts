// A problem in SMT-LIB or TIP, with its sorts checked.

import type { Span } from "../../syntax/source.ts";
import { obtain } from "../../term/memo.ts";
import type { Datatype, SmtSort } from "./sorts.ts";
import type { Operator } from "./terms.ts";

/** Each binder makes its own, so none is ever captured. */
export interface Variable {
  readonly name: string;
  readonly sort: SmtSort;
}

interface FunctionSymbol {
  readonly name: string;
  readonly span: Span;
  /** The sort parameters, which `domain` and `sort` may mention. */
  readonly types: readonly SmtSort[];
  readonly domain: readonly SmtSort[];
  readonly sort: SmtSort;
}

export interface Constructor extends FunctionSymbol {
  readonly kind: "constructor";
  readonly index: number;
  /** The names of its fields. */
  readonly selectors: readonly string[];
}

/** Nothing is known of an `opaque` function. An `equality` is `=` at a sort where no program computes it. */
export interface Opaque extends FunctionSymbol {
  readonly kind: "opaque" | "equality";
}

export interface Definition extends FunctionSymbol {
  readonly kind: "defined";
  readonly variables: readonly Variable[];
  /** Missing only while it is read, which may be after its first use. */
  body: Term | undefined;
  /** For a tester, which has no `position`, and for a selector. */
  readonly inspects?: { readonly variant: Constructor; readonly position?: number };
  /** For `div` and `mod`, where the divisor may be zero. */
  readonly divides?: "/" | "%";
}

export type Callee = Constructor | Opaque | Definition;

/** `variant` is the constructor that it matches. With none it matches any value, and binds that if it has a variable. */
export interface Pattern {
  readonly variant: Constructor | undefined;
  readonly variables: readonly Variable[];
}

export type Term = { readonly sort: SmtSort; readonly operands: readonly Term[] } & (
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "numeral"; readonly value: bigint }
  | { readonly kind: "operation"; readonly operator: Operator }
  | { readonly kind: "call"; readonly callee: Callee; readonly types: readonly SmtSort[] }
  /** A function value, and then its arguments. */
  | { readonly kind: "application" }
  /** The subject, and then a branch for each pattern. */
  | { readonly kind: "match"; readonly patterns: readonly Pattern[] }
  /** The value and the body. */
  | { readonly kind: "let"; readonly variable: Variable }
  | { readonly kind: "λ" | "∀" | "∃"; readonly variables: readonly Variable[] }
);

export type Call = Term & { readonly kind: "call" };

export interface Claim {
  readonly types: readonly SmtSort[];
  readonly formula: Term;
  readonly span: Span;
}

export interface Problem {
  readonly datatypes: readonly Datatype[];
  readonly definitions: readonly Definition[];
  readonly assumptions: readonly Claim[];
  /** With none, the assumptions are to clash. */
  readonly conjectures: readonly Claim[];
  /** Whether there is no quantifier. */
  readonly isGround: boolean;
  /** A recursive function that is unused and unsupported. Its equation might have no solution, and the problem no model. */
  readonly omitted: string | undefined;
  readonly span: Span;
}

/** A function of some variables, as yet with no body. */
export function definitionOf(
  head: Omit<FunctionSymbol, "domain">,
  variables: readonly Variable[],
): Definition {
  return { ...head, kind: "defined", domain: variables.map(({ sort }) => sort), variables, body: undefined };
}

export function use(variable: Variable): Term {
  return { kind: "variable", variable, sort: variable.sort, operands: [] };
}

export function isOperation(term: Term, ...operators: readonly Operator[]): boolean {
  return term.kind === "operation" && operators.includes(term.operator);
}

/** Tells whether a term or any part of it passes a test. However often it is asked, it looks at each part once. */
export function containing(test: (part: Term) => boolean): (term: Term) => boolean {
  const known = new Map<Term, boolean>();
  const contains = (term: Term): boolean =>
    obtain(known, term, () => test(term) || term.operands.some(contains));
  return contains;
}

export function calling(...callees: readonly Callee[]): (term: Term) => boolean {
  return containing((part) => part.kind === "call" && callees.includes(part.callee));
}
