// On generated first-order formulas, E, SPASS and Z3 never disagree, and each proof that is claimed is rebuilt.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Provers } from "../../../../bridge/host/provers.ts";
import { needing } from "../../../programs.ts";
import { proveText } from "../../../prove.ts";

const COUNT = Number(process.env.CASES ?? 40);

function generator(seed) {
  let state = seed;
  const below = (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = (items) => items[below(items.length)];
  const term = (names) => (below(6) === 0 ? `(f ${pick([...names, "a"])})` : pick([...names, ...names, "a"]));
  const formula = (names, depth) => {
    const roll = below(10);
    if (depth === 0)
      return pick([`p ${term(names)}`, `r ${term(names)} ${term(names)}`, `${term(names)} = ${term(names)}`]);
    if (roll < 4)
      return `(${pick("∀∃")} x${names.length}: A, ${formula([...names, `x${names.length}`], depth - 1)})`;
    if (roll < 5) return `¬(${formula(names, depth - 1)})`;
    return `((${formula(names, depth - 1)}) ${pick("∧∨⇒⇔")} (${formula(names, depth - 1)}))`;
  };
  return () => [0, 1, 2, 3].map(() => formula([], 3)).join(" ⇒ ");
}

needing("eprover", "SPASS")("generated formulas", async () => {
  const next = generator(7);
  const text = Array.from(
    { length: COUNT },
    (_, index) =>
      `theorem t${index} [A] (a: A) (f: A → A) (p: A → Bool) (r: A → A → Bool) : ${next()} := atp`,
  ).join("\n");
  const { reports } = await proveText(text, { provers: new Provers("e"), timeout: 1 });
  const proved = reports.filter(({ status }) => status === "proved").map(({ name }) => name);
  assert.ok(proved.length > COUNT / 4 && proved.length < COUNT);
  for (const { name, status, message } of reports)
    if (status !== "proved") assert.match(message, /no proof|time limit|is false/, `${name}: ${message}`);
  const theorems = text.split("\n").filter((line) => proved.includes(line.split(" ")[1]));
  for (const name of ["spass", "z3"]) {
    const others = await proveText(theorems.join("\n"), { provers: new Provers(name), timeout: 20 });
    assert.equal(
      others.reports
        .filter(({ status }) => status !== "proved")
        .map((each) => `${name} ${each.name}: ${each.message}`),
      [],
    );
  }
});

test.run();
