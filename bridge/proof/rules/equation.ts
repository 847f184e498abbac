// Equations with their proofs, and the laws of equality as derived rules.

import { applyAll, motive } from "../../term/build.ts";
import { expose } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";

export interface Equation {
  readonly left: Term;
  readonly right: Term;
  /** Nothing if the sides are the same. */
  readonly proof: Term | undefined;
}

/** The proposition `left = right`. */
export function equals(left: Term, right: Term): Term {
  return node("equal", typeOf(left), left, right);
}

/** A proof as an equation, if that is what its statement is. */
export function asEquation(proof: Term, statement: Term): Equation | undefined {
  const shape = expose(statement);
  return shape.kind === "equal" ? { left: shape.operands[1], right: shape.operands[2], proof } : undefined;
}

export function reflexive(term: Term): Equation {
  return { left: term, right: term, proof: undefined };
}

export function proofOf({ left, proof }: Equation): Term {
  return proof ?? node("rfl", left);
}

/** From a proof of `claim(left)`, one of `claim(right)`. */
export function carry({ left, proof }: Equation, claim: (side: Term) => Term, evidence: Term): Term {
  return proof === undefined ? evidence : node("subst", motive(typeOf(left), claim), proof, evidence);
}

export function symmetric(equation: Equation): Equation {
  const { left, right, proof } = equation;
  const reversed = proof && carry(equation, (side) => equals(side, left), node("rfl", left));
  return { left: right, right: left, proof: reversed };
}

export function transitive(first: Equation, ...others: readonly Equation[]): Equation {
  const { left } = first;
  return others.reduce((chain, next) => {
    const proof = chain.proof ? carry(next, (side) => equals(left, side), chain.proof) : next.proof;
    return { left, right: next.right, proof };
  }, first);
}

/** Both sides in one context, whose typing must not depend on what stands in it. */
export function within(equation: Equation, context: (side: Term) => Term): Equation {
  const left = context(equation.left);
  const proof = equation.proof && carry(equation, (side) => equals(left, context(side)), node("rfl", left));
  return { left, right: context(equation.right), proof };
}

/** Two equal functions at the same arguments. */
export function applied(equation: Equation, values: readonly Term[]): Equation {
  return values.length === 0 ? equation : within(equation, (callee) => applyAll(callee, values));
}
