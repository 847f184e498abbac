// Has Z3 refute a script with quantifiers, and collects the instances of them that its proof uses.

import { obtain } from "../../../term/memo.ts";
import type { Answer, Instantiation, Script, SolverTerm } from "../query.ts";
import type { Api, Pointer } from "./api.ts";

/** Of `Z3_ast_kind`. */
const [NUMERAL, APPLICATION, QUANTIFIER] = [0, 1, 3];

export function searchInstances(api: Api, { script, allowance }: Script): Answer {
  const { z3 } = api;
  return api.withSolver({ rlimit: allowance }, (solver) => {
    z3.solver_from_string(solver, api.text(script));
    if (z3.get_error_code() !== 0) return { kind: "unknown", reason: { fault: "it cannot read the goal" } };
    const outcome = api.searching(() => z3.solver_check(solver));
    if (outcome < 0) return { kind: "instances", found: instancesIn(api, z3.solver_get_proof(solver)) };
    const reason = outcome > 0 ? "" : api.module.UTF8ToString(z3.solver_get_reason_unknown(solver));
    return { kind: "instances", found: /resource|cancel/.test(reason) ? "later" : "none" };
  });
}

function instancesIn(api: Api, root: Pointer): Instantiation[] {
  const { z3 } = api;
  const text = (symbol: Pointer): string => api.module.UTF8ToString(z3.get_symbol_string(symbol));
  const kindOf = (term: Pointer): number => z3.get_ast_kind(term);
  const expressions = new Map<Pointer, SolverTerm>();
  const read = (term: Pointer): SolverTerm =>
    obtain(expressions, term, () => {
      if (kindOf(term) !== APPLICATION)
        return { head: kindOf(term) === NUMERAL ? api.numeralOf(term) : "", operands: [] };
      const head = text(z3.get_decl_name(z3.get_app_decl(term)));
      return { head, operands: api.operandsOf(term).map(read) };
    });
  const found: Instantiation[] = [];
  const proofs = new Set([root]);
  for (const proof of proofs) {
    if (kindOf(proof) !== APPLICATION) continue;
    const operands = api.operandsOf(proof);
    const conclusion = operands.pop() ?? proof;
    for (const premise of operands) proofs.add(premise);
    if (api.kindOf(proof) !== "Z3_OP_PR_QUANT_INST") continue;
    // The conclusion is `¬(∀ x, φ) ∨ φ t`, or just its first half.
    let quantifier = conclusion;
    while (kindOf(quantifier) === APPLICATION) quantifier = api.operandsOf(quantifier)[0] ?? 0;
    if (kindOf(quantifier) !== QUANTIFIER) continue;
    const declaration = z3.get_app_decl(proof);
    const values = new Map<string, SolverTerm>();
    for (let position = 0; position < z3.get_decl_num_parameters(declaration); position++) {
      const name = text(z3.get_quantifier_bound_name(quantifier, position));
      values.set(name, read(z3.get_decl_ast_parameter(declaration, position)));
    }
    found.push({ id: text(z3.get_quantifier_id(quantifier)), values });
  }
  return found;
}
