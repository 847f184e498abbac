// Instances of qualifiers. Putting a site's variables for the parameters may leave a term ill typed, so its type
// arguments are matched anew and its refined values unpacked. An instance that would need a proof is none.

import type { Environment } from "../elaborate/elaborator.ts";
import { Unordered } from "../elaborate/orders/derivation.ts";
import { provingElaborator } from "../elaborate/proofs/proving.ts";
import { partsOf } from "../proof/rules/transport.ts";
import { applyAll, at, spine } from "../term/build.ts";
import { same, sameHead } from "../term/compare.ts";
import { constraintOf, isDictionary, isDictionaryType } from "../term/dictionaries.ts";
import { plainPosition } from "../term/projections.ts";
import { refinedIn } from "../term/recognise.ts";
import { projectionOf } from "../term/records.ts";
import { asSubset, baseOf, carrierOf, hasRefinedElements } from "../term/subsets.ts";
import { expose, Substituter, substitute } from "../term/substitute.ts";
import { construct, globalUse, node, type Term, type Variable } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { isNumber, type Qualifier } from "./qualifiers.ts";

export class Instances {
  readonly #environment: Environment;
  readonly #dictionaries: readonly Variable[];

  /** `variables` are those that an instance may mention. */
  constructor(environment: Environment, variables: readonly Variable[] = []) {
    this.#dictionaries = variables.filter(({ type }) => isDictionaryType(type));
    this.#environment = environment;
  }

  /** A qualifier at some values. Nothing if no matching or unpacking makes it well typed. */
  of({ parameters, body }: Qualifier, values: readonly Term[]): Term | undefined {
    const term = substitute(body, parameters, values);
    if (term.kind === "global") {
      const given = term.operands.map((each) => (each.sort === "type" ? undefined : each));
      const operands = this.#argumentsFor(term.global.parameters, given, new Map());
      return operands && globalUse(term.global, operands);
    }
    const sides = term.operands.slice(1);
    const types = sides.map((side) => this.retyped(side)).flatMap((side) => (side ? typeOf(side) : []));
    const [first, second] = types;
    if (first === undefined) return undefined;
    // As in the source, an equation is between refined values only if both have the very same type.
    const isRefined = !isNumber(at(term.operands, 0)) && second !== undefined && same(first, second);
    const type = isRefined ? first : baseOf(types.find((each) => !hasRefinedElements(each)) ?? first);
    const [left, right] = sides.map((side) => this.retyped(side, type));
    return left && right && node("equal", type, left, right);
  }

  /** A value at a type with fewer refinements, around it or on its elements. By default that is its base type. */
  unpacked(value: Term, wanted: Term = baseOf(typeOf(value))): Term | undefined {
    const type = typeOf(value);
    if (same(type, wanted)) return value;
    if (asSubset(type)) return this.unpacked(carrierOf(value, type), wanted);
    if (!hasRefinedElements(type) || hasRefinedElements(wanted)) return undefined;
    const { evidence, output } = provingElaborator(this.#environment, {});
    const coerced = evidence.coerce({ term: value, type }, wanted, { start: 0, end: 0 });
    return output.isEmpty && coerced?.kind === "cases" ? coerced : undefined;
  }

  /** A field of a record that may be refined. */
  field(value: Term | undefined, position: number): Term | undefined {
    const record = value && this.unpacked(value);
    return record && projectionOf(record, typeOf(record), position);
  }

  /** A call made well typed, at the expected type if there is one. */
  retyped(term: Term, expected?: Term): Term | undefined {
    const refined = refinedIn(term);
    if (refined !== undefined) return this.retyped(refined, expected);
    const position = plainPosition(term);
    if (position !== undefined) {
      const field = this.field(this.retyped(at(term.operands, 1)), position);
      return field && expected ? this.unpacked(field, expected) : field;
    }
    const { head, values } = spine(term);
    const declared = head.kind === "construct" ? expose(head.operands[0]) : head;
    const parameters = declared.kind === "global" ? declared.global.parameters : [];
    const headAt = (operands: readonly Term[]): Term => {
      if (declared.kind !== "global") return (values.length > 0 && this.unpacked(head)) || head;
      const use = globalUse(declared.global, operands);
      return head.kind === "construct" ? construct(use, head.index) : use;
    };
    const formals = [...parameters];
    let result = typeOf(headAt(parameters));
    for (const _ of values) {
      const product = expose(result);
      if (product.kind !== "pi" || product.operands[0].mode !== "value") return undefined;
      formals.push(product.operands[0]);
      result = product.operands[1];
    }
    const matched = new Map<Term, Term>();
    if (expected !== undefined && parameters.length > 0) match(baseOf(result), baseOf(expected), matched);
    const all = this.#argumentsFor(formals, [...parameters.map(() => undefined), ...values], matched);
    const call = all && applyAll(headAt(all.slice(0, parameters.length)), all.slice(parameters.length));
    return call && expected ? this.unpacked(call, expected) : call;
  }

  /** A term for each formal parameter. One that is given no value is matched in the types of the others. */
  #argumentsFor(
    formals: readonly Variable[],
    given: readonly (Term | undefined)[],
    matched: Map<Term, Term>,
  ): Term[] | undefined {
    const values = given.map((each) => (each && isDictionary(each) ? undefined : each));
    const isOpen = (): boolean => formals.some((each, position) => !values[position] && !matched.has(each));
    // A container says more of a type parameter than one element does, since it cannot be unpacked.
    const isElement = ({ type }: Variable): number => Number(type.kind === "variable");
    for (const formal of formals.toSorted((one, other) => isElement(one) - isElement(other))) {
      const value = values[formals.indexOf(formal)];
      const own = value && isOpen() ? this.retyped(value) : undefined;
      if (own !== undefined) match(baseOf(formal.type), baseOf(typeOf(own)), matched);
    }
    const [substituter, terms]: [Substituter, Term[]] = [new Substituter(), []];
    for (const [position, formal] of formals.entries()) {
      const value = values[position];
      const type = substituter.apply(formal.type);
      const term = value ? this.retyped(value, type) : (matched.get(formal) ?? this.#dictionary(type));
      if (term === undefined) return undefined;
      substituter.set(formal, term);
      terms.push(term);
    }
    return terms;
  }

  /** The argument for a parameter of this type, if that is a dictionary's. */
  #dictionary(type: Term): Term | undefined {
    const asked = constraintOf(type);
    try {
      return asked && this.#environment.orders.of(asked.subject, asked.constraint, this.#dictionaries);
    } catch (error) {
      if (error instanceof Unordered) return undefined;
      throw error;
    }
  }
}

/** Notes what each variable of a pattern first stands against. Whether the two then agree is for the caller to ask. */
function match(pattern: Term, type: Term, matched: Map<Term, Term>): void {
  const [general, special] = [expose(pattern), expose(type)];
  if (general.kind === "variable" && !matched.has(general)) matched.set(general, type);
  if (!sameHead(general, special)) return;
  for (const [position, part] of partsOf(general).entries())
    match(part, at(partsOf(special), position), matched);
}
