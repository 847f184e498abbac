% TPTP formulas, with an include, each connective and distinct objects.
include('imported/family.ax').
/* A block comment. */
fof(young, hypothesis, ! [X] : (young(X) <~> elder(X))).
fof(others, axiom, ((p <= q) & (p ~| r)) & ((q ~& r) <=> $true)).
fof(goal, conjecture, (? [X] : ~ young(X)) & "ann" != "bob" & (~ q | $false)).
