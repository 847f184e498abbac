// Scripts as tools and people write them: the stack of assertions, other theories, overloading and labels.
import { test } from "uvu";
import { problems } from "./problem.ts";

const X = "(declare-const x Int)";
const GLOBAL = "(set-option :global-declarations true)";

problems([
  [`${X} (push 1) (assert (< x x)) (check-sat) (get-model) (pop 1) (assert (> x 0)) (exit)`],
  [`${X} (push) (assert (< x x)) (pop) (check-sat)`, "refuted"],
  [`${X} (push 1) (assert false) (pop 1)`, "refuted"],
  ["(check-sat) (assert false)", "refuted"],
  ["(push 2) (assert false) (pop 1) (check-sat)", "refuted"],
  ["(push 1) (assert false) (push 3) (pop 2) (pop 1) (push 0) (pop 0) (check-sat)"],
  ["(push 1) (assert false) (push 3) (pop 4) (check-sat)", "refuted"],
  ["(push 99999999999999999999) (assert false) (pop 0) (check-sat)"],
  [`(push 1) ${X} (pop 1) (declare-const x Bool) (assert (and x (not x)))`],
  [`(push 1) ${X} (pop 1) (assert (< x x))`, "scope", "`x` is not declared"],
  [`${GLOBAL} (push 1) ${X} (assert (! (< x 0) :named n)) (pop 1) (assert (> x 0)) (check-sat)`, "refuted"],
  [`${GLOBAL} (push 1) ${X} (assert (! (< x 0) :named n)) (pop 1) (assert (> x 0)) (check-sat-assuming (n))`],
  ["(push 1) (pop 2)", "scope", "more levels"],
  [`${X} (assert false) (reset) (declare-const x Bool) (assert x) (check-sat)`, "refuted"],
  [`${X} (assert false) (reset-assertions) (assert (> x 0)) (check-sat)`, "refuted"],
  [`${X} (reset-assertions) ${X} (assert (< x x)) (check-sat)`],
  ["(push) (assert false) (check-sat) (pop) (check-sat)", "unsupported", "another question"],
  ["(push) (prove false) (pop)", "refuted"],
  ["(push) (prove false) (pop) (prove true)", "unsupported", "another question"],
  ['(echo "a ""b"" ; (") (set-info :source |\n(x\n|) (get-info :version) (assert false) (check-sat)'],
  [`${X} (minimize x) (check-sat)`, "unsupported", "`minimize`"],
  ["(declare-sort-parameter T) (check-sat)", "unsupported", "`declare-sort-parameter`"],
]);

const FOREIGN = `(declare-const r Real) (declare-fun mem (Int) (Array Int Int)) (define-sort Word () (_ BitVec 32))
(declare-const w Word) (define-fun half ((v Int)) Real (/ (to_real v) 2.0)) (declare-const s (Set Int))
(define-fun big () Bool (forall ((v Int)) (> (half v) 1.0))) (define-const hello String "hello") (declare-const f Float32)
(declare-datatypes ((Point 0) (Shape 0)) (((point (px Real))) ((dot (centre Point)) (blank))))
(declare-const shape Shape) (declare-fun size (Real) Int) (declare-fun size (Int) Int) ${X}`;

problems(
  [
    ["(assert (< (size x) (size x)))"],
    ["(assert (< x 0))", "refuted"],
    ["(push) (assert (> r 0.0)) (pop) (assert false)"],
    ["(assert (= v 0))", "scope", "`v` is not declared"],
    ["(assert (= r r))", "unsupported", "reals"],
    ["(assert (= (size true) 0))", "unsupported", "reals"],
    ["(assert big)", "unsupported", "reals"],
    ["(assert (= blank blank))", "unsupported", "reals"],
    ["(assert ((_ is dot) shape))", "unsupported", "reals"],
    ["(assert (= (select (mem 0) 0) 0))", "unsupported", "arrays"],
    ["(assert (= w w))", "unsupported", "bit-vectors"],
    ["(assert (= (_ bv1 8) #x01))", "unsupported", "bit-vectors"],
    ["(assert (= hello hello))", "unsupported", "strings"],
    ["(assert (= f f))", "unsupported", "floating-point"],
    ["(assert (= RNE RTZ))", "unsupported", "floating-point"],
    ["(assert (= s s))", "unsupported", "`Set`"],
    ["(assert (set.member 1 (set.singleton 2)))", "unsupported", "`set.member`"],
    ["(assert ((_ at-most 1) true true))", "unsupported", "`at-most`"],
    ["(assert (= (^ x 2) 2))", "unsupported", "`^`"],
    ["(define-fun-rec g ((v Real)) Real (+ (g v) 1.0)) (assert (< x x))"],
    [
      "(define-fun-rec g ((v Real)) Real (+ (g v) 1.0)) (assert (< x 0))",
      "unknown",
      "without the unsupported `g`",
    ],
    ["(define-fun-rec g ((v Int)) Int (to_int (half (g v)))) (assert (< (g x) 0))", "unsupported", "reals"],
    [
      "(define-fun larger (par (t) (((a t) (b t)) t)) (ite (<= a b) b a)) (prove (= (larger 1 2) 1))",
      "unsupported",
      "`<=` at a sort parameter",
    ],
  ],
  FOREIGN,
);

const TYPES = `(declare-datatype A ((none) (one (get Int)))) (declare-datatype B ((none) (one (get Bool))))
(declare-datatype L (par (T) ((nil) (cons (head T) (tail (L T))))))
(declare-const a A) (declare-const b B) (declare-const l (L Int)) ${X}`;

// A recursive function changes how the script is written as source, and must not change what it means.
for (const recursion of ["", "(define-fun-rec z ((n Int)) Int (ite (<= n 0) 0 (z (- n 1))))"])
  problems(
    [
      ["(assert (= (as none A) (one 1)))"],
      [
        "(assert (= none a)) (assert (= b (one true))) (assert (or ((_ is one) a) (is-none b) (not (get b))))",
      ],
      ["(assert (= none a)) (assert (= b (one true)))", "refuted"],
      ["(assert (= a none)) (assert ((_ is (one (Int) A)) a))"],
      ["(assert (match a (case none true) (case default false)))", "unsupported", "`case`"],
      ["(assert (= none none))", "type", "not clear which `none`"],
      ["(assert (= a (one a)))", "type", "expected a term of sort Int"],
      ["(declare-fun f (Int) Int) (declare-fun f (Bool) Int) (assert (distinct (f 1) (f true)))", "refuted"],
      ["(declare-fun f (Int) Int) (declare-fun f (Int) Int)", "scope", "declared already"],
      ["(declare-fun + (A A) A) (assert (= (+ a a) a)) (assert (= (+ x 1) x))"],
      ["(assert (= nil (ite (< x 0) nil l))) (assert (= l (cons x nil))) (assert (> x 0))"],
      ["(assert (= l nil)) (assert (match l ((nil false) ((cons _ _) true))))"],
      ["(assert (= a (one 2))) (assert (match a ((none true) (_ false) (other true))))"],
      ["(assert (! (> x 0) :named pos :weight 2)) (assert (not pos))"],
      [
        "(assert (let ((y x)) (let ((x (+ y 1))) (or true (! (> x 1) :named n))))) (assert n) (assert (= x 0))",
      ],
      [
        "(assert (let ((y x)) (let ((x (+ y 1))) (or true (! (> x 1) :named n))))) (assert n) (assert (= x 1))",
        "refuted",
      ],
      ["(assert (! (distinct x 0) :named distinct)) (assert (not (distinct 0 x)))"],
      ["(define-fun g ((y Int)) Bool (! (> y 0) :named n)) (assert n)", "scope", "cannot be named"],
      ["(assert (not (implies (iff (> x 0) true) (= (if (> x 0) 1 2) 1))))"],
      ["(declare-datatypes () ((C red green))) (declare-const c C) (assert (distinct c red green))"],
      [
        "(declare-datatypes (T) ((S end (more (top T) (rest S))))) (assert (= end (more 1 (as end (S Int)))))",
      ],
    ],
    `${TYPES} ${recursion}`,
  );

problems([
  [
    "(declare-datatype C ((red) (green))) (declare-const c C) (assert (not (= c red))) (check-sat)",
    "refuted",
  ],
  [`${X} (assert (not (= x 0))) (assert (> (mod x x) 0))`],
  [`${X} (assert (not (= x 0))) (assert (distinct (div (* 2 x) x) 2))`],
  [`${X} (assert (> (mod x x) 0))`, "refuted"],
  [
    `(declare-datatype seq (par (e) ((stop) (more (first e) (rest (seq e))))))
     (define-funs-rec ((count (par (e) (((s (seq e))) Int)))) ((match s ((stop 0) ((more x r) (+ 1 (count r)))))))
     (prove (par (e) (forall ((s (seq e))) (>= (count s) 0))))`,
  ],
]);

test.run();
