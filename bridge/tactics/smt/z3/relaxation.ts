// Z3 branches on one variable at a time, and so may drift for ever along a thin unbounded polyhedron, as that of
// `x % 4 < x % 2` is. Here Z3 solves a query over the rationals, and our own search, which branches across the
// polyhedron, rules out each case that has no integer point.

import { at } from "../../../../kernel/rejection.ts";
import {
  absolute,
  add,
  constant,
  type Linear,
  negate,
  scale,
} from "../../../proof/arithmetic/search/linear.ts";
import { refute, rowsOf } from "../../../proof/arithmetic/search/refute.ts";
import { AtomTable, type Clause, formOf, type Literal, type Query, type Unsatisfiable } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import { encode } from "./encoding.ts";

const MOST_CASES = 60;
const SPLITS_FOR_A_CASE = 200;
/** A pivot takes about as long as this much of Z3's work. */
const WORK_FOR_A_PIVOT = 20;
/** A larger query is hard for its many cases, if at all. */
const MOST_CLAUSES = 400;

class Exhausted extends Error {}

/** Whether Z3's branching may be what makes a query hard. */
export function mayDrift({ atoms, clauses }: Query): boolean {
  const isSkew = ({ coefficients }: Linear): boolean =>
    [...coefficients.values()].some((coefficient) => absolute(coefficient) > 1n);
  return (
    clauses.length <= MOST_CLAUSES && atoms.filter((atom) => "form" in atom && isSkew(atom.form)).length > 1
  );
}

/** The query with lemmas of integer arithmetic that leave it no rational solution, if such are found. */
export function strengthened(api: Api, query: Query, allowance: number): Query | undefined {
  const table = new AtomTable(query.atoms);
  const clauses = [...query.clauses];
  for (const [position, atom] of query.atoms.entries()) {
    const form = atom.kind === "bound" ? undefined : formOf(query.applications, atom);
    if (form === undefined) continue;
    const sides = [add(form, constant(1n)), negate(form)];
    clauses.push([position + 1, ...sides.map((side) => table.literal({ kind: "bound", form: side }))]);
  }
  const stronger = { ...query, atoms: table.atoms, clauses };
  const end = api.work + allowance;
  const tick = (): void => {
    api.work += WORK_FOR_A_PIVOT;
    if (api.work > end) throw new Exhausted();
  };
  const search = (solver: Pointer): boolean => {
    const { z3 } = api;
    const { expressionOf } = encode(api, solver, stronger, "rationals");
    for (let count = 0; count < MOST_CASES; count++) {
      const outcome = api.searching(() => z3.solver_check(solver));
      if (outcome <= 0) return outcome < 0;
      const literals = api.withModel(solver, (evaluate) =>
        implicant(clauses, (literal) => api.kindOf(evaluate(expressionOf(literal))) === "Z3_OP_TRUE"),
      );
      const lemma = lemmaAgainst(stronger, literals, tick);
      if (lemma === undefined) return false;
      clauses.push(lemma);
      z3.solver_assert(solver, z3.mk_or(...api.array(lemma.map(expressionOf))));
    }
    return false;
  };
  return api.withSolver({ "arith.solver": 2, rlimit: allowance }, search, "no proofs") ? stronger : undefined;
}

/** A refutation of the stronger query as one of the query, in which the lemmas are left to the replay. */
export function withLemmas(query: Query, stronger: Query, { atoms, steps }: Unsatisfiable): Unsatisfiable {
  return {
    kind: "unsat",
    atoms: [...stronger.atoms.slice(query.atoms.length), ...atoms],
    steps: steps.map((step) =>
      step.rule === "input" && at(step.premises, 0) >= query.clauses.length
        ? { rule: "arithmetic", clause: step.clause, premises: [] }
        : step,
    ),
  };
}

/** True literals, one of which is in each clause. */
function implicant(clauses: readonly Clause[], holds: (literal: Literal) => boolean): Literal[] {
  const chosen = new Set<Literal>();
  for (const clause of clauses.toSorted((one, other) => one.length - other.length)) {
    const literal = clause.some((each) => chosen.has(each)) ? undefined : clause.find(holds);
    if (literal !== undefined) chosen.add(literal);
  }
  return [...chosen];
}

/** A clause that denies some of the literals, if they have no integer solution. */
function lemmaAgainst(query: Query, literals: readonly Literal[], tick: () => void): Clause | undefined {
  const rows = literals.flatMap((literal) => {
    const atom = at(query.atoms, Math.abs(literal) - 1);
    const form = formOf(query.applications, atom);
    if (form === undefined) return [];
    if (atom.kind === "bound") return [{ literal, form: literal > 0 ? form : negate(form) }];
    return literal > 0 ? [form, scale(form, -1n)].map((each) => ({ literal, form: each })) : [];
  });
  try {
    const forms = rows.map(({ form }) => form);
    const outcome = refute(forms, { splits: SPLITS_FOR_A_CASE, tick });
    if (outcome.kind !== "refuted") return undefined;
    const used = rowsOf(outcome.witness);
    return [...new Set(rows.filter((_, row) => used.has(row)).map(({ literal }) => -literal))];
  } catch (error) {
    if (error instanceof Exhausted) return undefined;
    throw error;
  }
}
