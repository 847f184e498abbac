// The ordering that makes the rewriting of `auto` end.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  isGreater,
  make,
  newSymbol,
  parameter,
  TermBank,
  type Tree,
} from "../../../../bridge/proof/firstorder/trees.ts";
import { NAT, ZERO } from "../../../../bridge/term/term.ts";

const sort = new TermBank().newSort(NAT, "natural");
const [next, plus, times] = [1, 2, 2].map((arity) => {
  const symbol = newSymbol("function", "", Array(arity).fill(sort), sort, () => ZERO);
  return (...operands: Tree[]): Tree => make(symbol, operands);
});
const [a, b, c] = [0, 1, 2].map((position) => parameter(sort, position));

test("associativity and distributivity have a direction, and commutativity only at its instances", () => {
  const directions = (left: Tree, right: Tree, isStable: boolean): boolean[] => [
    isGreater(left, right, isStable),
    isGreater(right, left, isStable),
  ];
  assert.equal(directions(plus(plus(a, b), c), plus(a, plus(b, c)), true), [true, false]);
  assert.equal(directions(times(a, plus(b, c)), plus(times(a, b), times(a, c)), true), [true, false]);
  assert.equal(directions(plus(b, a), plus(a, b), true), [false, false]);
  assert.equal(directions(plus(b, a), plus(a, b), false), [true, false]);
});

test("long chains are compared", () => {
  const chain = (end: Tree): Tree =>
    Array(300)
      .fill(0)
      .reduce((inner) => next(inner), end);
  assert.equal([isGreater(chain(b), chain(a)), isGreater(chain(a), chain(b))], [true, false]);
});

test.run();
