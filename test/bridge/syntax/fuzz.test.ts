// Damaged source gets an error of its own kind: never a crash, and never a rejection by the kernel.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Modules } from "../../../bridge/project/proving/modules.ts";
import { Workspace } from "../../../bridge/project/proving/workspace.ts";
import { namesIn } from "../../../bridge/project/source/selection.ts";
import { parseFile } from "../../../bridge/syntax/parser.ts";
import { Source } from "../../../bridge/syntax/source.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../prove.ts";
import { damaged, fuzz, random } from "./fuzz.ts";

test("the parser", () => {
  const { parsed, broken } = fuzz(10_000, 1);
  assert.ok(parsed > 1000 && broken > 1000);
});

test("all that comes after it", async () => {
  const [below, file, seen, faults] = [
    random(Number(process.env.SEED ?? 1)),
    `${folderWith()}/a.ert`,
    new Set(),
    [],
  ];
  for (let left = Number(process.env.CASES ?? 150); left > 0; ) {
    const { before, text } = damaged(below);
    if (parseFile(text).some(({ kind }) => kind === "broken")) continue;
    left--;
    const modules = new Modules(
      new Workspace(stdlib, { timeout: 2, fresh: false, solver: z3 }, "a.ert"),
      file,
    );
    for (const { report } of (await modules.prove(new Source(before + text), () => {}, namesIn(text)))
      .entries) {
      seen.add(verdictOf(report));
      if (["internal", "certificate"].includes(report.code)) faults.push(`${text}: ${report.message}`);
    }
  }
  assert.equal(faults, []);
  assert.ok(["proved", "type", "scope"].every((verdict) => seen.has(verdict)));
});

test.run();
