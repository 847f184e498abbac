// A guard is a hypothesis that terms may use though it is not known to hold. In `(h: i < size a) ⇒ get a i h = 0` the
// conclusion cannot be written without `h`, so `i < size a` becomes a guard. A clause that rests on guards says
// nothing where one of them is false, and `discharge.ts` takes them out of the final proof.

import { hypothesis } from "../../term/build.ts";
import { TermMap } from "../../term/map.ts";
import { obtain } from "../../term/memo.ts";
import { isBinding, type Term, type Variable } from "../../term/term.ts";

/** Oldest first, so each comes after those that its proposition rests on. */
export type GuardSet = readonly Variable[];

export const UNGUARDED: GuardSet = [];

export function union(one: GuardSet, other: GuardSet): GuardSet {
  if (one.length === 0) return other;
  const added = other.filter((guard) => !one.includes(guard));
  return added.length === 0 ? one : [...one, ...added].sort((left, right) => left.serial - right.serial);
}

export function isWithin(part: GuardSet, whole: GuardSet): boolean {
  return part.every((guard) => whole.includes(guard));
}

export class Guards {
  readonly #byProposition = new TermMap<Variable>();
  readonly #ofTerm = new Map<Term, GuardSet>();
  /** Of all the variables that rest on a guard. */
  #mask = 0;

  get isEmpty(): boolean {
    return this.#mask === 0;
  }

  find(proposition: Term): Variable | undefined {
    return this.#byProposition.get(proposition);
  }

  /** One guard for each proposition. */
  obtain(proposition: Term): Variable {
    return this.#byProposition.obtain(proposition, () => {
      const guard = hypothesis(proposition);
      this.bind([guard], [...this.of(proposition), guard]);
      return guard;
    });
  }

  /** Notes new variables that exist only where some guards hold. */
  bind(variables: readonly Variable[], guards: GuardSet): void {
    for (const each of guards.length === 0 ? [] : variables) {
      this.#ofTerm.set(each, guards);
      this.#mask |= each.mask;
    }
  }

  /** The guards without which a term cannot be written. */
  of(term: Term): GuardSet {
    if ((term.mask & this.#mask) === 0) return UNGUARDED;
    return obtain(this.#ofTerm, term, () => {
      const parts: readonly Term[] = isBinding(term)
        ? [term.operands[0].type, term.operands[1]]
        : term.operands;
      return parts.reduce((found, part) => union(found, this.of(part)), UNGUARDED);
    });
  }
}
