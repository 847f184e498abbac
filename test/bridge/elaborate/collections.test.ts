// Orders, sets and maps: what is proved and refused, that a type has one dictionary, and the extracted trees.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { explicitForm } from "../../../bridge/explain/explanation.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveSource } from "../../../bridge/project/proving/prove.ts";
import { folderWith, proveText, stdlib, verdictOf, z3 } from "../../prove.ts";
import { compile, extracted } from "../extract/compile.ts";

const SOURCE = readFileSync(new URL("collections.ert", import.meta.url), "utf8");

test("each declaration gets its verdict, and no message shows a dictionary", async () => {
  const { reports } = await proveText(SOURCE);
  const lines = SOURCE.split("\n");
  assert.is(reports.length, SOURCE.match(/^(?:def|theorem|data|record|type|prop) /gm).length);
  for (const report of reports) {
    const [, verdict = "proved", detail = ""] = /^-- (\w+): (.*)/.exec(lines[report.line - 2]) ?? [];
    assert.is(verdictOf(report), verdict, `${report.name}: ${report.message}`);
    const values = Object.entries(report.counterexample ?? {}).map((each) => each.join(" = "));
    if (verdict === "refuted") assert.is(values.join(", "), detail);
    else if (verdict !== "proved") assert.match(report.message, detail);
    assert.not.match([report.message, ...(report.goal ?? [])].join(), /\.order|Ord\.|: Ord A/);
  }
});

test("files agree on a dictionary, and so do `explain` and `check --source`", async () => {
  const main = `import "./made.ert" import "./used.ert"
    theorem joined : held (made 1) := smt
    theorem least (p: Point) (h: p.x > 0) : {x := 0, y := 0} < p := smt
    def positive (s: Set {n: Nat | n > 0}) : Nat := (s.insert 1).size`;
  const folder = folderWith({
    "point.ert": "record Point := (x y: Int)",
    "made.ert": 'import "./point.ert" def made (n: Int) : Set Point := Set.empty.insert {x := n, y := n}',
    "used.ert": 'import "./point.ert" def held (s: Set Point) : Bool := {x := 1, y := 1} ∈ s',
    "main.ert": main,
    "other.ert": main.replace("{x := 0, y := 0} < p", "{x := 0, y := 0} ≤ p"),
  });
  const [file, settings] = [
    join(folder, "main.ert"),
    { timeout: 60, fresh: true, isCacheless: true, solver: z3 },
  ];
  const proved = await proveSource(stdlib, settings, file);
  assert.equal(
    proved.entries.map(({ report }) => report.message ?? report.status),
    Array(3).fill("proved"),
  );
  const certificate = proved.workspace.ledger.certificate("");
  const read = (path) => (path === "certificate" ? certificate : readFileSync(path));
  const check = (name) => checkAgainst(stdlib, "certificate", join(folder, name), () => {}, undefined, read);
  assert.equal([await check("main.ert"), await check("other.ert")], [true, false]);
  const { text, failures } = explicitForm(file, proved);
  assert.equal(failures, []);
  const solver = { solve: () => assert.unreachable("the solver is asked") };
  const again = await proveSource(stdlib, { ...settings, solver, read: () => Buffer.from(text) }, file);
  assert.equal(
    again.entries.map(({ report }) => report.message ?? report.status),
    Array(3).fill("proved"),
  );
});

test("extracted sets and maps", async () => {
  const m = await compile(
    await extracted(`record Point := (x y: Int)
      record Shop := (prices: Map String Nat)
      def put (m: Map Int Nat) (k: Int) (v: Nat) : Map Int Nat := m.set k v
      def drop (m: Map Int Nat) (k: Int) : Map Int Nat := m.remove k
      def price (shop: Shop) (k: String) (h: k ∈ shop.prices) : Nat := shop.prices[k]
      def parts (s t: Set Int) : List (Set Int) := [s.union t, s.inter t, s.diff t]
      def points (s: Set Point) : List Point := s.toList
      def agreed (s t: Set Nat) (h: s = t) : Nat := s.size
      def add [A: Ord] (s: Set A) (x: A) (h: x ∉ s) : Set A := s.insert x
      def same [A: Eq] (a b: List A) : Bool := a = b`),
  );
  const height = (tree) => (tree === undefined ? 0 : 1 + Math.max(height(tree.left), height(tree.right)));
  const ascending = (model) => [...model].sort(([a], [b]) => Number(a - b));
  const model = new Map();
  let [tree, old, kept] = [new Map(), undefined, undefined];
  for (let step = 0n; step < 30_000n; step++) {
    const key = step < 10_000n ? step : ((step * 7919n) % 12_007n) - 1000n;
    const isDropped = step >= 10_000n && step % 3n > 0n;
    tree = isDropped ? m.drop(tree, key) : m.put(tree, key, step);
    if (isDropped) model.delete(key);
    else model.set(key, step);
    if (step === 9_999n) [old, kept] = [tree, ascending(model)];
  }
  assert.equal([[...tree], tree.size, [...old]], [ascending(model), model.size, kept]);
  // With sides in a ratio of at most 3, each level leaves at most 3/4 of the entries.
  for (const each of [tree, old]) assert.ok(height(each.root) <= 1 + Math.log(each.size) / Math.log(4 / 3));
  const parts = m.toArray(m.parts(new Set([3n, -1n, 2n]), new Set([5n, 2n])));
  assert.equal(
    parts.map((each) => [...each]),
    [[-1n, 2n, 3n, 5n], [2n], [-1n, 3n]],
  );
  const [low, high] = [
    { x: 1n, y: 9n },
    { x: 2n, y: 0n },
  ];
  assert.equal(m.toArray(m.points(new Set([high, low, { ...low }]))), [low, high]);
  assert.is(m.price({ prices: new Map([["tea", 3n]]) }, "tea"), 3n);
  const descending = m.add((x) => -x, new Set([1n, 2n]), 3n);
  assert.equal(
    [[...descending], [...m.toArray(m.parts(descending, descending))[0]]],
    [
      [3n, 2n, 1n],
      [1n, 2n, 3n],
    ],
  );
  const long = () => m.fromArray(Array.from({ length: 100_000 }, (_, index) => index));
  assert.ok(m.same((x) => x, long(), long()));
  for (const [call, message] of [
    [() => m.price({ prices: new Map() }, "tea"), "RangeError: price: k ∈ shop.prices does not hold"],
    [() => m.put(new Map([[1n, -1n]]), 0n, 0n), "RangeError: put: m is not of type Map Int Nat"],
    [() => m.put(new Set(), 0n, 0n), "expected a Map"],
    [() => m.put(parts[0], 0n, 0n), "expected a Map"],
    [() => m.points(new Set([1n])), "TypeError: points: s is not of type Set Point"],
    [() => m.agreed(parts[0], parts[0]), "RangeError: agreed: s is not of type Set Nat"],
    [() => m.agreed(new Set([1n]), new Set([2n])), "RangeError: agreed: s = t does not hold"],
    [() => m.add((x) => x, new Set(["a"]), "a"), "RangeError: add: x ∉ s does not hold"],
    [() => m.add((x) => x, new Set([{}]), {}), "TypeError: a key is"],
    [() => m.add(undefined, new Set(), 1), "expected a function"],
  ])
    assert.throws(call, (error) => String(error).includes(message), message);
});

test("a program that takes a set apart is not extracted", async () => {
  const source = "def peek (s: Set Nat) : Bool := match s with | Internal.set _ _ => true end";
  const failure = await extracted(source).catch((error) => error);
  assert.match(failure.message, "cannot look inside a value of type `Set Nat`");
});

test.run();
