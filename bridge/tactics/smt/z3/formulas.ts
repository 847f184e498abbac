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
import { type Atom, AtomTable, type Clause, INTEGER_SORT, type Literal, type Query, TRUE } from "../query.ts";
import type { Api, Pointer } from "./api.ts";
import type { Encoding } from "./encoding.ts";

/** A cut may have fractions in it. The denominator is positive. */
interface Fraction {
  readonly form: Linear;
  readonly denominator: bigint;
}

export class Formulas {
  readonly table: AtomTable;
  readonly #api: Api;
  readonly #query: Query;
  readonly #positions: ReadonlyMap<Pointer, number>;
  readonly #literals: Map<Pointer, Literal | undefined>;
  readonly #fractions = new Map<Pointer, Fraction | undefined>();

  constructor(api: Api, encoding: Encoding, query: Query) {
    this.table = new AtomTable(query.atoms);
    this.#api = api;
    this.#query = query;
    this.#positions = new Map(encoding.applications.map((pointer, position) => [pointer, position]));
    this.#literals = new Map(encoding.literals);
  }

  /** Nothing if the formula is no clause, or is one that always holds. */
  clause(formula: Pointer): Clause | undefined {
    const literals = new Set<Literal>();
    const gather = (part: Pointer): boolean => {
      const literal = this.literal(part);
      if (literal === undefined)
        return this.#api.kindOf(part) === "Z3_OP_OR" && this.#api.operandsOf(part).every(gather);
      if (literal !== -TRUE) literals.add(literal);
      return literal !== TRUE && !literals.has(-literal);
    };
    return gather(formula) ? [...literals] : undefined;
  }

  literal(formula: Pointer): Literal | undefined {
    return remembered(this.#literals, formula, () => {
      const kind = this.#api.kindOf(formula);
      if (kind === "Z3_OP_TRUE" || kind === "Z3_OP_FALSE") return kind === "Z3_OP_TRUE" ? TRUE : -TRUE;
      if (kind === "Z3_OP_OR") return undefined;
      const operands = this.#api.operandsOf(formula);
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
    const atom = COMPARISONS.get(kind)?.(sum(minuend, subtrahend, -1n).form);
    return atom && table.literal(atom);
  }

  #fraction(term: Pointer): Fraction | undefined {
    return remembered(this.#fractions, term, () => {
      const position = this.#positions.get(term);
      if (position !== undefined) {
        const isInteger = at(this.#query.applications, position).sort === INTEGER_SORT;
        return isInteger ? { form: variable(position), denominator: 1n } : undefined;
      }
      const kind = this.#api.kindOf(term);
      if (kind === "Z3_OP_ANUM") {
        const [numerator = "0", denominator = "1"] = this.#api.numeralOf(term).split("/");
        return { form: constant(BigInt(numerator)), denominator: BigInt(denominator) };
      }
      const combine = COMBINATIONS.get(kind);
      const [first, ...others] =
        combine === undefined ? [] : this.#api.operandsOf(term).map((operand) => this.#fraction(operand));
      if (kind === "Z3_OP_UMINUS") return first && { ...first, form: scale(first.form, -1n) };
      return others.reduce((left, right) => left && right && combine?.(left, right), first);
    });
  }
}

/** Like `obtain`, but it also remembers that there is nothing. */
function remembered<Key, Value>(table: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!table.has(key)) table.set(key, compute());
  return table.get(key) as Value;
}

/** From the difference of the two sides. */
const COMPARISONS = new Map<string, (form: Linear) => Atom>([
  ["Z3_OP_EQ", (form) => ({ kind: "zero", form })],
  ["Z3_OP_LE", (form) => ({ kind: "bound", form })],
  ["Z3_OP_GE", (form) => ({ kind: "bound", form: scale(form, -1n) })],
  ["Z3_OP_LT", (form) => ({ kind: "bound", form: add(form, constant(1n)) })],
  ["Z3_OP_GT", (form) => ({ kind: "bound", form: negate(form) })],
]);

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
