// Derived rules for the connectives, and case analysis that remembers what was analysed.

import { apply, assuming, at, hypothesis, implies, motive, not } from "../../term/build.ts";
import { expose } from "../../term/substitute.ts";
import { FALSITY, node, type Term, type Variable } from "../../term/term.ts";
import { type Alternative, alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { equals } from "./equation.ts";

/** Proves `goal` from a proof of a conjunction, a disjunction or an existential statement. */
export function unpack(
  proof: Term,
  statement: Term,
  goal: Term,
  body: (fields: readonly Variable[], index: number) => Term,
): Term {
  const [constant, shapes] = [motive(statement, () => goal), alternatives(statement) ?? []];
  return eliminate(constant, proof, shapes, ({ fields }, _, index) => body(fields, index));
}

/** Proves `goal` by cases on a term. Each case is given a proof that the term is built in its way. */
export function analyse(
  scrutinee: Term,
  shapes: readonly Alternative[],
  goal: Term,
  body: (alternative: Alternative, link: Variable, index: number) => Term,
): Term {
  const linked = motive(typeOf(scrutinee), (value) => implies(equals(scrutinee, value), goal));
  const analysis = eliminate(linked, scrutinee, shapes, (alternative, _, index) => {
    const link = hypothesis(equals(scrutinee, alternative.value));
    return node("lambda", link, body(alternative, link, index));
  });
  return apply(analysis, node("rfl", scrutinee));
}

/** One half of a conjunction whose second half does not mention the proof of its first. */
export function conjunct(proof: Term, statement: Term, position: 0 | 1): Term {
  const shape = expose(statement);
  if (shape.kind !== "sigma") throw new Error("only a conjunction has halves");
  const half = position === 0 ? shape.operands[0].type : shape.operands[1];
  return unpack(proof, statement, half, (fields) => at(fields, position));
}

/** ¬¬φ ⇒ φ, by excluded middle. */
export function doubleNegation(proposition: Term): Term {
  return assuming(not(not(proposition)), (irrefutable) => {
    const decision = node("sum", proposition, not(proposition));
    return unpack(node("lem", proposition), decision, proposition, (fields, index) =>
      index === 0 ? at(fields, 0) : node("absurd", proposition, apply(irrefutable, at(fields, 0))),
    );
  });
}

/** Anything, from a proof of ⊥. */
export function exFalso(goal: Term, contradiction: Term): Term {
  return goal === FALSITY ? contradiction : node("absurd", goal, contradiction);
}
