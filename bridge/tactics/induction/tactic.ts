// The tactic `auto`: tests the goal, asks `smt` and `atp`, and then searches for a proof by induction.

import type { Goal } from "../../elaborate/output.ts";
import { testStatement } from "../../evaluate/testing.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { hypothesis, not } from "../../term/build.ts";
import { freeVariables } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import { atp, type ProverResources } from "../atp/tactic.ts";
import { Counterexamples, refuteBy } from "../smt/counterexample.ts";
import { smt } from "../smt/tactic.ts";
import { type Conjecture, statementOf } from "./clauses.ts";
import { following } from "./following.ts";
import { type Outline, outlineOfSearch, outlineOfStep, outlineOfTactic, showClause } from "./outline.ts";
import { InductiveProver, type Round } from "./prover.ts";
import { definitionsIn, hasQuantifier } from "./relevance.ts";
import { stepwise, subjectsOf } from "./stepwise.ts";
import { briefly, type Known, quickly, rationed, type Tactic, Task, withFacts } from "./task.ts";

export interface Outlined {
  readonly proof: Term;
  readonly outline: () => Outline;
}

const ROUNDS: readonly Round[] = [
  { size: 0, depth: 1, work: 0 },
  { size: 4, depth: 2, work: 300_000 },
  { size: 5, depth: 2, work: 1_500_000 },
  { size: 6, depth: 2, work: 3_000_000 },
  { size: 7, depth: 3, work: 8_000_000 },
  { size: 8, depth: 3, work: 16_000_000 },
];
/** Of the time limit, the most that one call of another tactic may take. */
const SHARE = 0.15;
/** How often `smt` may ask Z3: on the whole goal, too seldom to start splitting cases; and on one case. */
const [QUERIES_AT_FIRST, QUERIES_FOR_A_CASE] = [2, 10];
/** How many tests, how large their values, and how many steps for each. */
type Tests = Parameters<Counterexamples["byTesting"]>;
const LARGE_TESTS: Tests = [48, 40, 50_000];
/** Of the conjectures at which the search was stuck. */
const MOST_TESTED = 4;

/** `theorems` are earlier ones that may help. Throws a failure that is `refuted` or `unknown`. */
export async function auto(
  goal: Goal,
  resources: ProverResources,
  theorems: readonly Global[],
): Promise<Outlined> {
  const task = new Task(goal, theorems);
  const { proof, outline } = await new Strategy(task, resources).run();
  return { proof: task.close(proof), outline };
}

class Strategy {
  readonly #task: Task;
  readonly #resources: ProverResources;
  /** What the solvers are given: the user's facts, and the theorems that speak of nothing new. */
  readonly #known: readonly Known[];
  readonly #isRecursive: boolean;
  #started: InductiveProver | undefined;

  constructor(task: Task, resources: ProverResources) {
    const { library } = resources;
    const reached = definitionsIn([task.target, ...task.context.map(({ type }) => type)], library);
    this.#task = task;
    this.#resources = resources;
    this.#known = task.known.filter(
      ({ global, statement }) =>
        !global || [...definitionsIn([statement])].every((each) => reached.has(each)),
    );
    this.#isRecursive = [...reached].some((each) => library.companion(each, "equation") !== undefined);
  }

  get #prover(): InductiveProver {
    this.#started ??= new InductiveProver(this.#task, this.#resources);
    return this.#started;
  }

  async run(): Promise<Outlined> {
    const { budget } = this.#resources;
    try {
      this.#test();
      return (await this.#search()) ?? this.#giveUp("`auto` found neither a proof nor a counterexample");
    } catch (error) {
      const isLate = error instanceof Failure && error.cause === "unknown" && budget.remaining <= 0;
      if (!isLate) throw error;
      return this.#giveUp(`the time limit of ${budget.seconds} s ran out`);
    }
  }

  /** The facts are proved, so there is no need to test them; and a general one could not be confirmed. */
  #test(tests: Tests = []): undefined {
    const { library, budget } = this.#resources;
    const { context, facts, target } = this.#task;
    const variables = context.filter((each) => !facts.includes(each) || !hasQuantifier(each.type));
    refuteBy(
      new Counterexamples(library, [...variables, hypothesis(not(target))], budget.tick).byTesting(...tests),
    );
  }

  /** The cheap ways first. */
  async #search(): Promise<Outlined | undefined> {
    const { target, hypotheses } = this.#task;
    const isQuantified = [target, ...hypotheses.map(({ type }) => type)].some(hasQuantifier);
    if (!this.#isRecursive) {
      const byProver = (share: number): Promise<Outlined | undefined> =>
        isQuantified ? this.#byTactic("atp", atp, share) : this.#byTactic("smt", smt, share);
      const quick = await this.#byTactic("smt", quickly, SHARE);
      if (quick !== undefined || subjectsOf(this.#task).length === 0) return quick ?? byProver(1);
      return (
        (await byProver(SHARE)) ??
        (await this.#byStep()) ??
        (await this.#byRewriting(ROUNDS.slice(0, 2))) ??
        this.#test(LARGE_TESTS) ??
        byProver(1)
      );
    }
    const first =
      (await this.#byTactic("smt", rationed(quickly, QUERIES_AT_FIRST), SHARE)) ??
      (this.#prover.isIrregular ? await this.#byStep(following) : undefined) ??
      (await this.#byRewriting(ROUNDS.slice(0, 1)));
    if (first !== undefined) return first;
    const { isStructural, isIrregular, takesTwoSteps } = this.#prover;
    return (
      this.#test(LARGE_TESTS) ??
      (takesTwoSteps && !isIrregular ? await this.#byStep(following) : undefined) ??
      (isQuantified ? await this.#byTactic("atp", atp, SHARE) : undefined) ??
      (isStructural ? undefined : await this.#byStep()) ??
      (await this.#byRewriting(ROUNDS.slice(1, 3))) ??
      (await this.#byTactic("smt", rationed(smt, 2 * QUERIES_FOR_A_CASE), SHARE)) ??
      (isStructural ? await this.#byStep() : undefined) ??
      (await this.#byRewriting(ROUNDS.slice(3)))
    );
  }

  async #byTactic(
    name: "smt" | "atp",
    tactic: Tactic<ProverResources>,
    share: number,
  ): Promise<Outlined | undefined> {
    const { context, target } = this.#task;
    const proof = await briefly(
      this.#resources,
      share,
      (own) => withFacts(tactic, context, this.#known, target, own),
      true,
    );
    return proof && { proof, outline: () => outlineOfTactic(this.#task, name, this.#known) };
  }

  async #byRewriting(rounds: readonly Round[]): Promise<Outlined | undefined> {
    for (const round of this.#prover.isPromising ? rounds : []) {
      const found = await this.#prover.attempt(round);
      if (found !== undefined)
        return { proof: found.proof, outline: () => outlineOfSearch(this.#task, found) };
    }
    return undefined;
  }

  async #byStep(induction = stepwise): Promise<Outlined | undefined> {
    const task = this.#task;
    const found = await briefly(this.#resources, 2 * SHARE, (all) =>
      induction(task, all.library, (context, target) =>
        briefly(all, 0.5, (own) =>
          withFacts(rationed(smt, QUERIES_FOR_A_CASE), context, this.#known, target, own),
        ),
      ),
    );
    return found && { proof: found.proof, outline: () => outlineOfStep(task, found, this.#known) };
  }

  /** The search's own tests are too small to give advice on. These are counted, and go on after the time limit. */
  #isPlausible(conjecture: Conjecture): boolean {
    const statement = statementOf(conjecture);
    const context = freeVariables(statement).some(({ sort }) => sort === "term") ? this.#task.context : [];
    return (
      testStatement(this.#resources.library, context, statement, this.#resources.budget.another().tick)
        .kind === "passed"
    );
  }

  #giveUp(reason: string): never {
    const stuck = this.#started?.stuck.slice(0, MOST_TESTED).find((each) => this.#isPlausible(each));
    const advice =
      stuck === undefined
        ? "no induction that it tried went through, so generalise the statement, or give facts, as in `auto [p]`"
        : `it was stuck at \`${showClause(stuck)}\`, so prove that, or something more general, first`;
    return fail("unknown", undefined, `${reason}: ${advice}`);
  }
}
