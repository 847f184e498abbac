// Propositions as tests that can be run, and the values that equations suggest for ghosts.

import { apply, assuming, at, motive, spine } from "../../term/build.ts";
import { asCase, type Case } from "../../term/cases.ts";
import { isBool, isInt, isNat, type Library } from "../../term/library.ts";
import { booleanValue, libraryCall } from "../../term/recognise.ts";
import { expose, mentions, substitute } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { textType } from "../../term/text.ts";
import { alternatives, eliminate } from "../../term/typing.ts";
import { uncoerced } from "../identities.ts";
import { holdsFunction, holdsSecret } from "./forms.ts";

export type Condition =
  | { readonly kind: "term"; readonly term: Term }
  | { readonly kind: "same"; readonly type: Term; readonly left: Term; readonly right: Term }
  | { readonly kind: "!" | "&&" | "||"; readonly operands: readonly Condition[] };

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
      if (textType(type)) return { kind: "term", term: library.call(`${textType(type)}.equal`, left, right) };
      return holdsFunction(type) ? undefined : { kind: "same", type, left, right };
    }
    case "sum":
      return join("||", ...shape.operands.map(inner));
    case "pi":
    case "sigma": {
      const [bound, body] = shape.operands;
      const own = bound.mode === "proof" ? undefined : asCase(shape);
      if (own !== undefined) return decideCase(library, own);
      const premise = bound.mode === "proof" ? inner(bound.type) : undefined;
      // The body may rely on the premise, so it must not run where that only seems to hold.
      if (premise === undefined || (!isExact(premise) && mentions(body, [bound]))) return undefined;
      if (shape.kind === "sigma") return join("&&", premise, inner(body));
      return body.kind === "falsity" ? join("!", premise) : join("||", join("!", premise), inner(body));
    }
    default:
      return undefined;
  }
}

/** One case of a `match` holds if another constructor built the scrutinee. */
function decideCase(library: Library, { scrutinee, type, index, fields, body }: Case): Condition | undefined {
  const shapes = alternatives(type, (_, position) => fields[position]?.name ?? "") ?? [];
  const own = at(shapes, index).fields;
  const condition = decide(library, substitute(body, fields, own));
  const test = condition && asTerm(library, condition);
  if (test === undefined || own.some((each) => each.mode === "ghost" && mentions(test, [each])))
    return undefined;
  const term = eliminate(
    motive(type, () => library.bool),
    scrutinee,
    shapes,
    (_, __, other) => (other === index ? test : library.boolean(true)),
  );
  return { kind: "term", term };
}

/** A condition as a Boolean term. It can compare data only with a constructor that has no fields. */
function asTerm(library: Library, condition: Condition): Term | undefined {
  if (condition.kind === "term") return condition.term;
  if (condition.kind === "same") {
    const { type, left, right } = condition;
    const [constant, subject] = left.kind === "construct" ? [left, right] : [right, left];
    if (isBool(type)) return library.call("Bool.equal", left, right);
    const shapes = alternatives(type);
    if (constant.kind !== "construct" || shapes === undefined) return undefined;
    return eliminate(
      motive(type, () => library.bool),
      subject,
      shapes,
      (_, __, index) => library.boolean(index === constant.index),
    );
  }
  const [first, second] = condition.operands.map((each) => asTerm(library, each));
  if (condition.kind === "!") return first && library.call("not", first);
  if (first === undefined || second === undefined) return undefined;
  const sides = condition.kind === "&&" ? [second, library.boolean(false)] : [library.boolean(true), second];
  const branches = sides.map((side, position) => assuming(library.is(first, position === 0), () => side));
  return apply(library.instance("ite", library.bool), first, ...branches);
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
