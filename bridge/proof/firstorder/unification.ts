// Matching, which gives values to the parameters of one tree, and unification, which does to the unknowns of two.

import { at } from "../../term/build.ts";
import { mapOperands, type Tree } from "./trees.ts";

/** Whether `subject` is an instance of `pattern`. Adds to `bindings`, even when it fails. */
export function matches(pattern: Tree, subject: Tree, bindings: (Tree | undefined)[]): boolean {
  if (!pattern.hasParameter) return pattern === subject;
  const { symbol, operands } = pattern;
  if (symbol.kind === "parameter") {
    if (symbol.sort !== subject.symbol.sort) return false;
    bindings[symbol.index] ??= subject;
    return bindings[symbol.index] === subject;
  }
  return (
    symbol === subject.symbol &&
    operands.every((operand, position) => matches(operand, at(subject.operands, position), bindings))
  );
}

/** A value may have unknowns that are bound in turn. */
export type Unifier = { readonly variable: Tree; readonly value: Tree; readonly rest: Unifier } | null;

/** Whether a tree is an unknown that was made after the bank's serial `since`. */
export function isFlexible({ symbol }: Tree, since: number): boolean {
  return symbol.kind === "unknown" && symbol.serial > since;
}

function follow(tree: Tree, unifier: Unifier): Tree {
  if (tree.symbol.kind !== "unknown") return tree;
  for (let entry = unifier; entry !== null; entry = entry.rest)
    if (entry.variable === tree) return follow(entry.value, unifier);
  return tree;
}

function occursUnder(unifier: Unifier, variable: Tree, given: Tree): boolean {
  const tree = follow(given, unifier);
  return tree === variable || tree.operands.some((each) => occursUnder(unifier, variable, each));
}

/** Extends a unifier, if that can be done. The unknowns up to the serial `since` are as good as constants. */
export function unify(first: Tree, second: Tree, unifier: Unifier = null, since = 0): Unifier | undefined {
  const [left, right] = [follow(first, unifier), follow(second, unifier)];
  if (left === right) return unifier;
  if (isFlexible(left, since))
    return occursUnder(unifier, left, right) ? undefined : { variable: left, value: right, rest: unifier };
  if (isFlexible(right, since)) return unify(right, left, unifier, since);
  let result = left.symbol === right.symbol ? unifier : undefined;
  for (let position = 0; result !== undefined && position < left.operands.length; position++)
    result = unify(at(left.operands, position), at(right.operands, position), result, since);
  return result;
}

export function resolve(given: Tree, unifier: Unifier): Tree {
  const tree = follow(given, unifier);
  const isSettled = unifier === null || tree.owner === undefined || tree.operands.length === 0;
  return isSettled ? tree : mapOperands(tree, (operand) => resolve(operand, unifier));
}
