// Numerals and operators in terms. Each stands for a function of the library, chosen by its operands' type.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import { type Expression, type Form, type Operator, unwrap } from "../syntax/tree.ts";
import { apply, hypothesis, motive, telescope } from "../term/build.ts";
import { isBool, isInt, isNat, libraryName } from "../term/library.ts";
import { asSubset, baseOf, hasRefinedElements } from "../term/subsets.ts";
import { expose, isUnsolved, mentions } from "../term/substitute.ts";
import { construct, globalUse, NAT, node, type Term, variable } from "../term/term.ts";
import { textType } from "../term/text.ts";
import { alternatives, eliminate } from "../term/typing.ts";
import { elaborateArguments } from "./arguments.ts";
import { joinedBy } from "./concatenation.ts";
import { isAboutCarrier } from "./data/pairs.ts";
import { complain, type Elaborator, foreseenType, inferred, unexpected, unrefined } from "./elaborator.ts";
import { flexibility, RIGID } from "./flexibility.ts";
import { membershipTest } from "./notation/collections.ts";
import { noteClash, orSigned } from "./notation/signs.ts";
import { dictionaryOf } from "./orders/constraints.ts";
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

/** The side that says more of the type leads. If that makes it `Nat` where the other has `Int`, the other leads. */
function inOrder(
  elaborator: Elaborator,
  left: Expression,
  right: Expression,
  both: (leader: Expression, follower: Expression) => readonly [Typed, Term],
  isTypeGiven = false,
): Operands {
  const read = (isLeftFirst: boolean): Operands => {
    const [{ term, type }, other] = isLeftFirst ? both(left, right) : both(right, left);
    return isLeftFirst ? { left: term, right: other, type } : { left: other, right: term, type };
  };
  const isLeftFirst = flexibility(elaborator, left) <= flexibility(elaborator, right);
  return isTypeGiven
    ? read(isLeftFirst)
    : orSigned(
        elaborator,
        left,
        () => read(isLeftFirst),
        () => read(!isLeftFirst),
        true,
      );
}

/** A container of refined values forgets their refinements, if it is set against one that has none. */
function comparable(elaborator: Elaborator, value: Typed, other: Expression): Typed {
  if (!elaborator.isImplicit || !hasRefinedElements(value.type) || flexibility(elaborator, other) !== RIGID)
    return value;
  const found = foreseenType(elaborator, other);
  if (found === undefined || isUnsolved(found) || hasRefinedElements(found)) return value;
  const term = elaborator.evidence.coerce(value, baseOf(found), other);
  return term === undefined ? value : { term, type: baseOf(found) };
}

/** Two terms of one type, which is not a subset. */
export function operands(
  elaborator: Elaborator,
  left: Expression,
  right: Expression,
  expected?: Term,
): Operands {
  const both = (leader: Expression, follower: Expression): [Typed, Term] => {
    const first = expected
      ? elaborator.elaborate(leader, expected)
      : comparable(elaborator, unrefined(inferred(elaborator, leader, "term")), follower);
    return [first, elaborator.elaborate(follower, first.type).term];
  };
  return inOrder(elaborator, left, right, both, expected !== undefined);
}

/** The sides of an equation. It is between refined values only if both have the very same type. */
export function sides(elaborator: Elaborator, left: Expression, right: Expression): Operands {
  return inOrder(elaborator, left, right, (leader, follower) => {
    const first = comparable(elaborator, inferred(elaborator, leader, "term"), follower);
    const written = unwrap(follower);
    const isPacked = written.kind === "brackets" && !isAboutCarrier(written, first.type);
    if (asSubset(first.type) === undefined || isPacked || !elaborator.isImplicit)
      return [first, elaborator.elaborate(follower, first.type).term];
    const isRigid = flexibility(elaborator, follower) === RIGID && written.kind !== "binary";
    const own = isRigid ? foreseenType(elaborator, follower) : undefined;
    const leading = own !== undefined && elaborator.unifier.unify(own, first.type) ? first : unrefined(first);
    return [leading, elaborator.elaborate(follower, leading.type).term];
  });
}

/** The library's name for an operator on numbers of this type. A type that is not known yet is Nat. */
export function numeric(elaborator: Elaborator, span: Span, type: Term, name: string): string {
  if (isInt(type)) return `Int.${name}`;
  const text = textType(type);
  if (text !== undefined && /^(?:le|lt|Greater)/.test(name)) return `${text}.${name}`;
  if (text === "String" && name === "add")
    fail("type", span, "strings are joined by `++`, and `+` is for numbers");
  elaborator.unifier.guess(type);
  if (elaborator.unifier.unify(type, NAT)) return name;
  return complain(
    elaborator,
    "type",
    span,
    (show) => `expected numbers, \`Nat\` or \`Int\`, but found ${show(type)}`,
  );
}

/** The library's function or proposition of this name for the order of a type: its own, or that of its dictionary. */
export function compared(
  elaborator: Elaborator,
  span: Span,
  name: string,
  { left, right, type }: Operands,
): Term {
  const { library } = elaborator;
  const isText = textType(type) !== undefined && name !== "min" && name !== "max";
  const hasOwn = isNat(type) || isInt(type) || isText || expose(type).kind === "unknown";
  const global = library.global(hasOwn ? numeric(elaborator, span, type, name) : `Ord.${name}`);
  const [types, dictionaries] = hasOwn ? [[], []] : [[type], [dictionaryOf(elaborator, type, "Ord", span)]];
  return global.kind === "abbreviation"
    ? globalUse(global, [...types, ...dictionaries, left, right])
    : apply(hasOwn ? library.call(global.name) : globalUse(global, types), ...dictionaries, left, right);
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
  if (name === "min" || name === "max")
    return { term: compared(elaborator, span, name, { left, right, type }), type };
  return { term: elaborator.library.call(numeric(elaborator, span, type, name), left, right), type };
}

/** What `min` or `max` is when it is given fewer than two arguments. Nothing for the one on Nat. */
export function extremum(
  elaborator: Elaborator,
  name: string,
  span: Span,
  values: readonly Expression[],
  expected?: Term,
): Term | undefined {
  const { library } = elaborator;
  const { variables, body } = telescope("pi", expose(expected ?? NAT));
  const types = [
    ...variables.map(({ type }) => type),
    body,
    ...values.map((each) => foreseenType(elaborator, each)),
  ]
    .filter((type) => type !== undefined)
    .map(baseOf);
  if (types.some(isInt)) return library.call(`Int.${name}`);
  const own = (
    values.length === 0 ? types.slice(0, variables.length) : types.slice(variables.length + 1)
  ).find((type) => expose(type).kind !== "unknown");
  if (own === undefined || isNat(own)) return undefined;
  return apply(library.instance(`Ord.${name}`, own), dictionaryOf(elaborator, own, "Ord", span));
}

export function prefix(elaborator: Elaborator, expression: Form<"prefix">, expected?: Term): Typed {
  const { library } = elaborator;
  const isNot = expression.operator === "¬";
  if (!isNot && expected !== undefined && isNat(expected)) {
    noteClash(elaborator);
    unexpected(elaborator, expression, expected, "only an `Int` can be negated; use `Int` in its place");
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
  if (operator === "^") return power(elaborator, expression, expected);
  if (operator === "::") return list(elaborator, expression, [left], right, expected);
  if (operator === "++") {
    const { library } = elaborator;
    const sequence = joinedBy(elaborator, expression, expected);
    const elements =
      sequence === "String" ? [] : [listType(elaborator, expression, expected, sequence).element];
    const type = library.instance(sequence, ...elements);
    const parts = argumentsAt(elaborator, expression, [
      [left, type],
      [right, type],
    ]);
    const join = library.instance(sequence === "List" ? "append" : `${sequence}.append`, ...elements);
    return { term: apply(join, ...parts), type };
  }
  if (expected?.sort === "proposition")
    unexpected(elaborator, expression, expected, "this is a proposition itself");
  if (operator === "∈" || operator === "∉") return elaborator.infer(membershipTest(elaborator, expression));
  return { term: condition(elaborator, expression), type: elaborator.library.bool };
}

/** The exponent is a `Nat`, and the base says which power it is. */
function power(elaborator: Elaborator, { left, right }: Form<"binary">, expected?: Term): Typed {
  const isNumber = expected !== undefined && (isNat(expected) || isInt(expected));
  const { term, type } = unrefined(elaborator.elaborate(left, isNumber ? expected : undefined));
  const name = numeric(elaborator, left, type, "pow");
  elaborator.scope.noteDots();
  return { term: elaborator.library.call(name, term, elaborator.elaborate(right, NAT).term), type };
}

/** A comparison or a connective as a Boolean function. */
function condition(elaborator: Elaborator, expression: Form<"binary">): Term {
  const { library } = elaborator;
  const { operator } = expression;
  if (operator === "→") fail("type", expression, "expected a term or a proof, but this is a type");
  if (operator === "∧" || operator === "∨") return connective(elaborator, expression);
  if (operator === "⇒") {
    const { left: operand, start, end } = expression;
    return connective(elaborator, {
      ...expression,
      operator: "∨",
      left: { kind: "prefix", operator: "¬", operand, start, end },
    });
  }
  const { left, right, type } = operands(
    elaborator,
    expression.left,
    expression.right,
    operator === "⇔" ? library.bool : undefined,
  );
  switch (operator) {
    case "<":
    case "≤":
      return compared(elaborator, expression, operator === "<" ? "lt" : "le", { left, right, type });
    case ">":
    case "≥":
      return compared(elaborator, expression, operator === ">" ? "lt" : "le", {
        left: right,
        right: left,
        type,
      });
    default: {
      const test = equalityTest(elaborator, expression, { left, right, type });
      return operator === "≠" ? library.call("not", test) : test;
    }
  }
}

/** The right side knows that the left has not decided the matter. If it makes use of that, the whole is an `if`. */
function connective(elaborator: Elaborator, { operator, left, right }: Form<"binary">): Term {
  const { library, scope } = elaborator;
  const isAnd = operator === "∧";
  const first = elaborator.elaborate(left, library.bool).term;
  const [open, decided] = [hypothesis(library.is(first, isAnd)), hypothesis(library.is(first, !isAnd))];
  const second = scope.within({ variables: [open] }, () => elaborator.elaborate(right, library.bool).term);
  if (!mentions(second, [open])) return library.call(isAnd ? "and" : "or", first, second);
  const branches = [node("lambda", open, second), node("lambda", decided, library.boolean(!isAnd))];
  return apply(library.instance("ite", library.bool), first, ...(isAnd ? branches : branches.reverse()));
}

function equalityTest(elaborator: Elaborator, span: Span, { left, right, type }: Operands): Term {
  const { library, environment } = elaborator;
  if (isBool(type)) return library.call("Bool.equal", left, right);
  if (isInt(type)) return library.call("Int.equal", left, right);
  if (textType(type)) return library.call(`${textType(type)}.equal`, left, right);
  if (expose(type).kind === "unknown") elaborator.unifier.guess(type);
  if (elaborator.unifier.unify(type, NAT)) return library.call("Nat.equal", left, right);
  const derived = environment.equalityOn(type);
  if (derived !== undefined) return apply(globalUse(derived), left, right);
  // A constructor with no fields is told from the others without comparing any.
  const [constant, subject] = left.kind === "construct" ? [left, right] : [right, left];
  const shapes = alternatives(type);
  if (constant.kind === "construct" && shapes !== undefined) {
    const result = motive(type, () => library.bool);
    return eliminate(result, subject, shapes, (_, __, index) => library.boolean(index === constant.index));
  }
  return apply(library.instance("Eq.equal", type), dictionaryOf(elaborator, type, "Eq", span), left, right);
}

function listType(
  { library, unifier }: Elaborator,
  span: Span,
  expected?: Term,
  former: "List" | "Array" = "List",
): { element: Term; type: Term } {
  const shape = expected && expose(expected);
  const given = shape !== undefined && libraryName(shape) === former ? shape.operands[0] : undefined;
  const element = given ?? unifier.require(span, `the type of this ${former.toLowerCase()}'s elements`);
  return { element, type: library.instance(former, element) };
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
  const elements = items.map((item) => [item, element] as const);
  const terms = argumentsAt(elaborator, span, rest === undefined ? elements : [[rest, type], ...elements]);
  const last = (rest && terms.shift()) ?? construct(type, 0);
  const cons = construct(type, 1);
  return { term: terms.reduceRight((tail, item) => apply(cons, item, tail), last), type };
}

function argumentsAt(
  elaborator: Elaborator,
  span: Span,
  values: readonly (readonly [Expression, Term])[],
): Term[] {
  const slots = values.map(([value, type]) => ({ value, parameter: variable("", "value", type) }));
  return elaborateArguments(elaborator, { slots, span }).terms;
}
