// Fills in the dictionaries of calls, of types and of comparisons, each as soon as its type is known.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { applyAll } from "../../term/build.ts";
import { type Constraint, constraintOf, INTERNAL, isDictionaryType } from "../../term/dictionaries.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { instantiate, isUnsolved, settle } from "../../term/substitute.ts";
import type { Global, Term, Variable } from "../../term/term.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import type { Typed } from "../scope.ts";
import { Unordered } from "./derivation.ts";

/** The dictionary of a type, or an unknown that will become it. */
export function dictionaryOf(
  elaborator: Elaborator,
  subject: Term,
  constraint: Constraint,
  span: Span,
): Term {
  const { scope, environment, unifier } = elaborator;
  const locals = scope.variables.filter(({ type }) => isDictionaryType(type));
  const attempt = (): Term | Unordered => {
    try {
      return environment.orders.of(settle(subject), constraint, locals);
    } catch (error) {
      if (error instanceof Unordered) return error;
      throw error;
    }
  };
  const demand = (): Term => {
    const found = attempt();
    if (!(found instanceof Unordered)) return found;
    return complain(elaborator, "type", span, (show, { whyUnordered }) =>
      whyUnordered(subject, constraint, found, show),
    );
  };
  if (!isUnsolved(subject)) return demand();
  const offer = (): Term | undefined => {
    const found = attempt();
    return found instanceof Unordered ? undefined : found;
  };
  return unifier.postpone(span, subject, offer, demand);
}

/** The argument for a parameter of this type, if it is a dictionary that the source leaves out. */
export function dictionaryFor(elaborator: Elaborator, type: Term, span: Span): Term | undefined {
  const asked = elaborator.isImplicit ? constraintOf(type) : undefined;
  return asked && dictionaryOf(elaborator, asked.subject, asked.constraint, span);
}

/** The parameters of a declaration that a source can give arguments for. */
export function writtenParameters({ isImplicit }: Elaborator, global: Global | undefined): Variable[] {
  return (global?.parameters ?? []).filter(({ type }) => !isImplicit || !isDictionaryType(type));
}

/** The dictionaries that a function or a theorem of this type takes first, and what is then left of the type. */
export function leadingDictionaries(
  elaborator: Elaborator,
  whole: Term,
  span: Span,
): { terms: Term[]; type: Term } {
  const terms: Term[] = [];
  let type = whole;
  while (type.kind === "pi") {
    const dictionary = dictionaryFor(elaborator, type.operands[0].type, span);
    if (dictionary === undefined) break;
    terms.push(dictionary);
    type = instantiate(type, dictionary);
  }
  return { terms, type };
}

export function withDictionaries(elaborator: Elaborator, callee: Typed, span: Span): Typed {
  const { terms, type } = leadingDictionaries(elaborator, callee.type, span);
  return { term: applyAll(callee.term, terms), type };
}

/** A program that could build a dictionary, or look inside a set, could tell the native ones from the library's. */
export function refuseInternal(
  { environment, isImplicit }: Elaborator,
  { module, name }: Pick<Global, "module" | "name">,
  span: Span,
): void {
  if (
    module === LIBRARY_MODULE &&
    name.startsWith(INTERNAL) &&
    isImplicit &&
    environment.module !== LIBRARY_MODULE
  )
    fail("scope", span, `\`${name}\` is private to the library`);
}
