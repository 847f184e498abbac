// Vampire replaces every call of some defined symbols in one step. There can be too many calls to search for them
// one by one, so this finds the instances of the definitions outright.

import {
  equation,
  isEquation,
  isVariable,
  mapAtoms,
  mapOperands,
  partsOf,
  replace,
  type Signed,
  type Tree,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { orientations } from "./inferences.ts";
import type { Rewriting } from "./reordering.ts";

function symbolsOf(literals: readonly Signed[]): Set<TreeSymbol> {
  return new Set([...partsOf(literals.map(({ atom }) => atom))].map(({ symbol }) => symbol));
}

function isDefinition(head: Tree, body: Tree): boolean {
  const parameters = head.operands;
  return (
    !isVariable(head) &&
    parameters.every((each, place) => isVariable(each) && parameters.indexOf(each) === place) &&
    [...partsOf([body])].every((part) => !isVariable(part) || parameters.includes(part))
  );
}

/** `laws` are the definitions, whose bodies are unfolded already. `conclusion` is what the prover says that it got. */
export function unfolded(
  literals: readonly Signed[],
  laws: readonly (readonly Signed[])[],
  conclusion: readonly Signed[],
): Rewriting {
  const remaining = symbolsOf(conclusion);
  const definitions = new Map<TreeSymbol, readonly [head: Tree, body: Tree]>();
  for (const [law, another] of laws) {
    if (!law?.holds || !isEquation(law.atom) || another !== undefined) continue;
    // An equation may be printed either way round. The symbol that it defines is one that the step removes.
    for (const { operands } of orientations(law.atom)) {
      const [head, body] = [at(operands, 0), at(operands, 1)];
      if (!remaining.has(head.symbol) && isDefinition(head, body)) definitions.set(head.symbol, [head, body]);
    }
  }
  const equations: Tree[] = [];
  const unfold = (tree: Tree): Tree => {
    const [call, definition] = [mapOperands(tree, unfold), definitions.get(tree.symbol)];
    if (definition === undefined) return call;
    const [head, body] = definition;
    const value = replace(body, (part) => call.operands[head.operands.indexOf(part)]);
    equations.push(equation(call, value));
    return value;
  };
  return { literals: mapAtoms(literals, unfold), equations };
}
