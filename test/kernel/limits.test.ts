// The limit on steps, from both sides: what a record may take, and what it leaves to the next.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Checker } from "../../kernel/index.ts";
import { LIMITS } from "../../kernel/rejection.ts";
import { assemble, record } from "./assemble.ts";
import { constructing, wide } from "./blowups.ts";
import { ACCEPTED, outcome, stepsOf, TOO_MANY_STEPS } from "./verdict.ts";

/** Each use of a constructor takes a step for each parameter, and these are the quickest steps there are. */
const PARAMETERS = 8000;
const USES = 15_000;

function outcomes(...records: Uint8Array[]): string[] {
  const checker = new Checker();
  return records.map((bytes) => outcome(() => checker.check(bytes)));
}

test("the limits are those of docs/kernel.md", () => {
  assert.equal(LIMITS, { nodes: 20_000_000, forms: 10_000_000, rate: 256, reserve: 100_000_000 });
});

test("a record may take the reserve and its due, and no more; a rejected one takes nothing", () => {
  const datatype = wide(PARAMETERS, 1);
  // A long name adds bytes and no steps. Its length, like the record's, takes three bytes to write.
  const padded = (length: number): Uint8Array => constructing(PARAMETERS, 2 * USES, "x".repeat(length));
  const sample = padded(20_000);
  const needed = Math.ceil((stepsOf(datatype, sample) - LIMITS.reserve) / LIMITS.rate);
  const [short, enough] = [-1, 0].map((extra) => padded(20_000 + needed - sample.length + extra));
  assert.ok(short !== undefined && enough !== undefined);
  assert.equal([short.length, enough.length], [needed - 1, needed]);
  assert.equal(outcomes(datatype, short, enough), [ACCEPTED, TOO_MANY_STEPS, ACCEPTED]);
});

test("records share the reserve, and one that takes less than its due refills it, up to the brim", () => {
  const costly = (name: string): Uint8Array => constructing(PARAMETERS, USES, name);
  const idle = (letter: string): Uint8Array =>
    record("abbreviation", assemble("", "natType"), [], letter.repeat(LIMITS.reserve / LIMITS.rate));
  const found = outcomes(wide(PARAMETERS, 1), idle("x"), costly("a"), costly("b"), idle("y"), costly("b"));
  assert.equal(found, [ACCEPTED, ACCEPTED, ACCEPTED, TOO_MANY_STEPS, ACCEPTED, ACCEPTED]);
});

test.run();
