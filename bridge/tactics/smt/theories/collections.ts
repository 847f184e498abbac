// What sets and maps need beyond the library's rules: witnesses, and the comparison of sizes by members. Each brings a
// new element, and so instances of every rule, so it waits for a model that the rules accept.

import { collectionOf } from "../../../evaluate/collections.ts";
import { areEqual, isData, type KeyValue, type Value } from "../../../evaluate/values.ts";
import { instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { collectionType, isCollectionOperation } from "../../../term/dictionaries.ts";
import { libraryName } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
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
  readonly #witnessed = new Set<string>();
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
    const own = sizes.filter(({ name, vertex }) => name === "Set.size" && vertex.level === 0);
    for (const one of own) for (const other of own) this.#compare(model, one, other);
    if (this.problem.size === size) for (const each of sizes) this.#count(model, each);
    if (this.problem.size === size) this.#separateArguments(model);
  }

  /** A size that a model has too small loses a member, and one with no member in sight gets one. */
  #count(model: Model, measured: Observation): void {
    const { name, vertex, subject, values } = measured;
    const keys = this.#trueOf(model, subject).map((each) => this.graph.vertex(at(each.values, 2)));
    const [[first], size] = [keys, at(model, vertex.position)];
    if (first === undefined && size !== 0n) this.#witness(name.replace("size", "member"), measured);
    else if (first !== undefined && size < new Set(keys.map((each) => classOf(model, each))).size)
      this.#witness(`${name}_remove`, { ...measured, values: [...values, first.term] });
  }

  /** Two sets or maps that stand in one place of one function may be equal, though no equation says so. */
  #separateArguments(model: Model): void {
    const places = new Map<string, Vertex[]>();
    for (const { term, level, symbol, operands } of this.graph.verticesIn(model))
      for (const [position, index] of level === 0 ? operands.entries() : []) {
        const operand = at(this.graph.vertices, index);
        const type = collectionType(operand.type);
        const { head } = spine(term);
        if (type === undefined || (isCollectionOperation(head) && same(at(head.operands, 0), type.key)))
          continue;
        const others = obtain(places, `${symbol} ${position}`, () => []);
        for (const other of others) this.#cite(model, "differ", other, operand);
        others.push(operand);
      }
  }

  /** If a model has one set no smaller than another, then it is that set or has a member outside it. */
  #compare(model: Model, one: Observation, other: Observation): void {
    if (
      one.subject.sort === other.subject.sort &&
      at(model, one.vertex.position) >= at(model, other.vertex.position)
    )
      this.#cite(model, "size_subset", one.subject, other.subject);
  }

  /** A theorem about two sets or two maps that a model takes to be unequal. */
  #cite(model: Model, name: string, first: Vertex, second: Vertex): void {
    const key = `${name} ${first.position} ${second.position}`;
    if (classOf(model, first) === classOf(model, second)) return;
    if (this.#compared.has(key) || this.#compared.size >= MOST_PAIRS) return;
    this.#compared.add(key);
    const type = expose(first.type);
    const [theorem, types] = [
      `${libraryName(type)}.${name}`,
      type.operands.filter(({ sort }) => sort === "type"),
    ];
    this.problem.add(
      instance(this.library.global(theorem), types, [at(type.operands, 1), first.term, second.term]),
      1,
    );
  }

  #witness(theorem: string, { vertex, values }: Observation): void {
    const key = `${theorem} ${vertex.position}`;
    if (this.#witnessed.has(key) || this.#witnessed.size >= MOST_WITNESSES) return;
    this.#witnessed.add(key);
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
