// A query as expressions in a Z3 context.

import { at } from "../../../../kernel/rejection.ts";
import { type Linear, negate } from "../../../proof/arithmetic/search/linear.ts";
import { obtain } from "../../../term/memo.ts";
import { type Atom, INTEGER_SORT, type Literal, type Query, TRUE } from "../query.ts";
import type { Api, Pointer } from "./api.ts";

export interface Encoding {
  readonly applications: readonly Pointer[];
  readonly clauses: readonly Pointer[];
  /** The atoms that occur in a clause. */
  readonly literals: ReadonlyMap<Pointer, Literal>;
  readonly expressionOf: (literal: Literal) => Pointer;
}

/** Asserts the clauses of a query in a solver. Over the rationals, a bound that fails still does so by at least one. */
export function encode(api: Api, solver: Pointer, query: Query, over?: "rationals"): Encoding {
  const { z3 } = api;
  const numbers = over === undefined ? z3.mk_int_sort() : z3.mk_real_sort();
  const sorts = new Map([[INTEGER_SORT, numbers]]);
  const declarations = new Map<number, Pointer>();
  const expressions = new Map<Literal, Pointer>();
  const literals = new Map<Pointer, Literal>();
  const applications: Pointer[] = [];
  let symbols = 0;
  const newSymbol = (): Pointer => z3.mk_int_symbol(symbols++);
  const sortOf = (sort: number): Pointer => obtain(sorts, sort, () => z3.mk_uninterpreted_sort(newSymbol()));
  const numeral = (value: bigint): Pointer =>
    BigInt.asIntN(31, value) === value
      ? z3.mk_int(Number(value), numbers)
      : z3.mk_numeral(api.text(`${value}`), numbers);
  const sum = ({ coefficients }: Linear): Pointer => {
    const summands = [...coefficients].map(([index, coefficient]) => {
      const factor = at(applications, index);
      return coefficient === 1n ? factor : z3.mk_mul(...api.array([numeral(coefficient), factor]));
    });
    return summands.length === 1 ? at(summands, 0) : z3.mk_add(...api.array(summands));
  };
  const formulaOf = (atom: Atom): Pointer => {
    if (atom.kind === "flag") return z3.mk_const(newSymbol(), z3.mk_bool_sort());
    if (atom.kind === "equal") return z3.mk_eq(at(applications, atom.left), at(applications, atom.right));
    const compare = atom.kind === "bound" ? z3.mk_le : z3.mk_eq;
    return compare(sum(atom.form), numeral(-atom.form.constant));
  };
  const expressionOf = (literal: Literal): Pointer =>
    obtain(expressions, literal, () => {
      if (literal < 0) return z3.mk_not(expressionOf(-literal));
      const atom = literal === TRUE ? z3.mk_true() : formulaOf(at(query.atoms, literal - 1));
      literals.set(atom, literal);
      return atom;
    });

  for (const { sort, symbol, operands } of query.applications) {
    const declaration = obtain(declarations, symbol, () => {
      const domain = operands.map((operand) => sortOf(at(query.applications, operand).sort));
      return z3.mk_func_decl(newSymbol(), ...api.array(domain), sortOf(sort));
    });
    const values = operands.map((operand) => at(applications, operand));
    applications.push(z3.mk_app(declaration, ...api.array(values)));
  }
  const clauses = query.clauses.map((clause) => {
    const parts = (clause.length === 0 ? [-TRUE] : clause).map(expressionOf);
    return parts.length === 1 ? at(parts, 0) : z3.mk_or(...api.array(parts));
  });
  for (const clause of clauses) z3.solver_assert(solver, clause);
  for (const [position, atom] of over === undefined ? [] : query.atoms.entries()) {
    if (atom.kind !== "bound") continue;
    const sides = [expressionOf(position + 1), formulaOf({ kind: "bound", form: negate(atom.form) })];
    z3.solver_assert(solver, z3.mk_or(...api.array(sides)));
  }
  return { applications, clauses, literals, expressionOf };
}
