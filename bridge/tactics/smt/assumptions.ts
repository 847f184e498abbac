// What a refutation may use: facts, and the variables that came from taking facts and values apart.

import { asEquation, type Equation, equals, symmetric } from "../../proof/rules/equation.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { apply, at, hypothesis, implies, motive } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { TermMap } from "../../term/map.ts";
import { destructure, numeralValue } from "../../term/recognise.ts";
import { expose, freeVariables } from "../../term/substitute.ts";
import { FALSITY, node, type Term, TRIVIAL, type Variable } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { type GuardSet, Guards, isWithin } from "./guards.ts";

export function isBuilt(term: Term): boolean {
  return destructure(term) !== undefined || numeralValue(term) !== undefined;
}

/** The variables that came from taking one fact or value apart. */
interface Scope {
  readonly subject: Term;
  readonly variables: readonly Variable[];
  readonly close: (contradiction: Term) => Term;
}

export class Assumptions {
  /** None is a conjunction or an existential statement. */
  readonly facts: Fact[] = [];
  /** Those that rest on no guard. */
  readonly values: Variable[] = [];
  readonly guards = new Guards();
  readonly #proofs = new TermMap<Term>();
  /** For a term, a constructor that it equals; or else, for a variable, any term. */
  readonly #constructions = new TermMap<Equation>();
  readonly #definitions = new Map<Term, Equation>();
  readonly #added: Fact[] = [];
  readonly #scopes: Scope[] = [];

  /** The assumptions that rest on no guard, to be added to in one case of a split. */
  fork(): Assumptions {
    const copy = new Assumptions();
    copy.values.push(...this.values);
    for (const fact of this.#added) copy.#record(fact);
    return copy;
  }

  bind(variables: readonly Variable[]): void {
    for (const each of variables) {
      if (each.mode === "proof") this.assume({ proof: each, statement: each.type });
      else if (each.mode !== "type" && !this.isGuarded(each)) this.values.push(each);
    }
  }

  assume(fact: Fact): void {
    const { proof, statement } = fact;
    if (this.#proofs.get(statement) !== undefined) return;
    this.#record(fact);
    const shape = expose(statement);
    if (shape.kind !== "sigma") return;
    const shapes =
      alternatives(statement, (_, position) => (position === 0 ? shape.operands[0].name : "")) ?? [];
    const goal = motive(statement, () => FALSITY);
    this.#enter(proof, at(shapes, 0).fields, (body) => eliminate(goal, proof, shapes, () => body));
  }

  #enter(subject: Term, variables: readonly Variable[], close: Scope["close"]): void {
    this.#scopes.push({ subject, variables, close });
    this.guards.bind(variables, this.guards.of(subject));
    this.bind(variables);
  }

  isGuarded(term: Term): boolean {
    return this.guards.of(term).length > 0;
  }

  #record(fact: Fact): void {
    const { proof, statement } = fact;
    if (!this.isGuarded(proof)) {
      this.#added.push(fact);
      this.#proofs.add(statement, proof);
    }
    if (expose(statement).kind !== "sigma") this.facts.push(fact);
    const equation = asEquation(proof, statement);
    if (equation !== undefined) this.learn(equation);
  }

  /** Notes what an equation says about how a term is built, if it holds wherever that term can be written. */
  learn(given: Equation): void {
    const isConstruction = isBuilt(given.left) !== isBuilt(given.right);
    const equation = isConstruction && isBuilt(given.left) ? symmetric(given) : given;
    const { left, proof = left } = equation;
    if (!isWithin(this.guards.of(proof), this.guards.of(left))) return;
    if (isConstruction) this.#constructions.obtain(left, () => equation);
    else if (left.kind === "variable" && !this.#definitions.has(left)) this.#definitions.set(left, equation);
  }

  /** Takes apart a value of a pair type, a subset or a union. */
  open(term: Term): void {
    const type = typeOf(term);
    const shapes = alternatives(type) ?? [];
    const link = hypothesis(equals(term, at(shapes, 0).value));
    const goal = motive(type, (value) => implies(equals(term, value), FALSITY));
    this.#enter(term, [...at(shapes, 0).fields, link], (body) =>
      apply(
        eliminate(goal, term, shapes, () => node("lambda", link, body)),
        node("rfl", term),
      ),
    );
  }

  /** One that rests on no guard. */
  proofOf(statement: Term): Term | undefined {
    const equation = asEquation(TRIVIAL, statement);
    const isPlain =
      equation !== undefined && same(equation.left, equation.right) && !this.isGuarded(statement);
    return isPlain ? node("rfl", equation.left) : this.#proofs.get(statement);
  }

  /** One step from a term towards a constructor. Such steps may go round in a circle. */
  equationFor(term: Term): Equation | undefined {
    return this.#constructions.get(term) ?? this.#definitions.get(term);
  }

  /** Discharges the variables that these assumptions brought in, and that rest on no guard. */
  close(contradiction: Term): Term {
    return this.#scopes.reduceRight(
      (body, { subject, close }) => (this.isGuarded(subject) ? body : close(body)),
      contradiction,
    );
  }

  /** Discharges the variables in a proof that rest on other guards than these. */
  closeBeyond(assumed: GuardSet, contradiction: Term): Term {
    const free = new Set(freeVariables(contradiction));
    return this.#scopes.reduceRight((body, { subject, variables, close }) => {
      if (isWithin(this.guards.of(subject), assumed) || !variables.some((each) => free.has(each)))
        return body;
      for (const each of freeVariables(subject)) free.add(each);
      return close(body);
    }, contradiction);
  }
}
