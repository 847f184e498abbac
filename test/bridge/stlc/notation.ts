// Shorthands for writing λstlc terms by hand.
import { SUCC, ZERO } from "../../../bridge/stlc/terms.ts";
import { formed, NAT, UNIT_TYPE } from "../../../bridge/stlc/types.ts";

export const variable = (name, type = NAT) => ({ kind: "variable", name, type });
export const scope = (variables, body) => ({ variables, body });
export const error = (type = NAT) => ({ kind: "error", type });
export const lambda = (bound, body) => ({ kind: "lambda", scope: scope([bound], body) });
export const apply = (callee, argument) => ({ kind: "apply", callee, argument });
export const pair = (first, second) => ({ kind: "pair", first, second });
export const inl = (value, type = EITHER) => ({ kind: "inl", type, value });
export const natrec = (scrutinee, zero, bound, body) => ({
  kind: "natrec",
  scrutinee,
  zero,
  step: scope([bound], body),
});
export const cases = (domain, scrutinee, ...branches) => ({
  kind: "cases",
  domain,
  type: NAT,
  scrutinee,
  branches,
});

/** `let x = …`, or with two variables `let (x, y) = …`. */
export function letIn(variables, value, body) {
  return { kind: variables.length === 2 ? "letPair" : "let", value, scope: scope(variables, body) };
}

export const EITHER = formed("sum", NAT, UNIT_TYPE);
export const ONE = apply(SUCC, ZERO);
export const [x, y, u] = [variable("x"), variable("y"), variable("u", UNIT_TYPE)];
