// What is said of the names that no declaration explains.

import { withGreek } from "../../bridge/elaborate/builtins.ts";
import { TACTICS } from "../../bridge/tactics/registry.ts";
import { withoutPrefix } from "../../bridge/term/names.ts";

export interface Builtin {
  readonly usage: string;
  readonly meaning: string;
}

// biome-ignore format: a table
const ROWS: readonly (readonly [usage: string, meaning: string])[] = [
  ...TACTICS.map(({ name, summary }) => [`${name} [facts]`, summary] as const),
  ["β", "Proves `a = b` when both sides reduce to one term."],
  ["symm p", "Reverses an equation."],
  ["congr p", "Proves an equation whose sides differ only by rewriting with `p`."],
  ["trans[a =(p) b =(q) c]", "Proves `a = c` by a chain of equations."],
  ["rfl a", "Proves `a = a`."],
  ["subst [x ↦ φ] p q", "From `p : a = b` and a proof `q` of φ at `a`, proves φ at `b`."],
  ["absurd p", "Gives anything, from a proof of `⊥`."],
  ["lem (φ)", "Proves `φ ∨ ¬φ`."],
  ["cases [x ↦ C] e (inl a ↦ l) (inr b ↦ r)", "Takes a value or a proof apart, with a branch for each constructor."],
  ["natrec [n ↦ C] e z (‖succ k‖, r ↦ s)", "Recursion on a natural number."],
  ["ind [n ↦ φ] e z (succ k, u ↦ s)", "Induction on a natural number."],
  ["inl a", "The left case of a sum `A + B`."],
  ["inr b", "The right case of a sum `A + B`."],
  ["orl p", "Proves `φ ∨ ψ` from a proof of φ."],
  ["orr p", "Proves `φ ∨ ψ` from a proof of ψ."],
  ["uniq a", "Proves `a = ()` for any `a : Unit`."],
  ["discr a b p", "Proves `⊥` from `p : inl a = inr b`."],
  ["succ : Nat → Nat", "The next natural number."],
  ["Nat : Type", "The natural numbers, of any size. On them, `-` stops at 0."],
  ["Unit : Type", "The type whose only value is `()`."],
];

const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  ROWS.map(([usage, meaning]) => [usage.replace(/[ [].*/, ""), { usage, meaning }]),
);

export function builtinOf(name: string): Builtin | undefined {
  return BUILTINS.get(withGreek(withoutPrefix(name)));
}
