// A query as expressions in a Z3 context.

import { at } from "../../../../kernel/rejection.ts";
import type { Linear } from "../../../proof/arithmetic/search/linear.ts";
import { type Atom, INTEGER_SORT, type Literal, type Query, TRUE } from "../query.ts";
import type { Api, Pointer } from "./api.ts";

export class Encoding {
  readonly api: Api;
  readonly context: Pointer;
  readonly applications: Pointer[] = [];
  readonly clauses: readonly Pointer[];
  /** The atoms that occur in a clause. */
  readonly literals = new Map<Pointer, Literal>();
  readonly #query: Query;
  readonly #expressions = new Map<Literal, Pointer>();
  readonly #integers: Pointer;
  #symbols = 0;

  constructor(api: Api, context: Pointer, query: Query) {
    const { module } = api;
    this.api = api;
    this.context = context;
    this.#query = query;
    this.#integers = module._Z3_mk_int_sort(context);
    const sorts = new Map([[INTEGER_SORT, this.#integers]]);
    const sortOf = (sort: number): Pointer =>
      remembered(sorts, sort, () => module._Z3_mk_uninterpreted_sort(context, this.#symbol()));
    const declarations = new Map<number, Pointer>();
    for (const { sort, symbol, operands } of query.applications) {
      const declaration = remembered(declarations, symbol, () => {
        const domain = operands.map((operand) => sortOf(at(query.applications, operand).sort));
        return module._Z3_mk_func_decl(
          context,
          this.#symbol(),
          domain.length,
          api.words(domain),
          sortOf(sort),
        );
      });
      const values = operands.map((operand) => at(this.applications, operand));
      this.applications.push(module._Z3_mk_app(context, declaration, values.length, api.words(values)));
    }
    this.clauses = query.clauses.map((clause) => {
      const parts = (clause.length === 0 ? [-TRUE] : clause).map((literal) => this.literal(literal));
      return parts.length === 1 ? at(parts, 0) : module._Z3_mk_or(context, parts.length, api.words(parts));
    });
  }

  #symbol(): Pointer {
    return this.api.module._Z3_mk_int_symbol(this.context, this.#symbols++);
  }

  literal(literal: Literal): Pointer {
    const { module } = this.api;
    return remembered(this.#expressions, literal, () => {
      if (literal < 0) return module._Z3_mk_not(this.context, this.literal(-literal));
      const atom =
        literal === TRUE ? module._Z3_mk_true(this.context) : this.#atom(at(this.#query.atoms, literal - 1));
      this.literals.set(atom, literal);
      return atom;
    });
  }

  #atom(atom: Atom): Pointer {
    const { context, applications } = this;
    const { module } = this.api;
    switch (atom.kind) {
      case "flag":
        return module._Z3_mk_const(context, this.#symbol(), module._Z3_mk_bool_sort(context));
      case "equal":
        return module._Z3_mk_eq(context, at(applications, atom.left), at(applications, atom.right));
      default: {
        const compare = atom.kind === "bound" ? module._Z3_mk_le : module._Z3_mk_eq;
        return compare(context, this.#sum(atom.form), this.#numeral(-atom.form.constant));
      }
    }
  }

  #sum({ coefficients }: Linear): Pointer {
    const { api, context } = this;
    const summands = [...coefficients].map(([index, coefficient]) => {
      const factor = at(this.applications, index);
      return coefficient === 1n
        ? factor
        : api.module._Z3_mk_mul(context, 2, api.words([this.#numeral(coefficient), factor]));
    });
    return summands.length === 1
      ? at(summands, 0)
      : api.module._Z3_mk_add(context, summands.length, api.words(summands));
  }

  #numeral(value: bigint): Pointer {
    const { api, context } = this;
    return BigInt.asIntN(31, value) === value
      ? api.module._Z3_mk_int(context, Number(value), this.#integers)
      : api.module._Z3_mk_numeral(context, api.text(`${value}`), this.#integers);
  }
}

export function remembered<Key, Value>(table: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!table.has(key)) table.set(key, compute());
  return table.get(key) as Value;
}
