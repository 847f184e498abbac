// The tactic `smt`: denies the goal, has a solver refute that, and replays the refutation.

import type { Goal } from "../../elaborate/output.ts";
import type { Budget } from "../../proof/budget.ts";
import { Clausifier, Undetermined } from "../../proof/firstorder/clausify.ts";
import { withDefinitions } from "../../proof/firstorder/definitions.ts";
import { Vocabulary } from "../../proof/firstorder/vocabulary.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Library } from "../../term/library.ts";
import type { Term, Variable } from "../../term/term.ts";
import { byCases, byContradiction } from "../denial.ts";
import type { Assumptions } from "./assumptions.ts";
import { Counterexamples, refuteBy } from "./counterexample.ts";
import { type Features, Restart } from "./graph.ts";
import { Problem } from "./problem.ts";
import { Harvest } from "./quantifiers/grounding.ts";
import { scriptOf } from "./quantifiers/script.ts";
import type { Answer, Question, Satisfaction, Solver } from "./query.ts";
import { readingLemmas } from "./theories/arrays.ts";
import { nextResidue, type Residue } from "./theories/residues.ts";

export interface Resources {
  readonly library: Library;
  readonly budget: Budget;
  readonly solver: Solver;
  /** Whether quantified formulas are left as atoms. */
  readonly isGround?: boolean;
  /** Whether to give up early, for a caller that has other ways to try. */
  readonly isQuick?: boolean;
  /** Whether to use the library's theorems on lengths, for a hole that the user could give no facts to. */
  readonly knowsLengths?: boolean;
}

/** The most queries for one case, and the most splits of the whole goal on the way to one. */
const [MOST_ROUNDS, MOST_QUICK_ROUNDS] = [60, 10];
const MOST_SPLITS = 12;
const PRODUCT_ROUNDS_FIRST = 4;
const MOST_PRODUCT_ROUNDS = 30;
/** Instances may never run out, so they take turns with the other ways forward. */
const [MATCHING_ROUNDS, WIDE_ROUNDS_FIRST, MOST_WIDE_ROUNDS] = [4, 1, 6];
/** For Z3's first search for instances, in its own units of work. Its second has no limit. */
const FIRST_ALLOWANCE = 200_000;

/** A proof of the goal's target in its context. Otherwise throws a failure that is `refuted` or `unknown`. */
export function smt(goal: Goal, resources: Resources): Promise<Term> {
  const { library, budget, isQuick } = resources;
  const inSight = [...goal.context.map((each) => (each.mode === "proof" ? each.type : each)), goal.target];
  const lemmas = [...new Set([...(goal.lemmas ?? []), ...readingLemmas(library, inSight)])];
  return byContradiction({ ...goal, lemmas }, (variables) => {
    const search = new Search(
      resources,
      isQuick
        ? undefined
        : new Counterexamples(
            library,
            resources.isGround ? variables.filter((each) => !isLaw(each)) : variables,
            budget.tick,
          ),
      resources.isGround,
    );
    return (assumptions) => search.refute(assumptions, 0);
  });
}

/** In a ground problem only the laws of datatypes are quantified, and a model of their given instances extends to them. */
function isLaw({ mode, type }: Variable): boolean {
  return mode === "proof" && type.kind === "pi" && type.operands[0].mode !== "proof";
}

/** What one case of a goal has used up. */
interface Progress {
  products: number;
  matchings: number;
  wide: number;
  /** What Z3's last search for instances said. */
  search: "untried" | "later" | "none";
}

class Search {
  readonly #resources: Resources;
  readonly #counterexamples: Counterexamples | undefined;
  /** Whether quantified formulas are left as atoms. */
  readonly #isGround: boolean;
  #features: Features = { integers: false, functions: false };

  constructor(resources: Resources, counterexamples: Counterexamples | undefined, isGround = false) {
    this.#resources = resources;
    this.#counterexamples = counterexamples;
    this.#isGround = isGround;
  }

  /** A proof of ⊥. */
  async refute(assumptions: Assumptions, splits: number): Promise<Term> {
    const { library, budget } = this.#resources;
    for (;;) {
      try {
        const problem = new Problem(library, this.#features, assumptions, budget.tick);
        return assumptions.close(await this.#solve(problem, assumptions, splits));
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        this.#features = error.features;
      }
    }
  }

  async #solve(problem: Problem, assumptions: Assumptions, splits: number): Promise<Term> {
    const { isQuick, knowsLengths } = this.#resources;
    const split = (subject: Term): Promise<Term> =>
      byCases(subject, assumptions, (inner) => this.refute(inner, splits + 1));
    const progress: Progress = { products: 0, matchings: 0, wide: 0, search: "untried" };
    const residue = (): Residue | undefined =>
      splits < MOST_SPLITS && !isQuick ? nextResidue(problem.graph, assumptions) : undefined;
    /** An instance of a quantifier may bring in a product that the goal has not. */
    let isNonlinear = false;
    let given: readonly Fact[] | undefined;
    const searchInstances = async (allowance: number): Promise<Term | undefined> => {
      try {
        return await this.#byInstances(problem, assumptions, given ?? [], allowance, progress);
      } catch (error) {
        if (!(error instanceof Undetermined)) throw error;
        return splits < MOST_SPLITS ? split(error.question) : undefined;
      }
    };
    for (let round = 0; round < (isQuick ? MOST_QUICK_ROUNDS : MOST_ROUNDS); round++) {
      const answer = await ask(this.#resources, problem.query(false));
      if (answer.kind !== "sat")
        return (answer.kind === "unsat" ? problem.replay(answer) : undefined) ?? this.#retry(problem);
      given ??= [...assumptions.facts];
      const { model } = answer;
      refuteBy(this.#counterexamples?.fromModel(problem, model));
      if (problem.deduce(model)) continue;
      if (knowsLengths && problem.addLengths()) continue;
      const forced = splits < MOST_SPLITS ? problem.claims.forced[0] : undefined;
      if (forced !== undefined) return split(forced);
      const next = round === 0 ? residue() : undefined;
      if (next?.isBegun) return split(next.proposition);
      isNonlinear ||= progress.wide === 0 && problem.hasProduct;
      if (this.#matches(problem, answer, progress)) continue;
      refuteBy(this.#counterexamples?.byTesting());
      const wanted = (): Term | undefined => (splits < MOST_SPLITS ? problem.wantedSplit() : undefined);
      // Lemmas about products may never run out, so they come first only for a while.
      const isMultiplied = problem.multiply(model);
      if (isMultiplied && ++progress.products <= PRODUCT_ROUNDS_FIRST) continue;
      const isQuantified = !this.#isGround && !isQuick && problem.claims.quantified.length > 0;
      const isWidened = wanted() === undefined && this.#widens(problem, answer, progress, isQuantified);
      const isStuck = isWidened ? progress.wide > WIDE_ROUNDS_FIRST : wanted() === undefined;
      if (isQuantified && isStuck && progress.search === "untried") {
        const contradiction = await searchInstances(FIRST_ALLOWANCE);
        if (contradiction !== undefined) return contradiction;
      }
      if (isWidened) continue;
      const subject = wanted();
      if (subject !== undefined) return split(subject);
      if (!isMultiplied || progress.products > MOST_PRODUCT_ROUNDS) break;
    }
    refuteBy(this.#counterexamples?.byLargerValues());
    const last = residue();
    if (last !== undefined) return split(last.proposition);
    return (
      (progress.search === "later" ? await searchInstances(0) : undefined) ??
      fail(
        "unknown",
        undefined,
        `\`smt\` found neither a proof nor a counterexample: ${obstacleOf(problem, isNonlinear)}`,
      )
    );
  }

  #matches(problem: Problem, answer: Satisfaction, progress: Progress): boolean {
    if (this.#isGround || progress.matchings >= MATCHING_ROUNDS || !problem.instantiate(answer, "strict"))
      return false;
    progress.matchings++;
    return true;
  }

  /** Adds what may or may not help. Whether there was anything. */
  #widens(problem: Problem, answer: Satisfaction, progress: Progress, isQuantified: boolean): boolean {
    const isWidened =
      isQuantified &&
      progress.wide++ < MOST_WIDE_ROUNDS &&
      (problem.instantiate(answer, "liberal") || problem.instantiate(answer, "blind"));
    const isGuessed = problem.guess(answer.model);
    progress.matchings = Math.min(progress.matchings, MATCHING_ROUNDS - 1);
    return isWidened || isGuessed;
  }

  /** The ground round trip: Z3 finds the instances, and they are solved as a goal with no quantifier. */
  async #byInstances(
    problem: Problem,
    assumptions: Assumptions,
    given: readonly Fact[],
    allowance: number,
    progress: Progress,
  ): Promise<Term | undefined> {
    const { library, budget } = this.#resources;
    progress.search = "none";
    const vocabulary = new Vocabulary(library, problem.inhabitants);
    const facts = withDefinitions(library, [...given, ...problem.unfoldings]);
    const clausifier = new Clausifier(vocabulary, facts, (each) => assumptions.proofOf(each), budget.tick);
    const { script, exported } = scriptOf(clausifier);
    const answer = await ask(this.#resources, { script, allowance });
    if (answer.kind !== "instances") return undefined;
    if (typeof answer.found === "string") {
      progress.search = answer.found;
      return undefined;
    }
    const harvest = new Harvest(clausifier, exported, answer.found);
    for (const isLinked of [false, true]) {
      const inner = assumptions.fork();
      const links = isLinked ? harvest.links() : [];
      if (isLinked && links.length === 0) break;
      for (const fact of [...harvest.facts, ...links]) inner.assume(fact);
      try {
        return clausifier.frame.close(await new Search(this.#resources, undefined, true).refute(inner, 0));
      } catch (error) {
        if (!(error instanceof Failure) || budget.remaining <= 0) throw error;
      }
    }
    return undefined;
  }

  async #retry(problem: Problem): Promise<Term> {
    const answer = await ask(this.#resources, problem.query(true));
    const message = "Z3 finds the goal true, but its proof could not be rebuilt; split the goal with `have`";
    return (
      (answer.kind === "unsat" ? problem.replay(answer) : undefined) ?? fail("unknown", undefined, message)
    );
  }
}

/** Fails if the solver does, or runs out of time. */
export async function ask(
  { budget, solver }: Resources,
  question: Question,
): Promise<Exclude<Answer, { kind: "unknown" }>> {
  if (budget.remaining <= 0) budget.expire();
  const { answer } = await budget.wait(solver.solve(question, budget.remaining));
  if (answer.kind !== "unknown") return answer;
  return answer.reason === "time"
    ? budget.expire()
    : fail("unknown", undefined, `Z3 failed: ${answer.reason.fault}`);
}

function obstacleOf(problem: Problem, isNonlinear: boolean): string {
  const { claims, definitions } = problem;
  const obstacles = [
    claims.quantified.length > 0 &&
      "no instance of a quantifier that it tried was enough, so give instances, as in `smt [h a]`, or witnesses, or try `atp`",
    definitions.isBoundReached &&
      "it reached the unfolding bound, so the goal may need induction: try `auto`, or `match` and call the theorem on the parts",
    (claims.quantified.length > 0 ? isNonlinear : problem.hasProduct) &&
      "it knows little about a product of variables, so give it a lemma, as in `smt [p]`",
  ].filter((obstacle) => obstacle !== false);
  return (
    obstacles.join("; and ") ||
    "it does not follow from what is known here, though no value that was tried breaks it; give more facts, as in `smt [p]`, or stronger refinements"
  );
}
