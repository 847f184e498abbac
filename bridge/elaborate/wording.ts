// What messages are made with: the printer, and what to do about a name that means nothing here, or a term of the wrong type.

import { distance } from "../syntax/spelling.ts";
import { isBool, isInt, isNat, libraryName } from "../term/library.ts";
import { declaredFields } from "../term/records.ts";
import { baseOf } from "../term/subsets.ts";
import { expose } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";

export { showGoal } from "../syntax/goals.ts";
export { Printer } from "../syntax/printer.ts";
export { whyUnordered } from "./orders/wording.ts";

const MOST_FIELDS = 12;

const FOREIGN_TACTIC =
  /^(?:simp|omega|lia|linarith|nlinarith|ring|decide|trivial|tauto|grind|aesop|intro|intros|exact|apply|rw)$/;

// biome-ignore format: a table
const FOREIGN_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^by$/, "there is no `by`: write the tactic itself, as in `:= smt`"],
  [/^(?:sorry|admit|undefined)$/, "there is no `sorry`: `?name` shows the goal, and fails"],
  [/^induction$/, "`auto` does induction; or `match`, and call the theorem on the parts"],
  [/^Prop$/, "a parameter cannot be a proposition: take a `Bool`, or a function into `Bool`"],
  [/^(?:Float|Real|Double)$/, "there is no such type: the numbers are `Nat` and `Int`"],
  [/^(?:return|do)$/, "the body of a function is just an expression"],
  [/^[A-Z]$/, "declare a type parameter after the name of the declaration, as in `[A]`"],
];

export function adviceOnName(name: string, tactics: readonly string[]): string | undefined {
  if (FOREIGN_TACTIC.test(name)) return `the tactics are \`${tactics.join("`, `")}\` and \`β\``;
  return FOREIGN_NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

/** What follows the complaint that a type has no such field. `functions` take that type, and have similar names. */
export function adviceOnField(name: string, type: Term, functions: readonly string[] = []): string {
  const fields = libraryName(expose(type)) === undefined ? declaredFields(type) : undefined;
  const names = fields?.flatMap((each) => (each.name === "" ? [] : each.name)) ?? [];
  const apart = (own: string): number => distance(name.toLowerCase(), own.toLowerCase());
  const [nearest] = [...names, ...functions.map((each) => each.replace(/.*\./, ""))].sort(
    (one, other) => apart(one) - apart(other),
  );
  if (nearest !== undefined && apart(nearest) <= Math.ceil(name.length / 3) && apart(nearest) < name.length)
    return `; did you mean \`${nearest}\`?`;
  if (names.length === 0) return "";
  return `; its fields are \`${names.slice(0, MOST_FIELDS).join("`, `")}\`${names.length > MOST_FIELDS ? ", …" : ""}`;
}

export function adviceOnType(actual: Term, expected: Term): string | undefined {
  const [has, wants] = [baseOf(actual), baseOf(expected)];
  if (isInt(has) && isNat(wants)) return "convert it with `toNat`, which takes a negative number to 0";
  if ((isNat(has) || isInt(has)) && isBool(wants)) return "compare it, as in `x ≠ 0`";
  const shape = expose(has);
  if (has.sort !== wants.sort || shape.kind !== "pi" || expose(wants).kind === "pi") return undefined;
  // In `max(x, y)`, a function of any type takes the pair for its first argument.
  const takesPair = expose(baseOf(shape.operands[0].type)).kind === "sigma";
  return `an argument is missing${takesPair ? "; arguments stand side by side, as in `f a b`" : ""}`;
}
