// `≤` at a type with a dictionary. It is a total order; at one of the library's types it is what `T.order.le` says;
// and at a derived one it compares keys. Other theories never unfold a dictionary or take one apart.

import type { Value } from "../../../evaluate/values.ts";
import { transitive } from "../../../proof/rules/equation.ts";
import { applyLambdas, factOf, instance, matchOf, select, unfold } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { INTERNAL, isDictionary } from "../../../term/dictionaries.ts";
import { libraryName } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { expose } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import type { ValueReader } from "../counterexample.ts";
import { classOf, GUESS, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** For one model. */
const MOST_TRIPLES = 60;
/** How many levels the comparison of parts lies below that of the whole. */
const PART_LEVELS = 3;

/** `Ord.le dictionary left right` */
interface Comparison {
  readonly vertex: Vertex;
  readonly dictionary: Vertex;
  readonly left: Vertex;
  readonly right: Vertex;
}

export class Orders extends Theory {
  /** While the library proves the laws, these are definitions like any other. */
  #hasLaws: boolean | undefined;
  readonly #comparisons: Comparison[] = [];
  readonly #done = new Set<string>();

  override isOpaque(term: Term, to: "unfolding" | "folding"): boolean {
    if (to === "folding") return false;
    const name = libraryName(spine(term).head);
    if (name !== "Ord.le" && name !== `${INTERNAL}key` && !isDictionary(term)) return false;
    this.#hasLaws ??= this.library.has("Ord.le_cases");
    return this.#hasLaws;
  }

  override describe(vertex: Vertex): void {
    const call =
      vertex.role === "term" && expose(vertex.type).kind !== "pi" ? libraryCall(vertex.term) : undefined;
    if (call?.name === `${INTERNAL}key` && this.isOpaque(vertex.term, "unfolding")) this.#computeKey(vertex);
    if (call?.name === `${INTERNAL}compare`) this.#compareKeys(vertex, call.values);
    if (call?.name !== "Ord.le" || !this.isOpaque(vertex.term, "unfolding")) return;
    const [dictionary, left, right] = call.values.map((each) => this.graph.vertex(each));
    if (dictionary === undefined || left === undefined || right === undefined) return;
    const { head, values } = spine(dictionary.term);
    const meaning = this.library.find(`${libraryName(head)}.le`);
    if (meaning !== undefined && values.length === 0) {
      this.problem.add(instance(meaning, head.operands, [...values, left.term, right.term]));
      return;
    }
    this.#comparisons.push({ vertex, dictionary, left, right });
    if (
      this.#isNew("cases", dictionary, ...[left, right].sort((one, other) => one.position - other.position))
    )
      this.problem.add(instance(this.library.global("Ord.le_cases"), call.head.operands, call.values));
  }

  override isIdle(): boolean {
    return this.#comparisons.length === 0;
  }

  /** Adds transitivity wherever a model has `a ≤ b` and `b ≤ c`, and not yet `a ≤ c`. */
  override check(model: Model): void {
    const { graph, library } = this;
    const truth = graph.find(library.boolean(true));
    if (truth === undefined || truth.position >= model.length) return;
    const place = ({ dictionary }: Comparison, side: Vertex): string =>
      `${dictionary.position} ${classOf(model, side)}`;
    const above = new Map<string, Map<string, Comparison>>();
    for (const each of this.#comparisons) {
      const isKnown = [each.vertex, each.left, each.right].every(({ position }) => position < model.length);
      if (isKnown && classOf(model, each.vertex) === classOf(model, truth))
        obtain(above, place(each, each.left), () => new Map()).set(place(each, each.right), each);
    }
    let count = 0;
    for (const [low, steps] of above)
      for (const [middle, first] of steps)
        for (const [high, second] of above.get(middle) ?? []) {
          if (low === middle || middle === high || low === high || steps.has(high) || count >= MOST_TRIPLES)
            continue;
          if (this.#chain(first, second)) count++;
        }
  }

  /** What `≤` means at a type that has parts. It is seldom needed, and takes the values apart. */
  override guess(): void {
    const { library, problem } = this;
    for (const { vertex, dictionary, left, right } of [...this.#comparisons]) {
      const { head, values } = spine(dictionary.term);
      if (head.kind !== "global" || vertex.level >= GUESS || !this.#isNew("meaning", vertex)) continue;
      const [own, sides] = [library.find(`${libraryName(head)}.le`), [left.term, right.term]];
      const meaning = own
        ? instance(own, head.operands, [...values, ...sides])
        : instance(library.global(`${INTERNAL}le_keys`), [left.type], [dictionary.term, ...sides]);
      problem.add(meaning, vertex.level + PART_LEVELS);
    }
  }

  /** The key by a dictionary that is derived, or that is another's through a function. */
  #computeKey({ term, level }: Vertex): void {
    const { library } = this;
    const dictionary = at(spine(term).values, 0);
    const { head } = spine(dictionary);
    if (head.kind !== "global" || library.has(`${libraryName(head)}.le`)) return;
    const [opened, built] = [unfold(term), unfold(dictionary)];
    const match = opened && matchOf(opened.right);
    const taken = match && built && select(library, match, built);
    if (opened && taken) this.problem.add(factOf(applyLambdas(transitive(opened, taken))), level);
  }

  /** To compare the keys of two values is to compare the values. */
  #compareKeys({ level }: Vertex, keys: readonly Term[]): void {
    const [first, second] = keys.map(libraryCall);
    if (first?.name !== `${INTERNAL}key` || second?.name !== first.name || !this.library.has("Ord.le_cases"))
      return;
    if (!same(at(first.values, 0), at(second.values, 0))) return;
    const theorem = this.library.global(`${INTERNAL}compare_keys`);
    this.problem.add(instance(theorem, first.head.operands, [...first.values, at(second.values, 1)]), level);
  }

  /** Numbers the values of an abstract type in the order that a model gives them. */
  override readValue(...[vertex, model]: Parameters<ValueReader>): Value | undefined {
    const own = this.#comparisons.filter(({ left }) => left.sort === vertex.sort);
    if (own.length === 0 || expose(vertex.type).kind !== "variable") return undefined;
    const truth = this.graph.find(this.library.boolean(true));
    const below = own.flatMap(({ vertex: test, left, right }) => {
      const sides = [classOf(model, left), classOf(model, right)];
      return test.position >= model.length
        ? []
        : [truth && classOf(model, test) === classOf(model, truth) ? sides : sides.reverse()];
    });
    const values = this.graph.verticesIn(model).filter(({ sort }) => sort === vertex.sort);
    const heightOf = (value: string): number =>
      new Set(below.flatMap(([low, high]) => (high === value && low !== high ? low : []))).size;
    const classes = [...new Set(values.map((each) => classOf(model, each)))];
    return BigInt(
      classes.sort((one, other) => heightOf(one) - heightOf(other)).indexOf(classOf(model, vertex)),
    );
  }

  #chain(first: Comparison, second: Comparison): boolean {
    const values = [first.dictionary, first.left, first.right, second.right];
    if (!this.#isNew("chain", ...values)) return false;
    const types = spine(first.vertex.term).head.operands;
    const terms = values.map(({ term }) => term);
    const level = Math.max(first.vertex.level, second.vertex.level);
    this.problem.add(instance(this.library.global("Ord.le_trans"), [at(types, 0)], terms), level);
    return true;
  }

  #isNew(lemma: string, ...vertices: readonly Vertex[]): boolean {
    const key = `${lemma} ${vertices.map(({ position }) => position).join()}`;
    return !this.#done.has(key) && this.#done.add(key).has(key);
  }
}
