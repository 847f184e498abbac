// Unification of first-order trees, in which the variables below some number are as good as constants.

import { at } from "../../term/build.ts";
import type { Branch, Tree } from "./trees.ts";

/** A value may have variables that are bound in turn. */
export type Unifier = { readonly variable: number; readonly value: Tree; readonly rest: Unifier } | null;

function follow(tree: Tree, unifier: Unifier): Tree {
  if (typeof tree !== "number") return tree;
  for (let entry = unifier; entry !== null; entry = entry.rest)
    if (entry.variable === tree) return follow(entry.value, unifier);
  return tree;
}

function occurs(variable: number, given: Tree, unifier: Unifier): boolean {
  const tree = follow(given, unifier);
  return typeof tree === "number"
    ? tree === variable
    : tree.operands.some((each) => occurs(variable, each, unifier));
}

/** Nothing if there is no unifier. Only variables from `lowest` on are bound. */
export function unify(first: Tree, second: Tree, unifier: Unifier, lowest: number): Unifier | undefined {
  const [left, right] = [follow(first, unifier), follow(second, unifier)];
  if (left === right) return unifier;
  if (typeof left === "number" && left >= lowest)
    return occurs(left, right, unifier) ? undefined : { variable: left, value: right, rest: unifier };
  if (typeof right === "number" && right >= lowest) return unify(right, left, unifier, lowest);
  if (typeof left === "number" || typeof right === "number" || left.symbol !== right.symbol) return undefined;
  let result: Unifier | undefined = unifier;
  for (let position = 0; result !== undefined && position < left.operands.length; position++)
    result = unify(at(left.operands, position), at(right.operands, position), result, lowest);
  return result;
}

export function resolve(given: Tree, unifier: Unifier): Tree {
  const tree = follow(given, unifier);
  return typeof tree === "number" ? tree : resolveBranch(tree, unifier);
}

export function resolveBranch(branch: Branch, unifier: Unifier): Branch {
  if (unifier === null) return branch;
  const operands = branch.operands.map((operand) => resolve(operand, unifier));
  return operands.every((each, position) => each === branch.operands[position])
    ? branch
    : { symbol: branch.symbol, operands };
}
