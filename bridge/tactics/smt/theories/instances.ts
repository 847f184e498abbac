// A quantified formula is an atom to the solver. When a model takes one to hold or to fail, this adds what that
// means: a witness, or the instances that the model does not satisfy already.
//
// A goal's own terms are of generation 0, and the new terms of an instance are one later than those that called for it.
// Earlier generations go first, so a quantifier that feeds on its own instances cannot crowd out the others.

import { hasWitness, isInhabited, vacuously } from "../../../proof/rules/quantifiers.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, not } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { isInt, isNat } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { substitute } from "../../../term/substitute.ts";
import type { Binding, Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Quantified } from "../claims.ts";
import type { Vertex } from "../graph.ts";
import {
  blindChoices,
  type Choice,
  equatedChoices,
  matchedChoices,
  type Supply,
} from "../quantifiers/choices.ts";
import { Matcher } from "../quantifiers/matching.ts";
import { groundCallsIn, type Triggers, triggersOf } from "../quantifiers/triggers.ts";
import { Universal } from "../quantifiers/universal.ts";
import { type Truth, Valuation } from "../quantifiers/valuation.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { caseOf } from "./cases.ts";

/**
 * strict and liberal: by those triggers. blind: at the bounds of numbers, and at any terms of the right types.
 * sparing: blind, but only for an `∃` that is denied, and a few for a `∀` that nothing has called for.
 */
type Effort = "strict" | "liberal" | "sparing" | "blind";

/** The last generation that is made before any guess. Each guess allows one more. */
const EARLY_GENERATIONS = 3;
const [MOST_SPARING_ROUNDS, MOST_GUESSES] = [4, 8];
const MOST_INSTANCES = 3000;
/** After so many rounds in a row, the other theories get a turn. */
const MOST_ROUNDS_IN_A_ROW = 12;
/** For one quantifier in one round: how many choices are looked at, and how many are taken. */
const [MOST_CHOICES, MOST_MATCHED, MOST_BLIND, MOST_SPARING] = [2000, 30, 12, 2];
const MOST_NESTED = 3;

interface State {
  readonly universal: Universal;
  readonly triggers: Triggers;
  readonly taken: Set<string>;
  isCurried: boolean;
}

interface Candidate {
  readonly values: readonly Term[];
  readonly key: string;
  readonly generation: number;
  /** Whether the model satisfies the instance. */
  readonly truth: Truth;
}

interface Round extends Supply {
  readonly valuation: Valuation;
}

export class Instances extends Theory {
  readonly #states = new Map<Binding, State>();
  readonly #witnessed = new Set<Binding>();
  readonly #generations = new Map<Vertex, number>();
  readonly #numbers = new TermMap<number>();
  #serial = 0;
  #count = 0;
  #roundsInARow = 0;
  #sparingRounds = 0;
  #guesses = 0;

  get roundsInARow(): number {
    return this.#roundsInARow;
  }

  /** Whether there is a quantifier, and time to spend on it. */
  get mayGuess(): boolean {
    const { setting, clauses } = this.problem;
    return !setting.isGround && !setting.isQuick && clauses.claims.quantified.length > 0;
  }

  override check(model: Model, truths: readonly boolean[]): void {
    const mayGoOn = !this.problem.setting.isGround && this.#roundsInARow < MOST_ROUNDS_IN_A_ROW;
    const efforts: Effort[] = this.#sparingRounds < MOST_SPARING_ROUNDS ? ["strict", "sparing"] : ["strict"];
    const effort = mayGoOn ? this.#add(model, truths, efforts) : undefined;
    this.#roundsInARow = effort === undefined ? 0 : this.#roundsInARow + 1;
    if (effort === "sparing") this.#sparingRounds++;
  }

  override guess(model: Model, truths: readonly boolean[]): void {
    if (this.mayGuess && this.#guesses++ < MOST_GUESSES)
      this.#add(model, truths, ["strict", "liberal", "blind"]);
  }

  override obstacle(): string | undefined {
    return this.problem.clauses.claims.quantified.length > 0
      ? "no instance of a quantifier that it tried was enough, so give instances, as in `smt [h a]`, or witnesses, or try `atp`"
      : undefined;
  }

  /** For the claims that a model relies on, with the first effort that adds anything. Gives that one. */
  #add(model: Model, truths: readonly boolean[], efforts: readonly Effort[]): Effort | undefined {
    const { problem, graph, library } = this;
    const { inhabitants, assumptions, size } = problem;
    const relied = problem.clauses.claims.quantified.filter(
      (each, position) => truths[position] && !caseOf(each),
    );
    if (relied.length === 0) return undefined;
    for (const claim of relied) if (isUniversal(claim)) this.#stateOf(claim.quantifier);
    const matcher = new Matcher(graph, model, graph.vertices);
    const valuation = new Valuation(graph, model, matcher);
    const round = {
      library,
      matcher,
      valuation,
      inhabitants,
      variables: assumptions.values,
      tick: graph.carrier.tick,
    };
    for (const claim of relied) if (!isUniversal(claim)) this.#witness(claim.quantifier);
    for (const effort of efforts) {
      const states = relied
        .filter(isUniversal)
        .map(({ quantifier }) => this.#stateOf(quantifier))
        .filter((state) => effort !== "sparing" || isExistential(state) || isIdleRange(state));
      const found = states.map((state) => this.#candidates(state, round, effort));
      if (effort === "blind") for (const state of states) this.#curry(state);
      if (found.flat().some(({ truth }) => truth !== true)) {
        for (const [position, state] of states.entries())
          for (const candidate of at(found, position)) this.#instantiate(state, candidate);
      }
      if (problem.size > size) return effort;
    }
    return undefined;
  }

  #assert(fact: Fact, quantifier: Binding): void {
    this.problem.clauses.claims.explaining(quantifier, () => this.problem.add(fact));
  }

  #witness(quantifier: Binding): void {
    if (this.#witnessed.has(quantifier) || this.#count >= MOST_INSTANCES) return;
    const { type } = quantifier.operands[0];
    const inhabitant = this.problem.inhabitants.of(type);
    const emptiness = this.problem.assumptions.proofOf(not(isInhabited(type)));
    if (emptiness !== undefined) this.#assert(vacuously(quantifier, emptiness), quantifier);
    else if (inhabitant !== undefined) {
      const { length } = this.problem.assumptions.facts;
      this.problem.assumptions.assume(hasWitness(quantifier, inhabitant));
      for (const fact of this.problem.assumptions.facts.slice(length)) this.#assert(fact, quantifier);
    } else {
      this.problem.wanted.push(isInhabited(type));
      return;
    }
    this.#witnessed.add(quantifier);
    this.#count++;
  }

  #stateOf(quantifier: Binding): State {
    return obtain(this.#states, quantifier, () => {
      const universal = new Universal(quantifier);
      const triggers = triggersOf(this.library, universal.variables, universal.body);
      const { preconditions } = this.problem.clauses.claims;
      for (const call of groundCallsIn(this.library, universal.variables, universal.body)) {
        const term = preconditions.detached(call.term, call.bound);
        if (term !== undefined) this.graph.vertex(term);
      }
      return { universal, triggers, taken: new Set(), isCurried: false };
    });
  }

  #curry(state: State): void {
    const curried = state.isCurried ? undefined : state.universal.curried();
    state.isCurried = true;
    if (curried !== undefined) this.#assert(curried, state.universal.quantifier);
  }

  /** The best first. One that the model satisfies may save a round, so it is among them if it is sure to be cheap. */
  #candidates(state: State, round: Round, effort: Effort): Candidate[] {
    const { universal, triggers, taken } = state;
    const isMatched = effort === "strict" || effort === "liberal";
    const choices = isMatched
      ? chained(equatedChoices(universal), matchedChoices(universal, triggers[effort], triggers.holes, round))
      : blindChoices(universal, triggers, round);
    const isFlat = triggers.holes.length === universal.variables.length;
    const lastCheap = !isFlat ? 0 : isExistential(state) ? EARLY_GENERATIONS : effort === "strict" ? 1 : 0;
    const numberOf = (value: Term): number => this.#numbers.obtain(value, () => this.#serial++);
    const [found, keys, classes] = [[] as Candidate[], new Set<string>(), new Set<string>()];
    let looked = 0;
    for (const { values, matched } of choices) {
      if (++looked > MOST_CHOICES + taken.size) break;
      const key = values.map(numberOf).join();
      if (taken.has(key) || keys.has(key)) continue;
      keys.add(key);
      const generation = 1 + Math.max(0, ...[...values, ...matched].map((each) => this.#generationOf(each)));
      if (generation > EARLY_GENERATIONS + this.#guesses || !fits(universal, values)) continue;
      const body = round.valuation.truthOf(universal.body, universal.variables, values);
      const own = values.map((each) => round.matcher.classOf(each) ?? numberOf(each)).join();
      const truth = classes.has(own) || (body === undefined ? body : body !== isExistential(state));
      classes.add(own);
      if (truth !== true || generation <= lastCheap) found.push({ values, key, generation, truth });
    }
    const rank = ({ truth }: Candidate): number => (truth === undefined ? 1 : truth ? 2 : 0);
    found.sort((one, other) => rank(one) - rank(other) || one.generation - other.generation);
    const blind = effort === "sparing" && !isExistential(state) ? MOST_SPARING : MOST_BLIND;
    // Each instance of a nested quantifier brings further ones, so guesses at those multiply.
    return found.slice(0, isMatched ? MOST_MATCHED : isFlat ? blind : Math.min(blind, MOST_NESTED));
  }

  /** If the only quantifier in the instance is an `∃`, it gets its witness at once. */
  #instantiate({ universal, taken }: State, { values, key, generation }: Candidate): void {
    const { problem, graph } = this;
    if (++this.#count > MOST_INSTANCES) return;
    taken.add(key);
    const { quantified } = problem.clauses.claims;
    const [vertices, claims] = [graph.vertices.length, quantified.length];
    graph.level = Math.max(0, ...values.map((value) => graph.find(value)?.level ?? 0));
    this.#assert(universal.instance(values), universal.quantifier);
    const [inner, another] = quantified.slice(claims);
    if (inner !== undefined && another === undefined && !isUniversal(inner)) this.#witness(inner.quantifier);
    problem.complete();
    for (const vertex of graph.vertices.slice(vertices)) this.#generations.set(vertex, generation);
  }

  /** What another theory made is as late as its operands. */
  #generationOf(term: Term): number {
    const of = (vertex: Vertex): number =>
      obtain(this.#generations, vertex, () =>
        Math.max(0, ...vertex.operands.map((operand) => of(at(this.graph.vertices, operand)))),
      );
    const vertex = this.graph.find(term);
    return vertex === undefined ? 0 : of(vertex);
  }
}

/** Whether it is a `∀` that holds or an `∃` that fails. */
function isUniversal({ quantifier, holds }: Quantified): boolean {
  return holds === (quantifier.kind === "pi");
}

/** Whether it is about one or two numbers, and has no instance yet. */
function isIdleRange({ universal: { variables }, taken }: State): boolean {
  return (
    taken.size === 0 && variables.length <= 2 && variables.every(({ type }) => isNat(type) || isInt(type))
  );
}

function isExistential({ universal }: State): boolean {
  return universal.quantifier.kind === "sigma";
}

function fits({ variables }: Universal, values: readonly Term[]): boolean {
  return variables.every(({ type }, position) =>
    same(substitute(type, variables, values), typeOf(at(values, position))),
  );
}

function* chained(...sources: readonly Iterable<Choice>[]): Generator<Choice> {
  for (const source of sources) yield* source;
}
