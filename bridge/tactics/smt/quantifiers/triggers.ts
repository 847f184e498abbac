// Which terms in the body of a quantifier call for an instance of it, when they match terms of the goal.

import { occurrences, partsOf } from "../../../proof/rules/transport.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { type Library, libraryName } from "../../../term/library.ts";
import { markOf } from "../../../term/predicates.ts";
import { integerValue, numeralValue } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../../term/term.ts";

/** Patterns that must all match, and that together hold every variable. */
export type Trigger = readonly Term[];

export interface Triggers {
  /** The quantifier's own variables, and those of the quantifiers inside it. */
  readonly holes: readonly Variable[];
  /** An instance that one of these calls for does not at once call for another. */
  readonly strict: readonly Trigger[];
  readonly liberal: readonly Trigger[];
}

const LINEAR = /^(?:Int\.)?(?:add|neg|le|lt|bit0|bit1|toInt|ite)$|^Int\.sub$/;
const MOST_COMBINED = 4;

/** Whether arithmetic or logic reads a call, so that no vertex need stand for it. */
export function isInterpreted(library: Library, head: Term, values: readonly Term[]): boolean {
  const name = libraryName(head) ?? "";
  const hasNumeral = values.some((value) => (numeralValue(value) ?? integerValue(value)) !== undefined);
  if (head.kind !== "global") return head.kind !== "variable" && head.kind !== "construct";
  return (
    LINEAR.test(name) ||
    (/^(?:Int\.)?mul$/.test(name) && hasNumeral) ||
    library.companion(head.global, "iff") !== undefined
  );
}

function isInstance(pattern: Term, term: Term, holes: readonly Variable[], found: Map<Term, Term>): boolean {
  if (holes.some((hole) => hole === pattern)) {
    if (!found.has(pattern)) found.set(pattern, term);
    return same(found.get(pattern) ?? term, term);
  }
  if (pattern.kind !== "apply" || term.kind !== "apply") return same(pattern, term);
  return pattern.operands.every((part, side) => isInstance(part, at(term.operands, side), holes, found));
}

export function triggersOf(library: Library, variables: readonly Variable[], body: Term): Triggers {
  const [holes, calls, seen] = [[...variables], [] as Term[], new Set<Term>()];
  const visit = (given: Term): void => {
    if (given.sort === "proof" || given.sort === "type" || seen.has(given) || !mentions(given, variables))
      return;
    seen.add(given);
    const term = markOf(expose(given)) ?? expose(given);
    if (isBinding(term) && term.operands[0].mode !== "proof") holes.push(term.operands[0]);
    const { head, values } = spine(term);
    (values.length > 0 ? [head, ...values] : partsOf(term)).forEach(visit);
    const isNew =
      values.length > 0 && !isInterpreted(library, head, values) && !calls.some((call) => same(call, term));
    if (isNew) calls.push(term);
  };
  visit(body);
  const isOwn = (call: Term): boolean => mentions(spine(call).head, holes);
  const isBuilt = (call: Term): boolean => spine(call).head.kind === "construct";
  // A proof inside a call mentions all that is in scope, and matching does not look at it.
  const heldBy = (term: Term): Variable[] =>
    variables.filter((each) => occurrences(term, each) !== undefined);
  const held = new Map(calls.map((call) => [call, heldBy(call)]));
  const needed = heldBy(body);
  const covers = (call: Term): boolean => held.get(call)?.length === needed.length;
  const usable = calls.filter((call) => !isOwn(call) && held.get(call)?.length);
  const grows = (call: Term): boolean =>
    usable.some((other) => {
      const found = new Map<Term, Term>();
      const isLarger = (): boolean =>
        [...found.values()].some((value) => value.kind !== "variable" && mentions(value, holes));
      return other !== call && isInstance(call, other, holes, found) && isLarger();
    });
  const combined = (pool: readonly Term[]): Trigger[] =>
    pool.slice(0, MOST_COMBINED).flatMap((first) => {
      const trigger = [first];
      for (const each of needed) {
        const holders = pool.filter((call) => held.get(call)?.includes(each));
        if (holders.length === 0) return [];
        if (!holders.some((call) => trigger.includes(call))) trigger.push(at(holders, 0));
      }
      return [trigger];
    });
  const steady = usable.filter((call) => !isBuilt(call) && !grows(call));
  const whole = steady.filter(covers);
  const least = whole.filter((call) => !spine(call).values.some((value) => whole.includes(value)));
  const widest = (pool: readonly Term[]): Term[] =>
    pool.toSorted((one, other) => (held.get(other)?.length ?? 0) - (held.get(one)?.length ?? 0));
  const strict = least.length > 0 ? least.map((call) => [call]) : combined(widest(steady));
  return {
    holes,
    // A variable may stand only under a constructor, as `v` does in `get a i = some v`.
    strict:
      strict.length > 0
        ? strict
        : combined(steady.length === 0 ? [] : widest(usable.filter((call) => !grows(call)))),
    liberal: [
      ...usable.filter(covers).map((call) => [call]),
      ...combined(widest(usable.filter((call) => !covers(call)))),
    ],
  };
}

/** The outermost calls in a quantifier that have a bound variable in their proofs at most. They may call for instances. */
export function groundCallsIn(
  library: Library,
  variables: readonly Variable[],
  body: Term,
): { term: Term; bound: readonly Variable[] }[] {
  const [found, seen] = [[] as { term: Term; bound: readonly Variable[] }[], new Set<Term>()];
  const visit = (given: Term, bound: readonly Variable[]): void => {
    if (given.sort === "proof" || given.sort === "type" || seen.has(given)) return;
    seen.add(given);
    const term = expose(given);
    const { head, values } = spine(term);
    const isCall =
      values.length > 0 && numeralValue(term) === undefined && !isInterpreted(library, head, values);
    if (isCall && bound.every((each) => occurrences(term, each) === undefined)) found.push({ term, bound });
    else if (!isBinding(term))
      for (const part of values.length > 0 ? values : term.operands) visit(part, bound);
    else if (term.sort === "proposition") {
      visit(term.operands[0].type, bound);
      visit(term.operands[1], [...bound, term.operands[0]]);
    }
  };
  visit(body, variables);
  return found;
}
