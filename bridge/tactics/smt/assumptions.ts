// What a refutation may use: facts, and the variables that came from taking facts and values apart.

import { asEquation, type Equation, equals, symmetric } from "../../proof/rules/equation.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { apply, at, hypothesis, implies, motive } from "../../term/build.ts";
import { TermMap } from "../../term/map.ts";
import { destructure, numeralValue } from "../../term/recognise.ts";
import { expose } from "../../term/substitute.ts";
import { FALSITY, node, type Term, type Variable } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";

export function isBuilt(term: Term): boolean {
  return destructure(term) !== undefined || numeralValue(term) !== undefined;
}

export class Assumptions {
  /** None is a conjunction or an existential statement. */
  readonly facts: Fact[] = [];
  readonly values: Variable[] = [];
  readonly #proofs = new TermMap<Term>();
  /** For a term, a constructor that it equals; or else, for a variable, any term. */
  readonly #constructions = new TermMap<Equation>();
  readonly #definitions = new Map<Term, Equation>();
  readonly #added: Fact[] = [];
  readonly #scopes: ((contradiction: Term) => Term)[] = [];

  /** The same assumptions, to be added to in one case of a split. */
  fork(): Assumptions {
    const copy = new Assumptions();
    copy.values.push(...this.values);
    for (const fact of this.#added) copy.#record(fact);
    return copy;
  }

  bind(variables: readonly Variable[]): void {
    for (const each of variables) {
      if (each.mode === "proof") this.assume({ proof: each, statement: each.type });
      else if (each.mode !== "type") this.values.push(each);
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
    this.#scopes.push((body) =>
      eliminate(
        motive(statement, () => FALSITY),
        proof,
        shapes,
        () => body,
      ),
    );
    this.bind(at(shapes, 0).fields);
  }

  #record(fact: Fact): void {
    const { proof, statement } = fact;
    this.#added.push(fact);
    this.#proofs.add(statement, proof);
    if (expose(statement).kind !== "sigma") this.facts.push(fact);
    const equation = asEquation(proof, statement);
    if (equation !== undefined) this.learn(equation);
  }

  /** Notes what an equation says about how a term is built. */
  learn(equation: Equation): void {
    const { left, right } = equation;
    if (isBuilt(left) !== isBuilt(right)) {
      const oriented = isBuilt(right) ? equation : symmetric(equation);
      this.#constructions.obtain(oriented.left, () => oriented);
    } else if (left.kind === "variable" && !this.#definitions.has(left)) {
      this.#definitions.set(left, equation);
    }
  }

  /** Takes apart a value of a pair type, a subset or a union. */
  open(term: Term): void {
    const type = typeOf(term);
    const shapes = alternatives(type) ?? [];
    const link = hypothesis(equals(term, at(shapes, 0).value));
    const goal = motive(type, (value) => implies(equals(term, value), FALSITY));
    this.#scopes.push((body) =>
      apply(
        eliminate(goal, term, shapes, () => node("lambda", link, body)),
        node("rfl", term),
      ),
    );
    this.bind([...at(shapes, 0).fields, link]);
  }

  proofOf(statement: Term): Term | undefined {
    return this.#proofs.get(statement);
  }

  /** One step from a term towards a constructor. Such steps may go round in a circle. */
  equationFor(term: Term): Equation | undefined {
    return this.#constructions.get(term) ?? this.#definitions.get(term);
  }

  /** Discharges the variables that these assumptions brought in. */
  close(contradiction: Term): Term {
    return this.#scopes.reduceRight((body, scope) => scope(body), contradiction);
  }
}
