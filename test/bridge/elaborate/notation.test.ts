// Records, `e.f x`, `a[i]`, chains, `∈`, `^` and a `Nat` as an `Int`, from the source to each thing that is made of it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { auditFile } from "../../../bridge/audit/audit.ts";
import { encodeCertificate, encodeRecord } from "../../../bridge/certificate/bytes.ts";
import { explainFile } from "../../../bridge/explain/explanation.ts";
import { extractModule } from "../../../bridge/extract/module.ts";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { proveFile } from "../../../bridge/project/proving/prove.ts";
import { select } from "../../../bridge/project/source/selection.ts";
import { parseFile } from "../../../bridge/syntax/parser.ts";
import { decodeRecord, splitCertificate } from "../../../kernel/decode.ts";
import { folderWith, proveText, stdlib, table, z3 } from "../../prove.ts";
import { compile } from "../extract/compile.ts";

const SOURCE = readFileSync(new URL("notation.ert", import.meta.url), "utf8");
const SETTINGS = { timeout: 60, solver: z3 };
const isProved = ({ name, status, message }) => assert.is(status, "proved", `${name}: ${message}`);

async function certified(source) {
  const file = join(folderWith({ "a.ert": source }), "a.ert");
  await proveFile(stdlib, SETTINGS, file, `${file}c`, isProved);
  return file;
}

const proved = certified(SOURCE);
const statementsOf = (certificate) =>
  new Map(auditFile(stdlib, certificate).declarations.map(({ name, statement }) => [name, statement]));

test("the certificate proves what the source states, and not that of another field", async () => {
  const file = await proved;
  assert.ok(await checkAgainst(stdlib, `${file}c`, file, isProved));
  const other = join(
    folderWith({ "a.ert": SOURCE.replace("r.width + widths", "r.height + widths") }),
    "a.ert",
  );
  assert.not(await checkAgainst(stdlib, `${file}c`, other, () => {}));
});

test("what is explained is proved again, and extracted", async () => {
  const { text, failures } = await explainFile(stdlib, SETTINGS, await proved, undefined);
  assert.equal(failures, []);
  assert.not.match(text, /\b(?:smt|auto)\b/);
  const { reports, workspace } = await proveText(text);
  reports.forEach(isProved);
  const globals = reports.map(({ name }) => workspace.find({ module: "", name }));
  const exported = globals.filter(({ kind, statement }) => kind !== "theorem" && statement.sort === "type");
  const source = extractModule(workspace.library, exported, "test");
  assert.match(
    source,
    "return { corner: { x: r.corner.x + d, y: r.corner.y }, width: r.width, height: r.height };",
  );
  const module = await compile(source);
  const rect = { corner: module.origin, width: 3n, height: 2n };
  assert.equal(module.move(rect, 4n), { corner: { x: 4n, y: 0n }, width: 3n, height: 2n });
  assert.equal(module.lower(module.Range(0n, 5n, 1n)), { lo: -1n, hi: 5n, tag: 1n });
  assert.equal(module.square(Object.create(rect)), { ...rect, height: 3n });
  assert.equal([module.on_axis({ x: 0n, y: 7n }), module.on_axis({ x: 2n, y: 7n })], [1n, -5n]);
  assert.equal(
    [module.positive([1n, 2n]), module.positive([1n, 0n]), module.guarded([], 0n)],
    [true, false, true],
  );
  assert.is(module.filled({ cells: [1n, 2n, 4n], top: 2n }), 3n);
  assert.is(module.fallback(module.none), -1n);
  assert.throws(() => module.move({ ...rect, height: 4n }, 0n), /r is not of type Rect/);
  assert.throws(() => module.move({ corner: module.origin, width: 3n }, 0n), /the field height/);
  assert.throws(() => module.move(null, 0n), /an object with the fields \["corner","width","height"\]/);
  assert.throws(() => module.Range(1n, 0n, 1n), /hi is not of type/);
});

test("an audit shows a record as it is declared", async () => {
  const statements = statementsOf(`${await proved}c`);
  assert.is(
    statements.get("Rect"),
    "record Rect := (corner: Point) (width: Nat) (height: Nat) (flat: height ≤ width)",
  );
  assert.is(statements.get("by_name"), "theorem by_name : ∀ (r: Rect), r.height ≤ r.width");
  assert.is(statements.get("unchanged"), "theorem unchanged : ∀ (p: Point), {p with x := p.x} = p");
});

test("no name makes an audit show one field for another", async () => {
  const file = await certified(`record P := (lo hi: Nat)
    record Twice := (lo l0: Nat) (lO: Nat)
    record Hiding := (size: Nat) (h: size = 0)
    def decoy (s: P) : Nat := s.hi
    def swapped (s: P) : Nat := match s with | {lo := hi, hi := lo} => lo end
    theorem t (s: P) : decoy s = s.hi := smt`);
  const forge = (name) => (name.name === "decoy" ? { ...name, name: "s.lo" } : name);
  const records = splitCertificate(readFileSync(`${file}c`)).map(decodeRecord);
  const forged = records.map((each) => ({
    ...each,
    name: forge(each.name),
    references: each.references.map(forge),
  }));
  writeFileSync(`${file}c`, encodeCertificate(forged.map(encodeRecord)));
  const statements = statementsOf(`${file}c`);
  assert.match(statements.get("swapped"), /, (\w+)\.hi$/);
  assert.is(statements.get("t"), "theorem t : ∀ (x1: P), s.lo x1 = x1.hi");
  assert.is(statements.get("Hiding"), "record Hiding := (size: Nat) (h: (.size) = 0)");
  assert.ok([...statements.values()].some((each) => /^data \S*Twice/.test(each)));
});

test("a declaration needs the methods and the records that it does not name", () => {
  const text = "record P := (x: Nat)\ndef P.next (p: P) := p.x + 1\ndef idle := 0\ndef two := {x := 1}.next";
  const names = select(text, parseFile(text), new Set(["two"])).map(({ name }) => name.name);
  assert.equal(names, ["P", "P.next", "two"]);
});

const nest = (count, wrap, inner) => Array.from({ length: count }).reduce(wrap, inner);

// biome-ignore format: a table
table([
  ["def t (s: Span) : Span := {s with hi := s.hi - 1}", "refuted", { s: "{lo := 0, hi := 0}" }],
  ["def t : Span := {lo := 0}", "type", "the field `hi` is missing from this `Span`"],
  ["def t : Span := {lo := 0, hi := 1, lo := 0}", "scope", "the field `lo` is given twice"],
  ["record Twice := (x y: Nat) (x: Bool)", "scope", "the field `x` is declared twice"],
  ["def t : Ord Nat := {key := Nat.order.1}", "scope", "`Internal.order` is private to the library"],
  ["def t := {Bool.order with key := λ b, Int.order.1 (if b then 0 else 1)}", "scope", "`Internal.order` is private to the library"],
  ["def t (c: Char) (s: String) : {n: Nat | 'a' ≤ c ∧ s ++ s < s} := 0", "refuted", "`'a' ≤ c ∧ s ++ s < s`"],
  ["def t (s: Span) := {s with high := 1}", "scope", "has no field `high`; did you mean `hi`?"],
  ["def t (s: Span) := s.width", "scope", "its fields are `lo`, `hi`, `ordered`"],
  ["def t := {width := 1}", "type", "no record has these fields"],
  ["record Other := (lo hi: Int)\ndef t := {lo := 0, hi := 1}", "type", "this may be a `Span` or `Other`"],
  ["def t : Nat := {lo := 0, hi := 1}", "type", "but this is a record"],
  ["def t (n: Nat) := {n with lo := 0}", "type", "expected a record"],
  ["record G := ‖n: Nat‖ (v: Nat)\ndef t (g: G) := g.n", "ghost", "a ghost field cannot be read"],
  ["record E := (type: Nat)", "syntax", "`type` is a reserved word"],
  ["def t := λ s, s.lo", "type", "cannot infer the type of what stands before `.lo`"],
  ["def t (l: List Nat) := l.take", "type", "an argument is missing: `take` needs its `n`"],
  ["def t (n: Nat) : Bool := 1 ∈ n", "type", "expected a list, an array, a string, a set or a map"],
  ["def t (n: Nat) : Bool := ∀ i > n, i = 0", "type", "only over a collection, or up to a bound"],
  ["theorem t (l: List Nat) : ∀ (x: Nat) ∈ l, x = x := smt", "syntax", "take their type from their range"],
  ["def t (i: Int) : Int := 2 ^ i", "type", "convert it with `toNat`"],
  ["def t (s: Span) : Span := let u: Span = {lo := 0, hi := 1} in u"],
  [`def t (l: List Nat) : List Nat := ${nest(40, (inner) => `(${inner}.take 1)`, "l")}`],
  [`def t (n: Nat) (i: Int) := ${nest(40, (inner) => `n + (if n = 0 then n else ${inner})`, "i")}`],
  [`def t (n: Nat) (i: Int) := ${nest(40, (inner) => `n + or_else none (${inner})`, "succ i")}`, "type", "`toNat`"],
  [`def t (b: Bool) : Bool := ${nest(40, (inner) => `b = (${inner}) = b`, "b")}`, "syntax", "too many chains"],
], "record Span := (lo hi: Int) (ordered: lo ≤ hi)");

test("a goal is shown in the notation of its source", async () => {
  const goals = [
    "∀ x ∈ l, x ∉ a ∨ x ^ 2 < a.size",
    "{p with x := p.y} = {x := 1, y := l.length}",
    "0 < a.size ⇒ a[0] ∈ l",
    "0 < size a ⇒ Array.get a 0 = pow 2 (length l)",
  ];
  const theorems = goals.map(
    (goal, index) => `theorem t${index} (p: P) (a: Array Nat) (l: List Nat) : ${goal} := ?g`,
  );
  const { reports } = await proveText(["record P := (x y: Nat)", ...theorems].join("\n"));
  assert.equal(
    reports.slice(1).map(({ goal }) => [goal].flat().join("\n").split("⊢ ")[1]),
    goals,
  );
});

test.run();
