// Runs Z3 on a query.

import { at } from "../../../../kernel/rejection.ts";
import { type Answer, INTEGER_SORT, type Query, type Satisfiable } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { Encoding, remembered } from "./encoding.ts";
import { skeleton } from "./skeleton.ts";

/** Z3's two arithmetic solvers. The first gives smaller proofs, and each is stuck where the other is not. */
const ARITHMETIC = [2, 6] as const;

/** In Z3's own units of work, which unlike time are the same in every run. Zero is no limit. */
const FIRST_ALLOWANCE = 2_000_000;
/** Each turn starts the search again, and a problem with many cases needs long turns whichever solver has it. */
const ALLOWANCE_FOR_A_CLAUSE = 20_000;
const LARGEST_ALLOWANCE = 2 ** 31;

/** It may run for ever. The thread that asked keeps the time. */
export function search(api: Api, query: Query): Answer {
  const hasArithmetic = query.applications.some(({ sort }) => sort === INTEGER_SORT);
  if (hasArithmetic && !query.isRetry) {
    const first =
      FIRST_ALLOWANCE + ALLOWANCE_FOR_A_CLAUSE * query.clauses.filter(({ length }) => length > 1).length;
    for (let allowance = first; allowance < LARGEST_ALLOWANCE; allowance *= 4) {
      for (const arithmetic of ARITHMETIC) {
        const answer = run(api, query, arithmetic, allowance);
        if (answer !== undefined) return answer;
      }
    }
  }
  return (
    run(api, query, ARITHMETIC[query.isRetry ? 1 : 0], 0) ?? {
      kind: "unknown",
      reason: { fault: "it gave up" },
    }
  );
}

/** A script takes no notice of its context's setting. The proof is to be made, but not printed. */
export function withProofs(script: string): string {
  const own = /\(\s*(?:set-option\s+:produce-proofs\s+\w+|get-proof)\s*\)/g;
  return `(set-option :produce-proofs true) ${script.replace(own, "")}`;
}

/** Z3 alone on an SMT-LIB script, as a baseline. The answer holds no proof and no model. */
export function runScript(api: Api, script: string): Answer {
  const { module } = api;
  const context = api.context();
  const output = module.UTF8ToString(
    api.searching(() => module._Z3_eval_smtlib2_string(context, api.text(withProofs(script)))),
  );
  module._Z3_del_context(context);
  const [verdict] = /^(?:un)?sat$/m.exec(output) ?? [];
  // Z3 skips a command that it cannot read, and an assertion less can make the rest satisfiable.
  if (verdict === undefined || (verdict === "sat" && /^\(error (?!.*unknown parameter)/m.test(output)))
    return { kind: "unknown", reason: { fault: "it gave up" } };
  return verdict === "sat" ? { kind: "sat", model: [], truths: [] } : { kind: "unsat", atoms: [], steps: [] };
}

function run(api: Api, query: Query, arithmetic: number, allowance: number): Answer | undefined {
  const { module } = api;
  const settings = {
    "arith.solver": arithmetic,
    rlimit: allowance,
    propagate_values: false,
    "dack.eq": true,
  };
  return api.withSolver(settings, (context, solver) => {
    const encoding = new Encoding(api, context, query);
    for (const clause of encoding.clauses) module._Z3_solver_assert(context, solver, clause);
    const outcome = api.searching(() => module._Z3_solver_check(context, solver));
    if (outcome < 0) return skeleton(encoding, query, module._Z3_solver_get_proof(context, solver));
    return outcome > 0 ? modelOf(encoding, query, module._Z3_solver_get_model(context, solver)) : undefined;
  });
}

function modelOf(encoding: Encoding, query: Query, model: Pointer): Satisfiable {
  const { api, context, applications } = encoding;
  const { module } = api;
  module._Z3_model_inc_ref(context, model);
  const evaluate = (expression: Pointer): Pointer => api.evaluate(context, model, expression);
  const elements = new Map<Pointer, bigint>();
  const values = applications.map(evaluate).map((value, position) => {
    if (at(query.applications, position).sort === INTEGER_SORT) return BigInt(api.numeralOf(context, value));
    return remembered(elements, value, () => BigInt(elements.size));
  });
  const truths = query.watched.map(
    (literal) => api.kindOf(context, evaluate(encoding.literal(literal))) === "Z3_OP_TRUE",
  );
  module._Z3_model_dec_ref(context, model);
  return { kind: "sat", model: values, truths };
}
