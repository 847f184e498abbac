// Computes the parts of a goal that have no variable in them.

import { Reducer } from "../../../proof/reduction.ts";
import type { Equation } from "../../../proof/rules/equation.ts";
import { isNat } from "../../../term/library.ts";
import { numeralValue } from "../../../term/recognise.ts";
import { freeVariables } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { isBuilt } from "../assumptions.ts";
import { Theory } from "../theory.ts";

/** For all the terms of one goal together. What is left then stays uninterpreted, or is unfolded like any call. */
const MOST_STEPS = 200_000;

class Exhausted extends Error {}

export class Folding extends Theory {
  readonly #closed = new Map<Term, boolean>();
  readonly #opaque = new Map<Term, boolean>();
  #steps = 0;
  readonly #reducer = new Reducer(this.library, (cost = 1) => {
    this.graph.carrier.tick();
    this.#steps += cost;
    if (this.#steps > MOST_STEPS) throw new Exhausted();
  });

  /** From a closed term that is not built by a constructor, to one that is. */
  fold(term: Term): Equation | undefined {
    if (!this.isClosed(term) || isBuilt(term) || this.#hasOpaque(term)) return undefined;
    try {
      const equation = this.#reducer.evaluate(term);
      return isBuilt(equation.right) ? equation : undefined;
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    }
  }

  #hasOpaque(term: Term): boolean {
    if (term.sort !== "term") return false;
    const hasOpaque =
      this.#opaque.get(term) ??
      (this.problem.theories.some((theory) => theory.isOpaque?.(term, "folding")) ||
        term.operands.some((operand) => this.#hasOpaque(operand)));
    this.#opaque.set(term, hasOpaque);
    return hasOpaque;
  }

  /** From a closed term of type Nat to its numeral. */
  override rewrite(term: Term): Equation | undefined {
    const equation = isNat(typeOf(term)) ? this.fold(term) : undefined;
    return equation !== undefined && numeralValue(equation.right) !== undefined ? equation : undefined;
  }

  isClosed(term: Term): boolean {
    if (term.mask === 0 || term.sort !== "term") return true;
    if (term.kind === "variable") return false;
    const isClosed =
      this.#closed.get(term) ??
      (term.kind === "apply" || term.kind === "pair"
        ? term.operands.every((operand) => this.isClosed(operand))
        : (term.kind !== "cases" || this.isClosed(term.operands[1])) &&
          freeVariables(term).every(({ sort }) => sort !== "term"));
    this.#closed.set(term, isClosed);
    return isClosed;
  }
}
