// Proves two copies of a program equal, which differ only in how they make some calls. There is no
// extensionality, so where a call lies under the variables of a branch, the proof takes that branch.

import { apply, at, close, hypothesis, spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { mentions } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { congruence } from "../rules/congruence.ts";
import { type Equation, equals, proofOf, reflexive, symmetric, transitive } from "../rules/equation.ts";
import { analyse, eliminate } from "../rules/logic.ts";
import { applyLambdas, type Match, matchOf, select } from "../rules/steps.ts";
import { Generalisation, placeAt, rewriteRight } from "../rules/transport.ts";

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
  try {
    return new Comparison(library, asCall).equate(left, right);
  } catch (error) {
    if (error instanceof Disagreement) return undefined;
    throw error;
  }
}

class Comparison {
  readonly #library: Library;
  readonly #asCall: (term: Term) => Equation | undefined;

  constructor(library: Library, asCall: (term: Term) => Equation | undefined) {
    this.#library = library;
    this.#asCall = asCall;
  }

  equate(left: Term, right: Term): Equation {
    if (same(left, right)) return { left, right, proof: undefined };
    const judge = (one: Term, other: Term): Equation | "inside" => this.#whole(one, other) ?? "inside";
    return this.#whole(left, right) ?? must(congruence(left, right, judge));
  }

  /** Nothing if the terms are to be compared by their parts. */
  #whole(left: Term, right: Term): Equation | undefined {
    if (!same(typeOf(left), typeOf(right))) return undefined;
    const call = this.#asCall(left);
    if (call !== undefined) return transitive(call, this.equate(call.right, right));
    const { head, values } = spine(left);
    if (head.kind === "lambda" && values.length > 0) {
      return this.#through(
        applyLambdas(reflexive(left), values.length),
        applyLambdas(reflexive(right), values.length),
      );
    }
    const [first, second] = [matchOf(left), matchOf(right)];
    if (first === undefined || second === undefined || usesResults(first)) return undefined;
    const scrutinees = this.equate(first.scrutinee, second.scrutinee);
    return first.head.kind === "global"
      ? this.#byCondition(first, second, scrutinees)
      : this.#byCases(first, second, scrutinees);
  }

  #through(first: Equation, second: Equation): Equation {
    return transitive(first, this.equate(first.right, second.right), symmetric(second));
  }

  #byCondition(first: Match, second: Match, conditions: Equation): Equation {
    const shapes = must(alternatives(this.#library.bool));
    const proof = analyse(second.scrutinee, shapes, equals(first.term, second.term), ({ value }, link) => {
      const known = { left: second.scrutinee, right: value, proof: link };
      const taken = must(select(this.#library, first, transitive(conditions, known)));
      return proofOf(this.#through(taken, must(select(this.#library, second, known))));
    });
    return { left: first.term, right: second.term, proof };
  }

  /** The type of the copies may depend on the scrutinee, so the whole equation is generalised. */
  #byCases(first: Match, second: Match, scrutinees: Equation): Equation {
    const place = placeAt(...first.values.map(() => 0), 1);
    const aligned = must(rewriteRight(reflexive(first.term), place, scrutinees));
    const { scrutinee } = second;
    const general = new Generalisation(scrutinee);
    const templates = [aligned.right, second.term].map((side) => must(general.abstract(side, place)));
    const goal = node(
      "bind",
      general.hole,
      node("pi", general.link, equals(at(templates, 0), at(templates, 1))),
    );
    const analysis = eliminate(goal, scrutinee, must(alternatives(typeOf(scrutinee))), ({ value }) => {
      const link = hypothesis(equals(scrutinee, value));
      const taken = templates.map((template) =>
        must(select(this.#library, must(matchOf(general.at(template, value, link))), reflexive(value))),
      );
      return close("lambda", [link], proofOf(this.#through(at(taken, 0), at(taken, 1))));
    });
    return transitive(aligned, {
      left: aligned.right,
      right: second.term,
      proof: apply(analysis, node("rfl", scrutinee)),
    });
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
