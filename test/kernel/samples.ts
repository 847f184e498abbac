// A small development with every kind of declaration, for tests of whole certificates.

import { apply, not, successor } from "../../bridge/term/build.ts";
import {
  construct,
  type Global,
  globalUse,
  NAT,
  node,
  type Term,
  variable,
  ZERO,
} from "../../bridge/term/term.ts";
import {
  arrow,
  bind,
  cases,
  datatype,
  declare,
  definition,
  equal,
  forall,
  lambda,
  lambdaIr,
  rfl,
  sum,
  theorem,
} from "./notation.ts";

const X = variable("X", "type");
const k = variable("k", "value", NAT);

const LIST = datatype(
  "List",
  [X],
  (self) => self,
  (self) => arrow(X, arrow(self, self)),
);
const list = globalUse(LIST, [X]);
const count = (items: Term): Term =>
  cases(bind(list, NAT), items, ZERO, bind(X, bind(list, bind(NAT, successor))));
const LENGTH = definition("length", arrow(list, NAT), lambda(list, count), [X]);
const IS_ZERO = declare("abbreviation", "isZero", equal(k, ZERO), { parameters: [k] });
const isZero = (number: Term): Term => globalUse(IS_ZERO, [number]);

const length = globalUse(LENGTH, [X]);
const nil = construct(list, 0);
const goal = isZero(apply(length, nil));
const unfolded = node(
  "subst",
  bind(arrow(list, NAT), (f) => equal(apply(length, nil), apply(f, nil))),
  node("unfold", length),
  rfl(apply(length, nil)),
);
const lengthOfNil = [apply(lambda(list, count), nil), count(nil)].reduce(
  (proof, redex) =>
    node(
      "subst",
      bind(NAT, (x) => equal(apply(length, nil), x)),
      node("beta", redex),
      proof,
    ),
  unfolded,
);

export const SAMPLES: readonly Global[] = [
  LIST,
  LENGTH,
  IS_ZERO,
  theorem("length_nil", goal, lengthOfNil, [X]),
  {
    ...theorem(
      "décidé",
      forall(NAT, (x) => sum(isZero(x), not(isZero(x)))),
      lambdaIr(NAT, (x) => node("lem", isZero(x))),
    ),
    module: "other.ert",
  },
];
