// Who takes over when a prover crashes.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Provers } from "../../../bridge/atp/provers.ts";
import { needing } from "../../programs.ts";
import { proveText, z3 } from "../../prove.ts";

/** What Debian's E 2.6 does under `--auto` when its SAT solver finds the clauses to be unsatisfiable. */
const ABORT = { ms: 0, output: "", fault: { reason: "it was ended by SIGABRT" } };

const QUANTIFIED = "theorem t [A] (p q: A → Bool) (a: A) (h: ∀ x: A, p x ⇒ q x) (k: p a) : q a := atp";
const GROUND = "theorem t (p q: Bool) (h: p ⇒ q) (k: p) : q := atp";

/** The status, and who was asked. E aborts the first `crashes` times. */
async function outcomeOf(source, crashes, others) {
  const [real, provers, asked] = [new Provers(), new Provers("e"), []];
  provers.besides = () => others.map((name) => new Provers(name).chosen);
  provers.run = async (prover, ...rest) =>
    asked.push(prover.title) <= crashes ? ABORT : real.run(prover, ...rest);
  const solver = { solve: (...values) => (asked.at(-1) === "Z3" || asked.push("Z3")) && z3.solve(...values) };
  const { reports } = await proveText(source, { provers, solver });
  return `${reports[0].status}: ${asked.join(" ")}`;
}

// biome-ignore format: a table
for (const [what, programs, source, crashes, others, outcome] of [
  ["the next strategy", ["eprover"], QUANTIFIED, 1, [], "proved: E E"],
  ["the next prover", ["SPASS"], QUANTIFIED, 3, ["spass"], "proved: E E E SPASS"],
  ["Z3 last", [], QUANTIFIED, 5, ["spass"], "proved: E E E SPASS SPASS Z3"],
  ["Z3 at once, if there is no quantifier", [], GROUND, 1, ["spass"], "proved: E Z3"],
]) {
  needing(...programs)(`after a crash, ${what}`, async () => {
    assert.is(await outcomeOf(source, crashes, others), outcome);
  });
}

test.run();
