// A `Nat` where an `Int` is wanted. What could be read with `Nat` alone is read so; only what cannot is read again.

import { Failure } from "../../syntax/failure.ts";
import { isInt, isNat } from "../../term/library.ts";
import { baseOf } from "../../term/subsets.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { checkpoint, type Elaborator, unrefined } from "../elaborator.ts";
import type { Typed } from "../scope.ts";

/** The value as an `Int`, if it is a `Nat` and that is wanted. */
export function promoted({ library }: Elaborator, value: Typed, expected: Term): Typed {
  if (!isInt(baseOf(expected)) || !isNat(baseOf(value.type))) return value;
  return { term: library.toInt(unrefined(value).term), type: library.int };
}

/** Says that types disagree. With none, or with an `Int` in one, that may be for want of a conversion. */
export function noteClash({ scope }: Elaborator, ...types: readonly Term[]): void {
  if (types.length === 0 || types.some(hasInt)) scope.clashes++;
}

export function hasInt(type: Term): boolean {
  const shape = expose(baseOf(type));
  const parts = shape.operands.map((part) =>
    part.kind === "variable" && part.mode !== "type" ? part.type : part,
  );
  return isInt(shape) || parts.some((part) => part.sort === "type" && hasInt(part));
}

/**
 * `first`, or else `second` if that failed between `Nat` and `Int`. If both fail, the first failure stands.
 * The outcome is remembered for the place, so a nest of such forms does not take exponential time.
 * A place that `isAlone` is told nothing by the forms around it, so if both fail those need not be read again.
 */
export function orSigned<Result>(
  elaborator: Elaborator,
  place: object,
  first: () => Result,
  second: () => Result,
  isAlone = false,
): Result {
  const { scope, unifier } = elaborator;
  const known = scope.readings.get(place);
  if (known !== undefined) return known === "first" ? first() : second();
  const { clashes } = scope;
  const attempt = (body: () => Result): Result | Failure => {
    const [forget, undo] = [checkpoint(elaborator), unifier.undoing()];
    try {
      return body();
    } catch (error) {
      if (!(error instanceof Failure) || error.cause !== "type" || scope.clashes === clashes) throw error;
      forget();
      undo();
      return error;
    }
  };
  const result = attempt(first);
  if (!(result instanceof Failure)) return result;
  const other = attempt(second);
  scope.readings.set(place, other instanceof Failure ? "first" : "second");
  if (!(other instanceof Failure)) return other;
  if (isAlone) scope.clashes = clashes;
  throw result;
}
