; SMT-LIB with integers.
(set-logic QF_LIA)
(declare-const x Int)
(declare-fun y () Int)
(assert (< 0 x y 3))
(assert (=> (>= y 2) (or (> (- x) (abs y)) (= (+ (* 2 x) (div y 2) (mod y 2)) (- 7 1)) (<= y x))))
(check-sat)
