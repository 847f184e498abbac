// An editing session does only the work that an edit calls for, and gives the verdicts that `prove` gives.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Session } from "../../../bridge/editor/session.ts";
import { CancellableSolvers } from "../../../bridge/editor/solvers.ts";
import { Elaboration } from "../../../bridge/elaborate/expressions.ts";
import { Ledger } from "../../../bridge/project/proving/ledger.ts";
import { ownerOf } from "../../../bridge/term/names.ts";
import { proveText, stdlib } from "../../prove.ts";

let isStale = () => false;
const solvers = new CancellableSolvers(() => isStale());
const session = new Session(stdlib, 60, solvers);

let work = { elaborated: new Set(), checked: new Set(), queries: 0 };
function spy(object, method, note) {
  const original = object[method];
  object[method] = function (...values) {
    note(this, ...values);
    return original.apply(this, values);
  };
}
spy(Elaboration.prototype, "classifier", ({ output: { name } }) => name === "" || work.elaborated.add(name));
spy(
  Ledger.prototype,
  "admit",
  (_, { name }) => name.module === "std" || work.checked.add(ownerOf(name.name)),
);
spy(solvers.solver, "solve", () => work.queries++);

async function check(text, file = "buffer") {
  work = { elaborated: new Set(), checked: new Set(), queries: 0 };
  const findings = new Map();
  const isComplete = await session.check({
    file,
    buffers: new Map([[file, text]]),
    limitMs: Number.POSITIVE_INFINITY,
    isStale: () => isStale(),
    onFinding: ({ start, finding }) => findings.set(start, finding),
  });
  const verdicts = [...findings.values()].map(({ name, status, problems }) =>
    [name, status, status === "proved" ? "" : problems[0]?.message.split("\n")[0]].join(" "),
  );
  return {
    isComplete,
    verdicts,
    elaborated: [...work.elaborated],
    checked: [...work.checked],
    queries: work.queries,
  };
}

test("an edit to one theorem of 200 costs that theorem, wherever it is", async () => {
  const theorem = (index, slack = 1) =>
    index % 25 === 0 || index === 199
      ? `theorem t${index} (x: Nat) : x + ${index} < x + ${index + slack} := smt`
      : `theorem t${index} : ${index} + 1 = ${index + 1} := β`;
  const lines = Array.from({ length: 200 }, (_, index) => theorem(index));
  assert.is((await check(lines.join("\n"))).checked.length, 200);
  for (const index of [0, 100, 199]) {
    lines[index] = `-- Moves all that follows.\n${theorem(index, 500)}`;
    const { verdicts, elaborated, checked, queries } = await check(lines.join("\n"));
    assert.equal([elaborated, checked], [[`t${index}`], [`t${index}`]]);
    assert.ok(queries <= 1);
    assert.is(verdicts.filter((each) => each.includes("proved")).length, 200);
  }
  const { elaborated, checked, queries } = await check(lines.toReversed().join("\n\n"));
  assert.equal([elaborated, checked, queries], [[], [], 0]);
});

test("an edit to one step of a proof solves only that step", async () => {
  const proof = (last) =>
    `theorem t (x y: Nat) : x < y ∨ y ≤ x ∧ x ≤ x := have a : x < y ∨ y < x + 1 := smt in ${last}`;
  await check(proof("smt"));
  const { verdicts, queries } = await check(proof("have b : 1 = 1 := β in smt"));
  assert.equal([verdicts, queries], [["t proved "], 1]);
});

const FILE = `data Colour := red | green
def limit : Nat := 3
def twice : Nat := limit + limit
theorem six : twice = 6 := β
theorem cited : twice = 6 := six
def isRed (c: Colour) : Bool := c = red
theorem differ : ¬(isRed green) := smt
def same (c: Colour) : Bool := c = c
def pick (n: Nat) : Nat := match n with | blue => blue end
theorem short : length [1] = 1 := β
def typo : Nat := unheard`;

const SEARCHED = `def rev (l acc: List Nat) : List Nat := match l with | [] => acc | a :: r => rev r (a :: acc) end
theorem lemma1 (l acc: List Nat) : length (rev l acc) = length l + length acc := auto
theorem lemma2 (l: List Nat) : length (rev l []) = length l := auto
def next (n: Nat) : {r: Nat | _} := n + 1`;

// biome-ignore format: a table
for (const [title, from, to, expected] of [
  ["a definition, through another", ": Nat := 3", ": Nat := 4", ["limit", "twice", "six", "cited"]],
  ["a proof that fails", "6 := β", "6 := ?gone", ["six", "cited"]],
  ["a deletion", "def limit : Nat := 3\n", "", ["twice", "six", "cited"]],
  ["the first use of a derived equality", "c = red", "c = green", ["isRed", "differ"]],
  ["a variable that becomes a constructor", "def pick", "data Other := blue\ndef pick", ["pick"]],
  ["a name of the library's that is taken", "theorem short", "def length (l: List Nat) : Nat := 0\ntheorem short", ["length", "short"]],
  ["a duplicate", "def same", "def pick : Nat := 0\ndef same", ["pick"]],
  ["a lemma that auto cited", "length acc := auto", "length acc := ?gone", ["lemma1", "lemma2"]],
  ["a qualifier", "def next", "prop Qualifier.big (v: Nat) := 0 < v\ndef next", ["Qualifier.big", "next"]],
  ["a name that comes close", "def typo", "def unheart : Nat := 0\ndef typo", ["unheart", "typo"]],
  ["a name that is declared later", "unheard", "unheard\ndef unheard : Nat := 0", ["typo", "unheard"]],
]) {
  test(`what depends on ${title} is judged again`, async () => {
    const original = FILE.includes(from) ? FILE : SEARCHED;
    await check(original, "edited");
    const text = original.replace(from, to);
    const { verdicts, elaborated } = await check(text, "edited");
    assert.equal(elaborated.filter((name) => !expected.includes(name)), []);
    assert.ok(elaborated.length > 0);
    const { reports } = await proveText(text);
    assert.equal(verdicts, reports.map(({ name, status, message = "" }) => [name, status, message].join(" ")));
  });
}

test("what the kernel rejects is not proved, and nor is what uses it", async () => {
  const { admit } = Ledger.prototype;
  Ledger.prototype.admit = function (record, ...rest) {
    const damaged = { ...record, payload: record.payload.slice(0, -1) };
    return admit.call(this, record.name.name === "damaged" ? damaged : record, ...rest);
  };
  const { verdicts } = await check("theorem damaged : 1 = 1 := β\ntheorem user : 1 = 1 := damaged");
  Ledger.prototype.admit = admit;
  assert.match(verdicts[0], "damaged error the kernel rejects");
  assert.match(verdicts[1], "user error this uses `damaged`");
});

test("work that is called off at any point leaves no wrong verdict behind", async () => {
  for (const looks of [2, 3, 5, 8, 13, 21]) {
    const text = `data T${looks} := a | b (n: Nat)\ntheorem t (x: T${looks}) : (x = x : Bool) := smt`;
    let left = looks;
    isStale = () => left-- <= 0;
    assert.not.ok((await check(text)).verdicts.some((each) => each.includes("unknown")));
    isStale = () => false;
    await check(text);
    assert.equal((await check(text)).verdicts, [`T${looks} proved `, "t proved "]);
  }
});

test.run();
