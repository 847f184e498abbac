// Proves source text in this process, against the built library.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Z3 } from "../bridge/host/z3.ts";
import { InstalledLibrary } from "../bridge/project/library/installed.ts";
import { Modules } from "../bridge/project/proving/modules.ts";
import { Workspace } from "../bridge/project/proving/workspace.ts";
import { Source } from "../bridge/syntax/source.ts";
import { tuneForProving } from "../cli/engine.ts";

tuneForProving();

export const stdlib = InstalledLibrary.open();
export const z3 = new Z3();

const scratch = mkdtempSync(join(tmpdir(), "ert-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder with these files in it. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export async function proveText(text, { solver = z3, provers = undefined, timeout = 60 } = {}) {
  const workspace = new Workspace(stdlib, { timeout, fresh: true, solver, provers }, "test.ert");
  const reports = [];
  const modules = new Modules(workspace, join(folderWith(), "test.ert"));
  const { namespace, entries } = await modules.prove(new Source(text), (report) => reports.push(report));
  return { reports, workspace, namespace, entries };
}

/** `proved`, `refuted`, `unknown`, or an error's code. */
export function verdictOf(report) {
  return report.code ?? report.status;
}

/**
 * One test for each row `[source, verdict, detail]`, about the last declaration of `prelude + source`. All the
 * others must be proved. The detail is a part of the message, or for `refuted` the whole counterexample.
 */
export function table(rows, prelude = "", options = {}, register = test) {
  for (const [source, verdict = "proved", detail] of rows) {
    register(`${verdict}: ${source}`, async () => {
      const { reports } = await proveText(`${prelude}\n${source}`, options);
      const last = reports.pop();
      for (const report of reports) assert.is(report.status, "proved", `${report.name}: ${report.message}`);
      assert.is(verdictOf(last), verdict, last.message);
      if (typeof detail === "object") assert.equal(last.counterexample, detail);
      else if (verdict !== "proved" && verdict !== "refuted") assert.match(last.message, detail ?? /(?!)/);
    });
  }
}
