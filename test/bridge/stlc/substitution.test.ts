// Substitution and regularity, and how erasure meets them, on generated open terms.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { typeOf as checkErased } from "../../../bridge/stlc/check.ts";
import { eraseTerm, eraseType, eraseVariable } from "../../../bridge/stlc/erase.ts";
import { substitute as substituteErased } from "../../../bridge/stlc/substitute.ts";
import { freeVariables, SUCC } from "../../../bridge/stlc/terms.ts";
import { close, successor } from "../../../bridge/term/build.ts";
import { mentions, substitute } from "../../../bridge/term/substitute.ts";
import { NAT, node, UNIT, variable, ZERO } from "../../../bridge/term/term.ts";
import { typeOf } from "../../../bridge/term/typing.ts";
import { Rejection } from "../../../kernel/index.ts";
import { alphaEqual } from "./alpha.ts";
import { RULES, rulesOf } from "./coverage.ts";
import { Generator } from "./generator.ts";
import { variable as erasedVariable, lambda, pair } from "./notation.ts";

const COUNT = Number(process.env.TEST_PROGRAMS ?? 400);

const generator = await Generator.open();
const samples = Array.from({ length: COUNT }, (_, seed) => generator.substitution(seed));

function forEachSample(check) {
  for (const [seed, sample] of samples.entries()) {
    try {
      check(sample);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}

/** Has the kernel check context ⊢ term : type. */
function admitTerm(parameters, context, term, type) {
  generator.admit(
    generator.declaration(parameters, close("pi", context, type), close("lambda", context, term)),
  );
}

/** Has the kernel check context ⊢ type ty. */
function admitType(parameters, context, type) {
  generator.admit(generator.declaration([...parameters, ...context], type));
}

function admitSubstituted({ parameters, from, term, type, to, values }) {
  admitTerm(parameters, to, substitute(term, from, values), substitute(type, from, values));
}

/** [|σ|]|a| */
function erasedFirst({ from, term, values }) {
  const erased = new Map(from.map((each, position) => [eraseVariable(each), eraseTerm(values[position])]));
  return substituteErased(eraseTerm(term), erased);
}

/** |[σ]a| */
function erasedLast({ from, term, values }) {
  return eraseTerm(substitute(term, from, values));
}

const isRejection = (error) => error instanceof Rejection;

test("each rule is used, and each kind of variable is replaced", () => {
  const used = samples.map(({ term }) => rulesOf(term));
  assert.equal(
    RULES.filter((rule) => !used.some((rules) => rules.has(rule))),
    [],
  );
  const counts = {
    "a value that is computed with": ({ term }) => freeVariables(eraseTerm(term)).size > 0,
    "a ghost": ({ term, from }) =>
      mentions(
        term,
        from.filter(({ mode }) => mode === "ghost"),
      ),
    "a proof": ({ term, from }) =>
      mentions(
        term,
        from.filter(({ mode }) => mode === "proof"),
      ),
    "a variable of the type": ({ type, from }) => mentions(type, from),
    "an open result": (sample) => freeVariables(erasedLast(sample)).size > 0,
    "a type parameter": ({ term, parameters }) => mentions(term, parameters),
  };
  for (const [what, has] of Object.entries(counts)) {
    assert.ok(samples.filter(has).length >= COUNT / 50, `too few have ${what}`);
  }
});

test("the kernel accepts each open term", () => {
  forEachSample(({ parameters, from, term, type }) => admitTerm(parameters, from, term, type));
});

test("substitution: it accepts the substituted term at the substituted type", () => {
  forEachSample(admitSubstituted);
});

test("…but not after a substitution of the wrong type, or of a ghost for a value", () => {
  const [x, ghost] = [variable("x", "value", NAT), variable("g", "ghost", NAT)];
  const sample = { parameters: [], from: [x], term: successor(x), type: NAT, to: [ghost] };
  admitSubstituted({ ...sample, values: [ZERO] });
  assert.throws(() => admitSubstituted({ ...sample, values: [UNIT] }), isRejection);
  assert.throws(() => admitSubstituted({ ...sample, values: [ghost] }), isRejection);
});

test("regularity: the type that the rules give a term is well formed, before and after substitution", () => {
  forEachSample(({ parameters, from, term, to, values }) => {
    admitType(parameters, from, typeOf(term));
    admitType(parameters, to, typeOf(substitute(term, from, values)));
  });
});

test("…but not every type is", () => {
  const x = variable("x", "value", NAT);
  assert.throws(() => admitType([], [], node("sigma", x, node("equal", NAT, x, UNIT))), isRejection);
});

test("erasure is well typed in the erased context, and so is its substitution", () => {
  forEachSample((sample) => {
    const { from, term, type, to, values } = sample;
    assert.ok(checkErased(eraseTerm(term), from.map(eraseVariable)) === eraseType(type));
    assert.ok(checkErased(erasedFirst(sample), to.map(eraseVariable)) === eraseType(type));
    assert.ok(eraseType(substitute(type, from, values)) === eraseType(type));
  });
});

test("erasure commutes with substitution", () => {
  forEachSample((sample) => assert.ok(alphaEqual(erasedFirst(sample), erasedLast(sample))));
});

test("…and the comparison sees a substitution that is left out", () => {
  const open = samples.filter(({ term }) => freeVariables(eraseTerm(term)).size > 0);
  for (const sample of open) assert.not(alphaEqual(eraseTerm(sample.term), erasedLast(sample)));
});

const [x, y, z] = ["x", "y", "z"].map((name) => erasedVariable(name));

test("substitution in λstlc does not capture, and stops at a binder of the same variable", () => {
  const result = substituteErased(lambda(y, pair(x, y)), new Map([[x, y]]));
  assert.ok(alphaEqual(result, lambda(z, pair(y, z))));
  assert.not(alphaEqual(result, lambda(y, pair(y, y))));
  const swapped = substituteErased(
    pair(x, lambda(x, pair(x, y))),
    new Map([
      [x, y],
      [y, x],
    ]),
  );
  assert.ok(alphaEqual(swapped, pair(y, lambda(z, pair(z, x)))));
});

test("substitution in λstlc keeps what is shared", () => {
  let term = x;
  for (let depth = 0; depth < 100; depth++) term = pair(lambda(y, term), lambda(z, term));
  assert.is(freeVariables(substituteErased(term, new Map([[x, SUCC]]))).size, 0);
});

test.run();
