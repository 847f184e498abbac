// Proves two terms equal from equations between the parts in which they differ.

import { at } from "../../term/build.ts";
import { same, sameHead } from "../../term/compare.ts";
import { expose, instantiate, mentions } from "../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../term/term.ts";
import { type Equation, reflexive } from "./equation.ts";
import { type Places, rewriteRight } from "./transport.ts";

/**
 * What to make of two parts that differ: an equation between them, "inside" to compare their operands, or
 * nothing to give up. `isCallee` says that they are applied to an argument.
 */
export type PartComparer = (left: Term, right: Term, isCallee: boolean) => Equation | "inside" | undefined;

const DIFFERENT = Symbol("different");
type Difference = Places | undefined | typeof DIFFERENT;

/** `compare` is asked about proper parts only, the outermost first. */
export function congruence(from: Term, to: Term, compare: PartComparer): Equation | undefined {
  const equations: Equation[] = [];
  /** The variables of the binders passed. No equation may mention one: that would be extensionality. */
  const passed: Variable[] = [];
  const seen = new Map<Term, { right: Term; difference: Difference }>();

  function inside(first: Term, second: Term): Difference {
    const [left, right] = [expose(first), expose(second)];
    if (!sameHead(left, right)) return DIFFERENT;
    if (isBinding(left) && isBinding(right)) {
      const [bound, body] = left.operands;
      const domain = between(bound.type, right.operands[0].type, false);
      if (domain === DIFFERENT) return DIFFERENT;
      passed.push(bound);
      const rest = between(body, instantiate(right, bound), false);
      passed.pop();
      return rest === DIFFERENT ? DIFFERENT : { inside: [domain, rest], exposed: true };
    }
    const places: (Places | undefined)[] = [];
    for (const [position, part] of left.operands.entries()) {
      const difference = between(part, at(right.operands, position), left.kind === "apply" && position === 0);
      if (difference === DIFFERENT) return DIFFERENT;
      places.push(difference);
    }
    return { inside: places, exposed: true };
  }

  function between(left: Term, right: Term, isCallee: boolean): Difference {
    const earlier = seen.get(left);
    if (earlier?.right === right) return earlier.difference;
    const difference = same(left, right) ? undefined : differing(left, right, isCallee);
    seen.set(left, { right, difference });
    return difference;
  }

  function differing(left: Term, right: Term, isCallee: boolean): Difference {
    const isTerm = left.sort === "term" && left.kind !== "bind";
    if (!isTerm || mentions(left, passed) || mentions(right, passed)) return inside(left, right);
    const known = equations.findIndex((each) => same(each.left, left) && same(each.right, right));
    if (known >= 0) return known;
    const outcome = compare(left, right, isCallee);
    if (outcome === "inside") return inside(left, right);
    return outcome === undefined ? DIFFERENT : equations.push(outcome) - 1;
  }

  const places = inside(from, to);
  if (places === DIFFERENT || places === undefined) return undefined;
  let chain: Equation | undefined = reflexive(from);
  for (const [tag, step] of equations.entries()) chain &&= rewriteRight(chain, places, step, tag);
  return chain && { ...chain, right: to };
}

/** Equates two terms that are the same but for parts, or a whole, that `find` has equations for. */
export function upTo(
  left: Term,
  right: Term,
  find: (left: Term, right: Term) => Equation | undefined,
): Equation | undefined {
  if (same(left, right)) return { left, right, proof: undefined };
  return find(left, right) ?? congruence(left, right, (first, second) => find(first, second) ?? "inside");
}
