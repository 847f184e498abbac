// Solves Horn constraints by predicate abstraction. Each unknown predicate starts as false, and keeps the candidates
// that every constraint on it implies. Then, from the obligations backwards, only those that are needed stay.

import type { Goal } from "../elaborate/output.ts";
import type { Site } from "../elaborate/proofs/templates.ts";
import type { Entailment, Option, Request } from "../tactics/smt/entailment.ts";
import { atUse, contains, expose } from "../term/substitute.ts";
import type { GlobalUse, Term } from "../term/term.ts";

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
  readonly kept: ReadonlyMap<Site, readonly Term[]>;
  /** The sites under an obligation that even the strongest solution does not meet. */
  readonly tooWeak: ReadonlySet<Site>;
}

/** The unknown predicate that a proposition states, if it is one. */
function headOf(sites: readonly Site[], proposition: Term): Constraint["head"] {
  const shape = expose(proposition);
  return shape.kind === "equal" ? templateIn(sites, shape.operands[1]) : undefined;
}

/** The site whose unknown predicate a Boolean term is a use of. */
function templateIn(sites: readonly Site[], use: Term): Constraint["head"] {
  const site = use.kind === "global" ? sites.find(({ symbol }) => symbol === use.global) : undefined;
  return site && use.kind === "global" ? { site, use } : undefined;
}

export class Fixpoint {
  readonly #entailment: Entailment;
  readonly #sites: readonly Site[];
  readonly #candidates: ReadonlyMap<Site, readonly Candidate[]>;
  readonly #constraints: readonly Constraint[];
  /** A site that has no entry is false. */
  readonly #alive = new Map<Site, readonly Candidate[]>();

  constructor(
    entailment: Entailment,
    candidates: ReadonlyMap<Site, readonly Term[]>,
    goals: readonly Goal[],
  ) {
    this.#entailment = entailment;
    this.#sites = [...candidates.keys()];
    this.#candidates = new Map(
      [...candidates].map(([site, all]) => [
        site,
        all.map((proposition, rank) => ({ site, proposition, rank })),
      ]),
    );
    this.#constraints = goals.map((goal) => ({
      goal,
      head: headOf(this.#sites, goal.target),
      premises: new Set(),
    }));
  }

  async solve(): Promise<Solved> {
    const sites = this.#sites;
    for (const site of sites) if (site.exposure === "parameter") this.#alive.set(site, []);
    await this.#weaken(new Set(this.#constraints));
    // What is never established is not left false, since then nothing could ever be.
    for (const site of sites) {
      if (this.#alive.has(site)) continue;
      this.#alive.set(site, []);
      await this.#weaken(new Set(this.#constraints.filter(({ premises }) => premises.has(site))));
    }
    return this.#trim(sites);
  }

  #request(
    { goal, premises }: Constraint,
    goals: readonly Term[],
    needed?: ReadonlySet<Candidate>,
  ): Request<Candidate> {
    const optionsOf = (term: Term): readonly Option<Candidate>[] | "false" | undefined => {
      const template = templateIn(this.#sites, term);
      if (template === undefined) return undefined;
      const { site, use } = template;
      premises.add(site);
      return (
        this.#alive.get(site)?.map((key) => ({ key, proposition: atUse(use, key.proposition) })) ?? "false"
      );
    };
    return { context: goal.context, goals, optionsOf, rankOf: (key) => (needed?.has(key) ? -1 : key.rank) };
  }

  async #weaken(waiting: Set<Constraint>): Promise<void> {
    for (const constraint of waiting) {
      waiting.delete(constraint);
      if (constraint.head === undefined) continue;
      const { site, use } = constraint.head;
      const before = this.#alive.get(site) ?? this.#candidates.get(site) ?? [];
      const kept =
        before.length === 0
          ? []
          : await this.#entailment.implied(
              this.#request(
                constraint,
                before.map((each) => atUse(use, each.proposition)),
              ),
            );
      if (kept === undefined || (this.#alive.has(site) && kept.length === before.length)) continue;
      this.#alive.set(
        site,
        before.filter((_, position) => kept.includes(position)),
      );
      for (const other of this.#constraints) if (other.premises.has(site)) waiting.add(other);
    }
  }

  async #trim(sites: readonly Site[]): Promise<Solved> {
    const [needed, tooWeak] = [new Set<Candidate>(), new Set<Site>()];
    const needAll = async (site: Site): Promise<void> => {
      for (const each of await this.#basis(this.#alive.get(site) ?? [])) needed.add(each);
    };
    for (const site of sites) if (site.exposure === "result") await needAll(site);
    for (const constraint of this.#constraints.filter(({ head }) => head === undefined)) {
      const { holds, keys } = await this.#entailment.support(
        this.#request(constraint, [constraint.goal.target], needed),
      );
      for (const key of holds ? keys : []) needed.add(key);
      // An entailment query does not look inside a quantifier, so it cannot tell what is needed of a `natrec` there.
      const isHidden = (site: Site): boolean =>
        !constraint.premises.has(site) &&
        contains(constraint.goal.target, -1, (part) => part.kind === "global" && part.global === site.symbol);
      for (const site of sites) if (site.kind === "motive" && isHidden(site)) tooWeak.add(site);
      // A tactic may do more than such a query can, and a user who reads of its failure wants to see all that was found.
      for (const site of holds ? [] : constraint.premises) {
        if (!tooWeak.has(site)) await needAll(site);
        tooWeak.add(site);
      }
    }
    for (const done = new Set<Candidate>(); done.size < needed.size; ) {
      const fresh = [...needed].filter((each) => !done.has(each));
      for (const each of fresh) done.add(each);
      for (const constraint of this.#constraints) {
        const { head } = constraint;
        const goals = fresh.flatMap((each) =>
          each.site === head?.site ? atUse(head.use, each.proposition) : [],
        );
        const { keys } =
          goals.length === 0
            ? { keys: [] }
            : await this.#entailment.support(this.#request(constraint, goals, needed));
        for (const key of keys) needed.add(key);
      }
    }
    const kept = new Map<Site, readonly Term[]>();
    for (const site of sites) {
      const basis = await this.#basis((this.#alive.get(site) ?? []).filter((each) => needed.has(each)));
      kept.set(
        site,
        basis.map(({ proposition }) => proposition),
      );
    }
    return { kept, tooWeak };
  }

  async #basis(candidates: readonly Candidate[]): Promise<readonly Candidate[]> {
    if (candidates.length < 2) return candidates;
    const kept = await this.#entailment.basis(candidates.map(({ proposition }) => proposition));
    return candidates.filter((_, position) => kept.includes(position));
  }
}
