// Postponed subtyping constraints on the type parameters of one call. An argument gives a parameter a lower bound, and
// the expected type or a function's domain an upper one. Their erased types are unified at once. The refinement is
// chosen only when the parameter is needed, from all the bounds, so their order does not matter.

import { at } from "../../term/build.ts";
import { same, sameHead } from "../../term/compare.ts";
import { asSubset, widened } from "../../term/subsets.ts";
import { expose, isUnsolved, mentions } from "../../term/substitute.ts";
import { isBinding, type Term, type Unknown, type Variable } from "../../term/term.ts";
import { areAlike, erased } from "../subtyping.ts";
import { isInScope, type Unifier } from "./unifier.ts";

export interface Bound {
  /** Nothing for a value with no type of its own, such as a numeral. */
  readonly type: Term | undefined;
  readonly isUpper: boolean;
  /**
   * Whether it is on the parts of a value, such as the elements of a list. To coerce those loses all else that is
   * known of the value, whereas to coerce a whole value, or a function's result, is a goal about just that value.
   */
  readonly isDeep: boolean;
  readonly isExpected: boolean;
}

/** Where a parameter stands in a type. `locals` are the variables that the other type binds around that place. */
interface Place {
  readonly isUpper: boolean;
  readonly isInside: boolean;
  readonly isInFunction: boolean;
  readonly locals: readonly Variable[];
}

export class Bounds {
  readonly #unifier: Unifier;
  readonly #bounds = new Map<Term, Bound[]>();

  constructor(unifier: Unifier) {
    this.#unifier = unifier;
  }

  of(parameter: Term): readonly Bound[] {
    return this.#bounds.get(parameter) ?? [];
  }

  isBounded(parameter: Term): boolean {
    return this.of(parameter).some(({ type }) => type !== undefined);
  }

  /**
   * Records that an argument of type `actual` is given for `pattern`, or that `pattern` is wanted at that type.
   * If the erased types disagree, nothing is recorded.
   */
  constrain(pattern: Term, actual: Term | undefined, isExpected = false): boolean {
    const found: (readonly [Unknown, Bound])[] = [];
    const visit = (wanted: Term, given: Term | undefined, place: Place): boolean => {
      const [subset, open] = [asSubset(wanted), expose(wanted)];
      if (subset)
        return visit(subset.operands[0].type, (given && asSubset(given)?.operands[0].type) ?? given, place);
      if (given && expose(given).kind === "unknown") return true;
      if (open.kind === "unknown" && open.sort === "type") {
        const { isUpper, isInside, isInFunction, locals } = place;
        const type =
          given && [given, widened(given)].find((each) => isInScope(open, each) && !mentions(each, locals));
        const earlier = [...this.of(open), ...found.flatMap(([own, bound]) => (own === open ? bound : []))];
        found.push([open, { type, isUpper, isDeep: isInside && (isUpper || !isInFunction), isExpected }]);
        const other = earlier.find((each) => each.type !== undefined)?.type;
        return type === undefined || other === undefined || areAlike(this.#unifier, type, other);
      }
      if (wanted.sort !== "type")
        return !given || open.kind !== "unknown" || this.#unifier.unify(wanted, given);
      if (!isUnsolved(wanted)) return !given || areAlike(this.#unifier, wanted, given);
      const [one, other] = [expose(erased(wanted)), given && expose(erased(given))];
      const isFunction = one.kind === "pi";
      const inner = { ...place, isInside: true, isInFunction: place.isInFunction || isFunction };
      if (one !== open) return visit(one, other, inner);
      if (other && !sameHead(one, other)) return false;
      if (!isBinding(one))
        return one.operands.every((part, position) => visit(part, other?.operands[position], inner));
      const own = other && isBinding(other) ? other.operands[0] : undefined;
      return (
        visit(one.operands[0].type, own?.type, { ...inner, isUpper: place.isUpper !== isFunction }) &&
        visit(one.operands[1], other?.operands[1], {
          ...inner,
          locals: [...place.locals, ...(own ? [own] : [])],
        })
      );
    };
    const whole = { isUpper: isExpected, isInside: false, isInFunction: false, locals: [] };
    if (!this.#unifier.attempt(() => visit(pattern, actual, whole))) return false;
    for (const [parameter, bound] of found) {
      const bounds = this.of(parameter);
      const isRepeated = bounds.some(
        (each) => each.type === bound.type && each.isUpper === bound.isUpper && each.isDeep === bound.isDeep,
      );
      if (!isRepeated) this.#bounds.set(parameter, [...bounds, bound]);
    }
    return true;
  }

  /** The types that a bounded parameter may be, the best first. Any but the last may ask too much of an argument. */
  candidates(parameter: Term): Term[] {
    const typesOf = (test: (bound: Bound) => boolean): Term[] =>
      distinct(this.of(parameter).flatMap((bound) => (test(bound) ? (bound.type ?? []) : []))).sort(byName);
    const given = typesOf(({ isUpper }) => !isUpper);
    const held = typesOf(({ isUpper, isDeep }) => !isUpper && isDeep);
    const isAgreed = given.length === 1 && this.of(parameter).every(({ type, isUpper }) => isUpper || type);
    if (isAgreed && held.length > 0) return given;
    const asked = typesOf(({ isUpper, isDeep }) => isUpper && isDeep);
    if (asked.some(isRefined)) return asked.filter(isRefined);
    if (asked.length > 0 && held.length === 0) return asked;
    if (isAgreed) return given;
    const own = held.length > 0 ? held : given;
    const all = [...own, ...typesOf(({ isUpper }) => isUpper)];
    // Nothing makes a container's elements more refined than they are.
    const isHopeful = held.every(isRefined) && (own.length === 0 || own.some(isRefined));
    const plain = own.filter((type) => !isRefined(type));
    return distinct([...(isHopeful ? all.filter(isRefined) : []), ...plain, widened(at(all, 0))]);
  }
}

export function isRefined(type: Term): boolean {
  return widened(type) !== type;
}

function distinct(types: readonly Term[]): Term[] {
  const kept: Term[] = [];
  for (const type of types) if (!kept.some((each) => same(each, type))) kept.push(type);
  return kept;
}

/** An order that does not depend on that of the arguments. Refinements with no name come last. */
function byName(one: Term, other: Term): number {
  const [first = "", second = ""] = [one, other].map((type) =>
    type.kind === "global" ? type.global.name : "",
  );
  return Number(first < second) - Number(second < first);
}
