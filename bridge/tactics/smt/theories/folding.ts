// Computes the parts of a goal that have no variable in them.

import { Reducer } from "../../../proof/reduction.ts";
import type { Equation } from "../../../proof/rules/equation.ts";
import { spelledOut } from "../../../proof/spelling.ts";
import { at } from "../../../term/build.ts";
import { isAbstract } from "../../../term/dictionaries.ts";
import { isInt, isNat } from "../../../term/library.ts";
import { destructure, libraryCall, numeralValue } from "../../../term/recognise.ts";
import { freeVariables } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import { literalValue, textType } from "../../../term/text.ts";
import { typeOf } from "../../../term/typing.ts";
import { isBuilt } from "../assumptions.ts";
import { Theory } from "../theory.ts";
import { knowsText } from "./text.ts";

/** For all the terms of one goal together. What is left then stays uninterpreted, or is unfolded like any call. */
const MOST_STEPS = 200_000;

class Exhausted extends Error {}

/** A number that is computed is no call any more, and then `s = "ab"` would say nothing of the size of `s`. */
function isMeasure(term: Term): boolean {
  return /^(?:Char\.code|String\.size)$/.test(libraryCall(term)?.name ?? "");
}

export class Folding extends Theory {
  readonly #closed = new Map<Term, boolean>();
  readonly #opaque = new Map<Term, boolean>();
  #steps = 0;
  readonly #reducer = new Reducer(this.library, (cost = 1) => {
    this.graph.carrier.tick();
    this.#steps += cost;
    if (this.#steps > MOST_STEPS) throw new Exhausted();
  });

  /** From a closed term that is not built by a constructor, to one that is, or to a literal. */
  fold(term: Term): Equation | undefined {
    if (!this.isClosed(term) || isBuilt(term) || isAbstract(typeOf(term)) || this.#hasOpaque(term))
      return undefined;
    const text = textType(typeOf(term));
    if (knowsText(this.library) && (literalValue(term) || isMeasure(term))) return undefined;
    if (text !== undefined && knowsText(this.library))
      return this.#computing(() => spelledOut(this.library, this.#reducer, term, text));
    const equation = this.#computing(() => this.#reducer.evaluate(term));
    return equation !== undefined && isBuilt(equation.right) ? equation : undefined;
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

  /** From a closed number to its numeral. */
  override rewrite(term: Term): Equation | undefined {
    const type = typeOf(term);
    const equation = isNat(type) || isInt(type) ? this.fold(term) : undefined;
    if (equation === undefined || numeralValue(equation.right) !== undefined) return equation;
    const built = isInt(type) ? destructure(equation.right) : undefined;
    return (
      built &&
      this.#computing(() => {
        const size = numeralValue(this.#reducer.evaluate(at(built.fields, 0)).right);
        if (size === undefined) return undefined;
        return this.#reducer.convert(term, this.library.integer(built.index === 0 ? size : -1n - size));
      })
    );
  }

  #computing(compute: () => Equation | undefined): Equation | undefined {
    try {
      return compute();
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    }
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
