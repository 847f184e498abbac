// What messages are made with: the printer, and what to do about a name that means nothing here, or a term of the wrong type.

import { isBool, isInt, isNat } from "../term/library.ts";
import { baseOf } from "../term/subsets.ts";
import { expose } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";

export { showGoal } from "../syntax/goals.ts";
export { Printer } from "../syntax/printer.ts";

const FOREIGN_TACTIC =
  /^(?:simp|omega|lia|linarith|nlinarith|ring|decide|trivial|tauto|grind|aesop|intro|intros|exact|apply|rw)$/;

// biome-ignore format: a table
const FOREIGN_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^by$/, "there is no `by`: write the tactic itself, as in `:= smt`"],
  [/^(?:sorry|admit|undefined)$/, "there is no `sorry`: `?name` shows the goal, and fails"],
  [/^induction$/, "`auto` does induction; or `match`, and call the theorem on the parts"],
  [/^Prop$/, "a parameter cannot be a proposition: take a `Bool`, or a function into `Bool`"],
  [/^(?:String|Char|Float|Real|Double)$/, "there is no such type: the numbers are `Nat` and `Int`"],
  [/^(?:return|do)$/, "the body of a function is just an expression"],
  [/^[A-Z]$/, "declare a type parameter after the name of the declaration, as in `[A]`"],
];

export function adviceOnName(
  name: string,
  locals: readonly string[],
  tactics: readonly string[],
): string | undefined {
  if (FOREIGN_TACTIC.test(name)) return `the tactics are \`${tactics.join("`, `")}\` and \`β\``;
  const [subject = "", field] = name.split(".");
  if (field !== undefined && locals.includes(subject))
    return `a function comes before its argument, as in \`${field} ${subject}\``;
  return FOREIGN_NAMES.find(([pattern]) => pattern.test(name))?.[1];
}

export function adviceOnType(actual: Term, expected: Term): string | undefined {
  const [has, wants] = [baseOf(actual), baseOf(expected)];
  if (isNat(has) && isInt(wants)) return "convert it with `toInt`";
  if (isInt(has) && isNat(wants))
    return "convert it with `toNat`, which takes a negative number to 0, or the other with `toInt`";
  if ((isNat(has) || isInt(has)) && isBool(wants)) return "compare it, as in `x ≠ 0`";
  const isShort = has.sort === wants.sort && expose(has).kind === "pi" && expose(wants).kind !== "pi";
  return isShort ? "an argument is missing" : undefined;
}
