// Reduces Z3's proof object to its steps between clauses. A step that concludes anything else, such as an
// equivalence, is left out, and whatever used it gets its premises instead.

import { at } from "../../../../kernel/rejection.ts";
import { type Clause, type Query, type Step, TRUE, type Unsatisfiable } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import type { Encoding } from "./encoding.ts";
import { Formulas } from "./formulas.ts";

export function skeleton(api: Api, encoding: Encoding, query: Query, root: Pointer): Unsatisfiable {
  const formulas = new Formulas(api, encoding, query);
  const inputs = new Map(encoding.clauses.map((pointer, position) => [pointer, position]));
  const steps: Step[] = [];
  const done = new Map<Pointer, readonly number[]>();
  const add = (rule: Step["rule"], clause: Clause, premises: readonly number[]): number[] => [
    steps.push({ rule, clause, premises }) - 1,
  ];

  const convert = (proof: Pointer): readonly number[] => {
    const kind = api.kindOf(proof);
    const operands = api.operandsOf(proof);
    const conclusion = operands.pop() ?? proof;
    const input = kind === "Z3_OP_PR_ASSERTED" ? inputs.get(conclusion) : undefined;
    if (input !== undefined) return add("input", at(query.clauses, input), [input]);
    if (kind === "Z3_OP_PR_HYPOTHESIS") {
      const literal = formulas.literal(conclusion);
      return literal === undefined || literal === TRUE ? [] : add("hypothesis", [literal], []);
    }
    const clause = formulas.clause(conclusion);
    if (kind === "Z3_OP_PR_LEMMA" && clause === undefined) return [];
    const premises = [...new Set(operands.flatMap(visit))];
    if (clause === undefined) return premises;
    if (kind === "Z3_OP_PR_LEMMA") return add("lemma", clause, premises);
    const stronger = premises.find((premise) => isSubset(at(steps, premise).clause, clause));
    if (stronger !== undefined) return [stronger];
    return add(kind === "Z3_OP_PR_TH_LEMMA" ? "arithmetic" : "logic", clause, premises);
  };
  const visit = (proof: Pointer): readonly number[] => {
    const known = done.get(proof) ?? convert(proof);
    done.set(proof, known);
    return known;
  };

  add("logic", [], visit(root));
  return { kind: "unsat", atoms: formulas.table.atoms.slice(query.atoms.length), steps };
}

function isSubset(part: Clause, whole: Clause): boolean {
  if (part.length > whole.length) return false;
  if (part.length <= 8) return part.every((literal) => whole.includes(literal));
  const members = new Set(whole);
  return part.every((literal) => members.has(literal));
}
