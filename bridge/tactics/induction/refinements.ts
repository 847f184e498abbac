// Values of subset types. The search reads no dependent type, so a goal is restated in terms of what they hold.

import { equals, reflexive } from "../../proof/rules/equation.ts";
import { applyLambdas, matchOf, select, unfold } from "../../proof/rules/steps.ts";
import { applyAll, hypothesis, spine } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";

const MOST_STEPS = 2000;

export function isSubset(type: Term): boolean {
  const shape = expose(type);
  return (
    shape.kind === "sigma" && shape.operands[0].mode === "value" && shape.operands[1].sort === "proposition"
  );
}

/**
 * A term that `smt` can show equal to the given one, with the plain functions on subsets unfolded. `opened` has
 * the pair that each variable of such a type is known to be.
 */
export function unwrapped(library: Library, given: Term, opened: ReadonlyMap<Term, Term>): Term {
  let steps = 0;
  const visit = (term: Term): Term => {
    if (term.sort !== "term" || ++steps > MOST_STEPS) return term;
    const { head, values } = spine(term);
    const match = matchOf(term);
    if (match !== undefined) {
      const { scrutinee } = match;
      const right = isSubset(typeOf(scrutinee)) ? visit(scrutinee) : scrutinee;
      const known = { left: scrutinee, right, proof: hypothesis(equals(scrutinee, right)) };
      const taken = right.kind === "pair" ? select(library, match, known) : undefined;
      return taken === undefined ? term : visit(taken.right);
    }
    if (head.kind === "lambda" && values.length > 0) return visit(applyLambdas(reflexive(term), 1).right);
    const isRefined = [term, ...values].some((each) => each.sort === "term" && isSubset(typeOf(each)));
    const isPlain = head.kind === "global" && library.companion(head.global, "equation") === undefined;
    const body = isRefined && isPlain ? unfold(term) : undefined;
    if (body !== undefined) return visit(body.right);
    return (
      opened.get(term) ??
      (isRefined || values.some(({ sort }) => sort !== "term") ? term : applyAll(head, values.map(visit)))
    );
  };
  return visit(given);
}
