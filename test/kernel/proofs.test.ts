// The typing of proofs, other than eliminations and axioms.
import { test } from "uvu";
import { apply, not } from "../../bridge/term/build.ts";
import { NAT, node, type Term, TRIVIAL, TRUTH, ZERO } from "../../bridge/term/term.ts";
import {
  A,
  a,
  about,
  bind,
  both,
  contradiction,
  equal,
  exists,
  forall,
  g,
  given,
  ILL_FORMED_PROPOSITION,
  ILL_FORMED_TYPE,
  lambda,
  lambdaIr,
  lambdaPr,
  n,
  ONE,
  P,
  p,
  Q,
  q,
  rfl,
  some,
  sum,
} from "./notation.ts";
import { ILL_FORMED, judge } from "./verdict.ts";

const isZero = (x: Term): Term => equal(x, ZERO);
const ALL_ZERO = forall(NAT, isZero);
const SOME_ZERO = exists(NAT, isZero);
const IS_ONE = bind(NAT, (x) => equal(x, ONE));

judge([
  ["Var-Pr, at any position", p, P],
  ["True", TRIVIAL, TRUTH],

  ["Absurd-Pr", node("absurd", Q, contradiction), Q],
  ["Absurd-Pr: the proof is not of ⊥", node("absurd", Q, p), "Absurd-Pr: premise 2 proves something else"],
  ["Absurd-Pr: the annotation is ill formed", some(ILL_FORMED_PROPOSITION), ILL_FORMED],

  ["Imp", lambdaPr(Q, p), given(Q, P)],
  ["Imp: the annotation is ill formed", lambdaPr(ILL_FORMED_PROPOSITION, p), ILL_FORMED],
  ["Imp: the body is a proposition", lambdaPr(Q, P), "Lam: the body must be a term or a proof"],
  ["MP", apply(some(given(P, Q)), p), Q],
  ["MP: no implication", apply(q, p), "App: what is applied takes no further argument"],
  ["MP: a proof of the conclusion", apply(some(given(P, Q)), q), "MP: premise 2 proves something else"],
  ["MP: a term", apply(some(given(P, Q)), n), "MP: premise 2 must be a proof"],

  ["Gen", lambdaIr(NAT, rfl), forall(NAT, (x) => equal(x, x))],
  ["Gen: the annotation is ill formed", lambdaIr(ILL_FORMED_TYPE, p), ILL_FORMED],
  ["Gen: the variable is a value", lambda(NAT, p), "Lam: a proposition cannot range over a value variable"],
  ["Spec, at a term in Γ↑", apply(some(ALL_ZERO), g), isZero(g)],
  [
    "Spec and MP together",
    apply(some(forall(NAT, (x) => given(isZero(x), equal(ZERO, x)))), n, p),
    equal(ZERO, n),
  ],
  ["Spec: no ∀", apply(some(SOME_ZERO), n), "App: what is applied takes no further argument"],
  ["Spec: another type", apply(some(ALL_ZERO), a), "Spec: premise 2 has another type"],

  ["And", node("pair", both(P, Q), p, q), both(P, Q)],
  ["And: the annotation is ill formed", node("pair", both(P, ILL_FORMED_PROPOSITION), p, q), ILL_FORMED],
  ["And: the first is wrong", node("pair", both(P, Q), q, q), "And: premise 2 proves something else"],
  ["And: the second is wrong", node("pair", both(P, Q), p, p), "And: premise 3 proves something else"],

  ["Orl", node("inl", sum(P, Q), p), sum(P, Q)],
  ["Orl: the other side", node("inl", sum(P, Q), q), "Orl: premise 2 proves something else"],
  ["Orl: the annotation is ill formed", node("inl", sum(P, ILL_FORMED_PROPOSITION), p), ILL_FORMED],
  ["Orr", node("inr", sum(P, Q), q), sum(P, Q)],
  ["Orr: the other side", node("inr", sum(P, Q), p), "Orr: premise 2 proves something else"],
  ["Orr: the annotation is ill formed", node("inr", sum(ILL_FORMED_PROPOSITION, Q), q), ILL_FORMED],

  ["Wit, at a term in Γ↑", node("pair", SOME_ZERO, g, some(isZero(g))), SOME_ZERO],
  ["Wit: the annotation is ill formed", node("pair", exists(NAT, ILL_FORMED_PROPOSITION), n, p), ILL_FORMED],
  ["Wit: the witness has another type", node("pair", SOME_ZERO, a, p), "Wit: premise 2 has another type"],
  [
    "Wit: the proof is about another",
    node("pair", SOME_ZERO, ONE, p),
    "Wit: premise 3 proves something else",
  ],

  ["Subst", node("subst", IS_ONE, p, q), equal(ZERO, ONE)],
  [
    "Subst, under a binder of the motive",
    node(
      "subst",
      bind(NAT, (x) => forall(NAT, (y) => equal(x, y))),
      p,
      some(forall(NAT, (y) => equal(n, y))),
    ),
    forall(NAT, (y) => equal(ZERO, y)),
  ],
  ["Subst: the motive is ill formed", node("subst", bind(NAT, ILL_FORMED_PROPOSITION), p, q), ILL_FORMED],
  [
    "Subst: the motive is a type",
    node("subst", bind(NAT, about), p, q),
    "Subst: the motive must be a proposition",
  ],
  ["Subst: the motive binds nothing", node("subst", Q, p, q), "Subst: exactly one variable must be bound"],
  [
    "Subst: the motive binds two",
    node("subst", bind(NAT, IS_ONE), p, q),
    "Subst: exactly one variable must be bound",
  ],
  [
    "Subst: the sides have another type",
    node("subst", bind(A, Q), p, q),
    "Subst: the motive binds another type than the equation's",
  ],
  ["Subst: no equation", node("subst", IS_ONE, TRIVIAL, q), "Subst: the proof is not of an equation"],
  [
    "Subst: from right to left",
    node("subst", IS_ONE, p, some(equal(ZERO, ONE))),
    "Subst: premise 3 proves something else",
  ],

  ["Lem", node("lem", P), sum(P, not(P))],
  ["Lem: on a type", node("lem", A), "Lem: premise 1 must be a proposition"],
  ["Lem: the proposition is ill formed", node("lem", ILL_FORMED_PROPOSITION), ILL_FORMED],
]);

test.run();
