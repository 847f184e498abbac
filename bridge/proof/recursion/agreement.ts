// Proves two copies of a program equal, which differ only in how they make some calls. There is no
// extensionality, so where a call lies under the variables of a branch, the proof takes that branch.

import { apply, assuming, at, spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { mentions } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { congruence } from "../rules/congruence.ts";
import { type Equation, equals, proofOf, reflexive, symmetric, transitive } from "../rules/equation.ts";
import { analyse } from "../rules/logic.ts";
import { applyLambdas, type Match, matchOf, scrutineePlace, select } from "../rules/steps.ts";
import { Generalisation, rewriteRight } from "../rules/transport.ts";
import { asPlain } from "./traversals.ts";

/** Thrown where the copies cannot be shown equal. */
class Disagreement extends Error {}

function must<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Disagreement();
  return value;
}

/** `asCall` rewrites a call as the left copy makes it to one as the right copy does. */
export function agreement(
  library: Library,
  left: Term,
  right: Term,
  asCall: (term: Term) => Equation | undefined,
): Equation | undefined {
  function equate(one: Term, other: Term): Equation {
    return (same(one, other) ? undefined : asWholes(one, other)) ?? byParts(one, other);
  }

  function byParts(one: Term, other: Term): Equation {
    if (same(one, other)) return { left: one, right: other, proof: undefined };
    return must(congruence(one, other, (a, b) => asWholes(a, b) ?? "inside"));
  }

  /** Nothing if the terms are to be compared by their parts. */
  function asWholes(one: Term, other: Term): Equation | undefined {
    if (!same(typeOf(one), typeOf(other))) return undefined;
    const call = asCall(one);
    if (call !== undefined) return transitive(call, equate(call.right, other));
    const plain = asPlain(library, one, other, equate);
    if (plain !== undefined) return transitive(plain, byParts(plain.right, other));
    const { head, values } = spine(one);
    if (head.kind === "lambda" && values.length > 0)
      return after((side) => applyLambdas(reflexive(side), values.length), one, other);
    const [first, second] = [matchOf(one), matchOf(other)];
    if (first === undefined || second === undefined || usesResults(first)) return undefined;
    const scrutinees = equate(first.scrutinee, second.scrutinee);
    return (first.head.kind === "global" ? byCondition : byCases)(first, second, scrutinees);
  }

  /** Equates what a step makes of each copy. */
  function after<Copy>(step: (copy: Copy) => Equation | undefined, one: Copy, other: Copy): Equation {
    const [first, second] = [must(step(one)), must(step(other))];
    return transitive(first, equate(first.right, second.right), symmetric(second));
  }

  function byCondition(first: Match, second: Match, conditions: Equation): Equation {
    const shapes = must(alternatives(library.bool));
    const proof = analyse(second.scrutinee, shapes, equals(first.term, second.term), ({ value }, link) => {
      const known = { left: second.scrutinee, right: value, proof: link };
      const take = (match: Match): Equation | undefined =>
        select(library, match, match === first ? transitive(conditions, known) : known);
      return proofOf(after(take, first, second));
    });
    return { left: first.term, right: second.term, proof };
  }

  /** The type of the copies may depend on the scrutinee, so the whole equation is generalised. */
  function byCases(first: Match, { term, scrutinee }: Match, scrutinees: Equation): Equation {
    const place = scrutineePlace(first);
    const aligned = must(rewriteRight(reflexive(first.term), place, scrutinees));
    const general = new Generalisation(scrutinee);
    const [one, other] = [must(general.abstract(aligned.right, place)), must(general.abstract(term, place))];
    const goal = node("bind", general.hole, node("pi", general.link, equals(one, other)));
    const analysis = eliminate(goal, scrutinee, must(alternatives(typeOf(scrutinee))), ({ value }) =>
      assuming(equals(scrutinee, value), (link) => {
        const take = (template: Term): Equation | undefined =>
          select(library, must(matchOf(general.at(template, value, link))), reflexive(value));
        return proofOf(after(take, one, other));
      }),
    );
    const proof = apply(analysis, node("rfl", scrutinee));
    return transitive(aligned, { left: aligned.right, right: term, proof });
  }

  try {
    return equate(left, right);
  } catch (error) {
    if (error instanceof Disagreement) return undefined;
    throw error;
  }
}

/** Whether a match is a true recursor, whose branches would bring it back. */
function usesResults({ head, scrutinee }: Match): boolean {
  if (head.kind === "global") return false;
  return must(alternatives(typeOf(scrutinee))).some(({ fields }, index) => {
    const { variables, body } = telescope("bind", at(head.operands, 2 + index));
    return mentions(body, variables.slice(fields.length));
  });
}
