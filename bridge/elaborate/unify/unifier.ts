// The unknowns of one declaration. Nothing else solves one.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { sameUpTo } from "../../term/compare.ts";
import { contains, expose, freeVariables, isUnsolved, unknownsIn } from "../../term/substitute.ts";
import { PENDING, type Term, type Unknown, unknown } from "../../term/term.ts";

/** A dictionary that waits for its type. `offer` gives nothing if that type has none. */
interface Postponed {
  readonly target: Unknown;
  readonly subject: Term;
  readonly offer: () => Term | undefined;
}

export class Unifier {
  /** What undoes each change to an unknown, the latest last. */
  readonly #trail: (() => void)[] = [];
  /** The unknowns that must be solved in the end. `what` completes "cannot infer …". */
  readonly #required: { readonly target: Unknown; readonly span: Span; readonly what: string }[] = [];
  readonly #guessed = new Set<Term>();
  readonly #postponed = new Set<Postponed>();
  /** What fails for each dictionary that must be found in the end, if its type has none. */
  readonly #refusals = new Map<Unknown, () => void>();

  require(span: Span, what: string, sort: "type" | "term" = "type"): Term {
    const target = unknown(sort);
    this.#required.push({ target, span, what });
    return target;
  }

  /** An unknown for the dictionary of `subject`, which is solved as soon as that type is. */
  postpone(span: Span, subject: Term, offer: Postponed["offer"], refuse: () => void): Term {
    const target = Object.assign(unknown("term"), { isDictionary: true } as const);
    this.#required.push({ target, span, what: "the type that is to be compared" });
    this.#postponed.add({ target, subject, offer });
    this.#refusals.set(target, () => isUnsolved(subject) || refuse());
    return target;
  }

  /** Whether a dictionary waits for this unknown. */
  isConstrained(type: Unknown): boolean {
    return [...this.#postponed].some(({ subject }) => unknownsIn(subject).includes(type));
  }

  #wake(): void {
    for (const each of this.#postponed) {
      if (isUnsolved(each.subject)) continue;
      this.#postponed.delete(each);
      each.target.solution = each.offer();
      this.#trail.push(() => {
        each.target.solution = undefined;
        this.#postponed.add(each);
      });
    }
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
    // A type has one dictionary, and is itself compared beside it.
    const other = target.isDictionary && expose(solution);
    if (other) return other.kind !== "unknown" || other.isDictionary === true || this.#solve(other, target);
    const inner = unknownsIn(solution);
    if (solution.sort !== target.sort || inner.includes(target) || !isInScope(target, solution)) return false;
    // Whatever solves these later becomes a part of this solution.
    for (const each of [target, ...inner]) {
      const { scope } = each;
      this.#trail.push(() => Object.assign(each, { scope, solution: undefined }));
      each.scope = Math.min(scope, target.scope);
    }
    target.solution = solution;
    this.#wake();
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
    if (open === undefined) return;
    this.#refusals.get(open.target)?.();
    fail("type", open.span, `cannot infer ${open.what}; give a type, as in \`(e : A)\``);
  }
}

/** An unknown cannot stand for anything with a variable that was bound after it was made. */
export function isInScope({ scope }: Unknown, solution: Term): boolean {
  return freeVariables(solution).every(({ serial }) => serial <= scope);
}
