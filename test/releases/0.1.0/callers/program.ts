// Calls the module that is extracted from program.ert.
import * as program from "../program.ts";

const { fromArray, toArray, elementAt, leaf, node } = program;
const show = (label: string, ...values: unknown[]): void =>
  console.log(
    label,
    JSON.stringify(values, (_, value) => (typeof value === "bigint" ? `${value}n` : value)),
  );

const answer: bigint = program.answer;
show("constants", answer, program.Tree_root2, program.ghost_only());
show("naturals", toArray(program.naturals(12n, 18n)), toArray(program.naturals(2n ** 70n, 0n)));
show("integers", toArray(program.integers(-7n, 2n)), toArray(program.integers(-7n, -2n)));
show("by zero", toArray(program.integers(-7n, 0n)));
const truth: boolean = program.negate(false);
const unit: null = program.nothing(null);
const pair: readonly [string, bigint] = program.swap([1n, "one"] as const);
show("small values", truth, unit, pair);
const side = program.mirror<bigint, string>({ tag: "inl", value: 1n });
show("sum", side.tag, side.value);

const built: program.Tree<bigint> = node(leaf, 2n, leaf);
const written: program.Tree<bigint> = {
  tag: "node",
  left: { tag: "leaf" },
  value: 2n,
  right: { tag: "leaf" },
};
const tree = program.insert(-1n, program.insert(5n, written));
if (tree.tag === "node") show("tree", tree.value, tree.left.tag, toArray(program.flatten(tree.right)));
show("equality", program.same(built, written), program.same(built, tree));
const list: program.List<bigint> = { tag: "cons", head: 4n, tail: { tag: "nil" } };
const first: program.Option<bigint> = program.first(list);
show("option", first.tag === "some" && first.value, program.first(fromArray([])).tag);
show("fields", program.weight(program.word(list)), program.weight({ tag: "digit", value: 7n }));
const positive: program.Positive = 3n;
show("refined", program.previous(positive), program.hidden(8n), program.divide(9n, 2n));
show("vectors", toArray(program.pairs(list, list)));
show("coercion", program.widen(list) === list);
show("names", program.f$(1n), program.Tree_root(built), program.class(3n));

const [adder, delayed, ghost] = [program.adder(1n), program.delayed(6n), program.ghost_value];
if (adder.tag === "some" && delayed.tag === "some" && ghost.tag === "some")
  show("functions", adder.value(2n)(3n), delayed.value(), ghost.value());
const add = (a: bigint) => (b: bigint) => a + b;
show("callback", program.apply(add));

const plain: readonly bigint[] = [3n, 1n, 2n];
const older: program.Array<bigint> = program.reset(plain);
const newer = program.exchange(older);
show(
  "arrays",
  [...newer],
  [...older],
  plain,
  newer.length,
  elementAt(newer, 1n),
  toArray(program.listed(older)),
);
show("more arrays", program.corner([[5n], []]), [...program.squares(4n)], [...program.zeros(2n)]);
show("recursion", program.count(100_000n, 0n), program.triangle(100_000n), program.doubled(100_000n));

const refused: Record<string, () => unknown> = {
  "a negative natural": () => program.naturals(-1n, 0n),
  "a negative element": () => program.first(fromArray([1n, -1n])),
  "a negative element of an array": () => program.corner([[-1n]]),
  "a subset": () => program.previous(0n),
  "a subset inside data": () => program.widen(fromArray([1n, 0n])),
  "a proof field": () => program.weight({ tag: "digit", value: 10n }),
  "a precondition": () => program.divide(1n, 0n),
  "a precondition on an array": () => program.reset([]),
  "two lengths for one ghost": () => program.pairs(list, fromArray([])),
  "the result of a callback": () => program.apply(() => () => 0n),
  "a long array from make": () => program.zeros(2n ** 25n + 1n),
  "a long array from tabulate": () => program.squares(2n ** 25n + 1n),
};
for (const [what, call] of Object.entries(refused)) {
  try {
    show(what, call());
  } catch (error) {
    show(what, error instanceof Error && error.name);
  }
}
