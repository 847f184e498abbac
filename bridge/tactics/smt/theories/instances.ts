// A quantified formula is an atom to the solver. When a model takes one to hold or to fail, this adds what that
// means: a witness, or instances at terms of the goal.

import { hasWitness, isInhabited, vacuously } from "../../../proof/rules/quantifiers.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, not } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { mentions, substitute } from "../../../term/substitute.ts";
import type { Binding, Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { boundsOf, combinationsOf } from "../quantifiers/bounds.ts";
import { Matcher } from "../quantifiers/matching.ts";
import { type Triggers, triggersOf } from "../quantifiers/triggers.ts";
import { Universal } from "../quantifiers/universal.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** strict and liberal: by those triggers. blind: at any terms of the right types, and at the bounds of numbers. */
type Effort = "strict" | "liberal" | "blind";

/** Instances may never run out, so they take turns with the other theories. */
const [STRICT_ROUNDS, MOST_GUESSES] = [4, 6];
const MOST_INSTANCES = 3000;
/** For one quantifier in one round: how many choices are looked at, and how many are taken. */
const [MOST_CHOICES, MOST_TAKEN] = [2000, 40];

interface State {
  readonly universal: Universal;
  readonly triggers: Triggers;
  readonly taken: (readonly Term[])[];
  isCurried: boolean;
}

export class Instances extends Theory {
  readonly #states = new Map<Binding, State>();
  readonly #witnessed = new Set<Binding>();
  readonly #numbers = new TermMap<number>();
  #serial = 0;
  #count = 0;
  #strictRounds = 0;
  #guesses = 0;

  /** Whether there is a quantifier, and time to spend on it. */
  get mayGuess(): boolean {
    const { setting, clauses } = this.problem;
    return !setting.isGround && !setting.isQuick && clauses.claims.quantified.length > 0;
  }

  override check(model: Model, truths: readonly boolean[]): void {
    if (this.problem.setting.isGround || this.#strictRounds >= STRICT_ROUNDS) return;
    if (this.#add(model, truths, "strict")) this.#strictRounds++;
  }

  /** Each round of guesses earns one more strict round. */
  override guess(model: Model, truths: readonly boolean[]): void {
    this.#strictRounds = Math.min(this.#strictRounds, STRICT_ROUNDS - 1);
    if (!this.mayGuess || this.#guesses++ >= MOST_GUESSES) return;
    if (!this.#add(model, truths, "liberal")) this.#add(model, truths, "blind");
  }

  override obstacle(): string | undefined {
    return this.problem.clauses.claims.quantified.length > 0
      ? "no instance of a quantifier that it tried was enough, so give instances, as in `smt [h a]`, or witnesses, or try `atp`"
      : undefined;
  }

  /** For the claims that a model relies on. Whether anything was new. */
  #add(model: Model, truths: readonly boolean[], effort: Effort): boolean {
    const { problem } = this;
    const relied = problem.clauses.claims.quantified.filter((_, position) => truths[position]);
    if (relied.length === 0) return false;
    const [{ size }, matcher] = [problem, new Matcher(this.graph, model)];
    for (const { quantifier, holds } of relied) {
      if (this.#count >= MOST_INSTANCES) break;
      if (holds === (quantifier.kind === "pi")) this.#instantiate(this.#stateOf(quantifier), matcher, effort);
      else if (!this.#witnessed.has(quantifier)) this.#witness(quantifier);
    }
    return problem.size > size;
  }

  #assert(fact: Fact, quantifier: Binding): void {
    this.problem.clauses.claims.explaining(quantifier, () => this.problem.add(fact));
  }

  #witness(quantifier: Binding): void {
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
      return { universal, triggers, taken: [], isCurried: false };
    });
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
    const choices = effort === "blind" ? this.#blind(state, matcher) : this.#matched(state, matcher, effort);
    for (const values of choices) {
      if (++looked > MOST_CHOICES + taken.length || novel.length >= MOST_TAKEN) break;
      if (keys.has(keyOf(values)) || !fits(universal, values)) continue;
      (classes.has(classesOf(values)) ? alike : novel).push(values);
      keys.add(keyOf(values));
      classes.add(classesOf(values));
    }
    for (const values of novel.length === 0 ? [] : [...novel, ...alike].slice(0, MOST_TAKEN)) {
      taken.push(values);
      this.graph.level = Math.max(0, ...values.map((value) => this.graph.find(value)?.level ?? 0));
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
    return mentions(type, variables) ? undefined : this.problem.inhabitants.of(type);
  }

  /** Choices with the earlier candidates first. */
  *#blind({ universal: { variables, body }, triggers }: State, matcher: Matcher): Generator<Term[]> {
    const isUntriggered = triggers.liberal.flat().every((call) => libraryCall(call) !== undefined);
    const candidates = (chosen: readonly Term[]): Term[] => {
      const subject = at(variables, chosen.length);
      const own = (term: Term): Term => substitute(term, variables.slice(0, chosen.length), chosen);
      const type = own(subject.type);
      const constants = this.problem.inhabitants.ofEachShape(type);
      const values = this.problem.assumptions.values.filter((value) => same(value.type, type));
      const found = [
        ...boundsOf(this.library, subject, variables.slice(chosen.length), own(body)),
        ...constants,
        ...values,
        ...(isUntriggered ? combinationsOf(this.library, type, values) : []),
        ...matcher.representatives(type),
      ];
      return found.length > 0 ? found : [this.problem.inhabitants.of(type) ?? []].flat();
    };
    let isCut = true;
    const tick = this.graph.carrier.tick;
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
