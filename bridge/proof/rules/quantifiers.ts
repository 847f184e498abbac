// Derived rules for the quantifiers. The kernel has no choice operator, so a witness is a variable that is opened.

import { apply, assuming, at, implies, not } from "../../term/build.ts";
import { expose, instantiate } from "../../term/substitute.ts";
import { type Binding, node, type Term, TRUTH, variable } from "../../term/term.ts";
import { doubleNegation, exFalso, unpack } from "./logic.ts";
import type { Fact } from "./steps.ts";

/** A proposition as `∀` or `∃`, if it is one. */
export function asQuantifier(proposition: Term): Binding | undefined {
  const shape = expose(proposition);
  const isFormer = shape.kind === "pi" || shape.kind === "sigma";
  return isFormer && shape.sort === "proposition" && shape.operands[0].mode !== "proof" ? shape : undefined;
}

function exists(name: string, type: Term, body: (value: Term) => Term): Term {
  const bound = variable(name, "ghost", type);
  return node("sigma", bound, body(bound));
}

export function isInhabited(type: Term): Term {
  return exists("", type, () => TRUTH);
}

/** What a witness is good for: `(∃ x, φ) ⇒ φ w`, or `φ w ⇒ ∀ x, φ`. */
export function witnessing(quantifier: Binding, witness: Term): Term {
  const body = instantiate(quantifier, witness);
  return quantifier.kind === "sigma" ? implies(quantifier, body) : implies(body, quantifier);
}

/** That a quantifier over an inhabited type has a witness. */
export function hasWitness(quantifier: Binding, inhabitant: Term): Fact {
  const { name, type } = quantifier.operands[0];
  const body = (value: Term): Term => instantiate(quantifier, value);
  const statement = exists(name, type, (value) => witnessing(quantifier, value));
  const isExistential = quantifier.kind === "sigma";
  const example = isExistential ? quantifier : exists(name, type, (value) => not(body(value)));
  const found = (witness: Term, evidence: Term): Term =>
    isExistential
      ? assuming(quantifier, () => evidence)
      : assuming(body(witness), (proof) => exFalso(quantifier, apply(evidence, proof)));
  const missing = (denial: Term): Term => {
    if (isExistential)
      return assuming(quantifier, (proof) => exFalso(body(inhabitant), apply(denial, proof)));
    const value = variable(name, "ghost", type);
    const irrefutable = assuming(not(body(value)), (counter) =>
      apply(denial, node("pair", example, value, counter)),
    );
    return assuming(body(inhabitant), () =>
      node("lambda", value, apply(doubleNegation(body(value)), irrefutable)),
    );
  };
  const proof = unpack(node("lem", example), node("sum", example, not(example)), statement, (cases, side) =>
    side === 1
      ? node("pair", statement, inhabitant, missing(at(cases, 0)))
      : unpack(at(cases, 0), example, statement, (fields) =>
          node("pair", statement, at(fields, 0), found(at(fields, 0), at(fields, 1))),
        ),
  );
  return { proof, statement };
}

/** A `∀`, or the negation of an `∃`, from a proof that its type is not inhabited. */
export function vacuously(quantifier: Binding, emptiness: Term): Fact {
  const { type } = quantifier.operands[0];
  const refute = (value: Term): Term =>
    apply(emptiness, node("pair", isInhabited(type), value, node("trivial")));
  if (quantifier.kind === "sigma") {
    const proof = assuming(quantifier, (evidence) =>
      unpack(evidence, quantifier, node("falsity"), (fields) => refute(at(fields, 0))),
    );
    return { proof, statement: not(quantifier) };
  }
  const value = variable("", "ghost", type);
  return {
    proof: node("lambda", value, exFalso(instantiate(quantifier, value), refute(value))),
    statement: quantifier,
  };
}
