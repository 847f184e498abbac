// The kernel agrees with the naive checker on generated declarations and their mutations. SEEDS asks for more.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate } from "../../bridge/certificate/bytes.ts";
import { assemble, record } from "./assemble.ts";
import { NaiveChecker } from "./naive/checker.ts";
import { instances } from "./naive/evaluate.ts";
import { MUTATIONS } from "./naive/mutate.ts";
import { Panel, Tally } from "./naive/panel.ts";
import { Random } from "./naive/random.ts";
import { GHOST_USED } from "./naive/rules.ts";
import { readRecord, TAGS } from "./naive/tables.ts";
import { verdictOnBytes } from "./verdict.ts";

const SEEDS = Number(process.env.SEEDS ?? 70);
const tally = new Tally();

test("the verdicts agree, and no accepted theorem is false", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const [random, panel] = [new Random(seed), new Panel(tally)];
    for (const table of panel.develop(random, 12)) panel.disturb(random, table);
  }
  if (process.env.SEEDS !== undefined) console.log(Object.fromEntries([...tally].sort()));
});

test("every rule is used, and each mutation often gets each verdict", () => {
  const verdicts = Object.keys(MUTATIONS).flatMap((name) => [`${name}: accepted`, `${name}: rejected`]);
  for (const event of [...TAGS, ...verdicts]) assert.ok(tally.of(event) >= 10, event);
  for (const event of [GHOST_USED, "out of scope", "true"]) assert.ok(tally.of(event) >= 100, event);
});

// The logic derives each of these roots. The format refuses how they are written, and both checkers know it.
// biome-ignore format: a table
for (const [fault, nodes, expected] of [
  ["contexts that diverge",
    "y = ghostVariable natType; x = ghostVariable natType y; z = ghostVariable natType; b = bind z x truth",
    "Scope: a variable is used outside its binder"],
  ["not the last variables",
    "x = ghostVariable natType; y = ghostVariable natType x; b = bind y x truth",
    "Bind: the variables are not the last of the context"],
  ["bound twice",
    "x = ghostVariable natType; c = bind x truth; t = pi c; b = bind x t", "Scope: a variable is bound twice"],
  ["a binder of a binder",
    "x = ghostVariable natType; y = ghostVariable natType x; c = bind y truth; b = bind x c",
    "Bind: the body must not bind variables"],
  ["an empty binder", "b = bind truth", "Bind: a variable must be bound"],
  ["two anchors", "x = ghostVariable natType zero zero; b = bind x truth", "Var-Ir: there are too many premises"],
  ["a root with a context",
    "y = ghostVariable natType; x = ghostVariable natType y; b = bind x truth",
    "Declaration: it has a free variable"],
  ["not a pi", "t = apply zero zero; b = truth", "App: what is applied takes no further argument"],
] as const) {
  test(`stricter than the logic: ${expected}`, () => {
    const bytes = record("abbreviation", assemble(nodes, "b"));
    const opinion = new NaiveChecker().opinion(readRecord(bytes));
    assert.ok(opinion.declaration);
    assert.equal([opinion.fault, verdictOnBytes(encodeCertificate([bytes]))], [fault, expected]);
  });
}

const IS_ZERO = "x = ghostVariable natType; e = equal natType x zero; b = bind x e";

for (const [name, nodes, expected] of [
  ["0 = 1", "one = apply succ zero; s = equal natType zero one", [false]],
  ["⊥ ∨ ⊤", "s = sum falsity truth", [true]],
  ["∀x, x = 0", `${IS_ZERO}; s = pi b`, [true, false, false]],
  ["∃x, x = 0", `${IS_ZERO}; s = sigma b`, [true]],
] as const) {
  test(`the evaluator on ${name}`, () => {
    const { statement } = new NaiveChecker().assume(readRecord(record("theorem", assemble(nodes, "s"))));
    assert.equal(instances(statement), expected);
  });
}

test.run();
