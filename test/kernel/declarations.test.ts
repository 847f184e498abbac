// Named declarations (extension 1), datatypes (extension 3), and comparison without proofs (extension 4).
import { test } from "uvu";
import { apply } from "../../bridge/term/build.ts";
import {
  construct,
  FALSITY,
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  UNIT,
  UNIT_TYPE,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import {
  A,
  a,
  about,
  arrow,
  bind,
  cases,
  datatype,
  declare,
  definition,
  equal,
  forall,
  g,
  given,
  ILL_FORMED_TYPE,
  lambda,
  lambdaIr,
  n,
  ONE,
  P,
  p,
  q,
  rfl,
  sigma,
  some,
  sum,
  theorem,
} from "./notation.ts";
import { ACCEPTED, ILL_FORMED, judge, judgeDeclarations } from "./verdict.ts";

const X = variable("X", "type");
const Y = variable("Y", "type");
const k = variable("k", "value", NAT);
const u = variable("u", "proof", equal(k, ZERO));
const same = (x: Term): Term => x;
const ZEROS = sigma(NAT, (x) => equal(x, ZERO));

const FIRST = definition(
  "first",
  arrow(X, arrow(Y, X)),
  lambda(X, (x) => lambda(Y, x)),
  [X, Y],
);
const NOUGHT = definition("nought", NAT, ZERO);
const REFLEXIVE = theorem(
  "reflexive",
  forall(X, (x) => equal(x, x, X)),
  lambdaIr(X, rfl),
  [X],
);
const SINGLE = declare(
  "abbreviation",
  "Single",
  sigma(NAT, (x) => equal(x, k)),
  { parameters: [k] },
);
const PACKED = declare(
  "abbreviation",
  "packed",
  equal(node("pair", ZEROS, k, u), node("pair", ZEROS, k, u), ZEROS),
  { parameters: [k, u] },
);
const LIST = datatype("List", [X], same, (self) => arrow(X, arrow(self, self)));
const TWIN = { ...LIST, name: "Twin" };
const EMPTY = datatype("Empty", []);
const EXACTLY = datatype("Exactly", [k], (self) => arrow(NAT, (x) => given(equal(x, k), self)));

const first = globalUse(FIRST, [A, NAT]);
const list = globalUse(LIST, [A]);
const exactly = globalUse(EXACTLY, [g]);
const empty = globalUse(EMPTY);
const packed = node("pair", ZEROS, n, p);
const taking = (type: Term, value: Term): Term =>
  apply(type.sort === "type" ? lambda(type, ZERO) : some(given(type, TRUTH)), value);

judge(
  [
    ["a definition, at types", first, arrow(A, arrow(NAT, A))],
    ["a definition: a type is missing", globalUse(FIRST, [A]), "Global: a premise is missing"],
    ["a definition: a type too many", globalUse(NOUGHT, [A]), "Global: there are too many premises"],
    ["a definition: at a proposition", globalUse(FIRST, [A, P]), "Global: premise 2 must be a type"],
    [
      "a definition does not unfold by itself",
      taking(equal(globalUse(NOUGHT), ZERO), rfl(ZERO)),
      "MP: premise 2 proves something else",
    ],
    [
      "Unfold",
      node("unfold", first),
      equal(
        first,
        lambda(A, (x) => lambda(NAT, x)),
        arrow(A, arrow(NAT, A)),
      ),
    ],
    ["Unfold: of an application", node("unfold", apply(first, a)), "Unfold: the term is not a definition"],
    ["Unfold: of a theorem", node("unfold", globalUse(REFLEXIVE, [A])), "Unfold: premise 1 must be a term"],
    ["a theorem, at a type", apply(globalUse(REFLEXIVE, [A]), a), equal(a, a, A)],
    [
      "an abbreviation is what it stands for, in Γ↑",
      some(globalUse(SINGLE, [g])),
      sigma(NAT, (x) => equal(x, g)),
    ],
    ["an abbreviation: at another type", globalUse(SINGLE, [a]), "Global: premise 1 has another type"],
    ["an abbreviation, at a proof", rfl(packed), globalUse(PACKED, [n, p])],
    [
      "an abbreviation: at another proof",
      globalUse(PACKED, [n, q]),
      "Global: premise 2 proves something else",
    ],

    ["Construct, with no field", construct(list, 0), list],
    ["Construct, with fields", construct(list, 1), arrow(A, arrow(list, list))],
    ["Construct, at a value", construct(exactly, 0), arrow(NAT, (x) => given(equal(x, g), exactly))],
    ["Construct: no datatype", construct(NAT, 0), "Construct: the annotation is not a datatype"],
    ["Construct: past the last", construct(list, 2), "Construct: there is no such constructor"],
    [
      "a datatype at other arguments is another",
      taking(globalUse(LIST, [NAT]), construct(list, 0)),
      "App: premise 2 has another type",
    ],
    [
      "a datatype of the same shape is another",
      taking(globalUse(TWIN, [A]), construct(list, 0)),
      "App: premise 2 has another type",
    ],
    ["a datatype with no constructor has no cases", cases(bind(empty, FALSITY), some(empty)), FALSITY],
    [
      "Discr is not for datatypes",
      node("discr", UNIT, UNIT, some(equal(construct(list, 0), some(list), list))),
      "Discr: premise 3 proves something else",
    ],

    ["comparison drops proofs", rfl(packed), equal(packed, node("pair", ZEROS, n, some(P)), ZEROS)],
    [
      "comparison drops proofs under absurd",
      rfl(some(A)),
      equal(some(A), node("absurd", A, some(FALSITY)), A),
    ],
    [
      "a dropped proof is checked",
      about(node("pair", ZEROS, n, q), ZEROS),
      "Set: premise 3 proves something else",
    ],
    [
      "comparison keeps values",
      taking(equal(packed, node("pair", ZEROS, ZERO, rfl(ZERO)), ZEROS), rfl(packed)),
      "MP: premise 2 proves something else",
    ],
    ["comparison keeps ghosts", taking(about(g), some(about(n))), "App: premise 2 has another type"],
  ],
  [FIRST, NOUGHT, REFLEXIVE, SINGLE, PACKED, LIST, TWIN, EMPTY, EXACTLY],
);

const LATER = theorem("later", TRUTH, TRIVIAL);
const LOOP = theorem("loop", FALSITY, globalUse(theorem("loop", FALSITY, TRIVIAL)));
const NOT_POSITIVE = "Declaration: a field is not strictly positive";
const NOT_BUILT = "Declaration: a constructor must build the datatype";
const withField = (type: (self: Term) => Term): Global[] => [
  LIST,
  datatype("D", [], (self) => arrow(type(self), self)),
];

judgeDeclarations([
  ["a theorem", [LATER], ACCEPTED],
  [
    "a theorem: of something else",
    [theorem("t", equal(ZERO, ONE), rfl(ZERO))],
    "Declaration: its body does not fit its statement",
  ],
  ["a theorem: with no proof", [declare("theorem", "t", FALSITY)], "Declaration: it must have one body"],
  [
    "a theorem: whose proof is its statement",
    [theorem("t", FALSITY, FALSITY)],
    "Declaration: its body is not a proof",
  ],
  ["a theorem: of a type", [theorem("t", NAT, ZERO)], "Declaration: this is not the statement of a theorem"],
  ["a theorem: of a term", [theorem("t", ZERO, ZERO)], "Declaration: its statement is not well formed"],
  [
    "a theorem: with a value parameter",
    [theorem("t", TRUTH, TRIVIAL, [k])],
    "Declaration: only types can be its parameters",
  ],
  ["a theorem: by itself", [LOOP], `Declaration: "loop" is not an earlier declaration`],
  [
    "a theorem: by a later one",
    [theorem("t", TRUTH, globalUse(LATER)), LATER],
    `Declaration: "later" is not an earlier declaration`,
  ],
  [
    "a definition: of another type",
    [definition("d", NAT, UNIT)],
    "Declaration: its body does not fit its statement",
  ],
  ["a definition: with no body", [declare("definition", "d", NAT)], "Declaration: it must have one body"],
  [
    "a definition: of a proposition",
    [definition("d", TRUTH, TRIVIAL)],
    "Declaration: this is not the statement of a definition",
  ],
  [
    "a definition: in ghost bars",
    [definition("d", NAT, node("ghost", ZERO))],
    "Declaration: its body is not a term",
  ],
  [
    "a definition: by itself",
    [{ ...NOUGHT, body: globalUse(NOUGHT) }],
    `Declaration: "nought" is not an earlier declaration`,
  ],
  [
    "an abbreviation: of a term",
    [declare("abbreviation", "a", ZERO)],
    "Declaration: its statement is not well formed",
  ],
  ["an abbreviation: ill formed", [declare("abbreviation", "a", ILL_FORMED_TYPE)], ILL_FORMED],
  [
    "an abbreviation: with a body",
    [declare("abbreviation", "a", NAT, { body: ZERO })],
    "Declaration: an abbreviation has only a statement",
  ],
  ["one name twice", [NOUGHT, { ...LATER, name: "nought" }], `Declaration: "nought" is declared twice`],
  ["one name in two modules", [NOUGHT, { ...NOUGHT, module: "other" }], ACCEPTED],

  ["a field of the datatype itself", withField(same), ACCEPTED],
  ["a field of an earlier datatype", withField(() => globalUse(LIST, [NAT])), ACCEPTED],
  ["a field: a function from the datatype", withField((self) => arrow(self, NAT)), NOT_POSITIVE],
  ["a field: a function to the datatype", withField((self) => arrow(NAT, self)), NOT_POSITIVE],
  ["a field: the datatype in a sum", withField((self) => sum(self, UNIT_TYPE)), NOT_POSITIVE],
  ["a field: the datatype in another", withField((self) => globalUse(LIST, [self])), NOT_POSITIVE],
  [
    "a field: the datatype in a refinement",
    withField((self) => sigma(NAT, forall(self, FALSITY))),
    NOT_POSITIVE,
  ],
  [
    "a field: a proof that the datatype is empty",
    [datatype("D", [], (self) => given(forall(self, FALSITY), self))],
    NOT_POSITIVE,
  ],
  ["a field: a ghost of the datatype", [datatype("D", [], (self) => forall(self, self))], NOT_POSITIVE],
  [
    "a field: about a recursive one",
    [datatype("D", [], (self) => arrow(self, (x) => arrow(about(x, self), self)))],
    NOT_POSITIVE,
  ],
  [
    "a field: the datatype by its name",
    [datatype("List", [X], (self) => arrow(globalUse(LIST, [NAT]), self))],
    `Declaration: "List" is not an earlier declaration`,
  ],
  ["a constructor: of another type", [datatype("D", [], () => NAT)], NOT_BUILT],
  ["a constructor: of a parameter", [datatype("D", [X], () => X)], NOT_BUILT],
  ["a constructor: of ⊥", [datatype("D", [], () => FALSITY)], NOT_BUILT],
  ["a constructor: that is a term", [datatype("D", [], (self) => lambda(self, same))], NOT_BUILT],
  ["a constructor: ill formed", withField(() => ILL_FORMED_TYPE), ILL_FORMED],
  [
    "a constructor: without the datatype",
    [{ ...EMPTY, body: NAT }],
    "Declaration: a constructor must bind the parameters and the datatype",
  ],
  [
    "a datatype: with a statement",
    [{ ...EMPTY, statement: NAT }],
    "Declaration: a datatype's statement gives only its parameters",
  ],
]);

test.run();
