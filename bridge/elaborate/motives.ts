// Motives: those that the user writes, and those found by generalising a scrutinee in the goal.

import { fail } from "../syntax/failure.ts";
import { type Expression, type Form, type Identifier, unwrap } from "../syntax/tree.ts";
import { at } from "../term/build.ts";
import { mentions } from "../term/substitute.ts";
import { node, type Term, variable } from "../term/term.ts";
import { nameOf } from "./binders.ts";
import type { Elaborator } from "./elaborator.ts";
import type { Typed } from "./scope.ts";

/** A motive for a recursor or `subst`, which have no equation to offer the proofs inside the goal. */
export function inferMotive({ evidence }: Elaborator, target: Term, scrutinee: Typed): Term {
  const { hole, link, body } = evidence.generalise(target, scrutinee);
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
