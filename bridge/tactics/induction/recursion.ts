// How functions recurse: what they call, how far they step, and the precedence that follows from it.

import {
  type CaseTree,
  isConstructed,
  isVariable,
  partsOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { unfold } from "../../proof/rules/steps.ts";
import { at, spine } from "../../term/build.ts";
import { substitute } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";

/** A recursive definition gives its fuelled form one more than its measure. */
export function measureOf(call: Term): Term | undefined {
  const { values } = spine(unfold(call)?.right ?? call);
  return values.map(spine).find(({ head }) => head.kind === "succ")?.values[0];
}

/** All the components of a call's measure. */
export function componentsOf(call: Term): Term[] {
  const { head, values } = spine(call);
  if (head.kind !== "global" || head.global.recursion === undefined) return [measureOf(call) ?? []].flat();
  const { parameters, measure } = head.global.recursion;
  if (values.length < parameters.length) return [];
  const own = [...head.global.parameters, ...parameters];
  return measure.map((each) => substitute(each, own, [...head.operands, ...values]));
}

/** Whether a function is in a `mutual` group, or has a lexicographic measure. */
export function isIntricate({ recursion }: Global): boolean {
  return recursion !== undefined && (recursion.group.length > 1 || recursion.measure.length > 1);
}

export function treesOf(cases: CaseTree | undefined): Tree[] {
  if (cases?.kind === "value") return [cases.value];
  return cases?.kind === "match" ? [cases.scrutinee, ...cases.branches.flatMap(treesOf)] : [];
}

function bodyOf({ definition }: TreeSymbol): Tree[] {
  return [...partsOf(treesOf(definition))];
}

/** The symbols in some trees, and in the definitions of those in turn. */
export function reachedFrom(trees: readonly Tree[]): Set<TreeSymbol> {
  const reached = new Set([...partsOf(trees)].map(({ symbol }) => symbol));
  for (const symbol of reached) for (const part of bodyOf(symbol)) reached.add(part.symbol);
  return reached;
}

/** Whether something of a function's body could be read. A case that cannot arise never can. */
export function isLegible({ kind, definition }: TreeSymbol): boolean {
  return kind !== "function" || definition?.kind !== "opaque";
}

export function isRecursive(symbol: TreeSymbol): boolean {
  return reachedFrom(treesOf(symbol.definition)).has(symbol);
}

/** Whether a function calls itself on a field of a field, as one that halves a number does. */
export function takesTwoSteps(symbol: TreeSymbol): boolean {
  const visit = (cases: CaseTree | undefined, depths: readonly number[]): boolean => {
    const depthOf = (part: Tree): number => (isVariable(part) ? (depths[part.symbol.index] ?? 0) : 0);
    if (cases?.kind !== "match") {
      const calls = [...partsOf(treesOf(cases))].filter((part) => part.symbol === symbol);
      return calls.some(({ operands }) => operands.some((part) => depthOf(part) > 1));
    }
    return cases.branches.some((branch, index) => {
      const fields = cases.scrutinee.symbol.sort.constructors[index]?.domain ?? [];
      return visit(branch, [...depths, ...fields.map(() => depthOf(cases.scrutinee) + 1)]);
    });
  };
  const depths = symbol.domain.map(() => 0);
  return visit(symbol.definition, depths);
}

function isField(owner: TreeSymbol, { symbol: { kind, index } }: Tree): boolean {
  return kind === "parameter" && index >= owner.domain.length;
}

/** Whether a function calls itself with no field of an argument, so that structural induction does not follow it. */
export function recursesOnMeasure(symbol: TreeSymbol): boolean {
  const isPart = (part: Tree): boolean =>
    isField(symbol, part) || (isConstructed(part) && part.operands.some((each) => isField(symbol, each)));
  return bodyOf(symbol).some((call) => call.symbol === symbol && !call.operands.some(isPart));
}

/** Whether no one argument is a field in every call, as in `merge`, or else arguments change places. */
export function isIrregular(symbol: TreeSymbol): boolean {
  const calls = bodyOf(symbol).filter((call) => call.symbol === symbol);
  const descends = (_: TreeSort, position: number): boolean =>
    calls.every(({ operands }) => isField(symbol, at(operands, position)));
  const isMoved = (part: Tree, position: number): boolean =>
    part.symbol.kind === "parameter" && !isField(symbol, part) && part.symbol.index !== position;
  if (calls.some(({ operands }) => operands.some(isMoved))) return true;
  return calls.length > 0 && !symbol.domain.some(descends);
}

/** `plain` is structural, one step at a time. */
export type Recursion = "none" | "plain" | "striding" | "irregular" | "measured";

export function recursionOf(symbol: TreeSymbol): Recursion {
  if (!isRecursive(symbol)) return "none";
  if (recursesOnMeasure(symbol)) return "measured";
  return isIrregular(symbol) ? "irregular" : takesTwoSteps(symbol) ? "striding" : "plain";
}

export function accumulates(symbol: TreeSymbol): boolean {
  return treesOf(symbol.definition).some(
    (call) =>
      call.symbol === symbol &&
      call.operands.some((part) => part.symbol.sort === symbol.sort && !isVariable(part)),
  );
}

export function isBinary({ domain }: TreeSymbol): boolean {
  return domain.length === 2 && domain[0] === domain[1];
}

export function isOperation(symbol: TreeSymbol): boolean {
  return isBinary(symbol) && symbol.domain[0] === symbol.sort;
}

function isCounter(sort: TreeSort): boolean {
  return sort.constructors.every(({ domain }) => domain.every((field) => field === sort));
}

const RANKS = {
  add: 2,
  mul: 3,
  primitive: 4,
  numbers: 10,
  structures: 100,
  refined: 200,
  accumulator: 1000,
} as const;

/**
 * Rewriting goes from a function to those that it calls, from an accumulator to plain recursion, from a refined
 * function to those in its type, from structures to numbers, and towards binary operations. So a homomorphism is pushed inwards.
 */
export function assignRanks(
  symbols: readonly TreeSymbol[],
  isRefined: (symbol: TreeSymbol) => boolean,
): void {
  const seen = new Set<TreeSymbol>();
  const visit = (symbol: TreeSymbol): number => {
    const { kind, name, domain } = symbol;
    if (seen.has(symbol) || !["primitive", "function", "call"].includes(kind)) return symbol.rank;
    seen.add(symbol);
    const own =
      (isRefined(symbol) ? RANKS.refined : domain.every(isCounter) ? RANKS.numbers : RANKS.structures) +
      (isOperation(symbol) ? 0 : 1);
    const callees = bodyOf(symbol).flatMap((part) => (part.symbol === symbol ? [] : visit(part.symbol) + 2));
    if (kind === "primitive")
      symbol.rank = name.endsWith("add") ? RANKS.add : name.endsWith("mul") ? RANKS.mul : RANKS.primitive;
    else symbol.rank = Math.max(own + (accumulates(symbol) ? RANKS.accumulator : 0), ...callees);
    return symbol.rank;
  };
  symbols.forEach(visit);
}
