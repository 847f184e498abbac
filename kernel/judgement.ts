// Judgements, and the step from a rule's premises to its conclusion.

import type { Context } from "./context.ts";
import type { Form, Store } from "./form.ts";
import { reject } from "./rejection.ts";
import type { Binder, Mode, Signature, Sort } from "./signature.ts";

/** `context, binders ⊢ form : classifier`; for a type or a proposition, that the form is well formed. */
export interface Judgement {
  readonly context: Context;
  /** Empty, unless this is the body of a binder, a branch or a motive. */
  readonly binders: readonly Binder[];
  readonly sort: Sort;
  readonly form: Form;
  readonly classifier: Form;
  /**
   * The level of the innermost ghost that the term computes with, or 0. The judgement holds in Γ↑; it
   * holds in Γ itself if this is 0. Only terms carry it: types, propositions and proofs that are good in
   * Γ↑ are good in Γ (the paper's Downgrade lemma). A ghost's binder refuses a body that computes with it.
   */
  readonly ghost: number;
  /** Present if the node is the variable that ends its context. */
  readonly variable: Mode | undefined;
}

/** What all the steps of one declaration share. */
export interface Surroundings {
  readonly store: Store;
  readonly signature: Signature;
  readonly empty: Context;
  /** The numbers of the declarations that this one refers to. */
  readonly references: readonly number[];
}

export const NO_BINDERS: readonly Binder[] = [];

/** One use of a rule. The rule takes its premises in order, and must take them all. */
export class Step {
  readonly surroundings: Surroundings;
  readonly store: Store;
  /** Γ: the least context that extends those of all the premises. */
  readonly context: Context;
  readonly index: number;
  /** The name under which a failure is reported. A rule that serves several of the paper's refines it. */
  rule: string;
  readonly #premises: readonly Judgement[];
  #taken = 0;

  constructor(surroundings: Surroundings, rule: string, index: number, premises: readonly Judgement[]) {
    this.surroundings = surroundings;
    this.store = surroundings.store;
    this.context = premises.reduce((context, premise) => context.join(premise.context), surroundings.empty);
    this.index = index;
    this.rule = rule;
    this.#premises = premises;
  }

  get remaining(): number {
    return this.#premises.length - this.#taken;
  }

  fail(reason: string): never {
    return reject(this.rule, reason);
  }

  /** The next premise, which may have binders. */
  binding(): Judgement {
    return this.#premises[this.#taken++] ?? this.fail("a premise is missing");
  }

  /** The next premise, which has no binders and is of one of two sorts. */
  next(sort: Sort, otherwise: Sort = sort): Judgement {
    const premise = this.binding();
    if (premise.binders.length > 0) this.fail(`premise ${this.#taken} must not bind variables`);
    if (premise.sort !== sort && premise.sort !== otherwise) {
      this.fail(`premise ${this.#taken} must be a ${sort}${otherwise === sort ? "" : ` or a ${otherwise}`}`);
    }
    return premise;
  }

  /** The form of the next premise, which has the given type or proves the given proposition. */
  typed(sort: Sort, classifier: Form): Form {
    const premise = this.next(sort);
    if (premise.classifier !== classifier) {
      this.fail(`premise ${this.#taken} ${sort === "proof" ? "proves something else" : "has another type"}`);
    }
    return premise.form;
  }

  /** The conclusion. A term computes with every ghost that a term among its premises computes with. */
  conclude(sort: Sort, form: Form, classifier: Form = this.store.none): Judgement {
    if (this.remaining > 0) this.fail("there are too many premises");
    let ghost = 0;
    if (sort === "term") for (const premise of this.#premises) ghost = Math.max(ghost, premise.ghost);
    form = sort === "proof" ? this.store.proof : form;
    return { context: this.context, binders: NO_BINDERS, sort, form, classifier, ghost, variable: undefined };
  }

  proves(proposition: Form): Judgement {
    return this.conclude("proof", this.store.proof, proposition);
  }
}

/** Terms inhabit types, and proofs inhabit propositions. */
export function inhabitant(sort: Sort): Sort {
  return sort === "type" ? "term" : "proof";
}
