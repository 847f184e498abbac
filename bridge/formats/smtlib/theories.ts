// The symbols of the theories Core and Ints, in terms of our operators.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import type { Builder } from "./builder.ts";
import { type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, INT, refuseUnknown, type SmtSort, sorted } from "./sorts.ts";
import type { Operator } from "./terms.ts";
import type { Term } from "./tree.ts";

interface Builtin {
  readonly least: number;
  readonly most?: number;
  /** Of every operand; nothing if they need only be alike. */
  readonly sort: SmtSort | undefined;
  readonly build: (terms: Builder, operands: readonly Term[]) => Term;
}

type Binary = (terms: Builder, left: Term, right: Term) => Term;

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

function leftwards(sort: SmtSort, least: number, combine: Binary): Builtin {
  return {
    least,
    sort,
    build: (terms, operands) => operands.reduce((left, right) => combine(terms, left, right)),
  };
}

function chained(sort: SmtSort | undefined, relate: Binary): Builtin {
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

function spread(operator: Operator, sort: SmtSort, least: number, most?: number): Builtin {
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
export type Read = (expression: Sexpr, hint: SmtSort | undefined) => Term;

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

/** A term whose sort only its place can settle, as with `nil`. */
export class Unclear extends Failure {
  constructor({ start, end }: Span, message: string) {
    super("type", message, { start, end });
  }
}

export function unlessUnclear(read: () => Term): Term | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Unclear) return undefined;
    throw error;
  }
}

/** Reads terms that must have one sort. The first whose sort is clear settles it. */
export function alike<Value extends Span>(
  values: readonly Value[],
  read: (value: Value, hint: SmtSort | undefined) => Term,
  hint?: SmtSort,
): Term[] {
  let sort: SmtSort | undefined;
  const terms = values.map((value, position) => {
    const mayWait = (sort ?? hint) === undefined && position < values.length - 1;
    const term = mayWait ? unlessUnclear(() => read(value, undefined)) : read(value, sort ?? hint);
    sort ??= term?.sort;
    return term;
  });
  return values.map((value, position) => sorted(value, sort ?? BOOL, terms[position] ?? read(value, sort)));
}

/** Z3's words for some symbols. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(Object.entries({ implies: "=>", iff: "=", if: "ite" }));

export function isBuiltin(name: string): boolean {
  return name === "ite" || BUILTINS.has(name);
}

/** A symbol that the script has not declared, applied to some values. */
export function builtin(
  terms: Builder,
  whole: Sexpr,
  head: Sexpr,
  values: readonly Sexpr[],
  read: Read,
  hint?: SmtSort,
): Term {
  const name = SYNONYMS.get(symbolOf(head)) ?? symbolOf(head);
  const readAs = (value: Sexpr, sort: SmtSort): Term => {
    const operand = read(value, sort);
    if (sort === INT && operand.sort.isParameter)
      fail("unsupported", head, `\`${name}\` at a sort parameter is not supported`);
    return sorted(value, sort, operand);
  };
  if (name === "ite") {
    countArguments(whole, values, 3);
    return terms.of("if", readAs(at(values, 0), BOOL), ...alike(values.slice(1), read, hint));
  }
  if (/^-[0-9]+$/.test(name) && values.length === 0) return terms.numeral(BigInt(name));
  const {
    least,
    most = Number.POSITIVE_INFINITY,
    sort,
    build,
  } = BUILTINS.get(name) ?? refuseUnknown(head, name);
  countArguments(whole, values, least, most);
  return build(terms, sort === undefined ? alike(values, read) : values.map((value) => readAs(value, sort)));
}

/** `((_ divisible index) value)` */
export function divisible(
  terms: Builder,
  whole: Sexpr,
  index: Sexpr,
  values: readonly Sexpr[],
  read: Read,
): Term {
  if (index.kind !== "numeral" || BigInt(index.text) === 0n)
    fail("syntax", index, "expected a positive numeral");
  countArguments(whole, values, 1);
  const value = sorted(at(values, 0), INT, read(at(values, 0), INT));
  return terms.of("=", terms.of("%", value, terms.numeral(BigInt(index.text))), terms.numeral(0n));
}
