// First-order expressions for the search. Equal ones are one object, and each stands for a term of the kernel's.

import type { Equation } from "../../proof/rules/equation.ts";
import { at, lazy } from "../../term/build.ts";
import { type Term, type Variable, variable } from "../../term/term.ts";

export interface Sort {
  readonly id: number;
  readonly type: Term;
  readonly kind: "data" | "boolean" | "natural" | "integer" | "function" | "abstract";
  readonly constructors: Operator[];
  /** The parameters of this sort, by position. */
  readonly parameters: Expression[];
}

/**
 * parameter: bound by a clause or a definition, at the position `index`. unknown: free in one case of a proof.
 * closure: a function value, of what it captures. call: applies one. primitive: the library's arithmetic.
 */
export type OperatorKind =
  "parameter" | "unknown" | "constructor" | "numeral" | "primitive" | "function" | "closure" | "call";

export interface Operator {
  readonly id: number;
  readonly kind: OperatorKind;
  readonly name: string;
  readonly domain: readonly Sort[];
  readonly sort: Sort;
  /** A constructor's or a parameter's position, or a numeral's value. */
  readonly index: number;
  readonly realise: (values: readonly Term[]) => Term;
  /** A closure's takes what it captures, and then its arguments. */
  definition: Definition | undefined;
  /** Its precedence in the ordering. */
  rank: number;
  readonly table: Map<number, Expression[]>;
}

export interface Definition {
  /** From a call to the body at its arguments. */
  readonly open: (call: Term) => Equation | undefined;
  readonly tree: Tree;
}

/** A body, in terms of parameters. A branch puts the fields of its constructor at the positions from `first` on. */
export type Tree =
  | { readonly kind: "value"; readonly value: Expression }
  | { readonly kind: "let"; readonly rest: Tree }
  | {
      readonly kind: "match";
      readonly scrutinee: Expression;
      readonly first: number;
      readonly branches: Tree[];
    }
  | { readonly kind: "opaque" };

export interface Expression {
  readonly id: number;
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  readonly size: number;
  readonly hasParameter: boolean;
  /** Its latest unknown, whose table holds it, so that both are freed together. */
  readonly owner: Operator | undefined;
  term: Term | undefined;
}

/** Values for parameters, by position. */
export type Bindings = readonly (Expression | undefined)[];

/** Only the order of these matters, so a search does not depend on the searches before it. */
let serials = 0;

export function newSort(type: Term, kind: Sort["kind"]): Sort {
  return { id: ++serials, type, kind, constructors: [], parameters: [] };
}

export function newOperator(
  kind: OperatorKind,
  name: string,
  domain: readonly Sort[],
  sort: Sort,
  realise: Operator["realise"],
  index = 0,
): Operator {
  const rank = kind === "parameter" || kind === "unknown" ? 0 : 1;
  return {
    id: ++serials,
    kind,
    name,
    domain,
    sort,
    index,
    realise,
    definition: undefined,
    rank,
    table: new Map(),
  };
}

export function make(operator: Operator, operands: readonly Expression[] = []): Expression {
  let owner = operator.kind === "unknown" ? operator : undefined;
  let [hash, size, hasParameter] = [operator.id, 1, operator.kind === "parameter"];
  for (const operand of operands) {
    hash = (Math.imul(hash, 0x2c1b3c6d) + operand.id) & 0x3fffffff;
    size += operand.size;
    hasParameter ||= operand.hasParameter;
    if (operand.owner !== undefined && (owner === undefined || operand.owner.id > owner.id))
      owner = operand.owner;
  }
  const { table } = owner ?? operator;
  const bucket = table.get(hash);
  for (const each of bucket ?? []) {
    if (each.operator === operator && each.operands.every((part, position) => part === operands[position]))
      return each;
  }
  const expression = { id: ++serials, operator, operands, size, hasParameter, owner, term: undefined };
  if (bucket === undefined) table.set(hash, [expression]);
  else bucket.push(expression);
  return expression;
}

/** A proof binds the fields of a constructor as values, and all else as ghosts. */
export function unknown(sort: Sort, mode: "ghost" | "value" = "ghost"): Expression {
  const own = lazy(() => variable("", mode, sort.type));
  return make(newOperator("unknown", "", [], sort, own));
}

export function parameter(sort: Sort, position: number): Expression {
  sort.parameters[position] ??= make(
    newOperator(
      "parameter",
      "",
      [],
      sort,
      lazy(() => variable("", "ghost", sort.type)),
      position,
    ),
  );
  return at(sort.parameters, position);
}

export function isVariable({ operator }: Expression): boolean {
  return operator.kind === "unknown" || operator.kind === "parameter";
}

export function isConstructed({ operator }: Expression): boolean {
  return operator.kind === "constructor";
}

export function isNumeric({ operator: { sort } }: Expression): boolean {
  return sort.kind === "natural" || sort.kind === "integer";
}

export function termOf(expression: Expression): Term {
  expression.term ??= expression.operator.realise(expression.operands.map(termOf));
  return expression.term;
}

export function variableOf(expression: Expression): Variable {
  const term = termOf(expression);
  if (term.kind !== "variable") throw new Error("only a variable can be bound");
  return term;
}

export function instantiate(pattern: Expression, bindings: Bindings): Expression {
  if (!pattern.hasParameter) return pattern;
  const { operator, operands } = pattern;
  if (operator.kind === "parameter") return bindings[operator.index] ?? pattern;
  return make(
    operator,
    operands.map((operand) => instantiate(operand, bindings)),
  );
}

/** Adds to `bindings`, even when it fails. */
export function matches(
  pattern: Expression,
  subject: Expression,
  bindings: (Expression | undefined)[],
): boolean {
  if (!pattern.hasParameter) return pattern === subject;
  const { operator, operands } = pattern;
  if (operator.kind === "parameter") {
    if (operator.sort !== subject.operator.sort) return false;
    bindings[operator.index] ??= subject;
    return bindings[operator.index] === subject;
  }
  return (
    operator === subject.operator &&
    operands.every((operand, position) => matches(operand, at(subject.operands, position), bindings))
  );
}

/** Replaces the outermost parts for which `change` has something. */
export function replace(whole: Expression, change: (part: Expression) => Expression | undefined): Expression {
  const changed = change(whole);
  if (changed !== undefined || whole.operands.length === 0) return changed ?? whole;
  return make(
    whole.operator,
    whole.operands.map((operand) => replace(operand, change)),
  );
}

export function occurs(part: Expression, whole: Expression): boolean {
  return (
    part === whole || (whole.size > part.size && whole.operands.some((operand) => occurs(part, operand)))
  );
}

/** Each part once, after its own parts. */
export function partsOf(wholes: readonly Expression[]): Set<Expression> {
  const parts = new Set<Expression>();
  const visit = (part: Expression): void => {
    if (parts.has(part)) return;
    part.operands.forEach(visit);
    parts.add(part);
  };
  wholes.forEach(visit);
  return parts;
}

/**
 * The lexicographic path ordering. It is total if variables count as constants; with `isStable` they do not, and
 * what it finds holds of every instance.
 */
export function isGreater(left: Expression, right: Expression, isStable = false): boolean {
  if (left === right) return false;
  if (isStable && (isVariable(left) || isVariable(right))) return occurs(right, left);
  const [one, other] = [left.operator, right.operator];
  // The operands up to the first difference need no second look, which would take exponential time.
  const position =
    one === other ? left.operands.findIndex((part, index) => part !== right.operands[index]) : -1;
  const isAhead =
    one === other
      ? isGreater(at(left.operands, position), at(right.operands, position), isStable)
      : (one.rank - other.rank || one.id - other.id) > 0;
  return isAhead
    ? right.operands.every((part, index) => index <= position || isGreater(left, part, isStable))
    : left.operands.some(
        (part, index) => index > position && (part === right || isGreater(part, right, isStable)),
      );
}
