// The kernel agrees with the naive checker on the library's small records and their mutations.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { MUTATIONS } from "./naive/mutate.ts";
import { libraryRecords, Panel, Tally } from "./naive/panel.ts";
import { Random } from "./naive/random.ts";
import { readRecord } from "./naive/tables.ts";

test("the verdicts agree, and no theorem of the library is false", () => {
  const [random, tally] = [new Random(1), new Tally()];
  const panel = new Panel(tally);
  for (const bytes of libraryRecords()) {
    const isSmall = panel.admit(bytes, 10_000) !== undefined && bytes.length < 500;
    if (isSmall) panel.disturb(random, readRecord(bytes));
  }
  const total = (verdict: string): number =>
    Object.keys(MUTATIONS).reduce((sum, name) => sum + tally.of(`${name}: ${verdict}`), 0);
  for (const count of [tally.of("valid"), tally.of("true"), total("accepted"), total("rejected")]) {
    assert.ok(count >= 100, [...tally].join("\n"));
  }
});

test.run();
