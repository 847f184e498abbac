// The tactic `auto`: tests the goal, and then tries it with the earlier theorems and without them.

import type { Goal } from "../../elaborate/output.ts";
import { testStatement } from "../../evaluate/testing.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { hypothesis, lazy, not } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { freeVariables } from "../../term/substitute.ts";
import type { Global } from "../../term/term.ts";
import type { ProverResources } from "../atp/tactic.ts";
import { Counterexamples, refuteBy } from "../smt/counterexample.ts";
import { type Conjecture, statementOf } from "./clauses.ts";
import { hasAtom } from "./derivations.ts";
import { showClause } from "./outline.ts";
import { definitionsIn, hasQuantifier } from "./relevance.ts";
import { type Outlined, type Stage, type Strategy, strategyFor } from "./strategy.ts";
import { Task } from "./task.ts";

/** How many tests, how large their values, and how many steps for each. */
type Tests = Parameters<Counterexamples["byTesting"]>;
const LARGE_TESTS: Tests = [48, 40, 50_000];
/** A test of an inductive predicate is a search, and often ends in no answer. */
const BRIEF_TESTS: Tests = [60, 5, 3000];
/** Of the conjectures at which the search was stuck. */
const MOST_TESTED = 4;
/** By how many stages the search without earlier theorems follows the one with them. */
const LAG = 4;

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
  const earlier = [...new Set(task.known.flatMap(({ global }) => global ?? []))].filter(
    ({ module }) => module !== LIBRARY_MODULE,
  );
  const testOnce = lazy(() => test(LARGE_TESTS) ?? true);
  const main = without([]);
  try {
    test([target, ...context.map(({ type }) => type)].some(hasAtom) ? BRIEF_TESTS : []);
    for (const stage of stages()) {
      const found = await stage();
      if (found !== undefined) return { ...found, proof: task.close(found.proof) };
      await budget.wait((resources.screen?.() ?? Promise.resolve()).then(() => ({ ms: 0 })));
    }
  } catch (error) {
    const isLate = error instanceof Failure && error.cause === "unknown" && budget.remaining <= 0;
    if (!isLate) throw error;
    return giveUp(`the time limit of ${budget.seconds} s ran out`);
  }
  return giveUp("`auto` found neither a proof nor a counterexample");

  function without(ignored: readonly Global[]): Strategy {
    const known = task.known.filter(({ global }) => global === undefined || !ignored.includes(global));
    return strategyFor(task, known, reached, resources, () => void testOnce());
  }

  /**
   * A theorem can lead a search astray. So the whole search is also made as it would be with no earlier theorem, and
   * at last as it would be without each one of them.
   */
  function* stages(): Generator<Stage> {
    const bare = earlier.length === 0 ? undefined : without(earlier);
    for (let step = 0; step < main.stages.length + LAG; step++)
      yield* [main.stages[step] ?? [], bare?.stages[step - LAG] ?? []].flat();
    const others = earlier.length > 1 ? earlier.toReversed().map((each) => without([each])) : [];
    for (const step of main.stages.keys()) yield* others.flatMap((each) => each.stages[step] ?? []);
    yield* [main, bare ?? [], others].flat().map(({ lastResort }) => lastResort);
  }

  /** The facts are proved, so there is no need to test them; and a general one could not be confirmed. */
  function test(tests: Tests = []): undefined {
    const variables = context.filter((each) => !facts.includes(each) || !hasQuantifier(each.type));
    refuteBy(
      new Counterexamples(library, [...variables, hypothesis(not(target))], budget.tick).byTesting(...tests),
    );
  }

  /** The search's own tests are too small to give advice on. These are counted, and go on after the time limit. */
  function isPlausible(conjecture: Conjecture): boolean {
    const statement = statementOf(conjecture);
    const free = freeVariables(statement).filter(
      ({ sort, type }) => sort === "term" && !isDictionaryType(type),
    );
    if (!free.every((each) => context.includes(each))) return false;
    return (
      testStatement(library, free.length > 0 ? context : [], statement, budget.another().tick).kind ===
      "passed"
    );
  }

  function giveUp(reason: string): never {
    const stuck = main.stuck().slice(0, MOST_TESTED).find(isPlausible);
    const advice =
      stuck === undefined
        ? "no induction that it tried went through, so generalise the statement, or give facts, as in `auto [p]`"
        : `it was stuck at \`${showClause(stuck)}\`, so prove that, or something more general, first`;
    return fail("unknown", undefined, `${reason}: ${advice}`);
  }
}
