// The commands on problems in other formats.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn } from "./command.ts";

const folder = folderWith({
  "x.ert": "theorem own : ⊤ := ⟨⟩",
  "x.p": "include('some.ax'). fof(c, conjecture, p(a)).",
  "some.ax": "fof(all, axiom, ! [X] : p(X)).",
  "y.tptp": "cnf(a, axiom, $false).",
});
const ert = commandIn(folder);

test("files with one stem get a certificate each, and it is of that file alone", () => {
  assert.is(ert("prove", "--jobs", "1", ".").status, 0);
  assert.equal(
    readdirSync(folder)
      .filter((name) => name.endsWith(".ertc"))
      .sort(),
    ["x.ertc", "x.p.ertc", "y.ertc"],
  );
  assert.is(ert("check", "x.ertc", "--source", "x.ert").status, 0);
  assert.is(ert("check", "x.p.ertc", "--source", "x.p").status, 0);
  assert.is(ert("check", "y.ertc", "--source", "x.p").status, 1);
});

test("`import` tells TPTP by its text, and a certificate does not replace a problem", () => {
  assert.match(ert("import", "some.ax").stdout, "(all: ∀ X: Domain, p X)");
  assert.match(ert("prove", "x.ert", "--out", "x.p").stderr, "would replace a source file");
});

test("an extension may be in capitals", () => {
  const upper = folderWith({ "A.SMT2": "(assert false)", "B.P": "cnf(a, axiom, $false)." });
  const run = commandIn(upper);
  assert.is(run("prove", "--jobs", "1", ".").status, 0);
  assert.equal(
    readdirSync(upper)
      .filter((name) => name.endsWith(".ertc"))
      .sort(),
    ["A.ertc", "B.ertc"],
  );
  assert.is(run("check", "A.ertc", "--source", "A.SMT2").status, 0);
  assert.match(run("prove", "A.SMT2", "--out", "B.P").stderr, "would replace a source file");
});

test.run();
