// Several terms or proofs as one: pairs in a balanced tree, so that a projection has few steps.

import { at, hypothesis, motive } from "./build.ts";
import { node, type Term, variable } from "./term.ts";
import { alternatives, eliminate } from "./typing.ts";

/** Of types, or of propositions. None depends on another, and there is at least one. */
export function product(types: readonly Term[]): Term {
  if (types.length === 1) return at(types, 0);
  const half = types.length >> 1;
  const first = product(types.slice(0, half));
  const bound = first.sort === "type" ? variable("", "value", first) : hypothesis(first);
  return node("sigma", bound, product(types.slice(half)));
}

export function tuple(types: readonly Term[], items: readonly Term[]): Term {
  if (items.length === 1) return at(items, 0);
  const half = items.length >> 1;
  const first = tuple(types.slice(0, half), items.slice(0, half));
  return node("pair", product(types), first, tuple(types.slice(half), items.slice(half)));
}

export function projection(types: readonly Term[], whole: Term, index: number): Term {
  if (types.length === 1) return whole;
  const [half, type] = [types.length >> 1, product(types)];
  const goal = motive(type, () => at(types, index));
  return eliminate(goal, whole, alternatives(type) ?? [], ({ fields }) =>
    index < half
      ? projection(types.slice(0, half), at(fields, 0), index)
      : projection(types.slice(half), at(fields, 1), index - half),
  );
}
