// The reference evaluator, `run`, the extracted module and the interpreter of counterexamples all agree.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NATIVES as INTERPRETED } from "../../../bridge/evaluate/arithmetic.ts";
import { Interpreter } from "../../../bridge/evaluate/interpreter.ts";
import { showValue } from "../../../bridge/evaluate/values.ts";
import { extractModule } from "../../../bridge/extract/module.ts";
import { NATIVES } from "../../../bridge/extract/natives.ts";
import { readerOf, runDefinition } from "../../../bridge/extract/results.ts";
import { show } from "../../../bridge/syntax/printer.ts";
import { telescope } from "../../../bridge/term/build.ts";
import { isDictionaryType } from "../../../bridge/term/dictionaries.ts";
import { proveText, stdlib } from "../../prove.ts";
import { Generator } from "../stlc/generator.ts";
import { run, showResult } from "../stlc/results.ts";
import { compile } from "./compile.ts";

/** How many definitions the reference evaluator finished. */
async function compare(library, globals) {
  const module = await compile(extractModule(library, globals, "test"));
  let count = 0;
  for (const global of globals) {
    const { name, body, statement } = global;
    // One character takes the reference evaluator too long. The interpreter runs the definitions of text as well.
    const isText = /['"]/.test(show(body));
    const reference = isText ? undefined : run(body);
    if (reference === undefined && !isText) continue;
    const values = [
      runDefinition(library, global),
      readerOf(statement)(module[name]),
      new Interpreter(library, new Map(), () => {}).evaluate(body),
    ];
    const shown = values.map((value) => showValue(value, statement, "erased"));
    assert.equal(
      shown,
      Array(3).fill(isText ? shown[2] : showResult(reference.value, statement)),
      show(body),
    );
    count++;
  }
  return count;
}

test("on generated programs", async () => {
  const generator = await Generator.open();
  const count = Number(process.env.TEST_PROGRAMS ?? 400);
  const globals = Array.from({ length: count }, (_, seed) => ({
    ...generator.definition(seed, { firstOrder: true }),
    name: `p${seed}`,
  }));
  assert.ok((await compare(generator.workspace.library, globals)) > 0.9 * count);
});

const SAMPLES = {
  Nat: ["0", "1", "2", "5"],
  Int: ["(-5)", "(-2)", "0", "2", "5"],
  Bool: ["true", "false"],
  "List A": ["([] : List Nat)", "[1]", "[1, 2, 0]"],
  Char: ["'a'", "'b'", "'\\uFFFF'"],
  String: ['""', '"a"', '"ba"', '"ab"', '"😀"', '"\\uFFFF"'],
  ...Object.fromEntries(["A", "K", "V"].map((name) => [name, ["0", "2"]])),
  "Set A": ["(Set.empty : Set Nat)", "(Set.ofList [2, 0])", "(Set.ofList [1, 2])"],
  "Map K V": ["(Map.empty : Map Nat Nat)", "(Map.ofList [(2, 1), (1, 3)])"],
};

/** Calls of the functions whose arguments depend on each other. */
const ON_ARRAYS = new Map([
  ["size", "[size a, size (ofList ([] : List Nat))]"],
  ["Array.get", "[Array.get a 0, Array.get a 2]"],
  ["Array.set", "let b = Array.set a 1 7 in (Array.set b 0 8, (a, (Array.set a 2 9, b)))"],
  ["Array.swap", "(Array.swap a 0 2, (Array.swap a 1 1, a))"],
  ["Array.make", "(Array.make 0 true, Array.make 3 a)"],
  ["Array.tabulate", "Array.tabulate (size a) (λ i, Array.get a (size a - 1 - i) + size (Array.set a i 0))"],
  ["Array.fromList", "match (Array.fromList [4, 5] : Array Nat) with | ofList l => (l, ofList l = a) end"],
  ["Array.toList", "Array.toList (Array.set a 0 0)"],
  ["Array.push", "let b = a.push 4 in (b.push 5, (a.push 6, (a, b)))"],
  ["Array.append", "(a ++ a.push 4, a)"],
  ["Array.slice", "[a.slice 1 2, a.slice 2 1, a.slice 1 5]"],
  ["Map.at", "((Map.empty : Map Nat Nat).set 1 a[2])[1]"],
]);

/** No source can call these with arguments of its own. Each comparison, set and map goes through them. */
const isDictionary = (name) => /^Internal\.|\.order$/.test(name);

test("on arrays", async () => {
  const lines = [...ON_ARRAYS.values()].map(
    (body, index) => `def f${index} (a: {a: Array Nat | size a = 3}) := ${body}
      def p${index} := f${index} (Array.fromList [1, 2, 3])`,
  );
  const { reports, workspace } = await proveText(lines.join("\n"));
  assert.equal(
    reports.filter(({ status }) => status !== "proved"),
    [],
  );
  const globals = lines.map((_, index) => workspace.find({ module: "", name: `p${index}` }));
  assert.is(await compare(workspace.library, globals), lines.length);
});

test("on every other library function that is replaced by a native one", async () => {
  const names = [...new Set([...NATIVES.keys(), ...INTERPRETED.keys()])].filter(
    (name) =>
      !ON_ARRAYS.has(name) && name !== "String.get" && !isDictionary(name) && !name.endsWith(".empty"),
  );
  const lines = names.map((name, index) => {
    const { variables } = telescope("pi", stdlib.global(name).statement);
    const calls = variables
      .filter(({ type }) => !isDictionaryType(type))
      .reduce(
        (partial, { type }) =>
          partial.flatMap((call) => SAMPLES[show(type)].map((value) => `${call} ${value}`)),
        [name],
      );
    return `def p${index} := [${calls.filter((call) => !/pow \S*5\S* 5/.test(call)).join(", ")}]`;
  });
  lines.push('def get := ["ab"[0], "ab"[1], "😀"[1]]');
  const { reports, workspace } = await proveText(lines.join("\n"));
  assert.equal(
    reports.filter(({ status }) => status !== "proved"),
    [],
  );
  assert.is(
    await compare(
      workspace.library,
      reports.map(({ name }) => workspace.find({ module: "", name })),
    ),
    lines.length,
  );
});

test("the whole library extracts", async () => {
  const { workspace } = await proveText("");
  // Only its native stands for a function that looks inside a set, a map or a dictionary.
  const looksInside = (name) => isDictionary(name) || (/^(Set|Map|Eq|Ord)\./.test(name) && NATIVES.has(name));
  const globals = stdlib.index.names
    .filter((name) => !name.includes("#") && !looksInside(name))
    .map((name) => stdlib.global(name));
  const module = await compile(
    extractModule(
      workspace.library,
      globals.filter(({ kind }) => kind === "definition"),
      "library",
    ),
  );
  assert.is(module.gcd(1071n, 462n), 21n);
});

test.run();
