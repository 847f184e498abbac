// The arguments of a call whose type parameters are open. Those with a type of their own are elaborated first, for the
// bounds that they give. The parameters are then chosen, and every argument is brought to its parameter's type.

import { Failure } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { type Expression, unwrap } from "../syntax/tree.ts";
import { at } from "../term/build.ts";
import { collectionType } from "../term/dictionaries.ts";
import { asSubset, baseOf, widened } from "../term/subsets.ts";
import { expose, isUnsolved, mentions, Substituter, unknownsIn } from "../term/substitute.ts";
import { type Term, UNIT_TYPE, type Unknown, unknown, type Variable } from "../term/term.ts";
import { checkpoint, type Elaborator, foreseenType } from "./elaborator.ts";
import { FLEXIBLE, hasOwnType, innerFlexibility } from "./flexibility.ts";
import { hasInt, orSigned } from "./notation/signs.ts";
import type { Typed } from "./scope.ts";
import { Bounds, isRefined } from "./unify/bounds.ts";

/** A parameter with its argument. Its type may mention the parameters before it. */
export interface Slot {
  readonly parameter: Variable;
  readonly value: Expression;
  /** For a proof that is left out. `value` is then where it would have stood. */
  readonly isOmitted?: boolean;
}

export interface Call {
  readonly slots: readonly Slot[];
  readonly span: Span;
  /** The proof parameters after the last argument. */
  readonly preconditions?: readonly Variable[];
  /** The type of the call, and the one that it is to have. */
  readonly result?: readonly [own: Term, expected: Term] | undefined;
}

/** Elaborated arguments, and their substitution for the parameters. */
export function elaborateArguments(
  elaborator: Elaborator,
  call: Call,
): { terms: Term[]; substituter: Substituter } {
  const [first, second] = call.slots.filter(
    ({ parameter, isOmitted }) => !isOmitted && isUnsolved(parameter.type),
  );
  if (first === undefined || second === undefined) return instantiated(elaborator, call, false);
  return orSigned(
    elaborator,
    first.value,
    () => instantiated(elaborator, call, false),
    () => instantiated(elaborator, call, true),
  );
}

/** With `isSigned`, the arguments that hold an `Int` have the first say in the type parameters. */
function instantiated(
  elaborator: Elaborator,
  call: Call,
  isSigned: boolean,
): { terms: Term[]; substituter: Substituter } {
  const [instantiation, substituter] = [new Instantiation(elaborator, call, isSigned), new Substituter()];
  const terms = call.slots.map((slot) => {
    const { parameter, value, isOmitted } = slot;
    instantiation.choose(parameter.type);
    const domain = substituter.apply(parameter.type);
    const typed = instantiation.inferred.get(slot);
    const term = isOmitted
      ? elaborator.evidence.obligation(domain, value)
      : erasing(elaborator, slot, () =>
          typed ? elaborator.convert(typed, domain, value) : elaborator.elaborate(value, domain),
        ).term;
    substituter.set(parameter, term);
    return term;
  });
  if (call.result !== undefined) instantiation.choose(call.result[0]);
  return { terms, substituter };
}

function erasing({ scope }: Elaborator, { parameter }: Slot, body: () => Typed): Typed {
  return scope.upgraded(body, () => parameter.mode === "ghost");
}

function openIn(type: Term): Unknown[] {
  return unknownsIn(type).filter(({ sort }) => sort === "type");
}

function isContainerOf({ sort, type }: Variable, parameter: Unknown): boolean {
  return sort === "term" && expose(baseOf(type)) !== parameter && openIn(type).includes(parameter);
}

class Instantiation {
  /** The arguments that have been elaborated for their types. */
  readonly inferred = new Map<Slot, Typed>();
  readonly #elaborator: Elaborator;
  readonly #span: Span;
  readonly #bounds: Bounds;
  readonly #parameters: readonly Variable[];
  readonly #unknowns: readonly Term[];

  constructor(elaborator: Elaborator, { slots, span, preconditions = [], result }: Call, isSigned: boolean) {
    this.#elaborator = elaborator;
    this.#span = span;
    this.#bounds = new Bounds(elaborator.unifier);
    this.#parameters = [...slots.map(({ parameter }) => parameter), ...preconditions];
    const open = (): Slot[] =>
      slots.filter(({ parameter, isOmitted }) => !isOmitted && isUnsolved(parameter.type));
    this.#unknowns = [...new Set(open().flatMap(({ parameter }) => openIn(parameter.type)))];
    if (result !== undefined && isUnsolved(result[0])) this.#expect(open(), ...result);
    // A proof cannot be coerced, so what it says of a type is final.
    for (const slot of open()) {
      const { parameter, value } = slot;
      if (
        parameter.mode === "proof" &&
        !this.#isDependent(parameter.type) &&
        hasOwnType(elaborator, value, true)
      )
        this.inferred.set(slot, elaborator.elaborate(value, parameter.type));
    }
    const values = open().filter(({ parameter }) => parameter.mode !== "proof");
    const byFlexibility = (one: Slot, other: Slot): number =>
      innerFlexibility(elaborator, one.value) - innerFlexibility(elaborator, other.value);
    const leads = (slot: Slot): boolean =>
      isSigned ? hasInt(foreseenType(elaborator, slot.value) ?? UNIT_TYPE) : this.#hasOwnType(slot);
    const untyped = values
      .sort(byFlexibility)
      .filter((slot) => !leads(slot) || !this.#infer(slot, this.#mayLearn(slot)));
    for (const { parameter } of untyped) this.#bounds.constrain(parameter.type, undefined);
    this.#inferUntyped(untyped.filter(({ parameter }) => !this.#isDependent(parameter.type)));
  }

  /** Solves the parameters in a type that have bounds. */
  choose(type: Term): void {
    const { unifier, evidence } = this.#elaborator;
    for (const parameter of openIn(type).filter((each) => this.#bounds.isBounded(each))) {
      // What later parameters say of a container, such as a bound on an index, would be lost by coercing it.
      const isKept = this.#parameters.some(
        (own) =>
          isContainerOf(own, parameter) && this.#parameters.some((later) => mentions(later.type, [own])),
      );
      const all = this.#bounds.candidates(parameter);
      // A set or a map cannot lose a refinement, so only a container gives one to what is compared or is put in a map.
      const isStored = this.#parameters.some(
        (own) => collectionType(own.type) && isContainerOf(own, parameter),
      );
      const isPlain =
        (isStored || unifier.isConstrained(parameter)) &&
        !this.#bounds.of(parameter).some(({ isDeep }) => isDeep);
      const candidates = isPlain ? [widened(at(all, 0))] : all.slice(0, isKept ? 1 : undefined);
      unifier.unify(parameter, evidence.choose(candidates, this.#span, this.#unknowns.indexOf(parameter)));
    }
  }

  #isDependent(type: Term): boolean {
    return mentions(type, this.#parameters);
  }

  #hasOwnType({ parameter: { type }, value }: Slot): boolean {
    return hasOwnType(
      this.#elaborator,
      value,
      expose(baseOf(type)).kind !== "unknown" && !this.#isDependent(type),
    );
  }

  /** The expected type decides at once, unless a container might have to be coerced where it could be left as it is. */
  #expect(slots: readonly Slot[], own: Term, expected: Term): void {
    this.#bounds.constrain(own, expected, true);
    const isPlain = slots.every(({ parameter: { type } }) => expose(type).kind !== "pi" && !asSubset(type));
    const isDependent = this.#parameters.some(({ type }) => this.#isDependent(type));
    for (const parameter of openIn(own)) {
      const bound = this.#bounds
        .of(parameter)
        .find(({ type, isDeep }) => type && (isDeep || !isRefined(type)));
      const users = slots.filter((slot) => openIn(slot.parameter.type).includes(parameter));
      const hasContainer = users.some(
        (slot) => isContainerOf(slot.parameter, parameter) && this.#hasOwnType(slot),
      );
      if (bound?.type && (!hasContainer || (isPlain && !isDependent && users.length > 1)))
        this.#elaborator.unifier.unify(parameter, bound.type);
    }
  }

  /**
   * Whether the argument's type agrees with the bounds so far.
   * If not, or if it fails and `mayFail`, it is forgotten: it may do once it is told its type.
   */
  #infer(slot: Slot, mayFail: boolean): boolean {
    const [elaborator, { type }] = [this.#elaborator, slot.parameter];
    const substituter = new Substituter();
    for (const parameter of unknownsIn(type)) {
      const wanted = this.#bounds
        .of(parameter)
        .find((bound) => bound.isExpected && bound.isDeep && bound.type && isRefined(bound.type));
      substituter.set(parameter, wanted?.type ?? unknown(parameter.sort === "type" ? "type" : "term"));
    }
    const hint = [type, baseOf(type)].find(
      (each) => !this.#isDependent(each) && expose(each).kind !== "unknown",
    );
    const forget = checkpoint(elaborator);
    try {
      const typed = erasing(elaborator, slot, () =>
        elaborator.infer(slot.value, hint && substituter.apply(hint)),
      );
      if (typed.term.sort === "term" && this.#bounds.constrain(type, typed.type))
        this.inferred.set(slot, typed);
    } catch (error) {
      if (!mayFail || !(error instanceof Failure) || error.cause !== "type") throw error;
    }
    if (!this.inferred.has(slot)) forget();
    return this.inferred.has(slot);
  }

  /** An argument that fails is tried again only if it can then be told more, or else a nest of calls would take exponential time. */
  #mayLearn({ parameter, value }: Slot): boolean {
    const isExpected = openIn(parameter.type).some((each) =>
      this.#bounds.of(each).some((bound) => bound.isExpected),
    );
    return isExpected || !["application", "binary"].includes(unwrap(value).kind);
  }

  /** An argument with no type of its own is asked for one only if some parameter has no other bound. */
  #inferUntyped(slots: readonly Slot[]): void {
    const [elaborator, bounds] = [this.#elaborator, this.#bounds];
    const lacksBound = (type: Term): boolean => openIn(type).some((each) => !bounds.isBounded(each));
    /** A function whose own parameters have no type yet comes just before the numerals. */
    const rank = ({ parameter, value }: Slot): number => {
      const shape = expose(parameter.type);
      const isBlind = shape.kind === "pi" && inputsOf(shape).some(lacksBound);
      return isBlind ? FLEXIBLE - 0.5 : innerFlexibility(elaborator, value);
    };
    for (let waiting = slots; ; ) {
      waiting = waiting.filter(({ parameter }) => lacksBound(parameter.type));
      if (waiting.length === 0) return;
      const ranks = waiting.map(rank);
      const lowest = ranks.reduce((low, each) => Math.min(low, each));
      const slot = at(waiting, ranks.indexOf(lowest));
      waiting = waiting.filter((each) => each !== slot);
      this.choose(slot.parameter.type);
      if (lowest === FLEXIBLE) elaborator.unifier.guess(slot.parameter.type);
      // A λ may take apart a parameter whose type a later argument shows.
      this.#infer(slot, unwrap(slot.value).kind === "binder" && waiting.length > 0);
    }
  }
}

function inputsOf(type: Term): Term[] {
  const shape = expose(type);
  return shape.kind === "pi" ? [shape.operands[0].type, ...inputsOf(shape.operands[1])] : [];
}
