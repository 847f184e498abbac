// Vampire replaces every call of some defined symbols in one step. There can be too many calls to search for them
// one by one, so this finds the instances of the definitions outright.

import {
  type Branch,
  EQUALS,
  mapVariables,
  partsOf,
  type Signature,
  type Signed,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { orientations } from "./inferences.ts";
import type { Rewriting } from "./reordering.ts";

interface Definition {
  readonly parameters: readonly Tree[];
  readonly body: Tree;
}

function symbolsOf(literals: readonly Signed[]): Set<Signature> {
  const parts = [...partsOf(literals.map(({ atom }) => atom))];
  return new Set(parts.flatMap((part) => (typeof part === "number" ? [] : part.symbol)));
}

/** An equation may be printed either way round. The symbol that it defines is one that the step removes. */
function definitionsOf(
  laws: readonly (readonly Signed[])[],
  isRemoved: (symbol: Signature) => boolean,
): Map<Signature, Definition> {
  const definitions = new Map<Signature, Definition>();
  for (const [law, another] of laws) {
    if (!law?.holds || law.atom.symbol !== EQUALS || another !== undefined) continue;
    for (const { operands } of orientations(law.atom)) {
      const [head, body] = [at(operands, 0), at(operands, 1)];
      if (typeof head === "number" || !isRemoved(head.symbol)) continue;
      const parameters = head.operands;
      const isDefinition =
        parameters.every((each, place) => typeof each === "number" && parameters.indexOf(each) === place) &&
        [...partsOf([body])].every((part) => typeof part !== "number" || parameters.includes(part));
      if (isDefinition) definitions.set(head.symbol, { parameters, body });
    }
  }
  return definitions;
}

/** `laws` are the definitions, whose bodies are unfolded already. `conclusion` is what the prover says that it got. */
export function unfolded(
  literals: readonly Signed[],
  laws: readonly (readonly Signed[])[],
  conclusion: readonly Signed[],
): Rewriting {
  const [before, after] = [symbolsOf(literals), symbolsOf(conclusion)];
  const definitions = definitionsOf(laws, (symbol) => before.has(symbol) && !after.has(symbol));
  const equations: Branch[] = [];
  const inside = ({ symbol, operands }: Branch): Branch => ({ symbol, operands: operands.map(unfold) });
  const unfold = (tree: Tree): Tree => {
    if (typeof tree === "number") return tree;
    const [call, definition] = [inside(tree), definitions.get(tree.symbol)];
    if (definition === undefined) return call;
    const value = mapVariables(definition.body, (own) =>
      at(call.operands, definition.parameters.indexOf(own)),
    );
    equations.push({ symbol: EQUALS, operands: [call, value] });
    return value;
  };
  return { literals: literals.map(({ holds, atom }) => ({ holds, atom: inside(atom) })), equations };
}
