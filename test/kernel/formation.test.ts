// Contexts, types and propositions are well formed.
import { test } from "uvu";
import { FALSITY, NAT, node, type Term, TRUTH, UNIT_TYPE, variable, ZERO } from "../../bridge/term/term.ts";
import {
  A,
  a,
  about,
  arrow,
  B,
  b,
  both,
  equal,
  exists,
  forall,
  g,
  given,
  ILL_FORMED_PROPOSITION,
  ILL_FORMED_TYPE,
  n,
  P,
  p,
  Q,
  sigma,
  sum,
} from "./notation.ts";
import { ACCEPTED, ILL_FORMED, judge } from "./verdict.ts";

const reflexive = (x: Term): Term => equal(x, x);

for (const [rule, former, variableRule, mention] of [
  ["Fn-WF", arrow, "Var", about],
  ["Pair-WF", sigma, "Var", about],
  ["Intr-WF", forall, "Var-Ir", about],
  ["Union-WF", exists, "Var-Ir", about],
  ["Set-WF", sigma, "Var", reflexive],
  ["Univ-WF", forall, "Var-Ir", reflexive],
  ["Exists-WF", exists, "Var-Ir", reflexive],
] as const) {
  judge([
    [rule, former(NAT, mention), ACCEPTED],
    [
      `${rule}: the domain is a proposition`,
      former(P, mention(n)),
      `${variableRule}: premise 1 must be a type`,
    ],
    [`${rule}: the domain is ill formed`, former(ILL_FORMED_TYPE, mention(n)), ILL_FORMED],
    [`${rule}: the body takes the variable at another type`, former(A, mention), ILL_FORMED],
  ]);
}

const ZEROS = sigma(NAT, (x) => equal(x, ZERO));
for (const [rule, former, mention] of [
  ["Pre-WF", given, (x: Term) => about(x, ZEROS)],
  ["Imp-WF", given, (x: Term) => equal(x, x, ZEROS)],
  ["And-WF", both, (x: Term) => equal(x, x, ZEROS)],
] as const) {
  const body = (u: Term): Term => mention(node("pair", ZEROS, n, u));
  judge([
    [rule, former(P, body), ACCEPTED],
    [`${rule}: the domain is a type`, former(NAT, body(p)), "Var-Pr: premise 1 must be a proposition"],
    [`${rule}: the domain is ill formed`, former(ILL_FORMED_PROPOSITION, body(p)), ILL_FORMED],
    [`${rule}: the body needs another hypothesis`, former(Q, body), "Set: premise 3 proves something else"],
  ]);
}

judge([
  ["Unit-WF", UNIT_TYPE, ACCEPTED],
  ["Nats-WF", NAT, ACCEPTED],
  ["True-WF", TRUTH, ACCEPTED],
  ["False-WF", FALSITY, ACCEPTED],
  ["a type parameter is a type", A, ACCEPTED],

  ["Fn-WF: the body is a term", arrow(NAT, n), "Pi-WF: a term cannot range over a value variable"],
  ["Intr-WF: the body is a proof", forall(NAT, p), "Pi-WF: a proof cannot range over a ghost variable"],
  [
    "Univ-WF: the variable is a value",
    arrow(NAT, P),
    "Pi-WF: a proposition cannot range over a value variable",
  ],
  ["Pair-WF: the body is a term", sigma(NAT, n), "Sigma-WF: a value variable cannot be paired with a term"],
  ["And-WF: the body is a type", both(P, NAT), "Sigma-WF: a proof variable cannot be paired with a type"],
  [
    "no product ranges over types",
    node("pi", variable("X", "type"), NAT),
    "Pi-WF: a type cannot range over a type variable",
  ],
  [
    "no pair holds a type",
    node("sigma", variable("X", "type"), NAT),
    "Sigma-WF: a type variable cannot be paired with a type",
  ],

  ["Coprod-WF", sum(A, B), ACCEPTED],
  ["Coprod-WF: the left is a term", sum(a, B), "Sum-WF: premise 1 must be a type or a proposition"],
  ["Coprod-WF: the right is a proposition", sum(A, P), "Coprod-WF: premise 2 must be a type"],
  ["Or-WF", sum(P, Q), ACCEPTED],
  ["Or-WF: the left is a proof", sum(p, Q), "Sum-WF: premise 1 must be a type or a proposition"],
  ["Or-WF: the right is a type", sum(P, A), "Or-WF: premise 2 must be a proposition"],

  ["Eq-WF", equal(a, a, A), ACCEPTED],
  ["Eq-WF: both sides are typed in Γ↑", equal(g, g), ACCEPTED],
  ["Eq-WF: at a proposition", equal(p, p, P), "Eq-WF: premise 1 must be a type"],
  ["Eq-WF: the left has another type", equal(b, a, A), "Eq-WF: premise 2 has another type"],
  ["Eq-WF: the right has another type", equal(a, b, A), "Eq-WF: premise 3 has another type"],
]);

test.run();
