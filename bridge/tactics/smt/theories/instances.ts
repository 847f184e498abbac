// A quantified formula is an atom to the solver. When a model takes one to hold or to fail, this adds what that
// means: a witness, or instances at terms of the goal.

import type { Inhabitants } from "../../../proof/inhabitants.ts";
import { hasWitness, isInhabited, vacuously } from "../../../proof/rules/quantifiers.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, not } from "../../../term/build.ts";
import { same, TermMap } from "../../../term/compare.ts";
import { libraryCall } from "../../../term/library.ts";
import { mentions, substitute } from "../../../term/substitute.ts";
import type { Binding, Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Assumptions } from "../assumptions.ts";
import type { Quantified } from "../claims.ts";
import type { Graph } from "../graph.ts";
import { boundsOf, combinationsOf } from "../quantifiers/bounds.ts";
import { Matcher } from "../quantifiers/matching.ts";
import { type Triggers, triggersOf } from "../quantifiers/triggers.ts";
import { Universal } from "../quantifiers/universal.ts";
import type { Model } from "../query.ts";

/** strict and liberal: by those triggers. blind: at any terms of the right types, and at the bounds of numbers. */
export type Effort = "strict" | "liberal" | "blind";

const MOST_INSTANCES = 3000;
/** For one quantifier in one round: how many choices are looked at, and how many are taken. */
const [MOST_CHOICES, MOST_TAKEN] = [2000, 40];

interface State {
  readonly universal: Universal;
  readonly triggers: Triggers;
  readonly taken: (readonly Term[])[];
  isCurried: boolean;
}

export class Instances {
  /** Propositions that the whole goal must be split on: that a type is inhabited. */
  readonly wanted: Term[] = [];
  readonly #graph: Graph;
  readonly #assumptions: Assumptions;
  readonly #inhabitants: Inhabitants;
  readonly #assert: (fact: Fact, about: Binding) => void;
  readonly #states = new Map<Binding, State>();
  readonly #witnessed = new Set<Binding>();
  readonly #numbers = new TermMap<number>();
  #serial = 0;
  #count = 0;

  constructor(
    graph: Graph,
    assumptions: Assumptions,
    inhabitants: Inhabitants,
    assert: (fact: Fact, about: Binding) => void,
  ) {
    this.#graph = graph;
    this.#assumptions = assumptions;
    this.#inhabitants = inhabitants;
    this.#assert = assert;
  }

  /** For the claims that a model makes true. Whether there was anything to add. */
  add(claims: readonly Quantified[], model: Model, effort: Effort): boolean {
    const [count, matcher] = [this.#count, new Matcher(this.#graph, model)];
    for (const { quantifier, holds } of claims) {
      if (this.#count >= MOST_INSTANCES) break;
      if (holds === (quantifier.kind === "pi")) this.#instantiate(this.#stateOf(quantifier), matcher, effort);
      else if (!this.#witnessed.has(quantifier)) this.#witness(quantifier);
    }
    return this.#count > count;
  }

  #witness(quantifier: Binding): void {
    const { type } = quantifier.operands[0];
    const [inhabitant, emptiness] = [
      this.#inhabitants.of(type),
      this.#assumptions.proofOf(not(isInhabited(type))),
    ];
    if (emptiness !== undefined) this.#assert(vacuously(quantifier, emptiness), quantifier);
    else if (inhabitant !== undefined) {
      const { length } = this.#assumptions.facts;
      this.#assumptions.assume(hasWitness(quantifier, inhabitant));
      for (const fact of this.#assumptions.facts.slice(length)) this.#assert(fact, quantifier);
    } else {
      this.wanted.push(isInhabited(type));
      return;
    }
    this.#witnessed.add(quantifier);
    this.#count++;
  }

  #stateOf(quantifier: Binding): State {
    let state = this.#states.get(quantifier);
    if (state === undefined) {
      const universal = new Universal(quantifier);
      const triggers = triggersOf(this.#graph.library, universal.variables, universal.body);
      state = { universal, triggers, taken: [], isCurried: false };
      this.#states.set(quantifier, state);
    }
    return state;
  }

  #instantiate(state: State, matcher: Matcher, effort: Effort): void {
    const { universal, taken } = state;
    const curried = effort === "blind" && !state.isCurried ? universal.curried() : undefined;
    if (curried !== undefined) {
      state.isCurried = true;
      this.#assert(curried, universal.quantifier);
      this.#count++;
    }
    const numberOf = (value: Term): number => this.#numbers.obtain(value, () => this.#serial++);
    const keyOf = (values: readonly Term[]): string => values.map(numberOf).join();
    const classesOf = (values: readonly Term[]): string =>
      values.map((each) => matcher.classOf(each) ?? numberOf(each)).join();
    const [keys, classes] = [new Set(taken.map(keyOf)), new Set(taken.map(classesOf))];
    // The model has not been told about the first kind. The second saves a round, if there is room for it.
    const [novel, alike]: [Term[][], Term[][]] = [[], []];
    let looked = 0;
    for (const values of effort === "blind"
      ? this.#blind(state, matcher)
      : this.#matched(state, matcher, effort)) {
      if (++looked > MOST_CHOICES + taken.length || novel.length >= MOST_TAKEN) break;
      if (keys.has(keyOf(values)) || !fits(universal, values)) continue;
      (classes.has(classesOf(values)) ? alike : novel).push(values);
      keys.add(keyOf(values));
      classes.add(classesOf(values));
    }
    for (const values of novel.length === 0 ? [] : [...novel, ...alike].slice(0, MOST_TAKEN)) {
      taken.push(values);
      this.#graph.level = Math.max(0, ...values.map((value) => this.#graph.find(value)?.level ?? 0));
      this.#assert(universal.instance(values), universal.quantifier);
      this.#count++;
    }
  }

  *#matched(
    { universal, triggers }: State,
    matcher: Matcher,
    effort: "strict" | "liberal",
  ): Generator<Term[]> {
    for (const trigger of triggers[effort]) {
      for (const match of matcher.matches(trigger, triggers.holes)) {
        const values = universal.variables.flatMap(
          (each) => match.get(each) ?? this.#closedValue(universal, each.type) ?? [],
        );
        if (values.length === universal.variables.length) yield values;
      }
    }
  }

  #closedValue({ variables }: Universal, type: Term): Term | undefined {
    return mentions(type, variables) ? undefined : this.#inhabitants.of(type);
  }

  /** Choices with the earlier candidates first. */
  *#blind({ universal: { variables, body }, triggers }: State, matcher: Matcher): Generator<Term[]> {
    const isUntriggered = triggers.liberal.flat().every((call) => libraryCall(call) !== undefined);
    const candidates = (chosen: readonly Term[]): Term[] => {
      const subject = at(variables, chosen.length);
      const own = (term: Term): Term => substitute(term, variables.slice(0, chosen.length), chosen);
      const type = own(subject.type);
      const constants = this.#inhabitants.ofEachShape(type);
      const values = this.#assumptions.values.filter((value) => same(value.type, type));
      const found = [
        ...boundsOf(this.#graph.library, subject, variables.slice(chosen.length), own(body)),
        ...constants,
        ...values,
        ...(isUntriggered ? combinationsOf(this.#graph.library, type, values) : []),
        ...matcher.representatives(type),
      ];
      return found.length > 0 ? found : [this.#inhabitants.of(type) ?? []].flat();
    };
    let isCut = true;
    const tick = this.#graph.carrier.tick;
    function* from(chosen: Term[], width: number): Generator<Term[]> {
      tick();
      const options = chosen.length === variables.length ? undefined : candidates(chosen);
      if (options === undefined) yield chosen;
      isCut ||= options !== undefined && options.length > width;
      for (const option of options?.slice(0, width) ?? []) yield* from([...chosen, option], width);
    }
    for (let width = 2; isCut; width *= 2) {
      isCut = false;
      yield* from([], width);
    }
  }
}

function fits({ variables }: Universal, values: readonly Term[]): boolean {
  return variables.every(({ type }, position) =>
    same(substitute(type, variables, values), typeOf(at(values, position))),
  );
}
