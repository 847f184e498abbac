// The interface of a theory: it meets terms and sees models, and answers with the lemmas or splits that are missing.
// A lemma is a fact with its proof, so a wrong theory can fail a goal but never prove a false one.

import type { Inhabitants } from "../../proof/inhabitants.ts";
import type { Equation } from "../../proof/rules/equation.ts";
import { type Fact, instance } from "../../proof/rules/steps.ts";
import { spine } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import type { Term, Variable } from "../../term/term.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Predicated } from "./claims.ts";
import type { Clauses } from "./clauses.ts";
import type { Counterexamples, ValueReader } from "./counterexample.ts";
import { type Graph, TOP_LEVEL, type Vertex } from "./graph.ts";
import type { Model, Query } from "./query.ts";
import type { Resources } from "./resources.ts";

/** Every hook is optional, and most theories need only `describe` or `check`. Each problem has its own instance. */
export abstract class Theory {
  protected readonly problem: TheoryContext;
  protected readonly graph: Graph;
  protected readonly library: Library;

  constructor(problem: TheoryContext) {
    this.problem = problem;
    this.graph = problem.graph;
    this.library = problem.graph.library;
  }

  /** Called once for each term: adds the lemmas about it that are always worth their cost. */
  describe?(vertex: Vertex): void;
  /**
   * Adds the lemmas that a model shows to be missing. A vertex of `graph.verticesIn(model)` has the value
   * `model[vertex.position]`. `truths` says which of `claims.quantified` the model relies on.
   */
  check?(model: Model, truths: readonly boolean[]): void | Promise<void>;
  /** Like `check`, for lemmas that may not help or may never run out. The schedule tries it later. */
  guess?(model: Model, truths: readonly boolean[]): void | Promise<void>;
  /** Called once, when the rounds have ended with no proof. Only a split or a conclusion counts then. */
  lastResort?(): void | Promise<void>;
  /** Advice for the user, if this theory may be why the search failed. */
  obstacle?(): string | undefined;

  /** Called before each query, when every term has been described. */
  prepare?(): void;
  /** From a number to a simpler term, which then stands for it in arithmetic. */
  rewrite?(term: Term): Equation | undefined;
  /** Whether other theories are to leave a term alone, for now. */
  isOpaque?(term: Term, to: "unfolding" | "folding"): boolean;
  /** The value that a model gives a term, for a counterexample. */
  readValue?(...reading: Parameters<ValueReader>): ReturnType<ValueReader>;
  /** Whether the problem has no term for `check` or `guess`. Entailment then spares the models. */
  isIdle?(): boolean;
  /** A stronger query, none of whose models breaks a lemma of this theory. Entailment tries it first. */
  narrow?(query: Query): Query;

  /**
   * Adds a theorem of the library about a call, at the call's arguments unless others are given. Nothing is added
   * while the library has yet to prove the theorem, nor without end if each lemma calls for another.
   */
  protected cite(name: string, { term, level }: Vertex, values = spine(term).values): void {
    const theorem = this.library.find(name);
    if (theorem === undefined || level >= TOP_LEVEL) return;
    const types = theorem.parameters.length > 0 ? spine(term).head.operands : [];
    this.problem.add(instance(theorem, types, values), level + 1);
  }
}

export type TheoryClass<Own extends Theory = Theory> = new (problem: TheoryContext) => Own;

/** What a problem is posed for. */
export interface Setting extends Resources {
  /** The goal's variables and hypotheses, its denial among them. */
  readonly variables: readonly Variable[];
  readonly counterexamples?: Counterexamples | undefined;
  /** Whether it is an entailment query, for which no proof is made. */
  readonly isEntailment?: boolean;
  /** Whether the problem may be split into cases. */
  readonly maySplit?: boolean;
  /** Proves ⊥ by a search of its own that leaves quantifiers alone. */
  readonly refuteGround?: (assumptions: Assumptions) => Promise<Term>;
}

/** What a theory sees of its problem: one case of a goal, as clauses. */
export interface TheoryContext {
  readonly setting: Setting;
  readonly graph: Graph;
  readonly assumptions: Assumptions;
  readonly clauses: Clauses;
  readonly inhabitants: Inhabitants;
  readonly theories: readonly Theory[];
  /** It grows whenever the solver has something new to be told. */
  readonly size: number;
  /** The claims about inductive predicates that the latest model relies on. */
  readonly relied: readonly Predicated[];
  /** The splits that must be made before more can be said. The schedule decides when. */
  readonly wanted: Term[];
  /** Adds a lemma. Its new terms get `level`. */
  add(lemma: Fact, level?: number): void;
  /** Describes the terms of the lemmas so far, as is otherwise done before the next query. */
  complete(): void;
  /** Ends the problem, if it may be split: the search goes on in each case of a term, or of a proposition. */
  split(subject: Term | undefined): void;
  /** Ends the problem with a proof of ⊥. */
  conclude(contradiction: Term): void;
  /** Another theory, which this one builds on. */
  theory<Own extends Theory>(kind: TheoryClass<Own>): Own;
}
