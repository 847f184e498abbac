// The paper's theorems about closed terms, on generated programs: they are well typed before and after erasure,
// they do not reach `error`, and their results meet their refinements.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkDefinition, IllTyped } from "../../../bridge/stlc/check.ts";
import { eraseDefinition } from "../../../bridge/stlc/erase.ts";
import { showErasure } from "../../../bridge/stlc/print.ts";
import { apply, hypothesis, successor } from "../../../bridge/term/build.ts";
import { FALSITY, globalUse, NAT, node, TRIVIAL, UNIT, variable, ZERO } from "../../../bridge/term/term.ts";
import { typeOf } from "../../../bridge/term/typing.ts";
import { Rejection } from "../../../kernel/index.ts";
import { RULES, rulesOf } from "./coverage.ts";
import { Generator } from "./generator.ts";
import { run, satisfies, showResult } from "./results.ts";

const COUNT = Number(process.env.TEST_PROGRAMS ?? 600);

const generator = await Generator.open();
const { library } = generator.workspace;
const programs = Array.from({ length: COUNT }, (_, seed) => {
  const global = generator.definition(seed, { firstOrder: seed % 2 === 0 });
  const call = generator.saturated(seed, globalUse(global));
  return { seed, global, call, outcome: run(call) };
});

function forEachProgram(check) {
  for (const program of programs) {
    try {
      check(program);
    } catch (error) {
      error.message = `seed ${program.seed}: ${error.message}`;
      throw error;
    }
  }
}

function exactly(number) {
  return globalUse(generator.workspace.find({ module: "", name: "Exactly" }), [library.numeral(number)]);
}

const isRejection = (error) => error instanceof Rejection;

test("a seed always gives the same program", () => {
  const shown = () => showErasure(generator.definition(7)).replace(/^\S+/, "");
  assert.is(shown(), shown());
});

test("each rule is used by at least one program in a hundred", () => {
  const used = programs.map(({ global }) => rulesOf(global.body));
  assert.equal(
    RULES.filter((rule) => used.filter((rules) => rules.has(rule)).length < COUNT / 100),
    [],
  );
});

test("the kernel accepts each program, and each call of it", () => {
  forEachProgram(({ global, call }) => {
    generator.admit(global);
    generator.admit(generator.declaration([], typeOf(call), call));
  });
});

test("…but not a term at another type", () => {
  assert.throws(() => generator.admit(generator.declaration([], NAT, UNIT)), isRejection);
});

test("the erasure of each has the erased type", () => {
  forEachProgram(({ global }) => checkDefinition(eraseDefinition(global)));
});

test("…but not that of a term that computes with a ghost", () => {
  const ghost = variable("n", "ghost", NAT);
  const leak = generator.declaration([], node("pi", ghost, NAT), node("lambda", ghost, successor(ghost)));
  assert.throws(() => generator.admit(leak), isRejection);
  assert.throws(
    () => showErasure(leak),
    (error) => error instanceof IllTyped,
  );
});

test("evaluation never reaches error", () => {
  forEachProgram(({ outcome }) => assert.is.not(outcome?.kind, "error"));
  const finished = programs.filter(({ outcome }) => outcome !== undefined);
  assert.ok(finished.length > 0.98 * COUNT, `only ${finished.length} finish`);
  const risky = finished.filter(({ global }) => rulesOf(global.body).has("Absurd"));
  assert.ok(risky.length > COUNT / 4, `only ${risky.length} have an absurd`);
});

test("…but it does when a false precondition is passed off as proved", () => {
  const assumed = hypothesis(FALSITY);
  const forged = apply(node("lambda", assumed, node("absurd", NAT, assumed)), TRIVIAL);
  assert.throws(() => generator.admit(generator.declaration([], NAT, forged)), isRejection);
  assert.equal(run(forged), { kind: "error" });
});

test("a result satisfies its refinements", () => {
  let refined = 0;
  forEachProgram(({ call, outcome }) => {
    if (outcome === undefined) return;
    const tally = { equations: 0 };
    const truth = satisfies(outcome.value, typeOf(call), tally);
    assert.is.not(truth, false);
    if (truth && tally.equations > 0) refined++;
  });
  assert.ok(refined > COUNT / 4, `only ${refined} have a refinement that is decided`);
});

test("…but not when its proof is forged", () => {
  const forged = node("pair", exactly(2n), ZERO, node("rfl", ZERO));
  assert.throws(() => generator.admit(generator.declaration([], exactly(2n), forged)), isRejection);
  assert.is(satisfies(run(forged).value, exactly(2n)), false);
  assert.is(satisfies(2n, exactly(2n)), true);
});

test("a first-order result can be written out", () => {
  forEachProgram(({ seed, global, outcome }) => {
    if (seed % 2 === 1 || outcome === undefined) return;
    assert.not.match(showResult(outcome.value, global.statement), /function|undefined|object/);
  });
});

test.run();
