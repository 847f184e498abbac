// Answers the questions of inference, which need no proof: many small checks of one query, under assumptions.

import { at } from "../../../../kernel/rejection.ts";
import type { Answer, EntailmentQuery, Literal } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { Encoding } from "./encoding.ts";

/** For each check, in Z3's own units of work. A check that needs more counts as satisfiable. */
const ALLOWANCE = 500_000;

export function decideEntailment(api: Api, { query, wanted, options, goals }: EntailmentQuery): Answer {
  const { module } = api;
  const body = (context: Pointer, solver: Pointer): readonly number[] | undefined => {
    const encoding = new Encoding(api, context, query);
    for (const clause of encoding.clauses) module._Z3_solver_assert(context, solver, clause);
    const check = (literals: readonly Literal[]): number => {
      const assumed = literals.map((literal) => encoding.literal(literal));
      return api.searching(() =>
        module._Z3_solver_check_assumptions(context, solver, assumed.length, api.words(assumed)),
      );
    };
    /** That one of some literals is false. */
    const denyAll = (literals: readonly Literal[]): void => {
      const denials = [-1, ...literals.map((literal) => -literal)].map((literal) =>
        encoding.literal(literal),
      );
      module._Z3_solver_assert(
        context,
        solver,
        module._Z3_mk_or(context, denials.length, api.words(denials)),
      );
    };
    const positions = (all: readonly Literal[], kept: readonly Literal[]): number[] =>
      kept.map((each) => all.indexOf(each));
    if (wanted === "basis")
      return positions(
        options,
        basis(options, (literals) => check(literals) < 0),
      );
    if (wanted === "support") {
      denyAll(goals);
      return check(options) < 0
        ? positions(
            options,
            support([], options, true, (literals) => check(literals) < 0),
          )
        : undefined;
    }
    // Each model rules out all the goals that it makes false.
    for (let alive = goals; ; ) {
      denyAll(alive);
      const outcome = check(options);
      if (outcome <= 0) return outcome < 0 ? positions(goals, alive) : [];
      const model = module._Z3_solver_get_model(context, solver);
      module._Z3_model_inc_ref(context, model);
      alive = alive.filter(
        (goal) => api.kindOf(context, api.evaluate(context, model, encoding.literal(goal))) === "Z3_OP_TRUE",
      );
      module._Z3_model_dec_ref(context, model);
    }
  };
  return { kind: "entailment", kept: api.withSolver({ rlimit: ALLOWANCE }, body, "no proofs") };
}

/** A least part of `options` that clashes with `given`, as all of them do. Earlier ones are preferred. */
function support(
  given: readonly Literal[],
  options: readonly Literal[],
  isNew: boolean,
  clash: (literals: readonly Literal[]) => boolean,
): Literal[] {
  if (options.length === 0 || (isNew && clash(given))) return [];
  if (options.length === 1) return [at(options, 0)];
  const [first, second] = [options.slice(0, options.length >> 1), options.slice(options.length >> 1)];
  const later = support([...given, ...first], second, true, clash);
  return [...support([...given, ...later], first, later.length > 0, clash), ...later];
}

/** Without those that the others imply. Earlier ones are preferred. */
function basis(options: readonly Literal[], clash: (literals: readonly Literal[]) => boolean): Literal[] {
  const novel: Literal[] = [];
  for (const each of options) if (!clash([...novel, -each])) novel.push(each);
  return novel.reduceRight((kept, each) => {
    const others = kept.filter((other) => other !== each);
    return clash([...others, -each]) ? others : kept;
  }, novel);
}
