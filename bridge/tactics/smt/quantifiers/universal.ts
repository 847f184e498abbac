// A `∀` that is assumed, or an `∃` that is denied, with the quantifiers of its kind that follow it.

import { asQuantifier } from "../../../proof/rules/quantifiers.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { apply, applyAll, assuming, at, close, implies, not } from "../../../term/build.ts";
import { asCase } from "../../../term/cases.ts";
import { instantiate, Substituter, substitute } from "../../../term/substitute.ts";
import { type Binding, node, type Term, type Variable } from "../../../term/term.ts";
import { alternatives } from "../../../term/typing.ts";

export class Universal {
  readonly quantifier: Binding;
  readonly variables: Variable[] = [];
  readonly body: Term;

  constructor(quantifier: Binding) {
    this.quantifier = quantifier;
    let body: Term = quantifier;
    for (let shape = asQuantifier(body); shape?.kind === quantifier.kind; shape = asQuantifier(body)) {
      // The case of a `match` is instantiated by what its scrutinee is.
      if (this.variables.length > 0 && asCase(shape) !== undefined) break;
      this.variables.push(shape.operands[0]);
      body = shape.operands[1];
    }
    this.body = body;
  }

  /** `(∀ x, φ) ⇒ φ t`, or `φ t ⇒ ∃ x, φ`. */
  instance(values: readonly Term[]): Fact {
    const { quantifier } = this;
    const body = substitute(this.body, this.variables, values);
    if (quantifier.kind === "pi")
      return {
        proof: assuming(quantifier, (all) => applyAll(all, values)),
        statement: implies(quantifier, body),
      };
    return {
      proof: assuming(body, (proof) => packed(quantifier, values, proof)),
      statement: implies(body, quantifier),
    };
  }

  /** The same about the parts of each variable that is a pair or has a refinement. Nothing if there is none. */
  curried(): Fact | undefined {
    const [{ quantifier }, substituter, parts] = [this, new Substituter(), [] as Variable[]];
    const values = this.variables.map((bound) => {
      const [shape] = alternatives(substituter.apply(bound.type)) ?? [];
      if (shape?.value.kind !== "pair") return at(parts, parts.push(substituter.rename(bound)) - 1);
      const own = new Substituter();
      for (const field of shape.fields)
        parts.push(own.rename(field, "", field.mode === "proof" ? "proof" : "ghost"));
      substituter.set(bound, own.apply(shape.value));
      return own.apply(shape.value);
    });
    if (parts.length === values.length) return undefined;
    const body = substituter.apply(this.body);
    const isAll = quantifier.kind === "pi";
    const premise = isAll ? quantifier : not(quantifier);
    const inner = (evidence: Term): Term =>
      isAll
        ? applyAll(evidence, values)
        : assuming(body, (proof) => apply(evidence, packed(quantifier, values, proof)));
    return {
      proof: assuming(premise, (evidence) => close("lambda", parts, inner(evidence))),
      statement: implies(premise, close("pi", parts, isAll ? body : not(body))),
    };
  }
}

function packed(statement: Term, [first, ...others]: readonly Term[], proof: Term): Term {
  const quantifier = asQuantifier(statement);
  if (first === undefined || quantifier === undefined) return proof;
  return node("pair", statement, first, packed(instantiate(quantifier, first), others, proof));
}
