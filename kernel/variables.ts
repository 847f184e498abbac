// Variables, binders and ghosts: everything that changes a context.

import { Context } from "./context.ts";
import { type Judgement, NO_BINDERS, type Step } from "./judgement.ts";
import type { Binder, Mode } from "./signature.ts";

/**
 *      Γ ⊢ A ty              Γ ⊢ A ty                   Γ ⊢ φ pr
 *  ───────────────── Var  ──────────────────────  ───────────────── Var-Pr  ─────────────────
 *   Γ, x: A ⊢ x : A       (Γ, ‖x: A‖)↑ ⊢ x : A     Γ, u: φ ⊢ u : φ           Γ, X type ⊢ X ty
 *
 * A further premise, of any kind, only says that Γ extends that premise's context too.
 */
export function variable(step: Step, mode: Mode): Judgement {
  const { store } = step;
  const classifier = mode === "type" ? store.none : step.next(mode === "proof" ? "proposition" : "type").form;
  if (step.remaining > 0) step.binding();
  if (step.remaining > 0) step.fail("there are too many premises");
  const context = new Context(step.context);
  const sort = mode === "type" || mode === "proof" ? mode : "term";
  const form = mode === "proof" ? store.proof : store.make("free", [], context.depth);
  const ghost = mode === "ghost" ? context.depth : 0;
  return { context, binders: NO_BINDERS, sort, form, classifier, ghost, variable: mode };
}

/**
 * Turns `Γ, x₁ … xₙ ⊢ e` into a premise in Γ with binders. The variables must be the last n of the context,
 * so nothing that stays in Γ depends on them. Binding them at once keeps a long telescope linear.
 */
export function bind(step: Step): Judgement {
  const { store } = step;
  const count = step.remaining - 1;
  if (count < 1) step.fail("a variable must be bound");
  const first = step.context.depth - count + 1;
  const binders: Binder[] = [];
  let outer = step.context;
  while (binders.length < count) {
    const { variable: mode, context, classifier } = step.binding();
    if (mode === undefined) step.fail("only a variable can be bound");
    // All the premises lie on one path, so a level names one variable.
    if (context.depth !== first + binders.length) step.fail("the variables are not the last of the context");
    binders.push({ mode, domain: store.abstract(classifier, first, context.depth - 1) });
    outer = outer.discharge();
  }
  const body = step.binding();
  const { sort, ghost } = body;
  if (body.binders.length > 0) step.fail("the body must not bind variables");
  if (ghost >= first) step.fail("a ghost variable is used in a computation");
  const form = store.abstract(body.form, first, step.context.depth);
  const classifier = store.abstract(body.classifier, first, step.context.depth);
  return { context: outer, binders, sort, form, classifier, ghost, variable: undefined };
}

/**
 *    Γ↑ ⊢ a : A
 *  ─────────────  the premise of App-Ir and Pair-Ir, which alone take the sort "ghost"
 *   Γ ⊢ ‖a‖ : A
 */
export function ghost(step: Step): Judgement {
  const { form, classifier } = step.next("term");
  return step.conclude("ghost", form, classifier);
}
