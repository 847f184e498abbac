// Who takes over when a prover crashes.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Provers } from "../../../../bridge/host/provers.ts";
import { needing } from "../../../programs.ts";
import { proveText } from "../../../prove.ts";

/** What Debian's E 2.6 does under `--auto` when its SAT solver finds the clauses to be unsatisfiable. */
const ABORT = { ms: 0, output: "", fault: { reason: "it was ended by SIGABRT" } };

const QUANTIFIED = "theorem t [A] (p q: A → Bool) (a: A) : (∀ x: A, p x ⇒ q x) ⇒ p a ⇒ q a := atp";
const GROUND = "theorem t (p q: Bool) : (p ⇒ q) ⇒ p ⇒ q := atp";

/** The status, and the provers that were run. The first `crashes` runs abort. */
async function outcomeOf(source, crashes, others) {
  const [real, provers, asked] = [new Provers(), new Provers("e"), []];
  provers.besides = () => others.map((name) => new Provers(name).chosen);
  provers.run = async (prover, ...rest) =>
    asked.push(prover.title) <= crashes ? ABORT : real.run(prover, ...rest);
  const { reports } = await proveText(source, { provers });
  return `${reports[0].status}: ${asked.join(" ")}`;
}

// biome-ignore format: a table
for (const [what, programs, source, crashes, others, outcome] of [
  ["the next strategy", ["eprover"], QUANTIFIED, 1, [], "proved: E E"],
  ["the next prover", ["SPASS"], QUANTIFIED, 3, ["spass"], "proved: E E E SPASS"],
  ["Z3 last", [], QUANTIFIED, 5, ["spass"], "proved: E E E SPASS SPASS"],
  ["Z3 at once, if there is no quantifier", [], GROUND, 1, ["spass"], "proved: E"],
]) {
  needing(...programs)(`after a crash, ${what}`, async () => {
    assert.is(await outcomeOf(source, crashes, others), outcome);
  });
}

test.run();
