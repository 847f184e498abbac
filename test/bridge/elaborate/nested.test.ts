// Nested and mutual datatypes: what is proved of them, what a certificate must have, and what is extracted.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { auditFile } from "../../../bridge/audit/audit.ts";
import { encodeCertificate, encodeRecord } from "../../../bridge/certificate/bytes.ts";
import { showValue } from "../../../bridge/evaluate/values.ts";
import { runDefinition } from "../../../bridge/extract/results.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { decodeRecord, splitCertificate } from "../../../kernel/decode.ts";
import { folderWith, proveText, stdlib, verdictOf, z3 } from "../../prove.ts";
import { compile, extracted } from "../extract/compile.ts";
import { run, showResult } from "../stlc/results.ts";

const ROSE = "data Rose (A: Type) := node (value: A) (children: List (Rose A))";
const TYPES = `${ROSE}
data Json := null | num (n: Int) | arr (items: List Json) | obj (fields: List (Nat × Json))
mutual
data Expr := lit (n: Int) | block (s: Stmt) (e: Expr)
data Stmt := skip | print (e: Expr)
end`;

// biome-ignore format: a table
const ROWS = [
  ["def items (j: Json) : List Json := match j with | arr l => l | _ => [] end"],
  ["theorem computes (l: List Json) : items (arr l) = l := β"],
  ["theorem injective (l m: List Json) (h: arr l = arr m) : l = m := smt"],
  ["theorem rebuilt (j: Json) (h: 0 < length (items j)) : j = arr (items j) := smt"],
  ["theorem acyclic (e: Expr) (s: Stmt) (h: e = block s (lit 1)) : s ≠ print e := smt"],
  ["def nodes [A] (t: Rose A) : Nat := match t with | node _ [] => 1 | node v (k :: rest) => nodes k + nodes (node v rest) end"],
  ["def flat [A] (t: Rose A) : List A := match t with | node v [] => [v] | node v (k :: rest) => flat k ++ flat (node v rest) end"],
  ["theorem lengths [A] (t: Rose A) : length (flat t) = nodes t := auto"],
  ["def same (a b: Json) : {r: Bool | r ⇔ a = b} := a = b"],
  ["theorem ordered : arr [num 1] < arr [num 1, null] ∧ print (lit 2) > skip := smt"],
  ["theorem flat_only (j: Json) : items j = [] := smt", "refuted", "arr [null]"],
  ["def loops (j: Json) : Nat := match j with | arr l => loops (arr l) | _ => 0 end", "termination", "loops"],
  ["def widen (t: Rose {n: Nat | 0 < n}) : Rose Nat := t", "type", "keeps the refinements"],
  ["def folded (j: Json) : Nat := cases [x ↦ Nat] j (null ↦ 0)", "unsupported", "has no recursor"],
  ["data A := a (fs: List (A → Nat))", "type", "must be positive"],
  ["data B := b (f: Nat → B)", "unsupported", "a function cannot give it"],
  ["data C := c (l: List C) (h: 0 < length l)", "unsupported", "no field's type can speak of it"],
  ["data D := d (r: Rose D)", "unsupported", "is nested itself"],
  ["data E (n: Nat) := e (l: List (E n))", "unsupported", "only types for parameters"],
  ["data F := f (m: Map Nat F)", "unsupported", "hold a `List`"],
];

test("verdicts", async () => {
  const { reports } = await proveText([TYPES, ...ROWS.map(([source]) => source)].join("\n"));
  for (const [position, [source, verdict = "proved", detail = ""]] of ROWS.entries()) {
    const report = reports[4 + position];
    assert.is(verdictOf(report), verdict, `${source}: ${report.message}`);
    assert.match(`${report.message} ${Object.values(report.counterexample ?? {})}`, detail);
  }
});

/** A field's type with a member in it, and a value of that type around one of the member. */
function containerOf(below, depth, member) {
  const [type, around] = depth === 0 ? [member, (value) => value] : containerOf(below, depth - 1, member);
  // biome-ignore format: a table
  const all = [
    [`List (${type})`, (value) => `[${value}, ${value}]`], [`Option (${type})`, (value) => `some (${value})`],
    [`Array (${type})`, (value) => `Array.ofList [${value}]`], [`Nat × (${type})`, (value) => `(2, ${value})`],
    [`(${type}) + Bool`, (value) => `inl (${value})`], [`Two (${type})`, (value) => `two (one (${value})) (one (${value}))`],
  ];
  const [outer, wrap] = all[below(all.length)];
  return [outer, (value) => wrap(around(value))];
}

test("generated groups: the kernel accepts them, and extracted code agrees with the trees that it has", async () => {
  let seed = 1;
  const below = (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
  const sources = Array.from({ length: Number(process.env.TEST_RUNS ?? 4) }, (_, n) => {
    const [[first, inFirst], [second, inSecond]] = [`Q${n}`, `P${n}`].map((member) =>
      containerOf(below, below(2), member),
    );
    const value = `p${n} (${inFirst(`q${n} 1 (${inSecond(`stop${n} 3 smt`)})`)})`;
    return `mutual
      data P${n} := stop${n} (k: Nat) (h: 0 < k) | p${n} (x: ${first})
      data Q${n} := q${n} (k: Nat) (y: ${second})
      end
      def again${n} (v: P${n}) : P${n} := match v with | p${n} x => p${n} x | stop${n} k _ => stop${n} (k + 1) smt end
      def main${n} : Nat := match again${n} (${value}), again${n} (stop${n} 2 smt) with | p${n} _, stop${n} k _ => k | _, _ => 0 end`;
  });
  const { reports, workspace } = await proveText(
    ["data Two (A: Type) := one (a: A) | two (l r: Two A)", ...sources].join("\n"),
  );
  for (const { name, status, message } of reports) assert.is(status, "proved", `${name}: ${message}`);
  for (const n of sources.keys()) {
    const main = workspace.find({ module: "", name: `main${n}` });
    const values = [
      showResult(run(main.body).value, main.statement),
      showValue(runDefinition(workspace.library, main), main.statement),
    ];
    assert.equal(values, ["3", "3"], sources[n]);
  }
});

test("a certificate must have the laws, those of an import too", async () => {
  const source = 'import "./rose.ert"\ntheorem t (r: Rose Nat) : r = r := rfl';
  const folder = folderWith({ "a.ert": source, "rose.ert": ROSE, "other.ert": "" });
  const [file, path] = [join(folder, "a.ert"), join(folder, "a.ertc")];
  await proveFile(stdlib, { timeout: 60, fresh: true, solver: z3 }, file, path, () => {});
  const records = splitCertificate(readFileSync(path)).map(decodeRecord);
  const outcome = async (isKept) => {
    writeFileSync(
      path,
      encodeCertificate(records.filter(({ name }) => isKept(name.name)).map((each) => encodeRecord(each))),
    );
    const { valid, definitions } = auditFile(stdlib, path);
    const shown = definitions.find(({ name }) => name.endsWith(":Rose")).statement;
    return [valid, await checkAgainst(stdlib, path, file, () => {}), /children/.test(shown)];
  };
  assert.equal(await outcome(() => true), [true, true, true]);
  for (const law of ["unroll_roll", "roll_unroll", "size#equation"])
    assert.equal(await outcome((name) => !name.endsWith(law)), [true, false, false], law);
  await outcome(() => true);
  writeFileSync(join(folder, "rose.ert"), ROSE.replace("List", "Option"));
  assert.not(await checkAgainst(stdlib, path, file, () => {}));
});

test("the boundary walks lists, pairs and arrays, at any depth", async () => {
  const module = await compile(
    await extracted(`data Tree := node (size: Nat) (kids: List (Bool × Tree)) (more: Array Tree)
      data Calls := calls (f: Nat → Nat) (inner: Option Calls)
      record Folder := (name: String) (inner: List Folder)
      def name_of (f: Folder) : String := f.name
      def top (t: Tree) : Nat := match t with | node n _ _ => n end
      def equal (a b: Tree) (h: a = b) : Bool := a = b
      def second (c: Calls) : Nat := match c with | calls _ (some (calls f _)) => f 1 | _ => 0 end`),
  );
  const nil = { tag: "nil" };
  const node = (size, kid, more = []) => ({
    tag: "node",
    size,
    kids: kid ? { tag: "cons", head: [true, kid], tail: nil } : nil,
    more,
  });
  const tower = (leaf, step) => Array.from({ length: 50_000 }).reduce(step, leaf);
  const deep = () => tower(node(0n), (below) => node(1n, below));
  assert.is(module.top(tower(node(0n), (below) => node(2n, below, [below]))), 2n);
  assert.is(module.equal(deep(), deep()), true);
  assert.throws(() => module.equal(node(1n, node(1n)), node(1n, node(2n))), /a = b does not hold/);
  assert.throws(() => module.top(node(1n, undefined, [node(-1n)])), RangeError);
  assert.throws(() => module.top(node(1n, { tag: "leaf" })), /one of the tags/);
  const folder = (name, head) => ({ name, inner: head ? { tag: "cons", head, tail: nil } : nil });
  assert.is(module.name_of(folder("a", folder("b"))), "a");
  assert.throws(() => module.name_of(folder("a", folder(1))), TypeError);
  const cycle = node(1n);
  cycle.more.push(node(1n, cycle));
  assert.throws(() => module.top(cycle), /a cycle/);
  const calls = (f, inner) => ({
    tag: "calls",
    f,
    inner: inner ? { tag: "some", value: inner } : { tag: "none" },
  });
  assert.throws(
    () =>
      module.second(
        calls(
          BigInt,
          calls(() => -1n),
        ),
      ),
    RangeError,
  );
});

test.run();
