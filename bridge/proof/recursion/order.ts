// The lexicographic order on measures. A measure is a list of numbers, its components, and most have just one.

import { and, at } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { node, type Term } from "../../term/term.ts";

export type Measure = readonly Term[];

export function compares(library: Library, relation: "lt" | "le", left: Term, right: Term): Term {
  return library.is(library.call(relation, left, right), true);
}

/** `a < x ∨ (a ≤ x ∧ …)`, and for the last component `a < x`. */
export function precedes(library: Library, smaller: Measure, larger: Measure): Term {
  const falls = compares(library, "lt", at(smaller, 0), at(larger, 0));
  return smaller.length === 1 ? falls : node("sum", falls, waits(library, smaller, larger));
}

/** The second way to precede: the first component does not grow, and the others decide. */
export function waits(library: Library, smaller: Measure, larger: Measure): Term {
  const stays = compares(library, "le", at(smaller, 0), at(larger, 0));
  return and(stays, precedes(library, smaller.slice(1), larger.slice(1)));
}

/** A proof of `precedes`, from proofs that the first few components do not grow and that the next one `falls`. */
export function precedence(
  library: Library,
  smaller: Measure,
  larger: Measure,
  [stays, ...others]: readonly Term[],
  falls: Term,
): Term {
  const claim = precedes(library, smaller, larger);
  if (stays === undefined) return smaller.length === 1 ? falls : node("inl", claim, falls);
  const rest = precedence(library, smaller.slice(1), larger.slice(1), others, falls);
  return node("inr", claim, node("pair", waits(library, smaller, larger), stays, rest));
}
