// Asks the solver which of many propositions follow from some hypotheses. No proof is made, and none is needed: the
// answer only chooses what is then proved.

import { add, constant, type Linear, variable } from "../../proof/arithmetic/search/linear.ts";
import { at, hypothesis } from "../../term/build.ts";
import { isBool } from "../../term/library.ts";
import { freeVariables } from "../../term/substitute.ts";
import { FALSITY, type Term, type Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import { Assumptions } from "./assumptions.ts";
import { Counterexamples } from "./counterexample.ts";
import { type Features, Restart, type Vertex } from "./graph.ts";
import { Problem } from "./problem.ts";
import type { EntailmentQuery, Literal, Query } from "./query.ts";
import { ask, type Resources } from "./tactic.ts";

/** A proposition that may be assumed wherever some unknown predicate holds. */
export interface Option<Key> {
  readonly key: Key;
  readonly proposition: Term;
}

export interface Request<Key> {
  readonly context: readonly Variable[];
  readonly goals: readonly Term[];
  /** What a Boolean term implies if it is an unknown predicate. With "false", the hypotheses cannot hold. */
  readonly optionsOf: (term: Term) => readonly Option<Key>[] | "false" | undefined;
  /** Of two keys, the one that is lower is rather kept. */
  readonly rankOf: (key: Key) => number;
}

interface Built<Key> {
  readonly problem: Problem;
  readonly question: Omit<EntailmentQuery, "wanted">;
  /** Of the options. */
  readonly keys: readonly Key[];
  /** Whether no unknown predicate is in sight. */
  readonly isPlain: boolean;
}

const MOST_SPLITS = 3;
const MOST_PRODUCT_ROUNDS = 16;
/** How many tests, the largest size in them, and the steps for each. */
const QUICK_TESTS = [24, 12, 500] as const;
const SMALL_FACTORS = [0n, 1n, 2n, 3n, 4n, 5n, 6n, -1n, -2n];

/** A query in which the first factor of each product is small. That is linear, and its models multiply rightly. */
function withSmallFactors(query: Query, vertices: readonly Vertex[]): Query {
  const [atoms, clauses] = [[...query.atoms], [...query.clauses]];
  const isZero = (form: Linear): Literal => atoms.push({ kind: "zero", form });
  for (const { position, factors } of vertices) {
    if (factors === undefined) continue;
    const cases = SMALL_FACTORS.map((value) => {
      const own = isZero(add(variable(factors[0]), constant(-value)));
      clauses.push([-own, isZero(add(variable(position), variable(factors[1]), -value))]);
      return own;
    });
    clauses.push(cases);
  }
  return { ...query, atoms, clauses };
}

export class Entailment {
  readonly #resources: Resources;
  #features: Features = { integers: false, functions: false };

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  /** The positions of the goals that follow from all the options. Nothing if the hypotheses cannot hold. */
  async implied<Key>(request: Request<Key>): Promise<readonly number[] | undefined> {
    let kept: readonly number[] | undefined;
    for (const built of this.#cases(request)) {
      const own = await this.#implied(built);
      kept = own.filter((position) => kept?.includes(position) ?? true);
    }
    return kept;
  }

  async #implied(built: Built<unknown>): Promise<readonly number[]> {
    const { problem, question } = built;
    const { options, goals } = question;
    // What is known of products is added only when a model shows the need, so for a while the models come here.
    const { hasProduct } = problem;
    let alive = hasProduct ? await this.#unbroken(built) : goals;
    for (let round = 0; hasProduct && round < MOST_PRODUCT_ROUNDS && alive.length > 0; round++) {
      const query = problem.query(false);
      const clauses = [...query.clauses, ...options.map((option) => [option]), alive.map((goal) => -goal)];
      const answer = await ask(this.#resources, { ...query, clauses, watched: alive });
      if (answer.kind !== "sat") break;
      if (!problem.multiply(answer.model)) alive = alive.filter((_, position) => answer.truths[position]);
    }
    const kept = await this.#ask({ query: problem.query(false), options, goals: alive, wanted: "implied" });
    return kept?.map((position) => goals.indexOf(at(alive, position))) ?? [];
  }

  /** The goals that no small values break. Dropping the others first spares most of the lemmas about products. */
  async #unbroken({ problem, question }: Built<unknown>): Promise<readonly Literal[]> {
    const query = withSmallFactors(question.query, problem.graph.vertices);
    const kept = (await this.#ask({ ...question, query, wanted: "implied" })) ?? [];
    // Z3 also keeps nothing when it gives up.
    return kept.length === 0 ? question.goals : kept.map((position) => at(question.goals, position));
  }

  /** A least set of options from which the goals follow; or else that they do not, with all the options. */
  async support<Key>(
    request: Request<Key>,
  ): Promise<{ readonly holds: boolean; readonly keys: readonly Key[] }> {
    const found = { holds: true, keys: [] as Key[] };
    for (const { question, keys, isPlain } of this.#cases(request)) {
      const kept = isPlain ? [] : await this.#ask({ ...question, wanted: "support" });
      found.holds &&= kept !== undefined;
      found.keys.push(...keys.filter((_, position) => kept?.includes(position) ?? true));
    }
    return found;
  }

  async isContradictory(context: readonly Variable[]): Promise<boolean> {
    const { library, budget } = this.#resources;
    // Small values meet most hypotheses, and cost less than a query.
    if (new Counterexamples(library, context, budget.tick).byTesting(...QUICK_TESTS)) return false;
    const built = this.#build({ context, goals: [FALSITY], optionsOf: () => undefined, rankOf: () => 0 });
    return built === undefined || (await this.#ask({ ...built.question, wanted: "support" })) !== undefined;
  }

  /** The positions of those of some propositions that the others do not imply. */
  async basis(goals: readonly Term[]): Promise<readonly number[]> {
    const built = this.#build({ context: [], goals, optionsOf: () => undefined, rankOf: () => 0 });
    return (
      (built && (await this.#ask({ ...built.question, options: built.question.goals, wanted: "basis" }))) ??
      []
    );
  }

  async #ask(question: EntailmentQuery): Promise<readonly number[] | undefined> {
    const answer = await ask(this.#resources, question);
    return answer.kind === "entailment" ? answer.kept : undefined;
  }

  /** A branch whose proofs use its condition can be looked into only where that is a hypothesis. */
  #cases<Key>(request: Request<Key>, splits = 0): Built<Key>[] {
    const [built, { context }] = [this.#build(request), request];
    const isInScope = (term: Term): boolean =>
      isBool(typeOf(term)) && freeVariables(term).every((each) => context.includes(each));
    const condition = splits < MOST_SPLITS ? built?.problem.definitions.wanted.find(isInScope) : undefined;
    if (condition === undefined) return built === undefined ? [] : [built];
    return [true, false].flatMap((value) =>
      this.#cases(
        { ...request, context: [...context, hypothesis(this.#resources.library.is(condition, value))] },
        splits + 1,
      ),
    );
  }

  #build<Key>(request: Request<Key>): Built<Key> | undefined {
    try {
      return this.#translate(request);
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
      this.#features = error.features;
      return this.#build(request);
    }
  }

  #translate<Key>({ context, goals, optionsOf, rankOf }: Request<Key>): Built<Key> | undefined {
    const { library, budget } = this.#resources;
    const assumptions = new Assumptions();
    assumptions.bind(context);
    const problem = new Problem(library, this.#features, assumptions, budget.tick);
    const switches = new Map<Key, Literal>();
    let [seen, isPlain] = [0, true];
    /** Whether the hypotheses can hold. What is assumed may bring in further unknown predicates. */
    const expand = (): boolean => {
      for (problem.complete(); seen < problem.graph.vertices.length; problem.complete()) {
        const { term } = at(problem.graph.vertices, seen++);
        const options = optionsOf(term);
        if (options === "false") return false;
        isPlain &&= options === undefined;
        for (const { key, proposition } of options ?? []) {
          const own = switches.get(key) ?? problem.newFlag();
          switches.set(key, own);
          problem.suppose([own], [library.is(term, true)], proposition);
        }
      }
      return true;
    };
    if (!expand()) return undefined;
    const literals = goals.map((goal) => problem.flagFor(goal));
    if (!expand() || (problem.addLengths() && !expand())) return undefined;
    const keys = [...switches.keys()].sort((one, other) => rankOf(one) - rankOf(other));
    const options = keys.flatMap((key) => switches.get(key) ?? []);
    return { problem, isPlain, question: { query: problem.query(false), options, goals: literals }, keys };
  }
}
