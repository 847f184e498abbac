// Answers the questions of inference, which need no proof: many small checks of one query, under assumptions.

import { at } from "../../../../kernel/rejection.ts";
import { type Answer, type EntailmentQuery, type Literal, TRUE } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { encode } from "./encoding.ts";

/** Whether some literals cannot all hold. */
type Clash = (literals: readonly Literal[]) => boolean;

/** For each check, in Z3's own units of work. A check that needs more counts as satisfiable. */
const ALLOWANCE = 500_000;

export function decideEntailment(api: Api, { query, wanted, options, goals }: EntailmentQuery): Answer {
  const { z3 } = api;
  const body = (solver: Pointer): readonly number[] | undefined => {
    const { expressionOf } = encode(api, solver, query);
    const check = (literals: readonly Literal[]): number => {
      const assumed = literals.map(expressionOf);
      return api.searching(() => z3.solver_check_assumptions(solver, ...api.array(assumed)));
    };
    const clash = (literals: readonly Literal[]): boolean => check(literals) < 0;
    /** That one of some literals is false. */
    const denyAll = (literals: readonly Literal[]): void => {
      const denials = [TRUE, ...literals].map((literal) => expressionOf(-literal));
      z3.solver_assert(solver, z3.mk_or(...api.array(denials)));
    };
    const positions = (all: readonly Literal[], kept: readonly Literal[]): number[] =>
      kept.map((each) => all.indexOf(each));
    if (wanted === "basis") return positions(options, basis(options, clash));
    if (wanted === "support") {
      denyAll(goals);
      return clash(options) ? positions(options, support([], options, true, clash)) : undefined;
    }
    // Each model rules out all the goals that it makes false.
    for (let alive = goals; ; ) {
      denyAll(alive);
      const outcome = check(options);
      if (outcome <= 0) return outcome < 0 ? positions(goals, alive) : [];
      alive = api.withModel(solver, (evaluate) =>
        alive.filter((goal) => api.kindOf(evaluate(expressionOf(goal))) === "Z3_OP_TRUE"),
      );
    }
  };
  return { kind: "entailment", kept: api.withSolver({ rlimit: ALLOWANCE }, body, "no proofs") };
}

/** A least part of `options` that clashes with `given`, as all of them do. Earlier ones are preferred. */
function support(
  given: readonly Literal[],
  options: readonly Literal[],
  isNew: boolean,
  clash: Clash,
): Literal[] {
  if (options.length === 0 || (isNew && clash(given))) return [];
  if (options.length === 1) return [at(options, 0)];
  const [first, second] = [options.slice(0, options.length >> 1), options.slice(options.length >> 1)];
  const later = support([...given, ...first], second, true, clash);
  return [...support([...given, ...later], first, later.length > 0, clash), ...later];
}

/** Without those that the others imply. Earlier ones are preferred. */
function basis(options: readonly Literal[], clash: Clash): Literal[] {
  const novel: Literal[] = [];
  for (const each of options) if (!clash([...novel, -each])) novel.push(each);
  return novel.reduceRight((kept, each) => {
    const others = kept.filter((other) => other !== each);
    return clash([...others, -each]) ? others : kept;
  }, novel);
}
