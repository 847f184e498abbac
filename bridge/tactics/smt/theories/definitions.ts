// What calls and matches equal. Whatever is sure to make progress is unfolded at once; the rest waits until a
// model shows that it is needed. Levels bound both.

import type { Numerals } from "../../../proof/arithmetic/numerals.ts";
import { type Equation, equals, reflexive, transitive } from "../../../proof/rules/equation.ts";
import {
  applyLambdas,
  type Fact,
  factOf,
  instance,
  type Match,
  matchOf,
  select,
  unfold,
  unroll,
} from "../../../proof/rules/steps.ts";
import { at, hypothesis, spine, successor, telescope } from "../../../term/build.ts";
import { isArray, isBool, isInt, isNat, libraryCall, numeralValue } from "../../../term/library.ts";
import { GENERATED } from "../../../term/names.ts";
import { asSubset, refinedIn } from "../../../term/subsets.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { type GlobalUse, node, type Term, ZERO } from "../../../term/term.ts";
import { destructure, typeOf } from "../../../term/typing.ts";
import { type Assumptions, isBuilt } from "../assumptions.ts";
import type { Graph, Vertex } from "../graph.ts";
import { isArrayOperation } from "./arrays.ts";

/** Unfolding a recursive call adds one to the level, and a guess adds `GUESS`. Nothing goes past `TOP_LEVEL`. */
export const GUESS = 16;
export const TOP_LEVEL = 4 * GUESS + 8;
const MOST_UNFOLDINGS = 2000;
const PLAIN_UNFOLDINGS_FIRST = 8;
/** The most equations that are followed from a scrutinee to its constructor. */
const MOST_LINKS = 32;

/** A match whose scrutinee is not known to be built by one constructor. */
export interface Stuck {
  readonly match: Match;
  readonly scrutinee: Vertex;
  readonly level: number;
  /** The constructors that it has been taken at. */
  readonly taken: Set<Vertex>;
}

export class Definitions {
  readonly stuck: Stuck[] = [];
  /** Scrutinees that a branch needs to know the constructor of, with proof. */
  readonly wanted: Term[] = [];
  isBoundReached = false;
  readonly #graph: Graph;
  readonly #assumptions: Assumptions;
  readonly #assert: (fact: Fact) => void;
  readonly #numerals: Numerals;
  /** Recursive calls that no constructor guards. */
  readonly #postponed: { readonly body: Equation; readonly level: number }[] = [];
  #closed: (() => void)[] | undefined = [];
  #plain = 0;
  #unfoldings = 0;

  constructor(graph: Graph, assumptions: Assumptions, assert: (fact: Fact) => void) {
    this.#graph = graph;
    this.#assumptions = assumptions;
    this.#assert = assert;
    this.#numerals = graph.carrier.numerals;
    graph.unpacked = (term) => this.#unpacked(term);
  }

  describe({ term, type, level }: Vertex): void {
    const { head, values } = spine(term);
    const isSaturated = telescope("pi", type).variables.length === 0;
    const folded = isSaturated && !this.#isInteger(type) ? this.#graph.folder.fold(term) : undefined;
    const match = matchOf(term);
    if (folded !== undefined) this.#equate(folded);
    else if (match !== undefined) this.#match(match, level);
    else if (head.kind === "lambda" && values.length > 0) this.#equate(applyLambdas(reflexive(term)));
    else if (head.kind === "global" && isSaturated) this.#call(term, head, values, level);
  }

  #unpacked(term: Term): Equation | undefined {
    const match = refinedIn(term) && matchOf(term);
    if (match === undefined) return undefined;
    this.#graph.vertex(match.scrutinee);
    const known = this.#opened(match.scrutinee);
    const taken = known && select(this.#graph.library, match, known);
    return taken?.right.kind === "variable" || match.scrutinee.kind === "pair" ? taken : undefined;
  }

  /** Like `#construction`, but a value with just one way to be built is taken apart. */
  #opened(term: Term): Equation | undefined {
    const known = this.#construction(term, MOST_LINKS);
    if (known !== undefined || expose(typeOf(term)).kind !== "sigma") return known;
    this.#assumptions.open(term);
    return this.#construction(term, MOST_LINKS);
  }

  #isInteger(type: Term): boolean {
    return isInt(type) && this.#graph.isNumeric(type);
  }

  #equate(equation: Equation): void {
    this.#assumptions.learn(equation);
    this.#assert(factOf(equation));
  }

  #call(term: Term, head: GlobalUse, values: readonly Term[], level: number): void {
    const { library } = this.#graph;
    const specification = library.companion(head.global, "spec");
    if (specification !== undefined) this.#assert(instance(specification, head.operands, values));
    if (specification !== undefined || isPrimitive(this.#graph, head)) return;
    if (this.#isModular(term, head)) {
      this.#closed?.push(() => this.#at(level, () => this.#call(term, head, values, level)));
      return;
    }
    if (isArrayOperation(head) && !this.#graph.features.elements) return;
    const equation = library.companion(head.global, "equation");
    const unrolled = equation === undefined ? unfold(term) : unroll(term, equation);
    if (unrolled === undefined || !this.#mayReach(level + 1)) return;
    const body = applyLambdas(unrolled);
    const isGuarded = matchOf(body.right)?.head.kind === "cases" || this.#graph.folder.isClosed(term);
    if (equation === undefined) this.#equate(this.#decided(body));
    else if (isGuarded || level === 0)
      this.#at(level + (isGuarded ? 1 : GUESS), () => this.#equate(this.#decided(body)));
    else this.#postponed.push({ body, level });
  }

  /** Most goals about programs need only the types of the calls in them, and a few small definitions. */
  #isModular(call: Term, head: GlobalUse): boolean {
    if (this.#closed === undefined) return false;
    const isOwn =
      libraryCall(head) === undefined && this.#graph.library.companion(head.global, "equation") === undefined;
    const isLocal = head.global.name.includes(GENERATED) && !head.global.name.startsWith(GENERATED);
    return (
      asSubset(typeOf(call)) !== undefined ||
      isLocal ||
      (isOwn && head.global.body !== undefined && ++this.#plain > PLAIN_UNFOLDINGS_FIRST)
    );
  }

  /** Unfolds the calls that were at first left to their types. Whether there were any. */
  open(): boolean {
    const calls = this.#closed ?? [];
    this.#closed = undefined;
    for (const describe of calls) describe();
    return calls.length > 0;
  }

  /** Goes on through the matches that constructors decide, so that no vertex stands between a call and its value. */
  #decided(equation: Equation): Equation {
    const match = matchOf(equation.right);
    const known =
      match?.head.kind === "cases" && this.#mayReach(0)
        ? this.#construction(match.scrutinee, MOST_LINKS)
        : undefined;
    const taken = match && known && select(this.#graph.library, match, known);
    return taken === undefined ? equation : this.#decided(transitive(equation, taken));
  }

  #mayReach(level: number): boolean {
    const isAllowed = level <= TOP_LEVEL && ++this.#unfoldings <= MOST_UNFOLDINGS;
    this.isBoundReached ||= !isAllowed;
    return isAllowed;
  }

  #at(level: number, work: () => void): void {
    this.#graph.level = level;
    work();
  }

  #match(match: Match, level: number): void {
    const graph = this.#graph;
    const type = typeOf(match.scrutinee);
    const scrutinee = isBool(type) ? undefined : graph.vertex(match.scrutinee);
    const known = this.#opened(match.scrutinee);
    const taken = known && this.#mayReach(level) ? select(graph.library, match, known) : undefined;
    const shifted = predecessorOf(graph, match.scrutinee);
    if (taken !== undefined)
      this.#at(match.head.kind === "natrec" ? level + 1 : level, () => this.#equate(taken));
    else if (known !== undefined || this.#isInteger(type)) return;
    else if (scrutinee === undefined)
      for (const value of [false, true]) this.take(match, graph.library.boolean(value), level);
    else if (shifted !== undefined) this.take(match, successor(shifted), level + 1);
    else this.stuck.push({ match, scrutinee, level, taken: new Set() });
  }

  /** From a term to a constructor that it is known to be. */
  #construction(term: Term, links: number): Equation | undefined {
    if (destructure(term) !== undefined) return reflexive(term);
    const value = numeralValue(term);
    if (value !== undefined) return this.#numerals.asSuccessor(value);
    const step =
      links > 0 ? (this.#assumptions.equationFor(term) ?? this.#graph.folder.fold(term)) : undefined;
    const rest = step && this.#construction(step.right, links - 1);
    return step && rest && transitive(step, rest);
  }

  /** Says what a match equals if its scrutinee is `value`. */
  take(match: Match, value: Term, level: number): void {
    if (!this.#mayReach(level)) return;
    const link = hypothesis(equals(match.scrutinee, value));
    const taken = select(this.#graph.library, match, { left: match.scrutinee, right: value, proof: link });
    if (taken === undefined) return;
    const { proof, statement } = factOf(taken);
    if (mentions(taken.right, [link])) this.wanted.push(match.scrutinee);
    else
      this.#at(level, () =>
        this.#assert({ proof: node("lambda", link, proof), statement: node("pi", link, statement) }),
      );
  }

  /** Takes a match on a number at both of its constructors. */
  count({ match, level }: Stuck): void {
    const { library } = this.#graph;
    const rest = successor(library.call("sub", match.scrutinee, library.numeral(1n)));
    for (const value of [ZERO, rest]) this.take(match, value, level + GUESS);
  }

  /** Unfolds each waiting call once. Whether there was one. */
  resume(): boolean {
    if (this.#graph.vertices.some(({ type }) => isArray(type))) this.#graph.require("elements");
    const calls = this.#postponed.splice(0).filter(({ level }) => this.#mayReach(level + GUESS));
    for (const { body, level } of calls) this.#at(level + GUESS, () => this.#equate(body));
    return calls.length > 0;
  }
}

/** Whether a function is read as a proposition, or as arithmetic. */
function isPrimitive(graph: Graph, head: GlobalUse): boolean {
  const name = libraryCall(head)?.name;
  return (
    name === "le" ||
    (name === "Int.le" && graph.features.integers) ||
    graph.library.companion(head.global, "iff") !== undefined
  );
}

/** For a sum of which one side is a successor or a positive numeral, the number before it. */
function predecessorOf({ library }: Graph, term: Term): Term | undefined {
  const call = isNat(typeOf(term)) && !isBuilt(term) ? libraryCall(term) : undefined;
  if (call?.name !== "add") return undefined;
  for (const side of [1, 0]) {
    const [value, other] = [numeralValue(at(call.values, side)), at(call.values, 1 - side)];
    const inner = value === undefined ? destructure(at(call.values, side))?.fields[0] : undefined;
    if (inner !== undefined) return library.call("add", ...call.values.with(side, inner));
    if (value !== undefined && value > 0n)
      return value === 1n ? other : library.call("add", other, library.numeral(value - 1n));
  }
  return undefined;
}
