// Recognises what a record's notation is elaborated to. Only a term's shape counts, and never a name.

import { at, spine, telescope } from "./build.ts";
import { libraryName } from "./library.ts";
import { NESTED, rolledIn } from "./nesting.ts";
import { destructure, refinedIn } from "./recognise.ts";
import { declaredFields } from "./records.ts";
import { expose } from "./substitute.ts";
import type { Term, Variable } from "./term.ts";
import { typeOf } from "./typing.ts";

/** Whether a type was declared by `record`: only then has its constructor its own name. */
export function isRecord(type: Term): boolean {
  const shape = expose(type);
  if (shape.kind !== "global") return false;
  const { constructors, name } = shape.global;
  return constructors.length === 1 && constructors[0]?.name === name.replace(`${NESTED}layer`, "");
}

/** A case split on a value of the user's with one constructor. */
export interface Opening {
  readonly subject: Term;
  readonly type: Term;
  readonly declared: readonly Variable[];
  readonly fields: readonly Variable[];
  readonly body: Term;
}

function asOpening(term: Term): Opening | undefined {
  const isLinked = term.kind === "apply" && term.operands[1].sort === "proof";
  const split = isLinked ? term.operands[0] : term;
  if (split.kind !== "cases" || split.sort !== "term" || split.operands.length !== 3) return undefined;
  const [motive, scrutinee, branch] = split.operands;
  const subject = rolledIn(scrutinee) ?? scrutinee;
  const type = subject === scrutinee ? at(telescope("bind", motive).variables, 0).type : typeOf(subject);
  const declared = libraryName(expose(type)) === undefined ? declaredFields(type) : undefined;
  const { variables: fields, body } = telescope("bind", branch ?? motive);
  if (declared?.length !== fields.length || (isLinked && body.kind !== "lambda")) return undefined;
  return { subject, type, declared, fields, body: isLinked ? at(body.operands, 1) : body };
}

/** `subject.f`, where `f` is at `position` among the declared fields. */
export function asProjection(term: Term): (Opening & { readonly position: number }) | undefined {
  const opening = asOpening(term);
  const part = opening && carrierIn(opening.body);
  const position = part?.kind === "variable" ? (opening?.fields.indexOf(part) ?? -1) : -1;
  return opening && position >= 0 ? { ...opening, position } : undefined;
}

/** The position of the field, if a term reads it just as `e.f` does. Two such terms differ only in their subjects. */
export function plainPosition(term: Term): number | undefined {
  const projection = term.kind === "cases" ? asProjection(term) : undefined;
  if (projection === undefined) return undefined;
  let { body } = projection;
  for (let inner = refinedIn(body); inner !== undefined; inner = refinedIn(body)) body = inner;
  return body.kind === "variable" ? projection.position : undefined;
}

/** Without the packings and unpackings of refinements around it. */
function carrierIn(term: Term): Term {
  const inner =
    term.kind === "pair" && term.operands[2].sort === "proof" ? term.operands[1] : refinedIn(term);
  return inner === undefined ? term : carrierIn(inner);
}

/** `{subject with f := e, …}`: the positions of the values that differ, each with what it becomes. */
export function asUpdate(
  term: Term,
): (Opening & { readonly changes: readonly [number, Term][] }) | undefined {
  const opening = asOpening(term);
  if (opening === undefined || !isRecord(opening.type)) return undefined;
  const { head } = spine(opening.body);
  const [own, values] = [expose(opening.type), destructure(opening.body)?.fields];
  const built = head.kind === "construct" ? expose(head.operands[0]) : undefined;
  const isSame = built?.kind === "global" && own.kind === "global" && built.global === own.global;
  if (!isSame || values?.length !== opening.fields.length) return undefined;
  const changes = [...values.entries()].filter(
    ([position, value]) => value.sort === "term" && carrierIn(value) !== opening.fields[position],
  );
  return changes.length > 0 ? { ...opening, changes } : undefined;
}
