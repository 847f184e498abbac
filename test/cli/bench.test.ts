// `bench`, `import`, and proving several files at once.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn } from "./command.ts";

const folder = folderWith({
  "<b>&.ert": `theorem easy (a b: Nat) (h: a = b) : b = a := symm h
    def zero (n: Nat) : Nat := match n with | 0 => 0 | succ k => zero k end
    theorem hard (n: Nat) : zero n = 0 := match n with | 0 => β | succ k => trans[zero (succ k) =(β) zero k =(hard k) 0] end
    theorem hole (a: Nat) : a ≤ a + 1 := smt`,
  "deep.smt2": `(declare-const x Int) (assert (= x ${"(+ 1 ".repeat(10_000)}x${")".repeat(10_000)})) (check-sat)`,
  "sat.smt2": "(declare-const x Int) (assert (= (+ x 1) 0))\n(check-sat)",
});
const ert = commandIn(folder);

test("bench --json measures each theorem, and writes nothing", () => {
  const { status, lines } = ert("bench", ".", "--json", "--timeout", "60");
  assert.is(status, 0);
  assert.equal(
    lines.map(({ name, explicit, automatic, z3 }) => [
      name,
      explicit?.tokens,
      automatic.status,
      automatic.nodes > 0,
      z3.answer,
    ]),
    [
      ["easy", 2, "proved", true, undefined],
      ["hard", 32, "unknown", false, undefined],
      ["hole", undefined, "proved", true, undefined],
      ["goal", undefined, "proved", true, "unsat"],
      ["goal", undefined, "refuted", false, "sat"],
    ],
  );
  assert.equal(
    lines.slice(0, 3).map(({ auto, tactics }) => auto?.status ?? tactics),
    ["proved", "proved", ["smt"]],
  );
  assert.equal(Object.keys(lines[0].automatic.ms), ["elaborate", "solve", "replay", "check"]);
  assert.is(readdirSync(folder).length, 3);
});

test("bench gives the annotation burden in every format", () => {
  const own = commandIn(folderWith({ "<b>.ert": "def next (n: Nat) : {r: Nat | r > n} := n + 1" }));
  const { written, explicit } = own("bench", ".", "--json").lines[0].burden;
  assert.equal(written, { program: 13, specification: 8, proof: 0, ratio: 0.615 });
  assert.equal([explicit.program, explicit.specification, explicit.proof > 20], [13, 8, true]);
  assert.match(own("bench", ".").stdout, /<b>\.ert +written +13 +8 +0 +0\.61\n +explicit +13 +8 /);
  assert.match(own("bench", ".", "--html").stdout, /Annotation burden.*&#60;b&#62;\.ert<\/td><td>written/s);
});

test("bench --html is one page, in which names stay text", () => {
  const { stdout } = ert("bench", "<b>&.ert", "--html");
  assert.match(stdout, /^<!doctype html>.*&#60;b&#62;&#38;\.ert.*<\/html>\n$/s);
  assert.not.match(stdout, /<b>|<script|https?:/);
});

test("--jobs keeps the order of the files", () => {
  for (const jobs of ["1", "3"]) {
    const { status, lines } = ert("prove", ".", "--json", "--fresh", "--timeout", "60", "--jobs", jobs);
    assert.equal(
      [status, lines.map((line) => `${line.name} ${line.status}`)],
      [1, ["easy proved", "zero proved", "hard proved", "hole proved", "goal proved", "goal refuted"]],
    );
    assert.equal([lines[5].line, lines[5].counterexample], [2, { x: "-1" }]);
  }
  assert.is(ert("prove", "<b>&.ert", "--fresh", "--jobs", "4").status, 0);
  assert.is(ert("prove", ".", "--jobs", "0").status, 2);
});

test("import prints source", () => {
  assert.is(
    ert("import", "sat.smt2").stdout,
    "theorem goal\n    (x: Int)\n    :\n  x + 1 = 0 ⇒\n  ⊥ :=\n  smt\n",
  );
});

test.run();
