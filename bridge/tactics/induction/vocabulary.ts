// The functions whose laws are worth looking for, for the sake of a goal.

import { partsOf, type Tree, type TreeSymbol } from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { globalUse, type Term } from "../../term/term.ts";
import type { Reader } from "./reader.ts";
import { isRecursive, reachedFrom } from "./recursion.ts";

const MOST_FUNCTIONS = 14;

/** Those that a goal depends on. One with a type parameter is taken at the types of the others too. */
export function vocabularyOf(sides: readonly Tree[], reader: Reader): TreeSymbol[] {
  const stated = new Set([...partsOf(sides)].map(({ symbol }) => symbol));
  const isWorthwhile = (symbol: TreeSymbol): boolean => {
    const { kind, name, domain, sort } = symbol;
    if (kind === "primitive")
      return (
        /^(?:Int\.)?(?:add|mul|min|max)$/.test(name) || (stated.has(symbol) && ["sub", "le"].includes(name))
      );
    if (kind !== "function" || name === "" || reader.equalities.has(symbol)) return false;
    const isConnective =
      sort.kind === "boolean" && domain.length === 2 && domain.every((each) => each === sort);
    return isConnective || isRecursive(symbol);
  };
  const functions = [...reachedFrom(sides)].filter(isWorthwhile);
  const sorts = new Set(functions.flatMap(({ domain, sort }) => [...domain, sort]));
  const generic = functions.flatMap((each) => {
    const head = each.build([]);
    return head.kind === "global" && head.operands.length === 1 ? head : [];
  });
  const types: Term[] = generic.map(({ operands }) => at(operands, 0));
  const twins = generic
    .flatMap(({ global }) => types.flatMap((type) => reader.instance(globalUse(global, [type])) ?? []))
    .filter(({ domain, sort }) => [...domain, sort].every((each) => sorts.has(each)));
  return [...new Set([...functions, ...twins])].slice(0, MOST_FUNCTIONS);
}
