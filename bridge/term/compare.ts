// Comparison as the kernel will make it: up to bound names, abbreviations and embedded proofs.

import { at } from "./build.ts";
import { contains, expose } from "./substitute.ts";
import { type Binding, isBinding, PENDING, type Term, type Unknown, type Variable } from "./term.ts";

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

function textHash(text: string): number {
  let hash = 0;
  for (let position = 0; position < text.length; position++)
    hash = (hash * 31 + text.charCodeAt(position)) | 0;
  return hash;
}

/** Under a binder, only so many nodes count for the hash, since what is found there cannot be remembered. */
const NODES_UNDER_A_BINDER = 32;

function headHash(term: Term): number {
  if (term.kind === "variable") return term.serial;
  return term.kind === "global"
    ? textHash(term.global.name)
    : term.kind === "construct"
      ? term.index
      : term.kind.length;
}

function mixed(hash: number, part: number): number {
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + part;
}

function hashUnder(binding: Binding): number {
  const [waiting, bound]: [Term[], Term[]] = [[binding], []];
  let hash = 0;
  for (let position = 0; position < Math.min(waiting.length, NODES_UNDER_A_BINDER); position++) {
    const given = at(waiting, position);
    if (given.sort === "proof") continue;
    const term = expose(given);
    hash = mixed(hash, bound.includes(term) ? 1 : headHash(term));
    if (isBinding(term)) bound.push(term.operands[0]);
    waiting.push(
      ...(isBinding(term)
        ? [term.operands[0].type, term.operands[1]]
        : term.operands.slice(0, NODES_UNDER_A_BINDER)),
    );
  }
  return hash;
}

/** Equal for terms that are the same. */
function hashOf(given: Term): number {
  if (given.sort === "proof") return 1;
  const term = expose(given);
  if (term.cachedHash !== 0) return term.cachedHash;
  let hash = headHash(term);
  let parts: readonly Term[] = term.operands;
  if (isBinding(term)) {
    const [bound, body] = term.operands;
    const isQuantifier = term.sort === "proposition" && bound.mode !== "proof";
    if (isQuantifier) hash = hashUnder(term);
    parts = bound.mode === "proof" ? [bound.type, body] : [bound.type];
  }
  for (const part of parts) hash = mixed(hash, hashOf(part));
  term.cachedHash = (hash & 0x3fffffff) | 0x20000000;
  return term.cachedHash;
}

/** A map whose keys are compared by `same`. They must have no unsolved types in them. */
export class TermMap<Value> {
  readonly #buckets = new Map<number, { key: Term; value: Value }[]>();

  get(key: Term): Value | undefined {
    return this.#buckets.get(hashOf(key))?.find((entry) => same(key, entry.key))?.value;
  }

  /** The key must be new. */
  add(key: Term, value: Value): Value {
    const bucket = this.#buckets.get(hashOf(key));
    if (bucket === undefined) this.#buckets.set(hashOf(key), [{ key, value }]);
    else bucket.push({ key, value });
    return value;
  }

  obtain(key: Term, make: () => Value): Value {
    return this.get(key) ?? this.add(key, make());
  }
}
