// How functions recurse: what they call, how far they step, and the precedence that follows from it.

import { at } from "../../term/build.ts";
import {
  type Expression,
  isConstructed,
  isVariable,
  type Operator,
  partsOf,
  type Sort,
  type Tree,
} from "./expressions.ts";

function expressionsOf(tree: Tree | undefined): Expression[] {
  if (tree === undefined || tree.kind === "opaque") return [];
  if (tree.kind === "value") return [tree.value];
  return tree.kind === "let"
    ? expressionsOf(tree.rest)
    : [tree.scrutinee, ...tree.branches.flatMap(expressionsOf)];
}

function bodyOf({ definition }: Operator): Expression[] {
  return [...partsOf(expressionsOf(definition?.tree))];
}

/** The operators in some expressions, and in the definitions of those in turn. */
export function reachedFrom(expressions: readonly Expression[]): Set<Operator> {
  const reached = new Set([...partsOf(expressions)].map(({ operator }) => operator));
  for (const operator of reached) for (const part of bodyOf(operator)) reached.add(part.operator);
  return reached;
}

export function isRecursive(operator: Operator): boolean {
  return reachedFrom(expressionsOf(operator.definition?.tree)).has(operator);
}

/** Whether a function calls itself on a field of a field, as one that halves a number does. */
export function takesTwoSteps(operator: Operator): boolean {
  const visit = (tree: Tree | undefined, depths: readonly number[]): boolean => {
    const depthOf = (part: Expression): number => (isVariable(part) ? (depths[part.operator.index] ?? 0) : 0);
    if (tree?.kind === "let") return visit(tree.rest, depths);
    if (tree?.kind !== "match") {
      const calls = [...partsOf(expressionsOf(tree))].filter((part) => part.operator === operator);
      return calls.some(({ operands }) => operands.some((part) => depthOf(part) > 1));
    }
    return tree.branches.some((branch, index) => {
      const fields = tree.scrutinee.operator.sort.constructors[index]?.domain ?? [];
      return visit(branch, [...depths, ...fields.map(() => depthOf(tree.scrutinee) + 1)]);
    });
  };
  return visit(
    operator.definition?.tree,
    operator.domain.map(() => 0),
  );
}

function isField(owner: Operator, { operator: { kind, index } }: Expression): boolean {
  return kind === "parameter" && index >= owner.domain.length;
}

/** Whether a function calls itself with no field of an argument, so that structural induction does not follow it. */
export function recursesOnMeasure(operator: Operator): boolean {
  const isPart = (part: Expression): boolean =>
    isField(operator, part) || (isConstructed(part) && part.operands.some((each) => isField(operator, each)));
  return bodyOf(operator).some((call) => call.operator === operator && !call.operands.some(isPart));
}

/** Whether no one argument is a field in every call, as in `merge`, or else arguments change places. */
export function isIrregular(operator: Operator): boolean {
  const calls = bodyOf(operator).filter((call) => call.operator === operator);
  const descends = (_: Sort, position: number): boolean =>
    calls.every(({ operands }) => isField(operator, at(operands, position)));
  const isMoved = (part: Expression, position: number): boolean =>
    part.operator.kind === "parameter" && !isField(operator, part) && part.operator.index !== position;
  return (
    calls.some(({ operands }) => operands.some(isMoved)) ||
    (calls.length > 0 && !operator.domain.some(descends))
  );
}

export function accumulates(operator: Operator): boolean {
  return expressionsOf(operator.definition?.tree).some(
    (call) =>
      call.operator === operator &&
      call.operands.some((part) => part.operator.sort === operator.sort && !isVariable(part)),
  );
}

function isCounter(sort: Sort): boolean {
  return sort.constructors.every(({ domain }) => domain.every((field) => field === sort));
}

const RANKS = { add: 2, mul: 3, primitive: 4, numbers: 10, structures: 100, accumulator: 1000 } as const;

/**
 * Rewriting goes from a function to those that it calls, from an accumulator to plain recursion, from
 * structures to numbers, and towards binary operations. So a homomorphism is pushed inwards.
 */
export function assignRanks(operators: readonly Operator[]): void {
  const seen = new Set<Operator>();
  const visit = (operator: Operator): number => {
    const { kind, name, domain, sort } = operator;
    if (seen.has(operator) || !["primitive", "function", "call"].includes(kind)) return operator.rank;
    seen.add(operator);
    const isOperation = domain.length === 2 && domain.every((each) => each === sort);
    const own = (domain.every(isCounter) ? RANKS.numbers : RANKS.structures) + (isOperation ? 0 : 1);
    const callees = bodyOf(operator).flatMap((part) =>
      part.operator === operator ? [] : visit(part.operator) + 2,
    );
    if (kind === "primitive")
      operator.rank = name.endsWith("add") ? RANKS.add : name.endsWith("mul") ? RANKS.mul : RANKS.primitive;
    else operator.rank = Math.max(own + (accumulates(operator) ? RANKS.accumulator : 0), ...callees);
    return operator.rank;
  };
  operators.forEach(visit);
}
