// Equality and the axioms, other than those of reduction. Each term premise here is typed in Γ↑.

import { child, type Form, type Head } from "./form.ts";
import type { Judgement, Step } from "./judgement.ts";
import { at } from "./rejection.ts";

export function equation({ store }: Step, type: Form, left: Form, right: Form): Form {
  return store.make("equal", [type, left, right]);
}

/** The next premise: a term whose type has the given head. */
function termOf(step: Step, head: Head): Judgement {
  const term = step.next("term");
  return term.classifier.head === head ? term : step.fail(`the term's type must be of the form "${head}"`);
}

/** The next premise, which binds exactly one variable. */
function unary(step: Step): { body: Judgement; domain: Form } {
  const body = step.binding();
  if (body.binders.length !== 1) step.fail("exactly one variable must be bound");
  return { body, domain: at(body.binders, 0).domain };
}

/**
 *  Γ ⊢ A ty     Γ↑ ⊢ a : A     Γ↑ ⊢ b : A
 *  ────────────────────────────────────── Eq-WF
 *              Γ ⊢ a =_A b pr
 */
export function equal(step: Step): Judgement {
  const type = step.next("type").form;
  return step.conclude(
    "proposition",
    equation(step, type, step.typed("term", type), step.typed("term", type)),
  );
}

/**
 *      Γ↑ ⊢ a : A
 *  ─────────────────── Rfl
 *  Γ ⊢ rfl a : a =_A a
 */
export function rfl(step: Step): Judgement {
  const { form, classifier } = step.next("term");
  return step.proves(equation(step, classifier, form, form));
}

/**
 *  Γ, x: A ⊢ φ pr     Γ ⊢ p : a =_A b     Γ ⊢ q : [a/x]φ
 *  ───────────────────────────────────────────────────── Subst
 *              Γ ⊢ subst [x ↦ φ] p q : [b/x]φ
 *
 * That a and b have type A follows from the premise on p, by regularity.
 */
export function subst(step: Step): Judgement {
  const { body: motive, domain } = unary(step);
  if (motive.sort !== "proposition") step.fail("the motive must be a proposition");
  const equality = step.next("proof").classifier;
  if (equality.head !== "equal") step.fail("the proof is not of an equation");
  if (child(equality, 0) !== domain) step.fail("the motive binds another type than the equation's");
  step.typed("proof", step.store.instantiate(motive.form, [child(equality, 1)]));
  return step.proves(step.store.instantiate(motive.form, [child(equality, 2)]));
}

/**
 *      Γ↑ ⊢ a : Unit
 *  ───────────────────── Uniq
 *   Γ ⊢ uniq a : a = ()
 */
export function uniq(step: Step): Judgement {
  const type = step.store.make("unitType");
  return step.proves(equation(step, type, step.typed("term", type), step.store.make("unit")));
}

/**
 *  Γ↑ ⊢ a : A     Γ↑ ⊢ b : B     Γ ⊢ p : inl a =_{A + B} inr b
 *  ─────────────────────────────────────────────────────────── Discr
 *                     Γ ⊢ discr a b p : ⊥
 */
export function discr(step: Step): Judgement {
  const { store } = step;
  const left = step.next("term");
  const right = step.next("term");
  const type = store.make("coproduct", [left.classifier, right.classifier]);
  const inl = store.make("inl", [type, left.form]);
  step.typed("proof", equation(step, type, inl, store.make("inr", [type, right.form])));
  return step.proves(store.make("falsity"));
}

/**
 *         Γ↑ ⊢ f : (x: A) → B
 *  ───────────────────────────────── η_ty
 *   Γ ⊢ η_ty f : (λx: A, f x) = f
 */
export function etaTy(step: Step): Judgement {
  const { store } = step;
  const { form, classifier } = termOf(step, "function");
  const expansion = store.make("lambda", [
    child(classifier, 0),
    store.make("apply", [form, store.make("bound")]),
  ]);
  return step.proves(equation(step, classifier, expansion, form));
}

/**
 *  Γ ⊢ B ty     Γ↑ ⊢ f : ∀x: A, B     Γ↑ ⊢ a : A     Γ↑ ⊢ b : A
 *  ──────────────────────────────────────────────────────────── Ir-Ty
 *               Γ ⊢ ir_ty f a b : f ‖a‖ =_B f ‖b‖
 */
export function irTy(step: Step): Judgement {
  const type = step.next("type").form;
  const { form, classifier } = termOf(step, "intersection");
  if (child(classifier, 1) !== type) step.fail("the result type must be the given one, without the ghost");
  const applied = (): Form => step.store.make("apply", [form, step.typed("term", child(classifier, 0))]);
  return step.proves(equation(step, type, applied(), applied()));
}

/**
 *  Γ ⊢ A ty     Γ↑, u: φ ⊢ e : A     Γ ⊢ p : φ     Γ ⊢ q : φ
 *  ───────────────────────────────────────────────────────── Ir-Pr
 *         Γ ⊢ ir_pr [u ↦ e] p q : [p/u]e =_A [q/u]e
 */
export function irPr(step: Step): Judgement {
  const type = step.next("type").form;
  const { body, domain } = unary(step);
  if (body.sort !== "term" || body.classifier !== type) {
    step.fail("the body must be a term of the given type");
  }
  const applied = (): Form => step.store.instantiate(body.form, [step.typed("proof", domain)]);
  return step.proves(equation(step, type, applied(), applied()));
}

/**
 *  Γ↑ ⊢ f : ∀x: A, B     Γ↑ ⊢ g : ∀x: A, B     Γ↑ ⊢ i : A     Γ, x: A ⊢ p : f ‖x‖ =_B g ‖x‖
 *  ──────────────────────────────────────────────────────────────────────────────────────── η_ir
 *                                Γ ⊢ η_ir f g i p : f = g
 *
 * η_pr is the same for (u: φ) ⇒ B, with a proof of φ for i.
 */
export function extensionality(step: Step, head: "intersection" | "precondition"): Judgement {
  const { store } = step;
  const { form: left, classifier: type } = termOf(step, head);
  const right = step.typed("term", type);
  step.typed(head === "intersection" ? "term" : "proof", child(type, 0));
  const { body, domain } = unary(step);
  const argument = head === "intersection" ? store.make("bound") : store.proof;
  const applied = (form: Form): Form => store.make("apply", [form, argument]);
  if (domain !== child(type, 0)) step.fail("the proof binds another type than the functions take");
  if (body.classifier !== equation(step, child(type, 1), applied(left), applied(right))) {
    step.fail("the proof must equate the two functions at its variable");
  }
  return step.proves(equation(step, type, left, right));
}

/**
 *        Γ ⊢ φ pr
 *  ──────────────────── Lem (extension 2)
 *   Γ ⊢ lem φ : φ ∨ ¬φ
 */
export function lem(step: Step): Judgement {
  const { store } = step;
  const { form } = step.next("proposition");
  return step.proves(store.make("or", [form, store.make("implies", [form, store.make("falsity")])]));
}
