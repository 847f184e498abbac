// A type with one constructor, as a record: its fields, and the term that reads one of them.

import { at, motive, telescope } from "./build.ts";
import { expose } from "./substitute.ts";
import type { Term, Variable } from "./term.ts";
import { type Alternative, eliminate } from "./typing.ts";

/** The fields as they are declared, if a type is a datatype with one constructor. */
export function declaredFields(type: Term): readonly Variable[] | undefined {
  const shape = expose(type);
  if (shape.kind !== "global" || shape.global.constructors.length !== 1) return undefined;
  return telescope("pi", at(shape.global.constructors, 0).type).variables;
}

/** `cases value (fields ↦ part)`, for a part whose type speaks of no field. */
export function reading(value: Term, type: Term, shape: Alternative, part: Term, result: Term): Term {
  const constant = motive(type, () => result);
  return eliminate(constant, value, [shape], () => part);
}
