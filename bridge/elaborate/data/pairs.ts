// What is written in brackets: tuples, refined values, witnesses, conjunctions, `()` and `⟨⟩`.

import { fail } from "../../syntax/failure.ts";
import type { Expression, Form } from "../../syntax/tree.ts";
import { argumentFor, at } from "../../term/build.ts";
import { asSubset, baseOf } from "../../term/subsets.ts";
import { expose, instantiate } from "../../term/substitute.ts";
import { node, type Term, TRIVIAL, TRUTH, UNIT, UNIT_TYPE, variable } from "../../term/term.ts";
import { type Elaborator, unexpected } from "../elaborator.ts";
import type { Typed } from "../scope.ts";

/** `(a, b, c)` is `(a, (b, c))`. */
export function components(tuple: Form<"brackets">): [Expression, Expression] {
  const others = tuple.items.slice(1);
  const second = at(others, 0);
  return [
    at(tuple.items, 0),
    others.length === 1 ? second : { ...tuple, items: others, start: second.start },
  ];
}

/** Whether brackets at a subset type stand for the value that it holds, and not for that value with its proof. */
export function isAboutCarrier({ bracket, items }: Form<"brackets">, type: Term): boolean {
  const isPair = items.length > 1 && expose(baseOf(type)).kind !== "sigma";
  return asSubset(type) !== undefined && bracket !== "{" && bracket !== "⟨" && (bracket === "[" || !isPair);
}

export function tuple(elaborator: Elaborator, expression: Form<"brackets">, expected?: Term): Typed {
  const { bracket, items } = expression;
  if (items.length === 0 && bracket !== "{") {
    const isProof = bracket === "⟨" || expected?.sort === "proposition";
    return isProof ? { term: TRIVIAL, type: TRUTH } : { term: UNIT, type: UNIT_TYPE };
  }
  if (items.length < 2) fail("type", expression, "these brackets hold two parts, with a comma between them");
  const [first, second] = components(expression);
  const shape = expected && expose(expected);
  if (expected === undefined || shape === undefined || shape.kind === "unknown") {
    return inferredPair(elaborator, expression, first, second);
  }
  if (shape.kind !== "sigma")
    unexpected(
      elaborator,
      expression,
      expected,
      `this is a pair${bracket === "(" ? "; arguments stand side by side, as in `f a b`" : ""}`,
    );
  const [bound] = shape.operands;
  const isProof = shape.sort === "proposition";
  if (!isProof && (first.kind === "ghost") !== (bound.mode === "ghost")) {
    const advice = bound.mode === "ghost" ? "a ghost, written `‖a‖`" : "not a ghost";
    unexpected(elaborator, first, expected, `the first part of that is ${advice}`);
  }
  const field = elaborator.scope.upgraded(
    () => elaborator.elaborate(first.kind === "ghost" ? first.inner : first, bound.type).term,
    () => bound.mode === "ghost",
  );
  const rest = elaborator.elaborate(second, instantiate(shape, field)).term;
  return { term: node("pair", expected, isProof ? field : argumentFor(bound, field), rest), type: expected };
}

function inferredPair(
  elaborator: Elaborator,
  whole: Expression,
  first: Expression,
  second: Expression,
): Typed {
  const advice = "cannot infer the type of this pair; give it, as in `(e : A)`";
  if (first.kind === "ghost") fail("type", whole, advice);
  const [left, right] = [elaborator.elaborate(first), elaborator.elaborate(second)];
  if (left.term.sort !== right.term.sort) fail("type", whole, advice);
  const type = node(
    "sigma",
    variable("", left.term.sort === "term" ? "value" : "proof", left.type),
    right.type,
  );
  return { term: node("pair", type, left.term, right.term), type };
}
