// The five function-like formers. They share their rules, and differ in what they bind and what they give.

import { child, type Form, type Head, type Product } from "./form.ts";
import type { Judgement, Step } from "./judgement.ts";
import type { Mode, Sort } from "./signature.ts";

interface Shape {
  readonly head: Product;
  readonly mode: Mode;
  /** The sort of the codomain, and of the whole. */
  readonly sort: Sort;
  readonly lambda: Head;
  readonly argument: Sort;
  readonly elimination: string;
}

// biome-ignore format: a table
const SHAPES: readonly Shape[] = [
  // ∀x: A, φ (Univ-WF, Gen) and (u: φ) ⇒ ψ (Imp-WF, Imp)
  { head: "forall",       mode: "ghost", sort: "proposition", lambda: "proof", argument: "term",  elimination: "Spec" },
  { head: "implies",      mode: "proof", sort: "proposition", lambda: "proof", argument: "proof", elimination: "MP" },
  // (x: A) → B (Fn-WF, Lam), ∀x: A, B (Intr-WF, Lam-Ir) and (u: φ) ⇒ A (Pre-WF, Lam-Pr)
  { head: "function",     mode: "value", sort: "type", lambda: "lambda",   argument: "term",  elimination: "App" },
  { head: "intersection", mode: "ghost", sort: "type", lambda: "lambdaIr", argument: "ghost", elimination: "App-Ir" },
  { head: "precondition", mode: "proof", sort: "type", lambda: "lambdaPr", argument: "proof", elimination: "App-Pr" },
];

export function productShape(form: Form): Shape | undefined {
  return SHAPES.find(({ head }) => head === form.head);
}

/** Wraps a body in one former or λ for each binder of a premise. */
function close(step: Step, { binders }: Judgement, sort: Sort, part: "head" | "lambda", body: Form): Form {
  if (binders.length === 0) step.fail("a variable must be bound");
  return binders.reduceRight((inner, { mode, domain }) => {
    const shape = SHAPES.find((shape) => shape.mode === mode && shape.sort === sort);
    if (shape === undefined) step.fail(`a ${sort} cannot range over a ${mode} variable`);
    return step.store.make(shape[part], [domain, inner]);
  }, body);
}

/**
 *  Γ ⊢ A ty     Γ, x: A ⊢ B ty
 *  ─────────────────────────── Fn-WF, and likewise Intr-WF, Pre-WF, Univ-WF, Imp-WF
 *      Γ ⊢ (x: A) → B ty
 */
export function pi(step: Step): Judgement {
  const body = step.binding();
  return step.conclude(body.sort, close(step, body, body.sort, "head", body.form));
}

/**
 *  Γ ⊢ A ty     Γ, x: A ⊢ e : B
 *  ──────────────────────────── Lam, and likewise Lam-Ir, Lam-Pr, Gen, Imp
 *   Γ ⊢ λx: A, e : (x: A) → B
 */
export function lambda(step: Step): Judgement {
  const body = step.binding();
  if (body.sort === "proof") return step.proves(close(step, body, "proposition", "head", body.classifier));
  if (body.sort !== "term") step.fail("the body must be a term or a proof");
  const form = close(step, body, "type", "lambda", body.form);
  return step.conclude("term", form, close(step, body, "type", "head", body.classifier));
}

/**
 *  Γ ⊢ f : (x: A) → B     Γ ⊢ a : A
 *  ──────────────────────────────── App, and likewise App-Ir, App-Pr, Spec, MP
 *          Γ ⊢ f a : [a/x]B
 *
 * Once for each argument, with the substitutions gathered, so that a long telescope is walked once.
 */
export function apply(step: Step): Judgement {
  const { store } = step;
  let { sort, form, classifier } = step.next("term", "proof");
  const values: Form[] = [];
  do {
    const shape = productShape(classifier) ?? step.fail("what is applied takes no further argument");
    step.rule = shape.elimination;
    const value = step.typed(shape.argument, store.instantiate(child(classifier, 0), values));
    values.push(value);
    if (sort === "term") form = store.make("apply", [form, value]);
    classifier = child(classifier, 1);
  } while (step.remaining > 0);
  return step.conclude(sort, form, store.instantiate(classifier, values));
}
