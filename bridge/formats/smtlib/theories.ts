// The symbols of the theories Core and Ints, in terms of our operators.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { pairsOf } from "../pairs.ts";
import type { Builder } from "./builder.ts";
import { type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, INT, refuseUnknown, type SmtSort, sorted } from "./sorts.ts";
import type { Operator } from "./terms.ts";
import type { Term } from "./tree.ts";

type Build = (terms: Builder, operands: readonly Term[]) => Term;

/** `sort` is of every operand; nothing if they need only be alike. */
type Builtin = readonly [build: Build, sort: SmtSort | undefined, least: number, most?: number];

function plain(operator: Operator): Build {
  return (terms, operands) => terms.apply(operator, operands);
}

function flipped(operator: Operator): Build {
  return (terms, operands) => terms.apply(operator, operands.toReversed());
}

function dividing(operator: "/" | "%"): Build {
  return (terms, operands) => terms.divide(operator, at(operands, 0), at(operands, 1));
}

function leftwards(combine: Build): Build {
  return (terms, operands) => operands.reduce((left, right) => combine(terms, [left, right]));
}

function chained(relate: Build): Build {
  return (terms, operands) => {
    const links = operands.slice(1).map((right, index) => relate(terms, [at(operands, index), right]));
    return terms.apply("∧", links);
  };
}

const differing: Build = (terms, operands) => terms.of("¬", terms.apply("=", operands));

const distinct: Build = (terms, operands) => {
  const pairs = pairsOf(operands).map((pair) => differing(terms, pair));
  return terms.apply("∧", pairs);
};

const implying: Build = (terms, operands) =>
  operands.reduceRight((right, left) => terms.of("⇒", left, right));

const minus: Build = (terms, operands) =>
  operands.length === 1 ? terms.apply("-", operands) : leftwards(plain("-"))(terms, operands);

const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
  ["true", [plain("∧"), BOOL, 0, 0]],
  ["false", [plain("∨"), BOOL, 0, 0]],
  ["not", [plain("¬"), BOOL, 1, 1]],
  ["and", [plain("∧"), BOOL, 0]],
  ["or", [plain("∨"), BOOL, 0]],
  ["=>", [implying, BOOL, 2]],
  ["xor", [leftwards(differing), BOOL, 1]],
  ["=", [chained(plain("=")), undefined, 2]],
  ["distinct", [distinct, undefined, 1]],
  ["<", [chained(plain("<")), INT, 2]],
  ["<=", [chained(plain("≤")), INT, 2]],
  [">", [chained(flipped("<")), INT, 2]],
  [">=", [chained(flipped("≤")), INT, 2]],
  ["+", [leftwards(plain("+")), INT, 1]],
  ["*", [leftwards(plain("*")), INT, 1]],
  ["-", [minus, INT, 1]],
  ["div", [leftwards(dividing("/")), INT, 2]],
  ["mod", [dividing("%"), INT, 2, 2]],
  ["abs", [plain("abs"), INT, 1, 1]],
]);

/** Reads an operand. It is told the sort that the place calls for, if that is known. */
export type Read = (expression: Sexpr, hint: SmtSort | undefined) => Term;

/** One use of a function. `hint` is the sort that the place calls for, if that is known. */
export interface Use {
  readonly whole: Sexpr;
  readonly values: readonly Sexpr[];
  readonly hint: SmtSort | undefined;
  readonly read: Read;
}

export function countArguments({ whole, values: { length } }: Use, least: number, most = least): void {
  if (length < least || length > most)
    fail(
      "type",
      whole,
      `this takes ${least === most ? "" : "at least "}${least} arguments, but has ${length}`,
    );
}

/** The arguments of a function whose domain is known. */
export function operandsOf(use: Use, domain: readonly SmtSort[]): Term[] {
  countArguments(use, domain.length);
  return use.values.map((value, index) => sorted(value, at(domain, index), use.read(value, domain[index])));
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
export function builtin(terms: Builder, head: Sexpr, use: Use): Term {
  const { values, read, hint } = use;
  const name = SYNONYMS.get(symbolOf(head)) ?? symbolOf(head);
  const readAs = (value: Sexpr, sort: SmtSort): Term => {
    const operand = read(value, sort);
    if (sort === INT && operand.sort.isParameter)
      fail("unsupported", head, `\`${name}\` at a sort parameter is not supported`);
    return sorted(value, sort, operand);
  };
  if (name === "ite") {
    countArguments(use, 3);
    return terms.of("if", readAs(at(values, 0), BOOL), ...alike(values.slice(1), read, hint));
  }
  if (/^-[0-9]+$/.test(name) && values.length === 0) return terms.numeral(BigInt(name));
  const [build, sort, least, most = Infinity] = BUILTINS.get(name) ?? refuseUnknown(head, name);
  countArguments(use, least, most);
  return build(terms, sort === undefined ? alike(values, read) : values.map((value) => readAs(value, sort)));
}

/** `((_ divisible index) value)` */
export function divisible(terms: Builder, index: Sexpr, use: Use): Term {
  if (index.kind !== "numeral" || BigInt(index.text) === 0n)
    fail("syntax", index, "expected a positive numeral");
  const value = at(operandsOf(use, [INT]), 0);
  return terms.of("=", terms.of("%", value, terms.numeral(BigInt(index.text))), terms.numeral(0n));
}
