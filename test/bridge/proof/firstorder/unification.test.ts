// Matching and unification of trees. Here `p` and `q` are parameters, and `x`, `y` and `z` unknowns, made in that order.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { make, newSymbol, parameter, TermBank, unknown } from "../../../../bridge/proof/firstorder/trees.ts";
import { matches, resolve, unify } from "../../../../bridge/proof/firstorder/unification.ts";
import { NAT, ZERO } from "../../../../bridge/term/term.ts";

const bank = new TermBank();
const sort = bank.newSort(NAT, "natural");
const [a, f, g] = [0, 1, 2].map((arity) => {
  const symbol = newSymbol("function", "", Array(arity).fill(sort), sort, () => ZERO);
  return (...operands) => make(symbol, operands);
});
const [p, q] = [0, 1].map((position) => parameter(sort, position));
const [x, y, z] = [0, 1, 2].map(() => unknown(sort));

for (const [why, left, right, since, expected] of [
  ["a value is followed through other unknowns", g(x, f(y)), g(y, f(a())), 0, g(a(), f(a()))],
  ["symbols must agree", f(x), g(x, y), 0, undefined],
  ["no tree is a part of itself", x, f(x), 0, undefined],
  ["nor through another unknown", g(x, y), g(y, f(x)), 0, undefined],
  ["a parameter is not bound", f(p), f(a()), 0, undefined],
  ["but it may be a value", f(p), f(x), 0, f(p)],
  ["an earlier unknown is not bound", f(x), f(a()), x.serial, undefined],
  ["a later one is bound to it", f(x), f(z), x.serial, f(x)],
])
  test(`unification: ${why}`, () => {
    const unifier = unify(left, right, null, since);
    assert.is(unifier === undefined ? undefined : resolve(left, unifier), expected);
    if (unifier !== undefined) assert.is(resolve(right, unifier), expected);
  });

for (const [why, pattern, subject, expected] of [
  ["parameters get values", g(p, f(q)), g(a(), f(x)), [a(), x]],
  ["the subject may have the same parameters", g(p, q), g(q, f(p)), [q, f(p)]],
  ["a parameter has one value", g(p, p), g(x, y), undefined],
  ["the subject is not instantiated", g(p, a()), g(a(), q), undefined],
  ["sorts must agree", p, unknown(bank.newSort(NAT, "abstract")), undefined],
])
  test(`matching: ${why}`, () => {
    const bindings = [];
    const found = matches(pattern, subject, bindings) ? bindings : undefined;
    assert.is(found?.map(({ serial }) => serial).join(), expected?.map(({ serial }) => serial).join());
  });

test.run();
