// Assumptions as clauses, together with what is true of each term in them. It grows as theories add lemmas.

import { Inhabitants } from "../../proof/inhabitants.ts";
import { type Equation, equals } from "../../proof/rules/equation.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { at, not, spine } from "../../term/build.ts";
import { isBool, isNat } from "../../term/library.ts";
import { booleanValue } from "../../term/recognise.ts";
import { expose } from "../../term/substitute.ts";
import { node, type Term, ZERO } from "../../term/term.ts";
import type { Assumptions } from "./assumptions.ts";
import { Claims, type Predicated } from "./claims.ts";
import { Clauses } from "./clauses.ts";
import { type Feature, Graph, type Vertex } from "./graph.ts";
import { clash, Formula, Literals } from "./literals.ts";
import type { Query, Satisfiable } from "./query.ts";
import type { Setting, Theory, TheoryClass, TheoryContext } from "./theory.ts";

export type Ending =
  | { readonly kind: "proof"; readonly contradiction: Term }
  | { readonly kind: "split"; readonly subject: Term };

export class Problem implements TheoryContext {
  readonly setting: Setting;
  readonly graph: Graph;
  readonly assumptions: Assumptions;
  readonly clauses: Clauses;
  readonly inhabitants: Inhabitants;
  readonly theories: readonly Theory[];
  readonly wanted: Term[] = [];
  relied: readonly Predicated[] = [];
  ending: Ending | undefined;
  readonly #decided = new Set<Vertex>();
  /** How much of each growing list has been dealt with. */
  readonly #done = { facts: 0, preconditions: 0, vertices: 0, compared: 0 };

  constructor(
    setting: Setting,
    features: Iterable<Feature>,
    assumptions: Assumptions,
    kinds: readonly TheoryClass[],
  ) {
    const { library, budget } = setting;
    this.setting = setting;
    this.assumptions = assumptions;
    this.graph = new Graph(library, features, budget.tick, (term) =>
      this.theories.reduce<Equation | undefined>(
        (found, theory) => found ?? theory.rewrite?.(term),
        undefined,
      ),
    );
    const literals = new Literals(this.graph);
    this.clauses = new Clauses(
      new Claims(this.graph, literals, assumptions),
      literals,
      assumptions.guards,
      budget.tick,
    );
    this.inhabitants = new Inhabitants(library, assumptions.values, (term) => !assumptions.isGuarded(term));
    this.theories = kinds.map((kind) => new kind(this));
    for (const value of assumptions.values)
      if (!isNat(value.type) && expose(value.type).kind !== "pi") this.graph.vertex(value);
  }

  get size(): number {
    return this.clauses.all.length + this.graph.vertices.length;
  }

  add(lemma: Fact, level = this.graph.level): void {
    this.graph.level = level;
    this.clauses.assert(lemma);
  }

  split(subject: Term | undefined): void {
    if (subject === undefined || !this.setting.maySplit) return;
    const [guard] = this.assumptions.guards.of(subject);
    if (guard === undefined || this.assumptions.proofOf(not(guard.type)) === undefined)
      this.ending ??= { kind: "split", subject: guard?.type ?? subject };
  }

  conclude(contradiction: Term): void {
    this.ending = { kind: "proof", contradiction };
  }

  theory<Own extends Theory>(kind: TheoryClass<Own>): Own {
    const found = this.theories.find((each) => each instanceof kind);
    if (!(found instanceof kind)) throw new Error(`${kind.name} is not in the schedule`);
    return found;
  }

  /** Says all that is to be said at once of the facts and the terms so far. */
  complete(): void {
    const [done, { graph }, { claims }, { facts }] = [this.#done, this, this.clauses, this.assumptions];
    const { lemmas } = claims.preconditions;
    for (;;) {
      if (done.facts < facts.length) this.add(at(facts, done.facts++));
      else if (done.preconditions < lemmas.length) this.add(at(lemmas, done.preconditions++));
      else if (done.compared < claims.compared.length) this.#decide(at(claims.compared, done.compared++));
      else if (done.vertices < graph.vertices.length) this.#describe(at(graph.vertices, done.vertices++));
      else break;
    }
  }

  query(isRetry: boolean): Query {
    const { graph, clauses } = this;
    for (const theory of this.theories) {
      this.complete();
      theory.prepare?.();
    }
    this.complete();
    return {
      applications: graph.vertices.map(({ sort, symbol, operands }) => ({ sort, symbol, operands })),
      atoms: [...clauses.literals.table.atoms],
      clauses: [...clauses.all],
      isRetry,
      watched: [...clauses.claims.quantified, ...clauses.claims.atoms].map(({ literal }) => literal),
    };
  }

  /** Notes which predicates the model of the latest query relies on, and keeps the truths of the quantifiers. */
  read(answer: Satisfiable): Satisfiable {
    const { quantified, atoms } = this.clauses.claims;
    this.relied = atoms.filter((_, position) => answer.truths[quantified.length + position]);
    return { ...answer, truths: answer.truths.slice(0, quantified.length) };
  }

  #describe(vertex: Vertex): void {
    const { graph } = this;
    const { library } = graph;
    const { term, type, role } = vertex;
    graph.level = vertex.level;
    this.inhabitants.see(term, type);
    if (role === "sum") this.#name(vertex);
    else if (isNat(type))
      this.add({
        proof: library.call("zero_le", term),
        statement: library.is(library.call("le", ZERO, term), true),
      });
    for (const operand of vertex.operands) this.#decide(at(graph.vertices, operand));
    if (isBool(type)) this.#link(vertex);
    for (const theory of this.theories) theory.describe?.(vertex);
  }

  /** A vertex for a sum equals that sum. */
  #name(vertex: Vertex): void {
    const { graph } = this;
    const side = graph.sideOf(vertex);
    const [left, right] = [graph.variableOf(vertex), graph.normalise(side)];
    const denial = { formula: new Formula(equals(side, side)), holds: false };
    for (const { parts, prove } of this.clauses.claims.comparing(denial, { relation: "=", left, right })) {
      this.clauses.forbid(parts, (...evidence) => clash(false, prove(...evidence), node("rfl", side)));
    }
  }

  /** A Boolean vertex is `true` just when the proposition that its term decides is. */
  #link(vertex: Vertex): void {
    const { library } = this.graph;
    const value = booleanValue(vertex.term);
    if (value === false) {
      this.add({
        proof: library.call("Bool.false_ne_true"),
        statement: not(library.is(vertex.term, true)),
      });
    }
    if (value !== undefined || spine(vertex.term).head.kind !== "global") return;
    const literal = this.clauses.literals.equal(vertex, this.graph.vertex(library.boolean(true)));
    for (const holds of [true, false]) {
      const claim = this.clauses.claims.claim(library.is(vertex.term, true), holds);
      this.clauses.forbid([claim, holds ? -literal : literal], (evidence, counter) =>
        clash(holds, evidence, counter),
      );
    }
  }

  /** A Boolean vertex that is not `true` is `false`. Most are only ever compared with `true`, and do not need this. */
  #decide(vertex: Vertex): void {
    const { graph } = this;
    if (!isBool(vertex.type) || booleanValue(vertex.term) !== undefined || this.#decided.has(vertex)) return;
    this.#decided.add(vertex);
    const { library } = graph;
    const denials = [true, false].map(
      (value) => -this.clauses.literals.equal(vertex, graph.vertex(library.boolean(value))),
    );
    this.clauses.forbid(denials, (notTrue, notFalse) =>
      clash(true, library.call("Bool.false_of_not_true", vertex.term, notTrue), notFalse),
    );
  }
}
