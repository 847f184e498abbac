// The encoder shares what it can, writes the same bytes every time, and is undone by the loader.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate } from "../../../bridge/certificate/bytes.ts";
import { encodeDeclaration, rootsOf } from "../../../bridge/certificate/encode.ts";
import { loadDeclaration } from "../../../bridge/certificate/load.ts";
import { apply, at, hypothesis, successor } from "../../../bridge/term/build.ts";
import { same } from "../../../bridge/term/compare.ts";
import {
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  unknown,
  variable,
  ZERO,
} from "../../../bridge/term/term.ts";
import { decodePayload, decodeRecord, type Tag } from "../../../kernel/decode.ts";
import {
  both,
  definition,
  equal,
  forall,
  given,
  lambdaIr,
  lambdaPr,
  ONE,
  rfl,
  theorem,
} from "../../kernel/notation.ts";
import { SAMPLES } from "../../kernel/samples.ts";
import { ACCEPTED, recordOf, verdict } from "../../kernel/verdict.ts";

function countOf(wanted: Tag, global: Global): number {
  return [...decodePayload(encodeDeclaration(global).payload).nodes].filter(({ tag }) => tag === wanted)
    .length;
}

/** A proof of ⊤ that holds the given proofs of ⊤. */
function holding(...proofs: Term[]): Term {
  return apply(
    proofs.reduce((rest) => lambdaPr(TRUTH, rest), TRIVIAL),
    ...proofs,
  );
}

function doubled(times: number): Term {
  return times === 0 ? TRIVIAL : ((half) => holding(half, half))(doubled(times - 1));
}

/** Proves ⊤ from a proof of x = x. */
const about = (x: Term): Term => apply(lambdaPr(equal(x, x), TRIVIAL), rfl(x));
const under = (body: (x: Term) => Term): Term => apply(lambdaIr(NAT, body), ZERO);
const CLOSED = about(ONE);
const x = variable("x", "ghost", NAT);
const ABOUT_X = about(x);
const OVER_X = apply(node("lambda", x, ABOUT_X), ZERO);
const PARTIAL = apply(
  lambdaIr(NAT, (y) => lambdaPr(TRUTH, lambdaPr(TRUTH, about(y)))),
  ZERO,
);

for (const [name, proof, tag, count] of [
  ["equal terms are one node", holding(about(successor(ZERO)), about(successor(ZERO))), "rfl", 1],
  ["a proof that doubles 60 times", doubled(60), "apply", 60],
  [
    "a lemma met under a binder serves outside",
    holding(
      under(() => CLOSED),
      CLOSED,
    ),
    "equal",
    1,
  ],
  [
    "a lemma about an outer variable serves under two inner ones",
    under((y) =>
      ((lemma) =>
        holding(
          under(() => lemma),
          under(() => lemma),
        ))(about(y)),
    ),
    "proofVariable",
    3,
  ],
  [
    "a term under two binders of its variable is two nodes",
    holding(OVER_X, apply(node("lambda", x, ABOUT_X), ONE)),
    "rfl",
    2,
  ],
  [
    "a variable that is bound again inside its binder",
    apply(node("lambda", x, holding(ABOUT_X, OVER_X, ABOUT_X)), ONE),
    "rfl",
    2,
  ],
  ["nested uses are one application", apply(apply(PARTIAL, TRIVIAL), TRIVIAL), "apply", 2],
  [
    "a partial use that recurs is a node",
    holding(...[TRIVIAL, holding(TRIVIAL)].map((each) => apply(PARTIAL, each, each))),
    "apply",
    6,
  ],
] as const) {
  test(name, () => {
    const global = theorem("t", TRUTH, proof);
    assert.equal([verdict([global]), countOf(tag, global)], [ACCEPTED, count]);
  });
}

test("the bytes depend on the terms alone", () => {
  const build = (): Global =>
    theorem(
      "t",
      forall(NAT, (y) => given(equal(y, y), both(TRUTH, TRUTH))),
      lambdaIr(NAT, (y) => lambdaPr(equal(y, y), node("pair", both(TRUTH, TRUTH), about(y), about(y)))),
    );
  const global = build();
  assert.equal([recordOf(global), recordOf(build())], [recordOf(global), recordOf(global)]);
});

test("the example of docs/certificate.md", () => {
  const global = theorem(
    "refl",
    forall(NAT, (y) => equal(y, y)),
    lambdaIr(NAT, rfl),
  );
  const header = "45525443 01 01 35 8bdfa09e06 01 00 047265666c 00 27 010178 020408 09";
  const nodes = "0900 02000100 0f03010000 06020100 0d0100 02000104 1c0100 06020100 140100";
  assert.is(
    Buffer.from(encodeCertificate([recordOf(global)])).toString("hex"),
    (header + nodes).replaceAll(" ", ""),
  );
});

test("references are listed once, in order of use", () => {
  const [first, second] = [theorem("first", TRUTH, TRIVIAL), theorem("second", TRUTH, TRIVIAL)];
  const proof = holding(globalUse(second), globalUse(first), globalUse(second));
  assert.equal(
    encodeDeclaration(theorem("t", TRUTH, proof)).references.map(({ name }) => name),
    ["second", "first"],
  );
});

for (const [name, global, message] of [
  ["a free variable", theorem("t", TRUTH, ABOUT_X), /the variable "x" is used outside its binder/],
  [
    "a variable after its binder",
    theorem("t", TRUTH, holding(OVER_X, ABOUT_X)),
    /the variable "x" is used outside its binder/,
  ],
  ["a hole", definition("d", NAT, unknown("term")), /a hole is not filled/],
] as const) {
  test(`${name} is refused`, () => assert.throws(() => encodeDeclaration(global), message));
}

for (const original of SAMPLES) {
  test(`${original.name} comes back from its record`, () => {
    const resolve = ({ name }: { name: string }): Global =>
      at(
        SAMPLES,
        SAMPLES.findIndex((each) => each.name === name),
      );
    const loaded = loadDeclaration(decodeRecord(recordOf(original)), resolve);
    // A theorem is loaded without its proof.
    const expected = original.kind === "theorem" ? { ...original, body: undefined } : original;
    assert.equal(recordOf(loaded), recordOf(expected));
    assert.ok(rootsOf(loaded).every((root, position) => same(root, at(rootsOf(expected), position))));
  });
}

/** Reads numbers as a proof of ⊤ with nested hypotheses, which reuses its parts wherever they are in scope. */
function tangled(choices: readonly number[]): Term {
  const parts: { proof: Term; needs: ReadonlySet<Term> }[] = [{ proof: TRIVIAL, needs: new Set() }];
  let next = 0;
  const choose = (): number => choices[next++] ?? 0;
  const build = (scope: readonly Term[]): (typeof parts)[number] => {
    const choice = choose() % 5;
    if (choice < 2) {
      const usable = parts.filter(({ needs }) => [...needs].every((each) => scope.includes(each)));
      return at(usable, choose() % usable.length);
    }
    const bound = hypothesis(TRUTH);
    if (choice > 2) parts.push({ proof: bound, needs: new Set([bound]) });
    const [body, value] = [build(choice > 2 ? [...scope, bound] : scope), build(scope)];
    const needs = new Set([...body.needs, ...value.needs].filter((each) => each !== bound));
    parts.push({ proof: apply(node("lambda", bound, body.proof), value.proof), needs });
    return at(parts, parts.length - 1);
  };
  return build([]).proof;
}

test("every variable is given a context that the kernel accepts", () => {
  const choices = fc.array(fc.integer({ min: 0, max: 999 }), { minLength: 150, maxLength: 150 });
  fc.assert(
    fc.property(choices, (each) => assert.is(verdict([theorem("t", TRUTH, tangled(each))]), ACCEPTED)),
    { numRuns: 400, seed: 1 },
  );
});

test.run();
