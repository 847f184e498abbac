// Infers the refinements of one declaration. The result is only a suggestion: the declaration is elaborated with it,
// and its obligations are then proved like any others.

import type { Environment } from "../elaborate/elaborator.ts";
import type { Site, Solution } from "../elaborate/proofs/templates.ts";
import { Entailment } from "../tactics/smt/entailment.ts";
import type { Resources } from "../tactics/smt/tactic.ts";
import { settle } from "../term/substitute.ts";
import { type Global, globalUse, type Term } from "../term/term.ts";
import { candidatesOf } from "./candidates.ts";
import type { Constraints } from "./constraints.ts";
import { solve } from "./fixpoint.ts";
import { type Measure, mine } from "./qualifiers.ts";
import { declaredAt, isWritable, textOf } from "./text.ts";

/** `given` are the user's qualifiers. Throws a `Failure` if the solver does. */
export async function infer(
  constraints: Constraints,
  environment: Environment,
  given: readonly Global[],
  resources: Resources,
): Promise<Solution> {
  const candidates = candidatesFor(constraints, environment, given);
  const goals = constraints.holes.map(({ goal }) => goal);
  const { kept, tooWeak } = await solve(new Entailment(resources), candidates, goals);
  // A `natrec` that an inferred motive does not serve may still do with the one that its expected type gives.
  const motives = [...tooWeak].filter(({ kind, isRefined }) => kind === "motive" && isRefined);
  if (motives.length > 0) {
    const fewer = constraints.without(motives);
    return fewer === undefined ? [] : infer(fewer, environment, given, resources);
  }
  const solution: (string | undefined)[] = [];
  for (const [site, chosen] of kept) {
    const conjuncts = chosen.map(({ proposition }) => proposition);
    solution[site.ordinal] = textOf(site, environment, conjuncts);
  }
  return [...solution];
}

/** For each site, the propositions that its refinement may be made of, in order of preference. */
export function candidatesFor(
  constraints: Constraints,
  environment: Environment,
  given: readonly Global[],
): Map<Site, Term[]> {
  const { library } = environment;
  const { qualifiers, measures, fields } = mine(constraints, library);
  const own = given.map((global) => ({
    parameters: global.parameters.filter(({ mode }) => mode !== "type"),
    body: globalUse(global, global.parameters),
  }));
  const candidatesAt = (site: Site): Term[] => {
    for (const each of site.symbol.parameters) each.type = settle(each.type);
    const canWrite = (term: Term): boolean => isWritable(site, environment, term);
    // A list has its `length` even if no goal speaks of that.
    const length = declaredAt(site, environment, "length") ?? library.find("length");
    const standard: Measure[] =
      length?.kind === "definition" ? [[globalUse(length, length.parameters), "List"]] : [];
    return candidatesOf(site, environment, {
      given: own.filter(({ body }) => canWrite(body)),
      qualifiers: qualifiers.filter(({ body }) => canWrite(body)),
      measures: [...standard, ...measures].filter(([head]) => canWrite(head)),
      fields,
    });
  };
  return new Map(constraints.sites.map((site) => [site, candidatesAt(site)]));
}
