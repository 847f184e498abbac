// Finds the instances of its premises from which one clause of a derivation follows. This is a search on plain
// data: it tries all that the named inferences can give, the likeliest first, until something subsumes the clause.

import {
  type Branch,
  EQUALS,
  keyOf,
  mapBranch,
  mapVariables,
  type Signed,
  type Tree,
  variablesOf,
} from "../../proof/firstorder/trees.ts";
import { resolve, type Unifier, unify } from "../../proof/firstorder/unification.ts";
import { at } from "../../term/build.ts";
import type { Clause, Inference } from "./derivation.ts";
import { type Conclusion, factors, orientations, paramodulants, resolvents, tidied } from "./inferences.ts";
import { type Rewriting, reordered } from "./reordering.ts";
import { unfolded } from "./unfolding.ts";

/** In a value, the clause's own variable n is `-1 - n`. Any other variable may be anything. */
export type Values = ReadonlyMap<number, Tree>;

export interface Use {
  readonly premise: Clause;
  readonly values: Values;
}

interface Candidate extends Conclusion {
  readonly parents: readonly Candidate[];
  /** How far it is from the choices that a prover most often makes. */
  readonly cost: number;
  /** Instances that were found outright, over the variables of the parents. */
  readonly laws?: readonly Use[];
}

/** How many candidates are kept after each inference, in each attempt. */
const WIDTHS = [16, 256, 8192];
const SKIPPING_COST = 3;
const SPARE_ROUNDS = 4;

function frozen(literals: readonly Signed[]): Signed[] {
  return literals.map(({ holds, atom }) => ({ holds, atom: mapBranch(atom, (variable) => -1 - variable) }));
}

/** Makes each literal one of the target's, or else `t ≠ t`. Only variables from `lowest` on are bound. */
function subsume(
  literals: readonly Signed[],
  target: readonly Signed[],
  unifier: Unifier,
  tick: () => void,
  lowest = 0,
): Unifier | undefined {
  if (literals.length === 0) return unifier;
  tick();
  let best: { position: number; options: Unifier[] } | undefined;
  for (const [position, { holds, atom }] of literals.entries()) {
    const partners = target.flatMap((each) =>
      each.holds === holds && each.atom.symbol === atom.symbol ? orientations(each.atom) : [],
    );
    const options = [
      ...partners.map((partner) => unify(atom, partner, unifier, lowest)),
      atom.symbol === EQUALS && !holds
        ? unify(at(atom.operands, 0), at(atom.operands, 1), unifier, lowest)
        : undefined,
    ].filter((each) => each !== undefined);
    if (best === undefined || options.length < best.options.length) best = { position, options };
    if (options.length <= 1) break;
  }
  for (const option of best?.options ?? []) {
    const whole = subsume(literals.toSpliced(best?.position ?? 0, 1), target, option, tick, lowest);
    if (whole !== undefined) return whole;
  }
  return undefined;
}

/** Subsumption resolution: `side` subsumes `main` but for the sign of one literal, which any number of its own may match. */
function* cuts(
  main: readonly Signed[],
  side: readonly Signed[],
  lowest: number,
  tick: () => void,
): Generator<Conclusion> {
  for (const [position, { holds, atom }] of main.entries()) {
    // Where just one can match, a resolvent does as well.
    if (side.filter((each) => each.holds !== holds && each.atom.symbol === atom.symbol).length < 2) continue;
    const unifier = subsume(side, main.with(position, { holds: !holds, atom }), null, tick, lowest);
    if (unifier !== undefined) yield { literals: main.toSpliced(position, 1), unifier };
  }
}

/** The instance of a clause that subsumes another. */
export function subsumption(
  general: readonly Signed[],
  target: readonly Signed[],
  tick: () => void,
): Values | undefined {
  const unifier = subsume(general, frozen(target), null, tick);
  return unifier === undefined
    ? undefined
    : new Map(variablesOf(general).map((each) => [each, resolve(each, unifier)]));
}

export function justify(
  inference: Inference,
  literals: readonly Signed[],
  tick: () => void,
): Use[] | undefined {
  const target = frozen(literals);
  for (const width of WIDTHS) {
    const search = new Search(width, tick);
    for (const candidates of search.readings(inference, literals)) {
      for (const candidate of candidates) {
        const unifier = subsume(candidate.literals, target, null, tick);
        if (unifier !== undefined) return search.uses(candidate, unifier);
      }
    }
    if (!search.isCut) break;
  }
  return undefined;
}

function mapValues(values: Values, change: (value: Tree) => Tree): Values {
  return new Map([...values].map(([variable, value]) => [variable, change(value)]));
}

class Search {
  isCut = false;
  readonly #width: number;
  readonly #tick: () => void;
  /** Each use of a premise has variables of its own, from its offset on. */
  readonly #leaves = new Map<Candidate, { readonly premise: Clause; readonly offset: number }>();
  #variables = 0;

  constructor(width: number, tick: () => void) {
    this.#width = width;
    this.#tick = tick;
  }

  /** The ways to understand an inference that is said to give `conclusion`, the likeliest first. */
  *readings(inference: Inference, conclusion: readonly Signed[]): Generator<Iterable<Candidate>> {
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
      const offset = this.#variables;
      this.#variables += variablesOf(source.literals).length;
      const literals = source.literals.map(({ holds, atom }) => ({
        holds,
        atom: mapBranch(atom, (each) => each + offset),
      }));
      const leaf = { literals: tidied(literals), unifier: null, parents: [], cost: 0 };
      this.#leaves.set(leaf, { premise: source, offset });
      yield leaf;
      return;
    }
    const { rule, parents } = source;
    if (rule === "reorder") {
      yield* this.#rewritten(parents, reordered);
      return;
    }
    const mains = this.#best(parents.length > 2 ? { rule, parents: parents.slice(0, -1) } : at(parents, 0));
    const lowest = this.#variables;
    const sides = parents.length > 1 ? this.#best(at(parents, parents.length - 1)) : undefined;
    for (const main of mains) {
      if (sides === undefined) yield* this.#alone(main);
      for (const side of sides ?? []) yield* this.#joined(rule, main, side, lowest);
    }
  }

  /** For a prover that names each premise once, in no order: any of them may be used in each round. */
  *#unordered({ rule, parents }: Inference): Generator<Candidate> {
    let mains = this.#best(at(parents, 0));
    const premises = [...new Set(parents.slice(1))];
    for (let round = 0; round < parents.length + SPARE_ROUNDS; round++) {
      const lowest = this.#variables;
      const sides = premises.flatMap((premise) => this.#best(premise));
      const next = mains.flatMap((main) =>
        sides.flatMap((side) => [...this.#joined(rule, main, side, lowest)]),
      );
      yield* next;
      mains = this.#kept(
        next
          .filter((each) => each.parents.length > 1)
          .map((each) => ({ ...each, cost: each.literals.length })),
      );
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
        .map(({ holds, atom }) => `${holds}${keyOf(atom)}`)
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
    rewrite: (main: readonly Signed[], laws: readonly (readonly Signed[])[]) => Rewriting,
  ): Generator<Candidate> {
    const premises = [...new Set(parents.slice(1))].filter((each) => "literals" in each);
    const laws = premises.map((each) => each.literals);
    for (const main of this.#best(at(parents, 0))) {
      const { literals, equations } = rewrite(main.literals, laws);
      yield {
        literals,
        unifier: null,
        parents: [main],
        cost: main.cost,
        laws: this.#instances(premises, equations),
      };
    }
  }

  #instances(premises: readonly Clause[], equations: readonly Branch[]): Use[] {
    return equations.flatMap((atom) =>
      premises
        .flatMap((premise) => {
          const values = subsumption(premise.literals, [{ holds: true, atom }], this.#tick);
          return values === undefined
            ? []
            : { premise, values: mapValues(values, (each) => mapVariables(each, (own) => -1 - own)) };
        })
        .slice(0, 1),
    );
  }

  #joined(rule: Inference["rule"], main: Candidate, side: Candidate, lowest: number): Generator<Candidate> {
    return rule === "simplify" || rule === "unfold"
      ? this.#simplified(main, side, lowest)
      : this.#inferred(main, side);
  }

  *#inferred(main: Candidate, side: Candidate): Generator<Candidate> {
    const [one, other] = [main.literals, side.literals];
    for (const all of [resolvents(one, other), paramodulants(one, other, 0), paramodulants(other, one, 0)])
      for (const conclusion of all)
        yield { ...conclusion, parents: [main, side], cost: main.cost + side.cost };
  }

  /** An earlier step may have done this one's work already, since it can rewrite several places at once. */
  *#simplified(main: Candidate, side: Candidate, lowest: number): Generator<Candidate> {
    let rank = 0;
    for (const all of [
      resolvents(main.literals, side.literals),
      paramodulants(main.literals, side.literals, lowest),
      cuts(main.literals, side.literals, lowest, this.#tick),
    ]) {
      for (const conclusion of all)
        yield {
          ...conclusion,
          parents: [main, side],
          cost: main.cost + side.cost + Math.log2(1 + rank++ / 3),
        };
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
    return [...used].flatMap((each) => {
      const leaf = this.#leaves.get(each);
      if (leaf === undefined)
        return (each.laws ?? []).map((use) => ({
          ...use,
          values: mapValues(use.values, (value) => resolve(value, whole)),
        }));
      const { premise, offset } = leaf;
      return {
        premise,
        values: new Map(variablesOf(premise.literals).map((own) => [own, resolve(own + offset, whole)])),
      };
    });
  }
}
