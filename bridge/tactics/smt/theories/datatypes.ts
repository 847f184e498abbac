// The laws of datatypes, as facts about uninterpreted functions that are each one `cases`:
// a tag tells constructors apart, a selector makes one injective, and a size rules out cycles.

import { congruence } from "../../../proof/rules/congruence.ts";
import { equals, proofOf, symmetric } from "../../../proof/rules/equation.ts";
import { contract, factOf, instance, matchOf } from "../../../proof/rules/steps.ts";
import { apply, at, motive, spine, telescope } from "../../../term/build.ts";
import { isAbstract } from "../../../term/dictionaries.ts";
import { isBool } from "../../../term/library.ts";
import { nestedType } from "../../../term/nesting.ts";
import { booleanValue, destructure } from "../../../term/recognise.ts";
import { nodesOf } from "../../../term/size.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import {
  type Compound,
  NAT,
  node,
  rebuild,
  type Term,
  UNIT,
  type Variable,
  variable,
} from "../../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../../term/typing.ts";
import { classOf, GUESS, TOP_LEVEL, type Vertex } from "../graph.ts";
import { INTEGER_SORT, type Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { Definitions } from "./definitions.ts";
import { isWide } from "./records.ts";

export class Datatypes extends Theory {
  readonly #measured = new Set<Vertex>();
  readonly #options = new Map<Vertex, readonly Term[]>();

  override describe(vertex: Vertex): void {
    const [{ term, type, role }, { assumptions }] = [vertex, this.problem];
    if (isBool(type) && term.kind === "cases") this.#test(term);
    if (isBool(type)) return;
    const { kind } = expose(type);
    if (role === "construction") this.#construction(vertex);
    else if (kind === "unitType")
      this.problem.add({ proof: node("uniq", term), statement: equals(term, UNIT) });
    else if (kind === "sigma" && !isRedex(term) && !destructure(assumptions.equationFor(term)?.right ?? term))
      assumptions.open(term);
  }

  /** Sizes are added only when a model has a value that is a part of itself. */
  override check(model: Model): void {
    const { graph } = this;
    const built = graph.constructionsIn(model);
    const states = new Map<Vertex, "open" | "done">();
    const isCyclic = (construction: Vertex | undefined): boolean => {
      if (construction === undefined) return false;
      if (states.has(construction)) return states.get(construction) === "open";
      states.set(construction, "open");
      const found = construction.operands.some((each) =>
        isCyclic(built.get(classOf(model, at(graph.vertices, each)))),
      );
      states.set(construction, "done");
      return found;
    };
    if (![...built.values()].some(isCyclic)) return;
    for (const vertex of graph.verticesIn(model))
      if (vertex.role === "construction" && !this.#measured.has(vertex)) this.#measure(vertex);
  }

  /** Goes through the constructors for each value that no constructor builds in a model. */
  override guess(model: Model): void {
    const { graph } = this;
    const built = graph.constructionsIn(model);
    for (const vertex of graph.isFull ? [] : graph.verticesIn(model)) {
      const { sort, type } = vertex;
      if (sort === INTEGER_SORT || isBool(type) || isAbstract(type)) continue;
      if (!built.has(classOf(model, vertex))) this.takeApart(vertex, vertex.level + GUESS);
    }
  }

  /** Says that some constructor builds a vertex, and takes the matches on it at each. Their terms get `level`. */
  takeApart(vertex: Vertex, level: number): void {
    if (!this.#options.has(vertex) && level <= TOP_LEVEL && alternatives(vertex.type) !== undefined)
      this.#options.set(vertex, this.#exhaust(vertex, level));
    this.problem.theory(Definitions).takeCases(vertex, this.#options.get(vertex), level);
  }

  /** A test such as `l = []` fails, or else its subject is that constant. That needs no selector, and so no split. */
  #test(test: Compound<"cases">): void {
    const [[, subject, ...branches], { library }] = [test.operands, this];
    const outcomes = branches.map((branch) => booleanValue(telescope("bind", branch).body));
    const [index, type] = [outcomes.indexOf(true), typeOf(subject)];
    if (index < 0 || outcomes.some((each, position) => each !== (position === index)) || isBool(type)) return;
    const shapes = alternatives(type) ?? [];
    const { fields, value: constant } = at(shapes, index);
    if (fields.length > 0 || constant.kind !== "construct" || nestedType(type)) return;
    const tested = (value: Term): Term => rebuild(test, [at(test.operands, 0), value, ...branches]);
    const claim = (value: Term): Term =>
      node("sum", library.is(tested(value), false), equals(value, constant));
    const proof = eliminate(motive(type, claim), subject, shapes, ({ value }, _, own) =>
      own === index
        ? node("inr", claim(value), node("rfl", value))
        : node("inl", claim(value), node("beta", tested(value))),
    );
    this.problem.add({ proof, statement: claim(subject) });
  }

  #construction(vertex: Vertex): void {
    const { library } = this;
    const shapes = alternatives(vertex.type) ?? [];
    const { index, fields } = destructure(vertex.term) ?? { index: 0, fields: [] };
    const reduce = (term: Term, name: string): void => {
      this.graph.selection(term, name, vertex);
      const step = contract(term);
      if (step !== undefined) this.problem.add(factOf(step));
    };
    if (shapes.length > 1) {
      const toNat = motive(vertex.type, () => NAT);
      const tag = eliminate(toNat, vertex.term, shapes, (_, __, own) => library.numeral(BigInt(own)));
      reduce(tag, "tag");
    }
    const own = at(shapes, index).fields;
    for (const [position, field] of own.entries()) {
      const value = at(fields, position);
      if (field.mode === "proof")
        this.problem.add({ proof: value, statement: substitute(field.type, own, fields) });
      if (!isSelectable(field, own)) continue;
      this.problem.inhabitants.see(value, field.type);
      const selector = isWide(vertex) ? undefined : this.#selector(vertex.term, vertex.type, index, position);
      if (selector !== undefined) reduce(selector, `field ${index} ${position}`);
    }
  }

  /** For a vertex that a constructor builds: it is larger than its recursive fields. */
  #measure(vertex: Vertex): void {
    const { graph } = this;
    this.#measured.add(vertex);
    graph.level = vertex.level;
    // The law of a nested value's size brings in those of its parts.
    const nested = nestedType(vertex.type);
    if (nested !== undefined)
      this.problem.add(instance(at(nested.nesting.laws, 2), nested.types, [vertex.term]));
    const { index, fields } = destructure(vertex.term) ?? { index: 0, fields: [] };
    const { recursive } = at(alternatives(vertex.type) ?? [], index);
    if (recursive.length === 0) return;
    const [whole] = [vertex, ...recursive.map((position) => graph.vertex(at(fields, position)))].map((each) =>
      graph.selection(nodesOf(graph.library, each.term) ?? each.term, "size", each),
    );
    const step = whole && contract(whole.term);
    if (step !== undefined) this.problem.add(factOf(step));
  }

  /** Says that some constructor builds a vertex, and gives what each would. If a field has no selector, it takes a split. */
  #exhaust(vertex: Vertex, level: number): Term[] {
    const { term, type } = vertex;
    this.graph.level = level;
    const rebuilt = (
      value: Term,
      onSelector?: (selector: Term, name: string) => void,
    ): (Term | undefined)[] =>
      (alternatives(type) ?? []).map((shape, index) => {
        const selectors = shape.fields.map((field, position) =>
          isSelectable(field, shape.fields) ? this.#selector(value, type, index, position) : undefined,
        );
        const found = selectors.filter((selector) => selector !== undefined);
        if (found.length < selectors.length) return undefined;
        for (const [position, selector] of found.entries())
          onSelector?.(selector, `field ${index} ${position}`);
        return substitute(shape.value, shape.fields, found);
      });
    if (rebuilt(term).includes(undefined)) {
      this.problem.wanted.push(term);
      return [];
    }
    const options = (value: Term): Term[] => rebuilt(value).filter((each) => each !== undefined);
    const claim = (value: Term): Term =>
      disjunction(options(value).map((option) => node("equal", type, value, option)));
    const proof = eliminate(
      motive(type, claim),
      term,
      alternatives(type) ?? [],
      ({ value, fields }, _, index) => {
        const reduced = congruence(at(options(value), index), value, (selector, field) =>
          fields.some((each) => each === field) ? contract(selector) : "inside",
        );
        if (reduced === undefined) throw new Error("a constructor is not made of its selectors");
        return injection(claim(value), index, options(value).length, proofOf(symmetric(reduced)));
      },
    );
    rebuilt(term, (selector, name) => this.graph.selection(selector, name, vertex));
    this.problem.add({ proof, statement: claim(term) });
    return options(term);
  }

  #selector(value: Term, type: Term, index: number, position: number): Term | undefined {
    const shapes = alternatives(type) ?? [];
    const result = at(at(shapes, index).fields, position).type;
    // What it gives on another constructor. A type may have nothing to give.
    const otherwise = shapes.length > 1 ? this.problem.inhabitants.of(result) : UNIT;
    // Nothing is said of the default, so the selector must not be the same term as a `match` of the user's.
    const itself = variable("", "value", result);
    const hidden = otherwise && apply(node("lambda", itself, itself), otherwise);
    if (hidden === undefined) return undefined;
    const toField = motive(type, () => result);
    return eliminate(toField, value, shapes, ({ fields }, _, own) =>
      own === index ? at(fields, position) : hidden,
    );
  }
}

/** It will be equated with its branches or its body, and those are taken apart. */
function isRedex(term: Term): boolean {
  const match = matchOf(term);
  return match === undefined ? spine(term).head.kind === "lambda" : isBool(typeOf(match.scrutinee));
}

/** A ghost cannot be taken out of a value, and a field whose type speaks of another has no type on its own. */
function isSelectable({ mode, type }: Variable, fields: readonly Variable[]): boolean {
  return mode === "value" && !mentions(type, fields);
}

function disjunction(options: readonly Term[]): Term {
  return options.length === 0
    ? node("falsity")
    : options.reduceRight((rest, option) => node("sum", option, rest));
}

/** From a proof of one of the `count` options of a disjunction. */
function injection(whole: Term, index: number, count: number, proof: Term): Term {
  if (count === 1) return proof;
  return index === 0
    ? node("inl", whole, proof)
    : node("inr", whole, injection(at(whole.operands, 1), index - 1, count - 1, proof));
}
