// Proof by contradiction, as every tactic that asks a solver makes it: a goal is denied, and may be split in cases.

import type { Goal } from "../elaborate/output.ts";
import { equals } from "../proof/rules/equation.ts";
import { doubleNegation } from "../proof/rules/logic.ts";
import { apply, at, close, hypothesis, implies, motive, not } from "../term/build.ts";
import { expose, Substituter } from "../term/substitute.ts";
import { FALSITY, node, type Term, type Variable } from "../term/term.ts";
import { alternatives, eliminate, typeOf } from "../term/typing.ts";
import { instancesOf } from "./polymorphism.ts";
import { Assumptions } from "./smt/assumptions.ts";

/** Gives a proof of ⊥ in which the variables that the assumptions brought in are discharged. */
export type Refuter = (assumptions: Assumptions) => Promise<Term>;

/** `refuter` is told the values and the hypotheses, the denial of the goal among them. */
export async function byContradiction(
  { context, lemmas = [], target }: Goal,
  refuter: (variables: readonly Variable[]) => Refuter,
): Promise<Term> {
  const substituter = new Substituter();
  const introduced: Variable[] = [];
  let rest = target;
  for (let shape = expose(rest); shape.kind === "pi"; shape = expose(rest)) {
    introduced.push(substituter.rename(shape.operands[0]));
    rest = shape.operands[1];
  }
  const conclusion = substituter.apply(rest);
  const denial = conclusion.kind === "falsity" ? [] : [hypothesis(not(conclusion))];
  const variables = [...context, ...introduced, ...denial];
  const assumptions = new Assumptions();
  assumptions.bind(variables);
  const inSight = variables.map((each) => (each.mode === "proof" ? each.type : each));
  for (const fact of instancesOf(lemmas, inSight)) assumptions.assume(fact);
  const refutation = close("lambda", denial, await refuter(variables)(assumptions));
  return close(
    "lambda",
    introduced,
    denial.length === 0 ? refutation : apply(doubleNegation(conclusion), refutation),
  );
}

/** ⊥ by cases on a term, or by excluded middle on a proposition. */
export async function byCases(subject: Term, assumptions: Assumptions, refute: Refuter): Promise<Term> {
  const isTerm = subject.sort === "term";
  const type = isTerm ? typeOf(subject) : node("sum", subject, not(subject));
  const shapes = alternatives(type) ?? [];
  const bodies: Term[] = [];
  for (const { fields, value } of shapes) {
    const links = isTerm ? [hypothesis(equals(subject, value))] : [];
    const inner = assumptions.fork();
    inner.bind([...fields, ...links]);
    bodies.push(close("lambda", links, await refute(inner)));
  }
  const goal = motive(type, (value) => (isTerm ? implies(equals(subject, value), FALSITY) : FALSITY));
  const analysis = eliminate(goal, isTerm ? subject : node("lem", subject), shapes, (_, __, index) =>
    at(bodies, index),
  );
  return isTerm ? apply(analysis, node("rfl", subject)) : analysis;
}
