// Work that can grow faster than a record does is counted in steps, and so falls under the limit.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { constructing, wide } from "./blowups.ts";
import { stepsOf } from "./verdict.ts";

test("a constructor takes a step for each parameter, though its root is shared", () => {
  assert.ok(stepsOf(wide(50, 51)) - stepsOf(wide(50, 1)) > 50 * 50);
});

test("so does each use of a constructor", () => {
  const using = (count: number): number => stepsOf(wide(50, 1), constructing(50, count, "uses"));
  assert.ok(using(51) - using(1) > 50 * 50);
});

test.run();
