// Brings a term of Nat or Int to a polynomial, with proof.

import { at, lazy, spine } from "../../term/build.ts";
import { libraryName } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { integerValue, numeralValue } from "../../term/recognise.ts";
import { node, type Term } from "../../term/term.ts";
import { type Equation, proofOf, transitive } from "../rules/equation.ts";
import { equationInstance } from "../rules/steps.ts";
import type { Derived, Polynomial, Polynomials } from "./polynomials.ts";

/** A term, and the polynomial that it equals. */
export interface Side extends Derived {
  readonly term: () => Term;
}

/** What a term that is no sum or product stands for: a variable, or something simpler that it equals. */
export type Atoms = (term: Term) => number | Equation;

/** The lemmas that turn an operator into sums and products, by its name and number of arguments. */
// biome-ignore format: a table
const EXPANSIONS: ReadonlyMap<string, string> = new Map([
  ["succ 1", "succ_eq_one_add"], ["Int.neg 1", "Int.neg_eq_mul"], ["Int.sub 2", "Int.sub_eq_add"],
]);
const UNDER_TO_INT: ReadonlyMap<string, string> = new Map([
  ["succ 1", "toInt_succ"],
  ["add 2", "toInt_add"],
  ["mul 2", "toInt_mul"],
]);

function operatorOf(term: Term): { key: string; values: readonly Term[] } {
  const { head, values } = spine(term);
  return { key: `${head.kind === "succ" ? "succ" : libraryName(head)} ${values.length}`, values };
}

/** Whether the normaliser looks into a term, rather than taking it for a variable. */
export function isArithmetic(term: Term): boolean {
  const { key } = operatorOf(term);
  const isOperator = EXPANSIONS.has(key) || /^(?:(?:Int\.)?(?:add|mul) 2|toInt 1)$/.test(key);
  return isOperator || numeralValue(term) !== undefined;
}

export class Normaliser {
  readonly polynomials: Polynomials;
  /** The products that were multiplied out. */
  readonly products: (readonly [Polynomial, Polynomial])[] = [];
  readonly #atoms: Atoms;
  readonly #done = new Map<Term, Side>();

  constructor(polynomials: Polynomials, atoms: Atoms) {
    this.polynomials = polynomials;
    this.#atoms = atoms;
  }

  /** The term must be of the carrier's type. */
  normalise(term: Term): Side {
    return obtain(this.#done, term, () => ({ ...this.#derive(term), term: () => term }));
  }

  #derive(term: Term): Derived {
    const { polynomials } = this;
    const { carrier } = polynomials;
    const { library } = carrier;
    const constant = carrier.isInt ? integerValue(term) : numeralValue(term);
    if (constant !== undefined) return sideOf(polynomials.constant(constant));
    const { key, values } = operatorOf(term);
    const operator = /^(?:Int\.)?(add|mul) 2$/.exec(key)?.[1];
    if (operator !== undefined) {
      const [left, right] = [this.normalise(at(values, 0)), this.normalise(at(values, 1))];
      if (operator === "mul" && left.value.rest && right.value.rest)
        this.products.push([left.value, right.value]);
      const { value, proof } = polynomials[operator === "add" ? "add" : "multiply"](left.value, right.value);
      const terms = (): Term[] => [...values, ...[left.value, right.value, value].map((each) => each.term())];
      const proofs = (): Term[] => [left.proof(), right.proof(), proof()];
      return { value, proof: lazy(() => carrier.call(`Polynomial.${operator}`, ...terms(), ...proofs())) };
    }
    const inner = key === "toInt 1" ? operatorOf(at(values, 0)) : undefined;
    const lemma = inner === undefined ? EXPANSIONS.get(key) : UNDER_TO_INT.get(inner.key);
    const meaning =
      lemma === undefined
        ? this.#atoms(term)
        : equationInstance(library.global(lemma), [], inner?.values ?? values);
    if (typeof meaning === "number") return polynomials.variable(meaning);
    const { value, proof } = this.normalise(meaning.right);
    const rest = (): Equation => ({ left: meaning.right, right: value.term(), proof: proof() });
    return { value, proof: lazy(() => proofOf(transitive(meaning, rest()))) };
  }
}

/** A polynomial as its own term. */
export function sideOf(value: Polynomial): Side {
  return { value, term: value.term, proof: lazy(() => node("rfl", value.term())) };
}
