// A rule at values for its variables.

import type { Fact } from "../../../proof/rules/steps.ts";
import { applyAll, at, close } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { expose, Substituter, substitute } from "../../../term/substitute.ts";
import type { Term, Variable } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Trigger } from "../quantifiers/triggers.ts";
import type { TypedRule } from "./reach.ts";
import { opened } from "./rule.ts";

/** A hypothesis that `proofOf` has no proof of is a premise. Nothing if a value is not of its variable's type. */
export function instanceOf(
  { proof, statement }: TypedRule,
  values: readonly Term[],
  proofOf: (hypothesis: Term) => Term | undefined,
): Fact | undefined {
  const [{ variables, values: own, conclusion }, substituter] = [opened(statement), new Substituter()];
  const premises: Variable[] = [];
  for (const bound of variables) {
    const type = substituter.apply(bound.type);
    const given = bound.mode === "proof" ? proofOf(type) : at(values, own.indexOf(bound));
    if (given === undefined) premises.push(substituter.rename(bound));
    else if (bound.mode === "proof" || same(type, typeOf(given))) substituter.set(bound, given);
    else return undefined;
  }
  const given = variables.map((each) => substituter.apply(each));
  return {
    proof: close("lambda", premises, applyAll(proof, given)),
    statement: close("pi", premises, substituter.apply(conclusion)),
  };
}

/** The pairs of a trigger's patterns that a hypothesis of the rule equates. */
export function equatedIn({ statement, holes }: TypedRule, trigger: Trigger): Term[][] {
  const { variables, values } = opened(statement);
  return variables.flatMap(({ type }) => {
    if (trigger.length < 2 || type.kind !== "equal") return [];
    const sides = type.operands.slice(1).map((side) => substitute(side, values, holes));
    const patterns = sides.flatMap((side) => trigger.find((pattern) => same(pattern, side)) ?? []);
    return patterns.length === 2 ? [patterns] : [];
  });
}

/** The proofs that a call is given. */
export function preconditionsOf(call: Term): Fact[] {
  if (call.kind !== "apply") return [];
  const [callee, proof] = call.operands;
  const type = proof.sort === "proof" ? expose(typeOf(callee)) : undefined;
  const own = type?.kind === "pi" ? [{ proof, statement: type.operands[0].type }] : [];
  return [...preconditionsOf(callee), ...own];
}
