// Counterexamples. A solver's model, or a guess, counts only once evaluation has confirmed it.

import { Interpreter } from "../../evaluate/interpreter.ts";
import { Judge } from "../../evaluate/propositions.ts";
import { Sampler } from "../../evaluate/samples.ts";
import {
  type Assignment,
  boolean,
  data,
  showValue,
  tabulated,
  Undecided,
  type Value,
} from "../../evaluate/values.ts";
import { Failure } from "../../syntax/failure.ts";
import { Printer } from "../../syntax/printer.ts";
import { at, bare, spine } from "../../term/build.ts";
import { isBool, type Library } from "../../term/library.ts";
import { expose, freeVariables } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { alternatives, destructure } from "../../term/typing.ts";
import { classOf, type Graph, type Vertex } from "./graph.ts";
import { INTEGER_SORT, type Model } from "./query.ts";

export interface Counterexample {
  readonly values: Assignment;
  /** From the user's names to values in source syntax. */
  readonly shown: ReadonlyMap<string, string>;
}

/** Reads a value that no constructor builds in a model, given how to read a term and to make up a value of a type. */
export type ValueReader = (
  vertex: Vertex,
  model: Model,
  read: (term: Term) => Value,
  sample: (type: Term) => Value,
) => Value | undefined;

const TESTS = 300;
const STEPS_FOR_A_MODEL = 1_000_000;
const STEPS_FOR_A_TEST = 10_000;
const STEPS_FOR_A_SMALLER_ONE = 500;

/** A goal is false in its context. Whether a run can get there with these values is not yet known. */
export class Refutation extends Failure {
  readonly values: Assignment;

  constructor({ values, shown }: Counterexample) {
    super("refuted", "this goal is false");
    this.values = values;
    this.counterexample = shown;
  }
}

export function refuteBy(counterexample: Counterexample | undefined): void {
  if (counterexample !== undefined) throw new Refutation(counterexample);
}

export class Counterexamples {
  readonly #library: Library;
  /** Values, and hypotheses that are all to be true. */
  readonly #variables: readonly Variable[];
  readonly #values: readonly Variable[];
  readonly #tick: () => void;
  #isTested = false;

  constructor(library: Library, variables: readonly Variable[], tick: () => void) {
    this.#library = library;
    this.#variables = variables;
    this.#values = variables.filter(({ sort }) => sort === "term");
    this.#tick = tick;
  }

  fromModel(graph: Graph, model: Model, readValue: ValueReader): Counterexample | undefined {
    const reading = new Reading(graph, model, readValue);
    const found = this.#confirm((variable) => reading.read(variable), STEPS_FOR_A_MODEL);
    // Z3 gives large numbers where any would do.
    const isLarge = [...(found?.shown.values() ?? [])].some((text) => /\d{4}/.test(text));
    return (isLarge ? this.byTesting(TESTS, 8, STEPS_FOR_A_SMALLER_ONE) : undefined) ?? found;
  }

  /** Tries small values, the first time that it is asked. */
  byTesting(tests = TESTS, largest = 8, steps = STEPS_FOR_A_TEST): Counterexample | undefined {
    const sampler = new Sampler();
    for (let test = 0; test < tests && !this.#isTested; test++) {
      const found = this.#confirm(
        ({ type }, tick) => sampler.sample(type, 1 + Math.floor((largest * test) / tests), tick),
        steps,
      );
      if (found !== undefined) return found;
    }
    this.#isTested = true;
    return undefined;
  }

  /** The last thing to try. */
  byLargerValues(): Counterexample | undefined {
    const fresh = (): Counterexamples => new Counterexamples(this.#library, this.#variables, this.#tick);
    return fresh().byTesting(24, 60, STEPS_FOR_A_TEST) ?? fresh().byTesting(8, 2000, STEPS_FOR_A_TEST);
  }

  #confirm(
    choose: (variable: Variable, tick: () => void) => Value,
    allowance: number,
  ): Counterexample | undefined {
    let steps = 0;
    const tick = (): void => {
      this.#tick();
      if (++steps > allowance) throw new Undecided();
    };
    try {
      const values = new Map(this.#values.map((variable) => [variable, choose(variable, tick)]));
      const holds = (): boolean => {
        const judge = new Judge(new Interpreter(this.#library, values, tick));
        return this.#variables.every((each) =>
          each.sort === "term"
            ? judge.inhabits(values.get(each) ?? null, each.type)
            : each.sort === "type" || judge.decide(each.type),
        );
      };
      const isConfirmed = holds() || (this.#repair(values, tick) && holds());
      return isConfirmed ? { values, shown: showAssignment(this.#variables, values) } : undefined;
    } catch (error) {
      if (error instanceof Undecided || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** Gives a variable the value that a hypothesis `x = e` asks for. Whether there is such a hypothesis. */
  #repair(values: Map<Variable, Value>, tick: () => void): boolean {
    const definitions = this.#variables.flatMap(({ sort, type }) => {
      const [, left, right] = sort === "proof" && expose(type).kind === "equal" ? expose(type).operands : [];
      return left?.kind === "variable" && right !== undefined && values.has(left)
        ? [[left, right] as const]
        : [];
    });
    // A `match` defines a variable by later ones, and a `let` by earlier ones.
    for (const [variable, term] of [...definitions.toReversed(), ...definitions]) {
      values.set(variable, new Interpreter(this.#library, values, tick).evaluate(term));
    }
    return definitions.length > 0;
  }
}

/** The variables of a context that have a value, and that the user can tell: by a name, or from a hypothesis. */
export function showAssignment(context: readonly Variable[], values: Assignment): Map<string, string> {
  const printer = new Printer();
  const named = context.filter(({ name }) => name !== "");
  for (const each of named.toReversed()) printer.name(each);
  const hypotheses = context.filter(({ sort }) => sort === "proof");
  const mentioned = new Set(freeVariables(...hypotheses.map(({ type }) => type)));
  const shown = new Map<string, string>();
  for (const each of context.filter(({ sort }) => sort === "term")) {
    // Unnamed variables are named in the order of the context, as in the goal that is shown beside this.
    const [name, value] = [printer.name(each), values.get(each)];
    if (value !== undefined && (each.name !== "" || mentioned.has(each)))
      shown.set(name, showValue(value, each.type));
  }
  return shown;
}

/** Reads values off a model. An abstract type is taken to be Nat. */
class Reading {
  readonly #graph: Graph;
  readonly #readValue: ValueReader;
  readonly #model: Model;
  readonly #sampler = new Sampler();
  readonly #constructions: ReadonlyMap<string, Vertex>;
  readonly #classes = new Map<string, Value | "pending">();
  readonly #counts = new Map<number, number>();

  constructor(graph: Graph, model: Model, readValue: ValueReader) {
    this.#graph = graph;
    this.#readValue = readValue;
    this.#model = model;
    this.#constructions = graph.constructionsIn(model);
  }

  read(term: Term, type: Term = term.kind === "variable" ? term.type : term): Value {
    const graph = this.#graph;
    if (term.sort === "proof") return null;
    if (expose(type).kind === "pi") return this.#table(term, type);
    const vertex = graph.find(term);
    return vertex === undefined ? this.#sampler.sample(type, 0) : this.#ofVertex(vertex);
  }

  #ofVertex(vertex: Vertex): Value {
    const graph = this.#graph;
    if (vertex.sort === INTEGER_SORT) return at(this.#model, vertex.position);
    const key = classOf(this.#model, vertex);
    if (isBool(vertex.type)) {
      const truth = graph.find(graph.library.boolean(true));
      return boolean(truth !== undefined && classOf(this.#model, truth) === key);
    }
    const known = this.#classes.get(key);
    if (known === "pending") throw new Undecided();
    if (known !== undefined) return known;
    this.#classes.set(key, "pending");
    const construction = this.#constructions.get(key);
    const sample = (type: Term): Value => this.#sampler.sample(type, 0);
    const special = construction
      ? undefined
      : this.#readValue(vertex, this.#model, (term) => this.read(term), sample);
    const value = special ?? this.#build(vertex, construction);
    this.#classes.set(key, value);
    return value;
  }

  #build({ sort, type }: Vertex, construction: Vertex | undefined): Value {
    const built = construction && destructure(construction.term);
    if (built !== undefined) {
      const shape = at(alternatives(type) ?? [], built.index);
      return data(
        built.index,
        shape.fields,
        built.fields.map((field, position) => this.read(field, at(shape.fields, position).type)),
      );
    }
    const count = this.#counts.get(sort) ?? 0;
    this.#counts.set(sort, count + 1);
    return expose(type).kind === "variable" ? BigInt(count) : this.#sampler.sample(type, count);
  }

  /** A function, from the calls of it that the model has values for. */
  #table(callee: Term, type: Term): Value {
    const entries = this.#graph.vertices.flatMap((vertex) => {
      const { head, values } = spine(vertex.term);
      if (head !== callee || vertex.position >= this.#model.length || expose(vertex.type).kind === "pi")
        return [];
      const given = values
        .map(bare)
        .filter(({ sort }, position) => sort === "term" && at(values, position).kind !== "ghost");
      return [
        {
          given: given.map((each) => this.read(each, this.#graph.find(each)?.type)),
          result: this.#ofVertex(vertex),
        },
      ];
    });
    return tabulated(type, entries, (result) => this.#sampler.sample(result, 0));
  }
}
