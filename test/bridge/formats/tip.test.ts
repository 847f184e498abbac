// A TIP problem becomes datatypes and functions that mean what it says.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkAgainst } from "../../../bridge/project/checking/correspondence.ts";
import { certificateFor } from "../../../bridge/project/proving/prove.ts";
import { proveText, stdlib, verdictOf } from "../../prove.ts";
import { fileWith, imported, problems, reportsOn } from "./problem.ts";

const DATA = `(declare-datatype Nat ((Z) (S (p Nat))))
(declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))`;
const APPEND = `(define-fun-rec ++ (par (a) (((x (list a)) (y (list a))) (list a)))
  (match x ((nil y) ((cons z zs) (cons z (++ zs y))))))`;
const MAP = `(define-fun-rec map (par (a b) (((f (=> a b)) (l (list a))) (list b)))
  (match l ((nil (_ nil b)) ((cons x xs) (cons (@ f x) (map f xs))))))`;
const MEMBER = `(define-fun-rec member (par (a) (((x a) (l (list a))) Bool))
  (match l ((nil false) ((cons y ys) (or (= x y) (member x ys))))))`;
const IS_ZERO = "(define-fun-rec zero ((n Nat)) Bool (match n ((_ false) (Z true))))";
const DOWN = "(define-fun-rec down ((n Int)) Int (ite (= n 0) 0 (down (- n 1))))";
const ints = (...items) => items.reduceRight((rest, item) => `(cons ${item} ${rest})`, "(_ nil Int)");

// None of these needs induction, so `smt` decides what the imported text says.
for (const [problem, verdict = "proved"] of [
  [`${APPEND} (prove (= (++ ${ints(1)} ${ints(2)}) ${ints(1, 2)}))`],
  [`${APPEND} (prove (= (++ ${ints(1)} ${ints(2)}) ${ints(2, 1)}))`, "refuted"],
  [`${MAP} (prove (= (map (lambda ((x Int)) (< x 0)) ${ints("(- 1 2)")}) (cons true nil)))`],
  ["(prove (forall ((f (=> Int Int Int))) (= (@ (lambda ((x Int) (y Int)) (@ f y x)) 1 2) (@ f 2 1))))"],
  [`${IS_ZERO} (prove (and (zero Z) (not (zero (S Z)))))`],
  [`${IS_ZERO} (assert (zero Z))`],
  ["(prove (forall ((x Int) (y Int)) (= (let ((x y) (y x)) (- x y)) (- y x))))"],
  ["(prove (< (- 2 3) 0))"],
  ["(prove (and (= (div (- 7) 2) (- 4)) (= (mod (- 7) 2) 1) (= (abs (- 7)) 7)))"],
  ["(prove (forall ((x Int)) (= (div x 0) 0)))", "refuted"],
  ["(prove (forall ((x Int) (y Int)) (=> (= y 2) (= (div x y) (div x 2)))))"],
  ["(prove (= (p Z) Z))", "refuted"],
  ["(prove (par (a) (forall ((x a) (l (list a))) (and (= (head (cons x l)) x) (is-cons (cons x l))))))"],
  ["(prove (forall ((l (list Int))) (=> ((_ is nil) l) (= (head l) (head (_ nil Int))))))"],
  ["(prove (par (a) (exists ((x a)) (= x x))))"],
  [`${MEMBER} (prove (par (a) (forall ((x a) (l (list a))) (member x (cons x l)))))`],
  [`${MEMBER} (prove (and (member 2 ${ints(1, 2)}) (not (member Z (cons (S Z) nil)))))`],
  [
    "(define-fun same ((x Bool) (y Bool)) Bool (and (= x y) (=> x y) (xor x (not y)))) (prove (same false false))",
  ],
  ["(prove (forall ((n Nat)) (match n ((Z (= n Z)) (m (distinct m Z))))))"],
  ["(prove (forall ((b Bool)) (ite b (= b true) (= (ite b 1 2) 2))))"],
  [
    `(declare-sort U 0) (declare-fun g (U) U) (declare-const c U) (declare-datatype B ((box (open U))))
     (define-fun-rec times ((n Nat)) U (match n ((Z c) ((S m) (g (times m))))))
     (assert (forall ((u U)) (= (g u) u))) (prove (= (open (box (times (S Z)))) c))`,
  ],
  [
    "(declare-const any (par (a) a)) (define-fun k (par (a) (() a)) (_ any a)) (prove (= (_ k Int) (as any Int)))",
  ],
  ["(define-fun least ((n Int)) Bool (forall ((m Int)) (<= n m))) (prove (let ((b (least 0))) (not b)))"],
  ["(define-fun only (par (a) (((x a)) Bool)) (forall ((y a)) (= x y))) (prove (not (only true)))"],
  [
    `(declare-datatype Unit ((succ (goal Int)) (|if|)))
     (define-fun smt ((length Unit)) Int (match length (((succ none) none) (|if| 0)))) (prove (= (smt (succ 4)) 4))`,
  ],
  ["(prove true) (prove false)", "refuted"],
  [
    `(define-fun-rec len ((l (list Int))) Int (ite (= l nil) 0 (+ 1 (len (tail l)))))
     (define-fun-rec up ((l (list Int))) Bool
       (or (is-nil l) (is-nil (tail l)) (and (< (head l) (head (tail l))) (up (tail l)))))
     (assert (not (forall ((x Int)) (and (= (len ${ints("x")}) 1) (up ${ints("x", "(+ x 1)")}))))) (check-sat)`,
  ],
  ["(define-fun-rec sum ((n Int)) Int (ite (< n 0) 0 (+ n (sum (- n 1))))) (prove (= (sum (- 1)) 0))"],
  ["(define-fun-rec to ((i Int) (n Int)) Bool (or (> i n) (to (+ i 1) n))) (prove (to 1 2))"],
  ["(define-fun-rec log ((n Int)) Int (ite (<= n 1) 0 (+ 1 (log (div n 2))))) (prove (= (log 4) 2))"],
  [
    `(define-fun-rec mix (par (a) (((x (list a)) (y (list a))) (list a)))
       (match x ((nil y) ((cons z zs) (cons z (mix y zs))))))
     (prove (= (mix ${ints(1, 3)} ${ints(2)}) ${ints(1, 2, 3)}))`,
  ],
  [
    `(define-fun-rec merge ((x (list Int)) (y (list Int))) (list Int)
       (match x ((nil y) ((cons a as) (match y ((nil x)
         ((cons b bs) (ite (<= a b) (cons a (merge as y)) (cons b (merge x bs))))))))))
     (prove (= (merge ${ints(2)} ${ints(1)}) ${ints(1, 2)}))`,
  ],
  [
    `(define-fun-rec last ((x (list Int))) Int (match x ((nil 0) ((cons a r)
       (match r ((nil a) ((cons b s) (let ((t (cons (+ a b) s))) (last t)))))))))
     (prove (= (last ${ints(1, 2)}) 3))`,
  ],
  [
    `(define-funs-rec ((even ((n Nat)) Bool) (odd ((n Nat)) Bool))
       ((match n ((Z true) ((S m) (odd m)))) (match n ((Z false) ((S m) (even m))))))
     (prove (and (even (S (S Z))) (odd (S Z))))`,
  ],
  [
    `(declare-datatypes ((A 0) (B 0)) (((a (x B))) ((e) (b (y A) (kids (list A))))))
     (define-funs-rec ((f ((v A)) Int) (g ((l (list A))) Int))
       ((match v (((a w) (match w ((e 1) ((b u k) (+ (f u) (g k)))))))) (match l ((nil 0) ((cons h t) (+ (f h) (g t)))))))
     (prove (= (f (a (b (a e) (cons (a e) nil)))) 2))`,
  ],
  [
    `(define-fun-rec ack ((m Nat) (n Nat)) Nat
       (match m ((Z (S n)) ((S k) (match n ((Z (ack k (S Z))) ((S j) (ack k (ack m j)))))))))
     (prove (= (ack (S Z) Z) (S Z)))`,
    "refuted",
  ],
  [
    `(define-fun-rec skip ((l (list Int))) (list Int)
       (match l ((nil l) ((cons h t) (match t ((nil l) ((cons i u) (cons h (skip u)))))))))
     (define-fun-rec log ((l (list Int))) Int
       (match l ((nil 0) ((cons h t) (match t ((nil 0) ((cons i u) (+ 1 (log (skip l))))))))))
     (prove (= (log ${ints(1, 2, 3)}) 2))`,
  ],
  [`${DOWN} (prove (= (down 2) 0))`],
  [`${DOWN} (prove (= (down (- 1)) 0))`, "refuted"],
  [
    "(define-funs-rec ((f ((n Nat)) Nat) (g () Nat)) ((match n ((Z g) ((S m) (f m)))) Z)) (prove (= (f (S Z)) Z))",
  ],
]) {
  test(`${verdict}: ${problem}`, async () => {
    const { text, failures } = imported(`${DATA} ${problem}`);
    assert.equal(failures, []);
    const { reports } = await proveText(text.replace(/auto\n$/, "smt"), { timeout: 10 });
    const last = reports.pop();
    for (const report of reports)
      assert.is(report.status, "proved", `${text}\n${report.name}: ${report.message}`);
    assert.equal([last.name, verdictOf(last)], ["goal", verdict], `${text}\n${last.message}`);
  });
}

problems(
  [
    [`${APPEND} (prove (par (a) (forall ((l (list a))) (= (++ l (_ nil a)) l))))`],
    [
      `${APPEND} (prove (par (a) (forall ((l (list a)) (m (list a))) (= (++ l m) (++ m l)))))`,
      "refuted",
      "does not follow",
    ],
    [`${MAP} (prove (par (a) (forall ((l (list a))) (= (map (lambda ((x a)) x) l) l))))`],
    [
      `${APPEND} ${MEMBER} (prove (par (a) (forall ((x a) (l (list a)) (m (list a))) (=> (member x m) (member x (++ l m))))))`,
    ],
    [
      `(define-fun-rec len ((l (list Int))) Int (ite (is-cons l) (+ 1 (len (tail l))) 0))
      (assert (not (forall ((l (list Int))) (>= (len l) 0)))) (check-sat)`,
    ],
    [
      "(define-fun-rec f ((n Nat)) Nat (S (f n))) (prove false)",
      "termination",
      "`f` is not known to terminate",
    ],
    ["(define-funs-rec ((f () Nat) (g () Nat)) (g f))", "termination", "not known to terminate"],
    [`${DOWN} (prove (= (down 2) 1))`, "unknown", "`down` is not known to terminate"],
    ["(assert (par (a) (forall ((x a)) false))) (prove false)", "unsupported", "sort parameters"],
    ["(prove (= (ite (forall ((x Int)) true) 1 2) 1))", "unsupported", "a quantifier inside"],
    ["(prove (= nil nil))", "type", "are not clear"],
    ["(prove (= (cons Z (_ nil Int)) nil))", "type", "expected a term of sort (list Nat)"],
    ["(prove (@ Z Z))", "type", "cannot be applied"],
    ["(prove (match Z ((Z true))))", "type", "no case for `S`"],
    ["(define-fun f () Nat f) (prove true)", "scope", "`f` is not declared"],
    [`(prove ${"(= true ".repeat(40)}true${" true)".repeat(40)})`, "limit", "written out"],
  ],
  DATA,
);

test("the certificate is of that problem alone", async () => {
  const text = `${DATA} ${APPEND} ${MEMBER} (prove (member Z (++ (_ nil Nat) (cons Z nil))))`;
  const file = fileWith(text);
  await reportsOn(file);
  assert.ok(await checkAgainst(stdlib, certificateFor(file), file, () => {}));
  assert.not(
    await checkAgainst(
      stdlib,
      certificateFor(file),
      fileWith(text.replace("(nil false)", "(nil true)")),
      () => {},
    ),
  );
});

test("a function that may not terminate fails in its own place, and so does the goal", async () => {
  const text = "\n(define-fun-rec f ((n Int)) Int (ite (< n 9) (f (- n 1)) 0))\n\n(prove (= (f 0) 0))";
  const reports = await reportsOn(fileWith(text));
  assert.equal(
    reports.map(({ name, code, line }) => [name, code, line]),
    [
      ["f", "termination", 2],
      ["goal", "dependency", 4],
    ],
  );
});

test.run();
