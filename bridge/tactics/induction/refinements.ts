// What is known of values of subsets: that a function's result meets its type, and how a value of a subset that
// is part of other data, such as a byte in a list, relates to what it holds.

import { make, parameter, type TreeSymbol, termOf, variableOf } from "../../proof/firstorder/trees.ts";
import { equals, proofOf, symmetric, transitive, within } from "../../proof/rules/equation.ts";
import { contract, type Fact } from "../../proof/rules/steps.ts";
import { apply, applyAll, at, hypothesis } from "../../term/build.ts";
import { refinedIn } from "../../term/recognise.ts";
import { asSubset } from "../../term/subsets.ts";
import { instantiate, substitute } from "../../term/substitute.ts";
import { node, type Term, type Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import {
  apart,
  assume,
  type Clause,
  generalised,
  opposite,
  type Proof,
  quantified,
  required,
  valued,
} from "./clauses.ts";
import { expanded } from "./erasure.ts";
import type { Total } from "./totals.ts";

/** A subset that has a sort of its own. `wrap` is unspecified where its test fails. */
export interface Refinement {
  readonly total: Total;
  readonly wrap: TreeSymbol;
  readonly held: TreeSymbol;
}

/** That a value of a subset meets its condition, whatever some variables are. */
function membership(variables: readonly Variable[], value: Term): Fact {
  const [, held, evidence] = expanded(value).right.operands;
  const statement = instantiate(required(asSubset(typeOf(value))), required(held));
  return { statement: quantified(variables, statement), proof: generalised(variables, required(evidence)) };
}

export function postconditionOf({ parameters, call }: Total): Fact | undefined {
  const result = refinedIn(call);
  return result && membership(parameters, result);
}

export function conditionOf({ wrap }: Refinement): Fact {
  const value = variableOf(parameter(wrap.sort, 0));
  return membership([value], value);
}

/** Wrapping and taking out undo each other. */
export function inversesOf({ total, wrap, held }: Refinement): (Clause & { readonly proof: Proof })[] {
  const [plain, refined] = [parameter(held.sort, 0), parameter(wrap.sort, 1)];
  const [x, s] = [variableOf(plain), variableOf(refined)];
  const [wrapped, content] = [make(wrap, [plain]), make(held, [refined])];
  const agreement = (value: Term, evidence: Term) => ({
    left: node("pair", wrap.sort.type, value, evidence),
    right: wrap.build([value]),
    proof: apply(total.agreement, value, evidence),
  });
  const test = wrap.definition?.kind === "match" ? wrap.definition.scrutinee : undefined;
  const passes = assume(valued(required(test), true));
  const heldOfWrap = (): Term => {
    const evidence = substitute(at(total.preconditions, 0).enter(passes.proof()), total.values, [x]);
    const inside = within(symmetric(agreement(x, evidence)), (side) => held.build([side]));
    return generalised([x, passes.proof()], proofOf(transitive(inside, required(contract(inside.right)))));
  };
  const wrapOfHeld = (): Term => {
    const [link, whole] = [hypothesis(equals(x, termOf(content))), expanded(s)];
    const moved = within({ left: x, right: termOf(content), proof: link }, (side) => wrap.build([side]));
    const back = symmetric(transitive(whole, agreement(termOf(content), at(whole.right.operands, 2))));
    return generalised([x, s, link], proofOf(transitive(moved, back)));
  };
  const only = parameter(wrap.sort, 0);
  const itself = (): Term => {
    const [value, own] = [variableOf(only), termOf(make(held, [only]))];
    return generalised([value], applyAll(wrapOfHeld(), [own, value, node("rfl", own)]));
  };
  return [
    { parameters: [plain], literals: [passes, apart(make(held, [wrapped]), plain)], proof: heldOfWrap },
    {
      parameters: [plain, refined],
      literals: [opposite(apart(plain, content, false)), apart(wrapped, refined)],
      proof: wrapOfHeld,
    },
    { parameters: [only], literals: [apart(make(wrap, [make(held, [only])]), only)], proof: itself },
  ];
}
