// The operators that a schedule is written with.

import type { Problem } from "./problem.ts";
import type { Satisfiable } from "./query.ts";
import type { TheoryClass } from "./theory.ts";

/** What is done about a model. It makes progress if the problem grows or ends. */
export interface Strategy {
  /** Those that it names, in order. */
  readonly theories: readonly TheoryClass[];
  run(problem: Problem, answer: Satisfiable): void | Promise<void>;
}

/** A theory stands for its `check`. */
type Operand = Strategy | TheoryClass;

/** Runs each in turn, until one makes progress. */
export function first(...operands: readonly Operand[]): Strategy {
  return sequence(operands, true);
}

/** Runs them all, unless one ends the problem. */
export function all(...operands: readonly Operand[]): Strategy {
  return sequence(operands, false);
}

/** Runs the `guess` of them all. */
export function guess(...theories: readonly TheoryClass[]): Strategy {
  return all(...theories.map((theory) => calling(theory, "guess")));
}

/** Whether it made progress. */
export async function attempt(strategy: Strategy, problem: Problem, answer: Satisfiable): Promise<boolean> {
  const { size } = problem;
  await strategy.run(problem, answer);
  return problem.size > size || problem.ending !== undefined;
}

function calling(theory: TheoryClass, hook: "check" | "guess"): Strategy {
  return {
    theories: [theory],
    run: (problem, { model, truths }) => problem.theory(theory)[hook]?.(model, truths),
  };
}

function sequence(operands: readonly Operand[], stopsAtProgress: boolean): Strategy {
  const parts = operands.map((each) => (typeof each === "function" ? calling(each, "check") : each));
  return {
    theories: [...new Set(parts.flatMap(({ theories }) => theories))],
    async run(problem, answer) {
      for (const part of parts)
        if ((await attempt(part, problem, answer)) && (stopsAtProgress || problem.ending)) return;
    },
  };
}
