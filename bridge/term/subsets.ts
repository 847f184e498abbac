// Subset types, and the term that takes a value of one for the value that it holds.

import { at, close, motive } from "./build.ts";
import { expose, mentions } from "./substitute.ts";
import { type Binding, isBinding, node, rebuild, type Term, variable } from "./term.ts";
import { alternatives } from "./typing.ts";

export function asSubset(type: Term): Binding | undefined {
  const shape = expose(type);
  const isPair = shape.kind === "sigma" && shape.operands[0].mode === "value";
  return isPair && expose(shape.operands[1]).sort === "proposition" ? shape : undefined;
}

/** A type without the refinements around it. */
export function baseOf(type: Term): Term {
  const subset = asSubset(type);
  return subset === undefined ? type : baseOf(subset.operands[0].type);
}

/** A type without the refinements around it or around its parts. What a function asks for stays. */
export function widened(type: Term): Term {
  const base = baseOf(type);
  const shape = expose(base);
  if (shape.sort !== "type" || shape.kind === "variable") return base;
  let result: Term;
  if (isBinding(shape)) {
    const [bound, body] = shape.operands;
    const rest = widened(body);
    const isFree = shape.kind === "sigma" && !mentions(rest, [bound]);
    const first = isFree ? widened(bound.type) : bound.type;
    result = rebuild(shape, [first === bound.type ? bound : variable(bound.name, bound.mode, first), rest]);
  } else {
    const parts = shape.operands.map((part) => (part.sort === "type" ? widened(part) : part));
    result = rebuild(shape, parts);
  }
  return result === shape ? base : result;
}

/** Whether a type is a datatype at a refined type, as `List {n: Nat | n > 0}` is. */
export function hasRefinedElements(type: Term): boolean {
  const shape = expose(baseOf(type));
  return (
    shape.kind === "global" &&
    shape.operands.some((each) => each.sort === "type" && (asSubset(each) || hasRefinedElements(each)))
  );
}

/** `let {x, _} = value in x` */
export function carrierOf(value: Term, type: Term): Term {
  if (value.kind === "pair") return value.operands[1];
  const { fields } = at(alternatives(type) ?? [], 0);
  const carrier = at(fields, 0);
  return node(
    "cases",
    motive(type, () => carrier.type),
    value,
    close("bind", fields, carrier),
  );
}
