// The rules that some terms reach, each at the types at which those terms call the functions of one of its triggers.

import { type Fact, instance } from "../../../proof/rules/steps.ts";
import { at } from "../../../term/build.ts";
import { sameHead } from "../../../term/compare.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { mentions, Substituter } from "../../../term/substitute.ts";
import type { Global, Term, Variable } from "../../../term/term.ts";
import { matchType } from "../../polymorphism.ts";
import type { Trigger } from "../quantifiers/triggers.ts";
import { headsIn, type Rule, type RuleBase } from "./rule.ts";

/** A rule at some types. */
export interface TypedRule extends Fact, Rule {}

/** A rule whose conclusion has larger types than its trigger would otherwise reach itself without end. */
const MOST_TYPINGS = 16;

export class Reach {
  readonly #base: RuleBase | undefined;
  readonly #seen = new Set<Term>();
  readonly #symbols = new Set<Global>();
  /** The different uses of polymorphic definitions and constructors. */
  readonly #heads: Term[] = [];
  readonly #known = new TermMap<number>();
  readonly #typings = new Map<Rule, TypedRule[]>();
  readonly #typed = new TermMap<TypedRule>();
  #isStale = false;

  constructor(base: RuleBase | undefined) {
    this.#base = base;
  }

  /** Notes the calls in a term or a proposition. */
  see(term: Term): void {
    for (const head of headsIn([term], this.#seen)) {
      if (this.#known.get(head) !== undefined) continue;
      this.#known.add(head, 0);
      if (head.operands.length > 0) this.#heads.push(head);
      if (head.kind === "global") this.#symbols.add(head.global);
      this.#isStale = true;
    }
  }

  get rules(): TypedRule[] {
    for (const rule of (this.#isStale && this.#base?.within(this.#symbols)) || []) {
      const typings = obtain(this.#typings, rule, () => []);
      for (const types of rule.triggers.flatMap((trigger) => this.#typesFor(rule.theorem, trigger))) {
        // Proofs are all the same to a map of terms, so the key is the theorem's statement.
        const fact = instance(rule.theorem, types, []);
        if (typings.length < MOST_TYPINGS && this.#typed.get(fact.statement) === undefined)
          typings.push(this.#typed.add(fact.statement, typed(rule, types, fact)));
      }
    }
    this.#isStale = false;
    return [...this.#typings.values()].flat();
  }

  #typesFor({ parameters }: Global, trigger: Trigger): Term[][] {
    let choices = [new Map<Term, Term>()];
    for (const pattern of headsIn(trigger).filter((head) => mentions(head, parameters))) {
      const uses = this.#heads.filter((head) => sameHead(pattern, head));
      choices = choices.flatMap((earlier) =>
        uses.flatMap(({ operands }) => {
          const found = new Map(earlier);
          const fits = pattern.operands.every((type, index) =>
            matchType(type, at(operands, index), parameters, found),
          );
          return fits ? [found] : [];
        }),
      );
    }
    return choices
      .map((found) => parameters.flatMap((each) => found.get(each) ?? []))
      .filter((types) => types.length === parameters.length);
  }
}

function typed({ theorem, holes, triggers }: Rule, types: readonly Term[], fact: Fact): TypedRule {
  const substituter = new Substituter();
  for (const [position, parameter] of theorem.parameters.entries())
    substituter.set(parameter, at(types, position));
  const own: Variable[] = holes.map((each) => substituter.rename(each));
  const patterns = triggers.map((trigger) => trigger.map((pattern) => substituter.apply(pattern)));
  return { ...fact, theorem, holes: own, triggers: patterns };
}
