// The tactic `smt`: denies the goal, has a solver refute that, and replays the refutation.

import type { Goal } from "../elaborate/output.ts";
import type { Budget } from "../proof/budget.ts";
import { equals } from "../proof/rules/equation.ts";
import { doubleNegation, eliminate } from "../proof/rules/logic.ts";
import { Failure, fail } from "../syntax/failure.ts";
import { apply, at, close, hypothesis, implies, motive, not } from "../term/build.ts";
import type { Library } from "../term/library.ts";
import { expose, Substituter } from "../term/substitute.ts";
import { FALSITY, node, type Term, type Variable } from "../term/term.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { Assumptions } from "./assumptions.ts";
import { type Assignment, Counterexamples } from "./counterexample.ts";
import { type Features, Restart } from "./graph.ts";
import { Problem } from "./problem.ts";
import type { Answer, Solver } from "./query.ts";

export interface Resources {
  readonly library: Library;
  readonly budget: Budget;
  readonly solver: Solver;
}

/** The most queries for one case, and the most splits of the whole goal on the way to one. */
const MOST_ROUNDS = 60;
const MOST_SPLITS = 12;
const PRODUCT_ROUNDS_FIRST = 4;
const MOST_PRODUCT_ROUNDS = 30;

/** A proof of the goal's target in its context. Otherwise throws a failure that is `refuted` or `unknown`. */
export async function smt({ context, target }: Goal, resources: Resources): Promise<Term> {
  const substituter = new Substituter();
  const introduced: Variable[] = [];
  let rest = target;
  for (let shape = expose(rest); shape.kind === "pi"; shape = expose(rest)) {
    introduced.push(substituter.rename(shape.operands[0]));
    rest = shape.operands[1];
  }
  const conclusion = substituter.apply(rest);
  const denial = conclusion.kind === "falsity" ? [] : [hypothesis(not(conclusion))];
  const variables = [...context, ...introduced, ...denial];
  const assumptions = new Assumptions();
  assumptions.bind(variables);
  const search = new Search(
    resources,
    new Counterexamples(resources.library, variables, resources.budget.tick),
  );
  const refutation = close("lambda", denial, await search.refute(assumptions, 0));
  return close(
    "lambda",
    introduced,
    denial.length === 0 ? refutation : apply(doubleNegation(conclusion), refutation),
  );
}

class Search {
  readonly #resources: Resources;
  readonly #counterexamples: Counterexamples;
  #features: Features = { integers: false, functions: false };

  constructor(resources: Resources, counterexamples: Counterexamples) {
    this.#resources = resources;
    this.#counterexamples = counterexamples;
  }

  /** A proof of ⊥. */
  async refute(assumptions: Assumptions, splits: number): Promise<Term> {
    const { library, budget } = this.#resources;
    for (;;) {
      try {
        return assumptions.close(
          await this.#solve(
            new Problem(library, this.#features, assumptions, budget.tick),
            assumptions,
            splits,
          ),
        );
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        this.#features = error.features;
      }
    }
  }

  async #solve(problem: Problem, assumptions: Assumptions, splits: number): Promise<Term> {
    let productRounds = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const answer = await this.#ask(problem, false);
      if (answer.kind === "unsat") return problem.replay(answer) ?? (await this.#retry(problem));
      const { model } = answer;
      refuteBy(this.#counterexamples.fromModel(problem, model));
      if (problem.deduce(model)) continue;
      refuteBy(this.#counterexamples.byTesting());
      const wanted = (): Term | undefined => (splits < MOST_SPLITS ? problem.wantedSplit() : undefined);
      // Lemmas about products may never run out, so they come first only for a while.
      const isMultiplied = problem.multiply(model);
      if (isMultiplied && ++productRounds <= PRODUCT_ROUNDS_FIRST) continue;
      if (wanted() === undefined && problem.guess(model)) continue;
      const subject = wanted();
      if (subject !== undefined) return this.#split(subject, assumptions, splits + 1);
      if (!isMultiplied || productRounds > MOST_PRODUCT_ROUNDS) break;
    }
    return fail(
      "unknown",
      undefined,
      `\`smt\` found neither a proof nor a counterexample: ${obstacleOf(problem)}`,
    );
  }

  async #ask(problem: Problem, isRetry: boolean): Promise<Exclude<Answer, { kind: "unknown" }>> {
    const { budget, solver } = this.#resources;
    const query = problem.query(isRetry);
    if (budget.remaining <= 0) budget.expire();
    const { answer } = await budget.wait(solver.solve(query, budget.remaining));
    if (answer.kind !== "unknown") return answer;
    return answer.reason === "time"
      ? budget.expire()
      : fail("unknown", undefined, `Z3 failed: ${answer.reason.fault}`);
  }

  async #retry(problem: Problem): Promise<Term> {
    const answer = await this.#ask(problem, true);
    const message = "Z3 finds the goal true, but its proof could not be rebuilt; split the goal with `have`";
    return (
      (answer.kind === "unsat" ? problem.replay(answer) : undefined) ?? fail("unknown", undefined, message)
    );
  }

  /** By cases on a term, or by excluded middle on a proposition. */
  async #split(subject: Term, assumptions: Assumptions, splits: number): Promise<Term> {
    const isTerm = subject.sort === "term";
    const type = isTerm ? typeOf(subject) : node("sum", subject, not(subject));
    const shapes = alternatives(type) ?? [];
    const bodies: Term[] = [];
    for (const { fields, value } of shapes) {
      const links = isTerm ? [hypothesis(equals(subject, value))] : [];
      const inner = assumptions.fork();
      inner.bind([...fields, ...links]);
      bodies.push(close("lambda", links, await this.refute(inner, splits)));
    }
    const goal = motive(type, (value) => (isTerm ? implies(equals(subject, value), FALSITY) : FALSITY));
    const analysis = eliminate(goal, isTerm ? subject : node("lem", subject), shapes, (_, __, index) =>
      at(bodies, index),
    );
    return isTerm ? apply(analysis, node("rfl", subject)) : analysis;
  }
}

function refuteBy(counterexample: Assignment | undefined): void {
  if (counterexample !== undefined)
    throw Object.assign(new Failure("refuted", "this goal is false"), { counterexample });
}

function obstacleOf({ graph, claims, definitions }: Problem): string {
  const obstacles = [
    claims.hasQuantifier &&
      "it does not look inside quantifiers, so give instances, as in `smt [h a]`, or witnesses",
    definitions.isBoundReached &&
      "it reached the unfolding bound, so the goal may need induction: `match`, and call the theorem on the parts",
    graph.vertices.some(({ role }) => role === "product") &&
      "it knows little about a product of variables, so give it a lemma, as in `smt [p]`",
  ].filter((obstacle) => obstacle !== false);
  return (
    obstacles.join("; and ") ||
    "Z3's model is not confirmed by evaluation; give it more facts, as in `smt [p]`"
  );
}
