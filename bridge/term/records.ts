// A type with one constructor, as a record: its fields, and the term that reads one of them.

import { at, motive, telescope } from "./build.ts";
import { asSubset, carrierOf } from "./subsets.ts";
import { expose, mentions } from "./substitute.ts";
import type { Term, Variable } from "./term.ts";
import { type Alternative, alternatives, eliminate } from "./typing.ts";

/** The fields as they are declared, if a type is a datatype with one constructor. */
export function declaredFields(type: Term): readonly Variable[] | undefined {
  const shape = expose(type);
  if (shape.kind !== "global" || shape.global.constructors.length !== 1) return undefined;
  return telescope("pi", at(shape.global.constructors, 0).type).variables;
}

/** A field without those refinements around it that speak of other fields. */
export function independent({ fields }: Alternative, position: number): { term: Term; type: Term } {
  const field = at(fields, position);
  let part = { term: field as Term, type: field.type };
  for (let subset = asSubset(part.type); subset && mentions(part.type, fields); subset = asSubset(part.type))
    part = { term: carrierOf(part.term, part.type), type: subset.operands[0].type };
  return part;
}

/** `cases value (fields ↦ field)`. Nothing for a ghost or a proof, or if the field's type still speaks of others. */
export function projectionOf(value: Term, type: Term, position: number): Term | undefined {
  const shape = at(alternatives(type) ?? [], 0);
  const part = independent(shape, position);
  if (at(shape.fields, position).mode !== "value" || mentions(part.type, shape.fields)) return undefined;
  const constant = motive(type, () => part.type);
  return eliminate(constant, value, [shape], () => part.term);
}
