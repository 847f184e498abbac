// When a value can be used at another type: the two may differ in refinements, and in proof parameters.

import type { Span } from "../syntax/source.ts";
import { apply, at } from "../term/build.ts";
import { sameHead } from "../term/compare.ts";
import { baseOf, widened } from "../term/subsets.ts";
import { expose, instantiate } from "../term/substitute.ts";
import { type Binding, isBinding, type Term } from "../term/term.ts";
import type { Elaborator } from "./elaborator.ts";
import type { Typed } from "./scope.ts";
import type { Unifier } from "./unify/unifier.ts";

/** `φ ⇒ A` or `φ ⇒ ψ`, if a type or a proposition is that. */
export function awaitingProof(type: Term): Binding | undefined {
  const shape = expose(type);
  return shape.kind === "pi" && shape.operands[0].mode === "proof" ? shape : undefined;
}

/** With the proof arguments that it waits for. */
export function supplied(elaborator: Elaborator, value: Typed, span: Span): Typed {
  const product = awaitingProof(value.type);
  if (product === undefined) return value;
  const proof = elaborator.evidence.obligation(product.operands[0].type, span);
  return supplied(elaborator, { term: apply(value.term, proof), type: instantiate(product, proof) }, span);
}

/** Without the proof that its type asks for, and so without its type's refinements. */
export function erased(type: Term): Term {
  const product = awaitingProof(baseOf(type));
  return product === undefined ? baseOf(type) : erased(product.operands[1]);
}

/** Whether two types differ only in what is erased. */
export function areAlike(unifier: Unifier, first: Term, second: Term): boolean {
  const [one, other] = [expose(erased(first)), expose(erased(second))];
  if (one.sort !== "type" || other.sort !== "type") return one.sort === other.sort;
  if (unifier.unify(one, other)) return true;
  // A refinement may speak of a variable that is not in the unknown's scope.
  if (one.kind === "unknown" || other.kind === "unknown") return unifier.unify(widened(one), widened(other));
  if (!sameHead(one, other)) return false;
  if (!isBinding(one) || !isBinding(other))
    return one.operands.every((part, position) => areAlike(unifier, part, at(other.operands, position)));
  const [[own, body], [bound, rest]] = [one.operands, other.operands];
  return own.mode === bound.mode && areAlike(unifier, own.type, bound.type) && areAlike(unifier, body, rest);
}
