// Implicit refinements: a value is unpacked, what is missing becomes a hole for `smt`, and it is packed again.

import type { Span } from "../../syntax/source.ts";
import { apply, argumentFor, at, motive } from "../../term/build.ts";
import { collectionType } from "../../term/dictionaries.ts";
import { nestedType } from "../../term/nesting.ts";
import { libraryCall, refinedIn } from "../../term/recognise.ts";
import { asSubset, carrierOf } from "../../term/subsets.ts";
import { contains, expose, instantiate, mentions, Substituter } from "../../term/substitute.ts";
import { type Binding, isBinding, node, type Term, type Variable, variable } from "../../term/term.ts";
import { type Alternative, alternatives, eliminate } from "../../term/typing.ts";
import { split } from "../branches.ts";
import { complain, type Elaborator } from "../elaborator.ts";
import type { Typed } from "../scope.ts";
import { areAlike, awaitingProof, supplied } from "../subtyping.ts";
import type { Choices } from "./choices.ts";
import { obligation } from "./holes.ts";

/** A term or a proof at another type. Nothing if the types differ in more than refinements. */
export function coerce(
  elaborator: Elaborator,
  choices: Choices,
  value: Typed,
  target: Term,
  span: Span,
): Term | undefined {
  const { unifier, isImplicit } = elaborator;
  if (unifier.unify(value.type, target)) return value.term;
  if (!isImplicit) return undefined;
  if (value.term.sort === "proof")
    return target.sort === "proposition" ? adapted(elaborator, value, target, span) : undefined;
  return target.sort === "type" && areAlike(unifier, value.type, target)
    ? new Coercion(elaborator, choices, span).convert(value, target)
    : undefined;
}

/** A proof is given the premises that it lacks, and is not hindered by a value that was packed only to be unpacked. */
function adapted(elaborator: Elaborator, proof: Typed, target: Term, span: Span): Term | undefined {
  let conclusion = proof.type;
  for (let product = awaitingProof(conclusion); product !== undefined; product = awaitingProof(conclusion))
    conclusion = product.operands[1];
  if (
    conclusion !== proof.type &&
    conclusion.kind !== "falsity" &&
    elaborator.unifier.unify(conclusion, target)
  )
    return supplied(elaborator, proof, span).term;
  const isRepacked = (part: Term): boolean => refinedIn(part)?.kind === "pair";
  return [proof.type, target].some((each) => contains(each, -1, isRepacked))
    ? obligation(elaborator, target, span, { facts: [proof] })
    : undefined;
}

class Coercion {
  readonly #elaborator: Elaborator;
  readonly #choices: Choices;
  readonly #span: Span;

  constructor(elaborator: Elaborator, choices: Choices, span: Span) {
    this.#choices = choices;
    this.#elaborator = elaborator;
    this.#span = span;
  }

  convert(value: Typed, target: Term): Term {
    const [elaborator, { term, type }] = [this.#elaborator, value];
    if (elaborator.unifier.unify(type, target)) return term;
    if (target.sort === "proposition") return obligation(elaborator, target, this.#span);
    const [from, to] = [asSubset(type), asSubset(target)];
    if (from !== undefined)
      return this.convert({ term: carrierOf(term, type), type: from.operands[0].type }, target);
    if (awaitingProof(type) && !awaitingProof(target))
      return this.convert(supplied(elaborator, value, this.#span), target);
    if (to !== undefined) {
      const distributed = this.#intoBranches(value, target);
      if (distributed !== undefined) return distributed;
      const carrier = this.convert(value, to.operands[0].type);
      const choice = this.#choices.behind(to, this.#span);
      return node(
        "pair",
        target,
        carrier,
        obligation(elaborator, instantiate(to, carrier), this.#span, { choice }),
      );
    }
    if (collectionType(target) !== undefined) {
      const advice =
        "a set or a map keeps the refinements of its type, so give it that type where it is made";
      complain(
        elaborator,
        "type",
        this.#span,
        (show) => `expected ${show(target)}, but this is ${show(type)}: ${advice}`,
      );
    }
    const product = expose(target);
    return product.kind === "pi" ? this.#function(value, product) : this.#data(value, target);
  }

  /** A goal about a whole `if` would know nothing of a recursive call in a branch, as in `a ∧ go (i + 1)`. */
  #intoBranches({ term, type }: Typed, target: Term): Term | undefined {
    const { library, scope } = this.#elaborator;
    const call = libraryCall(term);
    const [condition, ...branches] = call?.name === "ite" ? call.values : [];
    const selves = scope.selves.map((self) => self.variable);
    if (condition === undefined || branches.length !== 2 || !branches.every(isBinding)) return undefined;
    if (!branches.some((branch) => mentions(branch, selves))) return undefined;
    const converted = branches.map(({ operands: [known, body] }) =>
      scope.within({ variables: [known] }, () =>
        node("lambda", known, this.convert({ term: body, type }, target)),
      ),
    );
    return apply(library.instance("ite", target), condition, ...converted);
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
    if (nestedType(target) !== undefined) {
      const rule =
        "a nested datatype keeps the refinements of its elements; give the value this type where it is built";
      complain(
        elaborator,
        "type",
        this.#span,
        (show) => `expected ${show(target)}, but this is ${show(value.type)}: ${rule}`,
      );
    }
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
