// What calls and matches equal. Whatever is sure to make progress is unfolded at once; the rest waits until a
// model shows that it is needed. Levels bound both.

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
import { isBool, isInt, isNat } from "../../../term/library.ts";
import { GENERATED } from "../../../term/names.ts";
import { isAbstract, rolledIn } from "../../../term/nesting.ts";
import { isRecord } from "../../../term/projections.ts";
import { destructure, isJunction, libraryCall, numeralValue, refinedIn } from "../../../term/recognise.ts";
import { asSubset } from "../../../term/subsets.ts";
import { expose } from "../../../term/substitute.ts";
import { type GlobalUse, node, type Term, ZERO } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { isBuilt } from "../assumptions.ts";
import { classOf, type Graph, GUESS, TOP_LEVEL, type Vertex } from "../graph.ts";
import { INTEGER_SORT, type Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { Folding } from "./folding.ts";

const MOST_UNFOLDINGS = 2000;
const PLAIN_UNFOLDINGS_FIRST = 8;
/** The most equations that are followed from a scrutinee to its constructor. */
const MOST_LINKS = 32;

/** A match whose scrutinee is not known to be built by one constructor. */
interface Stuck {
  readonly match: Match;
  readonly scrutinee: Vertex;
  readonly level: number;
  /** The constructors that it has been taken at. */
  readonly taken: Set<Vertex>;
}

export class Definitions extends Theory {
  /** What has been said of calls and matches. */
  readonly unfoldings: Fact[] = [];
  readonly #stuck: Stuck[] = [];
  #isBoundReached = false;
  /** Recursive calls that no constructor guards. */
  readonly #postponed: { readonly body: Equation; readonly level: number }[] = [];
  /** The calls that are left to their types until `open`. */
  #closed: Vertex[] | undefined = [];
  /** The calls of the user's functions that are not recursive, so far. */
  #plain = 0;
  #unfoldings = 0;

  override describe(vertex: Vertex): void {
    const { term, type, level, role } = vertex;
    if (role !== "term") return;
    const { head, values } = spine(term);
    const isSaturated = telescope("pi", type).variables.length === 0;
    const folded =
      isSaturated && !this.#isInteger(type) ? this.problem.theory(Folding).fold(term) : undefined;
    const match = matchOf(term);
    if (folded !== undefined) this.#equate(folded);
    else if (match !== undefined) this.#match(match, level);
    else if (head.kind === "lambda" && values.length > 0) this.#equate(applyLambdas(reflexive(term)));
    else if (head.kind === "global" && isSaturated) this.#call(vertex, head, values);
  }

  /** Unfolds the calls that were left to their types. */
  open(): void {
    const calls = this.#closed ?? [];
    this.#closed = undefined;
    for (const call of calls) {
      this.graph.level = call.level;
      this.describe(call);
    }
  }

  /** Takes each match at the constructor that the model has. */
  override check(model: Model): void {
    const built = this.graph.constructionsIn(model);
    for (const { match, scrutinee, level, taken } of [...this.#stuck]) {
      const construction = built.get(classOf(model, scrutinee));
      if (construction === undefined || taken.has(construction)) continue;
      taken.add(construction);
      this.#take(match, construction.term, Math.max(level, construction.level) + 1);
    }
  }

  /** Unfolds each postponed call once, and takes each match on a number at both of its constructors. */
  override guess(): void {
    const { library } = this;
    this.#isBoundReached ||= this.graph.isFull;
    if (this.graph.isFull) return;
    const calls = this.#postponed.splice(0).filter(({ level }) => this.#mayReach(level + GUESS));
    for (const { body, level } of calls) this.#equate(body, level + GUESS);
    for (const { match, scrutinee, level, taken } of [...this.#stuck]) {
      if (scrutinee.sort !== INTEGER_SORT || taken.has(scrutinee)) continue;
      taken.add(scrutinee);
      const rest = successor(library.call("sub", match.scrutinee, library.numeral(1n)));
      for (const value of [ZERO, rest]) this.#take(match, value, level + GUESS);
    }
  }

  /** The values that hold up a match. */
  get scrutinees(): Vertex[] {
    return [...new Set(this.#stuck.map(({ scrutinee }) => scrutinee))];
  }

  /** Takes the matches on a vertex at each construction that it may equal. With no list, they are out of reach. */
  takeCases(vertex: Vertex, options: readonly Term[] | undefined, level: number): void {
    for (const { match, taken } of this.#stuck.filter(({ scrutinee }) => scrutinee === vertex)) {
      this.#isBoundReached ||= options === undefined;
      for (const option of options ?? []) {
        const construction = this.graph.vertex(option);
        if (!taken.has(construction)) this.#take(match, option, level);
        taken.add(construction);
      }
    }
  }

  override obstacle(): string | undefined {
    return this.#isBoundReached
      ? "it reached the unfolding bound, so the goal may need induction: try `auto`, or `match` and call the theorem on the parts"
      : undefined;
  }

  /** From a number that is taken out of a refined value, to the variable that stands for it. */
  override rewrite(term: Term): Equation | undefined {
    const match = refinedIn(term) && matchOf(term);
    if (match === undefined) return undefined;
    this.graph.vertex(match.scrutinee);
    const known = this.#opened(match.scrutinee);
    const taken = known && select(this.library, match, known);
    return taken?.right.kind === "variable" || match.scrutinee.kind === "pair" ? taken : undefined;
  }

  /** Like `#construction`, but a value with just one way to be built is taken apart. */
  #opened(term: Term): Equation | undefined {
    const known = this.#construction(term);
    const type = typeOf(rolledIn(term) ?? term);
    if (known !== undefined || (expose(type).kind !== "sigma" && !isRecord(type))) return known;
    this.problem.assumptions.open(term);
    return this.#construction(term);
  }

  #isInteger(type: Term): boolean {
    return isInt(type) && this.graph.isNumeric(type);
  }

  #equate(equation: Equation, level?: number): void {
    this.problem.assumptions.learn(equation);
    this.#assert(factOf(equation), level);
  }

  #assert(fact: Fact, level?: number): void {
    this.unfoldings.push(fact);
    this.problem.add(fact, level);
  }

  #call(vertex: Vertex, head: GlobalUse, values: readonly Term[]): void {
    const [{ library }, { term, level }] = [this, vertex];
    const specification = library.companion(head.global, "spec");
    if (specification !== undefined) this.#assert(instance(specification, head.operands, values));
    if (specification !== undefined || isPrimitive(this.graph, head) || library.hides(head)) return;
    if (this.#isModular(term, head)) {
      this.#closed?.push(vertex);
      return;
    }
    if (this.problem.theories.some((theory) => theory.isOpaque?.(term, "unfolding"))) return;
    const equation = library.companion(head.global, "equation");
    const unrolled = equation === undefined ? unfold(term) : unroll(term, equation);
    if (unrolled === undefined || !this.#mayReach(level + 1)) return;
    const body = applyLambdas(unrolled);
    const [match, folding] = [matchOf(body.right), this.problem.theory(Folding)];
    const isGuarded =
      (match?.head.kind === "cases" && !isJunction(match.head)) ||
      [term, match?.scrutinee ?? term].some((each) => folding.isClosed(each));
    if (equation === undefined) this.#equate(this.#decided(body));
    else if (isGuarded || (level === 0 && asSubset(vertex.type) === undefined))
      this.#equate(this.#decided(body), level + (isGuarded ? 1 : GUESS));
    else this.#postponed.push({ body, level });
  }

  /** Most goals about programs need only the types of the calls in them, and a few small definitions. */
  #isModular(call: Term, head: GlobalUse): boolean {
    if (this.#closed === undefined || isAbstract(head.global)) return false;
    const isOwn =
      libraryCall(head) === undefined && this.library.companion(head.global, "equation") === undefined;
    const isLocal = head.global.name.includes(GENERATED) && !head.global.name.startsWith(GENERATED);
    return (
      asSubset(typeOf(call)) !== undefined ||
      isLocal ||
      (isOwn && head.global.body !== undefined && ++this.#plain > PLAIN_UNFOLDINGS_FIRST)
    );
  }

  /** Goes on through the matches that constructors decide, so that no vertex stands between a call and its value. */
  #decided(equation: Equation): Equation {
    const match = matchOf(equation.right);
    const known =
      match !== undefined && match.head.kind !== "natrec" && this.#mayReach(0)
        ? this.#construction(match.scrutinee)
        : undefined;
    const taken = match && known && select(this.library, match, known);
    return taken === undefined ? equation : this.#decided(transitive(equation, taken));
  }

  #mayReach(level: number): boolean {
    const isAllowed = level <= TOP_LEVEL && ++this.#unfoldings <= MOST_UNFOLDINGS;
    this.#isBoundReached ||= !isAllowed;
    return isAllowed;
  }

  #match(match: Match, level: number): void {
    const graph = this.graph;
    const type = typeOf(match.scrutinee);
    const scrutinee = isBool(type) ? undefined : graph.vertex(match.scrutinee);
    const known = this.#opened(match.scrutinee);
    const taken = known && this.#mayReach(level) ? select(graph.library, match, known) : undefined;
    const shifted = predecessorOf(graph, match.scrutinee);
    if (taken !== undefined) this.#equate(taken, match.head.kind === "natrec" ? level + 1 : level);
    else if (known !== undefined || this.#isInteger(type)) return;
    else if (scrutinee === undefined)
      for (const value of [false, true]) this.#take(match, graph.library.boolean(value), level);
    else if (shifted !== undefined) this.#take(match, successor(shifted), level + 1);
    else this.#stuck.push({ match, scrutinee, level, taken: new Set() });
  }

  /** From a term to a constructor that it is known to be. */
  #construction(term: Term, links = MOST_LINKS): Equation | undefined {
    if (destructure(term) !== undefined) return reflexive(term);
    const value = numeralValue(term);
    if (value !== undefined) return this.graph.carrier.numerals.asSuccessor(value);
    const step =
      links > 0
        ? (this.problem.assumptions.equationFor(term) ?? this.problem.theory(Folding).fold(term))
        : undefined;
    const rest = step && this.#construction(step.right, links - 1);
    return step && rest && transitive(step, rest);
  }

  /** Says what a match equals if its scrutinee is `value`. */
  #take(match: Match, value: Term, level: number): void {
    if (!this.#mayReach(level)) return;
    const link = hypothesis(equals(match.scrutinee, value));
    const taken = select(this.library, match, { left: match.scrutinee, right: value, proof: link });
    if (taken === undefined) return;
    const { proof, statement } = factOf(taken);
    this.#assert({ proof: node("lambda", link, proof), statement: node("pi", link, statement) }, level);
  }
}

/** Whether a function is read as a proposition, or as arithmetic. */
function isPrimitive(graph: Graph, head: GlobalUse): boolean {
  const name = libraryCall(head)?.name;
  return (
    name === "le" ||
    (name === "Int.le" && graph.features.has("integers")) ||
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
