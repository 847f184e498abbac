// Reads Z3's formulas as clauses over a query's atoms, and over those that Z3 has invented.

import { at } from "../../../../kernel/rejection.ts";
import {
  add,
  constant,
  gcd,
  type Linear,
  negate,
  scale,
  variable,
} from "../../../proof/arithmetic/search/linear.ts";
import { AtomTable, type Clause, INTEGER_SORT, type Literal, type Query, TRUE } from "../query.ts";
import type { Pointer } from "./api.ts";
import { type Encoding, remembered } from "./encoding.ts";

/** A cut may have fractions in it. The denominator is positive. */
interface Fraction {
  readonly form: Linear;
  readonly denominator: bigint;
}

export class Formulas {
  readonly table: AtomTable;
  readonly #encoding: Encoding;
  readonly #query: Query;
  readonly #positions: ReadonlyMap<Pointer, number>;
  readonly #literals: Map<Pointer, Literal | undefined>;
  readonly #fractions = new Map<Pointer, Fraction | undefined>();

  constructor(encoding: Encoding, query: Query) {
    this.table = new AtomTable(query.atoms);
    this.#encoding = encoding;
    this.#query = query;
    this.#positions = new Map(encoding.applications.map((pointer, position) => [pointer, position]));
    this.#literals = new Map(encoding.literals);
  }

  /** Nothing if the formula is no clause, or is one that always holds. */
  clause(formula: Pointer): Clause | undefined {
    const literals = new Set<Literal>();
    const { api, context } = this.#encoding;
    const gather = (part: Pointer): boolean => {
      const literal = this.literal(part);
      if (literal === undefined)
        return api.kindOf(context, part) === "Z3_OP_OR" && api.operandsOf(context, part).every(gather);
      if (literal !== -TRUE) literals.add(literal);
      return literal !== TRUE && !literals.has(-literal);
    };
    return gather(formula) ? [...literals] : undefined;
  }

  literal(formula: Pointer): Literal | undefined {
    return remembered(this.#literals, formula, () => {
      const { api, context } = this.#encoding;
      const kind = api.kindOf(context, formula);
      if (kind === "Z3_OP_TRUE" || kind === "Z3_OP_FALSE") return kind === "Z3_OP_TRUE" ? TRUE : -TRUE;
      if (kind === "Z3_OP_OR") return undefined;
      const operands = api.operandsOf(context, formula);
      if (kind !== "Z3_OP_NOT")
        return operands.length === 2 ? this.#comparison(kind, at(operands, 0), at(operands, 1)) : undefined;
      const inner = this.literal(at(operands, 0));
      return inner && -inner;
    });
  }

  #comparison(kind: string, first: Pointer, second: Pointer): Literal | undefined {
    const { table } = this;
    const [left, right] = [this.#positions.get(first), this.#positions.get(second)];
    if (kind === "Z3_OP_EQ" && left !== undefined && right !== undefined)
      return table.literal({ kind: "equal", left, right });
    const minuend = this.#fraction(first);
    const subtrahend = minuend && this.#fraction(second);
    if (minuend === undefined || subtrahend === undefined) return undefined;
    const { form } = sum(minuend, subtrahend, -1n);
    switch (kind) {
      case "Z3_OP_EQ":
        return table.literal({ kind: "zero", form });
      case "Z3_OP_LE":
        return table.literal({ kind: "bound", form });
      case "Z3_OP_GE":
        return table.literal({ kind: "bound", form: scale(form, -1n) });
      case "Z3_OP_LT":
        return table.literal({ kind: "bound", form: add(form, constant(1n)) });
      case "Z3_OP_GT":
        return table.literal({ kind: "bound", form: negate(form) });
      default:
        return undefined;
    }
  }

  #fraction(term: Pointer): Fraction | undefined {
    return remembered(this.#fractions, term, () => {
      const { api, context } = this.#encoding;
      const position = this.#positions.get(term);
      if (position !== undefined) {
        const isInteger = at(this.#query.applications, position).sort === INTEGER_SORT;
        return isInteger ? { form: variable(position), denominator: 1n } : undefined;
      }
      const kind = api.kindOf(context, term);
      if (kind === "Z3_OP_ANUM") {
        const [numerator = "0", denominator = "1"] = api.numeralOf(context, term).split("/");
        return { form: constant(BigInt(numerator)), denominator: BigInt(denominator) };
      }
      const combine = COMBINATIONS.get(kind);
      const [first, ...others] =
        combine === undefined ? [] : api.operandsOf(context, term).map((operand) => this.#fraction(operand));
      if (kind === "Z3_OP_UMINUS") return first && { ...first, form: scale(first.form, -1n) };
      return others.reduce((left, right) => left && right && combine?.(left, right), first);
    });
  }
}

type Combination = (left: Fraction, right: Fraction) => Fraction | undefined;

const COMBINATIONS: ReadonlyMap<string, Combination> = new Map<string, Combination>([
  ["Z3_OP_ADD", (left, right) => sum(left, right, 1n)],
  ["Z3_OP_SUB", (left, right) => sum(left, right, -1n)],
  ["Z3_OP_MUL", product],
  ["Z3_OP_UMINUS", () => undefined],
  ["Z3_OP_TO_REAL", () => undefined],
]);

function sum(left: Fraction, right: Fraction, sign: bigint): Fraction {
  const denominator = (left.denominator / gcd(left.denominator, right.denominator)) * right.denominator;
  const first =
    denominator === left.denominator ? left.form : scale(left.form, denominator / left.denominator);
  return { form: add(first, right.form, (sign * denominator) / right.denominator), denominator };
}

function product(left: Fraction, right: Fraction): Fraction | undefined {
  const [factor, other] = left.form.coefficients.size === 0 ? [left, right] : [right, left];
  if (factor.form.coefficients.size > 0) return undefined;
  return { form: scale(other.form, factor.form.constant), denominator: left.denominator * right.denominator };
}
