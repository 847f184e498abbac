// What a caller hands to `smt`, and how the solver among it is asked.

import type { Budget } from "../../proof/budget.ts";
import { fail } from "../../syntax/failure.ts";
import type { Library } from "../../term/library.ts";
import type { Answer, Question, Solver } from "./query.ts";
import type { RuleBase } from "./rules/rule.ts";

export interface Resources {
  readonly library: Library;
  readonly budget: Budget;
  readonly solver: Solver;
  readonly rules?: RuleBase;
  /** Runs the declaration on more inputs, and throws if it goes wrong. A long search calls it between queries too. */
  readonly screen?: () => Promise<void>;
  /** Whether quantified formulas are left as atoms. */
  readonly isGround?: boolean;
  /** Whether to give up early, for a caller that has other ways to try. */
  readonly isQuick?: boolean;
}

/** Fails if the solver does, or if the budget ends. */
export async function ask(
  { budget, solver }: Resources,
  question: Question,
): Promise<Exclude<Answer, { kind: "unknown" }>> {
  if (budget.remaining <= 0) budget.expire();
  const { answer } = await budget.wait(solver.solve(within(question, budget.workLeft), budget.remaining));
  budget.charge(answer.work ?? 0);
  if (answer.kind !== "unknown") return answer;
  return typeof answer.reason === "string"
    ? budget.expire()
    : fail("unknown", undefined, `Z3 failed: ${answer.reason.fault}`);
}

/** An entailment query has an allowance of its own. */
function within(question: Question, work: number): Question {
  if (work === Number.POSITIVE_INFINITY || "wanted" in question) return question;
  return { ...question, allowance: Math.min(question.allowance || work + 1, work + 1) };
}
