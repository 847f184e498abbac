// Solves Horn constraints by predicate abstraction. Each unknown predicate starts as false, and keeps the candidates
// that every constraint on it implies. Then, from the obligations backwards, only those that are needed stay.

import type { Goal } from "../elaborate/output.ts";
import type { Site } from "../elaborate/proofs/templates.ts";
import type { Entailment, Request } from "../tactics/smt/entailment.ts";
import { atUse, expose } from "../term/substitute.ts";
import type { GlobalUse, Term } from "../term/term.ts";
import { occursIn } from "./constraints.ts";

interface Candidate {
  readonly site: Site;
  /** Over the parameters of the site's symbol. */
  readonly proposition: Term;
  /** Its place in the order of preference. */
  readonly rank: number;
}

interface Constraint {
  readonly goal: Goal;
  /** The unknown predicate that it must establish. Nothing for an obligation. */
  readonly head: { readonly site: Site; readonly use: GlobalUse } | undefined;
  /** The sites that its hypotheses have been seen to speak of. */
  readonly premises: Set<Site>;
}

export interface Solved {
  readonly kept: ReadonlyMap<Site, readonly Candidate[]>;
  /** The sites under an obligation that even the strongest solution does not meet. */
  readonly tooWeak: ReadonlySet<Site>;
}

/** `propositions` are the candidates of each site, in order of preference. */
export async function solve(
  entailment: Entailment,
  propositions: ReadonlyMap<Site, readonly Term[]>,
  goals: readonly Goal[],
): Promise<Solved> {
  const sites = [...propositions.keys()];
  /** A site that has no entry is false. */
  const alive = new Map<Site, readonly Candidate[]>();
  const [needed, tooWeak] = [new Set<Candidate>(), new Set<Site>()];
  const constraints = goals.map((goal): Constraint => {
    const shape = expose(goal.target);
    const head = shape.kind === "equal" ? templateIn(shape.operands[1]) : undefined;
    return { goal, head, premises: new Set() };
  });

  /** The site whose unknown predicate a Boolean term is a use of. */
  function templateIn(use: Term): Constraint["head"] {
    if (use.kind !== "global") return undefined;
    const site = sites.find(({ symbol }) => symbol === use.global);
    return site && { site, use };
  }

  function request({ goal: { context }, premises }: Constraint, goals: readonly Term[]): Request<Candidate> {
    const optionsOf: Request<Candidate>["optionsOf"] = (term) => {
      const template = templateIn(term);
      if (template === undefined) return undefined;
      const { site, use } = template;
      premises.add(site);
      return alive.get(site)?.map((key) => ({ key, proposition: atUse(use, key.proposition) })) ?? "false";
    };
    return { context, goals, optionsOf, rankOf: (key) => (needed.has(key) ? -1 : key.rank) };
  }

  async function weaken(waiting: Set<Constraint>): Promise<void> {
    for (const constraint of waiting) {
      waiting.delete(constraint);
      if (constraint.head === undefined) continue;
      const { site, use } = constraint.head;
      const all = propositions.get(site) ?? [];
      const before = alive.get(site) ?? all.map((proposition, rank) => ({ site, proposition, rank }));
      const claims = before.map(({ proposition }) => atUse(use, proposition));
      const kept = claims.length === 0 ? [] : await entailment.implied(request(constraint, claims));
      if (kept === undefined || (alive.has(site) && kept.length === before.length)) continue;
      alive.set(site, onlyAt(kept, before));
      for (const other of constraints) if (other.premises.has(site)) waiting.add(other);
    }
  }

  async function basisOf(candidates: readonly Candidate[]): Promise<readonly Candidate[]> {
    if (candidates.length < 2) return candidates;
    return onlyAt(await entailment.basis(candidates.map(({ proposition }) => proposition)), candidates);
  }

  async function needAll(site: Site): Promise<void> {
    for (const each of await basisOf(alive.get(site) ?? [])) needed.add(each);
  }

  async function needForObligation(constraint: Constraint): Promise<void> {
    const { goal, premises } = constraint;
    const { holds, keys } = await entailment.support(request(constraint, [goal.target]));
    for (const key of holds ? keys : []) needed.add(key);
    // An entailment query does not look inside a quantifier, so it cannot tell what is needed of a `natrec` there.
    for (const site of sites)
      if (site.kind === "motive" && !premises.has(site) && occursIn(goal, site)) tooWeak.add(site);
    // A tactic may do more than such a query can, and a user who reads of its failure wants to see all that was found.
    for (const site of holds ? [] : premises) {
      if (!tooWeak.has(site)) await needAll(site);
      tooWeak.add(site);
    }
  }

  /** What is needed to establish some candidates is needed too, and so on. */
  async function needPremisesOf(fresh: readonly Candidate[]): Promise<void> {
    const known = needed.size;
    for (const constraint of constraints) {
      const { head } = constraint;
      const claims = fresh.flatMap((each) =>
        each.site === head?.site ? atUse(head.use, each.proposition) : [],
      );
      if (claims.length === 0) continue;
      for (const key of (await entailment.support(request(constraint, claims))).keys) needed.add(key);
    }
    if (needed.size > known) await needPremisesOf([...needed].slice(known));
  }

  /** Whether every obligation is met with nothing inferred, and nobody else asks what could be. */
  async function isNeedless(): Promise<boolean> {
    if (sites.some(({ kind, exposure }) => kind !== "invariant" || exposure === "result")) return false;
    for (const { goal, head } of constraints) {
      const request = {
        context: goal.context,
        goals: [goal.target],
        optionsOf: () => undefined,
        rankOf: () => 0,
      };
      if (head === undefined && (await entailment.implied(request))?.length === 0) return false;
    }
    return true;
  }

  if (await isNeedless()) return { kept: new Map(), tooWeak };
  for (const site of sites) if (site.exposure === "parameter") alive.set(site, []);
  await weaken(new Set(constraints));
  // What is never established is not left false, since then nothing could ever be.
  for (const site of sites) {
    if (alive.has(site)) continue;
    alive.set(site, []);
    await weaken(new Set(constraints.filter(({ premises }) => premises.has(site))));
  }
  for (const site of sites) if (site.exposure === "result") await needAll(site);
  for (const constraint of constraints)
    if (constraint.head === undefined) await needForObligation(constraint);
  await needPremisesOf([...needed]);
  const kept = new Map<Site, readonly Candidate[]>();
  for (const site of sites)
    kept.set(site, await basisOf(alive.get(site)?.filter((each) => needed.has(each)) ?? []));
  return { kept, tooWeak };
}

function onlyAt(positions: readonly number[], candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter((_, position) => positions.includes(position));
}
