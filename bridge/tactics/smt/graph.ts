// The terms of a goal as a graph of uninterpreted applications, with polynomials over its numeric vertices.

import { Carrier } from "../../proof/arithmetic/carrier.ts";
import { isArithmetic, Normaliser, type Side } from "../../proof/arithmetic/normaliser.ts";
import { Polynomials } from "../../proof/arithmetic/polynomials.ts";
import { type Equation, within } from "../../proof/rules/equation.ts";
import { matchOf } from "../../proof/rules/steps.ts";
import { at, bare, spine } from "../../term/build.ts";
import { TermMap } from "../../term/compare.ts";
import {
  integerValue,
  isInt,
  isNat,
  type Library,
  libraryCall,
  libraryName,
  numeralValue,
} from "../../term/library.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { type Application, INTEGER_SORT, type Model } from "./query.ts";
import { Folder } from "./theories/folding.ts";

/** What makes every goal dearer, and so is left out until a goal turns out to need it. */
export interface Features {
  /** Arithmetic is over Int, and a Nat n stands in it as `toInt n`. */
  readonly integers: boolean;
  /** Functions are compared, so applying one is a symbol with the function as an operand. */
  readonly functions: boolean;
  /** Operations on arrays are unfolded into those on lists. */
  readonly elements?: boolean;
}

/** Thrown to have the goal translated anew. */
export class Restart extends Error {
  readonly features: Features;

  constructor(features: Features) {
    super();
    this.features = features;
  }
}

export interface Vertex extends Application {
  readonly position: number;
  readonly term: Term;
  readonly type: Term;
  /** How much unfolding and guessing lies between the goal and this term. */
  readonly level: number;
  /** sum: it names a term that arithmetic looks into. product: a monomial. selection: its laws are given with it. */
  readonly role: "term" | "sum" | "product" | "selection";
  /** Of a product. */
  readonly factors?: readonly [number, number];
}

/** The same for vertices that a model takes to be equal. */
export function classOf(model: Model, { sort, position }: Vertex): string {
  return `${sort} ${model[position]}`;
}

export class Graph {
  readonly library: Library;
  readonly features: Features;
  readonly vertices: Vertex[] = [];
  readonly carrier: Carrier;
  readonly polynomials: Polynomials;
  readonly folder: Folder;
  /** Given to the vertices that are made now. */
  level = 0;
  readonly normaliser: Normaliser;
  /** From a number that is taken out of a refined value, to the variable that stands for it. */
  unpacked: (term: Term) => Equation | undefined = () => undefined;
  readonly #byTerm = new TermMap<Vertex>();
  readonly #numbers = new TermMap<number>();
  readonly #symbols = new Map<string, number>();
  /** While the library proves the laws of Int, it is a datatype like any other. */
  readonly #hasIntegers: boolean;
  #serial = INTEGER_SORT;

  constructor(library: Library, features: Features, tick: () => void) {
    this.library = library;
    this.features = features;
    this.#hasIntegers = library.has("Int.Row.absurd");
    this.carrier = new Carrier(library, features.integers, tick);
    this.folder = new Folder(library, tick, features.elements === true);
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

  require(feature: keyof Features): void {
    if (!this.features[feature]) throw new Restart({ ...this.features, [feature]: true });
  }

  /** Whether a value of this type stands in arithmetic under `toInt`. */
  isLifted(type: Term): boolean {
    return this.features.integers && isNat(type);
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
    const call = this.features.integers ? libraryCall(term) : undefined;
    const inner = call?.name === "toInt" ? at(call.values, 0) : term;
    const folded =
      this.find(inner)?.role === "selection"
        ? undefined
        : (this.unpacked(inner) ?? this.folder.number(inner));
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
    if (
      this.isNumeric(typeOf(term)) &&
      (isArithmetic(term) || (this.unpacked(term) ?? this.folder.number(term)) !== undefined)
    )
      return this.#add(term, "sum");
    const vertices = (values: readonly Term[]): Vertex[] =>
      values.filter(({ sort }) => sort !== "proof").map((value) => this.vertex(bare(value)));
    if (term.kind === "pair" || term.kind === "inl" || term.kind === "inr") {
      return this.#add(term, "term", term.kind, vertices(term.operands.slice(1)));
    }
    const { head, values } = spine(term);
    if (
      values.length === 0 ||
      head.kind === "lambda" ||
      matchOf(term) !== undefined ||
      this.#isSpecified(head, values)
    ) {
      return this.#add(term, "term");
    }
    if (this.features.functions && term.kind === "apply" && head.kind !== "construct") {
      return this.#add(term, "term", "apply", vertices(term.operands));
    }
    return this.#add(term, "term", `${this.#numberOf(head)}/${values.length}`, vertices(values));
  }

  /** Whether the library says all about a call that congruence would. A variable divisor is not linear, so not then. */
  #isSpecified(head: Term, values: readonly Term[]): boolean {
    if (head.kind !== "global") return false;
    const divisor = /^(?:Int\.)?(?:div|mod)$/.test(libraryName(head) ?? "") ? values[1] : undefined;
    if (divisor !== undefined && (numeralValue(divisor) ?? integerValue(divisor)) === undefined) return false;
    return (
      (this.library.companion(head.global, "spec") ?? this.library.companion(head.global, "iff")) !==
      undefined
    );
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
    const symbol = (key === undefined ? undefined : this.#symbols.get(key)) ?? ++this.#serial;
    if (key !== undefined) this.#symbols.set(key, symbol);
    const position = this.vertices.length;
    const positions = operands.map((operand) => operand.position);
    const vertex: Vertex = {
      position,
      term,
      type,
      sort,
      symbol,
      operands: positions,
      level: this.level,
      role,
      ...(factors && { factors }),
    };
    this.vertices.push(vertex);
    return vertex;
  }
}
