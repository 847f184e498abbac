// Propositions as clauses. What cannot be read is left out, which only makes a clause harder to prove. `smt` is
// left to pass between a proposition and its clauses.

import { type Literal, type Tree, unknown } from "../../proof/firstorder/trees.ts";
import { type Fact, factOf } from "../../proof/rules/steps.ts";
import { booleanValue } from "../../term/recognise.ts";
import { expose, freeVariables } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { generalised, opposite, quantified } from "./clauses.ts";
import { ifFirstOrder, type Reader } from "./reader.ts";

/** Of conjunctions. */
type Disjunction = readonly (readonly Literal[])[];

const MOST_DISJUNCTS = 32;
const [ALWAYS, NEVER]: readonly [Disjunction, Disjunction] = [[[]], []];

export class Formulas {
  readonly #reader: Reader;
  readonly #erasures: Fact[] = [];
  /** The variables that the clauses are to hold of, whatever their values. */
  readonly scope = new Map<Variable, Tree>();
  /** Whether a part of a proposition has been left out. */
  isLossy = false;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  bind(variable: Variable): void {
    this.#readable(() => this.scope.set(variable, unknown(this.#reader.sort(variable.type))));
  }

  /** The equations between the terms and what was read of them, for all values of what is not in a context. */
  erasures(context: readonly Variable[]): Fact[] {
    return this.#erasures.map(({ statement, proof }) => {
      const bound = freeVariables(statement, proof).filter(
        (each) => each.mode !== "type" && !context.includes(each) && !this.#reader.totals.binds(each),
      );
      return { statement: quantified(bound, statement), proof: generalised(bound, proof) };
    });
  }

  /** The disjunctive normal form of a proposition, or of its negation. */
  disjuncts(proposition: Term, truth: boolean, isGoal: boolean = !truth): Disjunction {
    const shape = expose(proposition);
    switch (shape.kind) {
      case "truth":
      case "falsity":
        return truth === (shape.kind === "truth") ? ALWAYS : NEVER;
      case "equal": {
        const literal = this.#readable(() => this.#literal(shape.operands[1], shape.operands[2], isGoal));
        return literal ? [[truth ? literal : opposite(literal)]] : ALWAYS;
      }
      case "sum": {
        const sides = shape.operands.map((side) => this.disjuncts(side, truth, isGoal));
        return truth ? sides.flat() : this.together(sides);
      }
      case "pi":
      case "sigma": {
        const [bound, body] = shape.operands;
        const isConjunctive = truth === (shape.kind === "sigma");
        if (bound.mode === "proof") {
          const isPremise = shape.kind === "pi" && expose(body).kind !== "falsity";
          const first = this.disjuncts(bound.type, isConjunctive, isGoal && !isPremise);
          const parts = [first, this.disjuncts(body, truth, isGoal)];
          return isConjunctive ? this.together(parts) : parts.flat();
        }
        if (!isConjunctive) return this.#lost();
        this.bind(bound);
        return this.disjuncts(body, truth, isGoal);
      }
      default:
        return this.#lost();
    }
  }

  /** The conjunction of some normal forms. One that would make it too large is left out. */
  together(all: readonly Disjunction[]): Disjunction {
    return all.reduce(
      (sofar, next) =>
        sofar.length * next.length > MOST_DISJUNCTS
          ? this.#lost() && sofar
          : sofar.flatMap((one) => next.map((other) => [...one, ...other])),
      ALWAYS,
    );
  }

  #literal(one: Term, other: Term, isGoal: boolean): Literal {
    const [first, second] = booleanValue(one) === undefined ? [one, other] : [other, one];
    const read = (side: Term): Tree => {
      const erased = this.#reader.eraser.erase(side);
      const tree = this.#reader.read(erased.right, this.scope);
      if (erased.proof !== undefined) this.#erasures.push(factOf(erased));
      return tree;
    };
    const relation = booleanValue(second) === undefined ? "equals" : "is";
    return { relation, left: read(first), right: read(second), isGoal };
  }

  #lost(): Disjunction {
    this.isLossy = true;
    return ALWAYS;
  }

  #readable<Result>(read: () => Result): Result | undefined {
    const result = ifFirstOrder(read);
    this.isLossy ||= result === undefined;
    return result;
  }
}
