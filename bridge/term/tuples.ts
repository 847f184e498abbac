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

/** `type` is the product of `types`. Terms that are given the same one share it. */
export function tuple(types: readonly Term[], items: readonly Term[], type: Term = product(types)): Term {
  if (items.length === 1 || type.kind !== "sigma") return at(items, 0);
  const [half, [bound, second]] = [items.length >> 1, type.operands];
  const first = tuple(types.slice(0, half), items.slice(0, half), bound.type);
  return node("pair", type, first, tuple(types.slice(half), items.slice(half), second));
}

export function projection(
  types: readonly Term[],
  whole: Term,
  index: number,
  type: Term = product(types),
): Term {
  if (types.length === 1) return whole;
  const half = types.length >> 1;
  const goal = motive(type, () => at(types, index));
  return eliminate(goal, whole, alternatives(type) ?? [], ({ fields }) => {
    const part = at(fields, index < half ? 0 : 1);
    return index < half
      ? projection(types.slice(0, half), part, index, part.type)
      : projection(types.slice(half), part, index - half, part.type);
  });
}
