// Arithmetic on linear forms, above all its rounding.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  add,
  floorDivide,
  gcd,
  negate,
  scale,
  tighten,
} from "../../../../../bridge/proof/arithmetic/search/linear.ts";
import { parseForm } from "./rows.ts";

for (const [a, b, quotient, divisor] of [
  [7n, 2n, 3n, 1n],
  [-7n, 2n, -4n, 1n],
  [9n, -6n, -2n, 3n],
  [-9n, -6n, 1n, 3n],
  [-6n, 3n, -2n, 3n],
  [0n, -5n, 0n, 5n],
] as const) {
  test(`floor quotient and gcd of ${a} and ${b}`, () => {
    assert.equal([floorDivide(a, b), gcd(a, b)], [quotient, divisor]);
  });
}

for (const [name, actual, expected] of [
  ["add drops what cancels", add(parseForm("2x + y"), parseForm("x - 1"), -2n), "y + 2"],
  ["scale by zero leaves no variable", scale(parseForm("x + 1"), 0n), "0"],
  ["tighten rounds a positive constant up", tighten(parseForm("4x - 6y + 1")), "2x - 3y + 1"],
  ["tighten rounds a negative constant up", tighten(parseForm("-3x - 5")), "-x - 1"],
  ["tighten keeps a constant row", tighten(parseForm("5")), "5"],
  ["negate", negate(parseForm("x - 3")), "4 - x"],
] as const) {
  test(name, () => assert.equal(actual, parseForm(expected)));
}

test.run();
