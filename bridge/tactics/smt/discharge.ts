// Turns a refutation of clauses that rest on guards into a proof that assumes none of them.
//
// Only the clauses that the refutation used are kept. Under some guards that are assumed, the solver gets the ones that
// need no other. If it finds a model, the further guards that hold in it are assumed and refuted in the same way, which
// proves a clause that rules the model out. Most guards follow from the hypotheses, and then one query is enough.

import { apply, assuming, at, close, not } from "../../term/build.ts";
import { freeVariables } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { type GuardSet, isWithin, UNGUARDED, union } from "./guards.ts";
import type { Problem } from "./problem.ts";
import type { Clause, Query, Unsatisfiable } from "./query.ts";
import { replay } from "./replay.ts";
import { ask } from "./resources.ts";

interface Premise {
  readonly clause: Clause;
  readonly proof: () => Term;
}

/** The positions of the clauses that a refutation uses. */
function coreOf({ steps }: Unsatisfiable): number[] {
  return [...new Set(steps.flatMap(({ rule, premises }) => (rule === "input" ? premises : [])))];
}

export function guardsUsed({ clauses }: Problem, answer: Unsatisfiable): GuardSet {
  return coreOf(answer).reduce((found, each) => union(found, clauses.guardsAt(each)), UNGUARDED);
}

/** A proof of ⊥ from the assumptions, unless a step defeats us. */
export async function discharge(
  problem: Problem,
  query: Query,
  answer: Unsatisfiable,
): Promise<Term | undefined> {
  const { clauses, assumptions, setting } = problem;
  const [core, all] = [coreOf(answer), guardsUsed(problem, answer)];
  const whole = replay(clauses.literals, clauses.proofs, answer);
  if (whole === undefined || assumptions.guards.isEmpty) return whole;
  const needs = (proof: Term): GuardSet =>
    freeVariables(proof).reduce((found, each) => union(found, assumptions.guards.of(each)), UNGUARDED);
  // The solver may have gone by way of a term from a clause that it did not use.
  const isReusable = isWithin(needs(whole), all);
  const proof = await refute(UNGUARDED, true);
  return proof && needs(proof).length === 0 ? proof : undefined;

  /** The first refutation serves where all the guards hold, so on the first way down all are assumed unasked. */
  async function refute(assumed: GuardSet, isFirst: boolean): Promise<Term | undefined> {
    const next = all.filter(
      (guard) => !assumed.includes(guard) && isWithin(assumptions.guards.of(guard.type), assumed),
    );
    if (next.length === 0 && isReusable) return whole;
    const premises: Premise[] = [
      ...core
        .filter((each) => isWithin(clauses.guardsAt(each), assumed))
        .map((each) => ({ clause: at(clauses.all, each), proof: at(clauses.proofs, each) })),
      ...assumed.map((guard) => ({
        clause: [clauses.literalOf(guard)],
        proof: () => assuming(not(guard.type), (denial) => apply(denial, guard)),
      })),
    ];
    const watched = next.map((guard) => clauses.literalOf(guard));
    for (let further = isFirst && next.length > 0 ? next : undefined; ; further = undefined) {
      if (further === undefined) {
        const outcome = await ask(setting, {
          ...query,
          clauses: premises.map(({ clause }) => clause),
          watched,
        });
        const proofs = premises.map(({ proof }) => proof);
        if (outcome.kind === "unsat") return replay(clauses.literals, proofs, outcome);
        further = next.filter((_, position) => outcome.kind === "sat" && outcome.truths[position]);
      }
      const inner =
        further.length === 0 ? undefined : await refute(union(assumed, further), further === next);
      if (inner === undefined) return undefined;
      const closed = assumptions.closeBeyond(assumed, inner);
      const used = needs(closed).filter((guard) => !assumed.includes(guard));
      if (!isWithin(used, further)) return undefined;
      if (used.length === 0) return closed;
      const clause = used.map((guard) => -clauses.literalOf(guard));
      premises.push({ clause, proof: () => close("lambda", used, closed) });
    }
  }
}
