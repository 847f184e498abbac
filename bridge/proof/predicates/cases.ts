// The ways in which a predicate at some arguments can hold, one for each rule, and proof by those cases.

import { apply, applyAll, at, close, hypothesis, motive, successor } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { type Atom, premiseOf, type Rule } from "../../term/predicates.ts";
import { instantiate, Substituter } from "../../term/substitute.ts";
import {
  type Binding,
  FALSITY,
  type Global,
  type GlobalUse,
  globalUse,
  NAT,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  type Variable,
  variable,
} from "../../term/term.ts";
import { carry, type Equation, equals, proofOf, symmetric, transitive } from "../rules/equation.ts";
import { unpack } from "../rules/logic.ts";
import { equationInstance, type Fact } from "../rules/steps.ts";

/** A proof that a predicate has a derivation of some size. */
export interface Ranked {
  readonly size: Term;
  readonly proof: Term;
}

/** A rule that concludes an atom. */
export interface Case {
  readonly rule: Rule;
  /** For each variable of the rule: the atom's argument if the conclusion has just that variable there, or else a new one. */
  readonly fields: readonly Term[];
  /** The new ones, and then the links. */
  readonly variables: readonly Variable[];
  /** Hypotheses that the atom's other arguments are those of the conclusion. */
  readonly links: readonly Variable[];
  /** The variables that are premises of the family. */
  readonly premises: readonly Variable[];
}

/** A substitution of an atom's arguments for the fixed parameters. */
export function atFixed({ global, operands }: Atom): Substituter {
  const substituter = new Substituter();
  for (const [position, parameter] of global.parameters.entries())
    if (global.predicate.family.fixed.includes(parameter)) substituter.set(parameter, at(operands, position));
  return substituter;
}

/** `nameOf` is given the position of one of the rule's variables. */
export function caseOf(atom: Atom, rule: Rule, nameOf?: (position: number) => string): Case {
  const { family } = atom.global.predicate;
  const [substituter, aliases, linked] = [atFixed(atom), new Map<Term, Term>(), [] as number[]];
  for (const [position, value] of rule.conclusion.operands.entries()) {
    if (family.fixed.includes(at(atom.global.parameters, position))) continue;
    if (rule.variables.some((each) => each === value) && !aliases.has(value))
      aliases.set(value, at(atom.operands, position));
    else linked.push(position);
  }
  const [bound, premises]: [Variable[], Variable[]] = [[], []];
  const fields = rule.variables.map((each, position) => {
    const alias = aliases.get(each);
    if (alias !== undefined) substituter.set(each, alias);
    else bound.push(substituter.rename(each, nameOf?.(position)));
    if (premiseOf(family, each)) premises.push(at(bound, bound.length - 1));
    return alias ?? at(bound, bound.length - 1);
  });
  const links = linked.map((position) =>
    hypothesis(
      equals(at(atom.operands, position), substituter.apply(at(rule.conclusion.operands, position))),
    ),
  );
  return { rule, fields, variables: [...bound, ...links], links, premises };
}

export function lawsOf({ name, predicate }: Global): NonNullable<Atom["global"]["predicate"]["laws"]> {
  if (predicate?.laws === undefined) throw new Error(`${name} has no laws`);
  return predicate.laws;
}

/** That an atom has a derivation of a size. */
export function rankedAt({ global, operands }: GlobalUse, size: Term): Term {
  return globalUse(lawsOf(global).ranked, [...operands, size]);
}

/** One of the laws at an atom's arguments. */
function lawAt(law: Global, { operands }: GlobalUse): Term {
  const [types, values] = [
    operands.filter(({ sort }) => sort === "type"),
    operands.filter(({ sort }) => sort !== "type"),
  ];
  return applyAll(globalUse(law, types), values);
}

/** Proves `goal` from a proof of an atom, where `body` has that atom's derivation of some size. */
export function withRank(
  atom: GlobalUse,
  proof: Term,
  [size, ranked]: readonly [Variable, Variable],
  goal: Term,
  body: Term,
): Term {
  const bound = variable("n", "ghost", NAT);
  const statement = node("sigma", bound, rankedAt(atom, bound));
  const opened = close("bind", [size, ranked], body);
  return node(
    "cases",
    motive(statement, () => goal),
    apply(lawAt(lawsOf(atom.global).rank, atom), proof),
    opened,
  );
}

/** Variables for the size of an atom's derivation, and for the proof that it has one of that size. */
export function newRank(atom: GlobalUse): [size: Variable, ranked: Variable] {
  const size = variable("n", "ghost", NAT);
  return [size, hypothesis(rankedAt(atom, size))];
}

/** What inversion says of a premise, besides that it holds. */
export interface Descent {
  readonly size: Variable;
  readonly proof: Variable;
  /** That `size` is less than the conclusion's. */
  readonly smaller: Variable;
}

/** A case, with a `Descent` for each of its premises. */
export interface RankedCase extends Case {
  readonly descents: readonly Descent[];
}

export function rankedCase(library: Library, own: Case, size: Term): RankedCase {
  const descents = own.premises.map(({ type }) => {
    const [less, proof] = newRank(type as GlobalUse);
    return { size: less, proof, smaller: hypothesis(library.is(library.call("lt", less, size), true)) };
  });
  return { ...own, descents };
}

/** That the first of three sizes is less than the last, if each is less than the next. */
export function lessThrough(
  library: Library,
  [low, middle, high]: readonly [Term, Term, Term],
  first: Term,
  second: Term,
): Term {
  const next = successor(high);
  const one = library.numeral(1n);
  const sum = transitive(
    equationInstance(library.global("add_comm"), [], [high, one]),
    symmetric(equationInstance(library.global("succ_eq_one_add"), [], [high])),
  );
  const loose = library.call(
    "lt_of_lt_of_le",
    middle,
    high,
    next,
    second,
    library.call("le_of_add_eq", high, one, next, proofOf(sum)),
  );
  return library.call("lt_of_lt_of_lt_succ", low, middle, high, first, loose);
}

function boundBy({ variables, descents }: RankedCase): Variable[] {
  return [...variables, ...descents.flatMap(({ size, proof, smaller }) => [size, proof, smaller])];
}

/** That a rule concludes an atom, by a derivation of a size. */
export function statementOf(library: Library, atom: Atom, rule: Rule, size: Term): Term {
  return close("sigma", boundBy(rankedCase(library, caseOf(atom, rule), size)), TRUTH);
}

/** It is a balanced tree, so that each option is a few steps from the whole. */
export function disjunction(options: readonly Term[]): Term {
  if (options.length <= 1) return options[0] ?? FALSITY;
  const half = options.length >> 1;
  return node("sum", disjunction(options.slice(0, half)), disjunction(options.slice(half)));
}

/** Proves a `disjunction` of `count` options by one of them. */
export function injection(whole: Term, count: number, index: number, proof: (option: Term) => Term): Term {
  if (count === 1) return proof(whole);
  const half = count >> 1;
  return index < half
    ? node("inl", whole, injection(at(whole.operands, 0), half, index, proof))
    : node("inr", whole, injection(at(whole.operands, 1), count - half, index - half, proof));
}

/** A proof of `∃`s and `∧`s that end in `⊤`, from their parts. */
export function packed(statement: Term, [first, ...others]: readonly Term[], last: Term = TRIVIAL): Term {
  if (first === undefined) return last;
  return node("pair", statement, first, packed(instantiate(statement as Binding, first), others, last));
}

/** Proves `goal` by `body`, in which some variables are the parts of such a statement. */
function unpacked(
  { proof, statement }: Fact,
  [first, ...others]: readonly Variable[],
  goal: Term,
  body: Term,
): Term {
  if (first === undefined) return body;
  const rest = hypothesis(instantiate(statement as Binding, first));
  const inner = unpacked({ proof: rest, statement: rest.type }, others, goal, body);
  return node(
    "cases",
    motive(statement, () => goal),
    proof,
    close("bind", [first, rest], inner),
  );
}

/** Proof by cases on the last rule of a derivation. */
export class Inversion {
  readonly cases: readonly RankedCase[];
  readonly #library: Library;
  readonly #atom: Atom;
  readonly #proof: Term;
  readonly #ranked: Ranked;
  readonly #opened: [Variable, Variable] | undefined;

  /** With `ranked`, the premises are smaller than that derivation. `nameOf` is given a rule's number and a position in it. */
  constructor(
    library: Library,
    atom: Atom,
    proof: Term,
    ranked?: Ranked,
    nameOf?: (index: number, position: number) => string,
  ) {
    const [size, own] = newRank(atom);
    this.#library = library;
    this.#atom = atom;
    this.#proof = proof;
    this.#ranked = ranked ?? { size, proof: own };
    this.#opened = ranked ? undefined : [size, own];
    this.cases = atom.global.predicate.rules.map((rule, index) =>
      rankedCase(
        library,
        caseOf(atom, rule, nameOf && ((position) => nameOf(index, position))),
        this.#ranked.size,
      ),
    );
  }

  /** From a proof of `goal` in each case. */
  prove(goal: Term, bodies: readonly Term[]): Term {
    const [atom, { size, proof }] = [this.#atom, this.#ranked];
    const from = (fact: Fact, start: number, count: number): Term => {
      if (count === 0) return node("absurd", goal, fact.proof);
      if (count === 1) return unpacked(fact, boundBy(at(this.cases, start)), goal, at(bodies, start));
      const half = count >> 1;
      return unpack(fact.proof, fact.statement, goal, (fields, side) => {
        const inner = { proof: at(fields, 0), statement: at(fields, 0).type };
        return side === 0 ? from(inner, start, half) : from(inner, start + half, count - half);
      });
    };
    const statement = disjunction(this.cases.map(({ rule }) => statementOf(this.#library, atom, rule, size)));
    const whole = from(
      { proof: apply(lawAt(lawsOf(atom.global).inversion, atom), size, proof), statement },
      0,
      this.cases.length,
    );
    return this.#opened === undefined ? whole : withRank(atom, this.#proof, this.#opened, goal, whole);
  }
}

/**
 * From a proof of `claim(from)`, one of `claim(to)`, for two uses of one predicate that differ only in their indices.
 * `equate` proves that two arguments that are not the same are equal.
 */
export function transported(
  from: GlobalUse,
  to: GlobalUse,
  proof: Term,
  equate: (left: Term, right: Term, position: number) => Equation["proof"],
  claim: (atom: Atom) => Term = (atom) => atom,
): Term {
  let [operands, result] = [from.operands, proof];
  for (const [position, right] of to.operands.entries()) {
    const [left, before] = [at(operands, position), operands];
    if (same(left, right)) continue;
    const equation = { left, right, proof: equate(left, right, position) };
    result = carry(
      equation,
      (side) => claim(globalUse(from.global, before.with(position, side)) as Atom),
      result,
    );
    operands = operands.with(position, right);
  }
  return result;
}
