// A `∀` that is assumed, or an `∃` that is denied, with the quantifiers of its kind that follow it.

import { asQuantifier } from "../../../proof/rules/quantifiers.ts";
import { contract, type Fact } from "../../../proof/rules/steps.ts";
import { Generalisation, occurrences, partsOf } from "../../../proof/rules/transport.ts";
import { apply, applyAll, assuming, at, close, hypothesis, implies, not } from "../../../term/build.ts";
import { asCase } from "../../../term/cases.ts";
import { nestedType } from "../../../term/nesting.ts";
import { isRecord, plainPosition } from "../../../term/projections.ts";
import { declaredFields, projectionOf } from "../../../term/records.ts";
import { instantiate, mentions, Substituter, substitute } from "../../../term/substitute.ts";
import { type Binding, node, type Term, type Variable } from "../../../term/term.ts";
import { alternatives, typeOf } from "../../../term/typing.ts";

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

  /**
   * The same about the parts of each variable that is a pair, has a refinement, or is a record of which only fields are
   * spoken of. Nothing if there is none.
   */
  curried(): Fact | undefined {
    const [{ quantifier }, substituter, parts] = [this, new Substituter(), [] as Variable[]];
    const values = this.variables.map((bound) => {
      const [shape] = alternatives(substituter.apply(bound.type)) ?? [];
      if (shape === undefined || (shape.value.kind !== "pair" && !isOnlyRead(bound, this.body)))
        return at(parts, parts.push(substituter.rename(bound)) - 1);
      const own = new Substituter();
      for (const field of shape.fields)
        parts.push(own.rename(field, "", field.mode === "proof" ? "proof" : "ghost"));
      substituter.set(bound, own.apply(shape.value));
      return own.apply(shape.value);
    });
    if (values.every((value) => value.kind === "variable")) return undefined;
    const body = substituter.apply(this.body);
    const isAll = quantifier.kind === "pi";
    const premise = isAll ? quantifier : not(quantifier);
    const inner = (evidence: Term): Term =>
      isAll
        ? applyAll(evidence, values)
        : assuming(body, (proof) => apply(evidence, packed(quantifier, values, proof)));
    const evidence = hypothesis(premise);
    const claim = values.reduce(withFieldsRead, {
      proof: inner(evidence),
      statement: isAll ? body : not(body),
    });
    return {
      proof: close("lambda", [evidence, ...parts], claim.proof),
      statement: implies(premise, close("pi", parts, claim.statement)),
    };
  }
}

function isOnlyRead(bound: Variable, body: Term): boolean {
  const seen = new Set<Term>();
  const isWhole = (term: Term): boolean => {
    if (term === bound) return true;
    if (term.sort === "proof" || seen.has(term) || !mentions(term, [bound])) return false;
    seen.add(term);
    return (plainPosition(term) === undefined || term.operands[1] !== bound) && partsOf(term).some(isWhole);
  };
  return isRecord(bound.type) && nestedType(bound.type) === undefined && !isWhole(body);
}

/** With each projection of a record that is written out replaced by the field. */
function withFieldsRead(claim: Fact, value: Term): Fact {
  const type = typeOf(value);
  const fields = value.kind !== "variable" && isRecord(type) ? declaredFields(type) : undefined;
  return [...(fields?.keys() ?? [])].reduce((fact, position) => {
    const redex = projectionOf(value, type, position);
    const [step, places] = [redex && contract(redex), redex && occurrences(fact.statement, redex)];
    if (step?.proof === undefined || places === undefined) return fact;
    const generalisation = new Generalisation(step.left);
    const template = generalisation.abstract(fact.statement, places);
    if (template === undefined) return fact;
    const proof = generalisation.carry(template, step.proof, fact.proof);
    return { proof, statement: generalisation.at(template, step.right, step.proof) };
  }, claim);
}

function packed(statement: Term, [first, ...others]: readonly Term[], proof: Term): Term {
  const quantifier = asQuantifier(statement);
  if (first === undefined || quantifier === undefined) return proof;
  return node("pair", statement, first, packed(instantiate(quantifier, first), others, proof));
}
