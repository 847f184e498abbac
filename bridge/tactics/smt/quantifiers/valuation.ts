// What a model makes of terms and formulas that the solver has not seen. An instance that the model satisfies already
// would teach the solver nothing now, and one that it breaks is sure to.

import { NATIVES } from "../../../evaluate/arithmetic.ts";
import { at, bare, spine } from "../../../term/build.ts";
import { isBool, libraryName } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { obtain } from "../../../term/memo.ts";
import { booleanValue, refinedIn } from "../../../term/recognise.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import type { Binding, Term, Variable } from "../../../term/term.ts";
import { classOf, type Graph, type Vertex } from "../graph.ts";
import { INTEGER_SORT, type Model } from "../query.ts";
import type { Matcher } from "./matching.ts";

/** A number, a Boolean, or the name of a class. Nothing if the model does not say. */
type Value = bigint | boolean | string | undefined;
export type Truth = boolean | undefined;

/** The terms that stand for bound variables. */
type Environment = ReadonlyMap<Variable, Term>;

const NO_BINDINGS: Environment = new Map();
/** The most choices that are tried for the quantifiers inside one formula. */
const MOST_CHOICES = 200;

const negation = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

/** The second is not looked at if the first decides. */
function either(first: Truth, rest: () => Truth): Truth {
  const second = first || rest();
  return second || (first === false ? second : undefined);
}

function both(first: Truth, rest: () => Truth): Truth {
  return negation(either(negation(first), () => negation(rest())));
}

export class Valuation {
  readonly #graph: Graph;
  readonly #model: Model;
  readonly #matcher: Matcher;
  /** For each function, from the values of its arguments to that of the call. */
  readonly #tables = new TermMap<Map<string, Value>>();
  readonly #constructions: ReadonlyMap<string, Vertex>;
  readonly #closed = new Map<Term, Value>();
  #choices = 0;

  constructor(graph: Graph, model: Model, matcher: Matcher) {
    this.#graph = graph;
    this.#model = model;
    this.#matcher = matcher;
    this.#constructions = graph.constructionsIn(model);
    for (const vertex of graph.verticesIn(model)) {
      const { head, values } = spine(vertex.term);
      const key = vertex.operands.length === 0 ? undefined : keyOf(this.#arguments(values, NO_BINDINGS));
      if (key !== undefined && values.length > 0)
        this.#tables.obtain(head, () => new Map()).set(key, this.#ofVertex(vertex));
    }
  }

  /** Of a formula, at some values of its variables. */
  truthOf(formula: Term, variables: readonly Variable[], values: readonly Term[]): Truth {
    this.#choices = 0;
    return this.#truth(formula, new Map(variables.map((each, position) => [each, at(values, position)])));
  }

  #truth(formula: Term, environment: Environment): Truth {
    this.#graph.carrier.tick();
    const shape = expose(formula);
    const of = (part: Term) => (): Truth => this.#truth(part, environment);
    if (shape.kind === "truth" || shape.kind === "falsity") return shape.kind === "truth";
    if (shape.kind === "sum") return either(of(shape.operands[0])(), of(shape.operands[1]));
    if (shape.kind === "equal") return areEqual(this.#arguments(shape.operands.slice(1), environment));
    if (shape.kind !== "pi" && shape.kind !== "sigma") return undefined;
    const [bound, body] = shape.operands;
    if (bound.mode !== "proof") return this.#quantifier(shape, environment);
    return shape.kind === "pi"
      ? either(negation(of(bound.type)()), of(body))
      : both(of(bound.type)(), of(body));
  }

  /** Only an example decides it. */
  #quantifier({ kind, operands: [bound, body] }: Binding, environment: Environment): Truth {
    const wanted = kind === "sigma";
    for (const value of this.#matcher.representatives(bound.type)) {
      if (++this.#choices > MOST_CHOICES) break;
      if (this.#truth(body, new Map(environment).set(bound, value)) === wanted) return wanted;
    }
    return undefined;
  }

  #ofVertex(vertex: Vertex): Value {
    if (vertex.sort === INTEGER_SORT) return this.#model[vertex.position];
    const own = classOf(this.#model, vertex);
    return isBool(vertex.type) ? own === this.#matcher.classOf(this.#graph.library.boolean(true)) : own;
  }

  #arguments(values: readonly Term[], environment: Environment): Value[] {
    return values.filter(({ sort }) => sort !== "proof").map((each) => this.#value(bare(each), environment));
  }

  #value(term: Term, environment: Environment): Value {
    const given = term.kind === "variable" ? environment.get(term) : undefined;
    if (given !== undefined) return this.#value(given, NO_BINDINGS);
    if (environment.size > 0 && mentions(term, [...environment.keys()]))
      return this.#computed(term, environment);
    return obtain(this.#closed, term, () => {
      const vertex = booleanValue(term) === undefined ? this.#graph.find(term) : undefined;
      const isKnown = vertex !== undefined && vertex.position < this.#model.length;
      return isKnown ? this.#ofVertex(vertex) : this.#computed(term, NO_BINDINGS);
    });
  }

  #computed(term: Term, environment: Environment): Value {
    if (term.kind === "zero") return 0n;
    const [refined, { head, values }] = [refinedIn(term), spine(term)];
    if (refined !== undefined) {
      const [field] = this.#constructions.get(`${this.#value(refined, environment)}`)?.operands ?? [];
      return field === undefined ? undefined : this.#ofVertex(at(this.#graph.vertices, field));
    }
    if (values.length === 0 || head.kind === "cases" || head.kind === "lambda") {
      if (environment.size === 0) return booleanValue(term);
      return this.#value(substitute(term, [...environment.keys()], [...environment.values()]), NO_BINDINGS);
    }
    const operands = this.#arguments(values, environment);
    const builtIn = computed(head.kind === "succ" ? "succ" : (libraryName(head) ?? ""), operands);
    return builtIn ?? this.#tables.get(head)?.get(keyOf(operands) ?? "");
  }
}

function keyOf(values: readonly Value[]): string | undefined {
  return values.includes(undefined) ? undefined : values.join();
}

function areEqual([left, right]: readonly Value[]): Truth {
  return left === undefined || right === undefined ? undefined : left === right;
}

/** The library's functions on numbers and Booleans. */
function computed(name: string, operands: readonly Value[]): Value {
  const [first, second = 0n] = operands;
  const truth = (position: number) => (): Truth =>
    operands[position] === undefined ? undefined : operands[position] === true;
  if (name === "not") return negation(truth(0)());
  if (name === "and" || name === "or") return (name === "and" ? both : either)(truth(0)(), truth(1));
  if (name === "Bool.equal") return areEqual(operands);
  if (name === "ite")
    return first === undefined || operands.length !== 3 ? undefined : operands[first ? 1 : 2];
  if (operands.includes(undefined) || typeof first !== "bigint" || typeof second !== "bigint")
    return undefined;
  const native = NATIVES.get(name);
  return name === "succ"
    ? first + 1n
    : native?.length === operands.length
      ? native(first, second)
      : undefined;
}
