// What keeps the calls in a branch from unfolding, and so what to split or to do induction on.

import { isConstructed, isVariable, type Literal, type Tree } from "../../proof/firstorder/trees.ts";
import type { Branch } from "./branch.ts";
import { differences, valued } from "./clauses.ts";

export interface Obstacles {
  /** A literal that is sure to be worth deciding. */
  readonly condition: Literal | undefined;
  /** What holds up a call that has begun to unfold: variables, the oldest first, and then calls. */
  readonly partial: readonly Tree[];
  /** All the variables that hold up a call, the most hindering first. */
  readonly variables: readonly Tree[];
}

export function obstaclesOf(branch: Branch): Obstacles {
  const { rewriter, facts, parts } = branch;
  const conditions: Tree[] = [];
  const partial = new Set<Tree>();
  const weights = new Map<Tree, number>();
  for (const part of parts) {
    rewriter.reduce(part, part);
    const trail = new Set<Tree>();
    let isPartial = false;
    let next = rewriter.obstacles.get(part);
    for (; next && !trail.has(next.scrutinee); next = rewriter.obstacles.get(next.scrutinee)) {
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
  const isUndecided = (fact: Literal): boolean =>
    fact.relation === "differs" &&
    isConstructed(fact.left) &&
    isConstructed(fact.right) &&
    !differences(fact).some((each) => branch.truthOf(each));
  const pair = facts.find(isUndecided);
  return {
    condition: left ? valued(left, true) : pair && differences(pair)[0],
    partial: [...partial].sort(
      (one, other) => Number(isVariable(other)) - Number(isVariable(one)) || one.serial - other.serial,
    ),
    variables: [...weights]
      .sort(([one, many], [other, more]) => more - many || one.serial - other.serial)
      .map(([each]) => each),
  };
}
