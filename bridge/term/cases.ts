// Recognises what a `match` that gives a proposition becomes.

import { at } from "./build.ts";
import { same } from "./compare.ts";
import { destructure } from "./recognise.ts";
import { expose, mentions } from "./substitute.ts";
import type { Term, Variable } from "./term.ts";
import { alternatives } from "./typing.ts";

/** `∀ fields, scrutinee = value ⇒ body`, where `value` is the constructor `index` at just those fields. */
export interface Case {
  readonly scrutinee: Term;
  readonly type: Term;
  readonly index: number;
  readonly value: Term;
  readonly fields: readonly Variable[];
  readonly link: Variable;
  readonly body: Term;
}

export function asCase(proposition: Term): Case | undefined {
  const fields: Variable[] = [];
  for (let rest = proposition; rest.kind === "pi" && rest.sort === "proposition"; rest = rest.operands[1]) {
    const [link, body] = rest.operands;
    if (link.mode === "proof" && link.type.kind === "equal") {
      const [type, scrutinee, value] = link.type.operands;
      const built = destructure(value);
      const isOwn =
        built?.fields.length === fields.length &&
        fields.every((each, position) => each === built.fields[position]);
      if (built !== undefined && isOwn && expose(type).kind !== "pi" && !mentions(scrutinee, fields))
        return { scrutinee, type, index: built.index, value, fields, link, body };
    }
    if (link.mode === "proof" && fields.length === 0) return undefined;
    fields.push(link);
  }
  return undefined;
}

/** A conjunction of one case for each constructor, in their order. */
export function asMatch(proposition: Term): Case[] | undefined {
  const sideOf = (term: Term): Term =>
    term.kind === "sigma" && term.operands[0].mode === "proof" ? term.operands[0].type : term;
  const first = asCase(sideOf(proposition));
  const count = first?.index === 0 ? (alternatives(first.type)?.length ?? 0) : 0;
  if (first === undefined || count === 0) return undefined;
  const cases: Case[] = [];
  for (let rest = proposition; ; rest = at(rest.operands, 1)) {
    const isLast = cases.length === count - 1;
    const own = asCase(isLast ? rest : sideOf(rest));
    if (own?.index !== cases.length || !same(own.scrutinee, first.scrutinee)) return undefined;
    cases.push(own);
    if (isLast) return cases;
    if (rest.kind !== "sigma" || mentions(rest.operands[1], [rest.operands[0]])) return undefined;
  }
}
