// The reference evaluator: where `error` spreads, what programs compute, and how deep they may go.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { typeOf } from "../../../bridge/stlc/check.ts";
import { evaluate } from "../../../bridge/stlc/evaluate.ts";
import { showTerm } from "../../../bridge/stlc/print.ts";
import { SUCC, ZERO } from "../../../bridge/stlc/terms.ts";
import { NAT } from "../../../bridge/stlc/types.ts";
import { globalUse } from "../../../bridge/term/term.ts";
import { proveText } from "../../prove.ts";
import {
  apply,
  cases,
  EITHER,
  error,
  inl,
  lambda,
  letIn,
  natrec,
  ONE,
  pair,
  scope,
  u,
  x,
  y,
} from "./notation.ts";
import { run, showResult } from "./results.ts";

const OUTCOMES = [
  [error(), "error"],
  [apply(lambda(x, ZERO), error()), "error"],
  [apply(error(typeOf(SUCC)), ZERO), "error"],
  [apply(lambda(x, error()), ZERO), "error"],
  [pair(error(), ZERO), "error"],
  [pair(ZERO, error()), "error"],
  [inl(error()), "error"],
  [letIn([x], error(), ZERO), "error"],
  [letIn([x, y], pair(ZERO, error()), x), "error"],
  [cases(EITHER, error(EITHER), scope([x], ZERO), scope([u], ZERO)), "error"],
  [natrec(error(), ZERO, x, x), "error"],
  [natrec(ONE, error(), x, ZERO), "error"],
  [natrec(ONE, ZERO, x, error()), "error"],
  [cases(NAT, ONE, scope([], error()), scope([x, y], y)), "error"],
  [lambda(u, error()), "value"],
  [natrec(ZERO, ZERO, x, error()), "value"],
  [cases(EITHER, inl(ZERO), scope([x], x), scope([u], error())), "value"],
  [cases(NAT, ONE, scope([], error()), scope([x, y], x)), "value"],
];

for (const [term, kind] of OUTCOMES) {
  test(`${kind}: ${showTerm(term)}`, () => {
    typeOf(term);
    assert.is(evaluate(term, () => {}).kind, kind);
  });
}

const PRELUDE = `
data Tree := leaf | node (left: Tree) (value: Int) (right: Tree)
data Tagged := tagged ‖g: Nat‖ (n: Nat) (u: n = g)
def fib (n: Nat) : Nat := match n with | 0 => 0 | 1 => 1 | succ (succ k) => fib (succ k) + fib k end
`;

const RESULTS = [
  ["Unit", "()", "()"],
  ["Nat", "6 * 7 - 2", "40"],
  ["Nat × Nat", "(17 / 5, 17 % 5)", "(3, 2)"],
  ["Int × Int", "(-7 / 2, -7 % 2)", "(-4, 1)"],
  ["Bool", "3 < 4 ∧ ¬(2 = 3)", "true"],
  ["Nat", "gcd 12 18", "6"],
  ["Nat", "fib 10", "55"],
  ["List Nat", "reverse (map succ [0, 1])", "[2, 1]"],
  ["Option (Option Int)", "some (some (-3))", "some (some (-3))"],
  ["Nat + Option Nat", "inr none", "inr none"],
  ["Tree", "node leaf 1 (node leaf (-1) leaf)", "node leaf 1 (node leaf (-1) leaf)"],
  ["Tagged", "tagged ‖1‖ 1 rfl", "tagged ‖_‖ 1 _"],
  ["Option {x: Int | x = -1}", "some {-1, rfl}", "some (-1)"],
  ["∃ n: Nat, Vec Nat n", "(‖2‖, Vec.replicate 2 7)", "[7, 7]"],
  ["Nat → Nat", "succ", "<function>"],
  ["Nat", "(λ x: Nat, (λ g: Unit → Nat, (λ x: Nat, g ()) 2) (λ _, x)) 1", "1"],
  // These are deeper than Node's stack.
  ["Nat", "natrec 50000 0 (‖succ k‖, r ↦ succ (succ r))", "100000"],
  ["Nat", "(natrec [k ↦ Nat → Nat] 50000 (λ x, x) (‖succ k‖, g ↦ λ x, succ (g x))) 0", "50000"],
  ["Nat", "length (replicate 30000 ())", "30000"],
];

async function definitionOf(type, body) {
  const { reports, workspace } = await proveText(`${PRELUDE} def main : ${type} := ${body}`);
  for (const { status, message } of reports) assert.is(status, "proved", message);
  return workspace.find({ module: "", name: "main" });
}

for (const [type, body, expected] of RESULTS) {
  test(`${body} gives ${expected}`, async () => {
    const main = await definitionOf(type, body);
    assert.is(showResult(run(globalUse(main), 50_000_000).value, main.statement), expected);
  });
}

test("tick ends a long evaluation", async () => {
  assert.is(run(globalUse(await definitionOf("Nat", "pow 10 30")), 10_000), undefined);
});

test.run();
