// The terms of a goal as a graph of uninterpreted applications, with polynomials over its numeric vertices.
// A vertex is one term, and its class in a model is the vertices that the model takes to be equal to it.

import { Carrier } from "../../proof/arithmetic/carrier.ts";
import { isArithmetic, Normaliser, type Side } from "../../proof/arithmetic/normaliser.ts";
import { Polynomials } from "../../proof/arithmetic/polynomials.ts";
import { type Equation, within } from "../../proof/rules/equation.ts";
import { matchOf } from "../../proof/rules/steps.ts";
import { at, bare, spine } from "../../term/build.ts";
import { INTERNAL } from "../../term/dictionaries.ts";
import { isBool, isInt, isNat, type Library, libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { plainPosition } from "../../term/projections.ts";
import { destructure, integerValue, libraryCall, numeralValue } from "../../term/recognise.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { literalValue } from "../../term/text.ts";
import { typeOf } from "../../term/typing.ts";
import { type Application, INTEGER_SORT, type Model } from "./query.ts";

/**
 * The name of something that makes every goal dearer, and so is left out until a goal turns out to need it. The graph
 * has two, and a theory may have its own. integers: arithmetic is over Int, and a Nat n stands in it as `toInt n`.
 * functions: functions are compared, so applying one is a symbol with the function as an operand.
 */
export type Feature = string;

/** Its message is the feature that is missing. */
class Restart extends Error {}

/** Runs `work` anew, with one more feature, each time that a graph in it requires one. */
export async function restarting<Result>(
  features: Set<Feature>,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Restart)) throw error;
    return restarting(features.add(error.message), work);
  }
}

/** Unfolding a recursive call adds one to the level of a vertex, and a guess adds `GUESS`. None goes past `TOP_LEVEL`. */
export const GUESS = 16;
export const TOP_LEVEL = 4 * GUESS + 8;
const MOST_VERTICES = 3000;

export interface Vertex extends Application {
  readonly position: number;
  readonly term: Term;
  readonly type: Term;
  /** How much unfolding and guessing lies between the goal and this term. */
  readonly level: number;
  /**
   * construction: a constructor builds it. sum: it names a term that arithmetic looks into. product: a monomial.
   * selection: its laws are given with it.
   */
  readonly role: "term" | "construction" | "sum" | "product" | "selection";
  /** Of a product. */
  readonly factors?: readonly [number, number];
}

/** The same for vertices that a model takes to be equal. */
export function classOf(model: Model, { sort, position }: Vertex): string {
  return `${sort} ${model[position]}`;
}

type Rewriter = (term: Term) => Equation | undefined;

export class Graph {
  readonly library: Library;
  readonly features: ReadonlySet<Feature>;
  readonly vertices: Vertex[] = [];
  readonly carrier: Carrier;
  readonly polynomials: Polynomials;
  /** Given to the vertices that are made now. */
  level = 0;
  readonly normaliser: Normaliser;
  /** From a number to a simpler term that stands for it. */
  readonly #rewrite: Rewriter;
  readonly #byTerm = new TermMap<Vertex>();
  readonly #numbers = new TermMap<number>();
  readonly #symbols = new Map<string, number>();
  /** While the library proves the laws of Int, it is a datatype like any other. */
  readonly #hasIntegers: boolean;
  #serial = INTEGER_SORT;

  constructor(library: Library, features: Iterable<Feature>, tick: () => void, rewrite: Rewriter) {
    this.library = library;
    this.features = new Set(features);
    this.#rewrite = rewrite;
    this.#hasIntegers = library.has("Int.Row.absurd");
    this.carrier = new Carrier(library, this.features.has("integers"), tick);
    this.polynomials = new Polynomials(this.carrier, {
      termOf: (position) => this.sideOf(at(this.vertices, position)),
      product: (term, first, rest) => this.#add(term, "product", undefined, [], [first, rest]).position,
    });
    this.normaliser = new Normaliser(this.polynomials, (term) => this.#atom(term));
  }

  isNumeric(type: Term): boolean {
    if (isNat(type)) return true;
    if (!this.#hasIntegers || !isInt(type)) return false;
    this.require("integers");
    return true;
  }

  require(feature: Feature): void {
    if (!this.features.has(feature)) throw new Restart(feature);
  }

  /** Whether it has grown too large for guesses. */
  get isFull(): boolean {
    return this.vertices.length > MOST_VERTICES;
  }

  /** Those that a model has values for. Later ones came after the query. */
  verticesIn(model: Model): Vertex[] {
    return this.vertices.slice(0, model.length);
  }

  /** For each class of a model that has a construction, the one of lowest level. */
  constructionsIn(model: Model): Map<string, Vertex> {
    const all = this.verticesIn(model).filter(({ role, type }) => role === "construction" && !isBool(type));
    return new Map(
      all.sort((one, other) => other.level - one.level).map((each) => [classOf(model, each), each]),
    );
  }

  /** Whether a value of this type stands in arithmetic under `toInt`. */
  isLifted(type: Term): boolean {
    return this.features.has("integers") && isNat(type);
  }

  /** The term that stands for a vertex in its equations. */
  sideOf({ term, type }: Vertex): Term {
    return this.isLifted(type) ? this.library.toInt(term) : term;
  }

  /** The term must be of the carrier's type. */
  normalise(term: Term): Side {
    return this.normaliser.normalise(term);
  }

  /** A numeric vertex as a variable of arithmetic. */
  variableOf(vertex: Vertex): Side {
    return { ...this.polynomials.variable(vertex.position), term: () => this.sideOf(vertex) };
  }

  #atom(term: Term): number | Equation {
    const call = this.features.has("integers") ? libraryCall(term) : undefined;
    const inner = call?.name === "toInt" ? at(call.values, 0) : term;
    const folded = this.find(inner)?.role === "selection" ? undefined : this.#rewrite(inner);
    if (folded === undefined) return this.vertex(inner).position;
    return inner === term ? folded : within(folded, (side) => this.library.toInt(side));
  }

  find(term: Term): Vertex | undefined {
    return this.#byTerm.get(term);
  }

  vertex(term: Term): Vertex {
    return this.#byTerm.get(term) ?? this.#byTerm.add(term, this.#create(term));
  }

  /** A match that stands for a function of its scrutinee. `name` tells it from the others on that sort. */
  selection(term: Term, name: string, scrutinee: Vertex): Vertex {
    return this.#byTerm.obtain(term, () => this.#add(term, "selection", name, [scrutinee]));
  }

  #create(term: Term): Vertex {
    this.carrier.tick();
    if (this.isNumeric(typeOf(term)) && (isArithmetic(term) || this.#rewrite(term) !== undefined))
      return this.#add(term, "sum");
    const vertices = (values: readonly Term[]): Vertex[] =>
      values.filter(({ sort }) => sort !== "proof").map((value) => this.vertex(bare(value)));
    if (term.kind === "pair" || term.kind === "inl" || term.kind === "inr") {
      return this.#add(term, "term", term.kind, vertices(term.operands.slice(1)));
    }
    const field = plainPosition(term);
    if (field !== undefined)
      return this.#add(term, "term", `field 0 ${field}`, vertices(term.operands.slice(1, 2)));
    const { head, values } = spine(term);
    const isConstant =
      literalValue(term)?.type === "String" ||
      values.length === 0 ||
      head.kind === "lambda" ||
      matchOf(term) !== undefined;
    // The function in the dictionary of a subset is never compared.
    const isThrough = libraryName(head) === `${INTERNAL}through`;
    if (isConstant || isThrough || this.#isSpecified(head, values)) return this.#add(term, "term");
    // The type of `get l i` speaks of `i`, so one argument at a time there would be no congruence.
    const isWhole =
      head.kind === "construct" || (head.kind === "global" && values.some(({ sort }) => sort === "proof"));
    if (this.features.has("functions") && term.kind === "apply" && !isWhole) {
      return this.#add(term, "term", "apply", vertices(term.operands));
    }
    return this.#add(term, "term", `${this.#numberOf(head)}/${values.length}`, vertices(values));
  }

  /** Whether the library says all about a call that congruence would. A variable divisor is not linear, so not then. */
  #isSpecified(head: Term, values: readonly Term[]): boolean {
    if (head.kind !== "global") return false;
    const divisor = /^(?:Int\.)?(?:div|mod)$/.test(libraryName(head) ?? "") ? values[1] : undefined;
    if (divisor !== undefined && (numeralValue(divisor) ?? integerValue(divisor)) === undefined) return false;
    return (["spec", "iff"] as const).some((role) => this.library.companion(head.global, role) !== undefined);
  }

  #numberOf(term: Term): number {
    return this.#numbers.obtain(term, () => ++this.#serial);
  }

  /** With no name, the symbol is a new constant. */
  #add(
    term: Term,
    role: Vertex["role"],
    name?: string,
    operands: readonly Vertex[] = [],
    factors?: readonly [number, number],
  ): Vertex {
    const type = typeOf(term);
    if (expose(type).kind === "pi") this.require("functions");
    const sort = this.isNumeric(type) ? INTEGER_SORT : this.#numberOf(type);
    const key = name && `${name} ${sort} ${operands.map((operand) => operand.sort).join()}`;
    const symbol = key === undefined ? ++this.#serial : obtain(this.#symbols, key, () => ++this.#serial);
    const isConstruction =
      role === "term" &&
      sort !== INTEGER_SORT &&
      expose(type).kind !== "pi" &&
      destructure(term) !== undefined;
    const vertex: Vertex = {
      position: this.vertices.length,
      term,
      type,
      sort,
      symbol,
      operands: operands.map(({ position }) => position),
      level: this.level,
      role: isConstruction ? "construction" : role,
      ...(factors && { factors }),
    };
    this.vertices.push(vertex);
    return vertex;
  }
}
