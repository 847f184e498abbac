// The axioms of equality. The β rules of the eliminations are tested with those.
import { test } from "uvu";
import { apply, successor } from "../../bridge/term/build.ts";
import { FALSITY, NAT, node, SUCC, type Term, UNIT, UNIT_TYPE, ZERO } from "../../bridge/term/term.ts";
import {
  A,
  a,
  about,
  arrow,
  B,
  b,
  bind,
  bindPr,
  equal,
  forall,
  g,
  ghost,
  ghostly,
  given,
  lambda,
  lambdaIr,
  lambdaPr,
  n,
  P,
  p,
  Q,
  q,
  rfl,
  sigma,
  some,
  sum,
  witness,
} from "./notation.ts";
import { GHOST_COMPUTES, judge } from "./verdict.ts";

const beta = (callee: Term, value: Term): Term => node("beta", apply(callee, value));
const SUM = sum(A, B);
const [INL, INR] = [node("inl", SUM, a), node("inr", SUM, b)];
const ZEROS = sigma(NAT, (x) => equal(x, ZERO));
const packed = (u: Term): Term => node("pair", ZEROS, n, u);
const FUNCTION = arrow(NAT, about);
const CONSTANT = ghostly(forall(NAT, A));

judge([
  ["Rfl, in Γ↑", rfl(g), equal(g, g)],
  ["Rfl: of a proof", rfl(p), "Rfl: premise 1 must be a term"],
  ["Rfl: of an ill-typed term", rfl(successor(a)), "App: premise 2 has another type"],

  ["Uniq, in Γ↑", node("uniq", ghostly(UNIT_TYPE)), equal(ghostly(UNIT_TYPE), UNIT, UNIT_TYPE)],
  ["Uniq: of a number", node("uniq", n), "Uniq: premise 1 has another type"],

  ["Discr", node("discr", a, b, some(equal(INL, INR, SUM))), FALSITY],
  ["Discr: the left is a type", node("discr", A, b, p), "Discr: premise 1 must be a term"],
  ["Discr: the right is a type", node("discr", a, B, p), "Discr: premise 2 must be a term"],
  ["Discr: the same side twice", node("discr", a, b, rfl(INL)), "Discr: premise 3 proves something else"],
  [
    "Discr: about another term",
    node("discr", some(A), b, some(equal(INL, INR, SUM))),
    "Discr: premise 3 proves something else",
  ],

  ["β_ty, in Γ↑", beta(lambda(NAT, successor), g), equal(apply(lambda(NAT, successor), g), successor(g))],
  [
    "β_ty, at a dependent type",
    beta(lambda(NAT, witness), n),
    equal(apply(lambda(NAT, witness), n), witness(n), about(n)),
  ],
  ["β_ty: the body is ill typed", beta(lambda(A, successor), a), "App: premise 2 has another type"],
  ["β_ty: the argument is ill typed", beta(lambda(NAT, n), a), "App: premise 2 has another type"],
  [
    "β_ir",
    beta(lambdaIr(NAT, witness), ghost(g)),
    equal(apply(lambdaIr(NAT, witness), ghost(g)), witness(g), about(g)),
  ],
  ["β_ir: the body computes with the ghost", beta(lambdaIr(NAT, successor), ghost(n)), GHOST_COMPUTES],
  ["β_ir: the argument is ill typed", beta(lambdaIr(NAT, n), ghost(a)), "App-Ir: premise 2 has another type"],
  ["β_pr", beta(lambdaPr(P, packed), p), equal(apply(lambdaPr(P, packed), p), packed(p), ZEROS)],
  ["β_pr: the body is ill typed", beta(lambdaPr(Q, packed), q), "Set: premise 3 proves something else"],
  [
    "β_pr: the proof is of something else",
    beta(lambdaPr(P, packed), q),
    "App-Pr: premise 2 proves something else",
  ],
  ["β: no λ", beta(SUCC, n), "β: what is applied is not a λ"],
  ["β: a redex further in", node("beta", apply(lambda(NAT, SUCC), n, n)), "β: what is applied is not a λ"],
  ["β: no redex", node("beta", n), "β: the term is not a redex"],
  ["β: of a proof", beta(lambdaPr(P, p), p), "β: premise 1 must be a term"],

  [
    "η_ty, in Γ↑",
    node("etaTy", ghostly(FUNCTION)),
    equal(
      lambda(NAT, (x) => apply(ghostly(FUNCTION), x)),
      ghostly(FUNCTION),
      FUNCTION,
    ),
  ],
  [
    "η_ty: of an intersection",
    node("etaTy", CONSTANT),
    `η_ty: the term's type must be of the form "function"`,
  ],

  [
    "Ir-Ty, in Γ↑",
    node("irTy", A, CONSTANT, g, n),
    equal(apply(CONSTANT, ghost(g)), apply(CONSTANT, ghost(n)), A),
  ],
  ["Ir-Ty: the result is a proposition", node("irTy", P, CONSTANT, g, n), "Ir-Ty: premise 1 must be a type"],
  [
    "Ir-Ty: another result type",
    node("irTy", B, CONSTANT, g, n),
    "Ir-Ty: the result type must be the given one, without the ghost",
  ],
  [
    "Ir-Ty: of a function",
    node("irTy", NAT, SUCC, g, n),
    `Ir-Ty: the term's type must be of the form "intersection"`,
  ],
  ["Ir-Ty: the left has another type", node("irTy", A, CONSTANT, a, n), "Ir-Ty: premise 3 has another type"],
  ["Ir-Ty: the right has another type", node("irTy", A, CONSTANT, n, a), "Ir-Ty: premise 4 has another type"],

  ["Ir-Pr", node("irPr", ZEROS, bindPr(P, packed), p, some(P)), equal(packed(p), packed(some(P)), ZEROS)],
  [
    "Ir-Pr: the result is a proposition",
    node("irPr", P, bindPr(P, p), p, p),
    "Ir-Pr: premise 1 must be a type",
  ],
  [
    "Ir-Pr: the body has another type",
    node("irPr", A, bindPr(P, n), p, p),
    "Ir-Pr: the body must be a term of the given type",
  ],
  [
    "Ir-Pr: over a value",
    node("irPr", NAT, bind(NAT, successor), n, ZERO),
    "Ir-Pr: premise 3 must be a proof",
  ],
  [
    "Ir-Pr: the left proves something else",
    node("irPr", NAT, bindPr(P, n), q, p),
    "Ir-Pr: premise 3 proves something else",
  ],
  [
    "Ir-Pr: the right proves something else",
    node("irPr", NAT, bindPr(P, n), p, q),
    "Ir-Pr: premise 4 proves something else",
  ],
]);

for (const { rule, tag, head, type, over, domain, inhabitant, stranger, mismatch, at, result } of [
  {
    rule: "η_ir",
    tag: "etaIr",
    head: "intersection",
    type: forall(NAT, about),
    over: bind,
    domain: NAT,
    inhabitant: g,
    stranger: a,
    mismatch: "has another type",
    at: ghost,
    result: about,
  },
  {
    rule: "η_pr",
    tag: "etaPr",
    head: "precondition",
    type: given(P, A),
    over: bindPr,
    domain: P,
    inhabitant: p,
    stranger: q,
    mismatch: "proves something else",
    at: (u: Term) => u,
    result: () => A,
  },
] as const) {
  const [left, right] = [some(type), ghostly(type)];
  const agree = (other: Term): Term =>
    over(domain, (x) => some(equal(apply(left, at(x)), apply(other, at(x)), result(x))));
  const proof = agree(right);
  judge([
    [rule, node(tag, left, right, inhabitant, proof), equal(left, right, type)],
    [
      `${rule}: of functions`,
      node(tag, SUCC, SUCC, inhabitant, proof),
      `${rule}: the term's type must be of the form "${head}"`,
    ],
    [
      `${rule}: the right has another type`,
      node(tag, left, SUCC, inhabitant, proof),
      `${rule}: premise 2 has another type`,
    ],
    [`${rule}: no inhabitant`, node(tag, left, right, stranger, proof), `${rule}: premise 3 ${mismatch}`],
    [
      `${rule}: the proof binds nothing`,
      node(tag, left, right, inhabitant, p),
      `${rule}: exactly one variable must be bound`,
    ],
    [
      `${rule}: the proof binds another type`,
      node(tag, left, right, inhabitant, bind(B, p)),
      `${rule}: the proof binds another type than the functions take`,
    ],
    [
      `${rule}: the proof is about other functions`,
      node(tag, left, right, inhabitant, agree(left)),
      `${rule}: the proof must equate the two functions at its variable`,
    ],
  ]);
}

test.run();
