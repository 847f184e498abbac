// The formers whose inhabitants are built from fields: pairs, sums, numbers and datatypes.

import { child, type Dependent, type Form } from "./form.ts";
import { inhabitant, type Judgement, type Step } from "./judgement.ts";
import { productShape } from "./products.ts";
import { at } from "./rejection.ts";
import type { Binder, Mode, Sort } from "./signature.ts";

interface Shape {
  readonly head: Dependent;
  readonly first: Mode;
  /** The sort of what the second field inhabits. */
  readonly second: Sort;
  readonly sort: Sort;
  readonly introduction: string;
}

// biome-ignore format: a table
const SHAPES: readonly Shape[] = [
  // (x: A) × B (Pair-WF), ∃x: A, B (Union-WF) and {x: A | φ} (Set-WF)
  { head: "product", first: "value", second: "type",        sort: "type",        introduction: "Pair" },
  { head: "union",   first: "ghost", second: "type",        sort: "type",        introduction: "Pair-Ir" },
  { head: "subset",  first: "value", second: "proposition", sort: "type",        introduction: "Set" },
  // ∃x: A, φ (Exists-WF) and (u: φ) ∧ ψ (And-WF)
  { head: "exists",  first: "ghost", second: "proposition", sort: "proposition", introduction: "Wit" },
  { head: "and",     first: "proof", second: "proposition", sort: "proposition", introduction: "And" },
];

/**
 *  Γ ⊢ A ty     Γ, x: A ⊢ B ty
 *  ─────────────────────────── Pair-WF, and likewise Union-WF, Set-WF, Exists-WF, And-WF
 *      Γ ⊢ (x: A) × B ty
 *
 * Once for each binder, from the innermost.
 */
export function sigma(step: Step): Judgement {
  let { binders, sort, form } = step.binding();
  if (binders.length === 0) step.fail("a variable must be bound");
  for (const { mode, domain } of binders.toReversed()) {
    const shape = SHAPES.find(({ first, second }) => first === mode && second === sort);
    if (shape === undefined) step.fail(`a ${mode} variable cannot be paired with a ${sort}`);
    form = step.store.make(shape.head, [domain, form]);
    sort = shape.sort;
  }
  return step.conclude(sort, form);
}

/**
 *  Γ ⊢ (x: A) × B ty     Γ ⊢ a : A     Γ ⊢ b : [a/x]B
 *  ────────────────────────────────────────────────── Pair, and likewise Pair-Ir, Set, Wit, And
 *               Γ ⊢ (a, b) : (x: A) × B
 */
export function pair(step: Step): Judgement {
  const { store } = step;
  const type = step.next("type", "proposition").form;
  const shape = SHAPES.find(({ head }) => head === type.head) ?? step.fail("the annotation has no pairs");
  step.rule = shape.introduction;
  const firstSort = shape.head === "union" ? "ghost" : shape.head === "and" ? "proof" : "term";
  const first = step.typed(firstSort, child(type, 0));
  const second = step.typed(inhabitant(shape.second), store.instantiate(child(type, 1), [first]));
  return step.conclude(inhabitant(shape.sort), store.make("pair", [type, first, second]), type);
}

/**
 *  Γ ⊢ A ty     Γ ⊢ B ty
 *  ───────────────────── Coprod-WF, and likewise Or-WF
 *      Γ ⊢ A + B ty
 */
export function sum(step: Step): Judgement {
  const { sort, form } = step.next("type", "proposition");
  const head = sort === "type" ? "coproduct" : "or";
  step.rule = sort === "type" ? "Coprod-WF" : "Or-WF";
  return step.conclude(sort, step.store.make(head, [form, step.next(sort).form]));
}

/**
 *  Γ ⊢ A + B ty     Γ ⊢ a : A
 *  ────────────────────────── Inl, and likewise Inr, Orl, Orr
 *      Γ ⊢ inl a : A + B
 */
export function inject(step: Step, side: "inl" | "inr"): Judgement {
  const { sort, form: type } = step.next("type", "proposition");
  if (type.head !== "coproduct" && type.head !== "or") step.fail("the annotation is not a sum");
  if (type.head === "or") step.rule = side === "inl" ? "Orl" : "Orr";
  const value = step.typed(inhabitant(sort), child(type, side === "inl" ? 0 : 1));
  return step.conclude(inhabitant(sort), step.store.make(side, [type, value]), type);
}

/** The types of the constructors of a datatype at its arguments. */
function constructorTypes({ store, surroundings }: Step, datatype: Form): Form[] {
  const { constructors } = surroundings.signature.get(datatype.index);
  const values = [...datatype.children, datatype];
  store.spend(values.length);
  return constructors.map((type) => store.instantiate(store.adopt(type), values));
}

/**
 *  Γ ⊢ D a… ty     c : C is a constructor of D x…
 *  ────────────────────────────────────────────── Construct (extension 3)
 *               Γ ⊢ c : [a…/x…]C
 */
export function construct(step: Step): Judgement {
  const datatype = step.next("type").form;
  if (datatype.head !== "datatype") step.fail("the annotation is not a datatype");
  const type = constructorTypes(step, datatype)[step.index] ?? step.fail("there is no such constructor");
  return step.conclude("term", step.store.make("construct", [datatype], step.index), type);
}

/** One way to inhabit a type or a proposition. A field is recursive if its domain is that type. */
export interface Alternative {
  readonly fields: readonly Binder[];
  readonly build: (fields: readonly Form[]) => Form;
}

export function fieldsOf(constructorType: Form): Binder[] {
  const fields: Binder[] = [];
  for (let rest = constructorType; ; rest = child(rest, 1)) {
    const shape = productShape(rest);
    if (shape === undefined) return fields;
    fields.push({ mode: shape.mode, domain: child(rest, 0) });
  }
}

/** All the ways to inhabit `type`, derived from the type alone. `predecessor` is for Nat. */
export function alternatives(step: Step, type: Form, predecessor: Mode): Alternative[] {
  const { store } = step;
  const applied = (head: Form): Alternative["build"] => {
    return (fields) => fields.reduce((form, field) => store.make("apply", [form, field]), head);
  };
  const annotated = (head: "pair" | "inl" | "inr"): Alternative["build"] => {
    return (fields) => store.make(head, [type, ...fields]);
  };
  switch (type.head) {
    case "coproduct":
    case "or":
      return (["inl", "inr"] as const).map((side, position) => ({
        fields: [{ mode: type.head === "or" ? "proof" : "value", domain: at(type.children, position) }],
        build: annotated(side),
      }));
    case "natType":
      return [
        { fields: [], build: applied(store.make("zero")) },
        { fields: [{ mode: predecessor, domain: type }], build: applied(store.make("succ")) },
      ];
    case "datatype":
      return constructorTypes(step, type).map((constructorType, index) => ({
        fields: fieldsOf(constructorType),
        build: applied(store.make("construct", [type], index)),
      }));
    default: {
      const shape = SHAPES.find(({ head }) => head === type.head) ?? step.fail("the scrutinee has no cases");
      const first: Binder = { mode: shape.first, domain: child(type, 0) };
      const second: Binder = { mode: shape.second === "type" ? "value" : "proof", domain: child(type, 1) };
      return [{ fields: [first, second], build: annotated("pair") }];
    }
  }
}
