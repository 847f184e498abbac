// What sets and maps need beyond the library's rules: witnesses, and the comparison of sizes by members. Each brings a
// new element, and so instances of every rule, so it waits for a model that the rules accept.

import { collectionOf } from "../../../evaluate/collections.ts";
import { areEqual, isData, type KeyValue, type Value } from "../../../evaluate/values.ts";
import { instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { collectionType, isCollectionOperation } from "../../../term/dictionaries.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { expose } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf, GUESS, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

const [MOST_WITNESSES, MOST_PAIRS] = [24, 12];
const LARGEST_COUNTEREXAMPLE = 200n;

/** A call whose first argument after the dictionary is a set or a map. */
interface Observation {
  readonly name: string;
  readonly vertex: Vertex;
  readonly subject: Vertex;
  readonly values: readonly Term[];
}

export class Collections extends Theory {
  readonly #observations: Observation[] = [];
  readonly #witnessed = new Set<Vertex>();
  readonly #compared = new Set<string>();

  /** While the library proves its rules about them, the operations are definitions like any other. */
  override isOpaque(term: Term, to: "unfolding" | "folding"): boolean {
    return to === "unfolding" && isCollectionOperation(spine(term).head) && this.library.has("Map.differ");
  }

  override describe(vertex: Vertex): void {
    if (vertex.role !== "term" || !this.isOpaque(vertex.term, "unfolding")) return;
    const call = expose(vertex.type).kind === "pi" ? undefined : libraryCall(vertex.term);
    const subject = call?.values[1] && this.graph.find(call.values[1]);
    if (call && subject) this.#observations.push({ name: call.name, vertex, subject, values: call.values });
  }

  /** A set that is no subset of another has a member outside it. */
  override check(model: Model): void {
    for (const each of this.#seenIn(model))
      if (each.name === "Set.subset" && !this.#holds(model, each.vertex)) this.#witness("Set.outsider", each);
  }

  override guess(model: Model): void {
    const { size } = this.problem;
    const sizes = this.#seenIn(model).filter(
      ({ name, vertex }) => name.endsWith(".size") && vertex.level < GUESS,
    );
    for (const each of sizes)
      if (model[each.vertex.position] !== 0n && this.#trueOf(model, each.subject).length === 0)
        this.#witness(each.name.replace("size", "member"), each);
    if (this.problem.size > size) return;
    const own = sizes.filter(({ name, vertex }) => name === "Set.size" && vertex.level === 0);
    for (const one of own) for (const other of own) this.#compare(model, one, other);
  }

  /** If a model has one set no smaller than another, then it is that set or has a member outside it. */
  #compare(model: Model, one: Observation, other: Observation): void {
    const [first, second] = [one.subject, other.subject];
    const key = `${first.position} ${second.position}`;
    if (first.sort !== second.sort || classOf(model, first) === classOf(model, second)) return;
    if (at(model, one.vertex.position) < at(model, other.vertex.position)) return;
    if (this.#compared.has(key) || this.#compared.size >= MOST_PAIRS) return;
    this.#compared.add(key);
    const types = spine(one.vertex.term).head.operands;
    this.problem.add(
      instance(this.library.global("Set.size_subset"), types, [...one.values, second.term]),
      1,
    );
  }

  #witness(theorem: string, { vertex, values }: Observation): void {
    if (this.#witnessed.has(vertex) || this.#witnessed.size >= MOST_WITNESSES) return;
    this.#witnessed.add(vertex);
    this.problem.add(
      instance(this.library.global(theorem), spine(vertex.term).head.operands, values),
      vertex.level,
    );
  }

  #seenIn(model: Model): Observation[] {
    return this.#observations.filter(({ vertex }) => vertex.position < model.length);
  }

  #holds(model: Model, test: Vertex): boolean {
    const truth = this.graph.find(this.library.boolean(true));
    return truth !== undefined && classOf(model, test) === classOf(model, truth);
  }

  #about(model: Model, collection: Vertex, operation: string): Observation[] {
    return this.#seenIn(model).filter(
      ({ name, subject }) =>
        name.endsWith(operation) && classOf(model, subject) === classOf(model, collection),
    );
  }

  /** The tests of membership that a model takes to succeed. */
  #trueOf(model: Model, collection: Vertex): Observation[] {
    return this.#about(model, collection, ".has").filter(({ vertex }) => this.#holds(model, vertex));
  }

  /** With the entries that a model gives it, and others that the model says nothing of, up to its size. */
  override readValue(...[collection, model, read, sample]: Parameters<ValueReader>): Value | undefined {
    const type = collectionType(collection.type);
    if (type === undefined) return undefined;
    const keyOf = ({ values }: Observation): Value => read(at(values, 2));
    const anyValue = (): Value => (type.value === undefined ? null : sample(type.value));
    const found = this.#about(model, collection, ".get").flatMap((each): KeyValue[] => {
      const option = read(each.vertex.term);
      return isData(option) && option.index === 1 ? [[keyOf(each), option.fields[0] ?? null]] : [];
    });
    const given = [
      ...found,
      ...this.#trueOf(model, collection).map((each): KeyValue => [keyOf(each), anyValue()]),
    ];
    const entries = given.filter(
      ([key], position) => given.findIndex(([own]) => areEqual(own, key)) === position,
    );
    const [measured] = this.#about(model, collection, ".size");
    const size = measured === undefined ? 0n : at(model, measured.vertex.position);
    const taken = this.#about(model, collection, ".has").map(keyOf);
    const isNumbered = size <= LARGEST_COUNTEREXAMPLE && typeof sample(type.key) === "bigint";
    for (let key = 0n; isNumbered && entries.length < size; key++)
      if (!taken.includes(key)) entries.push([key, anyValue()]);
    return collectionOf(entries);
  }
}
