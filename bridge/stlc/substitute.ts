// Capture-avoiding substitution in λstlc.

import { obtain } from "../term/memo.ts";
import { freeVariables, mapParts, type Scope, type Term, type Variable } from "./terms.ts";

/** Replaces all the variables at once. What was shared stays shared, except under a binder that is renamed. */
export function substitute(term: Term, values: ReadonlyMap<Variable, Term>): Term {
  const incoming = new Set([...values.values()].flatMap((value) => [...freeVariables(value)]));
  const done = new Map<Term, Term>(values);
  const open = (part: Term): Term => {
    if (![...freeVariables(part)].some((each) => values.has(each))) return part;
    return obtain(done, part, () => mapParts(part, open, under));
  };
  const under = ({ variables, body }: Scope): Scope => {
    if (!variables.some((each) => incoming.has(each) || values.has(each)))
      return { variables, body: open(body) };
    const copies = variables.map((each): [Variable, Variable] => [each, { ...each }]);
    return {
      variables: copies.map(([, copy]) => copy),
      body: substitute(body, new Map([...values, ...copies])),
    };
  };
  return open(term);
}
