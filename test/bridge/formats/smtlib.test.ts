// An SMT-LIB problem is proved just when the standard says that it is unsatisfiable.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { certificateFor } from "../../../bridge/project/proving/prove.ts";
import { importProblem } from "../../../bridge/project/source/problems.ts";
import { proveText, stdlib, verdictOf, z3 } from "../../prove.ts";
import { random } from "../syntax/fuzz.ts";
import { fileWith, reportsOn } from "./problem.ts";

async function prove(script, file = fileWith(script)) {
  const reports = await reportsOn(file);
  assert.equal(
    reports.map(({ name }) => name),
    ["goal"],
  );
  return reports[0];
}

const INTS = "(declare-const x Int) (declare-const y Int) (declare-const p Bool) (declare-const q Bool)";
const SORT =
  "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U) (declare-fun f (U Bool) U)";
const LIST = "(declare-datatype L (par (T) ((nil) (cons (head T) (tail (L T)))))) (declare-const l (L Int))";
const FOREST =
  "(declare-datatypes ((T 0) (F 0)) (((node (kids F))) ((none) (more (first T) (rest F))))) (declare-const t T)";
const PAIRS = "(declare-datatype B ((two (l Bool) (r Bool)))) (declare-datatype W ((wrap (b B))))";
const wrapped = (count) => Array.from({ length: count }, (_, index) => `w${index}`);
const distinctPairs = (count) =>
  `${PAIRS} ${wrapped(count)
    .map((each) => `(declare-const ${each} W)`)
    .join(" ")} (assert (distinct ${wrapped(count).join(" ")}))`;

for (const [script, verdict, message] of [
  ["(assert false)", "proved"],
  ["(set-info :status unsat) (check-sat)", "refuted"],
  [`(set-info :status sat) ${INTS} (assert (< x y x))`, "proved"],
  ["(assert (>= (- 2 3) 0))", "proved"],
  ["(assert (not (= (- 10 3 2) (div 100 10 2) (abs (- 5)) (+ 1 2 2) (mod (- 7) 6))))", "proved"],
  [`${INTS} (assert (not (= (=> p q p) true)))`, "proved"],
  [`${INTS} (assert (xor p q p q))`, "proved"],
  [`${INTS} (assert (distinct p q (< x y)))`, "proved"],
  [`${INTS} (assert (= x 1)) (assert (let ((x 2) (y x)) (= y 2)))`, "proved"],
  [`${INTS} (assert (= (div x 0) 7)) (assert (= (mod x 0) (+ x 1)))`, "refuted"],
  [`${INTS} (assert (= y 0)) (assert (distinct (div x y) (div x 0)))`, "proved"],
  [`${INTS} (assert ((_ divisible 4) x)) (assert (= (mod x 2) 1))`, "proved"],
  [`${INTS} (assert (< (- 5 (ite p 1 (ite q 2 3))) (+ (ite q 1 2) 0)))`, "proved"],
  [`${INTS} (assert (<= (- 5 (ite p 1 (ite q 2 3))) (+ (ite q 1 2) 0)))`, "refuted"],
  [`${INTS} (define-fun g ((x Int)) Int (+ x y)) (assert (let ((y 5)) (distinct (g y) (g 5))))`, "proved"],
  [
    `${INTS} (define-sort S (X) X) (declare-const z (S Int)) (assert (! (< z x) :named n)) (check-sat-assuming ((not n)))`,
    "proved",
  ],
  [
    "(declare-const |a b| Int) (declare-const a_b Int) (declare-const |let| Int) (declare-const smt Int) (assert (distinct |a b| |a_b| |let| smt))",
    "refuted",
  ],
  [
    "(declare-const |x) : ⊥ := ?a -- | Bool) (declare-const |\u00e9| Bool) (declare-const |e\u0301| Bool) (assert (xor |\u00e9| |e\u0301| |x) : ⊥ := ?a -- |))",
    "refuted",
  ],
  [`${SORT} (assert (distinct (f a (= b c)) (f a true) (f a false)))`, "proved"],
  [`${SORT} (assert (distinct (ite (= a b) a c) b c))`, "proved"],
  [`${LIST} (assert (= l (cons 1 (cons 2 l))))`, "proved"],
  [`${LIST} (assert (not ((_ is nil) l))) (assert (not (is-cons l)))`, "proved"],
  [
    `${LIST} (assert (= (head (as nil (L Int))) 7)) (assert (= (tail (as nil (L Int))) (cons 1 l)))`,
    "refuted",
  ],
  [`${LIST} (assert (= l (as nil (L Int)))) (assert (distinct (head l) (head (as nil (L Int)))))`, "proved"],
  [
    `${LIST} (assert (= l (cons 3 (tail l)))) (assert (distinct 4 (match l ((nil 0) ((cons h _) (+ h 1))))))`,
    "proved",
  ],
  [`${FOREST} (assert (= t (first (kids t)))) (assert (is-more (kids t)))`, "proved"],
  [distinctPairs(5), "proved"],
  [distinctPairs(4), "refuted"],
  [`${INTS} (assert ${"(not ".repeat(1001)}(= x x)${")".repeat(1001)})`, "proved"],
  [`${INTS} (assert ${"(let ((x (+ x x))) ".repeat(80)}(= x 1)${")".repeat(80)})`, "proved"],
  ["(assert false) (check-sat) (exit) )))", "proved"],
  ["(declare-const x Real) (assert (= x x))", "unsupported", "reals"],
  ["(assert (< 1.5 2))", "unsupported", "reals"],
  ["(declare-const x (Array Int Int)) (assert (= x x))", "unsupported", "arrays"],
  ["(declare-const x (_ BitVec 8)) (assert (= x x))", "unsupported", "bit-vectors"],
  ['(assert (= "a" "b"))', "unsupported", "strings"],
  ["(check-sat) (assert false) (check-sat)", "unsupported", "after its `check-sat`"],
  ["(declare-datatype S ((s (next S)))) (declare-const v S) (assert (= v v))", "type", "has no values"],
  ["(assert (= 1 true))", "type", "sort Int"],
  ["(assert (not true false))", "type", "takes 1 arguments"],
  ["(assert z)", "scope", "`z` is not declared"],
  ["(assert (not true)", "syntax", "never closed"],
]) {
  test(`${verdict}: ${script.slice(0, 300)}`, async () => {
    const report = await prove(script);
    assert.is(verdictOf(report), verdict, report.message);
    if (message) assert.match(report.message, message);
  });
}

test("what `import` prints is proved, and the certificate is of that problem alone", async () => {
  const script = `${LIST} (assert (= l (cons 1 l)))`;
  const file = fileWith(script);
  assert.is((await proveText(importProblem(file).text)).reports[0].status, "proved");
  await prove(script, file);
  assert.ok(await checkAgainst(stdlib, certificateFor(file), file, () => {}));
  assert.not(await checkAgainst(stdlib, certificateFor(file), fileWith(script.replace("1", "2")), () => {}));
});

/** A seeded script over integers, a sort, functions and a datatype. */
function generated(below) {
  const pick = (...choices) => choices[below(choices.length)];
  const of = (sort, depth) => {
    const leaves = {
      Int: ["x", "y", `${below(4)}`],
      U: ["a", "b", "c"],
      Bool: ["p", "q"],
      L: ["l", "m", "(as nil (L Int))"],
    };
    const forms = {
      Int: [
        "+ Int Int",
        "- Int Int",
        "* 3 Int",
        "div Int 2",
        "mod Int 3",
        "div Int 0",
        "abs Int",
        "g U",
        "head L",
      ],
      U: ["f U Bool", "h Int"],
      Bool: [
        "= Int Int",
        "< Int Int",
        ">= Int Int Int",
        "= U U",
        "distinct U U U",
        "= L L",
        "is-cons L",
        "not Bool",
        "or Bool Bool",
        "xor Bool Bool",
        "=> Bool Bool",
        "= Bool Bool",
      ],
      L: ["cons Int L", "tail L"],
    };
    if (depth === 0 || (depth < 3 && below(4) === 0)) return pick(...leaves[sort]);
    const [head, ...parts] = pick(...forms[sort], `ite Bool ${sort} ${sort}`).split(" ");
    return `(${head} ${parts.map((part) => (part in leaves ? of(part, depth - 1) : part)).join(" ")})`;
  };
  const assertions = Array.from({ length: 4 + below(6) }, () => `(assert ${of("Bool", 3)})`);
  return `${INTS} ${SORT} ${LIST} (declare-const m (L Int)) (declare-fun g (U) Int) (declare-fun h (Int) U) ${assertions.join("\n")} (check-sat)`;
}

test("whatever Z3 finds unsatisfiable is proved, and whatever it finds satisfiable is refuted", async () => {
  const [below, count, seen] = [
    random(Number(process.env.SEED ?? 1)),
    Number(process.env.CASES ?? 100),
    { sat: 0, unsat: 0 },
  ];
  for (let index = 0; index < count; index++) {
    const script = generated(below);
    const [{ answer }, { status, message }] = [await z3.solve(script, 60_000), await prove(script)];
    assert.ok(
      answer.kind === "unsat" ? status === "proved" : status === "refuted",
      `${script}\n${answer.kind}, ${status}: ${message}`,
    );
    seen[answer.kind]++;
  }
  assert.ok(seen.sat > count / 5 && seen.unsat > count / 5, JSON.stringify(seen));
});

test("a damaged script is imported, or gets a placed error", () => {
  const [below, seen] = [random(2), new Set()];
  for (let index = 0; index < 1500; index++) {
    const words = generated(below).match(/[()]|[^\s()]+/g);
    words[below(words.length)] = [
      "",
      "|",
      '"',
      "let",
      "_",
      "!",
      "match",
      "as",
      "()",
      words[below(words.length)],
    ][below(10)];
    const [failure] = importProblem(fileWith(words.join(" "))).failures;
    assert.ok(
      failure === undefined ||
        (failure.code !== "internal" && failure.code !== "certificate" && failure.column >= 1),
      `${words.join(" ")}: ${failure?.message}`,
    );
    seen.add(failure?.code);
  }
  assert.ok(["syntax", "scope", "type", undefined].every((code) => seen.has(code)));
});

test.run();
