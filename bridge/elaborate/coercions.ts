// Implicit refinements: a value is unpacked, what is missing becomes a hole for `smt`, and it is packed again.

import { eliminate } from "../proof/rules/logic.ts";
import type { Span } from "../syntax/source.ts";
import { apply, argumentFor, at, motive } from "../term/build.ts";
import { same, sameHead } from "../term/compare.ts";
import { asSubset, baseOf, carrierOf, refinedIn } from "../term/subsets.ts";
import { contains, expose, instantiate, Substituter } from "../term/substitute.ts";
import { type Binding, isBinding, node, type Term, type Variable, variable } from "../term/term.ts";
import { type Alternative, alternatives } from "../term/typing.ts";
import { split } from "./branches.ts";
import type { Elaborator } from "./elaborator.ts";
import { obligation } from "./holes.ts";
import type { Typed } from "./scope.ts";

/** `φ ⇒ A` or `φ ⇒ ψ`, if a type or a proposition is that. */
export function awaitingProof(type: Term): Binding | undefined {
  const shape = expose(type);
  return shape.kind === "pi" && shape.operands[0].mode === "proof" ? shape : undefined;
}

/** With the proof arguments that it waits for. */
export function supplied(elaborator: Elaborator, value: Typed, span: Span): Typed {
  const product = awaitingProof(value.type);
  if (product === undefined) return value;
  const proof = obligation(elaborator, product.operands[0].type, span);
  return supplied(elaborator, { term: apply(value.term, proof), type: instantiate(product, proof) }, span);
}

/** Without the proof that its type asks for, and so without its type's refinements. */
function erased(type: Term): Term {
  const product = awaitingProof(baseOf(type));
  return product === undefined ? baseOf(type) : erased(product.operands[1]);
}

/** Whether two types differ only in what is erased. */
function areAlike(first: Term, second: Term): boolean {
  const [one, other] = [expose(erased(first)), expose(erased(second))];
  if (one.sort !== "type" || other.sort !== "type") return one.sort === other.sort;
  if (same(one, other)) return true;
  if (!sameHead(one, other)) return false;
  if (!isBinding(one) || !isBinding(other))
    return one.operands.every((part, position) => areAlike(part, at(other.operands, position)));
  const [[own, body], [bound, rest]] = [one.operands, other.operands];
  return own.mode === bound.mode && areAlike(own.type, bound.type) && areAlike(body, rest);
}

/** A term or a proof at another type. Nothing if the types differ in more than refinements. */
export function coerce(elaborator: Elaborator, value: Typed, target: Term, span: Span): Term | undefined {
  if (value.term.sort === "proof")
    return target.sort === "proposition" ? adapted(elaborator, value, target, span) : undefined;
  return target.sort === "type" && areAlike(value.type, target)
    ? new Coercion(elaborator, span).convert(value, target)
    : undefined;
}

/** A proof is given the premises that it lacks, and is not hindered by a value that was packed only to be unpacked. */
function adapted(elaborator: Elaborator, proof: Typed, target: Term, span: Span): Term | undefined {
  let conclusion = proof.type;
  for (let product = awaitingProof(conclusion); product !== undefined; product = awaitingProof(conclusion))
    conclusion = product.operands[1];
  if (conclusion !== proof.type && conclusion.kind !== "falsity" && same(conclusion, target))
    return supplied(elaborator, proof, span).term;
  const isRepacked = (part: Term): boolean => refinedIn(part)?.kind === "pair";
  return [proof.type, target].some((each) => contains(each, -1, isRepacked))
    ? obligation(elaborator, target, span, [proof])
    : undefined;
}

class Coercion {
  readonly #elaborator: Elaborator;
  readonly #span: Span;

  constructor(elaborator: Elaborator, span: Span) {
    this.#elaborator = elaborator;
    this.#span = span;
  }

  convert(value: Typed, target: Term): Term {
    const [elaborator, { term, type }] = [this.#elaborator, value];
    if (same(type, target)) return term;
    if (target.sort === "proposition") return obligation(elaborator, target, this.#span);
    const [from, to] = [asSubset(type), asSubset(target)];
    if (from !== undefined)
      return this.convert({ term: carrierOf(term, type), type: from.operands[0].type }, target);
    if (awaitingProof(type) && !awaitingProof(target))
      return this.convert(supplied(elaborator, value, this.#span), target);
    if (to !== undefined) {
      const carrier = this.convert(value, to.operands[0].type);
      return node("pair", target, carrier, obligation(elaborator, instantiate(to, carrier), this.#span));
    }
    const product = expose(target);
    return product.kind === "pi" ? this.#function(value, product) : this.#data(value, target);
  }

  #function(value: Typed, target: Binding): Term {
    const [own, [bound]] = [expose(value.type), target.operands];
    const isMatched = own.kind === "pi" && own.operands[0].mode === bound.mode;
    const name =
      bound.name || (isMatched ? own.operands[0].name : "") || asSubset(bound.type)?.operands[0].name;
    const parameter = variable(name ?? "", bound.mode, bound.type);
    const body = this.#elaborator.scope.within({ variables: [parameter] }, () => {
      if (!isMatched) return this.convert(value, instantiate(target, parameter));
      const argument = this.convert({ term: parameter, type: bound.type }, own.operands[0].type);
      const result = {
        term: apply(value.term, argumentFor(bound, argument)),
        type: instantiate(own, argument),
      };
      return this.convert(result, instantiate(target, parameter));
    });
    return node("lambda", parameter, body);
  }

  /** A pair, a sum or a datatype is built again from its fields. */
  #data(value: Typed, target: Term): Term {
    const [elaborator, shapes] = [this.#elaborator, alternatives(value.type) ?? []];
    const rebuilt = (
      { fields, recursive }: Alternative,
      index: number,
      wanted: Term,
      results: readonly Variable[],
    ): Term => {
      const [shape, substituter] = [at(alternatives(wanted) ?? [], index), new Substituter()];
      for (const [position, field] of shape.fields.entries()) {
        const own = results[recursive.indexOf(position)] ?? at(fields, position);
        substituter.set(field, this.convert({ term: own, type: own.type }, substituter.apply(field.type)));
      }
      return substituter.apply(shape.value);
    };
    if (shapes.every(({ recursive }) => recursive.length === 0)) {
      return split(elaborator, value, shapes, this.#span, target, (shape, index, wanted = target) => ({
        term: rebuilt(shape, index, wanted, []),
        type: wanted,
      })).term;
    }
    return eliminate(
      motive(value.type, () => target),
      value.term,
      shapes,
      (shape, results, index) =>
        elaborator.scope.within({ variables: shape.fields }, () => rebuilt(shape, index, target, results)),
    );
  }
}
