// Which rule checks each kind of node, and the rules that are too small for a file of their own.

import { construct, inject, pair, sigma, sum } from "./constructors.ts";
import type { Tag } from "./decode.ts";
import { absurd, eliminate } from "./elimination.ts";
import { discr, equal, etaTy, extensionality, irPr, irTy, lem, rfl, subst, uniq } from "./equality.ts";
import type { Form, Head } from "./form.ts";
import type { Judgement, Step } from "./judgement.ts";
import { apply, lambda, pi } from "./products.ts";
import { beta, unfold } from "./reduction.ts";
import { at } from "./rejection.ts";
import { bind, ghost, variable } from "./variables.ts";

type Rule = readonly [name: string, check: (step: Step) => Judgement];

export const RULES: Readonly<Record<Tag, Rule>> = {
  typeVariable: ["Var-Ty", (step) => variable(step, "type")],
  valueVariable: ["Var", (step) => variable(step, "value")],
  ghostVariable: ["Var-Ir", (step) => variable(step, "ghost")],
  proofVariable: ["Var-Pr", (step) => variable(step, "proof")],
  global: ["Global", global],
  construct: ["Construct", construct],
  bind: ["Bind", bind],
  ghost: ["Ghost", ghost],
  unitType: ["Unit-WF", (step) => step.conclude("type", step.store.make("unitType"))],
  natType: ["Nats-WF", (step) => step.conclude("type", step.store.make("natType"))],
  truth: ["True-WF", (step) => step.conclude("proposition", step.store.make("truth"))],
  falsity: ["False-WF", (step) => step.conclude("proposition", step.store.make("falsity"))],
  sum: ["Sum-WF", sum],
  pi: ["Pi-WF", pi],
  sigma: ["Sigma-WF", sigma],
  equal: ["Eq-WF", equal],
  unit: ["Unit", (step) => constant(step, "unit", step.store.make("unitType"))],
  zero: ["Zero", (step) => constant(step, "zero", step.store.make("natType"))],
  succ: ["Succ", succ],
  trivial: ["True", (step) => step.proves(step.store.make("truth"))],
  lambda: ["Lam", lambda],
  pair: ["Pair", pair],
  inl: ["Inl", (step) => inject(step, "inl")],
  inr: ["Inr", (step) => inject(step, "inr")],
  apply: ["App", apply],
  cases: ["Cases", (step) => eliminate(step, "cases")],
  natrec: ["Natrec", (step) => eliminate(step, "natrec")],
  absurd: ["Absurd", absurd],
  rfl: ["Rfl", rfl],
  subst: ["Subst", subst],
  uniq: ["Uniq", uniq],
  discr: ["Discr", discr],
  beta: ["β", beta],
  unfold: ["Unfold", unfold],
  etaTy: ["η_ty", etaTy],
  irTy: ["Ir-Ty", irTy],
  irPr: ["Ir-Pr", irPr],
  etaIr: ["η_ir", (step) => extensionality(step, "intersection")],
  etaPr: ["η_pr", (step) => extensionality(step, "precondition")],
  lem: ["Lem", lem],
};

function constant(step: Step, head: Head, type: Form): Judgement {
  return step.conclude("term", step.store.make(head), type);
}

/** Succ:  Γ ⊢ succ : Nat → Nat */
function succ(step: Step): Judgement {
  const nat = step.store.make("natType");
  return constant(step, "succ", step.store.make("function", [nat, nat]));
}

/**
 *  d x… is an earlier declaration     Γ↑ ⊢ a… fit the parameters x…
 *  ──────────────────────────────────────────────────────────────── Global (extension 1)
 *     Γ ⊢ d a… is what the declaration says, with a… for x…
 *
 * An abbreviation is replaced by what it stands for. A definition and a theorem are not.
 */
function global(step: Step): Judgement {
  const { store, surroundings } = step;
  const number = at(surroundings.references, step.index);
  const { kind, parameters, sort, classifier, body } = surroundings.signature.get(number);
  const values: Form[] = [];
  const instance = (form: Form): Form => store.instantiate(store.adopt(form), values);
  for (const { mode, domain } of parameters) {
    if (mode === "type") values.push(step.next("type").form);
    else values.push(step.typed(mode === "proof" ? "proof" : "term", instance(domain)));
  }
  if (kind === "theorem") return step.proves(instance(classifier));
  if (kind === "abbreviation") return step.conclude(sort, instance(body));
  return step.conclude(sort, store.make(kind, values, number), instance(classifier));
}
