// The names that mean something without a declaration, and the terms among them.

import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression } from "../syntax/tree.ts";
import { at } from "../term/build.ts";
import { baseOf } from "../term/subsets.ts";
import { expose } from "../term/substitute.ts";
import { compound, FALSITY, node, SUCC, type Term } from "../term/term.ts";
import { typeOf } from "../term/typing.ts";
import { applyTo } from "./applications.ts";
import { counting } from "./data/recursors.ts";
import { builtinName, type Elaborator, inferred, unexpected } from "./elaborator.ts";
import { isMotive } from "./motives.ts";
import { BELOW } from "./output.ts";
import type { Typed } from "./scope.ts";

export interface Use {
  readonly elaborator: Elaborator;
  readonly values: readonly Expression[];
  readonly span: Span;
  readonly expected: Term | undefined;
}

export interface Builtin {
  /** How it is written, for a user who gives it too few arguments. */
  readonly usage: string;
  readonly arity: number;
  readonly elaborate: (use: Use, motive: Expression | undefined) => Typed;
  readonly takesMotive?: true;
}

export function term({ elaborator, values }: Use, position: number, expected?: Term): Typed {
  const written = at(values, position);
  const value = written.kind === "ghost" ? written.inner : written;
  return expected ? elaborator.elaborate(value, expected) : inferred(elaborator, value, "term");
}

export function injection(side: "inl" | "inr", name: string): Builtin {
  const elaborate = (use: Use): Typed => {
    const { elaborator, span } = use;
    const infer = (): Term =>
      elaborator.unifier.require(span, `both sides of the sum that this \`${name}\` builds`);
    const expected = use.expected && baseOf(use.expected);
    const isOpen = expected === undefined || expose(expected).kind === "unknown";
    if (isOpen && side !== name)
      fail("type", span, `cannot infer what this \`${name}\` proves; give it, as in \`(p : φ ∨ ψ)\``);
    const type = isOpen ? node("sum", infer(), infer()) : expected;
    const shape = expose(type);
    if (shape.kind !== "sum")
      unexpected(elaborator, span, type, `\`${name}\` builds a ${side === name ? "sum" : "disjunction"}`);
    return {
      term: compound(side, [type, term(use, 0, at(shape.operands, side === "inl" ? 0 : 1)).term]),
      type,
    };
  };
  return { usage: `${name} a`, arity: 1, elaborate };
}

function absurd(use: Use): Typed {
  const type = use.expected ?? use.elaborator.unifier.require(use.span, "the type of this `absurd`");
  return { term: node("absurd", type, term(use, 0, FALSITY).term), type };
}

export function countingBuiltin(name: "natrec" | "ind", usage: string): Builtin {
  const elaborate: Builtin["elaborate"] = ({ elaborator, values, span, expected }, motive) =>
    counting(elaborator, name, motive, [at(values, 0), at(values, 1), at(values, 2)], span, expected);
  return { usage, arity: 3, elaborate, takesMotive: true };
}

export const TERM_BUILTINS: ReadonlyMap<string, Builtin> = new Map([
  ["inl", injection("inl", "inl")],
  ["inr", injection("inr", "inr")],
  ["absurd", { usage: "absurd p", arity: 1, elaborate: absurd }],
  ["succ", { usage: "succ", arity: 0, elaborate: () => ({ term: SUCC, type: typeOf(SUCC) }) }],
  ["natrec", countingBuiltin("natrec", "natrec [n ↦ C] e z (‖succ k‖, r ↦ s)")],
]);

/** What these give is always a proof. proofs/ says which. */
export const PROOF_NAMES: readonly string[] =
  `orl orr rfl subst uniq discr η_ty ir_ty ir_pr η_ir η_pr β_at unfold lem β β_ty β_ir β_pr β_left β_right β_zero
  β_succ β_pair β_set β_repr symm congr ind`.split(/\s+/);

export const CLASSIFIER_NAMES: readonly string[] = ["Nat", "Unit", "True", "False", "Type"];

/** Apart from the tactics, which are in `Environment.tactics`. */
export const BUILTIN_NAMES: readonly string[] = [
  ...TERM_BUILTINS.keys(),
  ...PROOF_NAMES,
  "cases",
  BELOW,
  ...CLASSIFIER_NAMES,
];

/** Like `builtinName`, with `β` and `η` for their ASCII spellings. Empty for any other expression. */
export function builtinAt(elaborator: Elaborator, head: Expression): string {
  return withGreek(builtinName(elaborator, head) ?? "");
}

export function withGreek(name: string): string {
  return name.replace(/^beta(?=_|$)/, "β").replace(/^eta_/, "η_");
}

export function applyBuiltin(builtin: Builtin, { elaborator, values, span, expected }: Use): Typed {
  const motive = builtin.takesMotive && isMotive(values[0]) ? values[0] : undefined;
  const given = motive === undefined ? values : values.slice(1);
  if (given.length < builtin.arity) fail("type", span, `an argument is missing: write \`${builtin.usage}\``);
  const rest = given.slice(builtin.arity);
  const use = { elaborator, values: given, span, expected: rest.length > 0 ? undefined : expected };
  return applyTo(elaborator, builtin.elaborate(use, motive), rest, expected);
}
