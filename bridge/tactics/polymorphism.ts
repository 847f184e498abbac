// Polymorphic theorems, at the types that are in sight.

import { type Fact, instance } from "../proof/rules/steps.ts";
import { apply, at, lazy } from "../term/build.ts";
import { same, sameHead } from "../term/compare.ts";
import { isDictionary, isDictionaryType } from "../term/dictionaries.ts";
import { TermMap } from "../term/map.ts";
import { expose, freeVariables, instantiate, mentions } from "../term/substitute.ts";
import { type Global, isBinding, type Term, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";

const MOST_INSTANCES = 16;

/** The types in some terms: those of their variables and calls, the parameters of declarations, and the parts of all these. */
function typesIn(terms: readonly Term[]): Term[] {
  const [seen, distinct, types] = [new Set<Term>(), new TermMap<number>(), [] as Term[]];
  const visit = (given: Term): void => {
    if (given.sort === "proof" || seen.has(given)) return;
    seen.add(given);
    const term = expose(given);
    if (term.sort === "type" && term.kind !== "bind") distinct.obtain(term, () => types.push(term));
    if (term.kind === "variable" && term.mode !== "type") visit(term.type);
    else if (isBinding(term)) [term.operands[0].type, term.operands[1]].forEach(visit);
    else term.operands.forEach(visit);
    if (term.kind === "apply") visit(typeOf(term));
  };
  terms.forEach(visit);
  return types;
}

/** Adds what the parameters in a pattern must be, for it to be a type. */
export function matchType(
  given: Term,
  other: Term,
  parameters: readonly Variable[],
  found: Map<Term, Term>,
): boolean {
  const [pattern, type] = [expose(given), expose(other)];
  if (parameters.some((each) => each === pattern)) {
    if (!found.has(pattern)) found.set(pattern, type);
    return type.sort === "type" && same(found.get(pattern) ?? type, type);
  }
  if (pattern.sort !== "type") return true;
  const partsOf = (term: Term): readonly Term[] =>
    isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands;
  return (
    sameHead(pattern, type) &&
    partsOf(pattern).every((part, position) =>
      matchType(part, at(partsOf(type), position), parameters, found),
    )
  );
}

/** Each theorem wherever the types that it speaks of are among those in some terms. */
export function instancesOf(lemmas: readonly Global[], inSight: readonly Term[]): Fact[] {
  if (lemmas.length === 0) return [];
  const scope = new Set(freeVariables(...inSight));
  const types = typesIn(inSight).filter((type) => freeVariables(type).every((each) => scope.has(each)));
  const dictionaries = lazy(() => dictionariesIn(inSight, scope));
  return lemmas.flatMap((lemma) => {
    const { parameters, statement } = lemma;
    const patterns = typesIn([statement]).filter(
      (type) => type.kind !== "variable" && mentions(type, parameters),
    );
    const matches = patterns.flatMap((pattern) =>
      types.flatMap((type) => {
        const found = new Map<Term, Term>();
        return matchType(pattern, type, parameters, found) ? [found] : [];
      }),
    );
    const choices = parameters.reduce<Term[][]>(
      (earlier, parameter) => {
        const matched = types.filter((type) =>
          matches.some((found) => same(found.get(parameter) ?? parameter, type)),
        );
        const options = matched.length > 0 ? matched : types;
        return earlier.flatMap((each) => options.map((option) => [...each, option])).slice(0, MOST_INSTANCES);
      },
      [[]],
    );
    return choices.map((chosen) => withDictionaries(instance(lemma, chosen, []), dictionaries()));
  });
}

function dictionariesIn(terms: readonly Term[], scope: ReadonlySet<Variable>): Term[] {
  const seen = new Set(terms);
  for (const term of seen) {
    const parts = term.kind === "variable" ? [term.type] : term.sort === "proof" ? [] : term.operands;
    for (const part of parts) seen.add(part);
  }
  const isWhole = (term: Term): boolean => isDictionary(term) && isDictionaryType(typeOf(term));
  return [...seen].filter((term) => isWhole(term) && freeVariables(term).every((each) => scope.has(each)));
}

/** A type has one dictionary, so a theorem that takes it is of use at no other. */
function withDictionaries(fact: Fact, dictionaries: readonly Term[]): Fact {
  const { proof, statement } = fact;
  if (statement.kind !== "pi" || !isDictionaryType(statement.operands[0].type)) return fact;
  const own = dictionaries.find((each) => same(typeOf(each), statement.operands[0].type));
  return own
    ? withDictionaries({ proof: apply(proof, own), statement: instantiate(statement, own) }, dictionaries)
    : fact;
}
