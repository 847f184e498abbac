// Finds the instances of its premises from which one clause of a derivation follows. This is a search on plain
// data: it tries all that the named inferences can give, the likeliest first, until something subsumes the clause.

import {
  isEquation,
  mapAtoms,
  replace,
  type Signed,
  type TermBank,
  type Tree,
  unknown,
  variablesOf,
} from "../../proof/firstorder/trees.ts";
import { resolve, type Unifier, unify } from "../../proof/firstorder/unification.ts";
import { at } from "../../term/build.ts";
import type { Clause, Inference } from "./derivation.ts";
import {
  type Conclusion,
  factors,
  type Literals,
  orientations,
  paramodulants,
  resolvents,
  tidied,
} from "./inferences.ts";
import { type Rewriting, reordered, unfolded } from "./rewriting.ts";

/** For the parameters of a premise. A value may have the conclusion's parameters, and unknowns that may be anything. */
export type Values = ReadonlyMap<Tree, Tree>;

export interface Use {
  readonly premise: Clause;
  readonly values: Values;
}

interface Candidate extends Conclusion {
  readonly parents: readonly Candidate[];
  /** How far it is from the choices that a prover most often makes. */
  readonly cost: number;
  /** The instances of premises that it adds to those of its parents. */
  readonly uses?: readonly Use[];
}

/** How many candidates are kept after each inference, in each attempt. */
const WIDTHS = [16, 256, 8192];
const SKIPPING_COST = 3;
const SPARE_ROUNDS = 4;

/** A copy of a clause, with an unknown for each parameter. */
function renamed(clause: Literals): { literals: Signed[]; values: Values } {
  const values = new Map(variablesOf(clause).map((each) => [each, unknown(each.symbol.sort)]));
  const rename = (part: Tree): Tree | undefined => (part.hasParameter ? values.get(part) : part);
  return { literals: mapAtoms(clause, (atom) => replace(atom, rename)), values };
}

function resolved(values: Values, unifier: Unifier): Values {
  return new Map([...values].map(([variable, value]) => [variable, resolve(value, unifier)]));
}

/** Makes each literal one of the target's, or else `t ≠ t`. Only unknowns after the serial `since` are bound. */
function subsume(
  literals: Literals,
  target: Literals,
  unifier: Unifier,
  tick: () => void,
  since = 0,
): Unifier | undefined {
  if (literals.length === 0) return unifier;
  tick();
  let best: { position: number; options: Unifier[] } | undefined;
  for (const [position, { holds, atom }] of literals.entries()) {
    const partners = target.flatMap((each) =>
      each.holds === holds && each.atom.symbol === atom.symbol ? orientations(each.atom) : [],
    );
    const options = [
      ...partners.map((partner) => unify(atom, partner, unifier, since)),
      isEquation(atom) && !holds
        ? unify(at(atom.operands, 0), at(atom.operands, 1), unifier, since)
        : undefined,
    ].filter((each) => each !== undefined);
    if (best === undefined || options.length < best.options.length) best = { position, options };
    if (options.length <= 1) break;
  }
  for (const option of best?.options ?? []) {
    const whole = subsume(literals.toSpliced(best?.position ?? 0, 1), target, option, tick, since);
    if (whole !== undefined) return whole;
  }
  return undefined;
}

/** Subsumption resolution: `side` subsumes `main` but for the sign of one literal, which any number of its own may match. */
function* cuts(main: Literals, side: Literals, since: number, tick: () => void): Generator<Conclusion> {
  for (const [position, { holds, atom }] of main.entries()) {
    // Where just one can match, a resolvent does as well.
    if (side.filter((each) => each.holds !== holds && each.atom.symbol === atom.symbol).length < 2) continue;
    const unifier = subsume(side, main.with(position, { holds: !holds, atom }), null, tick, since);
    if (unifier !== undefined) yield { literals: main.toSpliced(position, 1), unifier };
  }
}

/** The instance of a clause that subsumes another. */
export function subsumption(general: Literals, target: Literals, tick: () => void): Values | undefined {
  const since = general[0]?.atom.symbol.sort.bank.serials;
  const { literals, values } = renamed(general);
  const unifier = subsume(literals, target, null, tick, since);
  return unifier === undefined ? undefined : resolved(values, unifier);
}

export function justify(
  bank: TermBank,
  inference: Inference,
  literals: Literals,
  tick: () => void,
): Use[] | undefined {
  for (const width of WIDTHS) {
    const search = new Search(bank, width, tick);
    for (const candidates of search.readings(inference, literals)) {
      for (const candidate of candidates) {
        const unifier = subsume(candidate.literals, literals, null, tick);
        if (unifier !== undefined) return search.uses(candidate, unifier);
      }
    }
    if (!search.isCut) break;
  }
  return undefined;
}

class Search {
  isCut = false;
  readonly #width: number;
  readonly #tick: () => void;
  readonly #bank: TermBank;

  constructor(bank: TermBank, width: number, tick: () => void) {
    this.#bank = bank;
    this.#width = width;
    this.#tick = tick;
  }

  /** The ways to understand an inference that is said to give `conclusion`, the likeliest first. */
  *readings(inference: Inference, conclusion: Literals): Generator<Iterable<Candidate>> {
    const { rule, parents } = inference;
    if (rule === "unfold") yield this.#rewritten(parents, (main, laws) => unfolded(main, laws, conclusion));
    yield this.#candidates(inference);
    if (parents.length < 2 || !parents.every((each) => "literals" in each)) return;
    // Not every version of Vampire names first the clause that is simplified.
    if (rule === "simplify" && parents.length === 2)
      yield this.#candidates({ rule, parents: parents.toReversed() });
    yield this.#unordered(inference);
  }

  *#candidates(source: Clause | Inference): Generator<Candidate> {
    if ("literals" in source) {
      const { literals, values } = renamed(source.literals);
      const uses = [{ premise: source, values }];
      return yield { literals: tidied(literals), unifier: null, parents: [], cost: 0, uses };
    }
    const { rule, parents } = source;
    if (rule === "reorder") return yield* this.#rewritten(parents, reordered);
    const mains = this.#best(parents.length > 2 ? { rule, parents: parents.slice(0, -1) } : at(parents, 0));
    const since = this.#bank.serials;
    const sides = parents.length > 1 ? this.#best(at(parents, parents.length - 1)) : undefined;
    for (const main of mains) {
      if (sides === undefined) yield* this.#alone(main);
      for (const side of sides ?? []) yield* this.#combined(rule, main, side, since);
    }
  }

  /** For a prover that names each premise once, in no order: any of them may be used in each round. */
  *#unordered({ rule, parents }: Inference): Generator<Candidate> {
    let mains = this.#best(at(parents, 0));
    const premises = [...new Set(parents.slice(1))];
    for (let round = 0; round < parents.length + SPARE_ROUNDS; round++) {
      const since = this.#bank.serials;
      const sides = premises.flatMap((premise) => this.#best(premise));
      const next = mains.flatMap((main) =>
        sides.flatMap((side) => [...this.#combined(rule, main, side, since)]),
      );
      yield* next;
      const advanced = next.filter((each) => each.parents.length > 1);
      mains = this.#kept(advanced.map((each) => ({ ...each, cost: each.literals.length })));
    }
  }

  #best(source: Clause | Inference): Candidate[] {
    return this.#kept(this.#candidates(source));
  }

  #kept(candidates: Iterable<Candidate>): Candidate[] {
    const distinct = new Map<string, Candidate>();
    for (const candidate of candidates) {
      this.#tick();
      const key = candidate.literals
        .map(({ holds, atom }) => `${holds}${atom.serial}`)
        .sort()
        .join();
      if (candidate.cost < (distinct.get(key)?.cost ?? Number.POSITIVE_INFINITY))
        distinct.set(key, candidate);
    }
    this.isCut ||= distinct.size > this.#width;
    return [...distinct.values()].sort((one, other) => one.cost - other.cost).slice(0, this.#width);
  }

  *#alone(main: Candidate): Generator<Candidate> {
    yield main;
    for (const conclusion of factors(main.literals))
      yield { ...conclusion, parents: [main], cost: main.cost };
  }

  /** The first parent, rewritten outright with the others as laws. */
  *#rewritten(
    parents: Inference["parents"],
    rewrite: (main: Literals, laws: readonly Literals[]) => Rewriting,
  ): Generator<Candidate> {
    const premises = [...new Set(parents.slice(1))].filter((each) => "literals" in each);
    const laws = premises.map((each) => each.literals);
    for (const main of this.#best(at(parents, 0))) {
      const { literals, equations } = rewrite(main.literals, laws);
      const uses = this.#instances(premises, equations);
      yield { literals, unifier: null, parents: [main], cost: main.cost, uses };
    }
  }

  #instances(premises: readonly Clause[], equations: readonly Tree[]): Use[] {
    return equations.flatMap((atom) =>
      premises
        .flatMap((premise) => {
          const values = subsumption(premise.literals, [{ holds: true, atom }], this.#tick);
          return values === undefined ? [] : { premise, values };
        })
        .slice(0, 1),
    );
  }

  *#combined(rule: Inference["rule"], main: Candidate, side: Candidate, since: number): Generator<Candidate> {
    if (rule === "simplify" || rule === "unfold") return yield* this.#simplified(main, side, since);
    const [one, other] = [main.literals, side.literals];
    for (const all of [resolvents(one, other), paramodulants(one, other, 0), paramodulants(other, one, 0)])
      for (const conclusion of all)
        yield { ...conclusion, parents: [main, side], cost: main.cost + side.cost };
  }

  /** An earlier step may have done this one's work already, since it can rewrite several places at once. */
  *#simplified(main: Candidate, side: Candidate, since: number): Generator<Candidate> {
    const cost = main.cost + side.cost;
    let rank = 0;
    for (const all of [
      resolvents(main.literals, side.literals),
      paramodulants(main.literals, side.literals, since),
      cuts(main.literals, side.literals, since, this.#tick),
    ]) {
      for (const conclusion of all)
        yield { ...conclusion, parents: [main, side], cost: cost + Math.log2(1 + rank++ / 3) };
    }
    yield { literals: main.literals, unifier: null, parents: [main], cost: main.cost + SKIPPING_COST };
  }

  uses(last: Candidate, subsumer: Unifier): Use[] {
    const used = new Set([last]);
    let whole = subsumer;
    for (const { parents, unifier } of used) {
      for (const parent of parents) used.add(parent);
      for (let entry = unifier; entry !== null; entry = entry.rest) whole = { ...entry, rest: whole };
    }
    const uses = [...used].flatMap((each) => each.uses ?? []);
    return uses.map(({ premise, values }) => ({ premise, values: resolved(values, whole) }));
  }
}
