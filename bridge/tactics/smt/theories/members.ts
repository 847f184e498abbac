// What joins membership, counts and order to the positions in a sequence. Rules would bring it to every goal about
// them, with all that is known of positions, so it waits for a model that the rules accept.

import { instance } from "../../../proof/rules/steps.ts";
import { applyAll, at, spine } from "../../../term/build.ts";
import { libraryName } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { destructure, libraryCall } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { type Binding, isBinding, type Term, type Variable } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { classOf, GUESS, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** For each test of membership, what reads an element of the same kind of sequence. */
const READERS: ReadonlyMap<string, string> = new Map([
  ["List.has", "get"],
  ["Array.has", "Array.get"],
  ["String.has", "String.get"],
]);
/** The library has the theorem `f.positions` for each. */
const LINKED: ReadonlySet<string> = new Set(["List.has", "count", "Sorted", "sort"]);
/** Each link and each member may bring a term that calls for another. */
const [MOST_LINK_ROUNDS, MOST_MEMBERS] = [3, 40];

export class Members extends Theory {
  readonly #unlinked: Vertex[] = [];
  /** For a quantifier, the tests `has c` that it applies to a variable of its own. */
  readonly #ranges = new Map<Binding, readonly Term[]>();
  #rounds = 0;
  #members = 0;

  override describe(vertex: Vertex): void {
    const name = vertex.level < GUESS ? libraryCall(vertex.term)?.name : undefined;
    if (LINKED.has(name ?? "") && expose(vertex.type).kind !== "pi") this.#unlinked.push(vertex);
  }

  /** `∀ x ∈ c, φ` matches only where membership is asked, so it is asked of the elements of `c` that are in sight. */
  override check(model: Model, truths: readonly boolean[]): void {
    const { graph } = this;
    const ranges = this.problem.clauses.claims.quantified
      .filter(({ quantifier, holds }, each) => truths[each] && holds === (quantifier.kind === "pi"))
      .flatMap(({ quantifier }) => obtain(this.#ranges, quantifier, () => rangesIn(quantifier, [])));
    for (const range of ranges) {
      const whole = graph.find(at(range.operands, 1));
      if (whole === undefined || whole.position >= model.length) continue;
      const isWhole = (other?: Vertex): boolean => !!other && classOf(model, other) === classOf(model, whole);
      const reader = READERS.get(libraryName(spine(range).head) ?? "");
      for (const vertex of graph.verticesIn(model)) {
        const call = libraryCall(vertex.term);
        const isRead =
          call?.name === reader && call?.values.length === 3 && isWhole(graph.find(at(call.values, 0)));
        const isCons = reader === "get" && vertex.role === "construction" && isWhole(vertex);
        const element = isRead ? vertex.term : isCons ? destructure(vertex.term)?.fields[0] : undefined;
        if (element !== undefined && vertex.level < GUESS)
          this.#ask(applyAll(range, [element]), vertex.level);
      }
    }
  }

  override guess(): void {
    if (this.#unlinked.length === 0 || this.#rounds++ >= MOST_LINK_ROUNDS) return;
    for (const { term, level } of this.#unlinked.splice(0)) {
      const { head, values } = spine(term);
      const theorem = this.library.find(`${libraryName(head)}.positions`);
      if (theorem === undefined) continue;
      this.graph.level = level;
      this.problem.assumptions.assume(instance(theorem, head.operands, values));
      this.problem.complete();
    }
  }

  #ask(test: Term, level: number): void {
    if (this.#members >= MOST_MEMBERS || this.graph.find(test) !== undefined) return;
    this.#members++;
    this.graph.level = level;
    this.graph.vertex(test);
  }
}

function rangesIn(given: Term, bound: readonly Variable[]): Term[] {
  if (given.sort === "proof" || given.sort === "type") return [];
  const term = expose(given);
  if (isBinding(term)) {
    const [variable, body] = term.operands;
    return [...rangesIn(variable.type, bound), ...rangesIn(body, [...bound, variable])];
  }
  if (term.sort === "proposition") return term.operands.flatMap((part) => rangesIn(part, bound));
  if (term.kind !== "apply" || !READERS.has(libraryCall(term)?.name ?? "")) return [];
  const [range, element] = term.operands;
  const isRange = bound.some((each) => each === element) && expose(typeOf(term)).kind !== "pi";
  return isRange && !mentions(range, bound) ? [range] : [];
}
