// The tactic `smt`: denies the goal, has a solver refute that, and replays the refutation. A model in place of a
// refutation is shown to the theories, and the solver is asked again with what they add.

import type { Goal } from "../../elaborate/output.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import type { Term, Variable } from "../../term/term.ts";
import { byCases, byContradiction } from "../denial.ts";
import type { Assumptions } from "./assumptions.ts";
import { Counterexamples } from "./counterexample.ts";
import { discharge, guardsUsed } from "./discharge.ts";
import { Effort } from "./effort.ts";
import { type Feature, restarting } from "./graph.ts";
import { type Ending, Problem } from "./problem.ts";
import type { Answer, Query } from "./query.ts";
import { ask, type Resources } from "./resources.ts";
import { SCHEDULE } from "./schedule.ts";
import { byParts, hasParts } from "./splitting.ts";
import { attempt } from "./strategy.ts";
import type { Setting } from "./theory.ts";

export type { Resources };

/** The most queries for one case, and the most splits of the whole goal on the way to one. */
const [MOST_ROUNDS, MOST_QUICK_ROUNDS] = [80, 10];
const MOST_SPLITS = 12;
/** The ground problem that follows from Z3's own instances gets this many times less effort than the goal. */
const GROUND_SHARE = 2;

/** For the one query that a goal with parts gets as a whole. */
const WORK_FOR_THE_WHOLE = 200_000;

/** A proof of the goal's target in its context. Otherwise throws a failure that is `refuted` or `unknown`. */
export async function smt(goal: Goal, resources: Resources): Promise<Term> {
  if (resources.isGround || !hasParts(goal.target)) return prove(goal, resources);
  return (
    (await atOnce(goal, resources)) ??
    byParts(goal.context, goal.target, ({ context, target }, proved) =>
      prove({ ...goal, context, target }, resources, proved),
    )
  );
}

/** Most goals need no search, and one query is cheaper than one for each part. */
async function atOnce(goal: Goal, resources: Resources): Promise<Term | undefined> {
  const budget = resources.budget.limited(WORK_FOR_THE_WHOLE);
  try {
    return await byContradiction(goal, (variables) => (assumptions) => {
      const [setting, features] = [{ ...resources, budget, variables }, new Set<Feature>()];
      return restarting(features, async () => {
        const problem = new Problem(setting, features, assumptions, SCHEDULE.theories);
        const query = problem.query(false);
        const answer = await ask(setting, query);
        const proof = answer.kind === "unsat" ? await discharge(problem, query, answer) : undefined;
        return assumptions.close(proof ?? fail("unknown", undefined, "it needs a search"));
      });
    });
  } catch (error) {
    if (!(error instanceof Failure) || resources.budget.remaining <= 0) throw error;
    return undefined;
  }
}

/** A counterexample need not be shown to meet the hypotheses that are `proved`. */
function prove(goal: Goal, resources: Resources, proved?: ReadonlySet<Variable>): Promise<Term> {
  const { library, budget, isQuick, isGround } = resources;
  return byContradiction(goal, (variables) => {
    const tested = variables.filter((each) => !proved?.has(each) && !(isGround && isLaw(each)));
    const counterexamples = isQuick ? undefined : new Counterexamples(library, tested, budget.tick);
    const refuteGround = (assumptions: Assumptions): Promise<Term> =>
      refute(
        { ...resources, variables, isGround: true },
        assumptions,
        new Effort(budget.seconds / GROUND_SHARE),
      );
    const [setting, effort] = [
      { ...resources, variables, counterexamples, refuteGround },
      new Effort(budget.seconds),
    ];
    return (assumptions) => refute(setting, assumptions, effort);
  });
}

/** In a ground problem only the laws of datatypes are quantified, and a model of their given instances extends to them. */
function isLaw({ mode, type }: Variable): boolean {
  return mode === "proof" && type.kind === "pi" && type.operands[0].mode !== "proof";
}

/** A proof of ⊥, for a case that lies under some splits. */
function refute(
  setting: Setting,
  assumptions: Assumptions,
  effort: Effort,
  features = new Set<Feature>(),
  splits = 0,
): Promise<Term> {
  const own = { ...setting, maySplit: splits < MOST_SPLITS };
  return restarting(features, async () => {
    const ending = await solve(new Problem(own, features, assumptions, SCHEDULE.theories), effort);
    if (ending.kind === "proof") return assumptions.close(ending.contradiction);
    const refuteCase = (inner: Assumptions): Promise<Term> =>
      refute(setting, inner, effort, features, splits + 1);
    return assumptions.close(await byCases(ending.subject, assumptions, refuteCase));
  });
}

async function solve(problem: Problem, effort: Effort): Promise<Ending> {
  const { setting, theories } = problem;
  for (let round = 0; round < (setting.isQuick ? MOST_QUICK_ROUNDS : MOST_ROUNDS); round++) {
    const query = problem.query(false);
    const answer = await ask(setting, query);
    effort.charge(query, answer);
    if (answer.kind !== "sat") return rebuild(problem, query, answer);
    if (
      effort.isSpent ||
      !(await attempt(SCHEDULE, problem, problem.read(answer))) ||
      problem.ending !== undefined
    )
      break;
  }
  for (const theory of theories) if (problem.ending === undefined) await theory.lastResort?.();
  if (problem.ending !== undefined) return problem.ending;
  const obstacles = theories.flatMap((theory) => theory.obstacle?.() ?? []);
  if (effort.isSpent)
    obstacles.push("it did all the work that `--timeout` allows, and a higher one allows more");
  const obstacle =
    obstacles.join("; and ") ||
    "it does not follow from what is known here, though no value that was tried breaks it; give more facts, as in `smt [p]`, or stronger refinements";
  return fail("unknown", undefined, `\`smt\` found neither a proof nor a counterexample: ${obstacle}`);
}

/** If a step cannot be rebuilt, the solver's other way of doing arithmetic may give a proof that can, or else a split. */
async function rebuild(problem: Problem, query: Query, answer: Answer): Promise<Ending> {
  const contradiction = answer.kind === "unsat" ? await discharge(problem, query, answer) : undefined;
  if (contradiction !== undefined) return { kind: "proof", contradiction };
  const retry = { ...query, isRetry: true };
  if (!query.isRetry) return rebuild(problem, retry, await ask(problem.setting, retry));
  for (const guard of answer.kind === "unsat" ? guardsUsed(problem, answer) : []) problem.split(guard);
  const message = "Z3 finds the goal true, but its proof could not be rebuilt; split the goal with `have`";
  return problem.ending ?? fail("unknown", undefined, message);
}
