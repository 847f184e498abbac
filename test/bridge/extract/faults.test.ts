// Programs that are easy to miscompile give what their theorems say, and no recursion overflows the stack.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { built, compile, extracted } from "./compile.ts";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

const MORE = `
def natural (n: Nat) : Nat :=
  match n with | 0 => 0 | k + 1 => match Int.natural n with | Int.natural m => m + k | Int.negative _ => 0 end end
def never_called (n: Nat) : Nat := sumBelow n (λ i, pow 2 (pow 2 100) + i)
def tabulating (n: Nat) : Nat decreasing n := 1 + sum (Array.toList (Array.tabulate n (λ i, tabulating (n - 1) * i)))
def dead (o: Option Nat) : Nat := if true then 0 else match o with | none => 1 | some n => n end
def ghostly (n: Nat) : Nat := natrec [_ ↦ Nat] n 0 (‖succ _‖, _ ↦ match n with | 0 => 0 | k + 1 => k end)
def spread (b: Bool) (n: Nat) : Nat := (if b then (let a = n + 1 in λ x: Nat, x * a) else succ) (let a = n * 2 in a * a)`;

let m = {};
test.before(async () => {
  const sources = ["shared_branch", "eta", "two_constants"].map((name) => read(`faults/${name}.ert`));
  m = await compile(await extracted([...sources, MORE].join("\n")));
});

for (const [name, values, expected] of [
  ["sign", [5n], 1n],
  ["isZero", [5n], false],
  ["isZero", [0n], true],
  ["natural", [5n], 9n],
  ["total", [0n], 0n],
  ["total", [2n], 1n],
  ["never_called", [0n], 0n],
  ["tabulating", [3n], 7n],
  ["dead", [{ tag: "none" }], 0n],
  ["ghostly", [5n], 4n],
  ["dup", [3n], 36n],
  ["spread", [true, 3n], 144n],
]) {
  test(`${name} gives ${expected}`, () => assert.is(m[name](...values), expected));
}

const count = (length, make) => Array.from({ length }, (_, index) => make(index));

const LAYERS = count(
  40,
  (i) =>
    `def layer${i + 1} (n: Nat) : Nat := match n with | 0 => layer${i} 900 | k + 1 => 1 + layer${i + 1} k end`,
);
const RELAYS = count(
  40,
  (i) => `def relay${i} (f: Unit → Nat) : Nat := 0 + ${i ? `relay${i - 1}` : "app"} f`,
);
const LARGE = `
def relayed (n: Nat) : Nat := match n with | 0 => 0 | k + 1 => 1 + relay39 (λ u, relayed k) end
def nested (n: Nat) : Nat :=
  match n with | 0 => 0 | k + 1 => 1 + ${"(let a = k + 1 in a - a + ".repeat(30)}nested k${")".repeat(30)} end`;

/** What some expressions give in a new process, which has the default stack. */
function inPlainNode(text, expressions) {
  const script = `import * as m from ${JSON.stringify(built(text)[0])};
    ${expressions.map((each) => `console.log(String(${each}));`).join("\n")}`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input: script,
    encoding: "utf8",
  });
  assert.is(stderr, "");
  return stdout.trim().split("\n");
}

test("deep.ert works at a million", async () => {
  const calls = ["viaLam", "viaRec", "viaNatrec", "viaLet"].map((name) => `m.${name}(1000000n)`);
  assert.equal(inPlainNode(await extracted(read("faults/deep.ert")), calls), Array(4).fill("1000000"));
});

test("every other recursion goes far deeper than the stack", async () => {
  const depth = process.env.TEST_DEPTH ?? "100000";
  const source = read("deep.ert");
  const rows = [
    ...source.match(/(?<=^def )via\w+/gm).map((name) => [`m.${name}(${depth}n)`, depth]),
    [`m.chain(${depth}n, (x) => x).value(0n)`, depth],
    [`m.passing(${depth}n, (...all) => all.join())`, depth],
    ["m.layer40(900n)", `${41 * 900}`],
    ["m.relayed(5000n)", "5000"],
    ["m.nested(5000n)", "5000"],
  ];
  const text = await extracted([source, ...LAYERS, ...RELAYS, LARGE].join("\n"));
  assert.equal(
    inPlainNode(
      text,
      rows.map(([call]) => call),
    ),
    rows.map(([, expected]) => expected),
  );
});

test.run();
