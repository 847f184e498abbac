// SMT-LIB scripts with quantifiers mean what the standard says.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { imported, problems } from "./problem.ts";

const LIST = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";
const BELOW = "(define-fun below ((y Int) (b Bool)) Bool (exists ((x Int)) (and b (< x y) (< 0 x))))";

problems(
  [
    ["(assert (forall ((x U)) (! (p x) :pattern ((p x)) :qid one))) (assert (not (p a)))"],
    ["(assert (forall ((x U)) false))"],
    ["(assert (exists ((x U)) (not (p x)))) (assert (p a))", "not proved"],
    ["(assert (forall ((b Bool)) (= (g b) a))) (assert (distinct (g (p a)) a))"],
    ["(assert (forall ((b Bool) (c Bool)) (or b c)))"],
    [
      "(assert (forall ((a Int)) (exists ((a U)) (p a)))) (assert (forall ((p U)) (= p a))) (assert (not (p a)))",
    ],
    ["(assert (exists ((x Int)) (let ((y x)) (forall ((x Int)) (<= x y)))))"],
    ["(assert (forall ((x Int)) (let ((y x)) (exists ((x Int)) (< y x)))))", "not proved"],
    [`${BELOW} (assert (exists ((x Int)) (and (= x 5) (not (below x true)))))`],
    [`${BELOW} (assert (exists ((x Int)) (and (= x 5) (below x (below 3 true)))))`, "not proved"],
    [`${BELOW} (assert (below 5 (below 1 true)))`],
    ["(assert (forall ((x Int)) (= (f x) (ite (< x 0) (- x) x)))) (assert (< (f (f 3)) 0))"],
    [
      "(assert (forall ((x Int)) (= (f x) (ite (< x 0) (- x) x)))) (assert (distinct (f 1) (f 2)))",
      "not proved",
    ],
    ["(assert (forall ((x U)) (= x (g (= x a))))) (assert (distinct a (g true)))"],
    ["(assert (forall ((x U)) (p x))) (assert (distinct (g (forall ((y U)) (p y))) (g true)))"],
    ["(assert (forall ((x Int)) (= (f x) (div 6 x)))) (assert (distinct (f 0) (div 6 0)))"],
    [`(assert (exists ((x Int)) ${"(let ((x (+ x x))) ".repeat(40)}(= x 1)${")".repeat(40)}))`],
    [`${LIST} (assert (exists ((l L)) (= l (cons 1 l))))`],
    [`${LIST} (assert (forall ((l L)) (= l nil)))`],
    [
      `${LIST} (assert (exists ((l L)) (and (not (is-nil l)) (forall ((h Int) (t L)) (distinct l (cons h t))))))`,
    ],
    [`${LIST} (assert (forall ((l L)) (=> (is-nil l) (= (head l) 7))))`, "not proved"],
    ["(declare-datatype C ((r) (s))) (assert (exists ((x C) (y C) (z C)) (distinct x y z)))"],
    ["(assert (forall () true))", "syntax", "at least one variable"],
    ["(assert (forall ((x Int)) x))", "type", "sort Bool"],
    ["(assert (forall ((x Int) (x Int)) true))", "scope", "bound twice"],
    ["(assert (forall ((x U)) (! (p x) :named n))) (assert (not n))", "scope", "cannot be named"],
    ["(assert (or (forall ((x U)) (p x)) (p x)))", "scope", "`x` is not declared"],
  ],
  "(declare-sort U 0) (declare-const a U) (declare-fun p (U) Bool) (declare-fun g (Bool) U) (declare-fun f (Int) Int)",
);

test("under a quantifier, every datatype within reach has all its laws", () => {
  const { text } = imported(
    `${LIST} (declare-datatype W ((wrap (inner L)))) (assert (forall ((w W)) (= w w)))`,
  );
  for (const law of ["W_cases", "wrap_law", "L_cases", "nil_law", "cons_law", "L_finite"])
    assert.match(text, `(${law}: `);
});

test.run();
