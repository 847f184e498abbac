// The unknowns of one declaration. Nothing else solves one.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { sameUpTo } from "../../term/compare.ts";
import { contains, freeVariables, unknownsIn } from "../../term/substitute.ts";
import { PENDING, type Term, type Unknown, unknown } from "../../term/term.ts";

export class Unifier {
  /** What undoes each change to an unknown, the latest last. */
  readonly #trail: (() => void)[] = [];
  /** The unknowns that must be solved in the end. `what` completes "cannot infer …". */
  readonly #required: { readonly target: Unknown; readonly span: Span; readonly what: string }[] = [];
  readonly #guessed = new Set<Term>();

  require(span: Span, what: string, sort: "type" | "term" = "type"): Term {
    const target = unknown(sort);
    this.#required.push({ target, span, what });
    return target;
  }

  /** Solves unknowns so that two terms are the same. If they cannot be, it solves none. */
  unify(left: Term, right: Term): boolean {
    return (
      left === right || this.attempt(() => sameUpTo(left, right, (target, term) => this.#solve(target, term)))
    );
  }

  /** Keeps what `body` solves only if it succeeds. */
  attempt(body: () => boolean): boolean {
    const undo = this.undoing();
    if (body()) return true;
    undo();
    return false;
  }

  /** What takes back all that is solved from now on. */
  undoing(): () => void {
    const { length } = this.#trail;
    return () => {
      for (const undo of this.#trail.splice(length).reverse()) undo();
    };
  }

  /** What lifts the requirement from every unknown that is made from now on. */
  mark(): () => void {
    const { length } = this.#required;
    return () => this.#required.splice(length);
  }

  #solve(target: Unknown, solution: Term): boolean {
    const inner = unknownsIn(solution);
    if (solution.sort !== target.sort || inner.includes(target) || !isInScope(target, solution)) return false;
    // Whatever solves these later becomes a part of this solution.
    for (const each of [target, ...inner]) {
      const { scope } = each;
      this.#trail.push(() => Object.assign(each, { scope, solution: undefined }));
      each.scope = Math.min(scope, target.scope);
    }
    target.solution = solution;
    return true;
  }

  /** Says that what is unknown in a type is about to be settled by a default, as `Nat` is for a numeral. */
  guess(type: Term): void {
    for (const each of unknownsIn(type)) this.#guessed.add(each);
  }

  isGuessed(type: Term): boolean {
    return contains(type, PENDING, (part) => this.#guessed.has(part));
  }

  refuseUnsolved(): void {
    const open = this.#required.find(({ target }) => target.solution === undefined);
    if (open !== undefined)
      fail("type", open.span, `cannot infer ${open.what}; give a type, as in \`(e : A)\``);
  }
}

/** An unknown cannot stand for anything with a variable that was bound after it was made. */
export function isInScope({ scope }: Unknown, solution: Term): boolean {
  return freeVariables(solution).every(({ serial }) => serial <= scope);
}
