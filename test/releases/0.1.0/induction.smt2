; TIP, with a polymorphic datatype, `match`, a tester and a selector.
(declare-datatype Count ((none) (more (less Count))))
(declare-datatype Stack (par (a) ((bottom) (on (top a) (rest (Stack a))))))
(define-fun-rec height (par (a) (((s (Stack a))) Count)) (match s ((bottom none) ((on x r) (more (height r))))))
(define-fun-rec lift (par (a b) (((f (=> a b)) (s (Stack a))) (Stack b)))
  (ite ((_ is on) s) (on (@ f (top s)) (lift f (rest s))) (_ bottom b)))
(prove (par (a b) (forall ((f (=> a b)) (s (Stack a))) (= (height (lift f s)) (height s)))))
