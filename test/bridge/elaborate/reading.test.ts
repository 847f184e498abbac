// What `check --source` reads and what `prove` elaborates are the same programs, on generated sources.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Correspondence } from "../../../bridge/certificate/correspondence.ts";
import { readStatements } from "../../../bridge/project/checking/statements.ts";
import { Source } from "../../../bridge/syntax/source.ts";
import { folderWith, stdlib } from "../../prove.ts";
import { Elaboration } from "../extract/random/compare.ts";
import { PRELUDE, programOf } from "../extract/random/programs.ts";

const [RUNS, folder] = [Number(process.env.TEST_RUNS ?? 150), folderWith({ "prelude.ert": PRELUDE })];

async function read(text) {
  const { statements, failure } = await readStatements(
    stdlib,
    `${folder}/a.ert`,
    new Source(`import "./prelude.ert"\n${text}`),
  );
  assert.is(failure?.message, undefined, text);
  return statements.map(({ global }) => global);
}

test("each program corresponds to itself, and not to itself with another numeral", async () => {
  const elaboration = new Elaboration();
  let [changed, told] = [0, 0];
  for (let seed = 0; seed < RUNS; seed++) {
    const text = programOf(seed);
    const { globals, failure } = await elaboration.of(text);
    assert.is(failure?.message, undefined, text);
    const differs = (stated) =>
      stated.some((each, position) => new Correspondence().difference(each, globals[position]));
    assert.not(differs(await read(text)), `seed ${seed}: ${text}`);
    const other = text.replace(/\((\d)\)/g, "(1$1)");
    if (other !== text) changed++;
    if (differs(await read(other))) told++;
  }
  // A numeral may stand only in code that is thrown away.
  assert.ok(told > 0.9 * changed, `${told} of ${changed}`);
});

test.run();
