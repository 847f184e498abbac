// Runs Z3 on a query.

import { at } from "../../../../kernel/rejection.ts";
import { obtain } from "../../../term/memo.ts";
import { type Answer, INTEGER_SORT, type Query, type Satisfiable } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { encode } from "./encoding.ts";
import { mayDrift, strengthened, withLemmas } from "./relaxation.ts";
import { skeleton } from "./skeleton.ts";

/** Z3's two arithmetic solvers. The first gives smaller proofs, and each is stuck where the other is not. */
const ARITHMETIC = [2, 6] as const;

/** In Z3's own units of work, which unlike time are the same in every run. */
const FIRST_ALLOWANCE = 2_000_000;
/** Each turn starts the search again, and a problem with many cases needs long turns whichever solver has it. */
const ALLOWANCE_FOR_A_CLAUSE = 20_000;
const [BRIEF_ALLOWANCE, BRIEF_ALLOWANCE_FOR_A_CLAUSE] = [8000, 300];
const ALLOWANCE_FOR_RATIONALS = 120_000;
const LARGEST_ALLOWANCE = 2 ** 31;

const GAVE_UP: Answer = { kind: "unknown", reason: { fault: "it gave up" } };

/** With no allowance it may run for ever. The thread that asked keeps the time. */
export function search(api: Api, query: Query): Answer {
  const end = api.work + (query.allowance ?? Number.POSITIVE_INFINITY);
  const early = !query.isRetry && mayDrift(query) ? withoutDrift(api, query, end) : undefined;
  if (early !== undefined) return early;
  for (const [arithmetic, turn] of turnsOf(query)) {
    const allowance = Math.min(turn, end - api.work);
    if (allowance <= 0) break;
    const answer = run(api, query, arithmetic, allowance < LARGEST_ALLOWANCE ? allowance : 0);
    if (answer !== undefined) return answer;
  }
  return api.work >= end ? { kind: "unknown", reason: "work" } : GAVE_UP;
}

/** A brief turn of Z3's own, and then one that has the help of our branching. */
function withoutDrift(api: Api, query: Query, end: number): Answer | undefined {
  const within = (turn: number): number => Math.max(1, Math.min(turn, end - api.work));
  const brief = BRIEF_ALLOWANCE + BRIEF_ALLOWANCE_FOR_A_CLAUSE * query.clauses.length;
  const own = run(api, query, ARITHMETIC[0], within(brief));
  const stronger = own === undefined ? strengthened(api, query, within(ALLOWANCE_FOR_RATIONALS)) : undefined;
  if (stronger === undefined) return own;
  const answer = run(api, stronger, ARITHMETIC[0], within(FIRST_ALLOWANCE));
  return answer?.kind === "unsat" ? withLemmas(query, stronger, answer) : undefined;
}

/** Which arithmetic solver is to run next, and for how much work. */
function* turnsOf({
  applications,
  clauses,
  isRetry,
  allowance,
}: Query): Generator<readonly [number, number]> {
  if (!isRetry && applications.some(({ sort }) => sort === INTEGER_SORT)) {
    const usual =
      FIRST_ALLOWANCE + ALLOWANCE_FOR_A_CLAUSE * clauses.filter(({ length }) => length > 1).length;
    const first = Math.min(usual, Math.ceil((allowance ?? Number.POSITIVE_INFINITY) / 2));
    for (let turn = first; turn < LARGEST_ALLOWANCE; turn *= 4)
      for (const arithmetic of ARITHMETIC) yield [arithmetic, turn];
  }
  yield [ARITHMETIC[isRetry ? 1 : 0], Number.POSITIVE_INFINITY];
}

/** A script takes no notice of its context's setting. The proof is to be made, but not printed. */
export function withProofs(script: string): string {
  const own = /\(\s*(?:set-option\s+:produce-proofs\s+\w+|get-proof)\s*\)/g;
  return `(set-option :produce-proofs true) ${script.replace(own, "")}`;
}

/** Z3 alone on an SMT-LIB script, as a baseline. The answer holds no proof and no model. */
export function runScript(api: Api, script: string): Answer {
  api.openContext();
  const printed = api.searching(() => api.z3.eval_smtlib2_string(api.text(withProofs(script))));
  const output = api.module.UTF8ToString(printed);
  api.z3.del_context();
  const [verdict] = /^(?:un)?sat$/m.exec(output) ?? [];
  // Z3 skips a command that it cannot read, and an assertion less can make the rest satisfiable.
  if (verdict === undefined || (verdict === "sat" && /^\(error (?!.*unknown parameter)/m.test(output)))
    return GAVE_UP;
  return verdict === "sat" ? { kind: "sat", model: [], truths: [] } : { kind: "unsat", atoms: [], steps: [] };
}

function run(api: Api, query: Query, arithmetic: number, allowance: number): Answer | undefined {
  const settings = {
    "arith.solver": arithmetic,
    rlimit: allowance,
    propagate_values: false,
    "dack.eq": true,
  };
  return api.withSolver(settings, (solver) => {
    const encoding = encode(api, solver, query);
    const outcome = api.searching(() => api.z3.solver_check(solver));
    if (outcome < 0) return skeleton(api, encoding, query, api.z3.solver_get_proof(solver));
    if (outcome === 0) return undefined;
    return api.withModel(solver, (evaluate): Satisfiable => {
      const elements = new Map<Pointer, bigint>();
      const model = encoding.applications.map(evaluate).map((value, position) => {
        if (at(query.applications, position).sort === INTEGER_SORT) return BigInt(api.numeralOf(value));
        return obtain(elements, value, () => BigInt(elements.size));
      });
      const truths = query.watched.map(
        (literal) => api.kindOf(evaluate(encoding.expressionOf(literal))) === "Z3_OP_TRUE",
      );
      return { kind: "sat", model, truths };
    });
  });
}
