// Looks for a derivation, backwards from its conclusion. An argument is either given or to be found.
// What it finds only chooses instances of the rules, so it may guess.

import { atFixed } from "../../../proof/predicates/cases.ts";
import { equals } from "../../../proof/rules/equation.ts";
import { occurrences } from "../../../proof/rules/transport.ts";
import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { type Atom, type Predicate, premiseOf } from "../../../term/predicates.ts";
import { booleanValue, destructure } from "../../../term/recognise.ts";
import { expose, mentions, substitute } from "../../../term/substitute.ts";
import { globalUse, type Term, type Variable } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import type { Match } from "../quantifiers/matching.ts";
import type { Ground } from "./ground.ts";

/** Why an atom holds: by a rule; as one that is known does; or for reasons that are left to the solver. */
export type Derivation =
  | { readonly kind: "known" | "open"; readonly atom: Atom }
  | {
      readonly kind: "rule";
      readonly atom: Atom;
      readonly rule: Predicate["rules"][number];
      readonly values: Match;
      /** By the position of each premise among the rule's variables. */
      readonly below: ReadonlyMap<number, Derivation>;
    };

/** An atom, some of whose arguments are still to be found. */
export interface Query {
  readonly atom: Atom;
  readonly isGiven: readonly boolean[];
}

/** Something that a rule needs: a hypothesis at a position among its variables, or that an argument is the one given. */
interface Need {
  readonly statement: Term;
  readonly position?: number;
  readonly isPremise: boolean;
}

/** A rule on its way to being applied. */
interface Attempt {
  readonly query: Query;
  readonly rule: Predicate["rules"][number];
  readonly holes: readonly Variable[];
  readonly variables: readonly Variable[];
  readonly conclusion: Term;
  readonly depth: number;
  readonly above: readonly Query[];
}

export class DerivationSearch {
  /** Whether the limit on depth has left a rule untried. */
  isCut = false;
  readonly #ground: Ground;
  readonly #known: readonly Atom[];
  readonly #isOpen: boolean;
  #steps: number;

  /** If it `isOpen`, it goes one rule deep, and leaves open the premises whose arguments it has. */
  constructor(ground: Ground, known: readonly Atom[], steps: number, isOpen = false) {
    this.#ground = ground;
    this.#known = known;
    this.#steps = steps;
    this.#isOpen = isOpen;
  }

  get stepsLeft(): number {
    return this.#steps;
  }

  *derivations(query: Query, depth: number, above: readonly Query[] = []): Generator<Derivation> {
    const ground = this.#ground;
    const { atom, isGiven } = query;
    const isWhole = isGiven.every((each) => each);
    const agrees = (other: Atom, equal: (left: Term, right: Term) => boolean): boolean =>
      other.global === atom.global &&
      atom.operands.every(
        (each, position) => !isGiven[position] || equal(each, at(other.operands, position)),
      );
    if (this.#isOpen && above.length > 0 && isWhole) return yield { kind: "open", atom };
    for (const known of this.#known) {
      if (
        !agrees(known, (left, right) =>
          left.sort === "type" ? same(left, right) : ground.areEqual(left, right, false),
        )
      )
        continue;
      yield { kind: "known", atom: known };
      if (isWhole) return;
    }
    // No least derivation has an atom above itself.
    if (isWhole && above.some((each) => each.isGiven.every((own) => own) && agrees(each.atom, same))) return;
    this.isCut ||= depth === 0;
    for (const rule of depth === 0 ? [] : atom.global.predicate.rules) {
      for (const found of this.#byRule(query, rule, depth, [...above, query])) {
        yield found;
        if (isWhole && !this.#isOpen) return;
      }
    }
  }

  *#byRule(
    query: Query,
    rule: Attempt["rule"],
    depth: number,
    above: readonly Query[],
  ): Generator<Derivation> {
    const { atom, isGiven } = query;
    const { family } = atom.global.predicate;
    if (this.#steps-- <= 0) return;
    const renamer = atFixed(atom);
    const variables = rule.variables.map((each) => renamer.rename(each));
    const conclusion = renamer.apply(rule.conclusion);
    const links = conclusion.operands.flatMap((each, position): Need[] =>
      isGiven[position] && !family.fixed.includes(at(atom.global.parameters, position))
        ? [{ statement: equals(each, at(atom.operands, position)), isPremise: false }]
        : [],
    );
    const hypotheses = variables.flatMap((each, position): Need[] =>
      each.mode === "proof"
        ? [{ statement: each.type, position, isPremise: premiseOf(family, each) !== undefined }]
        : [],
    );
    const holes = variables.filter(({ mode }) => mode !== "proof");
    yield* this.#meet(
      { query, rule, holes, variables, conclusion, depth, above },
      [...links, ...hypotheses],
      new Map(),
      new Map(),
    );
  }

  /** Tests what can be tested, then solves equations, and only then looks for premises or guesses. */
  *#meet(
    attempt: Attempt,
    needs: readonly Need[],
    found: Match,
    below: ReadonlyMap<number, Derivation>,
  ): Generator<Derivation> {
    const [ground, { holes, variables, query }] = [this.#ground, attempt];
    if (this.#steps-- <= 0) return;
    const [bound, free] = [holes.filter((each) => found.has(each)), holes.filter((each) => !found.has(each))];
    const filled = (term: Term): Term =>
      substitute(
        term,
        bound,
        bound.map((each) => found.get(each) ?? each),
      );
    const freeIn = (term: Term): Variable | undefined =>
      free.find((each) => mentions(term, [each]) && occurrences(term, each) !== undefined);
    const onwards = (match: Match, rest = needs, more = below): Iterable<Derivation> => {
      const next = new Map(found);
      for (const hole of free) {
        const given = match.get(hole);
        if (given === undefined) continue;
        // It may use a hypothesis of the rule. The same term of the goal has a proof of its own there.
        const value = (mentions(given, variables) ? ground.inGoal(given) : undefined) ?? given;
        if (mentions(value, variables) || !same(typeOf(value), filled(hole.type))) return [];
        next.set(hole, ground.normal(value));
      }
      return next.size > found.size || rest !== needs ? this.#meet(attempt, rest, next, more) : [];
    };
    const without = (need: Need): Need[] => needs.filter((each) => each !== need);
    const test = needs.find(({ statement, isPremise }) => !isPremise && freeIn(statement) === undefined);
    if (test !== undefined) {
      const claim = expose(filled(test.statement));
      const holds =
        claim.kind === "equal"
          ? ground.areEqual(claim.operands[1], claim.operands[2], true)
          : ground.truthOf(claim) !== false;
      return yield* holds ? onwards(found, without(test)) : [];
    }
    for (const need of needs) {
      const claim = expose(need.statement);
      const sides = claim.kind === "equal" ? claim.operands.slice(1) : [];
      const [pattern, given] = [sides.find(freeIn), sides.find((each) => freeIn(each) === undefined)];
      if (
        pattern === undefined ||
        given === undefined ||
        (booleanValue(given) !== undefined && pattern.kind !== "variable")
      )
        continue;
      const matches = [...ground.solutions(pattern, ground.normal(filled(given)), holes, found)];
      for (const match of matches) yield* onwards(match);
      if (matches.some((match) => free.some((each) => match.has(each))) || destructure(pattern) !== undefined)
        return;
    }
    const need =
      needs.find(({ statement, isPremise }) => isPremise && !freeIn(statement)) ??
      needs.find(({ position }) => position !== undefined);
    if (need?.isPremise) {
      const premise = filled(need.statement) as Atom;
      const isGiven = premise.operands.map((each) => each.sort === "type" || freeIn(each) === undefined);
      const operands = premise.operands.map((each, position) =>
        isGiven[position] ? ground.normal(each) : each,
      );
      const inner = { atom: globalUse(premise.global, operands) as Atom, isGiven };
      for (const derivation of this.derivations(inner, attempt.depth - 1, attempt.above)) {
        const links = operands.flatMap((each, position): Need[] =>
          isGiven[position]
            ? []
            : [{ statement: equals(each, at(derivation.atom.operands, position)), isPremise: false }],
        );
        yield* onwards(
          found,
          [...links, ...without(need)],
          new Map(below).set(need.position ?? 0, derivation),
        );
      }
      return;
    }
    const hole = need === undefined ? free[0] : freeIn(need.statement);
    if (hole === undefined) return yield this.#finished(attempt, filled, found, below);
    const inSight = [
      ...query.atom.operands.filter((_, position) => query.isGiven[position]),
      ...found.values(),
    ];
    const call = need && expose(filled(need.statement)).operands[1];
    const matches =
      call?.kind === "apply" && spine(call).values.length > 0
        ? [...ground.matcher.matches([call], free)]
        : [];
    for (const match of matches) yield* onwards(match);
    if (matches.length === 0 || !this.#isOpen)
      for (const value of ground.candidates(filled(hole.type), inSight))
        yield* onwards(new Map([[hole, value]]));
  }

  #finished(
    { rule, holes, variables, conclusion, query }: Attempt,
    filled: (term: Term) => Term,
    found: Match,
    below: ReadonlyMap<number, Derivation>,
  ): Derivation {
    const operands = conclusion.operands.map((each, position) =>
      query.isGiven[position] ? at(query.atom.operands, position) : this.#ground.normal(filled(each)),
    );
    const values = new Map(
      holes.map((each) => [at(rule.variables, variables.indexOf(each)), found.get(each) ?? each]),
    );
    return { kind: "rule", atom: globalUse(query.atom.global, operands) as Atom, rule, values, below };
  }
}
