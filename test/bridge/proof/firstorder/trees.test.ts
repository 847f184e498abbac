// The ordering that makes the rewriting of `auto` end.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  type Expression,
  isGreater,
  make,
  newOperator,
  newSort,
  parameter,
} from "../../../../bridge/tactics/induction/expressions.ts";
import { NAT, ZERO } from "../../../../bridge/term/term.ts";

const sort = newSort(NAT, "natural");
const [next, plus, times] = [1, 2, 2].map((arity) => {
  const operator = newOperator("function", "", Array(arity).fill(sort), sort, () => ZERO);
  return (...operands: Expression[]): Expression => make(operator, operands);
});
const [a, b, c] = [0, 1, 2].map((position) => parameter(sort, position));

test("associativity and distributivity have a direction, and commutativity only at its instances", () => {
  const directions = (left: Expression, right: Expression, isStable: boolean): boolean[] => [
    isGreater(left, right, isStable),
    isGreater(right, left, isStable),
  ];
  assert.equal(directions(plus(plus(a, b), c), plus(a, plus(b, c)), true), [true, false]);
  assert.equal(directions(times(a, plus(b, c)), plus(times(a, b), times(a, c)), true), [true, false]);
  assert.equal(directions(plus(b, a), plus(a, b), true), [false, false]);
  assert.equal(directions(plus(b, a), plus(a, b), false), [true, false]);
});

test("long chains are compared", () => {
  const chain = (end: Expression): Expression =>
    Array(300)
      .fill(0)
      .reduce((inner) => next(inner), end);
  assert.equal([isGreater(chain(b), chain(a)), isGreater(chain(a), chain(b))], [true, false]);
});

test.run();
