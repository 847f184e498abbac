// The functions whose laws are worth looking for, for the sake of a goal.

import { at } from "../../term/build.ts";
import { globalUse, type Term } from "../../term/term.ts";
import { type Expression, type Operator, partsOf } from "./expressions.ts";
import type { Signature } from "./reader.ts";
import { isRecursive, reachedFrom } from "./recursion.ts";

const MOST_FUNCTIONS = 14;

/** Those that a goal depends on. One with a type parameter is taken at the types of the others too. */
export function vocabularyOf(sides: readonly Expression[], signature: Signature): Operator[] {
  const stated = new Set([...partsOf(sides)].map(({ operator }) => operator));
  const isWorthwhile = (operator: Operator): boolean => {
    const { kind, name, domain, sort } = operator;
    if (kind === "primitive")
      return (
        /^(?:Int\.)?(?:add|mul|min|max)$/.test(name) || (stated.has(operator) && ["sub", "le"].includes(name))
      );
    if (kind !== "function" || name === "" || signature.equalities.has(operator)) return false;
    const isConnective =
      sort.kind === "boolean" && domain.length === 2 && domain.every((each) => each === sort);
    return isConnective || isRecursive(operator);
  };
  const functions = [...reachedFrom(sides)].filter(isWorthwhile);
  const sorts = new Set(functions.flatMap(({ domain, sort }) => [...domain, sort]));
  const generic = functions.flatMap((each) => {
    const head = each.realise([]);
    return head.kind === "global" && head.operands.length === 1 ? head : [];
  });
  const types: Term[] = generic.map(({ operands }) => at(operands, 0));
  const twins = generic
    .flatMap(({ global }) => types.flatMap((type) => signature.instance(globalUse(global, [type])) ?? []))
    .filter(({ domain, sort }) => [...domain, sort].every((each) => sorts.has(each)));
  return [...new Set([...functions, ...twins])].slice(0, MOST_FUNCTIONS);
}
