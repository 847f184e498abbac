// The kinds of fault that proof checkers have shipped, tried on node tables that no encoder would write.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCertificate } from "../../bridge/certificate/bytes.ts";
import { apply } from "../../bridge/term/build.ts";
import {
  FALSITY,
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  UNIT_TYPE,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import type { DeclarationKind } from "../../kernel/decode.ts";
import { Checker } from "../../kernel/index.ts";
import { assemble, record } from "./assemble.ts";
import {
  arrow,
  datatype,
  definition,
  equal,
  exists,
  forall,
  given,
  lambda,
  n,
  ONE,
  rfl,
  some,
  theorem,
} from "./notation.ts";
import {
  ACCEPTED,
  GHOST_COMPUTES,
  judge,
  judgeDeclarations,
  outcome,
  recordOf,
  verdictOnBytes,
} from "./verdict.ts";

const BOOL = datatype(
  "Bool",
  [],
  (self) => self,
  (self) => self,
);
const TRUE = theorem("true", TRUTH, TRIVIAL);
const OUTSIDE = "Scope: a variable is used outside its binder";
const FREE = "Declaration: it has a free variable";
const NOT_LAST = "Bind: the variables are not the last of the context";
const OUT_OF_RANGE = "Format: an index is out of range";
const OTHER_PARAMETERS = "Declaration: its body has other parameters than its statement";

type Table = readonly [name: string, kind: DeclarationKind, nodes: string, roots: string, expected: string];

/** Under a, b: Nat, takes (a, b) apart into x and y. The motive is z = z, and the branch proves it of these fields. */
const splitting = (fields: string): string => `
  w = valueVariable natType; c = bind w natType; P = sigma c;
  a = ghostVariable natType; b = ghostVariable natType a; s = pair P a b;
  z = ghostVariable P b; e = equal P z z; m = bind z e;
  x = ghostVariable natType b; y = ghostVariable natType x; t = pair P ${fields}; r = rfl t; k = bind x y r;
  p = cases m s k`;
const MISFIT = "Let-Pair-Pr: a branch does not fit the motive";

/** Each table can refer to Bool, as `global#0`. */
// biome-ignore format: a table
const TABLES: readonly Table[] = [
  ["a plain table", "theorem", "e = equal natType zero zero; p = rfl zero", "e p", ACCEPTED],

  // A node that is checked once is used under other binders.
  ["a node, under a further binder", "abbreviation",
    "x = ghostVariable natType; e = equal natType x x; y = ghostVariable natType x; b = bind x y e; s = pi b",
    "s", ACCEPTED],
  ["two variables of one level", "theorem",
    "x = ghostVariable natType; y = ghostVariable natType; e = equal natType x y", "e e", OUTSIDE],
  ["a hypothesis, under another of its level", "theorem",
    "u = proofVariable falsity; v = proofVariable truth; b = bind v u", "falsity b", OUTSIDE],
  ["a hypothesis, after its binder", "theorem",
    "u = proofVariable falsity; b = bind u u; f = lambda b; p = apply f u", "falsity p", FREE],
  ["a variable, bound while a hypothesis is about it", "theorem",
    "x = ghostVariable natType; e = equal natType x zero; u = proofVariable e; b = bind x u",
    "e b", NOT_LAST],
  ["variables, bound out of order", "theorem",
    "x = ghostVariable natType; y = ghostVariable natType x; b = bind y x truth", "b b", NOT_LAST],
  ["a variable, skipped", "theorem",
    "x = ghostVariable natType; u = proofVariable falsity x; y = ghostVariable natType u; b = bind x y u",
    "b b", NOT_LAST],
  ["a variable, twice in one binder", "theorem", "x = ghostVariable natType; b = bind x x truth",
    "b b", NOT_LAST],
  ["a term from an equation, in a program", "definition",
    "g = ghostVariable natType; t = apply succ g; e = equal natType t t; b = bind g t",
    "e b", GHOST_COMPUTES],
  ["a ghost, behind a binder", "definition",
    "g = ghostVariable natType; x = valueVariable natType g; b = bind x g; f = lambda b; c = bind g f",
    "c c", GHOST_COMPUTES],
  ["a hypothesis, in a dropped proof", "definition",
    "u = proofVariable falsity; t = absurd natType u", "natType t", FREE],
  ["the hypothesis of Ir-Pr, in its result type", "theorem",
    `u = proofVariable falsity; t = absurd natType u; e = equal natType t t; x = valueVariable unitType u;
     c = bind x e; A = sigma c; r = rfl t; w = pair A unit r; b = bind u w; p = irPr A b u u`,
    "truth p", FREE],

  // Nodes where a rule expects another kind.
  ["a term, bound", "theorem", "b = bind zero trivial", "truth b", "Bind: only a variable can be bound"],
  ["a variable in ghost bars, bound", "theorem",
    "x = ghostVariable natType; y = ghost x; b = bind y truth", "b b", "Bind: only a variable can be bound"],
  ["a binder of nothing", "theorem", "b = bind trivial", "truth b", "Bind: a variable must be bound"],
  ["a binder of a binder", "theorem",
    "x = ghostVariable natType; y = ghostVariable natType x; b = bind y truth; c = bind x b",
    "c c", "Bind: the body must not bind variables"],
  ["a binder, as the proof under it", "theorem",
    "u = proofVariable falsity; b = bind u u; p = absurd falsity b",
    "falsity p", "Absurd-Pr: premise 2 must not bind variables"],
  ["a binder, as the body of a theorem", "theorem",
    "u = proofVariable falsity; b = bind u u", "falsity b", "Declaration: only types can be its parameters"],
  ["a λ with no binder", "theorem", "p = lambda trivial", "truth p", "Lam: a variable must be bound"],
  ["a product with no binder", "abbreviation", "t = pi natType", "t", "Pi-WF: a variable must be bound"],
  ["a pair type with no binder", "abbreviation", "t = sigma natType",
    "t", "Sigma-WF: a variable must be bound"],
  ["an application to nothing", "definition", "t = apply succ", "natType t", "App: a premise is missing"],
  ["a constant with an operand", "definition", "t = zero zero",
    "natType t", "Zero: there are too many premises"],
  ["a variable with two anchors", "abbreviation",
    "x = valueVariable natType zero zero", "x", "Var: there are too many premises"],
  ["a ghost argument, as the body of Ir-Pr", "theorem",
    "u = proofVariable truth; g = ghost zero; b = bind u g; p = irPr natType b trivial trivial",
    "truth trivial", "Ir-Pr: the body must be a term of the given type"],

  // The variables of a branch differ from each other and from those of the context.
  ["a proof about the fields, bound as ghosts", "theorem", splitting("x y"), "truth trivial", ACCEPTED],
  ["a proof about the fields, exchanged", "theorem", splitting("y x"), "truth trivial", MISFIT],
  ["a proof about the context", "theorem", splitting("a b"), "truth trivial", MISFIT],
  ["a proof about a field and the context", "theorem", splitting("x b"), "truth trivial", MISFIT],

  // Numbers that do not fit in 32 bits.
  ["constructor 2³² + 1", "definition",
    "t = construct#4294967297 global#0", "global#0 t", "Construct: there is no such constructor"],
  ["reference 2³²", "abbreviation", "", "global#4294967296", OUT_OF_RANGE],

  // Every kind of declaration is closed, and every node is checked.
  ["an open statement", "theorem", "x = ghostVariable natType; e = equal natType x x; p = rfl x",
    "e p", FREE],
  ["an open definition", "definition", "x = valueVariable natType", "natType x", FREE],
  ["an open abbreviation", "abbreviation", "X = typeVariable", "X", FREE],
  ["an open constructor", "datatype",
    "X = typeVariable; S = typeVariable X; x = valueVariable X S; b = bind x S; t = pi b; c = bind S t",
    "unitType c", FREE],
  ["a node that no root uses", "theorem", "t = apply zero zero",
    "truth trivial", "App: what is applied takes no further argument"],
  ["no statement", "theorem", "", "", "Declaration: it has no statement"],
  ["two bodies", "theorem", "", "truth trivial trivial", "Declaration: it must have one body"],
  ["a parameter of the body alone", "theorem", "X = typeVariable; b = bind X trivial",
    "truth b", OTHER_PARAMETERS],
  ["a value parameter as a type parameter", "theorem",
    "x = valueVariable natType; s = bind x truth; X = typeVariable; b = bind X trivial",
    "s b", OTHER_PARAMETERS],

  // The cases of a datatype come from its declaration.
  ["both cases of Bool", "theorem",
    "z = ghostVariable global#0; m = bind z truth; c = construct#0 global#0; p = cases m c trivial trivial",
    "truth p", ACCEPTED],
  ["no case of Bool", "theorem",
    "z = ghostVariable global#0; m = bind z falsity; c = construct#0 global#0; p = cases m c",
    "falsity p", "Ind: a premise is missing"],
  ["a hypothesis that Bool does not give", "theorem",
    `z = ghostVariable global#0; m = bind z falsity; c = construct#0 global#0;
     u = proofVariable falsity; b = bind u u; p = cases m c b b`,
    "falsity p", "Ind: a branch binds too many variables"],
  ["a constructor with other parameters", "datatype",
    "x = valueVariable natType; s = bind x unitType; y = valueVariable unitType; S = typeVariable y; c = bind y S S",
    "s c", "Declaration: a constructor must bind the parameters and the datatype"],
  ["a constructor with a ghost for a value parameter", "datatype",
    "x = valueVariable natType; s = bind x unitType; y = ghostVariable natType; S = typeVariable y; c = bind y S S",
    "s c", "Declaration: a constructor must bind the parameters and the datatype"],

  // ∀x, ∀x, x = x would be read back as a statement about one variable.
  ["a variable with two binders", "abbreviation",
    "x = ghostVariable natType; e = equal natType x x; b = bind x e; t = pi b; c = bind x t; s = pi c",
    "s", "Scope: a variable is bound twice"],

  // Whatever a proof rests on is among the references of its record.
  ["an earlier theorem that is not listed", "theorem", "", "truth global#1", OUT_OF_RANGE],
];

for (const [name, kind, nodes, roots, expected] of TABLES) {
  test(name, () => {
    const records = [recordOf(BOOL), recordOf(TRUE), record(kind, assemble(nodes, roots), ["Bool"])];
    assert.is(verdictOnBytes(encodeCertificate(records)), expected);
  });
}

for (const [tag, rule] of Object.entries({
  typeVariable: "Var-Ty",
  unitType: "Unit-WF",
  natType: "Nats-WF",
  truth: "True-WF",
  falsity: "False-WF",
  unit: "Unit",
  succ: "Succ",
  trivial: "True",
})) {
  test(`${tag} with two operands`, () => {
    const bytes = record("abbreviation", assemble(`t = ${tag} zero zero`, "truth"));
    assert.is(verdictOnBytes(encodeCertificate([bytes])), `${rule}: there are too many premises`);
  });
}

// Substitution neither captures nor repeats, and comparison tells bound variables apart.
const taking = (proposition: Term, proof: Term): Term => apply(some(given(proposition, TRUTH)), proof);
const OTHER = "MP: premise 2 proves something else";
const SOME_EQUAL = some(forall(NAT, (x) => exists(NAT, (y) => equal(x, y))));
const ALL_EQUAL = some(forall(NAT, (x) => forall(NAT, (y) => equal(x, y))));
const CONSTANT = apply(
  lambda(NAT, (x) => lambda(NAT, x)),
  n,
);
const through = (type: Term): Term => apply(some(arrow(type, NAT)), some(type));
judge([
  [
    "the annotation of absurd counts",
    taking(equal(through(NAT), through(UNIT_TYPE)), rfl(through(NAT))),
    OTHER,
  ],
  ["a variable goes under a binder", apply(SOME_EQUAL, n), exists(NAT, (y) => equal(n, y))],
  [
    "it is not captured",
    taking(
      exists(NAT, (y) => equal(y, y)),
      apply(SOME_EQUAL, n),
    ),
    OTHER,
  ],
  [
    "nor by β",
    taking(
      equal(
        CONSTANT,
        lambda(NAT, (y) => y),
        arrow(NAT, NAT),
      ),
      node("beta", CONSTANT),
    ),
    OTHER,
  ],
  ["arguments keep their order", taking(equal(ONE, ZERO), apply(ALL_EQUAL, ZERO, ONE)), OTHER],
  [
    "bound variables keep theirs",
    taking(
      forall(NAT, (x) => forall(NAT, (y) => equal(y, x))),
      ALL_EQUAL,
    ),
    OTHER,
  ],
  [
    "∀ is not ∃",
    taking(
      forall(NAT, (x) => exists(NAT, (y) => equal(x, y))),
      ALL_EQUAL,
    ),
    OTHER,
  ],
]);

// Names are compared whole, and never joined into one key or looked up in an object.
const named = (module: string, name: string, statement: Term = TRUTH): Global => ({
  ...theorem(name, statement, TRIVIAL),
  module,
});
const using = (module: string, name: string): Global => theorem("t", TRUTH, globalUse(named(module, name)));
const X = variable("X", "type");
const Y = variable("Y", "type");
judgeDeclarations([
  [
    "a.b c is not a b.c",
    [named("a.b", "c"), using("a", "b.c")],
    `Declaration: "b.c" is not an earlier declaration`,
  ],
  [
    "a byte order mark is part of a name",
    [named("", "\ufeffc"), using("", "c")],
    `Declaration: "c" is not an earlier declaration`,
  ],
  [
    "no name is there from the start",
    [using("", "constructor")],
    `Declaration: "constructor" is not an earlier declaration`,
  ],
  ["__proto__ is a name", [named("__proto__", "__proto__"), using("__proto__", "__proto__")], ACCEPTED],
  [
    "type parameters are told apart",
    [
      definition(
        "cast",
        arrow(X, Y),
        lambda(X, (x) => x),
        [X, Y],
      ),
    ],
    "Declaration: its body does not fit its statement",
  ],
]);

// Nothing that the caller holds can change what has been accepted.
test("a rejected record leaves nothing behind", () => {
  const checker = new Checker();
  const lie = theorem("true", FALSITY, TRIVIAL);
  const outcomes = [lie, theorem("t", FALSITY, globalUse(lie)), TRUE].map((each) =>
    outcome(() => checker.check(recordOf(each))),
  );
  assert.equal(outcomes, [
    "Declaration: its body does not fit its statement",
    `Declaration: "true" is not an earlier declaration`,
    ACCEPTED,
  ]);
});

test("a second record with one name does not replace the first", () => {
  const checker = new Checker();
  const [zero, one] = [definition("d", NAT, ZERO), definition("d", NAT, ONE)];
  const claim = theorem("t", equal(globalUse(zero), ONE), node("unfold", globalUse(zero)));
  const outcomes = [zero, one, claim].map((each) => outcome(() => checker.check(recordOf(each))));
  assert.equal(outcomes, [
    ACCEPTED,
    `Declaration: "d" is declared twice`,
    "Declaration: its body does not fit its statement",
  ]);
});

test("the bytes and the report are not kept", () => {
  const checker = new Checker();
  const reflexive = theorem("reflexive", equal(ONE, ONE), rfl(ONE));
  const bytes = recordOf(reflexive);
  Object.assign(checker.check(bytes), { name: "other", kind: "definition" });
  bytes.fill(0);
  const accepted = checker.check(recordOf(theorem("t", equal(ONE, ONE), globalUse(reflexive))));
  assert.equal(accepted, { module: "", name: "t", kind: "theorem" });
});

test("checkers share nothing", () => {
  new Checker().check(recordOf(TRUE));
  const found = outcome(() => new Checker().check(recordOf(using("", "true"))));
  assert.is(found, `Declaration: "true" is not an earlier declaration`);
});

test.run();
