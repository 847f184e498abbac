// Instances of the `@[smt]` theorems, at the terms that match their triggers up to the equalities of a model.
//
// A goal's own terms are of generation 0. The new terms of an instance are one generation later than the latest of the
// values that it is taken at. So a rule may go down a term of any depth, but feeds on its own results only a few times.
// For a trigger of several patterns, it is the terms that they match that count.

import { asQuantifier } from "../../../proof/rules/quantifiers.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { at, lazy } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { LIBRARY_MODULE } from "../../../term/names.ts";
import { mentions, substitute } from "../../../term/substitute.ts";
import type { Term, Variable } from "../../../term/term.ts";
import { GUESS, TOP_LEVEL, type Vertex } from "../graph.ts";
import { type Match, Matcher } from "../quantifiers/matching.ts";
import type { Trigger } from "../quantifiers/triggers.ts";
import { type Truth, Valuation } from "../quantifiers/valuation.ts";
import type { Model } from "../query.ts";
import { equatedIn, instanceOf, preconditionsOf } from "../rules/instance.ts";
import { Reach, type TypedRule } from "../rules/reach.ts";
import { opened } from "../rules/rule.ts";
import { Theory } from "../theory.ts";

/** The last generation that is made by a trigger of one pattern and by one of several, and the last level matched. */
interface Limits {
  readonly single: number;
  readonly joint: number;
  readonly level: number;
}

/** A trigger of several patterns often builds up what another takes apart, so most of its instances are guesses. */
const AT_ONCE: Limits = { single: 3, joint: 1, level: GUESS - 1 };
const GUESSED: Limits = { single: 8, joint: 4, level: TOP_LEVEL };
/** A later instance waits for a model that may break it. */
const EAGER = { single: 2, joint: 1 };
/** The library has many rules, and little to say of the parts that guessed cases give names to. */
const LIBRARY_LEVEL = 2 * GUESS - 1;
/** Unfolding hands on a term's level but not its generation, so a joint instance is also counted in levels. */
const JOINT_LEVELS = 4;
/** In one problem; of one rule there, so that none crowds out the others; and for one model. */
const [MOST_INSTANCES, MOST_OF_ONE, MOST_AT_ONCE] = [600, 200, 120];
/** For one trigger in one pass. */
const MOST_MATCHES = 2000;

interface Candidate {
  readonly rule: TypedRule;
  readonly values: readonly Term[];
  /** What the patterns matched. */
  readonly matched: readonly Vertex[];
  readonly generation: number;
  readonly level: number;
  /** How much higher the level of its terms is. */
  readonly rise: number;
}

export class Rules extends Theory {
  readonly #reach = new Reach(this.problem.setting.rules);
  readonly #generations = new Map<Vertex, number>();
  readonly #taken = new Map<TypedRule, Map<string, readonly Term[]>>();
  /** The user's rules that had more matches than any limit allows. */
  readonly #looping = new Set<string>();
  readonly #numbers = new TermMap<number>();
  #serial = 0;
  #count = 0;
  #guesses = 0;
  #model: Model | undefined;
  /** For the preconditions of the problem's calls, the proofs that those carry. */
  readonly #proofs = new TermMap<Term>();

  override describe({ term, role }: Vertex): void {
    if (role === "selection") return;
    this.#reach.see(term);
    for (const { proof, statement } of preconditionsOf(term))
      if (!this.problem.assumptions.isGuarded(proof)) this.#proofs.obtain(statement, () => proof);
  }

  /**
   * Most goals need no rule, so the first query has none. After it, what other theories have added is matched at once,
   * which saves a round. An entailment query has no rounds, so what matches as it is written is all that it gets.
   */
  override prepare(): void {
    const model = this.problem.setting.isEntailment ? [] : this.#model;
    if (model !== undefined) this.#saturate(model, AT_ONCE);
  }

  override check(model: Model): void {
    this.#model = model;
    this.#saturate(model, AT_ONCE);
  }

  /** Each guess goes one generation further. */
  override guess(model: Model): void {
    const { size } = this.problem;
    while (!this.graph.isFull) {
      const [single, joint] = [AT_ONCE.single + this.#guesses + 1, AT_ONCE.joint + this.#guesses + 1];
      this.#saturate(model, { ...GUESSED, single, joint: Math.min(joint, GUESSED.joint) });
      if (single >= GUESSED.single) return;
      this.#guesses++;
      if (this.problem.size > size) return;
    }
  }

  override obstacle(): string | undefined {
    const [name] = this.#looping;
    return (
      name &&
      `the rule \`${name}\` went on matching the terms that rules had made, so give it narrower patterns`
    );
  }

  /** A term that no rule made is as late as its operands. */
  #generationOf(vertex: Vertex): number {
    return obtain(this.#generations, vertex, () =>
      Math.max(0, ...vertex.operands.map((each) => this.#generationOf(at(this.graph.vertices, each)))),
    );
  }

  /** The terms of new instances are matched too, though the model has no values for them. */
  #saturate(model: Model, limits: Limits): void {
    const { problem, graph } = this;
    const most = Math.min(this.#count + MOST_AT_ONCE, MOST_INSTANCES);
    while (this.#count < most) {
      problem.complete();
      const { rules } = this.#reach;
      if (rules.length === 0) return;
      const matcher = new Matcher(graph, model, graph.vertices, "strict");
      const valuation = lazy(() => new Valuation(graph, model, matcher));
      // Within a generation the rules take turns.
      const candidates = rules
        .flatMap((rule) =>
          this.#candidates(rule, matcher, valuation, limits).map((each, turn) => ({ ...each, turn })),
        )
        .sort((one, other) => one.generation - other.generation || one.turn - other.turn);
      if (candidates.length === 0) return;
      for (const candidate of candidates.slice(0, most - this.#count)) this.#add(candidate);
    }
  }

  #numberOf(value: Term): number {
    return this.#numbers.obtain(value, () => this.#serial++);
  }

  #keyOf(values: readonly Term[]): string {
    return values.map((each) => this.#numberOf(each)).join();
  }

  /** The new ones, earlier generations first. */
  #candidates(rule: TypedRule, matcher: Matcher, valuation: () => Valuation, limits: Limits): Candidate[] {
    const [taken, found] = [obtain(this.#taken, rule, () => new Map()), [] as Candidate[]];
    const classesOf = (values: readonly Term[]): string =>
      values.map((each) => matcher.classOf(each) ?? this.#numberOf(each)).join();
    const [keys, classes] = [new Set(taken.keys()), new Set([...taken.values()].map(classesOf))];
    const holes = rule.holes.slice(0, opened(rule.statement).values.length);
    const isOwn = rule.theorem.module !== LIBRARY_MODULE;
    for (const trigger of rule.triggers) {
      const isJoint = trigger.length > 1;
      const lastLevel = Math.min(limits.level, isOwn ? TOP_LEVEL : isJoint ? AT_ONCE.level : LIBRARY_LEVEL);
      for (const match of matchesOf(rule, trigger, matcher)) {
        const values = holes.flatMap((each) => match.get(each) ?? this.#anyValue(rule, each) ?? []);
        if (values.length < holes.length || keys.has(this.#keyOf(values))) continue;
        const candidate = this.#candidate(rule, trigger, match, values);
        const { generation, level } = candidate;
        if (isOwn && generation > GUESSED.single) this.#looping.add(rule.theorem.name);
        if (generation > (isJoint ? limits.joint : limits.single) || level > lastLevel) continue;
        // An instance at values that equal earlier ones says nothing new to this model.
        if (generation > 1 && classes.has(classesOf(values))) continue;
        if (generation > (isJoint ? EAGER.joint : EAGER.single) && isIdle(candidate, valuation())) continue;
        keys.add(this.#keyOf(values));
        classes.add(classesOf(values));
        found.push(candidate);
      }
    }
    if (isOwn && taken.size + found.length > MOST_OF_ONE) this.#looping.add(rule.theorem.name);
    return found.sort((one, other) => one.generation - other.generation).slice(0, MOST_OF_ONE - taken.size);
  }

  #candidate(rule: TypedRule, trigger: Trigger, match: Match, values: readonly Term[]): Candidate {
    const { graph } = this;
    const terms = trigger.map((pattern) => match.get(pattern) ?? pattern);
    const matched = terms.flatMap((term) => graph.find(term) ?? []);
    const isJoint = trigger.length > 1;
    // A value that is no term of the problem was solved for, from the terms that matched.
    const sources = isJoint ? matched : values.flatMap((value) => graph.find(value) ?? matched);
    // Equalities can make a term a part of itself, so a match that needs them counts twice.
    const step = isJoint || same(filled(at(trigger, 0), rule.holes, match), at(terms, 0)) ? 1 : 2;
    const level = Math.max(0, ...[...matched, ...sources].map((each) => each.level));
    const earlier = Math.max(0, ...sources.map((each) => this.#generationOf(each)));
    const generation =
      step + (isJoint ? Math.max(earlier, Math.floor((level % GUESS) / JOINT_LEVELS)) : earlier);
    return { rule, values, matched, generation, level, rise: isJoint ? JOINT_LEVELS : 0 };
  }

  #anyValue({ holes }: TypedRule, { type }: Variable): Term | undefined {
    return mentions(type, holes) ? undefined : this.problem.inhabitants.of(type);
  }

  #add({ rule, values, matched, generation, level, rise }: Candidate): void {
    const { problem, graph } = this;
    this.#taken.get(rule)?.set(this.#keyOf(values), values);
    this.#count++;
    const [fact, { length }] = [instanceOf(rule, values, (each) => this.#proofs.get(each)), graph.vertices];
    if (fact === undefined) return;
    graph.level = Math.max(level + rise, 1);
    for (const given of matched.flatMap(({ term }) => preconditionsOf(term)))
      if (!problem.assumptions.isGuarded(given.proof)) problem.add(given);
    // A witness that is opened here spares the search for quantifiers.
    if (asQuantifier(fact.statement)?.kind === "sigma") problem.assumptions.assume(fact);
    else problem.add(fact);
    problem.complete();
    for (const vertex of graph.vertices.slice(length)) this.#generations.set(vertex, generation);
  }
}

/** Where a hypothesis equates two patterns, only different terms that the model takes to be equal are of use. */
function* matchesOf(rule: TypedRule, trigger: Trigger, matcher: Matcher): Generator<Match> {
  const equated = equatedIn(rule, trigger);
  let looked = 0;
  for (const match of matcher.matches(trigger, rule.holes)) {
    if (++looked > MOST_MATCHES) return;
    const isUseful = equated.every((patterns) => {
      const terms = patterns.map((each) => match.get(each) ?? each);
      const [left, right] = terms.map((each) => matcher.classOf(each));
      return terms[0] !== terms[1] && left !== undefined && left === right;
    });
    if (isUseful) yield match;
  }
}

/** Whether a model satisfies an instance, or has a term that it matched outside its precondition. */
function isIdle({ rule, values, matched }: Candidate, valuation: Valuation): boolean {
  const truthOf = (fact: Fact | undefined): Truth => fact && valuation.truthOf(fact.statement, [], []);
  return (
    matched.some(({ term }) => preconditionsOf(term).some((each) => truthOf(each) === false)) ||
    truthOf(instanceOf(rule, values, () => undefined)) === true
  );
}

function filled(pattern: Term, holes: readonly Variable[], match: Match): Term {
  return substitute(
    pattern,
    holes,
    holes.map((each) => match.get(each) ?? each),
  );
}
