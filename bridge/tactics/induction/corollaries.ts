// Special cases of an equation that rewriting would not recognise: `f (l ++ m)` does not match `f l`.

import { make, replace, unknown, variableOf } from "../../proof/firstorder/trees.ts";
import { close } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import { Branch } from "./branch.ts";
import { conclude, type Fact, literalAt, mapSides, opposite } from "./clauses.ts";
import type { Theorem, Theory } from "./theory.ts";

/** What a theorem says where a parameter is a constant that then vanishes. The theory must not have learnt it yet. */
export function corollariesOf(theory: Theory, theorem: Theorem): Theorem[] {
  const { parameters, literals } = theorem;
  const [only, another] = literals;
  if (only?.relation !== "differs" || another !== undefined) return [];
  const branch = new Branch(theory);
  const variables = parameters.map(({ symbol }) => unknown(symbol.sort));
  return parameters.flatMap(({ symbol: { sort } }, position) =>
    sort.constructors
      .filter(({ domain }) => domain.length === 0)
      .flatMap((constant) => {
        const values = variables.with(position, make(constant));
        const instance: Fact = {
          ...opposite(literalAt(only, values)),
          proof: () => conclude(theorem, values),
        };
        const fact = branch.simplified(instance);
        const isSmaller = fact.left.size + fact.right.size < only.left.size + only.right.size - 2;
        if (!isSmaller || fact.left === fact.right) return [];
        const general = mapSides(opposite(fact), (side) =>
          replace(side, (part) => parameters[variables.indexOf(part)]),
        );
        const proof = (): Term =>
          close("lambda", variables.toSpliced(position, 1).map(variableOf), fact.proof());
        const clause = { parameters: parameters.toSpliced(position, 1), literals: [general] };
        return theory.state(clause, { kind: "search", proof, induction: undefined });
      }),
  );
}
