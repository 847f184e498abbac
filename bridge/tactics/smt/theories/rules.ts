// Instances of the `@[smt]` theorems, at the terms that match their triggers up to the equalities of a model.
//
// A goal's own terms are of generation 0. The new terms of an instance are one generation later than the latest of the
// values that it is taken at. So a rule may go down a term of any depth, but feeds on its own results only a few times.

import type { Fact } from "../../../proof/rules/steps.ts";
import { applyAll, at, close } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { mentions, Substituter } from "../../../term/substitute.ts";
import type { Term, Variable } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { GUESS, TOP_LEVEL, type Vertex } from "../graph.ts";
import { Matcher } from "../quantifiers/matching.ts";
import type { Model } from "../query.ts";
import { Reach, type TypedRule } from "../rules/reach.ts";
import { opened } from "../rules/rule.ts";
import { Theory } from "../theory.ts";

/** The last generation that is made at once, and the last that is made as a guess. */
const [EARLY_GENERATIONS, MOST_GENERATIONS] = [3, 8];
/** In one problem, and for one model. */
const [MOST_INSTANCES, MOST_AT_ONCE] = [600, 120];
/** For one trigger in one pass. */
const MOST_MATCHES = 2000;

interface Candidate {
  readonly rule: TypedRule;
  readonly values: readonly Term[];
  readonly key: string;
  readonly generation: number;
  readonly level: number;
}

export class Rules extends Theory {
  readonly #reach = new Reach(this.problem.setting.rules);
  readonly #generations = new Map<Vertex, number>();
  readonly #taken = new Map<TypedRule, Map<string, readonly Term[]>>();
  readonly #numbers = new TermMap<number>();
  #serial = 0;
  #count = 0;
  #lastGeneration = EARLY_GENERATIONS;
  /** The rules that had a match in too late a generation. */
  readonly #looping = new Set<string>();

  override describe({ term, role }: Vertex): void {
    if (role !== "selection") this.#reach.see(term);
  }

  /** An entailment query has no rounds, so what matches as it is written is all that it gets. */
  override prepare(): void {
    if (this.problem.setting.isEntailment) this.#saturate([], GUESS);
  }

  override check(model: Model): void {
    this.#saturate(model, 2 * GUESS);
  }

  override guess(model: Model): void {
    this.#lastGeneration = Math.min(this.#lastGeneration + 2, MOST_GENERATIONS);
    if (!this.graph.isFull) this.#saturate(model, TOP_LEVEL);
  }

  /** The terms of new instances are matched too, though the model has no values for them. */
  #saturate(model: Model, levels: number): void {
    const { problem, graph } = this;
    const most = Math.min(this.#count + MOST_AT_ONCE, MOST_INSTANCES);
    while (this.#count < most) {
      problem.complete();
      const { rules } = this.#reach;
      if (rules.length === 0) return;
      const matcher = new Matcher(graph, model, graph.vertices);
      const candidates = rules
        .flatMap((rule) => this.#candidates(rule, matcher))
        .filter(({ level }) => level < levels)
        .sort((one, other) => one.generation - other.generation || one.level - other.level);
      if (candidates.length === 0) return;
      for (const candidate of candidates.slice(0, most - this.#count)) this.#add(candidate);
    }
  }

  #candidates(rule: TypedRule, matcher: Matcher): Candidate[] {
    const [{ graph }, found] = [this, [] as Candidate[]];
    const numberOf = (value: Term): number => this.#numbers.obtain(value, () => this.#serial++);
    const taken = obtain(this.#taken, rule, () => new Map());
    const keys = new Set(taken.keys());
    const holes = rule.holes.slice(0, opened(rule.statement).values.length);
    for (const trigger of rule.triggers) {
      let looked = 0;
      for (const match of matcher.matches(trigger, rule.holes)) {
        if (++looked > MOST_MATCHES) break;
        const values = holes.flatMap((each) => match.get(each) ?? this.#anyValue(rule, each) ?? []);
        const key = values.map(numberOf).join();
        if (values.length < holes.length || keys.has(key)) continue;
        keys.add(key);
        const matched = trigger.flatMap((pattern) => graph.find(match.get(pattern) ?? pattern) ?? []);
        // A value that is no term of the problem was solved for, from the terms that matched.
        const sources = values.flatMap((value) => graph.find(value) ?? matched);
        const generation = 1 + Math.max(0, ...sources.map((each) => this.#generations.get(each) ?? 0));
        const level = Math.max(0, ...[...matched, ...sources].map((each) => each.level));
        if (generation <= this.#lastGeneration) found.push({ rule, values, key, generation, level });
        else this.#looping.add(rule.name);
      }
    }
    return found;
  }

  #anyValue({ holes }: TypedRule, { type }: Variable): Term | undefined {
    return mentions(type, holes) ? undefined : this.problem.inhabitants.of(type);
  }

  #add({ rule, values, key, generation, level }: Candidate): void {
    const { problem, graph } = this;
    this.#taken.get(rule)?.set(key, values);
    this.#count++;
    const [fact, { length }] = [this.#instance(rule, values), graph.vertices];
    if (fact === undefined) return;
    problem.add(fact, Math.max(level, 1));
    problem.complete();
    for (const vertex of graph.vertices.slice(length)) this.#generations.set(vertex, generation);
  }

  /** Its hypotheses are premises. Nothing if a value is not of its variable's type. */
  #instance({ proof, statement }: TypedRule, values: readonly Term[]): Fact | undefined {
    const [{ variables, conclusion }, substituter] = [opened(statement), new Substituter()];
    const [premises, given] = [[] as Variable[], [] as Term[]];
    for (const bound of variables) {
      if (bound.mode === "proof") {
        premises.push(substituter.rename(bound));
        given.push(at(premises, premises.length - 1));
        continue;
      }
      const value = at(values, given.length - premises.length);
      if (!same(substituter.apply(bound.type), typeOf(value))) return undefined;
      substituter.set(bound, value);
      given.push(value);
    }
    return {
      proof: close("lambda", premises, applyAll(proof, given)),
      statement: close("pi", premises, substituter.apply(conclusion)),
    };
  }
}
