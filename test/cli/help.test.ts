// Help, the version, and completion.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EXAMPLES } from "../../cli/examples.ts";
import { consumerWith } from "../docs/consumer.ts";
import { succeeds } from "../docs/page.ts";
import { needing } from "../programs.ts";
import { commandIn, ROOT } from "./command.ts";

const cwd = consumerWith({
  "own/sort.ert": "def sort (l: List Nat) : {r: List Nat | r = l} := l",
  "own/problem.smt2": "(assert false) (check-sat)",
});
const ert = commandIn(cwd);
const commands = [...ert("--help").stdout.matchAll(/^ {2}ert-auto (\w+)/gm)].map(([, name]) => name);

needing("bash")("the version", () =>
  assert.is(
    succeeds("ert-auto --version", cwd).trim(),
    JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version,
  ),
);

test("every command has examples", () => assert.equal(commands.toSorted(), Object.keys(EXAMPLES).sort()));

for (const [name, examples] of Object.entries(EXAMPLES)) {
  needing("bash")(`the examples of ${name} are in its help, and work`, () => {
    const help = succeeds(`ert-auto ${name} --help`, cwd);
    for (const [words] of examples) {
      assert.match(help, `ert-auto ${name} ${words}`);
      // A server has its own tests, with a client.
      if (name !== "lsp") succeeds(`cd own\nert-auto ${name} ${words}`, cwd);
    }
  });
}

// biome-ignore format: a table
for (const [line, expected] of [["pr", "prove"], ["prove a.ert --fr", "--fresh"], ["prove --prover sp", "spass"], ["prove ow", ""]]) {
  needing("bash")(`bash completes ${line}`, () => {
    const script = `eval "$(ert-auto completion bash)"
      COMP_WORDS=(ert-auto ${line}) COMP_CWORD=${line.split(" ").length}
      _ert_auto ert-auto "\${COMP_WORDS[COMP_CWORD]}" "\${COMP_WORDS[COMP_CWORD-1]}"
      echo "\${COMPREPLY[*]}"`;
    assert.is(succeeds(script, cwd).trim(), expected);
  });
}

test.run();
