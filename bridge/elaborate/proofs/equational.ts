// Proofs of equations: `β` and its single steps, `symm`, `congr` and `trans[…]`.

import { Reducer } from "../../proof/reduction.ts";
import { upTo } from "../../proof/rules/congruence.ts";
import {
  asEquation,
  type Equation,
  proofOf,
  reflexive,
  symmetric,
  transitive,
} from "../../proof/rules/equation.ts";
import { contract } from "../../proof/rules/steps.ts";
import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { applicationOf, type Expression, type Form } from "../../syntax/tree.ts";
import { applyAll, at, spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { numeralValue } from "../../term/recognise.ts";
import { expose, isUnsolved, settle, substitute } from "../../term/substitute.ts";
import { node, type Term, unknown } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Builtin, Use } from "../builtins.ts";
import { builtinName, complain, type Elaborator, inferred, unexpected } from "../elaborator.ts";
import { flexibility } from "../flexibility.ts";
import { isMotive } from "../motives.ts";
import type { Typed } from "../scope.ts";
import { equationAt } from "./axioms.ts";

/** A computation that takes more steps would make a certificate of hundreds of megabytes. */
const MOST_STEPS = 500_000;

interface Sides {
  readonly goal: Term;
  readonly left: Term;
  readonly right: Term;
}

function sidesOfGoal({ elaborator, span, expected }: Use, name: string): Sides {
  if (expected === undefined)
    fail(
      "type",
      span,
      `cannot infer which equation this \`${name}\` proves; state it, as in \`(${name} : a = b)\``,
    );
  const goal = settle(expected);
  const shape = expose(goal);
  if (shape.kind !== "equal") unexpected(elaborator, span, goal, `\`${name}\` proves an equation`);
  return { goal, left: shape.operands[1], right: shape.operands[2] };
}

function beta(use: Use): Typed {
  const { elaborator, span } = use;
  const { goal, left, right } = sidesOfGoal(use, "β");
  if (isUnsolved(goal))
    complain(
      elaborator,
      "type",
      span,
      () => "a type in this equation is not known yet; give it, as in `(e : A)`",
      goal,
    );
  let steps = 0;
  const tick = (cost = 1): void => {
    steps += cost;
    if (steps > MOST_STEPS)
      complain(
        elaborator,
        "limit",
        span,
        () =>
          "this is more computation than `β` will write out as a proof; prove a lemma by induction, or use `ert-auto run`",
        goal,
      );
  };
  const reducer = new Reducer(elaborator.library, tick, true);
  const equation = reducer.convert(left, right);
  if (equation !== undefined) return { term: proofOf(equation), type: goal };
  const [one, other] = reducer.mismatch ?? [left, right];
  const reason = (show: (term: Term) => string): string => `${show(one)} and ${show(other)} stay different`;
  return complain(
    elaborator,
    "type",
    span,
    (show) => `the sides do not reduce to one term: ${reason(show)}`,
    goal,
  );
}

/** The name of the paper's rule that contracts a redex, after `β_`. */
function ruleOf(redex: Term): string | undefined {
  if (redex.kind === "apply") {
    const [callee] = redex.operands;
    return callee.kind === "lambda"
      ? { value: "ty", ghost: "ir", proof: "pr", type: "" }[callee.operands[0].mode]
      : undefined;
  }
  if (redex.kind !== "cases" && redex.kind !== "natrec") return undefined;
  const { head } = spine(redex.operands[1]);
  if (head.kind !== "pair")
    return { inl: "left", inr: "right", zero: "zero", succ: "succ" }[head.kind as string];
  const [, first, second] = head.operands;
  return first.kind === "ghost" ? "repr" : second.sort === "proof" ? "set" : "pair";
}

/** One step of one rule, at any place in either side. */
function singleStep(rule: string): Builtin {
  const name = `β_${rule}`;
  const step = (redex: Term, result: Term): Equation | undefined => {
    const equation = ruleOf(redex) === rule ? contract(redex) : undefined;
    return equation !== undefined && same(equation.right, result) ? equation : undefined;
  };
  const elaborate = (use: Use): Typed => {
    const { goal, left, right } = sidesOfGoal(use, name);
    const equation = upTo(left, right, (one, other) => eitherWay(one, other, step));
    if (equation !== undefined && equation.proof !== undefined) return { term: equation.proof, type: goal };
    const isNumeral =
      rule === "succ" && left.kind === "natrec" && numeralValue(left.operands[1]) !== undefined;
    const hint = isNumeral ? "; a numeral is binary, and `β` reads it as a successor" : "";
    return complain(
      use.elaborator,
      "type",
      use.span,
      () => `the sides do not differ by one step of \`${name}\`${hint}`,
      goal,
    );
  };
  return { usage: name, arity: 0, elaborate };
}

function eitherWay(
  left: Term,
  right: Term,
  find: (from: Term, to: Term) => Equation | undefined,
): Equation | undefined {
  const forward = find(left, right);
  const backward = forward === undefined ? find(right, left) : undefined;
  return forward ?? (backward && symmetric(backward));
}

/** Whether a proof takes its statement from the goal, and has none of its own. */
function needsGoal(elaborator: Elaborator, expression: Expression): boolean {
  const { head, values } = applicationOf(expression);
  const name = builtinName(elaborator, head);
  if (name === undefined) return ["hole", "let", "if", "match", "letRec", "alias"].includes(head.kind);
  if (name === "symm") return values[0] !== undefined && needsGoal(elaborator, values[0]);
  if (["subst", "cases", "ind"].includes(name)) return !isMotive(values[0]);
  const isGeneral =
    /^(?:β|beta)(?:_(?!at$)|$)|^(?:congr|absurd)$/.test(name) || (name === "rfl" && values.length === 0);
  return isGeneral || elaborator.environment.tactics.has(name);
}

function symm(use: Use): Typed {
  const { elaborator, values, expected } = use;
  const written = at(values, 0);
  if (expected !== undefined && needsGoal(elaborator, written)) {
    const { goal, left, right } = sidesOfGoal(use, "symm");
    const proof = elaborator.elaborate(written, node("equal", typeOf(left), right, left)).term;
    return { term: proofOf(symmetric({ left: right, right: left, proof })), type: goal };
  }
  const given = equationAt(use, 0);
  return { term: proofOf(symmetric(given)), type: node("equal", given.type, given.right, given.left) };
}

/** The instance of a proved equation, under any number of ∀, that has these sides. */
function instanceAt(
  { unifier }: Elaborator,
  { term, type }: Typed,
  left: Term,
  right: Term,
): Equation | undefined {
  const { variables, body } = telescope("pi", expose(type));
  if (variables.some(({ mode }) => mode === "proof")) return undefined;
  const values = variables.map(() => unknown("term"));
  const claim = expose(substitute(body, variables, values));
  if (
    claim.kind !== "equal" ||
    !unifier.attempt(() => unifier.unify(claim.operands[1], left) && unifier.unify(claim.operands[2], right))
  )
    return undefined;
  const fits = variables.every(({ type: domain }, position) => {
    const { solution } = at(values, position);
    return solution !== undefined && unifier.unify(substitute(domain, variables, values), typeOf(solution));
  });
  return fits
    ? {
        left,
        right,
        proof: applyAll(
          term,
          values.map((value) => settle(value)),
        ),
      }
    : undefined;
}

/** Proves an equation whose sides differ only by rewriting, either way, with what `written` proves. */
function fit(elaborator: Elaborator, written: Expression, { goal, left, right }: Sides): Equation {
  const given = inferred(elaborator, written, "proof");
  if (asEquation(given.term, telescope("pi", expose(given.type)).body) === undefined) {
    complain(
      elaborator,
      "type",
      written,
      (show) => `expected a proof of an equation, but this proves ${show(given.type)}`,
      goal,
    );
  }
  const equation = upTo(left, right, (one, other) =>
    eitherWay(one, other, (from, to) => instanceAt(elaborator, given, from, to)),
  );
  if (equation !== undefined) return equation;
  return complain(
    elaborator,
    "type",
    written,
    (show) => `the sides do not differ just by rewriting with ${show(given.type)}`,
    goal,
  );
}

function congr(use: Use): Typed {
  const sides = sidesOfGoal(use, "congr");
  return { term: proofOf(fit(use.elaborator, at(use.values, 0), sides)), type: sides.goal };
}

export function chain(elaborator: Elaborator, { first, links }: Form<"chain">, expected?: Term): Typed {
  const goal = expected && expose(expected);
  const written = [first, ...links.map(({ next }) => next)];
  const leader = written.reduce((best, each) =>
    flexibility(elaborator, each) < flexibility(elaborator, best) ? each : best,
  );
  const { term, type } =
    goal?.kind === "equal"
      ? elaborator.elaborate(leader, goal.operands[0])
      : inferred(elaborator, leader, "term");
  const terms = written
    .map((each) => (each === leader ? term : elaborator.elaborate(each, type).term))
    .map((each) => settle(each));
  let whole = reflexive(at(terms, 0));
  for (const [position, { proof }] of links.entries()) {
    const [left, right] = [at(terms, position), at(terms, position + 1)];
    const step = node("equal", type, left, right);
    whole = transitive(
      whole,
      needsGoal(elaborator, proof)
        ? { left, right, proof: elaborator.elaborate(proof, step).term }
        : fit(elaborator, proof, { goal: step, left, right }),
    );
  }
  return { term: proofOf(whole), type: node("equal", type, whole.left, whole.right) };
}

/** `rfl` alone reads its term from the goal. */
export function bareRfl(elaborator: Elaborator, span: Span, expected: Term | undefined): Typed {
  const { left } = sidesOfGoal({ elaborator, values: [], span, expected }, "rfl");
  return { term: node("rfl", left), type: node("equal", typeOf(left), left, left) };
}

export const EQUATIONAL: ReadonlyMap<string, Builtin> = new Map([
  ["β", { usage: "β", arity: 0, elaborate: beta }],
  ..."ty ir pr left right zero succ pair set repr"
    .split(" ")
    .map((rule) => [`β_${rule}`, singleStep(rule)] as const),
  ["symm", { usage: "symm p", arity: 1, elaborate: symm }],
  ["congr", { usage: "congr p", arity: 1, elaborate: congr }],
]);
