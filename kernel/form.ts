// Forms: types, propositions and terms as the rules compare them, and substitution on them.
//
// A form has no names and no proofs: a bound variable is a de Bruijn index, a variable of the context is
// its level, and every embedded proof is the one form `proof`. A store holds each form once. So two forms
// are the same object exactly when they are α-equivalent once their proofs are dropped (extension 4).

import { HashTable, mix } from "./hashing.ts";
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
  /** Whether the second child is under a binder. */
  readonly binds: boolean;
  /** How many enclosing binders the form reaches out to. It is "closed" if none. */
  readonly reach: number;
  /** The highest level in the form, or 0. */
  readonly level: number;
  /** The size of the form written out as a tree, or `LARGE` if that is less. */
  readonly size: number;
  readonly serial: number;
}

const LARGE = 128;
/** What a new form costs in steps, so that the limit on steps bounds memory as well as time. */
const NEW_FORM = 32;

export function child(form: Form, position: number): Form {
  return at(form.children, position);
}

/** What a substitution makes of a form that lies under `binders` binders, or nothing to look inside it. */
type Replacement = (form: Form, binders: number) => Form | undefined;

/** The forms of one declaration. Nothing in it outlives the check, other than by `adopt`. */
export class Store {
  /** By serial: the first form to be made that has this one as its newest child. */
  readonly #firstParents: (Form | undefined)[] = [];
  readonly #table = new HashTable<Form>(() => this.spend(1));
  readonly #adopted = new Map<Form, Form>();
  readonly #maximumForms: number;
  stepsLeft: number;

  readonly proof: Form;
  /** Stands where there is nothing: the type of a type, or of a type parameter. */
  readonly none: Form;

  constructor(steps: number = LIMITS.reserve, forms: number = LIMITS.forms) {
    this.stepsLeft = steps;
    this.#maximumForms = forms;
    this.proof = this.make("proof");
    this.none = this.make("none");
  }

  /**
   * The one form with these parts. Most forms are the first parent of their newest child, and are found
   * there, which spares a far access to memory. Only the others are in the hash table.
   */
  make(head: Head, children: readonly Form[] = [], index = 0): Form {
    this.spend(1 + children.length);
    let newest = -1;
    for (const part of children) newest = Math.max(newest, part.serial);
    if (newest >= 0) {
      const parent = this.#firstParents[newest] ?? this.#create(head, children, index);
      this.#firstParents[newest] = parent;
      if (hasParts(parent, head, children, index)) return parent;
    }
    let hash = mix(head.length * head.charCodeAt(0), index);
    for (const part of children) hash = mix(hash, part.serial);
    // The hash only picks the candidates. Identity is decided by comparing every part.
    const found = this.#table.find(hash, (form) => hasParts(form, head, children, index));
    return found ?? this.#table.add(hash, this.#create(head, children, index));
  }

  #create(head: Head, children: readonly Form[], index: number): Form {
    const serial = this.#firstParents.push(undefined) - 1;
    if (serial >= this.#maximumForms) reject("Limit", `a declaration needs more than ${serial} forms`);
    this.spend(NEW_FORM + children.length);
    const binds = BINDERS.has(head);
    let reach = head === "bound" ? index + 1 : 0;
    let level = head === "free" ? index : 0;
    let size = 1;
    children.forEach((part, position) => {
      reach = Math.max(reach, binds && position === 1 ? part.reach - 1 : part.reach);
      level = Math.max(level, part.level);
      size = Math.min(size + part.size, LARGE);
    });
    return { head, children, index, binds, reach, level, size, serial };
  }

  /** [values/x₁…xₙ]body, for a body under n binders, xₙ innermost. The values are closed: none is lifted. */
  instantiate(body: Form, values: readonly Form[]): Form {
    return this.#rewrite(body, 0, (form, binders) => {
      if (form.reach <= binders) return form;
      return form.head === "bound" ? at(values, values.length - 1 - (form.index - binders)) : undefined;
    });
  }

  /** Puts a closed form under binders for the levels `first` to `last`, the highest that it may hold. */
  abstract(body: Form, first: number, last: number): Form {
    return this.#rewrite(body, 0, (form, binders) => {
      if (form.level < first) return form;
      return form.head === "free" ? this.make("bound", [], binders + last - form.index) : undefined;
    });
  }

  /** This store's copy of a form from an earlier declaration. */
  adopt(foreign: Form): Form {
    const copy = this.#adopted.get(foreign) ?? this.#rewrite(foreign, 0, () => undefined);
    this.#adopted.set(foreign, copy);
    return copy;
  }

  /** Only a small form is walked by recursion, so the depth of the call stack is bounded. */
  #rewrite(form: Form, binders: number, replace: Replacement): Form {
    this.spend(1);
    const replaced = replace(form, binders);
    if (replaced !== undefined) return replaced;
    if (form.size === LARGE) return this.#rewriteLarge(form, replace);
    const parts = form.children.map((part, position) =>
      this.#rewrite(part, under(form, position, binders), replace),
    );
    return this.make(form.head, parts, form.index);
  }

  /** Keeps its own stack, and visits each large part of a root once at each depth of binders. */
  #rewriteLarge(root: Form, replace: Replacement): Form {
    const done: Map<Form, Form>[] = [];
    const waiting: (typeof top)[] = [];
    let top = { form: root, binders: 0, parts: root.children.slice(), position: 0 };
    for (;;) {
      const next = top.parts[top.position];
      if (next === undefined) {
        const result = this.make(top.form.head, top.parts, top.form.index);
        const parent = waiting.pop();
        if (parent === undefined) return result;
        done[top.binders] = (done[top.binders] ?? new Map<Form, Form>()).set(top.form, result);
        top = parent;
        top.parts[top.position++] = result;
        continue;
      }
      const binders = under(top.form, top.position, top.binders);
      const known =
        next.size < LARGE
          ? this.#rewrite(next, binders, replace)
          : (replace(next, binders) ?? done[binders]?.get(next));
      if (known !== undefined) {
        top.parts[top.position++] = known;
      } else {
        waiting.push(top);
        top = { form: next, binders, parts: next.children.slice(), position: 0 };
      }
    }
  }

  /** Accounts for all the work that the size of the record does not bound. */
  spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) reject("Limit", "checking takes too many steps for a certificate of this size");
  }
}

/** How many binders a child is under, if its parent is under `binders`. */
function under({ binds }: Form, position: number, binders: number): number {
  return binds && position === 1 ? binders + 1 : binders;
}

function hasParts(form: Form, head: Head, children: readonly Form[], index: number): boolean {
  if (form.head !== head || form.index !== index || form.children.length !== children.length) return false;
  return children.every((part, position) => part === form.children[position]);
}
