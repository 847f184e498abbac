// A rule is a theorem with `@[smt]`. Terms of a goal that match one of its triggers call for an instance of it.

import { partsOf } from "../../../proof/rules/transport.ts";
import { spine } from "../../../term/build.ts";
import type { Library } from "../../../term/library.ts";
import { refinedIn } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import type { Global, Term, Variable } from "../../../term/term.ts";
import { isInterpreted, type Trigger, triggersOf } from "../quantifiers/triggers.ts";

export interface Rule {
  readonly theorem: Global;
  /** The values that `opened` gives for its statement, and then any others that the triggers have. */
  readonly holes: readonly Variable[];
  /** They are in terms of the holes and the theorem's parameters. The proofs in them are of no account. */
  readonly triggers: readonly Trigger[];
}

/** The rules that a hole may use. */
export interface RuleBase {
  /** Those with a trigger that calls only these definitions. Others may be left undecoded. */
  within(symbols: ReadonlySet<Global>): readonly Rule[];
}

export interface Opened {
  /** Values and hypotheses. */
  readonly variables: readonly Variable[];
  readonly values: readonly Variable[];
  readonly conclusion: Term;
}

/** A statement under its `∀`s and premises. What a `prop` or a `¬` stands for is a part of the conclusion. */
export function opened(statement: Term): Opened {
  const variables: Variable[] = [];
  let conclusion = statement;
  while (conclusion.kind === "pi" && conclusion.operands[1].kind !== "falsity") {
    variables.push(conclusion.operands[0]);
    conclusion = conclusion.operands[1];
  }
  return { variables, values: variables.filter(({ mode }) => mode !== "proof"), conclusion };
}

/** The uses of definitions and constructors in terms and propositions, outside proofs. */
export function headsIn(terms: readonly Term[], seen = new Set<Term>()): Term[] {
  const heads: Term[] = [];
  const visit = (given: Term): void => {
    if (given.sort === "proof" || given.sort === "type" || seen.has(given)) return;
    seen.add(given);
    const term = expose(given);
    if (term.kind === "global" || term.kind === "construct") heads.push(term);
    else partsOf(term).forEach(visit);
  };
  terms.forEach(visit);
  return heads;
}

/** The definitions that a goal must call for a trigger to match. Arithmetic may match what is written otherwise. */
export function symbolsOf(library: Library, trigger: Trigger): Global[] {
  const heads = headsIn(trigger).filter((head) => !isInterpreted(library, head, []));
  return [...new Set(heads.flatMap((head) => (head.kind === "global" ? head.global : [])))];
}

/** With the triggers that a quantifier would have. With no variables, each of its calls is one. */
export function chosenRule(library: Library, theorem: Global): Rule {
  const { values } = opened(theorem.statement);
  if (values.length === 0) {
    const triggers = closedCalls(library, theorem.statement, []).map((call) => [call]);
    return { theorem, holes: [], triggers };
  }
  const { holes, strict, liberal } = triggersOf(library, values, theorem.statement);
  return { theorem, holes: [...new Set(holes)], triggers: strict.length > 0 ? strict : liberal };
}

/** The calls in a proposition that have none of its bound variables. */
function closedCalls(library: Library, given: Term, bound: readonly Variable[]): Term[] {
  if (given.sort === "proof" || given.sort === "type") return [];
  const term = expose(given);
  const { head, values } = spine(term);
  const inner = term.kind === "pi" || term.kind === "sigma" ? [...bound, term.operands[0]] : bound;
  const parts = term.sort === "term" ? [...values, refinedIn(term) ?? []].flat() : partsOf(term);
  const isCall = head.kind === "global" && !isInterpreted(library, head, values) && !mentions(term, bound);
  return [...(isCall ? [term] : []), ...parts.flatMap((part) => closedCalls(library, part, inner))];
}
