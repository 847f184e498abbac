// Comparison as the kernel will make it: up to bound names, abbreviations and embedded proofs.

import { at } from "./build.ts";
import { contains, expose } from "./substitute.ts";
import { isBinding, PENDING, type Term, type Unknown, type Variable } from "./term.ts";

/** An unknown is the same only as itself, or as its solution. */
export function same(left: Term, right: Term): boolean {
  return left === right || new Comparison(undefined).same(left, right);
}

/** Whether an unknown can be made to stand for a term. */
type Solve = (target: Unknown, term: Term) => boolean;

/** Like `same`, but each unknown that meets something else is left to `solve`. */
export function sameUpTo(left: Term, right: Term, solve: Solve): boolean {
  return new Comparison(solve).same(left, right);
}

class Comparison {
  readonly #solveWith: Solve | undefined;
  /** The binders passed whose variables differ, as pairs of a left-hand and a right-hand variable. */
  readonly #partners: (readonly [Variable, Variable])[] = [];
  /** The union of their masks. Terms that miss it compare as they would outside, and `twin` remembers that. */
  #renamed = 0;
  /** What else was found the same under just these binders. */
  #found: Map<Term, Term> | undefined;

  constructor(solve: Solve | undefined) {
    this.#solveWith = solve;
  }

  same(first: Term, second: Term): boolean {
    if (first.sort === "proof" && second.sort === "proof") return true;
    const left = expose(first);
    const right = expose(second);
    const isOutside = ((left.mask | right.mask) & this.#renamed) === 0;
    if (isOutside && (left === right || left.twin === right || right.twin === left)) return true;
    if (left.kind === "unknown" && left === right) return true;
    if (left.kind === "unknown") return this.#solve(left, second);
    if (right.kind === "unknown") return this.#solve(right, first);
    if (left.kind !== right.kind || left.operands.length !== right.operands.length) return false;
    if (left.kind === "variable") {
      const pair = this.#partners.findLast(([one, other]) => one === left || other === right);
      return pair === undefined ? left === right : pair[0] === left && pair[1] === right;
    }
    if (this.#found?.get(left) === right) return true;
    if (!this.#sameParts(left, right)) return false;
    // A solution may yet be taken back.
    if (isOutside && ((left.mask | right.mask) & PENDING) === 0) left.twin = right;
    else this.#found = (this.#found ?? new Map()).set(left, right);
    return true;
  }

  /** A solution must not take a variable out of its binder. */
  #solve(target: Unknown, solution: Term): boolean {
    const bound = this.#partners.flat();
    return (
      this.#solveWith !== undefined &&
      !contains(solution, this.#renamed, (part) => bound.some((each) => each === part)) &&
      this.#solveWith(target, solution)
    );
  }

  #sameParts(left: Term, right: Term): boolean {
    if (isBinding(left) && isBinding(right)) {
      const [bound, body] = left.operands;
      const [otherBound, otherBody] = right.operands;
      if (left.kind !== "bind" && bound.mode !== otherBound.mode) return false;
      if (!this.same(bound.type, otherBound.type)) return false;
      if (bound.mode === "proof" || bound === otherBound) return this.same(body, otherBody);
      const outer = [this.#renamed, this.#found] as const;
      this.#partners.push([bound, otherBound]);
      this.#renamed |= bound.mask | otherBound.mask;
      this.#found = new Map();
      const result = this.same(body, otherBody);
      this.#partners.pop();
      [this.#renamed, this.#found] = outer;
      return result;
    }
    return (
      sameHead(left, right) &&
      left.operands.every((operand, position) => this.same(operand, at(right.operands, position)))
    );
  }
}

/** Whether two nodes differ in their operands alone. */
export function sameHead(left: Term, right: Term): boolean {
  if (left.kind === "global") return right.kind === "global" && left.global === right.global;
  if (left.kind === "construct") return right.kind === "construct" && left.index === right.index;
  if (left.kind === "variable" || left.kind === "unknown") return left === right;
  return left.kind === right.kind && left.operands.length === right.operands.length;
}
