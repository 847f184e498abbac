// Shows, with no solver, that a recursive call's argument is smaller by what the matches around it found.

import { Carrier } from "../../proof/arithmetic/carrier.ts";
import { type Constraint, Farkas } from "../../proof/arithmetic/farkas.ts";
import { Normaliser } from "../../proof/arithmetic/normaliser.ts";
import { Polynomials } from "../../proof/arithmetic/polynomials.ts";
import { boundsOnElements, openedSize } from "../../proof/recursion/weights.ts";
import { type Equation, reflexive, transitive } from "../../proof/rules/equation.ts";
import { matchOf, select } from "../../proof/rules/steps.ts";
import { at, hypothesis } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { TermMap } from "../../term/map.ts";
import { destructure } from "../../term/recognise.ts";
import { settle } from "../../term/substitute.ts";
import { node, type Term, type Variable, ZERO } from "../../term/term.ts";
import type { Elaborator } from "../elaborator.ts";

/** A proof of `smaller < larger`, for two sizes. */
export function descent(
  {
    library,
    scope,
  }: Pick<Elaborator, "library"> & {
    readonly scope: { readonly known: readonly Equation[]; readonly variables?: readonly Variable[] };
  },
  smaller: Term,
  larger: Term,
): Term | undefined {
  const learnt = (term: Term): Equation | undefined => scope.known.find(({ left }) => same(left, term));
  const built = (term: Term): Equation | undefined => {
    if (destructure(term) !== undefined) return reflexive(term);
    const step = learnt(term);
    const rest = step && built(step.right);
    return step && rest && transitive(step, rest);
  };
  const atoms: Term[] = [];
  const indices = new TermMap<number>();
  const atom = (term: Term): number => indices.obtain(term, () => atoms.push(term) - 1);
  const carrier = new Carrier(library, false, () => undefined);
  const polynomials = new Polynomials(carrier, { termOf: (index) => at(atoms, index), product: atom });
  const normaliser = new Normaliser(polynomials, (term) => {
    const match = matchOf(term);
    const known = match && built(match.scrutinee);
    const opened = openedSize(library, term, (value) => built(value) !== undefined);
    return opened ?? (match && known && select(library, match, known)) ?? learnt(term) ?? atom(term);
  });
  const atMost = (left: Term, right: Term, evidence: Term): Constraint => {
    const sides = { left: normaliser.normalise(settle(left)), right: normaliser.normalise(settle(right)) };
    return { relation: "≤", ...sides, holds: true, evidence: () => evidence };
  };
  const opposite = hypothesis(carrier.atMost(larger, smaller));
  const constraints = [atMost(larger, smaller, opposite)];
  // The size of an element may be another atom.
  for (const term of atoms)
    for (const { atLeast, proof } of boundsOnElements(library, term, scope.variables ?? []))
      constraints.push(atMost(atLeast, term, proof));
  for (const term of [...atoms]) constraints.push(atMost(ZERO, term, library.call("zero_le", term)));
  const contradiction = new Farkas(polynomials).refute(constraints);
  return (
    contradiction && library.call("lt_of_not_le", smaller, larger, node("lambda", opposite, contradiction))
  );
}
