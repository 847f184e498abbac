// `atp` with E and SPASS, run for real, and with Z3.
import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Provers } from "../../../../bridge/host/provers.ts";
import { needing } from "../../../programs.ts";
import { proveText, table, verdictOf } from "../../../prove.ts";

const GROUP = `[G] (m: G → G → G) (i: G → G) (e: G) (a: ∀ x y z: G, m (m x y) z = m x (m y z))
  (u: ∀ x: G, m e x = x) (v: ∀ x: G, m (i x) x = e)`;
const SUM = `[A] (p: A → A → A) (a: ∀ x y z: A, p (p x y) z = p x (p y z)) (c: ∀ x y: A, p x y = p y x)`;
const HOLES = [0, 1, 2, 3];
const PIGEONS = [...HOLES, 4];
const crowded = PIGEONS.flatMap((one) =>
  PIGEONS.slice(0, one).flatMap((other) => HOLES.map((hole) => `¬(p${one}${hole} ∧ p${other}${hole})`)),
);

// biome-ignore format: a table
const ROWS = [
  [`theorem t ${GROUP} : ∀ x y: G, i (m x y) = m (i y) (i x) := atp`],
  [`theorem t ${SUM} (k l m n o: A) : p k (p l (p m (p n o))) = p (p o m) (p (p n k) l) := atp`],
  // The witnesses for equal arguments must be equal.
  ["theorem t [A] (r: A → A → Bool) (a b: A) (h: ∀ x: A, ∃ y: A, r x y ∧ ∀ z: A, r x z ⇒ z = y) (e: a = b) : ∃ y: A, r a y ∧ r b y := atp"],
  ["theorem t [A] (f: A → A → Bool) (h: ∃ z w: A, ∀ x y: A, f x y ⇔ x = z ∧ y = w) : ∃ w: A, ∀ y: A, (∃ z: A, ∀ x: A, f x y ⇔ x = z) ⇔ y = w := atp"],
  // Nested equivalences are named.
  ["theorem t [A] (a: A) (p q: A → Bool) : ((∃ x: A, ∀ y: A, p x ⇔ p y) ⇔ ((∃ x: A, q x) ⇔ ∀ y: A, q y)) ⇔ ((∃ x: A, ∀ y: A, q x ⇔ q y) ⇔ ((∃ x: A, p x) ⇔ ∀ y: A, p y)) := atp"],
  [`theorem t (${PIGEONS.flatMap((one) => HOLES.map((hole) => `p${one}${hole}`)).join(" ")}: Bool) : ${[...PIGEONS.map((one) => `(${HOLES.map((hole) => `p${one}${hole}`).join(" ∨ ")})`), ...crowded].join(" ⇒ ")} ⇒ ⊥ := atp`],
  // Several types, of which one is small or may be empty.
  ["theorem t [A B] (a: A) (f: A → B) (h: ∀ x: A, x = a) : ∀ x y: A, f x = f y := atp"],
  ["theorem t [A B] (a: A) (b c: B) (h: ∀ x: A, x = a) : b = c := atp", "unknown", "no proof"],
  ["theorem t [A] (p: A → Bool) : (∀ x: A, p x) ∨ ∃ x: A, ¬ p x := atp"],
  ["theorem t [A] (p: A → Bool) (h: ∀ x: A, p x) : ∃ x: A, p x := atp", "unknown", "no proof"],
  ["theorem t (h: ⊥) : 0 = 1 := atp"],
  // What a first-order prover knows nothing of goes to `smt`.
  ["theorem t (f: Nat → Nat) (h: ∀ x: Nat, x < f x) : f 3 ≠ 2 := atp"],
  ["theorem t [A] (l m: List A) : reverse (reverse (l ++ m)) ++ [] = l ++ m := atp [reverse_reverse, append_nil]"],
  ["theorem t (x: Nat) : x < 3 := atp", "refuted"],
];

const TESTS = { e: needing("eprover"), spass: needing("SPASS"), z3: test };

for (const name of ["e", "spass"])
  table(ROWS, `-- ${name}`, { provers: new Provers(name), timeout: 30 }, TESTS[name]);

for (const name of ["spass", "z3"]) {
  TESTS[name](`the acceptance file gets its verdicts with ${name}`, async () => {
    const text = readFileSync(
      new URL("../../../acceptance/quantifiers/first_order.ert", import.meta.url),
      "utf8",
    );
    for (const report of (await proveText(text, { provers: new Provers(name) })).reports)
      assert.match(
        verdictOf(report),
        report.name.startsWith("bad_") ? /unknown|refuted/ : /proved/,
        report.name,
      );
  });
}

TESTS.e("a first-order goal never reaches Z3", async () => {
  const solver = { solve: () => assert.unreachable("Z3 is asked") };
  const { reports } = await proveText(ROWS[0][0], { solver, provers: new Provers("e") });
  assert.is(reports[0].status, "proved");
});

TESTS.e("the goal, and not the equation of a definition, is the prover's conjecture", async () => {
  const problems = [];
  const e = new Provers("e");
  const provers = { chosen: e.chosen, run: (...values) => problems.push(values[1]) && e.run(...values) };
  const text = `def twice [A] (f: A → A) (x: A) : A := f (f x)
    theorem t [A] (f: A → A) (a: A) (h: ∀ x: A, twice f x = x) : f (f a) = a := atp`;
  assert.is((await proveText(text, { provers })).reports[1].status, "proved");
  const conjectures = problems[0].split("\n").filter((line) => line.includes("negated_conjecture"));
  assert.equal(
    conjectures.map((line) => line.includes("!=")),
    [true],
  );
});

test.run();
