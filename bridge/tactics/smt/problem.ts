// Assumptions as clauses, together with what is true of each term in them. It grows as models show what is missing.

import { Inhabitants } from "../../proof/inhabitants.ts";
import { equals } from "../../proof/rules/equation.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { at, not, spine } from "../../term/build.ts";
import { booleanValue, isBool, isNat, type Library, libraryCall } from "../../term/library.ts";
import { expose } from "../../term/substitute.ts";
import { FALSITY, node, type Term, TRUTH, UNIT, ZERO } from "../../term/term.ts";
import { alternatives, destructure } from "../../term/typing.ts";
import type { Assumptions } from "./assumptions.ts";
import { Claims } from "./claims.ts";
import { Clauses } from "./clauses.ts";
import { classOf, type Features, Graph, type Vertex } from "./graph.ts";
import { clash, Formula, Literals } from "./literals.ts";
import {
  type Atom,
  INTEGER_SORT,
  type Literal,
  type Model,
  type Query,
  type Refutation,
  type Satisfaction,
} from "./query.ts";
import { Replay } from "./replay.ts";
import { Datatypes } from "./theories/datatypes.ts";
import { Definitions, GUESS, TOP_LEVEL } from "./theories/definitions.ts";
import { type Effort, Instances } from "./theories/instances.ts";
import { lengthOf } from "./theories/lengths.ts";
import { Products } from "./theories/products.ts";
import { addShortcuts } from "./theories/transitivity.ts";

/** Nothing more is guessed once there are this many vertices. */
const MOST_VERTICES = 3000;

export class Problem {
  readonly graph: Graph;
  readonly claims: Claims;
  readonly definitions: Definitions;
  /** The vertices that a constructor of a datatype builds. */
  readonly constructions: Vertex[] = [];
  readonly inhabitants: Inhabitants;
  /** What has been said of calls and matches. */
  readonly unfoldings: Fact[] = [];
  readonly #instances: Instances;
  readonly #assumptions: Assumptions;
  readonly #literals: Literals;
  readonly #clauses: Clauses;
  readonly #datatypes: Datatypes;
  readonly #products: Products;
  #queries = 0;
  readonly #exhausted = new Set<Vertex>();
  /** Terms that can be told to be one constructor or another only by a split of the whole goal. */
  readonly #unselectable: Term[] = [];
  /** How much of each growing list has been dealt with. */
  readonly #done = { facts: 0, vertices: 0, compared: 0, measured: 0, lengths: 0 };
  /** The atoms that only lemmas about products have. */
  readonly #lemmaAtoms = new Set<Atom>();

  constructor(library: Library, features: Features, assumptions: Assumptions, tick: () => void) {
    const assert = (fact: Fact): void => this.#clauses.assert(fact);
    this.graph = new Graph(library, features, tick);
    this.#assumptions = assumptions;
    this.#literals = new Literals(this.graph);
    this.claims = new Claims(this.graph, this.#literals, assumptions);
    this.#clauses = new Clauses(this.claims, this.#literals, tick);
    this.definitions = new Definitions(this.graph, assumptions, (fact) => {
      this.unfoldings.push(fact);
      assert(fact);
    });
    this.inhabitants = new Inhabitants(library, assumptions.values);
    this.#instances = new Instances(this.graph, assumptions, this.inhabitants, (fact, quantifier) =>
      this.claims.explaining(quantifier, () => assert(fact)),
    );
    this.#datatypes = new Datatypes(this.graph, this.inhabitants, assert);
    this.#products = new Products(this.graph);
    for (const value of assumptions.values)
      if (!isNat(value.type) && expose(value.type).kind !== "pi") this.graph.vertex(value);
  }

  /** Says all that is to be said at once of the facts and the terms so far. */
  complete(): void {
    const [done, { graph, claims }, { facts }] = [this.#done, this, this.#assumptions];
    for (;;) {
      const [fact, compared, vertex] = [
        facts[done.facts],
        claims.compared[done.compared],
        graph.vertices[done.vertices],
      ];
      if (fact !== undefined) {
        done.facts++;
        this.#clauses.assert(fact);
      } else if (compared !== undefined) {
        done.compared++;
        this.#decide(compared);
      } else if (vertex !== undefined) {
        done.vertices++;
        this.#describe(vertex);
      } else break;
    }
  }

  query(isRetry: boolean): Query {
    const { graph, claims } = this;
    this.complete();
    if (this.#queries++ === 0) addShortcuts(graph, this.#literals, this.#clauses);
    const applications = graph.vertices.map(({ sort, symbol, operands }) => ({ sort, symbol, operands }));
    const watched = claims.quantified.map(({ literal }) => literal);
    return {
      applications,
      atoms: [...this.#literals.table.atoms],
      clauses: [...this.#clauses.all],
      isRetry,
      watched,
    };
  }

  newFlag(): Literal {
    return this.#literals.flag(new Formula(TRUTH));
  }

  /** Adds, with no proof, that some literals and premises imply a proposition. Such a problem cannot be replayed. */
  suppose(literals: readonly Literal[], premises: readonly Term[], proposition: Term): void {
    const claims = [
      ...premises.map((premise) => this.claims.claim(premise, true)),
      this.claims.claim(proposition, false),
    ];
    this.#clauses.forbid([...literals, ...claims], () => {
      throw new Error("a supposition has no proof");
    });
  }

  /** A new literal that is supposed to be true just when a proposition is. */
  flagFor(proposition: Term): Literal {
    const flag = this.newFlag();
    this.suppose([flag], [], proposition);
    this.suppose([-flag], [proposition], FALSITY);
    return flag;
  }

  /** A proof of ⊥ from the assumptions, unless a step cannot be proved. */
  replay(refutation: Refutation): Term | undefined {
    return new Replay(this.graph, this.#literals, this.#clauses, refutation).run();
  }

  #describe(vertex: Vertex): void {
    const { graph } = this;
    const { term, type, role } = vertex;
    graph.level = vertex.level;
    this.inhabitants.see(term, type);
    if (role === "sum") {
      this.#name(vertex);
      return;
    }
    if (isNat(type)) {
      const { library } = graph;
      this.#clauses.assert({
        proof: library.call("zero_le", term),
        statement: library.is(library.call("le", ZERO, term), true),
      });
    }
    if (role === "product") return;
    for (const operand of vertex.operands) this.#decide(at(graph.vertices, operand));
    const { kind } = expose(type);
    const isConstruction = kind !== "pi" && vertex.sort !== INTEGER_SORT && destructure(term) !== undefined;
    if (isBool(type)) this.#link(vertex);
    else if (isConstruction) {
      this.constructions.push(vertex);
      this.#datatypes.describe(vertex);
    } else if (kind === "unitType")
      this.#clauses.assert({ proof: node("uniq", term), statement: equals(term, UNIT) });
    else if (kind === "sigma" && !destructure(this.#assumptions.equationFor(term)?.right ?? term))
      this.#assumptions.open(term);
    if (role === "term" && !isConstruction) this.definitions.describe(vertex);
  }

  /** A vertex for a sum equals that sum. */
  #name(vertex: Vertex): void {
    const { graph } = this;
    const side = graph.sideOf(vertex);
    const comparison = {
      relation: "=",
      left: graph.variableOf(vertex),
      right: graph.normalise(side),
    } as const;
    for (const { parts, prove } of this.claims.comparing(
      { formula: new Formula(equals(side, side)), holds: false },
      comparison,
    )) {
      this.#clauses.forbid(parts, (...evidence) => clash(false, prove(...evidence), node("rfl", side)));
    }
  }

  /** A Boolean vertex is `true` just when the proposition that its term decides is. */
  #link(vertex: Vertex): void {
    const { library } = this.graph;
    const value = booleanValue(vertex.term);
    if (value === false) {
      this.#clauses.assert({
        proof: library.call("Bool.false_ne_true"),
        statement: not(library.is(vertex.term, true)),
      });
    }
    if (value !== undefined || spine(vertex.term).head.kind !== "global") return;
    const literal = this.#literals.equal(vertex, this.graph.vertex(library.boolean(true)));
    for (const holds of [true, false]) {
      const claim = this.claims.claim(library.is(vertex.term, true), holds);
      this.#clauses.forbid([claim, holds ? -literal : literal], (evidence, counter) =>
        clash(holds, evidence, counter),
      );
    }
  }

  /** A Boolean vertex that is not `true` is `false`. Most are only ever compared with `true`, and do not need this. */
  #decide(vertex: Vertex): void {
    const { graph } = this;
    if (!isBool(vertex.type) || booleanValue(vertex.term) !== undefined || this.#exhausted.has(vertex))
      return;
    this.#exhausted.add(vertex);
    const { library } = graph;
    const denials = [true, false].map(
      (value) => -this.#literals.equal(vertex, graph.vertex(library.boolean(value))),
    );
    this.#clauses.forbid(denials, (notTrue, notFalse) =>
      clash(true, library.call("Bool.false_of_not_true", vertex.term, notTrue), notFalse),
    );
  }

  /** Adds what follows without a guess, given which terms a model takes to be equal. Whether there was anything. */
  deduce(model: Model): boolean {
    const { graph, constructions } = this;
    const count = this.#clauses.all.length;
    if (this.definitions.open()) return true;
    const built = this.#builders(model);
    for (const stuck of [...this.definitions.stuck]) {
      const construction = built.get(classOf(model, stuck.scrutinee));
      if (construction === undefined || stuck.taken.has(construction)) continue;
      stuck.taken.add(construction);
      this.definitions.take(stuck.match, construction.term, Math.max(stuck.level, construction.level) + 1);
    }
    for (const construction of this.#hasCycle(model, built) ? constructions.slice(this.#done.measured) : []) {
      graph.level = construction.level;
      this.#datatypes.measure(construction);
      this.#done.measured++;
    }
    return this.#clauses.all.length > count;
  }

  /** For each class of a model that has a construction, the one of lowest level. */
  #builders(model: Model): Map<string, Vertex> {
    const sorted = this.constructions.toSorted((one, other) => other.level - one.level);
    return new Map(sorted.map((construction) => [classOf(model, construction), construction]));
  }

  #hasCycle(model: Model, built: ReadonlyMap<string, Vertex>): boolean {
    const states = new Map<Vertex, "open" | "done">();
    const visit = (construction: Vertex | undefined): boolean => {
      if (construction === undefined || states.has(construction))
        return construction !== undefined && states.get(construction) === "open";
      states.set(construction, "open");
      const isCyclic = construction.operands.some((operand) =>
        visit(built.get(classOf(model, at(this.graph.vertices, operand)))),
      );
      states.set(construction, "done");
      return isCyclic;
    };
    return [...built.values()].some(visit);
  }

  /** A term or a proposition that the whole goal must be split on, before more can be said. */
  wantedSplit(): Term | undefined {
    return (
      this.claims.wanted[0] ??
      this.definitions.wanted[0] ??
      this.#instances.wanted[0] ??
      this.#unselectable[0]
    );
  }

  /** Adds witnesses and instances for the quantifiers that a model relies on. Whether there were any. */
  instantiate({ model, truths }: Satisfaction, effort: Effort): boolean {
    const relied = this.claims.quantified.filter((_, position) => truths[position]);
    return relied.length > 0 && this.#instances.add(relied, model, effort);
  }

  /** Adds the lengths of the lists that the library makes, if any length is spoken of. Whether there were any. */
  addLengths(): boolean {
    const { graph } = this;
    if (!graph.vertices.some(({ term }) => libraryCall(term)?.name === "length")) return false;
    const count = this.#clauses.all.length;
    const vertices = graph.vertices.slice(this.#done.lengths);
    this.#done.lengths = graph.vertices.length;
    for (const { term, level } of vertices) {
      const fact = level < GUESS ? lengthOf(graph.library, term) : undefined;
      graph.level = level;
      if (fact !== undefined) this.#clauses.assert(fact);
    }
    return this.#clauses.all.length > count;
  }

  get hasProduct(): boolean {
    return this.graph.vertices.some(({ role }) => role === "product");
  }

  /** Adds lemmas about products that a model breaks. Whether there were any. */
  multiply(model: Model): boolean {
    const count = this.#clauses.all.length;
    const { atoms } = this.#literals.table;
    const earlier = atoms.length;
    const own = atoms.filter((atom) => !this.#lemmaAtoms.has(atom));
    for (const fact of this.#products.lemmas(model, own)) this.#clauses.assert(fact);
    for (const atom of atoms.slice(earlier)) this.#lemmaAtoms.add(atom);
    return this.#clauses.all.length > count;
  }

  /** Adds cases and unfoldings that may or may not help. Whether there were any. */
  guess(model: Model): boolean {
    const { graph, definitions } = this;
    const count = this.#clauses.all.length;
    const built = this.#builders(model);
    if (graph.vertices.length > MOST_VERTICES) definitions.isBoundReached = true;
    else {
      definitions.resume();
      for (const stuck of [...definitions.stuck]) {
        if (stuck.scrutinee.sort !== INTEGER_SORT || stuck.taken.has(stuck.scrutinee)) continue;
        stuck.taken.add(stuck.scrutinee);
        definitions.count(stuck);
      }
      for (const vertex of graph.vertices.slice(0, model.length))
        if (!built.has(classOf(model, vertex))) this.#exhaust(vertex);
    }
    return this.#clauses.all.length > count;
  }

  #exhaust(vertex: Vertex): void {
    const { graph, definitions } = this;
    const level = vertex.level + GUESS;
    if (vertex.sort === INTEGER_SORT || isBool(vertex.type) || this.#exhausted.has(vertex)) return;
    if (level > TOP_LEVEL || alternatives(vertex.type) === undefined) {
      definitions.isBoundReached ||= definitions.stuck.some(({ scrutinee }) => scrutinee === vertex);
      return;
    }
    this.#exhausted.add(vertex);
    graph.level = level;
    const options = this.#datatypes.exhaust(vertex);
    if (options === undefined) this.#unselectable.push(vertex.term);
    for (const { match, scrutinee, taken } of [...definitions.stuck]) {
      for (const option of scrutinee === vertex ? (options ?? []) : []) {
        taken.add(graph.vertex(option));
        definitions.take(match, option, level);
      }
    }
  }
}
