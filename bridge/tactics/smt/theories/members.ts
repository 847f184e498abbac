// Membership and counts in sequences. The library's rules take a question about a whole down to its parts. This asks the
// questions: what a permutation or a `∀ x ∈ c` says of every value, it says of the values in sight.

import { instance } from "../../../proof/rules/steps.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { libraryName } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { destructure, libraryCall } from "../../../term/recognise.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import { type Binding, isBinding, type Term, type Variable } from "../../../term/term.ts";
import { classOf, GUESS, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** For each question about a value and a sequence: where the two stand among its arguments, counted from the last. */
const QUESTIONS: ReadonlyMap<
  string,
  { readonly value: number; readonly whole: number; readonly reader?: string }
> = new Map([
  ["List.has", { value: -1, whole: -2, reader: "get" }],
  ["Array.has", { value: -1, whole: -2, reader: "Array.get" }],
  ["String.has", { value: -1, whole: -2, reader: "String.get" }],
  ["count", { value: -2, whole: -1 }],
]);
/** The library has the theorem `f.positions` for each. It brings all that is known of positions, so it comes late. */
const LINKED: ReadonlySet<string> = new Set([
  "List.has",
  "Array.has",
  "String.has",
  "count",
  "Sorted",
  "sort",
]);
/** As lists, these bring all that is known of `take` and `drop`, so that comes late too. */
const SLICES: ReadonlyMap<string, string> = new Map([
  ["Array.slice", "Array.toList_slice"],
  ["String.slice", "String.toList_slice"],
]);
/** Each link and each question may bring a term that calls for another. */
const [MOST_LINK_ROUNDS, MOST_QUESTIONS] = [3, 200];

interface Question {
  readonly name: string;
  readonly term: Term;
  readonly value: Term;
  readonly whole: Term;
}

function questionOf(term: Term): Question | undefined {
  const { name = "", values = [] } = libraryCall(term) ?? {};
  const places = QUESTIONS.get(name);
  if (places === undefined || values.length !== (name === "String.has" ? 2 : 3)) return undefined;
  return {
    name,
    term,
    value: at(values, values.length + places.value),
    whole: at(values, values.length + places.whole),
  };
}

export class Members extends Theory {
  readonly #asked: { readonly question: Question; readonly vertex: Vertex }[] = [];
  readonly #permutations: Vertex[] = [];
  /** The calls of `Array.toList`. */
  readonly #views: Vertex[] = [];
  readonly #unlinked: Vertex[] = [];
  /** For a quantifier, the questions that it asks of a variable of its own. */
  readonly #ranges = new Map<Binding, readonly Question[]>();
  readonly #cited = new TermMap<true>();
  readonly #slices: Vertex[] = [];
  #hasLists = false;
  #rounds = 0;
  #questions = 0;

  override isIdle(): boolean {
    return this.#asked.length + this.#permutations.length === 0;
  }

  override describe(vertex: Vertex): void {
    const name = libraryCall(vertex.term)?.name;
    if (name === undefined || expose(vertex.type).kind === "pi") return;
    const question = questionOf(vertex.term);
    if (question !== undefined) this.#asked.push({ question, vertex });
    if (name === "Permutation") this.#permutations.push(vertex);
    if (name === "Array.toList") this.#views.push(vertex);
    this.#hasLists ||= /^(?:Array|String)\.toList$/.test(name);
    if (SLICES.has(name) && vertex.level < GUESS) this.#slices.push(vertex);
    if (LINKED.has(name) && vertex.level < GUESS) this.#unlinked.push(vertex);
  }

  override check(model: Model, truths: readonly boolean[]): void {
    this.#equateViews(model);
    const ranges = this.problem.clauses.claims.quantified
      .filter(({ quantifier, holds }, each) => truths[each] && holds === (quantifier.kind === "pi"))
      .flatMap(({ quantifier }) => obtain(this.#ranges, quantifier, () => rangesIn(quantifier, [])));
    if (ranges.length + this.#permutations.length === 0) return;
    // To deny a permutation takes a value that is counted differently, and a type parameter may have no values.
    if (this.#permutations.length > 0)
      this.problem.split(this.problem.wanted.find(({ sort }) => sort === "proposition"));
    const sighted = this.#sighted(model);
    for (const { term, position } of [...this.#permutations]) {
      if (!this.#isTrue(model, position)) continue;
      const { head, values } = spine(term);
      for (const { name, value } of sighted)
        if (this.#fits(value, at(head.operands, 0)))
          this.#cite(name === "count" ? "Permutation.count" : "Permutation.has", head, [...values, value]);
    }
    for (const range of ranges) {
      for (const { name, value } of sighted) this.#ask(range, value, name);
      this.#askOfElements(range, model);
    }
  }

  override guess(): void {
    if (this.#hasLists) this.#unlinked.push(...this.#slices.splice(0));
    if (this.#unlinked.length === 0 || this.#rounds++ >= MOST_LINK_ROUNDS) return;
    for (const { term, level } of this.#unlinked.splice(0)) {
      const { head, values } = spine(term);
      const name = libraryName(head) ?? "";
      const theorem = this.library.find(SLICES.get(name) ?? `${name}.positions`);
      if (theorem === undefined) continue;
      this.graph.level = level;
      this.problem.assumptions.assume(instance(theorem, head.operands, values));
      this.problem.complete();
    }
  }

  /** Arrays that a model takes to be equal have the same list. */
  #equateViews(model: Model): void {
    const arrays = new Map<string, Term>();
    for (const { term } of [...this.#views]) {
      const { head, values } = spine(term);
      const array = this.graph.find(at(values, 0));
      if (array === undefined || array.position >= model.length) continue;
      const first = obtain(arrays, classOf(model, array), () => array.term);
      if (first !== array.term) this.#cite("Array.toList_equal", head, [first, array.term]);
    }
  }

  /** One that came after the model counts as true. */
  #isTrue(model: Model, position: number): boolean {
    const truth = this.graph.find(this.library.boolean(true));
    return position >= model.length || model[position] === model[truth?.position ?? -1];
  }

  #fits(value: Term, type: Term): boolean {
    const own = this.graph.find(value);
    return own !== undefined && same(own.type, type);
  }

  /** A question for each value that is counted, and for each that is a member of something. */
  #sighted(model: Model): Question[] {
    const found = new Map<string, Question>();
    for (const { question, vertex } of this.#asked) {
      const [value, isCount] = [this.graph.find(question.value), question.name === "count"];
      if (value === undefined || value.level >= GUESS || !(isCount || this.#isTrue(model, vertex.position)))
        continue;
      obtain(found, `${isCount} ${value.position}`, () => question);
    }
    return [...found.values()];
  }

  /** `source` is the question that brought the value into sight. */
  #ask(range: Question, value: Term, source: string): void {
    if (range.value.kind !== "variable" || !this.#fits(value, range.value.type)) return;
    const term = substitute(range.term, [range.value], [value]);
    const { head, values } = spine(term);
    if (range.name === "count" && source !== "count") this.#cite("count_positive", head, values);
    else if (this.graph.find(term) === undefined && this.#questions++ < MOST_QUESTIONS) {
      this.graph.level = 1;
      this.graph.vertex(term);
    }
  }

  #askOfElements(range: Question, model: Model): void {
    const { graph } = this;
    const [whole, reader] = [graph.find(range.whole), QUESTIONS.get(range.name)?.reader];
    if (whole === undefined || reader === undefined) return;
    const isWhole = (other: Vertex | undefined): boolean =>
      other === whole ||
      (other !== undefined &&
        whole.position < model.length &&
        classOf(model, other) === classOf(model, whole));
    const { head, values } = spine(range.term);
    for (const vertex of graph.vertices.filter(({ level }) => level < GUESS)) {
      const call = libraryCall(vertex.term);
      const first =
        vertex.role === "construction" && reader === "get" ? destructure(vertex.term)?.fields[0] : undefined;
      if (first !== undefined && isWhole(vertex)) this.#ask(range, first, range.name);
      if (call?.name === reader && call.values.length === 3 && isWhole(graph.find(at(call.values, 0))))
        this.#cite(`${range.name}.element`, head, [...values.slice(0, -2), ...call.values]);
    }
  }

  /** At the types of `head`. */
  #cite(name: string, head: Term, values: readonly Term[]): void {
    const theorem = this.library.find(name);
    const fact = theorem && instance(theorem, head.operands, values);
    if (fact === undefined || this.#cited.get(fact.statement) || this.#questions++ >= MOST_QUESTIONS) return;
    this.#cited.add(fact.statement, true);
    this.problem.add(fact, 1);
  }
}

function rangesIn(given: Term, bound: readonly Variable[]): Question[] {
  if (given.sort === "proof" || given.sort === "type") return [];
  const term = expose(given);
  if (isBinding(term)) {
    const [variable, body] = term.operands;
    return [...rangesIn(variable.type, bound), ...rangesIn(body, [...bound, variable])];
  }
  const question = questionOf(term);
  if (question === undefined)
    return term.sort === "proposition" || term.kind === "apply"
      ? term.operands.flatMap((part) => rangesIn(part, bound))
      : [];
  return bound.some((each) => each === question.value) && !mentions(question.whole, bound) ? [question] : [];
}
