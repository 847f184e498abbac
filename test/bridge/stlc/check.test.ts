// What the λstlc type checker accepts, and why it rejects the rest.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkDefinition, IllTyped, typeOf } from "../../../bridge/stlc/check.ts";
import { eraseDatatype, eraseDefinition } from "../../../bridge/stlc/erase.ts";
import { showType } from "../../../bridge/stlc/print.ts";
import { SUCC, UNIT, ZERO } from "../../../bridge/stlc/terms.ts";
import { dataType, NAT } from "../../../bridge/stlc/types.ts";
import { stdlib } from "../../prove.ts";
import {
  apply,
  cases,
  EITHER,
  error,
  inl,
  lambda,
  letIn,
  natrec,
  pair,
  scope,
  u,
  variable,
  x,
  y,
} from "./notation.ts";

const LIST = dataType(eraseDatatype(stdlib.global("List")), [NAT]);
const constant = (name, ...types) => ({
  kind: "constant",
  definition: eraseDefinition(stdlib.global(name)),
  types,
});
const construct = (datatype, index) => ({ kind: "construct", datatype, index });
const [nil, rest, base] = [construct(LIST, 0), variable("rest", LIST), scope([], ZERO)];

const ACCEPTED = [
  [error(EITHER), "Nat + Unit"],
  [lambda(u, apply(SUCC, ZERO)), "Unit → Nat"],
  [letIn([x], ZERO, pair(x, UNIT)), "Nat × Unit"],
  [letIn([x, u], pair(ZERO, UNIT), u), "Unit"],
  [cases(EITHER, inl(ZERO), scope([x], x), scope([u], ZERO)), "Nat"],
  [natrec(ZERO, UNIT, u, u), "Unit"],
  [cases(NAT, ZERO, base, scope([x, y], y)), "Nat"],
  [cases(LIST, nil, base, scope([x, rest, y], y)), "Nat"],
  [construct(LIST, 1), "Nat → List Nat → List Nat"],
  [constant("length", EITHER), "List (Nat + Unit) → Nat"],
];

const REJECTED = [
  [x, "not in scope"],
  [pair(lambda(x, x), x), "not in scope"],
  [letIn([x], x, x), "not in scope"],
  [apply(ZERO, ZERO), "a function is expected"],
  [apply(SUCC, UNIT), "an argument has the wrong type"],
  [apply(SUCC, error(EITHER)), "an argument has the wrong type"],
  [letIn([u], ZERO, u), "a variable has the wrong type"],
  [letIn([x, y], ZERO, x), "a product is expected"],
  [letIn([u, x], pair(ZERO, UNIT), x), "a variable has the wrong type"],
  [inl(UNIT), "an injection holds the wrong type"],
  [inl(ZERO, NAT), "a sum is expected"],
  [cases(EITHER, ZERO, scope([x], x), scope([u], ZERO)), "the scrutinee has the wrong type"],
  [cases(EITHER, inl(ZERO), scope([x], x), scope([u], u)), "a branch has the wrong type"],
  [cases(EITHER, inl(ZERO), scope([x], x)), "a branch is missing"],
  [cases(NAT, ZERO, base, scope([x, y], y), base), "too many branches"],
  [cases(u.type, UNIT), "the scrutinee has no cases"],
  [cases(LIST, nil, base, scope([x, rest], x)), "the wrong number of variables"],
  [cases(LIST, nil, base, scope([x, rest, u], x)), "a variable has the wrong type"],
  [natrec(UNIT, ZERO, x, x), "the scrutinee has the wrong type"],
  [natrec(ZERO, ZERO, x, UNIT), "a branch has the wrong type"],
  [natrec(ZERO, ZERO, u, ZERO), "a variable has the wrong type"],
  [constant("length"), "the wrong number of type arguments"],
  [apply(constant("length", EITHER), nil), "an argument has the wrong type"],
  [construct(LIST, 2), "no such constructor"],
  [construct(EITHER, 0), "no such constructor"],
];

function assertRejected(check, reason) {
  assert.throws(check, (thrown) => thrown instanceof IllTyped && thrown.message.includes(reason));
}

for (const [row, [term, type]] of ACCEPTED.entries()) {
  test(`accepts ${row}: ${type}`, () => assert.is(showType(typeOf(term)), type));
}

for (const [row, [term, reason]] of REJECTED.entries()) {
  test(`rejects ${row}: ${reason}`, () => assertRejected(() => typeOf(term), reason));
}

test("a term that is accepted in a context is rejected outside it", () => {
  const term = apply(SUCC, x);
  assert.is(typeOf(term, [x]), NAT);
  assertRejected(() => typeOf(term, [y]), "not in scope");
});

test("a definition must have its declared type", () => {
  const definition = { module: "", name: "f", parameters: [], type: NAT, body: () => UNIT };
  assertRejected(() => checkDefinition(definition), "declared type");
});

test.run();
