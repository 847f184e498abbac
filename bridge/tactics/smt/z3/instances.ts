// Has Z3 refute a script with quantifiers, and collects the instances of them that its proof uses.

import type { Answer, Instantiation, Script, SolverTerm } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { remembered } from "./encoding.ts";

/** Of `Z3_ast_kind`. */
const [NUMERAL, APPLICATION, QUANTIFIER] = [0, 1, 3];

export function searchInstances(api: Api, { script, allowance }: Script): Answer {
  const { module } = api;
  return api.withSolver({ rlimit: allowance }, (context, solver) => {
    module._Z3_solver_from_string(context, solver, api.text(script));
    if (module._Z3_get_error_code(context) !== 0)
      return { kind: "unknown", reason: { fault: "it cannot read the goal" } };
    const outcome = api.searching(() => module._Z3_solver_check(context, solver));
    if (outcome < 0)
      return {
        kind: "instances",
        found: instancesIn(api, context, module._Z3_solver_get_proof(context, solver)),
      };
    const reason =
      outcome > 0 ? "" : module.UTF8ToString(module._Z3_solver_get_reason_unknown(context, solver));
    return { kind: "instances", found: /resource|cancel/.test(reason) ? "later" : "none" };
  });
}

function instancesIn(api: Api, context: Pointer, root: Pointer): Instantiation[] {
  const { module } = api;
  const text = (symbol: Pointer): string =>
    module.UTF8ToString(module._Z3_get_symbol_string(context, symbol));
  const kindOf = (term: Pointer): number => module._Z3_get_ast_kind(context, term);
  const expressions = new Map<Pointer, SolverTerm>();
  const read = (term: Pointer): SolverTerm =>
    remembered(expressions, term, () => {
      if (kindOf(term) !== APPLICATION)
        return { head: kindOf(term) === NUMERAL ? api.numeralOf(context, term) : "", operands: [] };
      const head = text(module._Z3_get_decl_name(context, module._Z3_get_app_decl(context, term)));
      return { head, operands: api.operandsOf(context, term).map(read) };
    });
  const found: Instantiation[] = [];
  const proofs = new Set([root]);
  for (const proof of proofs) {
    if (kindOf(proof) !== APPLICATION) continue;
    const operands = api.operandsOf(context, proof);
    const conclusion = operands.pop() ?? proof;
    for (const premise of operands) proofs.add(premise);
    if (api.kindOf(context, proof) !== "Z3_OP_PR_QUANT_INST") continue;
    // The conclusion is `¬(∀ x, φ) ∨ φ t`, or just its first half.
    let quantifier = conclusion;
    while (kindOf(quantifier) === APPLICATION) quantifier = api.operandsOf(context, quantifier)[0] ?? 0;
    if (kindOf(quantifier) !== QUANTIFIER) continue;
    const declaration = module._Z3_get_app_decl(context, proof);
    const values = Array.from(
      { length: module._Z3_get_decl_num_parameters(context, declaration) },
      (_, position) =>
        [
          text(module._Z3_get_quantifier_bound_name(context, quantifier, position)),
          read(module._Z3_get_decl_ast_parameter(context, declaration, position)),
        ] as const,
    );
    found.push({ id: text(module._Z3_get_quantifier_id(context, quantifier)), values: new Map(values) });
  }
  return found;
}
