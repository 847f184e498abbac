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

class Differences {
  readonly equations: Equation[] = [];
  readonly #compare: PartComparer;
  /** The variables of the binders passed. No equation may mention one: that would be extensionality. */
  readonly #bound: Variable[] = [];
  readonly #seen = new Map<Term, { right: Term; difference: Difference }>();

  constructor(compare: PartComparer) {
    this.#compare = compare;
  }

  inside(first: Term, second: Term): Difference {
    const [left, right] = [expose(first), expose(second)];
    if (!sameHead(left, right)) return DIFFERENT;
    if (isBinding(left) && isBinding(right)) {
      const [bound, body] = left.operands;
      const domain = this.#between(bound.type, right.operands[0].type, false);
      if (domain === DIFFERENT) return DIFFERENT;
      this.#bound.push(bound);
      const rest = this.#between(body, instantiate(right, bound), false);
      this.#bound.pop();
      return rest === DIFFERENT ? DIFFERENT : { inside: [domain, rest], exposed: true };
    }
    const inside: (Places | undefined)[] = [];
    for (const [position, part] of left.operands.entries()) {
      const isCallee = left.kind === "apply" && position === 0;
      const difference = this.#between(part, at(right.operands, position), isCallee);
      if (difference === DIFFERENT) return DIFFERENT;
      inside.push(difference);
    }
    return { inside, exposed: true };
  }

  #between(left: Term, right: Term, isCallee: boolean): Difference {
    const seen = this.#seen.get(left);
    if (seen?.right === right) return seen.difference;
    const difference = same(left, right) ? undefined : this.#differing(left, right, isCallee);
    this.#seen.set(left, { right, difference });
    return difference;
  }

  #differing(left: Term, right: Term, isCallee: boolean): Difference {
    const isTerm = left.sort === "term" && left.kind !== "bind";
    if (!isTerm || mentions(left, this.#bound) || mentions(right, this.#bound))
      return this.inside(left, right);
    const known = this.equations.findIndex((each) => same(each.left, left) && same(each.right, right));
    if (known >= 0) return known;
    const outcome = this.#compare(left, right, isCallee);
    if (outcome === "inside") return this.inside(left, right);
    return outcome === undefined ? DIFFERENT : this.equations.push(outcome) - 1;
  }
}

/** `compare` is asked about proper parts only, the outermost first. */
export function congruence(left: Term, right: Term, compare: PartComparer): Equation | undefined {
  const differences = new Differences(compare);
  const places = differences.inside(left, right);
  if (places === DIFFERENT || places === undefined) return undefined;
  let chain: Equation | undefined = reflexive(left);
  for (const [tag, step] of differences.equations.entries()) chain &&= rewriteRight(chain, places, step, tag);
  return chain && { ...chain, right };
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
