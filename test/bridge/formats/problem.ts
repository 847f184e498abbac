// Proves the text of a problem in this process.
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { certificateFor, proveFile } from "../../../bridge/project/proving/prove.ts";
import { importProblem } from "../../../bridge/project/source/problems.ts";
import { folderWith, stdlib, verdictOf, z3 } from "../../prove.ts";

export const fileWith = (text, name = "a.smt2") => join(folderWith({ [name]: text }), name);

export const imported = (text, name) => importProblem(fileWith(text, name));

export async function reportsOn(file, timeout = 60) {
  const reports = [];
  await proveFile(stdlib, { timeout, fresh: true, solver: z3 }, file, certificateFor(file), (report) =>
    reports.push(report),
  );
  return reports;
}

/** One test for each row `[text, verdict, part of the message]`, about `goal`. All before it must be proved. */
export function problems(rows, prelude = "", name = "a.smt2") {
  for (const [text, verdict = "proved", message] of rows) {
    test(`${verdict}: ${text.slice(0, 300)}`, async () => {
      const reports = await reportsOn(
        fileWith(`${prelude}\n${text}`, name),
        verdict === "not proved" ? 1 : 30,
      );
      const last = reports.pop();
      for (const report of reports) assert.is(report.status, "proved", `${report.name}: ${report.message}`);
      assert.is(last.name, "goal");
      if (verdict === "not proved") assert.match(verdictOf(last), /refuted|unknown/, last.message);
      else assert.is(verdictOf(last), verdict, last.message);
      if (message) assert.match(last.message, message);
    });
  }
}
