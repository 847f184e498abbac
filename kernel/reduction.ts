// The axioms that equate a term with what it becomes in one step. Nothing here repeats a step.

import { alternatives } from "./constructors.ts";
import { equation } from "./equality.ts";
import { child, type Form } from "./form.ts";
import type { Judgement, Step } from "./judgement.ts";
import { at } from "./rejection.ts";

/**
 *  Γ↑ ⊢ e : A     e is a redex, and contracts to e′
 *  ──────────────────────────────────────────────── β
 *                Γ ⊢ β e : e =_A e′
 *
 * The premises of each of the paper's β rules say together that its redex is well typed. Here the redex
 * is the premise, so a ghost that it binds is still a ghost.
 */
export function beta(step: Step): Judgement {
  const { form, classifier } = step.next("term");
  const contractum = form.head === "apply" ? contractApplication(step, form) : contractCases(step, form);
  return step.proves(equation(step, classifier, form, contractum));
}

/** β_ty, β_ir, β_pr:  (λx, e) a  =  [a/x]e */
function contractApplication(step: Step, redex: Form): Form {
  const lambda = child(redex, 0);
  if (lambda.head !== "lambda" && lambda.head !== "lambdaIr" && lambda.head !== "lambdaPr") {
    step.fail("what is applied is not a λ");
  }
  return step.store.instantiate(child(lambda, 1), [child(redex, 1)]);
}

/**
 * β_pair, β_set, β_repr, β_left, β_right, β_zero, β_succ, and those of the recursors (extension 3):
 *
 *   cases [C] (c a…) b…  =  [a…/x…, (cases [C] a b…)…/r…] b_c,    with an r for each recursive field a
 */
function contractCases(step: Step, redex: Form): Form {
  if (redex.head !== "cases" && redex.head !== "natrec") step.fail("the term is not a redex");
  const { index, values } = destructure(step, child(redex, 1));
  const type = child(child(redex, 0), 0);
  const results = at(alternatives(step, type, "value"), index).fields.flatMap(({ domain }, position) =>
    domain === type ? [step.store.make(redex.head, redex.children.with(1, at(values, position)))] : [],
  );
  const substitution = [...values, ...results];
  const body = substitution.reduce((branch) => child(branch, 1), child(redex, 2 + index));
  return step.store.instantiate(body, substitution);
}

/** Which alternative built a scrutinee, and from what. Having cases, it is no partial application. */
function destructure(step: Step, scrutinee: Form): { index: number; values: readonly Form[] } {
  if (scrutinee.head === "pair" || scrutinee.head === "inl" || scrutinee.head === "inr") {
    return { index: scrutinee.head === "inr" ? 1 : 0, values: scrutinee.children.slice(1) };
  }
  const values: Form[] = [];
  let head = scrutinee;
  for (; head.head === "apply"; head = child(head, 0)) values.push(child(head, 1));
  values.reverse();
  if (head.head === "construct") return { index: head.index, values };
  if (head.head === "zero" || head.head === "succ") return { index: head.head === "zero" ? 0 : 1, values };
  return step.fail("the scrutinee is not built by a constructor");
}

/**
 *  Γ↑ ⊢ d T… : A     d X… is defined as e
 *  ────────────────────────────────────── Unfold (extension 1)
 *   Γ ⊢ unfold (d T…) : d T… = [T…/X…]e
 */
export function unfold(step: Step): Judgement {
  const { store, surroundings } = step;
  const { form, classifier } = step.next("term");
  if (form.head !== "definition") step.fail("the term is not a definition");
  const body = store.adopt(surroundings.signature.get(form.index).body);
  return step.proves(equation(step, classifier, form, store.instantiate(body, form.children)));
}
