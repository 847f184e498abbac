// The translation of blocks, against running their statements. TEST_RUNS says how many programs there are.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Correspondence } from "../../../../bridge/certificate/correspondence.ts";
import { readStatements } from "../../../../bridge/project/checking/statements.ts";
import { Source } from "../../../../bridge/syntax/source.ts";
import { folderWith, proveText, stdlib } from "../../../prove.ts";
import { disagreement, Elaboration } from "../../extract/random/compare.ts";
import { blockOf, PRELUDE } from "./programs.ts";

const [RUNS, FIRST] = [Number(process.env.TEST_RUNS ?? 40), Number(process.env.TEST_SEED ?? 0)];
const seeds = (count) => Array.from({ length: Math.ceil(count) }, (_, index) => FIRST + index);
const INPUTS = [
  [0, 0],
  [1, 3],
  [4, 2],
  [3, 3],
];

test("a block gives what its statements do, and is read as it is proved", async () => {
  const [elaboration, file] = [new Elaboration(), `${folderWith()}/a.ert`];
  for (const seed of seeds(RUNS)) {
    const { text: block, resultAt } = blockOf(seed, 2);
    const calls = INPUTS.map(([a, b]) => `f ${a} ${b}`).join(", ");
    const text = `${PRELUDE}def f (a b: Nat) : Nat := ${block}\ndef main : List Nat := [${calls}]`;
    const { globals, failure } = await elaboration.of(text);
    assert.is(failure?.message, undefined, `seed ${seed}: ${text}`);
    const meaning = `[${INPUTS.map(([a, b]) => resultAt(a, b)).join(", ")}]`;
    assert.is(
      disagreement(elaboration.workspace.library, globals[2], meaning, seed),
      undefined,
      `seed ${seed}: ${text}`,
    );
    const { statements } = await readStatements(stdlib, file, new Source(text));
    assert.is(
      new Correspondence().difference(statements[1].global, globals[1]),
      undefined,
      `seed ${seed}: ${text}`,
    );
  }
});

async function proves(definitions) {
  const { reports } = await proveText(PRELUDE + definitions.join("\n"));
  for (const [index, { status, message }] of reports.slice(1).entries())
    assert.is(status, "proved", `${message}: ${definitions[index]}`);
}

test("the kernel accepts a block with loops", async () => {
  await proves(seeds(RUNS / 10).map((seed) => `def f${seed} (a b: Nat) : Nat := ${blockOf(seed, 1).text}`));
});

test("no fact is lost where branches meet", async () => {
  const definition = (seed) => {
    const [{ text, resultAt }, [a, b]] = [blockOf(seed, 1, true), INPUTS[seed % INPUTS.length]];
    return `def f${seed} (a b: Nat) (h: a = ${a} ∧ b = ${b}) : {r: Nat | r = ${resultAt(a, b)}} := ${text}`;
  };
  await proves(seeds(RUNS / 10).map(definition));
});

test.run();
