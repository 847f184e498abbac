// The truth of a formula of arithmetic at given numbers. It only chooses instances, so it need not be trusted.

import { absolute, floorDivide } from "../../../proof/arithmetic/search/linear.ts";
import { at, spine } from "../../../term/build.ts";
import { isInt, isNat, libraryName } from "../../../term/library.ts";
import { booleanValue, numeralValue } from "../../../term/recognise.ts";
import { expose, mentions } from "../../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";

/** From the values of some variables. A truth value is 1 or 0. */
export type Evaluator = (values: readonly bigint[]) => bigint;

type Operator = (...operands: bigint[]) => bigint | boolean;

const quotient = (a: bigint, b: bigint): bigint =>
  b === 0n ? 0n : b > 0n ? floorDivide(a, b) : -floorDivide(a, -b);

/** By the library's names, with no `Int.` where Nat has the same meaning. */
const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ["succ", (a) => a + 1n],
  ["add", (a, b) => a + b],
  ["mul", (a, b) => a * b],
  ["sub", (a, b) => (a < b ? 0n : a - b)],
  ["Int.sub", (a, b) => a - b],
  ["neg", (a) => -a],
  ["abs", absolute],
  ["div", quotient],
  ["mod", (a, b) => a - b * quotient(a, b)],
  ["min", (a, b) => (a + b - absolute(a - b)) / 2n],
  ["max", (a, b) => (a + b + absolute(a - b)) / 2n],
  ["toInt", (a) => a],
  ["toNat", (a) => (a < 0n ? 0n : a)],
  ["le", (a, b) => a <= b],
  ["lt", (a, b) => a < b],
  ["equal", (a, b) => a === b],
  ["not", (a) => a === 0n],
  ["and", (a, b) => a * b],
  ["or", (a, b) => a | b],
  ["implies", (a, b) => a <= b],
]);

const CONNECTIVES: Readonly<Partial<Record<Term["kind"], string>>> = {
  sum: "or",
  sigma: "and",
  pi: "implies",
};

/** Nothing unless the variables occur only in arithmetic and connectives. Any other number has its `numberFor`. */
export function evaluatorOf(
  formula: Term,
  variables: readonly Variable[],
  numberFor: (term: Term) => bigint,
): Evaluator | undefined {
  const applied = (name: string, operands: readonly Term[]): Evaluator | undefined => {
    const operator = OPERATORS.get(name) ?? OPERATORS.get(name.replace(/^(?:Int|Nat)\./, ""));
    const parts = operator?.length === operands.length ? operands.flatMap((each) => compile(each) ?? []) : [];
    if (operator === undefined || parts.length < operator.length) return undefined;
    return (values) => BigInt(operator(...parts.map((part) => part(values))));
  };
  const compile = (given: Term): Evaluator | undefined => {
    const term = expose(given);
    const position = term.kind === "variable" ? variables.indexOf(term) : -1;
    if (position >= 0) return (values) => at(values, position);
    const literal = term.kind === "falsity" ? false : (numeralValue(term) ?? booleanValue(term));
    if (literal !== undefined) return () => BigInt(literal);
    if (term.kind === "equal") return applied("equal", term.operands.slice(1));
    if (term.sort !== "term") {
      const sides = term.operands.map((each) =>
        each.kind === "variable" && each.mode === "proof" ? each.type : each,
      );
      const isQuantifier = isBinding(term) && term.operands[0].mode !== "proof";
      return isQuantifier ? undefined : applied(CONNECTIVES[term.kind] ?? "", sides);
    }
    const { head, values } = spine(term);
    const own = applied(head.kind === "succ" ? "succ" : (libraryName(head) ?? ""), values);
    const isNumber = own === undefined && (isNat(typeOf(term)) || isInt(typeOf(term)));
    return isNumber && !mentions(term, variables) ? () => numberFor(term) : own;
  };
  return compile(formula);
}
