// Damaged certificates get a verdict, and the damage reaches the rules. run-fuzz.ts tries a million.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fuzz } from "./fuzz.ts";
import { ACCEPTED } from "./verdict.ts";

test("no exception other than a Rejection, and no limit is reached", () => {
  const { verdicts } = fuzz(10_000, 1);
  assert.is(verdicts.of("Limit"), 0);
  for (const rule of [ACCEPTED, "Format", "Scope", "Bind", "Declaration"])
    assert.ok(verdicts.of(rule) >= 100, rule);
  assert.ok(verdicts.size >= 30);
});

test.run();
