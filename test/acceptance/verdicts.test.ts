// Every declaration of the acceptance files is proved, or fails for the reason that its name gives.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { filesAt } from "../../bridge/host/folders.ts";
import { proveText, verdictOf } from "../prove.ts";

/** Any other `bad_` declaration is refuted, or in ghosts.ert misuses a ghost. */
const REASONS = {
  bad_rfl_computes: "type",
  bad_beta_inducts: "type",
  bad_irrelevance: "type",
  bad_funext: "unknown",
  bad_inhabited: "unknown",
  bad_circular: "termination",
  bad_open_hole: "hole",
  bad_Negative: "type",
  bad_loop: "termination",
  bad_grows: "termination",
  bad_missing_case: "type",
  bad_halving: "termination",
  bad_len: "ghost",
  bad_drinker_in_empty_pub: "unknown",
  bad_swap: "unknown",
  bad_hidden: "unknown",
  bad_functions_as_keys: "type",
  bad_for_ever: "termination",
  bad_no_result: "type",
  bad_Liar: "type",
  bad_missing_field: "type",
  bad_unknown_field: "scope",
  bad_ping: "termination",
  bad_pong: "termination",
  bad_order: "termination",
  bad_not_a_child: "termination",
};

for (const file of filesAt(import.meta.dirname, ".ert")) {
  test(relative(import.meta.dirname, file), async () => {
    const text = readFileSync(file, "utf8");
    const names = [
      ...text.matchAll(/^(?:@\[.*?\] )?(?:def|theorem|type|prop|data|record|inductive) (\S+)/gm),
    ].map(([, name]) => name);
    const otherwise = file.endsWith("ghosts.ert") ? "ghost" : "refuted";
    const { reports } = await proveText(text);
    assert.equal(
      reports.map((report) => [report.name, verdictOf(report)]),
      names.map((name) => [name, name.startsWith("bad_") ? (REASONS[name] ?? otherwise) : "proved"]),
    );
  });
}

test.run();
