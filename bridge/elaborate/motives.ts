// Motives: those that the user writes, and those found by generalising a scrutinee in the goal.

import { equals } from "../proof/rules/equation.ts";
import { Generalisation, occurrences } from "../proof/rules/transport.ts";
import { fail } from "../syntax/failure.ts";
import { type Expression, type Form, type Identifier, unwrap } from "../syntax/tree.ts";
import { at, hypothesis } from "../term/build.ts";
import { freeVariables, mentions, settle, substitute } from "../term/substitute.ts";
import { node, type Term, type Variable, variable } from "../term/term.ts";
import { nameOf } from "./binders.ts";
import type { Elaborator } from "./elaborator.ts";
import type { Typed } from "./scope.ts";

/** A goal in which `hole` stands for the scrutinee. Proofs inside it may use `link`, which equates the two. */
export interface Generalised {
  readonly hole: Variable;
  readonly link: Variable | undefined;
  readonly body: Term;
}

/** Where the goal would be ill formed with the scrutinee replaced, it is left as it is. */
export function generalise(target: Term, { term, type }: Typed): Generalised {
  const goal = settle(target);
  if (term.sort === "proof") return { hole: hypothesis(type), link: undefined, body: goal };
  if (term.kind === "variable" && !freeVariables(goal).some((each) => mentions(each.type, [term]))) {
    const hole = variable(term.name, "value", type);
    return { hole, link: hypothesis(equals(term, hole)), body: substitute(goal, [term], [hole]) };
  }
  const generalisation = new Generalisation(settle(term));
  const { hole, link, from } = generalisation;
  return { hole, link, body: generalisation.abstract(goal, occurrences(goal, from)) ?? goal };
}

/** A motive for a recursor or `subst`, which have no equation to offer the proofs inside the goal. */
export function inferMotive(target: Term, scrutinee: Typed): Term {
  const { hole, link, body } = generalise(target, scrutinee);
  return node("bind", hole, link !== undefined && mentions(body, [link]) ? target : body);
}

export function isMotive(expression: Expression | undefined): expression is Form<"arm"> {
  return expression?.kind === "arm" && expression.bracket === "[";
}

/** The one name that `[x ↦ C]` or `(x ↦ p)` binds, and its body. */
export function unaryArm(expression: Expression): { name: Identifier; body: Expression } {
  const name =
    expression.kind === "arm" && expression.patterns.length === 1
      ? unwrap(at(expression.patterns, 0))
      : undefined;
  const bare = name?.kind === "ghost" ? name.inner : name;
  if (expression.kind !== "arm" || bare?.kind !== "name")
    fail("type", expression, "expected a name, `↦` and a body, in brackets");
  return { name: bare, body: expression.body };
}

export function writtenMotive(elaborator: Elaborator, arm: Expression, type: Term): Term {
  const { name, body } = unaryArm(arm);
  const bound = variable(nameOf(name), type.sort === "type" ? "value" : "proof", type);
  return node(
    "bind",
    bound,
    elaborator.scope.bind([bound], () => elaborator.classifier(body)),
  );
}
