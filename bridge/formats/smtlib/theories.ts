// The symbols of the theories Core and Ints, in terms of our operators.

import { at } from "../../term/build.ts";
import { BOOL, INT, type Sort } from "./sorts.ts";
import type { Declared, Node, Operator, Terms } from "./terms.ts";

export interface Builtin {
  readonly least: number;
  readonly most?: number;
  /** Of every operand; nothing if they need only be alike. */
  readonly sort: Sort | undefined;
  readonly build: (terms: Terms, operands: readonly Node[]) => Node;
}

type Binary = (terms: Terms, left: Node, right: Node) => Node;

const plain =
  (operator: Operator): Binary =>
  (terms, left, right) =>
    terms.of(operator, left, right);

const flipped =
  (operator: Operator): Binary =>
  (terms, left, right) =>
    terms.of(operator, right, left);

const differing: Binary = (terms, left, right) => terms.of("¬", terms.of("=", left, right));

/** What division by zero gives is some function of the dividend. */
function dividing(operator: "/" | "%", name: string): Binary {
  const byZero: Declared = { name, domain: [INT], sort: INT };
  return (terms, left, right) => {
    const [defined, unspecified] = [() => terms.of(operator, left, right), () => terms.call(byZero, left)];
    if (typeof right.head === "bigint") return right.head === 0n ? unspecified() : defined();
    return terms.of("if", terms.of("=", right, terms.numeral(0n)), unspecified(), defined());
  };
}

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

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map<string, Builtin>([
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
  ["div", leftwards(INT, 2, dividing("/", "div_by_zero"))],
  ["mod", { ...leftwards(INT, 2, dividing("%", "mod_by_zero")), most: 2 }],
  ["abs", spread("abs", INT, 1, 1)],
]);
