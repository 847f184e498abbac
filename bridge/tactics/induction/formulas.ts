// Propositions as clauses. What cannot be read is left out, which only makes a clause harder to prove. `smt` is
// left to pass between a proposition and its clauses.

import { type Literal, type Tree, unknown } from "../../proof/firstorder/trees.ts";
import { equals, reflexive } from "../../proof/rules/equation.ts";
import { applyLambdas, matchOf, select, unfold } from "../../proof/rules/steps.ts";
import { applyAll, hypothesis, spine } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { booleanValue } from "../../term/recognise.ts";
import { asSubset } from "../../term/subsets.ts";
import { expose } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { opposite } from "./clauses.ts";
import { ifFirstOrder, type Reader } from "./reader.ts";

/** Of conjunctions. */
type Disjunction = readonly (readonly Literal[])[];

const MOST_DISJUNCTS = 32;
const [ALWAYS, NEVER]: readonly [Disjunction, Disjunction] = [[[]], []];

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
    const read = (side: Term): Tree =>
      this.#reader.read(unwrapped(this.#reader.library, side, this.#opened), this.scope);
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

const MOST_STEPS = 2000;

/**
 * No dependent type can be read, so this is a term that `smt` can show equal to the given one, with the plain
 * functions on subsets unfolded. `opened` has the pair that each variable of such a type is known to be.
 */
function unwrapped(library: Library, given: Term, opened: ReadonlyMap<Term, Term>): Term {
  let steps = 0;
  const visit = (term: Term): Term => {
    if (term.sort !== "term" || ++steps > MOST_STEPS) return term;
    const { head, values } = spine(term);
    const match = matchOf(term);
    if (match !== undefined) {
      const { scrutinee } = match;
      const right = asSubset(typeOf(scrutinee)) ? visit(scrutinee) : scrutinee;
      const known = { left: scrutinee, right, proof: hypothesis(equals(scrutinee, right)) };
      const taken = right.kind === "pair" ? select(library, match, known) : undefined;
      return taken === undefined ? term : visit(taken.right);
    }
    if (head.kind === "lambda" && values.length > 0) return visit(applyLambdas(reflexive(term), 1).right);
    const isRefined = [term, ...values].some((each) => each.sort === "term" && asSubset(typeOf(each)));
    const isPlain = head.kind === "global" && library.companion(head.global, "equation") === undefined;
    const body = isRefined && isPlain && !library.hides(head) ? unfold(term) : undefined;
    if (body !== undefined) return visit(body.right);
    return (
      opened.get(term) ??
      (isRefined || values.some(({ sort }) => sort !== "term") ? term : applyAll(head, values.map(visit)))
    );
  };
  return visit(given);
}
