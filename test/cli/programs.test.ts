// `run`, `erase` and `extract`.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn } from "./command.ts";

const GOOD = `data Tree := leaf | node (left: Tree) (value: Int) (right: Tree)
def down (n: Nat) : Nat := match n with | 0 => 0 | succ k => k end
def keep ‖n: Nat‖ (v: {x: Nat | x = n}) : {x: Nat | x ≤ n} := let {x, _} = v in {x, smt}
`;
const folder = folderWith({
  "good.ert": GOOD,
  "claim.ert": `${GOOD}theorem wrong (n: Nat) : down n < n := smt`,
  "broken.ert": `${GOOD}def lie : {x: Nat | x < 0} := {0, smt}`,
});
const ert = commandIn(folder);

for (const [expression, value] of [
  ["-7 / 2", "-4"],
  ["down (pow 10 30)", "9".repeat(30)],
  ["(node leaf (-1) leaf, [some (1 < 2), none], ())", "(node leaf (-1) leaf, ([some true, none], ()))"],
  ["keep ‖3‖ {3, smt}", "3"],
  ["down", "<function>"],
  ["sum (range 0 1000000)", "499999500000"],
]) {
  test(`run ${expression}`, () => {
    const { status, stdout, stderr } = ert("run", "broken.ert", expression);
    assert.equal([status, stdout, stderr], [0, `${value}\n`, ""]);
  });
}

for (const [expression, message] of [
  ["lie", /broken\.ert:4:35: lie: refuted.*<expression>:1:1: dependency error/s],
  ["keep ‖3‖ {4, smt}", /<expression>:1:14: refuted/],
  ["1 +", /<expression>:1:4: syntax error/],
  ["", /syntax error/],
  ["dwon 1", /scope error/],
  ["add_comm 1 2", /a proof has no value/],
  ["pow 2 (pow 2 64)", /limit error/],
]) {
  test(`run refuses ${expression}`, () => {
    const { status, stdout, stderr } = ert("run", "broken.ert", expression);
    assert.equal([status, stdout], [1, ""]);
    assert.match(stderr, message);
  });
}

test("erase", () => {
  assert.match(ert("erase", "broken.ert", "keep").stdout, /^keep : Unit → Nat → Nat :=/);
  assert.match(ert("erase", "good.ert").stdout, /^data Tree.*\ndown : Nat → Nat.*\nkeep :/s);
  assert.equal(
    [ert("erase", "broken.ert", "lie").status, ert("erase", "good.ert", "none_such").status],
    [1, 2],
  );
});

test("extract writes a module, and warns of a theorem that fails", () => {
  const { status, stderr } = ert("extract", "claim.ert", "--out", "claim.ts");
  assert.is(status, 0);
  assert.match(stderr, /wrong: refuted.*warning/s);
  assert.is(
    readFileSync(join(folder, "claim.ts"), "utf8").replace("claim", "good"),
    ert("extract", "good.ert").stdout,
  );
});

test("extract writes nothing if a definition fails, and never over its source", () => {
  assert.is(ert("extract", "broken.ert", "--out", "broken.ts").status, 1);
  assert.not(existsSync(join(folder, "broken.ts")));
  assert.is(ert("extract", "good.ert", "--out", "./good.ert").status, 2);
});

test.run();
