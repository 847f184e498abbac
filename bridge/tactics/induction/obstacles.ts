// What keeps the calls in a branch from unfolding, and so what to split or to do induction on.

import {
  isConstructed,
  isNumeric,
  isVariable,
  type Literal,
  type Tree,
  type TreeSort,
} from "../../proof/firstorder/trees.ts";
import { nestedType } from "../../term/nesting.ts";
import type { Branch } from "./branch.ts";
import { apart, differences, opposite, valued } from "./clauses.ts";
import { defaultOf } from "./defaults.ts";
import { accumulates } from "./recursion.ts";
import type { Obstacle } from "./rewriting.ts";

/** A split on data that lets a body go on, and that does not call for ever more of its kind. */
export interface Finite {
  readonly subject: Tree;
  /** That the call has the value which many of its cases share, as those of a last `_` do. */
  readonly isDefault: Literal | undefined;
}

export interface Obstacles {
  /** A literal that is sure to be worth deciding. */
  readonly condition: Literal | undefined;
  /** One that only chooses a number, as in `if x = y then 1 else 0`. A lemma may be better without it. */
  readonly summand: Literal | undefined;
  readonly finite: Finite | undefined;
  /** The first test of a function that recurses on a measure. To decide it brings up the same test again. */
  readonly entry: Literal | undefined;
  /** What holds up a call that has begun to unfold: variables, the oldest first, and then calls. */
  readonly partial: readonly Tree[];
  /** Calls of which each waits for the next, which is one of its operands; or one call that gathers a result. */
  readonly nests: readonly (readonly Tree[])[];
  /** All the variables that hold up a call, the most hindering first. */
  readonly variables: readonly Tree[];
}

function isRecursiveSort(sort: TreeSort): boolean {
  return nestedType(sort.type) !== undefined || sort.constructors.some(({ domain }) => domain.includes(sort));
}

function isTest({ scrutinee }: Obstacle): boolean {
  return scrutinee.symbol.sort.kind === "boolean";
}

function isNested({ call, scrutinee }: Obstacle): boolean {
  const isNamed = ({ symbol }: Tree): boolean => symbol.kind === "function" && symbol.name !== "";
  return (
    isNamed(call) &&
    isNamed(scrutinee) &&
    scrutinee.symbol.sort.kind !== "boolean" &&
    call.operands.includes(scrutinee)
  );
}

/** With `isMerging`, the cases of a call that share a value may be taken as one. */
export function obstaclesOf(branch: Branch, isMerging = false): Obstacles {
  const { rewriter, facts, parts, theory } = branch;
  const isFlat = ({ call }: Obstacle): boolean => theory.recursionOf(call.symbol) === "none";
  const isEntry = (each: Obstacle): boolean =>
    isTest(each) &&
    !each.isPartial &&
    each.cases.branches[0]?.kind !== "unspecified" &&
    theory.recursionOf(each.call.symbol) === "measured";
  const isBounded = (each: Obstacle): boolean =>
    !isTest(each) &&
    (each.isComputed ||
      (isRecursiveSort(each.scrutinee.symbol.sort)
        ? isFlat(each) && each.call.symbol.sort.kind === "data"
        : each.isPartial || isFlat(each)));
  const nests: Tree[][] = [];
  const partial = new Set<Tree>();
  const weights = new Map<Tree, number>();
  let [condition, summand, entry, finite]: [Tree?, Tree?, Tree?, Finite?] = [];
  for (const part of parts) {
    rewriter.reduce(part, part);
    const trail: Obstacle[] = [];
    let isPartial = false;
    let next = rewriter.obstacles.get(part);
    for (; next && !trail.includes(next); next = rewriter.obstacles.get(next.scrutinee)) {
      trail.push(next);
      isPartial ||= next.isPartial || (isFlat(next) && !isTest(next));
      if (isPartial && !isTest(next)) partial.add(next.scrutinee);
    }
    const [first, second] = trail.map((each) => (isNested(each) ? each.scrutinee : undefined));
    if (first !== undefined) nests.push(second ? [part, first, second] : [part, first]);
    else if (trail.length > 0 && accumulates(part.symbol)) nests.push([part]);
    const test = trail.findLast(isTest);
    if (test !== undefined && isEntry(test)) entry ??= test.scrutinee;
    else if (
      test !== undefined &&
      isFlat(test) &&
      isNumeric(test.call) &&
      test.cases.branches.every(({ kind }) => kind === "value")
    )
      summand ??= test.scrutinee;
    else condition ??= test?.scrutinee;
    for (const each of trail.toReversed()) finite ??= isBounded(each) ? finiteSplit(each) : undefined;
    const last = trail.at(-1)?.scrutinee;
    if (last !== undefined && isVariable(last)) weights.set(last, (weights.get(last) ?? 0) + 1);
  }
  // A call that is known to give a certain construction, as in `f x ++ [a] = []`, rules out cases of its operand.
  for (const { relation, left, right } of facts) {
    const waited = relation === "equals" && isConstructed(right) ? rewriter.obstacles.get(left) : undefined;
    if (waited !== undefined && !isTest(waited) && !isVariable(waited.scrutinee))
      partial.add(waited.scrutinee);
  }
  const isUndecided = (fact: Literal): boolean =>
    fact.relation === "differs" &&
    isConstructed(fact.left) &&
    isConstructed(fact.right) &&
    !differences(fact).some((each) => branch.truthOf(each));
  const pair = facts.find(isUndecided);
  // The sides of an equation between Booleans often become the same once the data is known.
  const isPremature =
    finite !== undefined &&
    facts.some(({ relation, left }) => relation === "differs" && left.symbol.sort.kind === "boolean");
  return {
    condition: isPremature ? undefined : condition ? valued(condition, true) : pair && differences(pair)[0],
    summand: summand && valued(summand, true),
    finite,
    nests,
    entry: entry && valued(entry, true),
    partial: [...partial].sort(
      (one, other) => Number(isVariable(other)) - Number(isVariable(one)) || one.serial - other.serial,
    ),
    variables: [...weights]
      .sort(([one, many], [other, more]) => more - many || one.serial - other.serial)
      .map(([each]) => each),
  };

  /** Nothing if the call is known to have its default. */
  function finiteSplit({ call, scrutinee: subject, cases, bindings }: Obstacle): Finite | undefined {
    const value = isMerging ? defaultOf(cases, bindings) : undefined;
    const isDefault = value && opposite(apart(call, value, false));
    const truth = isDefault && branch.truthOf(isDefault);
    return truth ? undefined : { subject, isDefault: truth === undefined ? isDefault : undefined };
  }
}
