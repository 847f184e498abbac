// What keeps the calls in a branch from unfolding, and so what to split or to do induction on.

import { isConstructed, isVariable, type Literal, type Tree } from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import type { Branch } from "./branch.ts";

export interface Obstacles {
  /** A literal that is sure to be worth deciding. */
  readonly condition: Literal | undefined;
  /** What holds up a call that has begun to unfold: variables, the oldest first, and then calls. */
  readonly partial: readonly Tree[];
  /** All the variables that hold up a call, the most hindering first. */
  readonly variables: readonly Tree[];
}

export function obstaclesOf(branch: Branch): Obstacles {
  const { rewriter, theory, facts, parts } = branch;
  const conditions: Tree[] = [];
  const partial = new Set<Tree>();
  const weights = new Map<Tree, number>();
  for (const part of parts) {
    rewriter.reduce(part, part);
    const trail = new Set<Tree>();
    let isPartial = false;
    for (
      let next = rewriter.obstacles.get(part);
      next && !trail.has(next.scrutinee);
      next = rewriter.obstacles.get(next.scrutinee)
    ) {
      trail.add(next.scrutinee);
      isPartial ||= next.isPartial;
      if (isPartial && next.scrutinee.symbol.sort.kind !== "boolean") partial.add(next.scrutinee);
    }
    const condition = [...trail].findLast(({ symbol }) => symbol.sort.kind === "boolean");
    if (condition !== undefined) conditions.push(condition);
    const last = [...trail].at(-1);
    if (last !== undefined && isVariable(last)) weights.set(last, (weights.get(last) ?? 0) + 1);
  }
  const [left] = conditions;
  const pair = facts.find(
    (each) =>
      each.relation === "differs" &&
      isConstructed(each.left) &&
      isConstructed(each.right) &&
      !isApart(branch, each),
  );
  return {
    condition: left
      ? { relation: "is", left, right: theory.reader.truth(true), isGoal: false }
      : pair && fieldsOf(pair)[0],
    partial: [...partial].sort(
      (one, other) => Number(isVariable(other)) - Number(isVariable(one)) || one.serial - other.serial,
    ),
    variables: [...weights]
      .sort(([one, many], [other, more]) => more - many || one.serial - other.serial)
      .map(([each]) => each),
  };
}

/** The ways in which two applications of one constructor may differ. */
function fieldsOf({ left, right, isGoal }: Literal): Literal[] {
  return left.operands
    .map(
      (field, position): Literal => ({
        relation: "differs",
        left: field,
        right: at(right.operands, position),
        isGoal,
      }),
    )
    .filter((each) => each.left !== each.right);
}

function isApart(branch: Branch, literal: Literal): boolean {
  return fieldsOf(literal).some((each) => branch.truthOf(each) === true);
}
