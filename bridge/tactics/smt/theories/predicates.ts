// An inductive predicate is an atom to the solver. Where a model takes one to hold, this adds its inversion; and where
// a model takes one to fail, the instances of the rules that may conclude it.
//
// Both could go on for ever, so an atom's depth counts the inversions and rules between it and the goal. It may be as
// deep as the arguments of the goal's atom are, and a little deeper as a guess.

import { at, spine } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { isInt, isNat } from "../../../term/library.ts";
import { TermMap } from "../../../term/map.ts";
import { type Atom, asAtom, indicesOf, markOf } from "../../../term/predicates.ts";
import { destructure, integerValue, libraryCall, numeralValue } from "../../../term/recognise.ts";
import { expose, freeVariables, mentions } from "../../../term/substitute.ts";
import { globalUse, type Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { classOf } from "../graph.ts";
import { Ground, isClosed } from "../predicates/ground.ts";
import { congruenceOf, inversionOf, isTransportable, ruleAt } from "../predicates/lemmas.ts";
import { type Derivation, DerivationSearch, type Query } from "../predicates/search.ts";
import { Universal } from "../quantifiers/universal.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

const [MOST_INVERSIONS, MOST_RULES, MOST_GUESSES, DEEPEST] = [80, 600, 3, 40];
/** For one atom and one model: how many rules with open premises are taken, and how many ways to a witness. */
const [MOST_OPEN, MOST_WITNESSES] = [6, 4];
/** The steps of a search: for closed arguments, for others, and for all the searches of a problem. */
const [STEPS_IF_CLOSED, STEPS_IF_OPEN, STEPS_FOR_ALL] = [20_000, 400, 40_000];

export class Predicates extends Theory {
  /** How many more inversions or rules may follow from each atom, before any guess. */
  readonly #allowances = new TermMap<number>();
  /** The same for the atoms that speak of a witness of an inversion. */
  readonly #witnesses = new Map<Term, number>();
  readonly #inverted = new TermMap<true>();
  /** The closed atoms for which no derivation was found. No other model would show one. */
  readonly #searched = new TermMap<true>();
  #inversions = 0;
  #rules = 0;
  #guesses = 0;
  #steps = STEPS_FOR_ALL;

  override check(model: Model, truths: readonly boolean[]): void {
    if (this.problem.clauses.claims.atoms.length > 0 || truths.length > 0) this.#round(model, truths, false);
  }

  /** First the inversions that rule out no case, and then, a few times, one level more of everything. */
  override guess(model: Model, truths: readonly boolean[]): void {
    const { problem } = this;
    const { size } = problem;
    if (problem.clauses.claims.atoms.length === 0) return;
    this.#round(model, truths, true);
    for (; problem.size === size && this.#guesses < MOST_GUESSES; this.#round(model, truths, true))
      this.#guesses++;
  }

  override obstacle(): string | undefined {
    return this.problem.clauses.claims.atoms.length > 0
      ? "it applies the rules of an inductive predicate, and inverts them, only a few times over, so name a rule, as in `smt [step x y]`, or use `auto` for an induction"
      : undefined;
  }

  #round(model: Model, truths: readonly boolean[], isGuess: boolean): void {
    const { problem } = this;
    const wanted = this.#wanted(truths, isGuess);
    const [held, denied] = [true, false].map((sign) =>
      problem.relied.flatMap(({ atom, holds }) => (holds === sign ? atom : [])),
    );
    if (held === undefined || denied === undefined || held.length + denied.length + wanted.length === 0)
      return;
    const ground = new Ground(this.graph, model);
    const { size } = problem;
    for (const atom of denied) {
      const isEqual = (each: Term, position: number): boolean =>
        ground.areEqual(each, at(atom.operands, position), false);
      const alike = held.find(
        (each) => each.global === atom.global && isTransportable(each, atom) && each.operands.every(isEqual),
      );
      if (alike !== undefined) this.#derive(atom, { kind: "known", atom: alike }, this.#allowance(atom));
      else this.#conclude(ground, held, atom, isGuess);
    }
    for (const query of wanted)
      for (const found of this.#search(ground, held, query, MOST_WITNESSES))
        this.#derive(found.atom, found, 0);
    if (isGuess && problem.size > size) return;
    const built = this.graph.constructionsIn(model);
    const isTelling = (index: Term): boolean => {
      const vertex = this.graph.find(index);
      const isNumber = isNat(typeOf(index)) || isInt(typeOf(index));
      return isNumber ? this.#depthOf(index) > 0 : vertex !== undefined && built.has(classOf(model, vertex));
    };
    for (const atom of held) {
      const isDue =
        isGuess || indicesOf(atom.global.predicate.family, atom).some(isTelling) || this.#allowance(atom) > 1;
      if (isDue && this.#allowance(atom) + this.#guesses > 0) this.#invert(atom);
    }
  }

  /** The atoms that would make a witness for a `∃` that is denied, or, as a guess, meet a premise of a `∀`. */
  #wanted(truths: readonly boolean[], isGuess: boolean): Query[] {
    return this.problem.clauses.claims.quantified.flatMap(({ quantifier, holds }, position) => {
      if (!truths[position] || holds !== (quantifier.kind === "pi") || (holds && !isGuess)) return [];
      const { variables, body } = new Universal(quantifier);
      const queries: Query[] = [];
      const visit = (formula: Term, isWanted: boolean, bound: readonly Term[]): void => {
        const [shape, atom] = [expose(formula), asAtom(formula)];
        if (shape.kind === "sum") for (const side of shape.operands) visit(side, isWanted, bound);
        if (shape.kind === "pi" || shape.kind === "sigma") {
          const [own, inner] = shape.operands;
          if (own.mode === "proof") visit(own.type, isWanted === (shape.kind === "sigma"), bound);
          visit(inner, isWanted, [...bound, own]);
        }
        if (atom === undefined || !isWanted) return;
        const isGiven = atom.operands.map(
          (each) => !freeVariables(each).some((free) => bound.includes(free)),
        );
        const { fixed } = atom.global.predicate.family;
        const isFixed = atom.global.parameters.map((each) => fixed.includes(each));
        if (
          isFixed.every((each, place) => !each || isGiven[place]) &&
          (!holds || isGiven.some((each, place) => each && !isFixed[place]))
        )
          queries.push({ atom, isGiven });
      };
      visit(body, !holds, variables);
      return queries;
    });
  }

  /** A whole derivation if there is one; or else the rules that conclude the atom, whatever their premises. */
  #conclude(ground: Ground, held: readonly Atom[], atom: Atom, isGuess: boolean): void {
    const operands = atom.operands.map((each) => ground.normal(each));
    const query = { atom: globalUse(atom.global, operands) as Atom, isGiven: operands.map(() => true) };
    const { size } = this.problem;
    const allowance = this.#allowance(atom);
    if (!isGuess && this.#searched.get(atom) === undefined) {
      for (const found of this.#search(ground, held, query, 1)) this.#derive(atom, found, allowance);
      if (isClosed(atom)) this.#searched.add(atom, true);
    }
    if (
      this.problem.size > size ||
      allowance + this.#guesses <= 0 ||
      (isClosed(atom) && !isGuess && held.length === 0)
    )
      return;
    let count = 0;
    for (const found of new DerivationSearch(ground, held, STEPS_IF_OPEN, true).derivations(query, 1)) {
      const before = this.problem.size;
      this.#derive(atom, found, allowance);
      if (this.problem.size > before && ++count >= MOST_OPEN) break;
    }
  }

  /** The shallowest derivations. */
  #search(ground: Ground, held: readonly Atom[], query: Query, most: number): Derivation[] {
    const isComputed = query.atom.operands.every(
      (each, position) => !query.isGiven[position] || isClosed(each),
    );
    const steps = Math.min(this.#steps, isComputed ? STEPS_IF_CLOSED : STEPS_IF_OPEN);
    const search = new DerivationSearch(ground, held, steps);
    const found: Derivation[] = [];
    search.isCut = true;
    for (
      let depth = 1;
      found.length === 0 && search.isCut && search.stepsLeft > 0;
      depth = Math.ceil(depth * 1.5)
    ) {
      search.isCut = false;
      for (const each of search.derivations(query, depth)) {
        if (each.kind === "rule" || query.isGiven.every((own) => own)) found.push(each);
        if (found.length >= most) break;
      }
    }
    this.#steps -= steps - Math.max(0, search.stepsLeft);
    return found;
  }

  /** Adds the lemmas by which a derivation concludes an atom. */
  #derive(atom: Atom, derivation: Derivation, allowance: number): void {
    const { problem } = this;
    this.#allowances.obtain(atom, () => allowance);
    if (derivation.kind === "open" || this.#rules >= MOST_RULES) return;
    if (derivation.kind !== "rule") {
      if (!same(derivation.atom, atom) && isTransportable(derivation.atom, atom))
        problem.clauses.claims.explaining([atom, derivation.atom], () =>
          problem.add(congruenceOf(derivation.atom, atom)),
        );
      return;
    }
    const { given, ...lemma } = ruleAt(atom, derivation.rule, derivation.values);
    const { size } = problem;
    problem.clauses.claims.explaining(atom, () => problem.add(lemma));
    if (problem.size > size) this.#rules++;
    const hypotheses = given
      .filter((each) => each.kind === "variable")
      .filter(({ mode }) => mode === "proof");
    for (const [position, below] of derivation.below) {
      const premise = typeOf(at(given, position)) as Atom;
      if (!mentions(premise, hypotheses)) this.#derive(premise, below, allowance - 1);
    }
  }

  #invert(atom: Atom): void {
    const { problem, graph } = this;
    const { assumptions, clauses } = problem;
    if (this.#inverted.get(atom) || this.#inversions++ >= MOST_INVERSIONS) return;
    this.#inverted.add(atom, true);
    const [facts, values, atoms] = [
      assumptions.facts.length,
      assumptions.values.length,
      clauses.claims.atoms.length,
    ];
    const allowance = this.#allowance(atom) - 1;
    graph.level = graph.find(markOf(atom) ?? atom)?.level ?? 0;
    assumptions.assume(inversionOf(this.library, atom, problem.inhabitants));
    for (const fact of assumptions.facts.slice(facts))
      clauses.claims.explaining(atom, () => problem.add(fact));
    for (const witness of assumptions.values.slice(values)) this.#witnesses.set(witness, allowance);
    for (const each of clauses.claims.atoms.slice(atoms)) this.#allowances.obtain(each.atom, () => allowance);
  }

  #allowance(atom: Atom): number {
    return this.#allowances.obtain(atom, () => {
      const own =
        1 + Math.max(0, ...indicesOf(atom.global.predicate.family, atom).map((each) => this.#depthOf(each)));
      return Math.min(
        own,
        DEEPEST,
        ...freeVariables(atom).map((each) => (this.#witnesses.get(each) ?? DEEPEST) + 1),
      );
    });
  }

  /** How far a term is known to be built by constructors, where a number is as deep as it is large. */
  #depthOf(term: Term, seen: readonly Term[] = []): number {
    const number = numeralValue(term) ?? integerValue(term);
    if (number !== undefined) return 1 + Number(number < 0n ? -number : number);
    const known = seen.includes(term) ? undefined : this.problem.assumptions.equationFor(term)?.right;
    if (known !== undefined) return this.#depthOf(known, [...seen, term]);
    const fields = destructure(term)?.fields.filter(({ sort }) => sort === "term");
    const inner = (parts: readonly Term[]): number =>
      Math.max(0, ...parts.map((each) => Math.min(this.#depthOf(each, seen), DEEPEST)));
    if (fields !== undefined)
      return (
        1 +
        inner(
          fields
            .filter((each) => !isNat(typeOf(each)) || isNat(typeOf(term)))
            .filter((each) => !isInt(typeOf(each))),
        )
      );
    if (/^(?:Int\.)?add$|^append$/.test(libraryCall(term)?.name ?? "")) return inner(spine(term).values) - 1;
    return isClosed(term) ? DEEPEST / 4 : 0;
  }
}
