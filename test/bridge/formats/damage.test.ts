// Problems that are damaged, saved in another way or too large. `SEED` and `CASES` widen the search.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { proveText } from "../../prove.ts";
import { random } from "../syntax/fuzz.ts";
import { imported } from "./problem.ts";

const SAMPLES = [
  [
    "a.p",
    `% é
fof(one, axiom, ! [X, Y] : (p(X) => ? [Z] : (r(f(X, Z), Y) & ~ X = 'é b')), file('x', [a:b, $fot(X)])).
cnf(2, hypothesis, p(X) | f(X, "c") != "d" | $false). /* and so */
fof(three, conjecture, (q <~> p(a)) ~| (q <= $true)).`,
  ],
  [
    "a.smt2",
    `; é
(declare-sort U 0) (declare-fun g (U Int) Bool) (declare-const |é c| U)
(declare-datatype Nat ((Z) (S (p Nat)))) (declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
(define-fun-rec map (par (a b) (((f (=> a b)) (l (list a))) (list b)))
  (match l ((_ (_ nil b)) ((cons x xs) (let ((y (@ f x))) (cons y (map f xs)))))))
(define-fun-rec has (par (a) (((x a) (l (list a))) Bool)) (and (not (is-nil l)) (or (= x (head l)) (has x (tail l)))))
(define-fun-rec down ((n Int) (m Nat)) Nat (ite (and (> n 0) (g |é c| (div 3 n))) (down (- n 1) (S m)) (p m)))
(prove (par (a) (forall ((x a) (l (list a)) (n Int))
  (=> (has x l) (exists ((m Nat)) (has (down n m) (map (lambda ((y a)) (ite (= x y) Z m)) l)))))))`,
  ],
  [
    "a.smt2",
    `; é
(declare-sort U 0) (declare-fun g (U Bool) Int) (declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun all ((n Int) (b Bool)) Bool (forall ((u U)) (! (< (g u b) (ite b n 0)) :pattern ((g u b)))))
(assert (forall ((x Int) (l L)) (let ((y (+ x (head l) (head (tail l)))))
  (exists ((x U) (b Bool)) (all (g x (all y b)) (= y (match l ((nil y) ((cons h t) (div h y))))))))))`,
  ],
];

const [SEED, CASES] = [Number(process.env.SEED ?? 1), Number(process.env.CASES ?? 600)];

for (const [index, [name, sample]] of SAMPLES.entries()) {
  test(`sample ${index}, damaged, gets a placed error or becomes source that makes sense`, async () => {
    const [below, seen] = [random(SEED + index), new Set()];
    const all = sample.match(/[\w$-]+|\s+|./g);
    const words = all.filter((word) => /\w/.test(word));
    for (let count = 0; count < CASES; count++) {
      const parts = [...all];
      const position = below(parts.length);
      const choices = [
        words[below(words.length)],
        all[below(all.length)],
        "",
        "()",
        String.fromCodePoint(1 + below(0x300)),
      ];
      parts[position] = choices[/\w/.test(parts[position]) && below(2) ? 0 : below(5)];
      const { text, failures } = imported(parts.join(""), name);
      for (const { code, column, message } of failures) {
        assert.ok(code !== "internal" && column >= 1, `${parts.join("")}\n${message}`);
        seen.add(code);
      }
      if (text === undefined || seen.has(text)) continue;
      seen.add(text);
      const { reports } = await proveText(text.replace(/\n {2}(?:atp|auto|smt)\b.*\n$/, " ?hole"));
      const failure = reports.find(({ status }) => status !== "proved");
      assert.match(failure.code, /hole|termination/, `${parts.join("")}\n${text}\n${failure.message}`);
    }
    assert.ok(seen.has("syntax") && seen.has("scope") && seen.size > 6);
  });

  test(`sample ${index} is the same however it is saved`, () => {
    const { text } = imported(sample, name);
    const utf16 = Buffer.from(`\uFEFF${sample}`, "utf16le");
    assert.match(text, "theorem goal");
    for (const saved of [
      `\uFEFF${sample}`,
      sample.replaceAll("\n", "\r\n"),
      sample.replaceAll("\n", "\r"),
      utf16,
      Buffer.from(utf16).swap16(),
    ])
      assert.is(imported(saved, name).text, text);
  });
}

const DEEP = 100_001;
for (const [what, name, text] of [
  ["negations", "a.p", `fof(a, axiom, ${"~".repeat(DEEP)}p).`],
  ["terms", "a.p", `fof(a, axiom, ${"f(".repeat(DEEP)}`],
  ["annotations", "a.p", `fof(a, axiom, p, ${"[".repeat(DEEP)}`],
  ["objects", "a.p", `fof(a, axiom, p(${Array.from({ length: 1001 }, (_, index) => `"${index}"`)})).`],
  ["parentheses", "a.smt2", `(prove ${"(not ".repeat(DEEP)}`],
  [
    "sorts that double",
    "a.smt2",
    `(declare-datatype P (par (a) ((two (l a) (r a))))) (prove (let ((x 0)) ${"(let ((x (lambda ((y Int)) (two x x)))) ".repeat(2000)}true${")".repeat(2002)}`,
  ],
]) {
  test(`too many ${what}`, () => assert.is(imported(text, name).failures[0].code, "limit"));
}

test.run();
