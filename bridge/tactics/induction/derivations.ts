// Goals that speak of inductive predicates: induction on a derivation, or on a value, with the cases left to `smt`.

import {
  Inversion,
  lessThrough,
  newRank,
  type Ranked,
  rankedAt,
  transported,
  withRank,
} from "../../proof/predicates/cases.ts";
import { compileProof } from "../../proof/recursion/fuel.ts";
import { equals } from "../../proof/rules/equation.ts";
import { unpack } from "../../proof/rules/logic.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { partsOf } from "../../proof/rules/transport.ts";
import { apply, applyAll, at, close, hypothesis } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { obtain } from "../../term/memo.ts";
import { type Atom, asAtom } from "../../term/predicates.ts";
import { destructure } from "../../term/recognise.ts";
import { expose, freeVariables, instantiate, mentions, Substituter } from "../../term/substitute.ts";
import { node, type Term, type Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { type Closer, stepwise } from "./stepwise.ts";
import { asHypotheses, proveEach, Task } from "./task.ts";

/** The hypothesis that an induction was on, if one derivation gave all the cases of a goal. */
export interface Derived {
  readonly proof: Term;
  readonly subject: Variable | undefined;
}

/** The step of an induction, at copies of the variables that it generalises. */
interface Step {
  readonly atom: Atom;
  readonly size: Variable;
  /** Takes the general variables, a size, a derivation of that size, and a proof that it is smaller. */
  readonly self: Variable;
  readonly subject: Variable;
  readonly general: readonly Variable[];
  readonly target: Term;
}

export class DerivationProver {
  readonly #library: Library;
  readonly #closer: Closer;

  constructor(library: Library, closer: Closer) {
    this.#library = library;
    this.#closer = closer;
  }

  /**
   * Takes the goal apart, and proves each part by at most `depth` inductions, one inside the other. A part that
   * needs one is sure to fail without, so that is tried first only by `direct`, which can be brief.
   */
  async prove(
    context: readonly Variable[],
    target: Term,
    depth: number,
    direct: Closer,
  ): Promise<Derived | undefined> {
    const shape = expose(target);
    const around = async (
      wrap: (proof: Term) => Term,
      inner: readonly Variable[],
      goal: Term,
    ): Promise<Derived | undefined> => {
      const found = await this.prove(inner, goal, depth, direct);
      return found && { ...found, proof: wrap(found.proof) };
    };
    if (shape.kind === "pi") {
      const bound = new Substituter().rename(shape.operands[0]);
      return around((proof) => node("lambda", bound, proof), [...context, bound], instantiate(shape, bound));
    }
    const packed = context.find(
      (each) =>
        each.mode === "proof" &&
        expose(each.type).kind === "sigma" &&
        hasAtom(each.type) &&
        !mentions(target, [each]) &&
        !context.some(({ type }) => mentions(type, [each])),
    );
    if (packed !== undefined) {
      const { fields } = at(alternatives(packed.type) ?? [], 0);
      const opened = (proof: Term): Term =>
        unpack(packed, packed.type, target, (own) => applyAll(close("lambda", fields, proof), own));
      return around(opened, [...context.filter((each) => each !== packed), ...fields], target);
    }
    if (shape.kind === "sigma" && shape.operands[0].mode === "proof") {
      const first = hypothesis(shape.operands[0].type);
      const left = await this.prove(context, first.type, depth, direct);
      const inner = mentions(shape.operands[1], [shape.operands[0]]) ? [...context, first] : context;
      const right = left && (await this.prove(inner, instantiate(shape, first), depth, direct));
      if (left && right)
        return {
          proof: apply(node("lambda", first, node("pair", target, first, right.proof)), left.proof),
          subject: undefined,
        };
    }
    const proof = await direct(context, target);
    return proof === undefined ? this.#byInduction(context, target, depth) : { proof, subject: undefined };
  }

  async #byInduction(
    context: readonly Variable[],
    target: Term,
    depth: number,
  ): Promise<Derived | undefined> {
    const inner: Closer = async (own, goal) =>
      (await this.#closer(own, goal)) ??
      (depth > 1 ? (await this.prove(own, goal, depth - 1, async () => undefined))?.proof : undefined);
    for (const subject of context.filter(({ mode, type }) => mode === "proof" && asAtom(type))) {
      const proof = await this.#onDerivation(context, target, subject, inner);
      if (proof !== undefined) return { proof, subject };
    }
    const task = new Task({ context, facts: [], target }, []);
    const found = await stepwise(task, this.#library, inner);
    return found && { proof: task.close(found.proof), subject: undefined };
  }

  /** Every value may change from a conclusion to its premises, but for the fixed arguments and functions that are no argument. */
  async #onDerivation(
    context: readonly Variable[],
    target: Term,
    given: Variable,
    closer: Closer,
  ): Promise<Term | undefined> {
    const library = this.#library;
    const whole = asAtom(given.type) as Atom;
    const { fixed } = whole.global.predicate.family;
    const kept = freeVariables(
      ...whole.operands.filter((_, position) => fixed.includes(at(whole.global.parameters, position))),
    );
    const changing: Variable[] = [];
    for (const each of context) {
      const isFree =
        each.sort === "term" &&
        !kept.includes(each) &&
        (expose(each.type).kind !== "pi" || whole.operands.includes(each));
      if (isFree || each === given || (each.mode !== "type" && mentions(each.type, changing)))
        changing.push(each);
    }
    const outer = new Substituter();
    const general = changing.map((each) =>
      outer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"),
    );
    const [atom, result] = [outer.apply(whole) as Atom, outer.apply(target)];
    const [size, ranked] = newRank(atom);
    const inner = new Substituter();
    const copies = [...general, size, ranked].map((each) => inner.rename(each));
    const guard = hypothesis(library.is(library.call("lt", inner.apply(size), size), true));
    const self = hypothesis(close("pi", [...copies, guard], inner.apply(result)));
    const subject = at(general, changing.indexOf(given));
    const isNeeded = [result, ...general.map(({ type }) => type)].some((each) => mentions(each, [subject]));
    const visible = [
      ...context.filter((each) => !changing.includes(each)),
      ...general.filter((each) => each !== subject || isNeeded),
    ];
    const step = { atom, size, self, subject, general, target: result };
    const body = await this.#cases(
      step,
      visible,
      [],
      [{ atom, proof: subject, ranked: { size, proof: ranked }, smaller: undefined, turns: 0 }],
      closer,
    );
    if (body === undefined) return undefined;
    const induction = compileProof(library, {
      parameters: [...general, size, ranked],
      result,
      measure: size,
      self,
      body,
    });
    const opened = newRank(whole);
    return withRank(whole, given, opened, target, apply(induction, ...changing, ...opened));
  }

  /** Inverts what is `waiting`. A premise of another predicate of the group is inverted in turn, to reach those of this one. */
  async #cases(
    step: Step,
    context: readonly Variable[],
    facts: readonly Fact[],
    [next, ...waiting]: readonly Waiting[],
    closer: Closer,
  ): Promise<Term | undefined> {
    const library = this.#library;
    if (next === undefined) {
      const { names, supply } = asHypotheses(facts);
      const proof = await closer([...context, ...names], step.target);
      return proof && supply(proof);
    }
    const inversion = new Inversion(library, next.atom, next.proof, next.ranked);
    const bodies = await proveEach(inversion.cases, ({ variables, premises, descents }) => {
      const parts = premises.map((proof, position): Waiting => {
        const { size, proof: ranked, smaller } = at(descents, position);
        const below =
          next.smaller === undefined
            ? smaller
            : lessThrough(library, [size, next.ranked.size, step.size], smaller, next.smaller);
        return {
          atom: proof.type as Atom,
          proof,
          ranked: { size, proof: ranked },
          smaller: below,
          turns: next.turns + 1,
        };
      });
      const assumed = parts.flatMap((part) =>
        part.atom.global === step.atom.global ? (hypothesisAt(step, part) ?? []) : [],
      );
      const others = parts.filter(
        ({ atom, turns }) =>
          atom.global !== step.atom.global && turns < atom.global.predicate.family.members.length,
      );
      return this.#cases(
        step,
        [...context, ...variables],
        [...facts, ...assumed],
        [...waiting, ...others],
        closer,
      );
    });
    return bodies && inversion.prove(step.target, bodies);
  }
}

/** A derivation inside the one that the induction is on, and how many rules lie between them. */
interface Waiting {
  readonly atom: Atom;
  readonly proof: Term;
  readonly ranked: Ranked;
  readonly smaller: Term | undefined;
  readonly turns: number;
}

/** The induction hypothesis for a premise. Where matching does not make the arguments the premise's, equations do. Nothing if none could. */
function hypothesisAt(
  { atom, self, subject, general, target }: Step,
  { atom: premise, proof, ranked, smaller }: Waiting,
): Fact | undefined {
  const found = new Map<Term, Term>();
  const matches = (pattern: Term, term: Term): boolean => {
    const [one, other] = [destructure(pattern), destructure(term)];
    if (
      pattern.kind === "variable" &&
      pattern.sort === "term" &&
      general.includes(pattern) &&
      !found.has(pattern) &&
      !mentions(pattern.type, general)
    )
      found.set(pattern, term);
    if (one === undefined || other === undefined) return true;
    return (
      one.index === other.index &&
      one.fields.every((field, position) => matches(field, at(other.fields, position)))
    );
  };
  if (!atom.operands.every((each, position) => matches(each, at(premise.operands, position))))
    return undefined;
  // The premise speaks of the general variables too, so they are first put out of its way.
  const apart = new Substituter();
  const copies = general.map((each) => apart.rename(each));
  const [substituter, bound] = [new Substituter(), [] as Variable[]];
  const values: Term[] = [];
  let derivation = ranked.proof;
  for (const [position, copy] of copies.entries()) {
    let value = found.get(at(general, position));
    if (at(general, position) === subject) {
      const [wanted, links] = [substituter.apply(apart.apply(atom)) as Atom, new Map<number, Variable>()];
      const equate = (left: Term, right: Term, place: number): Term =>
        obtain(links, place, () => hypothesis(equals(left, right)));
      value = transported(premise, wanted, proof, equate);
      derivation = transported(premise, wanted, ranked.proof, equate, (each) => rankedAt(each, ranked.size));
      bound.push(...links.values());
    }
    if (value === undefined) bound.push(substituter.rename(copy));
    else substituter.set(copy, value);
    values.push(value ?? at(bound, bound.length - 1));
  }
  const [conclusion, call] = [
    substituter.apply(apart.apply(target)),
    apply(self, ...values, ranked.size, derivation, smaller ?? proof),
  ];
  // Values come first, so that one trigger can find them all.
  const isEarly = (each: Variable): boolean =>
    each.mode !== "proof" &&
    !mentions(
      each.type,
      bound.filter(({ mode }) => mode === "proof"),
    );
  const ordered = [...bound.filter(isEarly), ...bound.filter((each) => !isEarly(each))];
  return { statement: close("pi", ordered, conclusion), proof: close("lambda", ordered, call) };
}

export function hasAtom(proposition: Term): boolean {
  const shape = expose(proposition);
  if (shape.sort !== "proposition") return false;
  return asAtom(shape) !== undefined || (shape.kind !== "equal" && partsOf(shape).some(hasAtom));
}
