// Z3 alone, as the baseline of `bench`.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadZ3 } from "../../../../bridge/host/z3/loading.ts";
import { runScript, withProofs } from "../../../../bridge/tactics/smt/z3/search.ts";

const api = await loadZ3();
const FALSE = "(set-logic QF_UF) (declare-const p Bool) (assert (and p (not p))) (check-sat)";

for (const script of [FALSE, `(set-option :produce-proofs false) ${FALSE}`]) {
  test(`a proof is made for ${script}`, () => {
    api.openContext();
    const output = api.z3.eval_smtlib2_string(api.text(`${withProofs(script)} (get-proof)`));
    assert.match(api.module.UTF8ToString(output), /^unsat\n.*\(asserted /s);
  });
}

test("a script may ask for a proof that there is not", () =>
  assert.is(runScript(api, "(declare-const p Bool) (assert p) (check-sat) (get-proof)").kind, "sat"));

test.run();
