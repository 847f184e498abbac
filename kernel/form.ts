// Forms: types, propositions and terms as the rules compare them, and substitution on them.
//
// A form has no names and no proofs: a bound variable is a de Bruijn index, a variable of the context is
// its level, and every embedded proof is the one form `proof`. A store holds each form once. So two forms
// are the same object exactly when they are α-equivalent once their proofs are dropped (extension 4).

import { at, LIMITS, reject } from "./rejection.ts";

export type Product = "function" | "intersection" | "precondition" | "forall" | "implies";
export type Dependent = "product" | "union" | "subset" | "exists" | "and";

/** Heads with two children, of which the second is under one more binder than the first. */
// biome-ignore format: one line for each family
const BINDERS: ReadonlySet<Head> = new Set([
  "function", "intersection", "precondition", "forall", "implies",
  "product", "union", "subset", "exists", "and",
  "lambda", "lambdaIr", "lambdaPr", "bind",
] as const);

/** No head serves both types and propositions, so a form's sort never needs a separate comparison. */
// biome-ignore format: one line for each family
export type Head =
  | "bound" | "free" | "proof" | "none" | "bind" | Product | Dependent
  | "unitType" | "natType" | "coproduct" | "datatype" | "truth" | "falsity" | "or" | "equal"
  | "unit" | "zero" | "succ" | "construct" | "definition" | "lambda" | "lambdaIr" | "lambdaPr"
  | "pair" | "inl" | "inr" | "apply" | "cases" | "natrec" | "absurd";

export interface Form {
  readonly head: Head;
  readonly children: readonly Form[];
  /** The index or level of a variable, or the number of a declaration or constructor. */
  readonly index: number;
  /** How many enclosing binders the form reaches out to. It is "closed" if none. */
  readonly reach: number;
  /** The highest level in the form, or 0. */
  readonly level: number;
  readonly serial: number;
  /** The previous form with the same hash. */
  readonly collision: Form | undefined;
}

export function child(form: Form, position: number): Form {
  return at(form.children, position);
}

/** What a substitution makes of a form that lies under `binders` binders, or nothing to look inside it. */
type Replacement = (form: Form, binders: number) => Form | undefined;

/** The forms of one declaration. Nothing in it outlives the check, other than by `adopt`. */
export class Store {
  readonly #table = new Map<number, Form>();
  readonly #adopted = new Map<Form, Form>();
  #size = 0;
  #work = 0;

  readonly proof = this.make("proof");
  /** Stands where there is nothing: the type of a type, or of a type parameter. */
  readonly none = this.make("none");

  make(head: Head, children: readonly Form[] = [], index = 0): Form {
    let hash = index + head.length;
    for (const part of children) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + part.serial;
    hash &= 0x3fffffff;
    // The hash only picks the candidates. Identity is decided by comparing every field.
    const collision = this.#table.get(hash);
    for (let form = collision; form !== undefined; form = form.collision) {
      if (form.head === head && form.index === index && sameForms(form.children, children)) return form;
      this.#spend();
    }
    let reach = head === "bound" ? index + 1 : 0;
    let level = head === "free" ? index : 0;
    for (let position = 0; position < children.length; position++) {
      const part = at(children, position);
      reach = Math.max(reach, part.reach - bindersAt(head, position));
      level = Math.max(level, part.level);
    }
    if (this.#size >= LIMITS.forms) reject("Limit", `a declaration needs more than ${LIMITS.forms} forms`);
    const form = { head, children, index, reach, level, serial: this.#size++, collision };
    this.#table.set(hash, form);
    return form;
  }

  /** [values/x₁…xₙ]body, for a body under n binders, xₙ innermost. The values are closed: none is lifted. */
  instantiate(body: Form, values: readonly Form[]): Form {
    return this.#rewrite(body, (form, binders) => {
      if (form.reach <= binders) return form;
      return form.head === "bound" ? at(values, values.length - 1 - (form.index - binders)) : undefined;
    });
  }

  /** Puts a closed form under binders for the levels `first` to `last`, the highest that it may hold. */
  abstract(body: Form, first: number, last: number): Form {
    return this.#rewrite(body, (form, binders) => {
      if (form.level < first) return form;
      return form.head === "free" ? this.make("bound", [], binders + last - form.index) : undefined;
    });
  }

  /** This store's copy of a form from an earlier declaration. */
  adopt(foreign: Form): Form {
    const copy = this.#adopted.get(foreign) ?? this.#rewrite(foreign, () => undefined);
    this.#adopted.set(foreign, copy);
    return copy;
  }

  /** The kernel's only traversal. It keeps its own stack, and visits a form once at each binder depth. */
  #rewrite(root: Form, replace: Replacement): Form {
    const immediate = replace(root, 0);
    if (immediate !== undefined) return immediate;
    const done: Map<Form, Form>[] = [new Map()];
    const waiting: { form: Form; binders: number; parts: Form[] }[] = [];
    let top = { form: root, binders: 0, parts: [] as Form[] };
    for (;;) {
      this.#spend();
      const { form, parts } = top;
      const next = form.children[parts.length];
      if (next === undefined) {
        const result = this.make(form.head, parts, form.index);
        const parent = waiting.pop();
        if (parent === undefined) return result;
        at(done, top.binders).set(form, result);
        parent.parts.push(result);
        top = parent;
        continue;
      }
      const binders = top.binders + bindersAt(form.head, parts.length);
      if (binders === done.length) done.push(new Map());
      const known = replace(next, binders) ?? at(done, binders).get(next);
      if (known !== undefined) {
        parts.push(known);
      } else {
        waiting.push(top);
        top = { form: next, binders, parts: [] };
      }
    }
  }

  #spend(): void {
    if (++this.#work > LIMITS.work) reject("Limit", `a declaration takes more than ${LIMITS.work} steps`);
  }
}

function bindersAt(head: Head, position: number): number {
  return position === 1 && BINDERS.has(head) ? 1 : 0;
}

function sameForms(left: readonly Form[], right: readonly Form[]): boolean {
  return left.length === right.length && left.every((form, position) => form === right[position]);
}
