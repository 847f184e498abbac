// What the boundary needs to know of the form of a type or a term.

import { at, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { collectionType, constraintOf, isAbstract, isDictionaryType } from "../../term/dictionaries.ts";
import { isBool, isInt } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { expose } from "../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../term/term.ts";
import { textType } from "../../term/text.ts";
import { type Alternative, alternatives } from "../../term/typing.ts";

/** The ways to inhabit a type, with each field under its declared name. */
export function casesOf(type: Term): Alternative[] {
  const shape = expose(type);
  if (isAbstract(shape)) return [];
  const declared = (index: number): readonly Variable[] => {
    if (shape.kind === "global") return telescope("pi", at(shape.global.constructors, index).type).variables;
    return shape.kind === "sigma" ? [shape.operands[0]] : [];
  };
  return alternatives(shape, (index, position) => declared(index)[position]?.name ?? "") ?? [];
}

/** The type that a value has at run time, at its root: subsets and `∃` are gone. */
export function carrierOf(type: Term): Term {
  const shape = expose(type);
  if (shape.kind !== "sigma") return shape;
  const [first, second] = shape.operands;
  if (first.mode === "ghost") return carrierOf(second);
  return second.sort === "proposition" ? carrierOf(first.type) : shape;
}

/** Whether the values are no objects, so that nothing can change them. */
export function isScalar(type: Term): boolean {
  const carrier = carrierOf(type);
  if (textType(carrier)) return true;
  return carrier.kind === "natType" || carrier.kind === "unitType" || isInt(carrier) || isBool(carrier);
}

/** Whether a type passes a test, or that of a part of its values does, or that of what a function takes or gives. */
function someType(type: Term, test: (shape: Term) => boolean, seen = new TermMap<true>()): boolean {
  const shape = expose(type);
  if (shape.sort !== "type" || seen.get(shape)) return false;
  seen.add(shape, true);
  if (textType(shape) || isDictionaryType(shape)) return false;
  if (collectionType(shape)) return test(shape) || shape.operands.some((part) => someType(part, test, seen));
  const parts =
    shape.kind === "pi"
      ? [...(shape.operands[0].mode === "value" ? [shape.operands[0].type] : []), shape.operands[1]]
      : casesOf(shape).flatMap(({ fields }) =>
          fields.flatMap((each) => (each.mode === "value" ? each.type : [])),
        );
  return test(shape) || parts.some((part) => someType(part, test, seen));
}

export function holdsFunction(type: Term): boolean {
  return someType(type, ({ kind }) => kind === "pi");
}

/** Whether a test of a value may give another in its place: with its functions wrapped, or with trees for its sets and maps. */
export function isReplaced(type: Term): boolean {
  return someType(type, (shape) => shape.kind === "pi" || collectionType(shape) !== undefined);
}

/** What callers see a parameter called, if it is a dictionary. */
export function dictionaryName({ type }: Variable): string {
  const subject = constraintOf(type)?.subject;
  return subject?.kind === "variable" ? `keyOf${subject.name}` : "";
}

/** Whether there is an array or an object in sight, which JavaScript could write to. */
export function holdsObject(type: Term): boolean {
  return someType(type, (shape) => !isScalar(shape) && !["pi", "variable"].includes(carrierOf(shape).kind));
}

/** Whether values may differ where no test can see it: in a ghost, or inside a value of a type parameter. */
export function holdsSecret(type: Term): boolean {
  return someType(
    type,
    (shape) =>
      shape.kind === "variable" ||
      casesOf(shape).some(({ fields }) => fields.some(({ mode }) => mode === "ghost")),
  );
}

/** Whether a type says more of its values than their JavaScript shape does: it has a proof or a ghost in it. */
function holdsClaim(type: Term): boolean {
  return someType(type, (shape) =>
    (shape.kind === "pi" ? [shape.operands[0]] : casesOf(shape).flatMap(({ fields }) => fields)).some(
      ({ mode }) => mode !== "value",
    ),
  );
}

/**
 * Whether a term has a proof in it, or names a function with a precondition. Any other term, such as `length v`, ends
 * on all values of the right JavaScript shape, whatever is claimed of them.
 */
export function hasPrecondition(term: Term, seen = new Set<Term>()): boolean {
  if (term.sort !== "term" || seen.has(term)) return term.sort === "proof";
  seen.add(term);
  const type =
    term.kind === "variable" ? term.type : term.kind === "global" ? term.global.statement : undefined;
  const demands = (shape: Term): boolean =>
    shape.kind === "pi" && (shape.operands[0].mode !== "value" || holdsClaim(shape.operands[0].type));
  const parts: readonly Term[] = term.operands.slice(isBinding(term) ? 1 : 0);
  return (type !== undefined && someType(type, demands)) || parts.some((part) => hasPrecondition(part, seen));
}

/** True only of a type that has a value whatever its variables stand for. */
export function isInhabited(type: Term, open: readonly Term[] = []): boolean {
  const shape = expose(type);
  if (shape.sort !== "type" || open.some((each) => same(each, shape))) return false;
  if (shape.kind === "pi") return isInhabited(shape.operands[1], open);
  const isBuilt = ({ fields }: Alternative): boolean =>
    fields.every((each) => isInhabited(each.type, [...open, shape]));
  return shape.kind === "unitType" || collectionType(shape) !== undefined || casesOf(shape).some(isBuilt);
}
