// From a term to an equal one that has simple types: with no proofs, ghosts or subsets, and with a stand-in for
// each function that takes or gives those. What cannot be erased is left as it is.

import { signatureOf } from "../../evaluate/values.ts";
import {
  carry,
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
  within,
} from "../../proof/rules/equation.ts";
import {
  applyLambdas,
  contract,
  type Match,
  matchOf,
  select,
  unfold,
  unroll,
} from "../../proof/rules/steps.ts";
import { placeAt, rewriteRight } from "../../proof/rules/transport.ts";
import { apply, applyAll, at, bare, motive, spine } from "../../term/build.ts";
import { specialisedSpine } from "../../term/dictionaries.ts";
import type { Library } from "../../term/library.ts";
import { refinedIn } from "../../term/recognise.ts";
import { asSubset, carrierOf } from "../../term/subsets.ts";
import { expose, freeVariables, instantiate, mentions, substitute } from "../../term/substitute.ts";
import { type Binding, node, type Term, variable } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";
import { required } from "./clauses.ts";
import type { Total, Totals } from "./totals.ts";

/** A match in a term, and what an equation about it says of the whole. */
interface Waiting {
  readonly match: Match;
  readonly around: (step: Equation) => Equation;
}

export class Eraser {
  readonly #library: Library;
  readonly #totals: Totals;
  readonly #opened: ReadonlyMap<Term, Equation>;
  readonly #tick: () => void;

  constructor(library: Library, totals: Totals, opened: ReadonlyMap<Term, Equation>, tick: () => void) {
    this.#library = library;
    this.#totals = totals;
    this.#opened = opened;
    this.#tick = tick;
  }

  /** From a call, or from what a call holds, to the body as it was written. */
  opened(term: Term): Equation | undefined {
    return underCarrier(term, (call) => {
      const { head } = spine(call);
      if (head.kind !== "global" || this.#library.hides(head)) return undefined;
      const equation = this.#library.companion(head.global, "equation");
      return equation ? unroll(call, equation) : unfold(call);
    });
  }

  erase(given: Term): Equation {
    if (given.sort !== "term") return reflexive(given);
    const reduced = this.#reduced(given);
    const term = reduced.right;
    const call = refinedIn(term) ?? term;
    const { head, values } = specialisedSpine(call);
    const { head: definition } = spine(head);
    const isMade = term.kind === "pair" || (definition.kind === "global" && !isPlain(head));
    const wrapper = isMade ? this.#totals.wrapperOf(typeOf(term)) : undefined;
    if (wrapper !== undefined) return transitive(reduced, this.#wrapped(term, wrapper));
    const isHeld = call !== term && matchOf(call) === undefined && isPlain(head);
    if (isHeld)
      return transitive(reduced, required(underCarrier(term, () => this.#operandwise(head, values))));
    if (matchOf(call) !== undefined || expose(typeOf(call)).kind === "pi") return reduced;
    if (call === term && isPlain(head)) return transitive(reduced, this.#operandwise(head, values));
    if (definition.kind !== "global" || asSubset(typeOf(term))) return reduced;
    this.#totals.see(term);
    const total = this.#totals.of(head);
    const direct = total && this.#byStandIn(term, head, total);
    if (direct !== undefined) return transitive(reduced, direct);
    const body = this.#library.companion(definition.global, "equation") ? undefined : this.opened(term);
    return body ? transitive(reduced, body, this.erase(body.right)) : reduced;
  }

  /**
   * Reduces a body as far as its next match. That is the one at its head, or else one among its operands that has
   * proofs from around it, and so is no function of values alone.
   */
  nextMatch(body: Term, isOperand = false): { step: Equation; waiting: Waiting | undefined } {
    const step = this.#reduced(body);
    const term = step.right;
    const inner = refinedIn(term);
    const match = matchOf(inner ?? term);
    if (match !== undefined) {
      const isWanted = !isOperand || inner || freeVariables(term).some(({ mode }) => mode === "proof");
      const around = (taken: Equation): Equation => required(underCarrier(term, () => taken));
      return { step, waiting: isWanted ? { match, around } : undefined };
    }
    const { head, values } = specialisedSpine(term);
    for (const [position, value] of inner === undefined && isPlain(head) ? values.entries() : []) {
      const { step: own, waiting } = this.nextMatch(value, true);
      if (waiting === undefined) continue;
      const placed = (each: Equation): Equation =>
        within(each, (side) => applyAll(head, values.with(position, side)));
      const around = (taken: Equation): Equation => placed(waiting.around(taken));
      return { step: transitive(step, placed(own)), waiting: { match: waiting.match, around } };
    }
    return { step, waiting: undefined };
  }

  /** Past each `let`, and each match on a value of a subset, at the head. */
  #reduced(term: Term): Equation {
    let chain = reflexive(term);
    for (let step = this.#step(term); step !== undefined; step = this.#step(chain.right))
      chain = transitive(chain, step);
    return chain;
  }

  #step(term: Term): Equation | undefined {
    this.#tick();
    const { head, values } = spine(term);
    if (head.kind === "lambda" && values.length > 0) return applyLambdas(reflexive(term), 1);
    const match = matchOf(term);
    if (match === undefined || !asSubset(typeOf(match.scrutinee))) return undefined;
    const { scrutinee } = match;
    const isKnown = scrutinee.kind === "pair" || this.#opened.has(scrutinee);
    if (refinedIn(term) !== undefined && !isKnown) return underCarrier(term, (inner) => this.#step(inner));
    return select(this.#library, match, this.#asPair(scrutinee));
  }

  #asPair(value: Term): Equation {
    return value.kind === "pair" ? reflexive(value) : (this.#opened.get(value) ?? expanded(value));
  }

  #operandwise(head: Term, values: readonly Term[]): Equation {
    const operands = [...values];
    let whole = reflexive(applyAll(head, values));
    for (const [position, value] of values.entries()) {
      const step = this.erase(value);
      if (step.proof === undefined) continue;
      whole = transitive(
        whole,
        within(step, (side) => applyAll(head, operands.with(position, side))),
      );
      operands[position] = step.right;
    }
    return whole;
  }

  #wrapped(value: Term, { standIn, agreement }: Total): Equation {
    const paired = this.#asPair(value);
    const [held, evidence] = [at(paired.right.operands, 1), at(paired.right.operands, 2)];
    const agreed = {
      left: paired.right,
      right: apply(standIn, held),
      proof: apply(agreement, held, evidence),
    };
    return transitive(paired, agreed, this.#operandwise(standIn, [held]));
  }

  #byStandIn(term: Term, head: Term, { standIn, agreement }: Total): Equation | undefined {
    const { parameters } = signatureOf(typeOf(head));
    const isRefined = parameters.map(({ mode, type }) => mode !== "proof" && asSubset(type) !== undefined);
    const argumentsOf = (whole: Term): readonly Term[] => specialisedSpine(refinedIn(whole) ?? whole).values;
    const paired = underCarrier(term, (call) =>
      isRefined.reduce((chain: Equation | undefined, isOwn, position) => {
        const value = chain && isOwn ? at(argumentsOf(chain.right), position) : undefined;
        if (chain === undefined || value === undefined) return chain;
        const path = [
          ...parameters.slice(position + 1).map(() => 0),
          1,
          ...(value.kind === "ghost" ? [0] : []),
        ];
        return rewriteRight(chain, placeAt(...path), this.#asPair(bare(value)));
      }, reflexive(call)),
    );
    if (paired === undefined) return undefined;
    const given = argumentsOf(paired.right).flatMap((value, position) =>
      isRefined[position] ? bare(value).operands.slice(1) : [bare(value)],
    );
    const values = given.filter(({ sort }) => sort === "term");
    const agreed = {
      left: paired.right,
      right: applyAll(standIn, values),
      proof: applyAll(agreement, given),
    };
    return transitive(paired, agreed, this.#operandwise(standIn, values));
  }
}

/**
 * Whether a function takes values alone, and no type in its signature depends on them. A polymorphic definition is
 * plain at a subset too, since it does not look into its values.
 */
function isPlain(head: Term): boolean {
  const typesOf = (type: Term): Term[] => {
    const { parameters, result } = signatureOf(type);
    return [result, ...parameters.map((each) => each.type)];
  };
  const { parameters } = signatureOf(typeOf(head));
  const { head: definition } = spine(head);
  if (definition.kind === "global" && typesOf(definition.global.statement).some((each) => asSubset(each)))
    return false;
  return (
    parameters.every(({ mode }) => mode === "value") &&
    !typesOf(typeOf(head)).some((each) => mentions(each, parameters))
  );
}

/** Unlike `carrierOf`, this leaves a pair whole. */
export function heldBy(value: Term, type: Term): Term {
  const hole = variable("", "value", type);
  return substitute(carrierOf(hole, type), [hole], [value]);
}

/** A step on a term, or on the value of a subset that the term is taken out of. */
function underCarrier(term: Term, step: (inner: Term) => Equation | undefined): Equation | undefined {
  const inner = refinedIn(term);
  const taken = step(inner ?? term);
  return inner && taken ? within(taken, (side) => heldBy(side, typeOf(inner))) : taken;
}

/** A value of a subset is the pair of what it holds and a proof. */
export function expanded(value: Term): Equation {
  const type = typeOf(value);
  const subset: Binding = required(asSubset(type));
  const held = (whole: Term): Term => heldBy(whole, type);
  const byCases = (
    whole: Term,
    claim: (each: Term) => Term,
    prove: (pair: Term, back: Equation) => Term,
  ): Term =>
    eliminate(motive(type, claim), whole, alternatives(type) ?? [], ({ value: pair }) =>
      prove(pair, symmetric(required(contract(held(pair))))),
    );
  const evidence = (whole: Term): Term =>
    byCases(
      whole,
      (each) => instantiate(subset, held(each)),
      (pair, back) => carry(back, (side) => instantiate(subset, side), at(pair.operands, 2)),
    );
  const paired = (whole: Term): Term => node("pair", type, held(whole), evidence(whole));
  const proof = byCases(
    value,
    (each) => equals(each, paired(each)),
    (pair, back) => proofOf(required(rewriteRight(reflexive(pair), placeAt(1), back))),
  );
  return { left: value, right: paired(value), proof };
}
