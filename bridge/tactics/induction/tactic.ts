// The tactic `auto`: tests the goal, asks `smt` and `atp`, and then searches for a proof by induction.

import type { Goal } from "../../elaborate/output.ts";
import { testStatement } from "../../evaluate/testing.ts";
import type { TreeSymbol } from "../../proof/firstorder/trees.ts";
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
import { isIrregular, recursesOnMeasure, takesTwoSteps } from "./recursion.ts";
import { definitionsIn, hasQuantifier, speaksOnlyOf } from "./relevance.ts";
import { stepwise, subjectsOf } from "./stepwise.ts";
import { briefly, quickly, rationed, type Tactic, Task, withFacts } from "./task.ts";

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
  const { library, budget } = resources;
  const { context, facts, target } = task;
  const reached = definitionsIn([target, ...context.map(({ type }) => type)], library);
  /** What the solvers are given: the user's facts, and the theorems that speak of nothing new. */
  const known = task.known.filter(({ global, statement }) => !global || speaksOnlyOf(statement, reached));
  let started: InductiveProver | undefined;
  try {
    test();
    const found = (await search()) ?? giveUp("`auto` found neither a proof nor a counterexample");
    return { ...found, proof: task.close(found.proof) };
  } catch (error) {
    const isLate = error instanceof Failure && error.cause === "unknown" && budget.remaining <= 0;
    if (!isLate) throw error;
    return giveUp(`the time limit of ${budget.seconds} s ran out`);
  }

  function prover(): InductiveProver {
    started ??= new InductiveProver(task, resources);
    return started;
  }

  /** The facts are proved, so there is no need to test them; and a general one could not be confirmed. */
  function test(tests: Tests = []): undefined {
    const variables = context.filter((each) => !facts.includes(each) || !hasQuantifier(each.type));
    refuteBy(
      new Counterexamples(library, [...variables, hypothesis(not(target))], budget.tick).byTesting(...tests),
    );
  }

  /** The cheap ways first. */
  async function search(): Promise<Outlined | undefined> {
    const isQuantified = [target, ...task.hypotheses.map(({ type }) => type)].some(hasQuantifier);
    const isRecursive = [...reached].some((each) => library.companion(each, "equation") !== undefined);
    if (!isRecursive) {
      const byProver = (share: number): Promise<Outlined | undefined> =>
        isQuantified ? byTactic("atp", atp, share) : byTactic("smt", smt, share);
      const quick = await byTactic("smt", quickly, SHARE);
      if (quick !== undefined || subjectsOf(task).length === 0) return quick ?? byProver(1);
      return (
        (await byProver(SHARE)) ??
        (await byStep()) ??
        (await byRewriting(ROUNDS.slice(0, 2))) ??
        test(LARGE_TESTS) ??
        byProver(1)
      );
    }
    const uses = (kind: (symbol: TreeSymbol) => boolean): boolean => prover().functions.some(kind);
    const first =
      (await byTactic("smt", rationed(quickly, QUERIES_AT_FIRST), SHARE)) ??
      (uses(isIrregular) ? await byStep(following) : undefined) ??
      (await byRewriting(ROUNDS.slice(0, 1)));
    if (first !== undefined) return first;
    const isStructural = !uses(recursesOnMeasure);
    return (
      test(LARGE_TESTS) ??
      (uses(takesTwoSteps) && !uses(isIrregular) ? await byStep(following) : undefined) ??
      (isQuantified ? await byTactic("atp", atp, SHARE) : undefined) ??
      (isStructural ? undefined : await byStep()) ??
      (await byRewriting(ROUNDS.slice(1, 3))) ??
      (await byTactic("smt", rationed(smt, 2 * QUERIES_FOR_A_CASE), SHARE)) ??
      (isStructural ? await byStep() : undefined) ??
      (await byRewriting(ROUNDS.slice(3)))
    );
  }

  async function byTactic(
    name: "smt" | "atp",
    tactic: Tactic<ProverResources>,
    share: number,
  ): Promise<Outlined | undefined> {
    const proof = await briefly(
      resources,
      share,
      (own) => withFacts(tactic, context, known, target, own),
      true,
    );
    return proof && { proof, outline: () => outlineOfTactic(task, name, known) };
  }

  async function byRewriting(rounds: readonly Round[]): Promise<Outlined | undefined> {
    for (const round of prover().isPromising ? rounds : []) {
      const found = await prover().attempt(round);
      if (found !== undefined) return { proof: found.proof, outline: () => outlineOfSearch(task, found) };
    }
    return undefined;
  }

  async function byStep(induction = stepwise): Promise<Outlined | undefined> {
    const found = await briefly(resources, 2 * SHARE, (all) =>
      induction(task, all.library, (context, target) =>
        briefly(all, 0.5, (own) => withFacts(rationed(smt, QUERIES_FOR_A_CASE), context, known, target, own)),
      ),
    );
    return found && { proof: found.proof, outline: () => outlineOfStep(task, found, known) };
  }

  /** The search's own tests are too small to give advice on. These are counted, and go on after the time limit. */
  function isPlausible(conjecture: Conjecture): boolean {
    const statement = statementOf(conjecture);
    const scope = freeVariables(statement).some(({ sort }) => sort === "term") ? context : [];
    return testStatement(library, scope, statement, budget.another().tick).kind === "passed";
  }

  function giveUp(reason: string): never {
    const stuck = started?.stuck.slice(0, MOST_TESTED).find(isPlausible);
    const advice =
      stuck === undefined
        ? "no induction that it tried went through, so generalise the statement, or give facts, as in `auto [p]`"
        : `it was stuck at \`${showClause(stuck)}\`, so prove that, or something more general, first`;
    return fail("unknown", undefined, `${reason}: ${advice}`);
  }
}
