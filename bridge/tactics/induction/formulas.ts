// Propositions as clauses. What cannot be read is left out, which only makes a clause harder to prove. `smt` is
// left to pass between a proposition and its clauses.

import { type Literal, type Tree, unknown } from "../../proof/firstorder/trees.ts";
import { booleanValue } from "../../term/library.ts";
import { expose } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { opposite } from "./clauses.ts";
import { NotFirstOrder, type Reader } from "./reader.ts";
import { unwrapped } from "./refinements.ts";

/** A disjunction of conjunctions. */
type Ways = readonly (readonly Literal[])[];

const MOST_WAYS = 32;
const [ALWAYS, NEVER]: readonly [Ways, Ways] = [[[]], []];

export class Formulas {
  readonly #reader: Reader;
  readonly #opened: ReadonlyMap<Term, Term>;
  /** The variables that the clauses are to hold of, whatever their values. */
  readonly scope = new Map<Variable, Tree>();
  /** Whether a part of a proposition has been left out. */
  isLossy = false;

  constructor(reader: Reader, opened: ReadonlyMap<Term, Term> = new Map()) {
    this.#opened = opened;
    this.#reader = reader;
  }

  bind(variable: Variable): void {
    this.#readable(() => this.scope.set(variable, unknown(this.#reader.sort(variable.type))));
  }

  variableFor(value: Tree): Variable | undefined {
    return [...this.scope].find(([, each]) => each === value)?.[0];
  }

  /** The ways in which a proposition may have a truth value. */
  ways(proposition: Term, truth: boolean, isGoal: boolean = !truth): Ways {
    const shape = expose(proposition);
    switch (shape.kind) {
      case "truth":
      case "falsity":
        return truth === (shape.kind === "truth") ? ALWAYS : NEVER;
      case "equal":
        return (
          this.#readable(() => [[this.#literal(shape.operands[1], shape.operands[2], truth, isGoal)]]) ??
          ALWAYS
        );
      case "sum":
        return this.#joined(
          !truth,
          shape.operands.map((side) => this.ways(side, truth, isGoal)),
        );
      case "pi":
      case "sigma": {
        const [bound, body] = shape.operands;
        const isConjunctive = truth === (shape.kind === "sigma");
        if (bound.mode === "proof") {
          const isPremise = shape.kind === "pi" && expose(body).kind !== "falsity";
          const first = this.ways(bound.type, shape.kind === "sigma" ? truth : !truth, isGoal && !isPremise);
          return this.#joined(isConjunctive, [first, this.ways(body, truth, isGoal)]);
        }
        if (!isConjunctive) return this.#lost();
        this.bind(bound);
        return this.ways(body, truth, isGoal);
      }
      default:
        return this.#lost();
    }
  }

  /** The ways in which all of these hold. */
  together(all: readonly Ways[]): Ways {
    return all.reduce(
      (sofar, next) =>
        sofar.length * next.length > MOST_WAYS
          ? this.#lost() && sofar
          : sofar.flatMap((one) => next.map((other) => [...one, ...other])),
      ALWAYS,
    );
  }

  #joined(isConjunctive: boolean, parts: readonly Ways[]): Ways {
    return isConjunctive ? this.together(parts) : parts.flat();
  }

  #literal(one: Term, other: Term, truth: boolean, isGoal: boolean): Literal {
    const [first, second] = booleanValue(one) === undefined ? [one, other] : [other, one];
    const read = (side: Term): Tree =>
      this.#reader.read(unwrapped(this.#reader.library, side, this.#opened), this.scope);
    const [left, right] = [read(first), read(second)];
    const literal: Literal = {
      relation: booleanValue(second) === undefined ? "equals" : "is",
      left,
      right,
      isGoal,
    };
    return truth ? literal : opposite(literal);
  }

  #lost(): Ways {
    this.isLossy = true;
    return ALWAYS;
  }

  #readable<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof NotFirstOrder)) throw error;
      this.#lost();
      return undefined;
    }
  }
}
