// `≤` at a type with a dictionary. It is a total order; at one of the library's types it is what `T.order.le` says;
// and at a derived one it compares keys. Nothing else is known of a dictionary: it is never unfolded or taken apart.

import { instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { INTERNAL, isDictionary } from "../../../term/dictionaries.ts";
import { libraryName } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import type { Term } from "../../../term/term.ts";
import { classOf, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** For one model. */
const MOST_TRIPLES = 60;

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
    const call = vertex.role === "term" ? libraryCall(vertex.term) : undefined;
    if (call?.name !== "Ord.le" || call.values.length !== 3 || !this.isOpaque(vertex.term, "unfolding"))
      return;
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
