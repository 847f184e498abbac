// Taking inhabitants apart: every `let`, `cases`, recursor and induction, and `absurd`.

import { type Alternative, alternatives } from "./constructors.ts";
import type { Form, Head } from "./form.ts";
import { inhabitant, type Judgement, type Step } from "./judgement.ts";
import { at } from "./rejection.ts";
import type { Binder } from "./signature.ts";

/** By the head of the scrutinee's type: the rule that eliminates into a type, and into a proposition. */
// biome-ignore format: a table
const NAMES: Readonly<Partial<Record<Head, readonly [type: string, proposition: string]>>> = {
  product:   ["Let-Pair", "Let-Pair-Pr"],
  subset:    ["Let-Set",  "Let-Set-Pr"],
  union:     ["Let-Ir",   "Let-Ir-Pr"],
  coproduct: ["Cases",    "Cases-Pr"],
  // Rec, and Ind on a datatype, are extension 3.
  natType:   ["Rec",      "Ind"],
  datatype:  ["Rec",      "Ind"],
  // These three refuse a motive that is a type.
  and:       ["Let-And",    "Let-And"],
  or:        ["Cases-Or",   "Cases-Or"],
  exists:    ["Let-Exists", "Let-Exists"],
};

/**
 *  Γ, z: T ⊢ C ty     Γ ⊢ e : T     for each way c to build a T:  Γ, x…: fields, r…: [x/z]C ⊢ b : [c x…/z]C
 *  ────────────────────────────────────────────────────────────────────────────────────────────────────────
 *                                     Γ ⊢ cases [z ↦ C] e b… : [e/z]C
 *
 * There is one `r` for each field of type T. The motive is a type or a proposition. Natrec differs from
 * Rec on Nat only in that its predecessor is a ghost.
 */
export function eliminate(step: Step, head: "cases" | "natrec"): Judgement {
  const { store } = step;
  const motive = step.binding();
  if (motive.sort !== "type" && motive.sort !== "proposition") step.fail("the motive is not well formed");
  const scrutinee = step.next("term", "proof");
  const type = scrutinee.classifier;
  if (head === "cases") step.rule = NAMES[type.head]?.[motive.sort === "type" ? 0 : 1] ?? step.rule;
  if (motive.binders.length !== 1 || at(motive.binders, 0).domain !== type) {
    step.fail("the motive must bind one variable like the scrutinee");
  }
  if (scrutinee.sort === "proof" && motive.sort === "type") step.fail("a proof cannot flow into a program");
  if (head === "natrec" && type.head !== "natType") step.fail("the scrutinee is not a number");
  const branches = alternatives(step, type, head === "natrec" ? "ghost" : "value").map((alternative) =>
    branch(step, motive, type, alternative),
  );
  const result = store.instantiate(motive.form, [scrutinee.form]);
  if (motive.sort === "proposition") return step.proves(result);
  const parts = [enclose(step, motive), scrutinee.form, ...branches.map((body) => enclose(step, body))];
  return step.conclude("term", store.make(head, parts), result);
}

/** Takes the next premise as the branch for one alternative, comparing both at variables beyond Γ. */
function branch(step: Step, motive: Judgement, type: Form, { fields, build }: Alternative): Judgement {
  const { store } = step;
  const body = step.binding();
  const values: Form[] = [];
  const expectBinder = ({ mode, domain }: Binder): void => {
    const binder = body.binders[values.length] ?? step.fail("a branch binds too few variables");
    if (store.instantiate(binder.domain, values) !== domain) step.fail("a branch binds the wrong type");
    // In a proof, a ghost is as good as a value.
    if (binder.mode !== mode && body.sort === "term") step.fail(`a branch must bind a ${mode} variable`);
    const level = step.context.depth + 1 + values.length;
    values.push(mode === "proof" ? store.proof : store.make("free", [], level));
  };
  if (body.sort !== inhabitant(motive.sort)) step.fail(`a branch must be a ${inhabitant(motive.sort)}`);
  for (const { mode, domain } of fields) expectBinder({ mode, domain: store.instantiate(domain, values) });
  const expected = store.instantiate(motive.form, [build(values)]);
  fields.forEach(({ domain }, position) => {
    if (domain !== type) return;
    const mode = motive.sort === "type" ? "value" : "proof";
    expectBinder({ mode, domain: store.instantiate(motive.form, [at(values, position)]) });
  });
  if (body.binders.length > values.length) step.fail("a branch binds too many variables");
  if (store.instantiate(body.classifier, values) !== expected) step.fail("a branch does not fit the motive");
  return body;
}

function enclose({ store }: Step, { binders, form }: Judgement): Form {
  return binders.reduceRight((body, { domain }) => store.make("bind", [domain, body]), form);
}

/**
 *  Γ ⊢ A ty     Γ ⊢ p : ⊥
 *  ────────────────────── Absurd, and likewise Absurd-Pr
 *     Γ ⊢ absurd p : A
 */
export function absurd(step: Step): Judgement {
  const { sort, form } = step.next("type", "proposition");
  if (sort === "proposition") step.rule = "Absurd-Pr";
  step.typed("proof", step.store.make("falsity"));
  return step.conclude(inhabitant(sort), step.store.make("absurd", [form]), form);
}
