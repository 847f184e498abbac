// Special cases of an equation that rewriting would not recognise: `f (l ++ m)` does not match `f l`.

import { make, variableOf } from "../../proof/firstorder/trees.ts";
import { close } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import { Branch } from "./branch.ts";
import { conclude, literalAt, opposite, replaceIn, sizeOf, unknownsFor } from "./clauses.ts";
import type { Theorem, Theory } from "./theory.ts";

/** What a theorem says where a parameter is a constant that then vanishes. The theory must not have learnt it yet. */
export function corollariesOf(theory: Theory, theorem: Theorem): Theorem[] {
  const { parameters, literals } = theorem;
  const [only, another] = literals;
  if (only?.relation !== "differs" || another !== undefined) return [];
  const branch = new Branch(theory);
  const variables = unknownsFor(parameters);
  return parameters.flatMap(({ symbol: { sort } }, position) =>
    sort.constructors
      .filter(({ domain }) => domain.length === 0)
      .flatMap((constant) => {
        const values = variables.with(position, make(constant));
        const proved = (): Term => conclude(theorem, values);
        const fact = branch.simplified({ ...opposite(literalAt(only, values)), proof: proved });
        const isSmaller = sizeOf(fact) < sizeOf(only) - 2;
        if (!isSmaller || fact.left === fact.right) return [];
        const general = replaceIn([opposite(fact)], (part) => parameters[variables.indexOf(part)]);
        const proof = (): Term =>
          close("lambda", variables.toSpliced(position, 1).map(variableOf), fact.proof());
        const clause = { parameters: parameters.toSpliced(position, 1), literals: general };
        return theory.state(clause, { kind: "search", proof });
      }),
  );
}
