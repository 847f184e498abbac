// Infers the refinements of one declaration. The result is only a suggestion: the declaration is elaborated with it,
// and its obligations are then proved like any others.

import type { Environment } from "../elaborate/elaborator.ts";
import { sorted } from "../elaborate/elaborator.ts";
import type { Hole } from "../elaborate/output.ts";
import { provingElaborator } from "../elaborate/proofs/proving.ts";
import { predicateOf, type Site, type Solution, TRIVIALLY } from "../elaborate/proofs/templates.ts";
import { naming } from "../elaborate/scope.ts";
import { Failure } from "../syntax/failure.ts";
import { Entailment } from "../tactics/smt/entailment.ts";
import type { Resources } from "../tactics/smt/tactic.ts";
import { at } from "../term/build.ts";
import { isUnsolved, settle } from "../term/substitute.ts";
import type { Global, Term } from "../term/term.ts";
import { qualifiersOf } from "./candidates.ts";
import type { Constraints } from "./constraints.ts";
import { Fixpoint, type Qualifier } from "./fixpoint.ts";
import { kindOf, Miner, type Pattern } from "./qualifiers.ts";

/** `given` are the user's qualifiers. Throws a `Failure` if the solver does. */
export async function infer(
  first: Constraints,
  environment: Environment,
  given: readonly Global[],
  resources: Resources,
): Promise<Solution> {
  for (let constraints = first; ; ) {
    const { sites, holes, signature } = constraints;
    const miner = new Miner();
    miner.visit(signature);
    for (const { goal, isAboutMeasure } of holes) miner.mine(goal, isAboutMeasure === true);
    const [patterns, measures] = [[...miner.patterns.values()], [...miner.measures.values()]];
    const candidates = new Map(
      sites.map((site) => [
        site,
        read(environment, site, qualifiersOf(site, patterns, measures, given.map(patternOf))),
      ]),
    );
    const { kept, tooWeak } = await new Fixpoint(
      new Entailment(resources),
      candidates,
      holes.map(({ goal }: Hole) => goal),
    ).solve();
    // A `natrec` that an inferred motive does not serve may still do with the one that its expected type gives.
    const motives = [...tooWeak].filter(({ kind, isRefined }) => kind === "motive" && isRefined);
    if (motives.length === 0) {
      const solution: (string | undefined)[] = [];
      for (const [site, qualifiers] of kept) solution[site.ordinal] = textOf(site, qualifiers);
      return [...solution];
    }
    const next = constraints.without(motives);
    if (next === undefined) return [];
    constraints = next;
  }
}

function patternOf({ name, parameters }: Global): Pattern {
  const blanks = parameters.map((each) => ({ name: "", kind: kindOf(each.type) }));
  return { blanks, sides: [[name, ...blanks.map((_, position) => `§${position}`)].join(" ")] };
}

/** Those of some texts that make sense at a site, and need no proof to do so. */
function read(environment: Environment, site: Site, texts: readonly string[]): Qualifier[] {
  const { parameters } = site.symbol;
  for (const each of parameters) each.type = settle(each.type);
  const names = parameters.map((each, position) => naming(at(site.names, position), each, each.type));
  const propositionOf = (text: string): Term | undefined => {
    const elaborator = provingElaborator(environment, {});
    try {
      const proposition = elaborator.scope.within({ names }, () =>
        sorted(elaborator, predicateOf(text, site.span), "proposition"),
      );
      return elaborator.output.isEmpty && !isUnsolved(proposition) ? settle(proposition) : undefined;
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  };
  return texts.flatMap((text, rank) => {
    const proposition = propositionOf(text);
    return proposition === undefined ? [] : { site, text, proposition, rank };
  });
}

/** Two bounds that meet are an equation. */
function textOf({ kind }: Site, qualifiers: readonly Qualifier[]): string | undefined {
  const texts = qualifiers.map(({ text }) => text);
  const conjuncts = texts.flatMap((text, position) => {
    const sides = text.split(" ≤ ");
    const reverse = sides.length === 2 ? texts.indexOf(sides.toReversed().join(" ≤ ")) : -1;
    return reverse < 0 ? text : reverse > position ? sides.join(" = ") : [];
  });
  return conjuncts.join(" ∧ ") || (kind === "written" || kind === "motive" ? TRIVIALLY : undefined);
}
