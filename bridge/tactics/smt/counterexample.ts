// Counterexamples. A solver's model, or a guess, counts only once evaluation has confirmed it.

import { Sampler } from "../../evaluate/samples.ts";
import { Tester } from "../../evaluate/testing.ts";
import {
  type Assignment,
  boolean,
  data,
  showValue,
  tabulated,
  Undecided,
  type Value,
} from "../../evaluate/values.ts";
import { numbersIn } from "../../evaluate/variants.ts";
import { Failure } from "../../syntax/failure.ts";
import { introduce } from "../../syntax/goals.ts";
import { Printer } from "../../syntax/printer.ts";
import { at, bare, spine } from "../../term/build.ts";
import { isBool, type Library } from "../../term/library.ts";
import { destructure } from "../../term/recognise.ts";
import { expose } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { classOf, type Graph, type Vertex } from "./graph.ts";
import { INTEGER_SORT, type Model } from "./query.ts";

export interface Counterexample {
  /** Variables, and hypotheses that the values meet. One of those denies the goal. */
  readonly context: readonly Variable[];
  readonly values: Assignment;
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
  readonly context: readonly Variable[];
  readonly values: Assignment;

  constructor({ context, values }: Counterexample) {
    super("refuted", "this goal is false");
    this.values = values;
    this.context = context;
    this.counterexample = showAssignment(context, values);
  }
}

export function refuteBy(counterexample: Counterexample | undefined): void {
  if (counterexample !== undefined) throw new Refutation(counterexample);
}

export class Counterexamples {
  /** Values, and hypotheses that are all to be true. */
  readonly #variables: readonly Variable[];
  readonly #tester: Tester;
  #isTested = false;

  constructor(library: Library, variables: readonly Variable[], tick: () => void) {
    this.#variables = variables;
    this.#tester = new Tester(library, variables, tick);
  }

  fromModel(graph: Graph, model: Model, readValue: ValueReader): Counterexample | undefined {
    const read = readerOf(graph, model, readValue);
    const found = this.#found(this.#tester.confirm((variable) => read(variable), STEPS_FOR_A_MODEL));
    // Z3 gives large numbers where any would do.
    const numbers = [...(found?.values.values() ?? [])].flatMap((value) => numbersIn(value));
    const isLarge = numbers.some((number) => number >= 1000n || number <= -1000n);
    return (isLarge ? this.byTesting(TESTS, 8, STEPS_FOR_A_SMALLER_ONE) : undefined) ?? found;
  }

  /** Tries small values, the first time that it is asked. */
  byTesting(tests = TESTS, largest = 8, steps = STEPS_FOR_A_TEST): Counterexample | undefined {
    const found = this.#isTested ? undefined : this.#tester.guess(tests, largest, steps);
    this.#isTested = found === undefined;
    return this.#found(found);
  }

  /** The last thing to try. */
  byLargerValues(): Counterexample | undefined {
    return this.#found(
      this.#tester.guess(24, 60, STEPS_FOR_A_TEST) ?? this.#tester.guess(8, 2000, STEPS_FOR_A_TEST),
    );
  }

  #found(values: Assignment | undefined): Counterexample | undefined {
    return values && { context: this.#variables, values };
  }
}

/** The variables of a context that have a value, and that the user can tell: by a name, or from a hypothesis. */
export function showAssignment(
  context: readonly Variable[],
  values: Assignment,
  printer = new Printer(),
): Map<string, string> {
  const shown = new Map<string, string>();
  for (const each of introduce(printer, context)) {
    const value = each.sort === "term" ? values.get(each) : undefined;
    if (value !== undefined) shown.set(printer.name(each), showValue(value, each.type));
  }
  return shown;
}

/** Reads values off a model. An abstract type is taken to be Nat. */
function readerOf(graph: Graph, model: Model, readValue: ValueReader): (term: Term) => Value {
  const sampler = new Sampler();
  const constructions = graph.constructionsIn(model);
  const classes = new Map<string, Value | "pending">();
  const counts = new Map<number, number>();
  const sample = (type: Term): Value => sampler.sample(type, 0);

  function read(term: Term, type: Term = term.kind === "variable" ? term.type : term): Value {
    if (term.sort === "proof") return null;
    if (expose(type).kind === "pi") return table(term, type);
    const vertex = graph.find(term);
    return vertex === undefined ? sample(type) : ofVertex(vertex);
  }

  function ofVertex(vertex: Vertex): Value {
    if (vertex.sort === INTEGER_SORT) return at(model, vertex.position);
    const key = classOf(model, vertex);
    if (isBool(vertex.type)) {
      const truth = graph.find(graph.library.boolean(true));
      return boolean(truth !== undefined && classOf(model, truth) === key);
    }
    const known = classes.get(key);
    if (known === "pending") throw new Undecided();
    if (known !== undefined) return known;
    classes.set(key, "pending");
    const construction = constructions.get(key);
    const special = construction ? undefined : readValue(vertex, model, read, sample);
    const value = special ?? build(vertex, construction);
    classes.set(key, value);
    return value;
  }

  function build({ sort, type }: Vertex, construction: Vertex | undefined): Value {
    const built = construction && destructure(construction.term);
    if (built !== undefined) {
      const shape = at(alternatives(type) ?? [], built.index);
      const fields = built.fields.map((field, position) => read(field, at(shape.fields, position).type));
      return data(built.index, shape.fields, fields);
    }
    const count = counts.get(sort) ?? 0;
    counts.set(sort, count + 1);
    return expose(type).kind === "variable" ? BigInt(count) : sampler.sample(type, count);
  }

  /** A function, from the calls of it that the model has values for. */
  function table(callee: Term, type: Term): Value {
    const entries = graph.verticesIn(model).flatMap((vertex) => {
      const { head, values } = spine(vertex.term);
      if (head !== callee || expose(vertex.type).kind === "pi") return [];
      const given = values
        .map(bare)
        .filter(({ sort }, position) => sort === "term" && at(values, position).kind !== "ghost");
      return { given: given.map((each) => read(each, graph.find(each)?.type)), result: ofVertex(vertex) };
    });
    return tabulated(type, entries, sample);
  }

  return read;
}
