// Propositions as tests that can be run, and the values that equations suggest for ghosts.

import { spine } from "../../term/build.ts";
import { booleanValue, isBool, isInt, isNat, type Library, libraryCall } from "../../term/library.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { uncoerced } from "../identities.ts";
import { holdsFunction, holdsSecret } from "./forms.ts";

export type Condition =
  | { readonly kind: "term"; readonly term: Term }
  | { readonly kind: "same"; readonly type: Term; readonly left: Term; readonly right: Term }
  | { readonly kind: "!" | "&&" | "||"; readonly operands: readonly Condition[] };

export function conjunctsOf(proposition: Term): Term[] {
  const shape = expose(proposition);
  if (shape.kind === "truth") return [];
  return shape.kind === "sigma" && shape.operands[0].mode === "proof"
    ? [...conjunctsOf(shape.operands[0].type), ...conjunctsOf(shape.operands[1])]
    : [proposition];
}

/** Nothing for a proposition with a quantifier, or with an equation between functions. */
export function decide(library: Library, proposition: Term): Condition | undefined {
  const shape = expose(proposition);
  const inner = (part: Term): Condition | undefined => decide(library, part);
  const join = (kind: "!" | "&&" | "||", ...operands: (Condition | undefined)[]): Condition | undefined =>
    operands.every((each) => each !== undefined) ? { kind, operands } : undefined;
  switch (shape.kind) {
    case "truth":
    case "falsity":
      return { kind: "term", term: library.boolean(shape.kind === "truth") };
    case "equal": {
      const [type, left, right] = shape.operands;
      if (isBool(type) && booleanValue(right) !== undefined)
        return booleanValue(right) ? { kind: "term", term: left } : join("!", { kind: "term", term: left });
      if (isNat(type) || isInt(type)) return { kind: "term", term: library.call("Nat.equal", left, right) };
      return holdsFunction(type) ? undefined : { kind: "same", type, left, right };
    }
    case "sum":
      return join("||", ...shape.operands.map(inner));
    case "pi":
    case "sigma": {
      const [{ mode, type }, body] = shape.operands;
      if (mode !== "proof") return undefined;
      if (shape.kind === "sigma") return join("&&", inner(type), inner(body));
      return body.kind === "falsity"
        ? join("!", inner(type))
        : join("||", join("!", inner(type)), inner(body));
    }
    default:
      return undefined;
  }
}

export function termsOf(condition: Condition): Term[] {
  if (condition.kind === "term") return [condition.term];
  return condition.kind === "same" ? [condition.left, condition.right] : condition.operands.flatMap(termsOf);
}

/** Whether a proposition holds whenever its condition does. */
export function isExact(condition: Condition): boolean {
  if (condition.kind === "term") return true;
  return condition.kind === "same" ? !holdsSecret(condition.type) : condition.operands.every(isExact);
}

/**
 * Each way to read an equation as `unknown = value` or `unknown + offset = value`, with the only value that the
 * unknown can then have. The equation is still tested afterwards, so a wrong one could only refuse a call.
 */
export function solutionsOf(library: Library, proposition: Term): { unknown: Term; value: Term }[] {
  const shape = expose(proposition);
  if (shape.kind !== "equal") return [];
  const solve = (side: Term, value: Term): { unknown: Term; value: Term }[] => {
    const pattern = uncoerced(side);
    if (pattern.kind === "variable") return [{ unknown: pattern, value }];
    const { head, values } = spine(pattern);
    const [first, second] =
      head.kind === "succ"
        ? [...values, library.numeral(1n)]
        : libraryCall(pattern)?.name === "add"
          ? values
          : [];
    if (first === undefined || second === undefined) return [];
    return [
      ...solve(first, library.call("sub", value, second)),
      ...solve(second, library.call("sub", value, first)),
    ];
  };
  const [, left, right] = shape.operands;
  return [...solve(right, left), ...solve(left, right)];
}
