// The ways in which `auto` tries a goal with one set of earlier theorems, the cheap ones first. Each is bounded by
// counted work of its own, so what it finds does not depend on what was tried before with other theorems.

import type { Goal } from "../../elaborate/output.ts";
import { lazy } from "../../term/build.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import { mentions } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import type { ProverRunner } from "../atp/provers.ts";
import { atp, type ProverResources } from "../atp/tactic.ts";
import { type Resources, smt } from "../smt/tactic.ts";
import type { Conjecture } from "./clauses.ts";
import { DerivationProver, hasAtom } from "./derivations.ts";
import { following } from "./following.ts";
import {
  type Outline,
  outlineOfDerivation,
  outlineOfSearch,
  outlineOfStep,
  outlineOfTactic,
  outlineOfWitnesses,
} from "./outline.ts";
import { InductiveProver, type Round } from "./prover.ts";
import { isIntricate, recursionOf } from "./recursion.ts";
import { hasQuantifier, speaksOnlyOf } from "./relevance.ts";
import { type Closer, stepwise, subjectsOf } from "./stepwise.ts";
import { briefly, type Known, quickly, rationed, type Tactic, Task, withFacts } from "./task.ts";

export interface Outlined {
  readonly proof: Term;
  readonly outline: () => Outline;
}

export type Stage = () => Promise<Outlined | undefined> | undefined;

export interface Strategy {
  readonly stages: readonly Stage[];
  /** This one may take all the time that is left. */
  readonly lastResort: Stage;
  /** The conjectures that the latest search could not prove, the smallest first. */
  readonly stuck: () => readonly Conjecture[];
}

const ROUNDS = [
  { size: 0, depth: 1, work: 0 },
  { size: 4, depth: 2, work: 300_000 },
  { size: 5, depth: 2, work: 1_500_000 },
  { size: 6, depth: 2, work: 3_000_000 },
  { size: 7, depth: 3, work: 8_000_000 },
  { size: 8, depth: 3, work: 16_000_000 },
] as const satisfies readonly Round[];
/** For a call of another tactic on the whole goal, for an induction whose cases are left to `smt`, and for one such case. */
const [WORK_FOR_A_TACTIC, WORK_FOR_AN_INDUCTION, WORK_FOR_A_CASE] = [300_000, 600_000, 200_000];
/** For the inductions on a goal with inductive predicates, which may have many rules. */
const WORK_FOR_DERIVATIONS = 2_000_000;
/** How many times as much a second try gets, where rewriting cannot take over. */
const PATIENCE = 4;
/** The work of an installed prover cannot be counted. */
const MS_FOR_A_PROVER = 1000;
/** How often `smt` may ask Z3: on the whole goal, too seldom to start splitting cases; then with the lemmas; and on one case. */
const [QUERIES_AT_FIRST, QUERIES_WITH_LEMMAS, QUERIES_FOR_A_CASE] = [2, 5, 12];

/** `reached` are the definitions that the goal depends on. `test` throws if larger tests refute the goal. */
export function strategyFor(
  task: Task,
  all: readonly Known[],
  reached: ReadonlySet<Global>,
  resources: ProverResources,
  test: Stage,
): Strategy {
  const { context, target, hypotheses } = task;
  /** What the solvers are given: the user's facts, and the theorems that speak of nothing new. */
  const known = all.filter(({ global, statement }) => !global || speaksOnlyOf(statement, reached));
  let started: InductiveProver | undefined;
  const prover = lazy(() => {
    started = new InductiveProver(task, all, resources);
    return started;
  });
  const isQuantified = [target, ...hypotheses.map(({ type }) => type)].some(hasQuantifier);
  const isRecursive = [...reached].some(
    (each) => resources.library.companion(each, "equation") !== undefined,
  );
  const isInductive = [target, ...hypotheses.map(({ type }) => type)].some(hasAtom);
  const [name, tactic] = isQuantified ? (["atp", atp] as const) : (["smt", smt] as const);
  return {
    stages: [
      ...(isInductive ? withPredicates() : []),
      ...(isRecursive ? withRecursion() : withoutRecursion()),
    ],
    lastResort: isRecursive ? () => undefined : byTactic(name, tactic, Number.POSITIVE_INFINITY),
    stuck: () => started?.stuck ?? [],
  };

  function withPredicates(): Stage[] {
    const lemmas = all.filter(({ global }) => global?.module !== LIBRARY_MODULE);
    return [
      byDerivations(1, isRecursive ? withRewriting : quickly, 1, lemmas),
      byTactic("smt", rationed(smt, 2 * QUERIES_FOR_A_CASE), PATIENCE * WORK_FOR_A_TACTIC, lemmas),
      test,
      byDerivations(1, smt, 2, lemmas),
      byDerivations(2, quickly, 1, lemmas),
    ];
  }

  /** For a case that needs a lemma about functions, such as what one does with `++`. */
  async function withRewriting(goal: Goal, own: Resources): Promise<Term> {
    if (hasAtom(goal.target)) return quickly(goal, own);
    const found = await briefly(own, WORK_FOR_A_CASE, (part) =>
      rationed(quickly, QUERIES_WITH_LEMMAS)(goal, part),
    );
    if (found !== undefined) return found;
    const context = goal.context.filter(
      (each) =>
        each.mode !== "proof" ||
        !hasAtom(each.type) ||
        goal.context.some(({ type }) => mentions(type, [each])),
    );
    const inner = new Task({ context, facts: [], target: goal.target }, []);
    const search = new InductiveProver(
      inner,
      all.filter(({ statement }) => !hasAtom(statement)),
      resources,
    );
    for (const round of ROUNDS.slice(0, 2)) {
      const proof = search.isPromising ? (await search.attempt(round))?.proof : undefined;
      if (proof !== undefined) return inner.close(proof);
    }
    return quickly(goal, own);
  }

  function byDerivations(
    depth: number,
    tactic: typeof smt,
    patience: number,
    facts: readonly Known[],
  ): Stage {
    return async () => {
      const found = await briefly(resources, depth * patience * WORK_FOR_DERIVATIONS, (whole) => {
        const closer =
          (own: typeof smt, queries: number): Closer =>
          (context, target) =>
            briefly(whole, patience * WORK_FOR_A_CASE, (part) =>
              withFacts(rationed(own, queries), context, facts, target, part),
            );
        const prover = new DerivationProver(whole.library, closer(tactic, 2 * patience * QUERIES_FOR_A_CASE));
        return prover.prove(context, target, depth, closer(quickly, QUERIES_WITH_LEMMAS));
      });
      return found && { proof: found.proof, outline: () => outlineOfDerivation(task, found, facts) };
    };
  }

  function withoutRecursion(): Stage[] {
    const inductions = [byStep(stepwise), ...ROUNDS.slice(0, 2).map(byRewriting), test];
    return [
      byTactic("smt", quickly),
      byTactic(name, tactic, PATIENCE * WORK_FOR_A_TACTIC),
      ...(subjectsOf(task).length === 0 ? [] : inductions),
    ];
  }

  function withRecursion(): Stage[] {
    const when =
      (isWorthwhile: () => boolean, stage: Stage): Stage =>
      () =>
        isWorthwhile() ? stage() : undefined;
    /** Whether rewriting is likely to do better than `smt` does on the cases. */
    const isLegible = (): boolean => prover().isLegible;
    const isPlain = (): boolean =>
      prover().functions.every((each) => ["none", "plain"].includes(recursionOf(each)));
    /** Where the user has stated the lemmas, instances of them are more likely to help than a search for others. */
    const lemmas = all.filter(({ global }) => global?.module !== LIBRARY_MODULE);
    const hasLemmas = lemmas.length > 0;
    return [
      byTactic("smt", rationed(quickly, QUERIES_AT_FIRST)),
      byWitnesses,
      when(() => !isLegible() || [...reached].some(isIntricate), byStep(following)),
      byRewriting(ROUNDS[0]),
      test,
      when(() => !isLegible(), byStep(stepwise)),
      when(() => isQuantified, byTactic("atp", atp)),
      when(
        () => hasLemmas,
        byTactic("smt", rationed(quickly, QUERIES_WITH_LEMMAS), WORK_FOR_A_TACTIC, lemmas),
      ),
      when(() => (hasLemmas || isQuantified) && isLegible(), byStep(stepwise, 1, lemmas, quickly)),
      byRewriting(ROUNDS[1]),
      when(() => hasLemmas && isLegible(), byTactic("smt", quickly, PATIENCE * WORK_FOR_A_TACTIC, lemmas)),
      when(() => isLegible() && !isPlain(), byStep(following)),
      when(() => !isLegible(), byTactic("smt", smt, PATIENCE * WORK_FOR_A_TACTIC)),
      when(() => !isLegible(), byStep(stepwise, PATIENCE)),
      when(() => !isLegible(), byStep(following, PATIENCE)),
      byRewriting(ROUNDS[2]),
      byTactic("smt", rationed(smt, 2 * QUERIES_FOR_A_CASE)),
      when(isLegible, byStep(stepwise)),
      ...ROUNDS.slice(3).map(byRewriting),
    ];
  }

  function byTactic(
    name: "smt" | "atp",
    tactic: Tactic<ProverResources>,
    work = WORK_FOR_A_TACTIC,
    facts = known,
  ): Stage {
    return async () => {
      const own = Number.isFinite(work) ? { ...resources, provers: hurried(resources.provers) } : resources;
      const proof = await briefly(own, work, (part) => withFacts(tactic, context, facts, target, part), true);
      return proof && { proof, outline: () => outlineOfTactic(task, name, facts) };
    };
  }

  function byRewriting(round: Round): Stage {
    return async () => {
      const found = prover().isPromising ? await prover().attempt(round) : undefined;
      return found && { proof: found.proof, outline: () => outlineOfSearch(task, found) };
    };
  }

  async function byWitnesses(): Promise<Outlined | undefined> {
    const found = await prover().findWitnesses();
    return found && { proof: found.proof, outline: () => outlineOfWitnesses(found.subject) };
  }

  function byStep(induction: typeof stepwise, patience = 1, facts = known, tactic = smt): Stage {
    const closer = rationed(tactic, patience * QUERIES_FOR_A_CASE);
    return async () => {
      const found = await briefly(resources, patience * WORK_FOR_AN_INDUCTION, (whole) =>
        induction(task, whole.library, (context, target) =>
          briefly(whole, patience * WORK_FOR_A_CASE, (own) => withFacts(closer, context, facts, target, own)),
        ),
      );
      return found && { proof: found.proof, outline: () => outlineOfStep(task, found, facts) };
    };
  }
}

function hurried(provers: ProverRunner): ProverRunner {
  return {
    chosen: provers.chosen,
    isAskedFor: provers.isAskedFor,
    besides: (prover) => provers.besides(prover),
    run: (prover, problem, strategy, limit) =>
      provers.run(prover, problem, strategy, Math.min(limit, MS_FOR_A_PROVER)),
  };
}
