// TPTP formulas as the source of one theorem, `goal`: in every inhabited domain, the conjectures follow from the rest.

import { LEVEL } from "../../syntax/expressions.ts";
import { fail } from "../../syntax/failure.ts";
import { Names } from "../names.ts";
import { applied, atLevel, goalText, joined, type Text } from "../text.ts";
import type { Annotated, Application, Formula, Literal, Term, Variable } from "./tree.ts";

/** Any other role is refused, so that a misspelt conjecture is not assumed. */
const ASSUMED: ReadonlySet<string> = new Set([
  ..."axiom hypothesis definition assumption lemma theorem corollary negated_conjecture plain".split(" "),
  ..."interpretation fi_domain fi_functors fi_predicates unknown".split(" "),
]);

/** Each pair of them needs an inequality. */
const MOST_OBJECTS = 1000;

export function isConjecture({ role }: Annotated): boolean {
  return role === "conjecture" || role === "question";
}

export class Theorem {
  readonly #names = new Names();
  readonly #domain = this.#names.fresh("Domain");
  /** By kind, arity and name: TPTP keeps those apart. */
  readonly #symbols = new Map<string, string>();
  readonly #parameters: string[] = [];
  readonly #objects: string[] = [];
  readonly #hypotheses: (readonly [name: string, statement: string])[] = [];
  readonly #conjectures: Text[] = [];
  readonly #variables = new Map<string, string>();
  /** How many quantifiers bind each variable, where the writing has got to. */
  readonly #binders = new Map<string, number>();
  readonly #free = new Map<string, Variable>();

  add(annotated: Annotated): void {
    const { language, name, role, formula } = annotated;
    if (!isConjecture(annotated) && !ASSUMED.has(role))
      fail(
        role === "type" || role === "logic" ? "unsupported" : "syntax",
        annotated,
        `\`${role}\` is not a role of a first-order formula`,
      );
    this.#free.clear();
    const body = this.#formula(formula);
    const [stray] = this.#free.values();
    if (language === "fof" && stray !== undefined)
      fail(
        "scope",
        stray,
        `\`${stray.name}\` is not bound; a quantifier reaches over a connective only in parentheses`,
      );
    const closed = stray === undefined ? body : this.#quantified("∀", [...this.#free.keys()], body);
    if (isConjecture(annotated)) this.#conjectures.push(closed);
    else this.#hypotheses.push([name, closed[0]]);
  }

  text(): string {
    const unequal = this.#objects.flatMap((left, index) =>
      this.#objects.slice(index + 1).map((right) => `${left} ≠ ${right}`),
    );
    const distinct = unequal.length === 0 ? [] : [["distinct_objects", unequal.join(" ∧ ")] as const];
    const [conclusion] = this.#conjectures.length === 0 ? ["⊥"] : joined(this.#conjectures, "∧", LEVEL.and);
    return goalText(
      [
        `[${this.#domain}]`,
        `(${this.#names.fresh("some_element")}: ${this.#domain})`,
        ...this.#parameters,
        ...[...distinct, ...this.#hypotheses].map(
          ([name, statement]) => `(${this.#names.fresh(name)}: ${statement})`,
        ),
      ],
      [`${conclusion} :=`, "atp"],
    );
  }

  #formula(formula: Formula): Text {
    switch (formula.kind) {
      case "truth":
        return [formula.value ? "⊤" : "⊥", LEVEL.atom];
      case "atom":
        return this.#application(formula.atom, "Bool");
      case "equal":
        return [`${this.#term(formula.left)[0]} = ${this.#term(formula.right)[0]}`, LEVEL.comparison];
      case "not":
        return [`¬${atLevel(this.#formula(formula.operand), LEVEL.application)}`, LEVEL.not];
      case "and":
        return joined(
          formula.operands.map((each) => this.#formula(each)),
          "∧",
          LEVEL.and,
        );
      case "or":
        return joined(
          formula.operands.map((each) => this.#formula(each)),
          "∨",
          LEVEL.or,
        );
      case "implies":
        return joined([this.#formula(formula.left), this.#formula(formula.right)], "⇒", LEVEL.arrow);
      case "iff":
        return joined([this.#formula(formula.left), this.#formula(formula.right)], "⇔", LEVEL.equivalence);
      case "forall":
      case "exists": {
        const count = (step: number): void => {
          for (const name of formula.variables)
            this.#binders.set(name, (this.#binders.get(name) ?? 0) + step);
        };
        count(1);
        const body = this.#formula(formula.body);
        count(-1);
        return this.#quantified(formula.kind === "forall" ? "∀" : "∃", formula.variables, body);
      }
    }
  }

  #quantified(quantifier: string, variables: readonly string[], [body]: Text): Text {
    const names = [...new Set(variables)].map((name) => this.#variable(name));
    return [`${quantifier} ${names.join(" ")}: ${this.#domain}, ${body}`, LEVEL.binder];
  }

  #variable(written: string): string {
    const name = this.#variables.get(written) ?? this.#names.fresh(written);
    this.#variables.set(written, name);
    return name;
  }

  #term(term: Term): Text {
    switch (term.kind) {
      case "variable":
        if (!this.#binders.get(term.name) && !this.#free.has(term.name)) this.#free.set(term.name, term);
        return [this.#variable(term.name), LEVEL.atom];
      case "number":
        return fail("unsupported", term, `numbers are not supported (\`${term.name}\`)`);
      case "object":
        return [this.#symbol(term, this.#domain), LEVEL.atom];
      case "application":
        return this.#application(term, this.#domain);
    }
  }

  #application(application: Application, result: string): Text {
    const { name, isDefined, operands } = application;
    if (isDefined) fail("unsupported", application, `\`${name}\` is not supported here`);
    return applied(
      this.#symbol(application, result),
      operands.map((each) => this.#term(each)),
    );
  }

  #symbol(term: Application | Literal, result: string): string {
    const arity = term.kind === "application" ? term.operands.length : 0;
    const key = `${term.kind} ${result} ${arity} ${term.name}`;
    let name = this.#symbols.get(key);
    if (name === undefined) {
      name = this.#names.fresh(term.name);
      this.#symbols.set(key, name);
      this.#parameters.push(`(${name}: ${`${this.#domain} → `.repeat(arity)}${result})`);
      if (term.kind === "object" && this.#objects.push(name) > MOST_OBJECTS)
        fail("limit", term, `there are more than ${MOST_OBJECTS} distinct objects`);
    }
    return name;
  }
}
