// Generated programs give in extracted code what they mean in λstlc. `random/main.ts` runs more of them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { extractModule } from "../../../bridge/extract/module.ts";
import { proveText } from "../../prove.ts";
import { compileAll } from "./compile.ts";
import { disagreement, Elaboration, meaningOf, shown } from "./random/compare.ts";
import { PRELUDE, programOf } from "./random/programs.ts";

const FIRST = Number(process.env.TEST_SEED ?? 0);
const [COMPARED, COMPILED, PROVED] = [400, 60, 8].map((count) => count * Number(process.env.TEST_TIMES ?? 1));

const elaboration = new Elaboration();
const { library } = elaboration.workspace;
const programs = [];

test("with their holes left open", async () => {
  for (let seed = FIRST; seed < FIRST + COMPARED; seed++) {
    const text = programOf(seed);
    const { globals, failure } = await elaboration.of(text);
    assert.is(failure, undefined, `seed ${seed}: ${failure?.message}\n${text}`);
    const meaning = meaningOf(globals.at(-1));
    if (meaning === undefined) continue;
    const problem = disagreement(library, globals.at(-1), meaning, seed);
    assert.is(problem, undefined, `seed ${seed}: ${problem}\n${text}`);
    programs.push({ text, globals, meaning });
  }
  assert.ok(programs.length > 0.95 * COMPARED);
});

test("as whole modules, through the TypeScript compiler", async () => {
  const sample = programs.slice(0, COMPILED);
  const modules = await compileAll(sample.map(({ globals }) => extractModule(library, globals, "test")));
  assert.is(modules.length, COMPILED);
  for (const [index, { text, globals, meaning }] of sample.entries())
    assert.is(shown(modules[index].main, globals.at(-1)), meaning, text);
});

test("proved, with what is inferred for them", async () => {
  for (const { text, meaning } of programs.slice(-PROVED)) {
    const { reports, workspace } = await proveText(PRELUDE + text);
    for (const { status, message } of reports) assert.is(status, "proved", `${message}\n${text}`);
    const main = workspace.find({ module: "", name: "main" });
    assert.is(disagreement(workspace.library, main, meaning, 0), undefined, text);
  }
});

test.run();
