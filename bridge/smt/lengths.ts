// How long the lists are that the library's functions make.

import { type Fact, instance } from "../proof/rules/steps.ts";
import { telescope } from "../term/build.ts";
import { type Library, libraryCall } from "../term/library.ts";
import type { Term } from "../term/term.ts";

/** For a call of `f`, the theorem `length_f` at the same arguments. */
export function lengthOf(library: Library, term: Term): Fact | undefined {
  const call = libraryCall(term);
  const theorem = call && library.find(`length_${call.name}`);
  if (call === undefined || theorem === undefined) return undefined;
  const isSaturated = telescope("pi", theorem.statement).variables.length === call.values.length;
  return isSaturated ? instance(theorem, call.head.operands, call.values) : undefined;
}
