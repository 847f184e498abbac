// What lowering needs to know of a term before it starts on it.

import { at, spine, telescope } from "../term/build.ts";
import { libraryName } from "../term/library.ts";
import { computationalVariables } from "../term/recognise.ts";
import { expose } from "../term/substitute.ts";
import type { Compound, Term, Variable } from "../term/term.ts";
import { type Alternative, alternatives, typeOf } from "../term/typing.ts";

export type Match = Compound<"cases" | "natrec">;

export function branchOf(match: Match, index: number): { variables: Variable[]; body: Term } {
  return telescope("bind", at(match.operands, 2 + index));
}

/** The recursive results that a branch computes with, and the positions of their fields. */
export function resultsOf(
  match: Match,
  { fields, recursive }: Alternative,
  index: number,
): (readonly [Variable, number])[] {
  if (recursive.length === 0) return [];
  const { variables, body } = telescope("bind", at(match.operands, 2 + index));
  const computed = computationalVariables(body);
  return recursive
    .map((field, position) => [at(variables, fields.length + position), field] as const)
    .filter(([result]) => computed.has(result));
}

/** Whether a match computes with a recursive result. */
export function isRecursor(match: Match): boolean {
  const shapes = alternatives(typeOf(match.operands[1])) ?? [];
  return shapes.some((shape, index) => resultsOf(match, shape, index).length > 0);
}

/** A use under a function of a value, or under a recursor, counts as two. */
export function timesComputed(term: Term, variable: Variable): number {
  if (term === variable || term.sort !== "term" || (term.mask & variable.mask) === 0)
    return term === variable ? 1 : 0;
  const times = term.operands.reduce((sum: number, operand) => sum + timesComputed(operand, variable), 0);
  if (times === 0) return 0;
  const isRepeated =
    term.kind === "lambda"
      ? term.operands[0].mode === "value"
      : (term.kind === "natrec" || term.kind === "cases") && isRecursor(term);
  return isRepeated ? 2 * times : times;
}

/** The elements of a list that is written out. */
export function itemsOf(list: Term): Term[] | undefined {
  const items: Term[] = [];
  for (
    let { head, values } = spine(list);
    head.kind === "construct" && libraryName(expose(head.operands[0])) === "List";
  ) {
    if (values.length < 2) return head.index === 0 ? items : undefined;
    items.push(at(values, 0));
    ({ head, values } = spine(at(values, 1)));
  }
  return undefined;
}
