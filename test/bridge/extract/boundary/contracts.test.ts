// On generated signatures, each wrong value that a caller supplies is refused, and each untestable claim is listed.
//
// A model of a type has its text, a way to `make` a value as the caller, and a way to `use` one that the module gave.
// The function under test is the identity, so every part of the type is crossed in both directions.
// Its result goes through it again, since a function that comes back must be as well guarded as a new one.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile, extracted } from "../compile.ts";
import { obligationsOf } from "./obligations.ts";

const PRELUDE = "data Tree (A: Type) := leaf | node (left: Tree A) (value: A) (right: Tree A)";

/** Numbers below a bound, the same for the same seed. */
function chooser(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 20)), { seed, numRuns: 200 });
  let position = 0;
  return (bound) => numbers[position++ % numbers.length] % bound;
}

/** A caller that makes its mistake number `faulty`, and no other. */
class Caller {
  chances = 0;
  claims = new Set();
  expected = undefined;

  constructor(faulty) {
    this.faulty = faulty;
  }

  either(kind, wrong, right) {
    if (this.chances++ !== this.faulty) return right();
    this.expected = kind;
    return wrong;
  }
}

const listOf = (items) => items.reduceRight((tail, head) => ({ tag: "cons", head, tail }), { tag: "nil" });
const itemsOf = (list) => (list.tag === "nil" ? [] : [list.head, ...itemsOf(list.tail)]);
const ones = (length) => listOf(Array(Number(length)).fill(1n));

/** `scope` has the names of the numbers that the type may mention, and `values` gives them. */
function modelOf(choose, depth, scope, serial) {
  const model = (text, wrong, make, use = () => {}) => ({
    text: `(${text})`,
    make: (caller, values) => caller.either(TypeError, wrong, () => make(caller, values)),
    use,
  });
  const inner = (...names) => modelOf(choose, depth - 1, [...scope, ...names], serial);
  const refined = (text, wrong, right) =>
    model(text, "1", (caller, values) => caller.either(RangeError, wrong(values), () => right(values)));
  const claiming = (text, mark, part) => ({
    text: `(${text})`,
    make: (caller, values) => caller.claims.add(mark) && part.make(caller, values),
    use: part.use,
  });
  const [mark, old] = [1000 + serial.next++, scope[choose(scope.length || 1)]];
  const n = `n${mark}`;
  const natural = refined(
    "Nat",
    () => -1n,
    () => 2n,
  );
  const leaves = [
    () => natural,
    () => model("Int", 1, () => -1n),
    () => model("Bool", 0n, () => false),
    () => model("Unit", undefined, () => null),
    () => claiming(`{x: Nat | ∀ k: Nat, x ≤ k + ${mark}}`, mark, natural),
    ...(old === undefined ? [] : [0, 1]).flatMap(() => [
      () =>
        refined(
          `{k: Nat | k ≤ ${old}}`,
          (values) => values[old] + 1n,
          (values) => values[old],
        ),
      () =>
        refined(
          `Vec Int ${old}`,
          (values) => ones(values[old] + 1n),
          (values) => ones(values[old]),
        ),
    ]),
  ];
  const container =
    (text, wrong, build, parts) =>
    (a = inner()) =>
      model(
        text(a.text),
        wrong,
        (caller, values) => build(() => a.make(caller, values)),
        (value, caller, values) => parts(value).map((part) => a.use(part, caller, values)),
      );
  const pair = (text, a, b, measure) =>
    model(
      text,
      [],
      (caller, values) => {
        const first = a.make(caller, values);
        return [first, b.make(caller, { ...values, [n]: caller.expected ? 0n : measure(first) })];
      },
      ([first, second], caller, values) => {
        a.use(first, caller, values);
        b.use(second, caller, { ...values, [n]: measure(first) });
      },
    );
  const arrow = (text, a, b, measure) =>
    model(
      text,
      {},
      (caller, values) => (argument) => {
        a.use(argument, caller, values);
        return b.make(caller, { ...values, [n]: measure(argument) });
      },
      (f, caller, values) => {
        const argument = a.make(caller, values);
        b.use(f(argument), caller, { ...values, [n]: measure(argument) });
      },
    );
  const delayed = (text, a, claim) =>
    model(
      text,
      null,
      (caller, values) => () => a.make(caller, values),
      (f, caller, values) => {
        if (claim) caller.claims.add(mark);
        a.use(f(), caller, values);
      },
    );
  const vector = model(`Vec Int ${n}`, [1n], () => ones(2n));
  const length = (list) => BigInt(itemsOf(list).length);
  const leaf = { tag: "leaf" };
  const branches = [
    container(
      (a) => `List ${a}`,
      { tag: "cons" },
      (make) => listOf([make(), make()]),
      itemsOf,
    ),
    container(
      (a) => `Array ${a}`,
      Array(1),
      (make) => [make(), make()],
      (array) => [...array],
    ),
    container(
      (a) => `Option ${a}`,
      { tag: "any" },
      (make) => ({ tag: "some", value: make() }),
      ({ value }) => [value],
    ),
    container(
      (a) => `Unit + ${a}`,
      "inr",
      (make) => ({ tag: "inr", value: make() }),
      ({ value }) => [value],
    ),
    container(
      (a) => `Tree ${a}`,
      { tag: "node", left: leaf },
      (make) => ({
        tag: "node",
        left: { tag: "node", left: leaf, value: make(), right: leaf },
        value: make(),
        right: leaf,
      }),
      ({ left, value }) => [left.value, value],
    ),
    ...[
      ["×", pair, "∃"],
      ["→", arrow, "∀"],
      ["→", arrow, "∀"],
    ].flatMap(([sign, former, quantifier]) => [
      (a = inner(), b = inner()) => former(`${a.text} ${sign} ${b.text}`, a, b, () => 0n),
      (b = inner(n)) => former(`(${n}: Nat) ${sign} ${b.text}`, natural, b, (value) => value),
      (b = inner(n)) => {
        const body = former(`${vector.text} ${sign} ${b.text}`, vector, b, length);
        const text = `${quantifier} ${n}: Nat, ${body.text}`;
        return quantifier === "∀" ? delayed(text, body, false) : { ...body, text: `(${text})` };
      },
    ]),
    (a = inner()) => claiming(`∃ g: {k: Nat | k < ${mark}}, ${a.text}`, mark, a),
    (a = inner()) => delayed(`∀ g: {k: Nat | k < ${mark}}, ${a.text}`, a, true),
    (a = inner()) => delayed(`(∀ k: Nat, 0 < k + ${mark}) ⇒ ${a.text}`, a, true),
  ];
  const choices = depth === 0 ? leaves : branches;
  return choices[choose(choices.length)]();
}

test("on generated signatures", async () => {
  const count = Number(process.env.TEST_SIGNATURES ?? 150);
  const models = Array.from({ length: count }, (_, seed) =>
    modelOf(chooser(seed), 1 + (seed % 4), [], { next: 0 }),
  );
  const lines = models.map(({ text }, index) => `def f${index} (x: ${text}) : ${text} × Unit := (x, ())`);
  const text = await extracted([PRELUDE, ...lines].join("\n"));
  const module = await compile(text);
  let [faults, claims] = [0, 0];
  for (const [index, model] of models.entries()) {
    const through = (value) => module[`f${index}`](value)[0];
    const run = (caller) => model.use(through(through(model.make(caller, {}))), caller, {});
    const honest = new Caller(-1);
    run(honest);
    const listed = obligationsOf(text, `f${index}`).filter(
      (each) => !/^the function is pure|^no array/.test(each),
    );
    const marks = new Set(listed.map((each) => Number(/\b\d{4}\b/.exec(each))));
    assert.equal(marks, honest.claims, model.text);
    for (let faulty = 0; faulty < honest.chances; faulty++) {
      const caller = new Caller(faulty);
      const isClear = (error) => error instanceof caller.expected && error.message.startsWith(`f${index}: `);
      assert.throws(() => run(caller), isClear, `mistake ${faulty} in ${model.text}`);
    }
    faults += honest.chances;
    claims += marks.size;
  }
  assert.ok(faults > 5 * count && claims > count / 4, `${faults} faults, ${claims} claims`);
});

test.run();
