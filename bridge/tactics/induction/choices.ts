// The inductions that are worth trying on a clause, the most promising first.

import { sidesOf } from "../../proof/firstorder/trees.ts";
import { Branch } from "./branch.ts";
import { assume, type Clause, partsIn } from "./clauses.ts";
import { measuredIn } from "./functional.ts";
import { stepOf } from "./induction.ts";
import { obstaclesOf } from "./obstacles.ts";
import { type Recursion, reachedFrom, takesTwoSteps } from "./recursion.ts";
import { type InductionChoice, largestFirst, type Theory } from "./theory.ts";

const MOST_VARIABLES = 4;
const MOST_CALLS = 2;

/** With `isWide`, also those on variables that hold up no call. */
export function inductionsFor(
  theory: Theory,
  { parameters, literals }: Clause,
  isWide: boolean,
): InductionChoice[] {
  const branch = new Branch(theory).with(literals.map(assume));
  const { variables } = obstaclesOf(branch);
  const parts = partsIn(literals);
  const striding = [...reachedFrom(sidesOf(literals))].some(takesTwoSteps);
  const counters = parts.flatMap(({ symbol, operands }) => (symbol.kind === "primitive" ? operands : []));
  const preferred = [...new Set([...variables, ...counters])].filter((each) => parameters.includes(each));
  const structural = [...new Set([...preferred, ...(preferred.length === 0 || isWide ? parameters : [])])]
    .filter(({ symbol: { sort } }) => sort.kind === "data" || sort.kind === "natural")
    .slice(0, MOST_VARIABLES)
    .flatMap(({ symbol: { index: position, sort } }) =>
      (striding && stepOf(sort) ? ([2, 1] as const) : ([1] as const)).map((steps) => ({ position, steps })),
    );
  const along = (...kinds: readonly Recursion[]): InductionChoice[] =>
    largestFirst(parts)
      .filter((call) => kinds.includes(theory.recursionOf(call.symbol)) && measuredIn(theory.reader, call))
      .sort(
        (one, other) =>
          Number(one.symbol.sort.kind === "boolean") - Number(other.symbol.sort.kind === "boolean"),
      )
      .slice(0, MOST_CALLS)
      .map((call) => ({ call }));
  return [...along("measured", "irregular"), ...structural, ...along("striding").slice(0, 1)];
}
