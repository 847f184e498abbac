// Matches patterns against the terms of a goal, up to the equalities that a model has.

import { at, bare, type Spine, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { libraryName } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { plainPosition } from "../../../term/projections.ts";
import { libraryCall, refinedIn } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { construct, type Term, UNIT, type Variable, ZERO } from "../../../term/term.ts";
import { classOf, type Graph, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";

/** The values of holes, and the term that each pattern of a trigger matched. */
export type Match = ReadonlyMap<Term, Term>;

const ARITHMETIC = /^(?:Int\.)?(?:mul|div|mod|sub|pow|toInt)$/;

/** Packing, unpacking and the reading of a field are taken for calls. Their heads only tell them apart. */
function viewOf(term: Term): Spine {
  const field = plainPosition(term);
  if (field !== undefined) return { head: construct(UNIT, field), values: term.operands.slice(1, 2) };
  const refined = refinedIn(term);
  if (refined !== undefined) return { head: ZERO, values: [refined] };
  return term.kind === "pair" ? { head: UNIT, values: term.operands.slice(1) } : spine(term);
}

export class Matcher {
  readonly #graph: Graph;
  readonly #model: Model;
  readonly #isStrict: boolean;
  readonly #classes = new Map<string, Vertex[]>();
  /** By the class of their first halves. */
  readonly #pairs = new Map<string | undefined, Term[]>();
  readonly #calls = new TermMap<Vertex[]>();

  /**
   * Those of the `vertices` that came after the model are equal only to themselves. If it is `strict`, an operator of
   * arithmetic inside a pattern matches only as it is written, since most equalities between numbers are by chance.
   */
  constructor(
    graph: Graph,
    model: Model,
    vertices: readonly Vertex[] = graph.verticesIn(model),
    strict?: "strict",
  ) {
    this.#isStrict = strict !== undefined;
    this.#graph = graph;
    this.#model = model;
    for (const vertex of vertices) {
      const { term, position } = vertex;
      if (position < model.length) obtain(this.#classes, classOf(model, vertex), () => []).push(vertex);
      if (term.kind === "pair")
        obtain(this.#pairs, this.classOf(bare(term.operands[1])), () => []).push(term);
      if (term.kind === "apply" || term.kind === "global")
        this.#calls.obtain(spine(term).head, () => []).push(vertex);
    }
  }

  /** The same for terms that the model takes to be equal. Nothing for one that it does not know. */
  classOf(term: Term): string | undefined {
    const vertex = this.#graph.find(term);
    return vertex && vertex.position < this.#model.length ? classOf(this.#model, vertex) : undefined;
  }

  callsOf(head: Term): Term[] {
    return (this.#calls.get(head) ?? []).map(({ term }) => term);
  }

  /** The oldest term of each class of a type. */
  representatives(type: Term): Term[] {
    return [...this.#classes.values()].flatMap((members) => {
      const member = members.find((each) => each.role !== "selection" && same(each.type, type));
      return member === undefined ? [] : [member.term];
    });
  }

  *matches(
    patterns: readonly Term[],
    holes: readonly Variable[],
    found: Match = new Map(),
  ): Generator<Match> {
    const [first, ...others] = patterns;
    if (first === undefined) yield found;
    else {
      for (const { term } of this.#calls.get(spine(first).head) ?? [])
        for (const match of first.kind === "global" ? [found] : this.#call(first, term, holes, found))
          yield* this.matches(others, holes, new Map(match).set(first, term));
    }
  }

  /** The ways in which one pattern matches one term. */
  against(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    return this.#term(pattern, term, holes, found);
  }

  #isEqual(one: Term, other: Term): boolean {
    const key = this.classOf(one);
    return (key !== undefined && key === this.classOf(other)) || same(one, other);
  }

  *#call(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    const [own, other] = [viewOf(pattern), viewOf(term)];
    if (own.values.length === 0 || own.values.length !== other.values.length || !same(own.head, other.head))
      return;
    let matches = [found];
    for (const [position, value] of own.values.entries())
      matches = matches.flatMap((match) => [
        ...this.#term(bare(value), bare(at(other.values, position)), holes, match),
      ]);
    yield* matches;
  }

  *#term(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    this.#graph.carrier.tick();
    const known = found.get(pattern);
    if (pattern.sort === "proof") yield found;
    else if (known !== undefined || !mentions(pattern, holes)) {
      if (this.#isEqual(known ?? pattern, term)) yield found;
    } else if (pattern.kind === "variable") yield new Map(found).set(pattern, term);
    else {
      const isLiteral = this.#isStrict && ARITHMETIC.test(libraryName(spine(pattern).head) ?? "");
      const equals = isLiteral ? undefined : this.#classes.get(this.classOf(term) ?? "");
      const members = equals?.map((member) => member.term) ?? [term];
      const matches = members.flatMap((member) => [...this.#call(pattern, member, holes, found)]);
      // What is taken out of a refined value may go by a name of its own, which is then packed in an equal value.
      const refined = matches.length === 0 ? refinedIn(pattern) : undefined;
      if (refined !== undefined)
        for (const pair of this.#pairs.get(this.classOf(term) ?? "") ?? [])
          matches.push(...this.#term(refined, pair, holes, found));
      if (matches.length === 0) matches.push(...this.#unappended(pattern, term, holes, found));
      yield* matches.length > 0 ? matches : this.#solved(pattern, term, holes, found);
    }
  }

  /** `f x ++ rest` is `f x` if `rest` is empty. That is how a lemma about a printer and a parser is used in the end. */
  *#unappended(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    const call = libraryCall(pattern);
    const [front, rest] = call?.name === "append" ? call.values : [];
    if (front?.kind !== "apply" || rest?.kind !== "variable" || libraryCall(front) !== undefined) return;
    if (holes.includes(rest) && !found.has(rest))
      yield* this.#term(front, term, holes, new Map(found).set(rest, construct(expose(rest.type), 0)));
  }

  /** `x + c` is `t` if `x` is `t - c`. */
  *#solved(pattern: Term, term: Term, holes: readonly Variable[], found: Match): Generator<Match> {
    const { library } = this.#graph;
    const { head, values } = spine(pattern);
    const name = head.kind === "succ" ? "add" : (libraryName(head) ?? "");
    const [first, second = library.numeral(1n)] = values;
    const [, prefix = "", operator] = /^(Int\.)?(add|sub)$/.exec(name) ?? [];
    if (operator === undefined || first === undefined) return;
    const inverse = prefix + (operator === "add" ? "sub" : "add");
    // Only a sum may have its variable second.
    const [hole, known] = operator === "add" && mentions(second, holes) ? [second, first] : [first, second];
    if (hole.kind === "variable" && !found.has(hole) && !mentions(known, holes))
      yield new Map(found).set(hole, library.call(inverse, term, known));
  }
}
