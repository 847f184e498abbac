// The search for lemmas about products, on plain data. A lemma counts only once its premises follow linearly.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Elimination } from "../../../../../bridge/proof/arithmetic/search/elimination.ts";
import { add, constant, negate, scale } from "../../../../../bridge/proof/arithmetic/search/linear.ts";
import { certificate } from "../../../../../bridge/proof/arithmetic/search/positivity.ts";
import { refute } from "../../../../../bridge/proof/arithmetic/search/refute.ts";
import { Ring, single } from "../../../../../bridge/proof/arithmetic/search/ring.ts";

const LEAVES = "abcdefghxy";

/** Reads comma-separated comparisons such as `4ac <= bb`. */
function parse(ring, text) {
  const side = (sum) =>
    (sum.replaceAll(" ", "").match(/[+-]?[^+-]+/g) ?? []).reduce((total, term) => {
      const leaves = [...term.replace(/[^a-z]/g, "")].map((letter) => LEAVES.indexOf(letter));
      const size = BigInt(/\d+/.exec(term)?.[0] ?? 1);
      return add(total, single(ring.monomialOf(leaves)), term.startsWith("-") ? -size : size);
    }, constant(0n));
  const system = { rows: [], equations: [] };
  for (const [left, relation, right] of text.split(",").map((each) => each.split(/(<=|<|=)/))) {
    const form = add(add(side(left), side(right), -1n), constant(relation === "<" ? 1n : 0n));
    (relation === "=" ? system.equations : system.rows).push(form);
  }
  return system;
}

const isAbsurd = (rows) => refute(rows, { splits: 0, tick: () => undefined }).kind === "refuted";
const bothWays = (form) => [form, scale(form, -1n)];

function isRefutedBy(ring, { rows, equations }, lemmas) {
  const known = [...rows, ...equations.flatMap(bothWays)];
  const follows = (form) => isAbsurd([...known, negate(form)]);
  for (const { kind, factors } of lemmas) {
    const product = ring.multiply(...factors);
    if (kind === "multiple" && bothWays(factors[0]).every(follows)) known.push(...bothWays(product));
    if (kind === "signs" && (factors[0] === factors[1] || factors.every(follows)))
      known.push(scale(product, -1n));
  }
  return isAbsurd(known);
}

for (const [text, isUnsatisfiable] of [
  ["4xx + 9yy < 12xy", true],
  ["4xx + 9yy < 13xy", false],
  ["axx + bx + c = 0, bb < 4ac", true],
  ["axx + bx + c = 0, bb < 5ac", false],
  ["aadd + bbcc < 2abcd", true],
  ["a <= b, bbb < aaa", true],
  ["a <= b, bb < aa", false],
  ["0 < b, 0 < d, 0 < f, ad <= cb, cf <= ed, eb < af", true],
  ["0 < b, 0 < f, ad <= cb, cf <= ed, eb < af", false],
  ["xy = 1, xx = y, 1 < yyy", true],
  ["x = a + b, xx < aa + 2ab + bb", true],
]) {
  test(`${isUnsatisfiable ? "refutes" : "leaves"} ${text}`, () => {
    const ring = new Ring(
      [...LEAVES].map((_, leaf) => [leaf]),
      () => undefined,
    );
    const system = parse(ring, text);
    const stages = isUnsatisfiable ? ["divisors", "neighbours", "degree", "higher"] : ["divisors"];
    const lemmas = certificate(ring, new Elimination(ring, system), stages);
    assert.not(isRefutedBy(ring, system, []));
    assert.is(lemmas !== undefined, isUnsatisfiable);
    if (lemmas !== undefined) assert.ok(isRefutedBy(ring, system, lemmas));
  });
}

test.run();
