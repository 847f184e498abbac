// The symbols of the theories Core and Ints, in terms of our operators.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, INT, refuseUnknown, type Sort, sorted } from "./sorts.ts";
import type { Operator } from "./terms.ts";

/** A way to build terms. */
export interface Algebra<Term> {
  numeral(value: bigint): Term;
  apply(operator: Operator, operands: readonly Term[]): Term;
  of(operator: Operator, ...operands: readonly Term[]): Term;
  /** By any divisor, zero too. */
  divide(operator: "/" | "%", left: Term, right: Term): Term;
}

interface Builtin {
  readonly least: number;
  readonly most?: number;
  /** Of every operand; nothing if they need only be alike. */
  readonly sort: Sort | undefined;
  readonly build: <Term>(terms: Algebra<Term>, operands: readonly Term[]) => Term;
}

type Binary = <Term>(terms: Algebra<Term>, left: Term, right: Term) => Term;

const plain =
  (operator: Operator): Binary =>
  (terms, left, right) =>
    terms.of(operator, left, right);

const flipped =
  (operator: Operator): Binary =>
  (terms, left, right) =>
    terms.of(operator, right, left);

const differing: Binary = (terms, left, right) => terms.of("¬", terms.of("=", left, right));

const dividing =
  (operator: "/" | "%"): Binary =>
  (terms, left, right) =>
    terms.divide(operator, left, right);

function leftwards(sort: Sort, least: number, combine: Binary): Builtin {
  return {
    least,
    sort,
    build: (terms, operands) => operands.reduce((left, right) => combine(terms, left, right)),
  };
}

function chained(sort: Sort | undefined, relate: Binary): Builtin {
  return {
    least: 2,
    sort,
    build: (terms, operands) =>
      terms.apply(
        "∧",
        operands.slice(1).map((right, index) => relate(terms, at(operands, index), right)),
      ),
  };
}

function spread(operator: Operator, sort: Sort, least: number, most?: number): Builtin {
  return {
    least,
    ...(most !== undefined && { most }),
    sort,
    build: (terms, operands) => terms.apply(operator, operands),
  };
}

const subtraction = leftwards(INT, 1, plain("-"));

const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["true", spread("∧", BOOL, 0, 0)],
  ["false", spread("∨", BOOL, 0, 0)],
  ["not", spread("¬", BOOL, 1, 1)],
  ["and", spread("∧", BOOL, 0)],
  ["or", spread("∨", BOOL, 0)],
  [
    "=>",
    {
      least: 2,
      sort: BOOL,
      build: (terms, operands) => operands.reduceRight((right, left) => terms.of("⇒", left, right)),
    },
  ],
  ["xor", leftwards(BOOL, 1, differing)],
  ["=", chained(undefined, plain("="))],
  [
    "distinct",
    {
      least: 1,
      sort: undefined,
      build: (terms, operands) =>
        terms.apply(
          "∧",
          operands.flatMap((left, index) =>
            operands.slice(index + 1).map((right) => differing(terms, left, right)),
          ),
        ),
    },
  ],
  ["<", chained(INT, plain("<"))],
  ["<=", chained(INT, plain("≤"))],
  [">", chained(INT, flipped("<"))],
  [">=", chained(INT, flipped("≤"))],
  ["+", leftwards(INT, 1, plain("+"))],
  ["*", leftwards(INT, 1, plain("*"))],
  [
    "-",
    {
      ...subtraction,
      build: (terms, operands) =>
        operands.length === 1 ? terms.apply("-", operands) : subtraction.build(terms, operands),
    },
  ],
  ["div", leftwards(INT, 2, dividing("/"))],
  ["mod", { ...leftwards(INT, 2, dividing("%")), most: 2 }],
  ["abs", spread("abs", INT, 1, 1)],
]);

/** Reads an operand. It is told the sort that the place calls for, if that is known. */
type Read<Term> = (expression: Sexpr, hint: Sort | undefined) => Term;

export function countArguments(
  whole: Sexpr,
  values: readonly Sexpr[],
  least: number,
  most: number = least,
): void {
  if (values.length < least || values.length > most)
    fail(
      "type",
      whole,
      `this takes ${least === most ? "" : "at least "}${least} arguments, but has ${values.length}`,
    );
}

/** A symbol that the script has not declared, applied to some values. */
export function builtin<Term extends { readonly sort: Sort }>(
  terms: Algebra<Term>,
  whole: Sexpr,
  head: Sexpr,
  values: readonly Sexpr[],
  read: Read<Term>,
  hint?: Sort,
): Term {
  const name = symbolOf(head);
  const readAs = (value: Sexpr, sort: Sort): Term => sorted(value, sort, read(value, sort));
  if (name === "ite") {
    countArguments(whole, values, 3);
    const [condition, yes] = [readAs(at(values, 0), BOOL), read(at(values, 1), hint)];
    return terms.of("if", condition, yes, readAs(at(values, 2), yes.sort));
  }
  if (/^-[0-9]+$/.test(name) && values.length === 0) return terms.numeral(BigInt(name));
  const {
    least,
    most = Number.POSITIVE_INFINITY,
    sort,
    build,
  } = BUILTINS.get(name) ?? refuseUnknown(head, name);
  countArguments(whole, values, least, most);
  const operands: Term[] = [];
  for (const value of values) {
    const wanted = sort ?? operands[0]?.sort;
    const operand = read(value, wanted);
    operands.push(sorted(value, wanted ?? operand.sort, operand));
  }
  return build(terms, operands);
}

/** `((_ divisible index) value)` */
export function divisible<Term extends { readonly sort: Sort }>(
  terms: Algebra<Term>,
  whole: Sexpr,
  index: Sexpr,
  values: readonly Sexpr[],
  read: Read<Term>,
): Term {
  if (index.kind !== "numeral" || BigInt(index.text) === 0n)
    fail("syntax", index, "expected a positive numeral");
  countArguments(whole, values, 1);
  const value = sorted(at(values, 0), INT, read(at(values, 0), INT));
  return terms.of("=", terms.of("%", value, terms.numeral(BigInt(index.text))), terms.numeral(0n));
}
