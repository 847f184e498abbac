// Numerals and operators in terms. Each stands for a function of the library, chosen by its operands' type.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression, Form, Operator } from "../syntax/tree.ts";
import { apply } from "../term/build.ts";
import { same } from "../term/compare.ts";
import { isBool, isInt, isNat, libraryName } from "../term/library.ts";
import { expose } from "../term/substitute.ts";
import { construct, globalUse, NAT, type Term } from "../term/term.ts";
import { complain, type Elaborator, inferred, unexpected } from "./elaborator.ts";
import { flexibility } from "./flexibility.ts";
import type { Typed } from "./scope.ts";

// biome-ignore format: a table
const ARITHMETIC: Readonly<Partial<Record<Operator, string>>> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod",
};

export interface Operands {
  readonly left: Term;
  readonly right: Term;
  readonly type: Term;
}

/** Two terms of one type. */
export function operands(
  elaborator: Elaborator,
  left: Expression,
  right: Expression,
  expected?: Term,
): Operands {
  const isLeftFirst = flexibility(elaborator, left) <= flexibility(elaborator, right);
  const [leader, follower] = isLeftFirst ? [left, right] : [right, left];
  const { term, type } = expected
    ? elaborator.elaborate(leader, expected)
    : inferred(elaborator, leader, "term");
  const other = elaborator.elaborate(follower, type).term;
  return isLeftFirst ? { left: term, right: other, type } : { left: other, right: term, type };
}

/** The library's name for an operator on numbers of this type. A type that is not known yet is Nat. */
export function numeric(elaborator: Elaborator, span: Span, type: Term, name: string): string {
  if (isInt(type)) return `Int.${name}`;
  if (same(type, NAT)) return name;
  return complain(
    elaborator,
    "type",
    span,
    (show) => `expected numbers, \`Nat\` or \`Int\`, but found ${show(type)}`,
  );
}

export function numeral({ library }: Elaborator, value: bigint, expected?: Term): Typed {
  if (expected !== undefined && isInt(expected)) return { term: library.integer(value), type: expected };
  return { term: library.numeral(value), type: NAT };
}

export function arithmetic(
  elaborator: Elaborator,
  name: string,
  span: Span,
  [first, second]: readonly [Expression, Expression],
  expected?: Term,
): Typed {
  const isNumber = expected !== undefined && (isNat(expected) || isInt(expected));
  const { left, right, type } = operands(elaborator, first, second, isNumber ? expected : undefined);
  return { term: elaborator.library.call(numeric(elaborator, span, type, name), left, right), type };
}

export function prefix(elaborator: Elaborator, expression: Form<"prefix">, expected?: Term): Typed {
  const { library } = elaborator;
  const isNot = expression.operator === "¬";
  if (!isNot && expected !== undefined && isNat(expected)) {
    unexpected(elaborator, expression, expected, "only an `Int` can be negated");
  }
  const type = isNot ? library.bool : library.int;
  return {
    term: library.call(isNot ? "not" : "Int.neg", elaborator.elaborate(expression.operand, type).term),
    type,
  };
}

export function binary(elaborator: Elaborator, expression: Form<"binary">, expected?: Term): Typed {
  const { operator, left, right } = expression;
  const name = ARITHMETIC[operator];
  if (name !== undefined) return arithmetic(elaborator, name, expression, [left, right], expected);
  if (operator === "::") return list(elaborator, expression, [left], right, expected);
  if (operator === "++") {
    const { element, type } = listType(elaborator, expression, expected);
    const lists = operands(elaborator, left, right, type);
    return { term: apply(elaborator.library.instance("append", element), lists.left, lists.right), type };
  }
  if (expected?.sort === "proposition")
    unexpected(elaborator, expression, expected, "this is a proposition itself");
  return { term: condition(elaborator, expression), type: elaborator.library.bool };
}

/** A comparison or a connective as a Boolean function. */
function condition(elaborator: Elaborator, expression: Form<"binary">): Term {
  const { library } = elaborator;
  const { operator } = expression;
  if (operator === "→") fail("type", expression, "expected a term or a proof, but this is a type");
  const isConnective = ["∧", "∨", "⇒", "⇔"].includes(operator);
  const { left, right, type } = operands(
    elaborator,
    expression.left,
    expression.right,
    isConnective ? library.bool : undefined,
  );
  switch (operator) {
    case "∧":
      return library.call("and", left, right);
    case "∨":
      return library.call("or", left, right);
    case "⇒":
      return library.call("or", library.call("not", left), right);
    case "<":
    case "≤":
      return library.call(numeric(elaborator, expression, type, operator === "<" ? "lt" : "le"), left, right);
    case ">":
    case "≥":
      return library.call(numeric(elaborator, expression, type, operator === ">" ? "lt" : "le"), right, left);
    default: {
      const test = apply(equalityTest(elaborator, expression, type), left, right);
      return operator === "≠" ? library.call("not", test) : test;
    }
  }
}

function equalityTest(elaborator: Elaborator, span: Span, type: Term): Term {
  const { library, environment } = elaborator;
  if (isBool(type)) return library.call("Bool.equal");
  if (isInt(type)) return library.call("Int.equal");
  if (same(type, NAT)) return library.call("Nat.equal");
  const derived = environment.equalityOn(type);
  if (derived !== undefined) return globalUse(derived);
  const advice =
    "a program cannot compare functions, values of a type parameter, or data with ghosts or dependent fields";
  return complain(
    elaborator,
    "type",
    span,
    (show) => `equality on ${show(type)} is not a \`Bool\`: ${advice}`,
  );
}

function listType(
  { library, output }: Elaborator,
  span: Span,
  expected?: Term,
): { element: Term; type: Term } {
  const shape = expected && expose(expected);
  const given = shape !== undefined && libraryName(shape) === "List" ? shape.operands[0] : undefined;
  const element = given ?? output.infer(span, "the type of this list's elements");
  return { element, type: library.instance("List", element) };
}

/** `[a, b]`, or `a :: rest`. */
export function list(
  elaborator: Elaborator,
  span: Span,
  items: readonly Expression[],
  rest: Expression | undefined,
  expected?: Term,
): Typed {
  const { element, type } = listType(elaborator, span, expected);
  const parts = rest === undefined ? items : [...items, rest];
  const order = parts.toSorted((one, other) => flexibility(elaborator, one) - flexibility(elaborator, other));
  const terms = new Map(
    order.map((part) => [part, elaborator.elaborate(part, part === rest ? type : element).term]),
  );
  const [nil, cons] = [construct(type, 0), construct(type, 1)];
  const last = (rest && terms.get(rest)) ?? nil;
  return { term: items.reduceRight((tail, item) => apply(cons, terms.get(item) ?? nil, tail), last), type };
}
