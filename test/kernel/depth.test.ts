// Depth overflows neither the kernel's stack nor the encoder's. The default stack holds some 10,000 calls.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, applyAll, at, close, hypothesis, successor } from "../../bridge/term/build.ts";
import {
  FALSITY,
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import { definition, equal, forall, lambda, lambdaIr, rfl, theorem } from "./notation.ts";
import { ACCEPTED, verdict } from "./verdict.ts";

const DEPTH = 20_000;

function nest(innermost: Term, wrap: (inner: Term) => Term, depth: number = DEPTH): Term {
  let term = innermost;
  for (let level = 0; level < depth; level++) term = wrap(term);
  return term;
}

/** Each `have` is proved by the hypothesis that `uses` picks, and the last proves the claim. */
function haves(claim: Term, uses: (position: number) => number): Global[] {
  const hypotheses = Array.from({ length: DEPTH }, () => hypothesis(TRUTH));
  const proof = hypotheses.reduceRight<Term>(
    (rest, bound, position) =>
      apply(node("lambda", bound, rest), position === 0 ? TRIVIAL : at(hypotheses, uses(position))),
    at(hypotheses, DEPTH - 1),
  );
  return [theorem("haves", claim, proof)];
}

function deepLemma(depthOfClaim: number): Global[] {
  const statement = forall(NAT, (x) => equal(nest(x, successor), nest(x, successor)));
  const lemma = theorem(
    "lemma",
    statement,
    lambdaIr(NAT, (x) => rfl(nest(x, successor))),
  );
  const claim = equal(nest(ZERO, successor), nest(ZERO, successor, depthOfClaim));
  return [lemma, theorem("instance", claim, apply(globalUse(lemma), ZERO))];
}

function binders(specialise: (lemma: Term, values: Term[]) => Term): Global[] {
  const variables = Array.from({ length: DEPTH }, () => variable("x", "ghost", NAT));
  const first = at(variables, 0);
  const lemma = theorem(
    "lemma",
    close("pi", variables, equal(first, first)),
    close("lambda", variables, rfl(first)),
  );
  const values = variables.map(() => ZERO);
  return [lemma, theorem("instance", equal(ZERO, ZERO), specialise(globalUse(lemma), values))];
}

const MISFIT = "Declaration: its body does not fit its statement";

for (const [name, build, expected] of [
  ["haves, each using the last", () => haves(TRUTH, (position) => position - 1), ACCEPTED],
  ["haves, using far ones", () => haves(TRUTH, (position) => position >> 1), ACCEPTED],
  ["haves that prove something else", () => haves(FALSITY, () => 0), MISFIT],
  ["a deep term, generalised and specialised", () => deepLemma(DEPTH), ACCEPTED],
  ["deep terms that differ at the bottom", () => deepLemma(DEPTH - 1), MISFIT],
  ["binders, specialised at once", () => binders(applyAll), ACCEPTED],
  [
    "binders, specialised one by one",
    () => binders((lemma, values) => values.reduce((proof, value) => apply(proof, value), lemma)),
    ACCEPTED,
  ],
  [
    "lets",
    () => [
      definition(
        "lets",
        NAT,
        nest(ZERO, (inner) => apply(lambda(NAT, inner), ZERO)),
      ),
    ],
    ACCEPTED,
  ],
] as const) {
  test(name, () => assert.is(verdict(build()), expected));
}

test.run();
