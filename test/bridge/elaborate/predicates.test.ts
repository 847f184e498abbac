// Propositions by `match`, and inductive predicates: what is proved of them, and what a certificate must have.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { auditFile } from "../../../bridge/audit/audit.ts";
import { encodeCertificate, encodeRecord } from "../../../bridge/certificate/bytes.ts";
import { explainFile } from "../../../bridge/explain/explanation.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { decodeRecord, splitCertificate } from "../../../kernel/decode.ts";
import { folderWith, proveText, stdlib, verdictOf, z3 } from "../../prove.ts";
import { compile, extracted } from "../extract/compile.ts";

const EVEN = "inductive Even (n: Nat) := | zero : Even 0 | more (k: Nat) (h: Even k) : Even (k + 2)";
const PARITY = `mutual
inductive Ev (n: Nat) := | z : Ev 0 | s (k: Nat) (h: Od k) : Ev (k + 1)
inductive Od (n: Nat) := | s : ∀ k: Nat, Ev k ⇒ Od (k + 1)
end`;
const PRELUDE = `${EVEN}
${PARITY}
prop Two [A] (l m: List A) := match l, m with | [], [] => ⊤ | x :: _, [y] => x = y | _, _ => ⊥ end
inductive Reaches (edge: Nat → Nat → Bool) (a b: Nat) :=
  | here : Reaches edge a a
  | step (y: Nat) (e: edge a y) (rest: Reaches edge y b) : Reaches edge a b
inductive Sub [A] (l m: List A) :=
  | nil : Sub [] []
  | cons (x: A) (l m: List A) (h: Sub l m) : Sub (x :: l) (x :: m)
  | skip (x: A) (l m: List A) (h: Sub l m) : Sub l (x :: m)
data Tm := lit (n: Nat) | plus (a b: Tm)
inductive Big (t: Tm) (v: Nat) :=
  | lit (n: Nat) : Big (lit n) n
  | plus (a b: Tm) (m n: Nat) (p: Big a m) (q: Big b n) : Big (plus a b) (m + n)`;

// biome-ignore format: a table
const ROWS = [
  ["theorem built [A] (x y: A) (h: Two [x] [y]) : x = y := smt"],
  ["theorem called [A] (f: Nat → List A) (m: List A) (h: Two (f 0) m) (e: f 0 = []) : m = [] := smt"],
  ["theorem counted (n: Nat) (h: match n with | k + 2 => ∃ j: Nat, k = 2 * j | _ => ⊥ end) : n % 2 = 0 := smt"],
  ["theorem paired (q: Nat × Nat → Bool) (h: ∀ p, q p ⇒ let (a, b) = p in ∃ d: Nat, b = a + d + 1) (x: Nat) : ¬q (x, x) := smt"],
  ["theorem not_always (l: List Nat) : Two l l := smt", "refuted", "false"],
  ["prop Partial (r: Option Nat) := match r with | some i => ∀ k: Nat, k < i end", "type", "no case for `none`"],
  ["theorem shown (r: Option Nat) : match r with | some i => ∀ k: Nat, k < i | _ => ⊤ end := ?goal", "hole", "⊢ match r with | none => ⊤ | some i => ∀ k: Nat, k < i end"],
  ["theorem by_rules : Even 2 := more 0 Even.zero"],
  ["theorem twenty : Even 20 ∧ ¬Even 5 ∧ Od 3 := smt"],
  ["theorem both_ways (n: Nat) (h: Even (n + 2)) : Even n ∧ Even (n + 6) := smt"],
  ["theorem nested (n: Nat) (h: Even n) : n % 2 = 0 := match h with | zero => β | more _ zero => smt | more _ (more j p) => smt [nested j p] end"],
  ["theorem joined (g: Nat → Nat → Bool) (a b c: Nat) (p: Reaches g a b) (q: Reaches g b c) : Reaches g a c := match p with | here => q | step y e rest => step y e (joined g y b c rest q) end"],
  ["theorem given (g: Nat → Nat → Bool) (a b: Nat) (e: g a b) : Reaches g a b := step g a b b e here"],
  ["theorem path : Reaches (λ x y: Nat, y = 2 * x) 1 8 := smt"],
  ["theorem overloaded [A] (l: List A) : Sub l l := match l with | nil => nil | cons x r => cons x r r (overloaded r) end"],
  ["theorem shorter [A] (l m: List A) (h: Sub l m) : length l ≤ length m := auto"],
  ["theorem witness : ∃ v: Nat, Big (plus (lit 1) (plus (lit 2) (lit 3))) v := smt"],
  ["theorem determined (t: Tm) (v w: Nat) (p: Big t v) (q: Big t w) : v = w := auto"],
  ["theorem through (n: Nat) (h: Ev n) : Even n := auto"],
  ["inductive Pos (n: Nat) := | of (k: Nat) (h: ∀ j: Nat, j < k ⇒ j < 5) : Pos k"],
  ["theorem small (n: Nat) (h: Pos n) : n ≤ 5 := smt"],
  ["data Void :="],
  ["inductive Some (n: Nat) := | of (v: Void) : Some n"],
  ["theorem no_value : ¬Some 0 := smt"],
  ["theorem three : Even 3 := smt", "refuted", "false"],
  ["theorem swapped (l m: List Nat) (h: Sub l m) : Sub m l := auto", "refuted", "false"],
  ["theorem missing (n: Nat) (h: Even n) : n ≠ 1 := match h with | zero => smt end", "type", "no case for `more _ _`"],
  ["theorem circular (n: Nat) (h: Even n) : ⊥ decreasing h := circular n h", "termination", "a premise"],
  ["def peek (n: Nat) (h: Even n) : Nat := match h with | zero => 0 | more k _ => k end", "ghost", "cannot take a proof apart"],
  ["inductive Liar (n: Nat) := | lie (h: Liar n ⇒ n = 1) : Liar n", "type", "a negative occurrence"],
  ["inductive Below (n: Nat) := | all (h: ∀ k: Nat, k < n ⇒ Below k) : Below n", "unsupported", "only as a whole premise"],
  ["inductive Other (n: Nat) := | one : Even 0", "type", "must conclude `Other …`"],
  ["inductive Sized (n: Nat) (v: Vec Nat n) := | none (w: Vec Nat 0) : Sized 0 w", "unsupported", "which the rules change"],
];

test("each declaration gets its verdict", async () => {
  const { reports } = await proveText([PRELUDE, ...ROWS.map(([source]) => source)].join("\n"));
  for (const report of reports.slice(0, -ROWS.length)) assert.is(report.status, "proved", report.message);
  for (const [position, [source, verdict = "proved", detail]] of ROWS.entries()) {
    const report = reports.at(position - ROWS.length);
    assert.is(verdictOf(report), verdict, `${source}: ${report.message}`);
    if (detail !== undefined) assert.match([report.message, ...(report.goal ?? [])].join("\n"), detail);
  }
});

const SETTINGS = { timeout: 60, fresh: true, solver: z3 };

async function certify(source) {
  const folder = folderWith({ "a.ert": source });
  const [file, path] = [join(folder, "a.ert"), join(folder, "a.ertc")];
  await proveFile(stdlib, SETTINGS, file, path, ({ status, message }) =>
    assert.is(status, "proved", message),
  );
  return { file, path };
}

const isCertified = (path, source) =>
  checkAgainst(stdlib, path, join(folderWith({ "b.ert": source }), "b.ert"), () => {});

test("a certificate is for just these rules, and is explained with no solver", async () => {
  const source = `${PARITY}
mutual
theorem ev (n: Nat) (h: Ev n) : n % 2 = 0 := match h with | z => smt | s k p => smt [od k p] end
theorem od (n: Nat) (h: Od n) : n % 2 = 1 := match h with | s k p => smt [ev k p] end
end
theorem one : Od 1 ∧ ¬Ev 1 := smt
theorem positive (n: Nat) (h: Od n) : match n with | 0 => ⊥ | _ => ⊤ end := auto`;
  const { file, path } = await certify(source);
  assert.ok(await isCertified(path, source));
  for (const [from, to] of [
    ["Ev 0", "Ev 2"],
    ["(h: Od k)", "(h: Ev k)"],
    ["Ev k ⇒", ""],
    ["| z : Ev 0", "| z : Ev 0 | w : Ev 1"],
  ])
    assert.not(await isCertified(path, source.replace(from, to)), to);
  assert.equal(
    auditFile(stdlib, path)
      .declarations.slice(0, 2)
      .map(({ statement }) => statement),
    [
      "inductive Ev (n: Nat) := | z : Ev 0 | s (k: Nat) (h: Od k) : Ev (k + 1)",
      "inductive Od (n: Nat) := | s (k: Nat) (h: Ev k) : Od (k + 1)",
    ],
  );
  const { text } = await explainFile(stdlib, SETTINGS, file, undefined);
  const { reports } = await proveText(text, {
    solver: { solve: () => assert.unreachable("the solver was asked") },
  });
  assert.equal(
    reports.map(({ status, message }) => message ?? status),
    reports.map(() => "proved"),
  );
});

test("an audit shows the definitions of what only looks like a predicate", async () => {
  // The same definitions, but for an equation that asks nothing of the premises.
  const { path } = await certify(`${EVEN}
prop Fake (n: Nat) := ∃ d: Even.by.Derivation, Even.by.given d = Even.by.given d`);
  const records = splitCertificate(readFileSync(path)).map(decodeRecord);
  const kept = records.filter(
    ({ name }) => name.module !== "" || /^Fake$|#by\.(?:Derivation|Trace|given|wanted)$/.test(name.name),
  );
  const renamed = kept.map((each) =>
    each.name.name === "Fake" ? { ...each, name: { module: "", name: "Even" } } : each,
  );
  writeFileSync(path, encodeCertificate(renamed.map(encodeRecord)));
  const { declarations, definitions } = auditFile(stdlib, path);
  assert.match(declarations[0].statement, /^prop Even \(n: Nat\) := ∃/);
  assert.ok(definitions.some(({ name }) => name === "Even#by.given"));
  assert.not(await isCertified(path, EVEN));
});

test("the boundary tests the cases that it can, and lists a predicate", async () => {
  const text = await extracted(`${EVEN}
def half (n: Nat) (h: Even n) : Nat := n / 2
def at (a: Array Int) (r: Option Nat) (h: match r with | some i => i < a.size | none => ∀ k: Nat, k < a.size ⇒ a[k] = 0 end) : Int :=
  match r with | some i => a[i] | none => 0 end`);
  assert.match(text, "The caller must see to: Even n");
  assert.match(text, "The caller must see to: r = none ⇒");
  const module = await compile(text);
  assert.equal([module.half(6n), module.at([5n], { tag: "some", value: 0n })], [3n, 5n]);
  assert.throws(() => module.at([5n], { tag: "some", value: 1n }), /does not hold/);
});

test.run();
