// The calculus's axioms, each a name that takes a fixed number of arguments.

import { asEquation, equals } from "../../proof/rules/equation.ts";
import { contract, unfold } from "../../proof/rules/steps.ts";
import { fail } from "../../syntax/failure.ts";
import type { Expression } from "../../syntax/tree.ts";
import { apply, argumentFor, at, not } from "../../term/build.ts";
import { expose, instantiate, mentions, Substituter, settle, substitute } from "../../term/substitute.ts";
import {
  type Binding,
  FALSITY,
  type Mode,
  node,
  type Term,
  UNIT,
  UNIT_TYPE,
  variable,
} from "../../term/term.ts";
import { motiveAt } from "../../term/typing.ts";
import { nameOf } from "../binders.ts";
import { type Builtin, injection, term, type Use } from "../builtins.ts";
import { complain, inferred, inhabitantOf, sorted } from "../elaborator.ts";
import { inferMotive, unaryArm, writtenMotive } from "../motives.ts";
import type { Typed } from "../scope.ts";

/** The type of the sides of the goal, if it is an equation. */
function sideType({ expected }: Use): Term | undefined {
  const goal = expected && expose(expected);
  return goal?.kind === "equal" ? goal.operands[0] : undefined;
}

/** An argument that must be a function, whose parameter has the given mode. */
function functionAt(use: Use, position: number, mode: Mode): Typed & { readonly shape: Binding } {
  const callee = term(use, position);
  const shape = expose(callee.type);
  if (shape.kind === "pi" && shape.operands[0].mode === mode) return { ...callee, shape };
  const wanted = `a function of a ${mode}`;
  return complain(
    use.elaborator,
    "type",
    at(use.values, position),
    (show) => `expected ${wanted}, but this is ${inhabitantOf(callee.type, show)}`,
  );
}

function rfl(use: Use): Typed {
  const { term: side, type } = term(use, 0, sideType(use));
  return { term: node("rfl", side), type: node("equal", type, side, side) };
}

/** An argument that must prove an equation. */
export function equationAt(
  { elaborator, values }: Use,
  position: number,
): { left: Term; right: Term; proof: Term; type: Term } {
  const written = at(values, position);
  const { term: proof, type } = inferred(elaborator, written, "proof");
  const shape = expose(type);
  const sides = asEquation(proof, type);
  if (sides !== undefined) return { ...sides, proof, type: at(shape.operands, 0) };
  return complain(
    elaborator,
    "type",
    written,
    (show) => `expected a proof of an equation, but this proves ${show(type)}`,
  );
}

function subst(use: Use, written: Expression | undefined): Typed {
  const { elaborator, expected, span } = use;
  const { left, right, proof, type } = equationAt(use, 0);
  const motive = written
    ? writtenMotive(elaborator, written, type)
    : expected && inferMotive(elaborator, expected, { term: right, type });
  if (motive === undefined)
    fail("type", span, "cannot infer the motive of this `subst`; give it, as in `subst [x ↦ φ] p q`");
  if (motive.sort !== "proposition")
    fail("type", span, "`subst` moves proofs, not terms: unpack the value, and pack it again");
  return {
    term: node("subst", motive, proof, term(use, 1, motiveAt(motive, left)).term),
    type: motiveAt(motive, right),
  };
}

function uniq(use: Use): Typed {
  const value = term(use, 0, UNIT_TYPE).term;
  return { term: node("uniq", value), type: equals(value, UNIT) };
}

function discr(use: Use): Typed {
  const [left, right] = [term(use, 0), term(use, 1)];
  const type = node("sum", left.type, right.type);
  const proof = term(use, 2, equals(node("inl", type, left.term), node("inr", type, right.term))).term;
  return { term: node("discr", left.term, right.term, proof), type: FALSITY };
}

function etaTy(use: Use): Typed {
  const { term: callee, type, shape } = functionAt(use, 0, "value");
  const bound = variable("x", "value", shape.operands[0].type);
  return {
    term: node("etaTy", callee),
    type: node("equal", type, node("lambda", bound, apply(callee, bound)), callee),
  };
}

function irTy(use: Use): Typed {
  const { term: callee, shape } = functionAt(use, 0, "ghost");
  const [bound, result] = shape.operands;
  if (mentions(result, [bound])) {
    complain(
      use.elaborator,
      "type",
      use.span,
      (show) => `\`ir_ty\` needs a result type that does not mention the ghost, unlike ${show(shape)}`,
    );
  }
  const [left, right] = [term(use, 1, bound.type).term, term(use, 2, bound.type).term];
  const called = (value: Term): Term => apply(callee, argumentFor(bound, value));
  return {
    term: node("irTy", result, callee, left, right),
    type: node("equal", result, called(left), called(right)),
  };
}

function irPr(use: Use): Typed {
  const { elaborator, values, span } = use;
  const { name, body } = unaryArm(at(values, 0));
  const first = inferred(elaborator, at(values, 1), "proof");
  const second = term(use, 2, first.type).term;
  const bound = variable(nameOf(name), "proof", first.type);
  const { term: inner, type } = elaborator.scope.bind([bound], () => inferred(elaborator, body, "term"));
  if (mentions(type, [bound]))
    fail("type", span, "`ir_pr` needs a term whose type does not mention the proof");
  const side = (proof: Term): Term => substitute(inner, [bound], [proof]);
  const proof = node("irPr", type, node("bind", bound, inner), first.term, second);
  return { term: proof, type: node("equal", type, side(first.term), side(second)) };
}

function extensionality(kind: "etaIr" | "etaPr"): Builtin["elaborate"] {
  return (use) => {
    const { term: left, type, shape } = functionAt(use, 0, kind === "etaIr" ? "ghost" : "proof");
    const right = term(use, 1, type).term;
    const inhabitant = term(use, 2, shape.operands[0].type).term;
    const { name, body } = unaryArm(at(use.values, 3));
    const bound = new Substituter().rename(shape.operands[0], nameOf(name));
    const called = (callee: Term): Term => apply(callee, argumentFor(bound, bound));
    const goal = node("equal", instantiate(shape, bound), called(left), called(right));
    const pointwise = use.elaborator.scope.bind([bound], () => use.elaborator.elaborate(body, goal).term);
    return {
      term: node(kind, left, right, inhabitant, node("bind", bound, pointwise)),
      type: node("equal", type, left, right),
    };
  };
}

function lem({ elaborator, values }: Use): Typed {
  const claim = sorted(elaborator, at(values, 0), "proposition");
  return { term: node("lem", claim), type: node("sum", claim, not(claim)) };
}

/** The kernel's step from a redex, or from a definition to its body. */
function reduction(kind: "beta" | "unfold"): Builtin["elaborate"] {
  return (use) => {
    const { term: left, type } = term(use, 0);
    const step = kind === "beta" ? contract(settle(left)) : left.kind === "global" ? unfold(left) : undefined;
    if (step === undefined)
      fail(
        "type",
        at(use.values, 0),
        kind === "beta" ? "this is not a redex" : "this is not the name of a definition",
      );
    return { term: node(kind, left), type: node("equal", type, left, step.right) };
  };
}

export const AXIOMS: ReadonlyMap<string, Builtin> = new Map([
  ["orl", injection("inl", "orl")],
  ["orr", injection("inr", "orr")],
  ["rfl", { usage: "rfl a", arity: 1, elaborate: rfl }],
  ["subst", { usage: "subst [x ↦ φ] p q", arity: 2, elaborate: subst, takesMotive: true }],
  ["uniq", { usage: "uniq a", arity: 1, elaborate: uniq }],
  ["discr", { usage: "discr a b p", arity: 3, elaborate: discr }],
  ["η_ty", { usage: "η_ty f", arity: 1, elaborate: etaTy }],
  ["ir_ty", { usage: "ir_ty f a b", arity: 3, elaborate: irTy }],
  ["ir_pr", { usage: "ir_pr [u ↦ e] p q", arity: 3, elaborate: irPr }],
  ["η_ir", { usage: "η_ir f g i (x ↦ p)", arity: 4, elaborate: extensionality("etaIr") }],
  ["η_pr", { usage: "η_pr f g i (u ↦ p)", arity: 4, elaborate: extensionality("etaPr") }],
  ["β_at", { usage: "β_at e", arity: 1, elaborate: reduction("beta") }],
  ["unfold", { usage: "unfold f", arity: 1, elaborate: reduction("unfold") }],
  ["lem", { usage: "lem (φ)", arity: 1, elaborate: lem }],
]);
