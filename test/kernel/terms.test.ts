// The typing of terms, other than eliminations.
import { test } from "uvu";
import { apply } from "../../bridge/term/build.ts";
import { NAT, node, SUCC, UNIT, UNIT_TYPE, ZERO } from "../../bridge/term/term.ts";
import {
  A,
  a,
  about,
  arrow,
  B,
  b,
  contradiction,
  equal,
  exists,
  forall,
  g,
  ghost,
  given,
  ILL_FORMED_PROPOSITION,
  ILL_FORMED_TYPE,
  lambda,
  lambdaIr,
  lambdaPr,
  n,
  P,
  p,
  q,
  sigma,
  some,
  sum,
  witness,
} from "./notation.ts";
import { GHOST_COMPUTES, ILL_FORMED, judge } from "./verdict.ts";

const FUNCTION = arrow(NAT, about);
const INTERSECTION = forall(NAT, about);
const PRODUCT = sigma(NAT, about);
const UNION = exists(NAT, about);
const ZEROS = sigma(NAT, (x) => equal(x, ZERO));

judge([
  ["Var, at any position", a, A],
  ["Var: a ghost", g, GHOST_COMPUTES],
  ["Unit", UNIT, UNIT_TYPE],
  ["Zero", ZERO, NAT],
  ["Succ", SUCC, arrow(NAT, NAT)],

  ["Absurd", node("absurd", A, contradiction), A],
  ["Absurd: the proof is not of ⊥", node("absurd", A, p), "Absurd: premise 2 proves something else"],
  ["Absurd: the annotation is a term", some(a), "Absurd: premise 1 must be a type or a proposition"],
  ["Absurd: the annotation is ill formed", some(ILL_FORMED_TYPE), ILL_FORMED],

  ["Lam", lambda(NAT, witness), FUNCTION],
  ["Lam: the annotation is ill formed", lambda(ILL_FORMED_TYPE, a), ILL_FORMED],
  ["Lam: the body is a type", lambda(NAT, A), "Lam: the body must be a term or a proof"],
  ["Lam: the body computes with a ghost", lambda(NAT, g), GHOST_COMPUTES],
  ["App", apply(some(FUNCTION), n), about(n)],
  ["App, twice", apply(some(arrow(A, FUNCTION)), a, n), about(n)],
  ["App: no function", apply(a, n), "App: what is applied takes no further argument"],
  ["App: one argument too many", apply(SUCC, n, n), "App: what is applied takes no further argument"],
  ["App: the argument has another type", apply(SUCC, a), "App: premise 2 has another type"],
  ["App: the argument is a ghost", apply(SUCC, g), GHOST_COMPUTES],
  ["App: the argument is in ghost bars", apply(SUCC, ghost(n)), "App: premise 2 must be a term"],

  ["Lam-Pr", lambdaPr(P, (u) => node("pair", ZEROS, n, u)), given(P, ZEROS)],
  ["Lam-Pr: the annotation is ill formed", lambdaPr(ILL_FORMED_PROPOSITION, a), ILL_FORMED],
  ["Lam-Pr: the body is a proposition", lambdaPr(P, P), "Lam: the body must be a term or a proof"],
  ["App-Pr", apply(some(given(P, A)), p), A],
  ["App-Pr: the function takes a term", apply(SUCC, p), "App: premise 2 must be a term"],
  ["App-Pr: another proposition", apply(some(given(P, A)), q), "App-Pr: premise 2 proves something else"],

  ["Lam-Ir", lambdaIr(NAT, witness), INTERSECTION],
  ["Lam-Ir: the annotation is ill formed", lambdaIr(ILL_FORMED_TYPE, a), ILL_FORMED],
  ["Lam-Ir: the body computes with the ghost", lambdaIr(NAT, (x) => x), GHOST_COMPUTES],
  ["App-Ir, with an argument in Γ↑", apply(some(INTERSECTION), ghost(g)), about(g)],
  ["App-Ir: no function", apply(n, ghost(g)), "App: what is applied takes no further argument"],
  ["App-Ir: another type", apply(some(INTERSECTION), ghost(a)), "App-Ir: premise 2 has another type"],
  ["App-Ir: no ghost bars", apply(some(INTERSECTION), n), "App-Ir: premise 2 must be a ghost"],
  ["ghost bars hold only terms", ghost(p), "Ghost: premise 1 must be a term"],

  ["Pair", node("pair", PRODUCT, n, witness(n)), PRODUCT],
  ["Pair: the annotation is ill formed", node("pair", sigma(NAT, ILL_FORMED_TYPE), n, n), ILL_FORMED],
  ["Pair: the annotation is a function", node("pair", FUNCTION, n, n), "Pair: the annotation has no pairs"],
  [
    "Pair: the first has another type",
    node("pair", PRODUCT, a, witness(n)),
    "Pair: premise 2 has another type",
  ],
  [
    "Pair: the second is about another",
    node("pair", PRODUCT, n, witness(ZERO)),
    "Pair: premise 3 has another type",
  ],
  ["Pair: the first is a ghost", node("pair", PRODUCT, g, witness(g)), GHOST_COMPUTES],

  ["Set", node("pair", ZEROS, n, p), ZEROS],
  ["Set: the annotation is ill formed", node("pair", ILL_FORMED_TYPE, n, p), ILL_FORMED],
  ["Set: the value has another type", node("pair", ZEROS, a, p), "Set: premise 2 has another type"],
  ["Set: the proof is of something else", node("pair", ZEROS, n, q), "Set: premise 3 proves something else"],
  ["Set: the value is a ghost", node("pair", ZEROS, g, some(equal(g, ZERO))), GHOST_COMPUTES],

  ["Pair-Ir, with a first in Γ↑", node("pair", UNION, ghost(g), witness(g)), UNION],
  [
    "Pair-Ir: the annotation is ill formed",
    node("pair", exists(NAT, ILL_FORMED_TYPE), ghost(n), n),
    ILL_FORMED,
  ],
  [
    "Pair-Ir: the first has another type",
    node("pair", UNION, ghost(a), n),
    "Pair-Ir: premise 2 has another type",
  ],
  [
    "Pair-Ir: the second is about another",
    node("pair", UNION, ghost(g), witness(n)),
    "Pair-Ir: premise 3 has another type",
  ],
  ["Pair-Ir: the second is a ghost", node("pair", exists(NAT, NAT), ghost(g), g), GHOST_COMPUTES],

  ["Inl", node("inl", sum(A, B), a), sum(A, B)],
  ["Inl: the other side", node("inl", sum(A, B), b), "Inl: premise 2 has another type"],
  ["Inl: the annotation is ill formed", node("inl", sum(A, ILL_FORMED_TYPE), a), ILL_FORMED],
  ["Inl: the annotation is a product", node("inl", sigma(A, B), a), "Inl: the annotation is not a sum"],
  ["Inr", node("inr", sum(A, B), b), sum(A, B)],
  ["Inr: the other side", node("inr", sum(A, B), a), "Inr: premise 2 has another type"],
  ["Inr: the annotation is ill formed", node("inr", sum(ILL_FORMED_TYPE, B), b), ILL_FORMED],
]);

test.run();
