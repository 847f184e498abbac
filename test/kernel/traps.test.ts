// Arguments that look right and are false in the paper's model. Each is built whole, and must fail.
import { test } from "uvu";
import { apply, not } from "../../bridge/term/build.ts";
import {
  FALSITY,
  NAT,
  node,
  SUCC,
  type Term,
  TRIVIAL,
  TRUTH,
  UNIT,
  UNIT_TYPE,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import {
  about,
  arrow,
  bind,
  bindIr,
  bindPr,
  cases,
  definition,
  equal,
  exists,
  forall,
  g,
  ghost,
  lambda,
  lambdaIr,
  lambdaPr,
  n,
  ONE,
  P,
  p,
  rfl,
  sigma,
  some,
  sum,
  theorem,
  witness,
} from "./notation.ts";
import { ACCEPTED, GHOST_COMPUTES, judge, judgeDeclarations } from "./verdict.ts";

const same = (x: Term): Term => x;

/** left = right, from `whole`: leftRedex = rightRedex, and a proof that each redex is its side. */
function bothSides(whole: Term, [toLeft, toRight]: [Term, Term], left: Term, rightRedex: Term): Term {
  const half = node(
    "subst",
    bind(NAT, (x) => equal(x, rightRedex)),
    toLeft,
    whole,
  );
  return node(
    "subst",
    bind(NAT, (x) => equal(left, x)),
    toRight,
    half,
  );
}

/** left = right, from f ‖0‖ = f ‖1‖ by Ir-Ty, for an f that reduces to those two. */
function byIrrelevance(body: (x: Term) => Term): Term {
  const callee = lambdaIr(NAT, body);
  const [first, second] = [apply(callee, ghost(ZERO)), apply(callee, ghost(ONE))];
  const whole = node("irTy", NAT, callee, ZERO, ONE);
  return bothSides(whole, [node("beta", first), node("beta", second)], body(ZERO), second);
}

const UNION = exists(NAT, UNIT_TYPE);
const hidden = (x: Term): Term => node("pair", UNION, ghost(x), UNIT);
const reveal = (first: typeof bind, pair: Term): Term =>
  cases(
    bind(UNION, NAT),
    pair,
    first(NAT, (x) => bind(UNIT_TYPE, x)),
  );
const predecessor = (first: typeof bind, x: Term): Term =>
  node(
    "natrec",
    bind(NAT, NAT),
    x,
    ZERO,
    first(NAT, (y) => bind(NAT, y)),
  );
const SOME_NUMBER = exists(NAT, TRUTH);
const EMPTY = sigma(NAT, FALSITY);
const X = variable("X", "type");
const thunk = (result: Term): Term => lambdaIr(EMPTY, result);
const refuted = (x: Term): Term => cases(bind(EMPTY, FALSITY), x, bind(NAT, bindPr(FALSITY, same)));

judgeDeclarations([
  [
    "Ir-Ty and β_ir, on a constant",
    [
      theorem(
        "t",
        equal(ONE, ONE),
        byIrrelevance(() => ONE),
      ),
    ],
    ACCEPTED,
  ],
  ["Ir-Ty and β_ir, on the identity", [theorem("t", equal(ZERO, ONE), byIrrelevance(same))], GHOST_COMPUTES],
  [
    "a type parameter may be empty",
    [theorem("t", exists(X, TRUTH), node("pair", exists(X, TRUTH), UNIT, TRIVIAL), [X])],
    "Wit: premise 2 has another type",
  ],
  ["the empty subset is empty", [theorem("t", forall(EMPTY, FALSITY), lambdaIr(EMPTY, refuted))], ACCEPTED],
  [
    "an unused variable is not dropped",
    [theorem("t", FALSITY, lambdaIr(EMPTY, refuted))],
    "Declaration: its body does not fit its statement",
  ],
  [
    "a witness does not become a value",
    [
      definition(
        "d",
        NAT,
        cases(
          bindPr(SOME_NUMBER, NAT),
          node("pair", SOME_NUMBER, ONE, TRIVIAL),
          bind(NAT, (x) => bindPr(TRUTH, x)),
        ),
      ),
    ],
    "Let-Exists: a proof cannot flow into a program",
  ],
]);

judge([
  // Γ↑ is not a mode.
  [
    "a ghost bound before an equation is upgraded",
    forall(NAT, (x) => equal(lambdaIr(NAT, x), lambdaIr(NAT, g), forall(NAT, NAT))),
    ACCEPTED,
  ],
  ["a ghost bound inside an equation is not", about(lambdaIr(NAT, same), forall(NAT, NAT)), GHOST_COMPUTES],
  ["nor is one bound inside a ghost argument", ghost(lambdaIr(NAT, same)), GHOST_COMPUTES],
  ["nor is one bound inside a proof", rfl(lambdaIr(NAT, same)), GHOST_COMPUTES],
  [
    "an outer ghost does not hide an inner one",
    rfl(lambdaIr(NAT, (x) => apply(lambda(NAT, x), g))),
    GHOST_COMPUTES,
  ],
  [
    "an inner value does not hide an outer ghost",
    lambdaIr(NAT, (x) => lambda(NAT, (y) => apply(lambda(NAT, y), x))),
    GHOST_COMPUTES,
  ],
  ["β_repr: the ghost computes", node("beta", reveal(bindIr, hidden(ONE))), GHOST_COMPUTES],
  [
    "β_repr: the ghost is bound as a value",
    node("beta", reveal(bind, hidden(ONE))),
    "Let-Ir: a branch must bind a ghost variable",
  ],
  ["β_zero: the ghost computes", node("beta", predecessor(bindIr, ZERO)), GHOST_COMPUTES],
  ["β_succ: the ghost computes", node("beta", predecessor(bindIr, ONE)), GHOST_COMPUTES],
  [
    "β_succ: the ghost is bound as a value",
    node("beta", predecessor(bind, ONE)),
    "Natrec: a branch must bind a ghost variable",
  ],

  // No function extensionality.
  [
    "η_ir is not for functions",
    node(
      "etaIr",
      SUCC,
      SUCC,
      ZERO,
      bind(NAT, (x) => rfl(apply(SUCC, x))),
    ),
    `η_ir: the term's type must be of the form "intersection"`,
  ],
  [
    "Subst takes no equation from under a binder",
    node(
      "subst",
      bind(NAT, (x) => equal(lambda(NAT, x), SUCC, arrow(NAT, NAT))),
      bind(NAT, rfl),
      rfl(SUCC),
    ),
    "Subst: premise 2 must not bind variables",
  ],

  // Equality moves propositions, not terms.
  [
    "Subst is no cast",
    node("subst", bind(NAT, about), p, witness(n)),
    "Subst: the motive must be a proposition",
  ],
  [
    "a refined value is not its content",
    apply(SUCC, some(sigma(NAT, TRUTH))),
    "App: premise 2 has another type",
  ],

  // Proofs never flow into programs.
  [
    "excluded middle decides nothing",
    cases(bindPr(sum(P, not(P)), NAT), node("lem", P), bindPr(P, ZERO), bindPr(not(P), ONE)),
    "Cases-Or: a proof cannot flow into a program",
  ],
  [
    "a disjunction is not a sum",
    apply(lambda(sum(NAT, NAT), ZERO), node("lem", P)),
    "App: premise 2 must be a term",
  ],
  [
    "a proof does not return a term",
    apply(SUCC, apply(lambdaPr(P, same), p)),
    "App: premise 2 must be a term",
  ],

  // Types may be empty.
  [
    "η_ir over an empty type",
    node(
      "etaIr",
      thunk(ZERO),
      thunk(ONE),
      ZERO,
      bind(EMPTY, (x) =>
        node("absurd", equal(apply(thunk(ZERO), ghost(x)), apply(thunk(ONE), ghost(x))), refuted(x)),
      ),
    ),
    "η_ir: premise 3 has another type",
  ],
  [
    "η_pr over ⊥",
    node("etaPr", lambdaPr(FALSITY, ZERO), lambdaPr(FALSITY, ONE), TRIVIAL, bindPr(FALSITY, same)),
    "η_pr: premise 3 proves something else",
  ],

  // The result type of Ir-Ty does not mention the ghost.
  [
    "Ir-Ty at a dependent type",
    node("irTy", about(ZERO), lambdaIr(NAT, witness), ZERO, ONE),
    "Ir-Ty: the result type must be the given one, without the ghost",
  ],
]);

test.run();
