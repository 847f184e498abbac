// The store of forms: identity, substitution in large and shared forms, and its limits.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { type Form, Store } from "../../kernel/form.ts";
import { HashTable } from "../../kernel/hashing.ts";
import { ACCEPTED, outcome, TOO_MANY_STEPS } from "./verdict.ts";

test("equal hashes do not make items equal", () => {
  const table = new HashTable<number>();
  const items = Array.from({ length: 300 }, (_, item) => table.add(7, item));
  const found = [...items, 300].map((wanted) => table.find(7, (item) => item === wanted));
  assert.equal(found, [...items, undefined]);
});

test("forms are the same just if their parts are", () => {
  const store = new Store();
  const leaves = [0, 1, 2 ** 32, 2 ** 32 + 1].map((index) => store.make("definition", [], index));
  const all = (): Form[] =>
    (["inl", "inr"] as const).flatMap((head) =>
      leaves.flatMap((left) => [
        store.make(head, [left]),
        store.make(head, [left], 2 ** 32),
        ...leaves.map((right) => store.make(head, [left, right])),
      ]),
    );
  const [first, again] = [all(), all()];
  assert.is(new Set(first).size, first.length);
  assert.ok(first.every((form, position) => form === again[position]));
});

/** A form of 3^height leaves, in which each part lies at many depths of binders. */
function tower(store: Store, leaf: Form, height: number): Form {
  let form = leaf;
  for (let floor = 0; floor < height; floor++) {
    form = store.make("pair", [form, store.make("lambda", [store.make("natType"), form]), form]);
  }
  return form;
}

for (const height of [1, 3, 4, 5, 60]) {
  test(`abstraction and instantiation at height ${height}`, () => {
    const store = new Store();
    const zero = store.make("zero");
    const body = store.abstract(tower(store, store.make("free", [], 1), height), 1, 1);
    assert.equal([body.reach, body.level], [1, 0]);
    assert.ok(store.instantiate(body, [zero]) === tower(store, zero, height));
  });

  test(`adoption at height ${height}`, () => {
    const [store, foreign] = [new Store(), new Store()];
    assert.ok(store.adopt(tower(foreign, foreign.proof, height)) === tower(store, store.proof, height));
  });
}

test("a form that is deeper than the stack", () => {
  const store = new Store();
  let form = store.make("bound");
  for (let depth = 0; depth < 8000; depth++) form = store.make("absurd", [form]);
  assert.is(store.instantiate(form, [store.none]).reach, 0);
});

test("substitution leaves a large form as it was", () => {
  const store = new Store();
  const body = tower(store, store.make("bound", [], 0), 5);
  const children = [...body.children];
  store.instantiate(body, [store.none]);
  assert.ok(children.every((part, position) => part === body.children[position]));
});

test("a form is not one that has more children", () => {
  const store = new Store();
  assert.ok(store.make("pair", [store.none, store.proof]) !== store.make("pair", [store.none]));
});

test("a collision takes a step", () => {
  const store = new Store();
  const before = store.stepsLeft;
  for (let index = 0; index < 1000; index++) store.make("bound", [], index);
  assert.ok(before - store.stepsLeft > 33 * 1000);
});

test("a collision is reported", () => {
  let collisions = 0;
  const table = new HashTable<number>(() => collisions++);
  for (const item of [0, 1, 2]) table.add(7, item);
  table.find(7, (item) => item === 2);
  assert.is(collisions, 2);
});

// A form takes 33 steps to make, and 2 more for each child. A store starts with two forms.
for (const [steps, forms, expected] of [
  [103, 3, ACCEPTED],
  [103, 2, "Limit: a declaration needs more than 2 forms"],
  [102, 3, TOO_MANY_STEPS],
] as const) {
  test(`${steps} steps and ${forms} forms`, () => {
    const store = new Store(steps, forms);
    assert.is(
      outcome(() => store.make("pair", [store.proof, store.none])),
      expected,
    );
  });
}

test.run();
