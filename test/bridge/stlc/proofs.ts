// Proofs of the few kinds of proposition that the generator writes.
import { apply, assuming, not } from "../../../bridge/term/build.ts";
import { same } from "../../../bridge/term/compare.ts";
import type { Library } from "../../../bridge/term/library.ts";
import { booleanValue, libraryCall } from "../../../bridge/term/recognise.ts";
import { expose, instantiate } from "../../../bridge/term/substitute.ts";
import { FALSITY, NAT, node, type Term, TRIVIAL, type Variable, ZERO } from "../../../bridge/term/term.ts";

function predecessor(term: Term): Term | undefined {
  return term.kind === "apply" && term.operands[0].kind === "succ" ? term.operands[1] : undefined;
}

export function isZero(term: Term): Term {
  return node("equal", NAT, term, ZERO);
}

/** A proof from the hypotheses in scope, if one is plain to see. */
export function prove(library: Library, goal: Term, scope: readonly Variable[]): Term | undefined {
  const found = directly(library, expose(goal), scope);
  const contradiction = found === undefined ? refute(library, scope) : undefined;
  return contradiction === undefined ? found : node("absurd", goal, contradiction);
}

/** A proof of ⊥. */
export function refute(library: Library, scope: readonly Variable[]): Term | undefined {
  for (const assumed of scope.filter(({ mode }) => mode === "proof")) {
    const claim = expose(assumed.type);
    if (claim.kind === "falsity") return assumed;
    const isDenial = claim.kind === "pi" && claim.operands[1].kind === "falsity";
    const denied = isDenial ? directly(library, claim.operands[0].type, scope) : undefined;
    if (denied !== undefined) return apply(assumed, denied);
    const denial = claim.kind === "equal" ? directly(library, not(claim), scope) : undefined;
    if (denial !== undefined) return apply(denial, assumed);
  }
  return undefined;
}

function directly(library: Library, goal: Term, scope: readonly Variable[]): Term | undefined {
  const assumed = scope.find(({ mode, type }) => mode === "proof" && same(type, goal));
  if (assumed !== undefined) return assumed;
  switch (goal.kind) {
    case "truth":
      return TRIVIAL;
    case "equal":
      return equation(library, goal.operands[1], goal.operands[2]);
    case "sum": {
      const [left, right] = goal.operands;
      if (same(not(left), right)) return node("lem", left);
      const [first, second] = goal.operands.map((side) => directly(library, side, scope));
      return first === undefined ? second && node("inr", goal, second) : node("inl", goal, first);
    }
    case "sigma": {
      const first = directly(library, goal.operands[0].type, scope);
      const second = first && directly(library, instantiate(goal, first), scope);
      return second && node("pair", goal, first, second);
    }
    case "pi": {
      const premise = goal.operands[0].type;
      if (same(premise, FALSITY)) return assuming(premise, (assumption) => assumption);
      const smaller = premise.kind === "equal" ? predecessor(premise.operands[1]) : undefined;
      const isApart = smaller !== undefined && same(goal, not(isZero(premise.operands[1])));
      return isApart ? library.call("succ_ne_zero", smaller) : undefined;
    }
    default:
      return undefined;
  }
}

function equation(library: Library, left: Term, right: Term): Term | undefined {
  if (same(left, right)) return node("rfl", left);
  const callee = left.kind === "apply" ? left.operands[0] : left;
  if (callee !== left && callee.kind === "lambda" && same(instantiate(callee, left.operands[1]), right)) {
    return node("beta", left);
  }
  const call = libraryCall(left);
  if (call?.name !== "le" || booleanValue(right) !== true) return undefined;
  const [smaller, larger] = call.values;
  if (smaller.kind === "zero") return library.call("zero_le", larger);
  if (same(smaller, larger)) return library.call("le_refl", larger);
  const sum = libraryCall(larger);
  const isSum = sum?.name === "add" && same(sum.values[0], smaller);
  return isSum ? library.call("le_add_right", ...sum.values) : undefined;
}
