// The clauses of `auto`, and proofs of and from them. A clause is a list of literals that cannot all hold. The last
// is the denial of the conclusion, and the others are premises.

import {
  type Bindings,
  instantiate,
  isVariable,
  type Literal,
  make,
  parameter,
  partsOf,
  replace,
  sidesOf,
  type Tree,
  termOf,
  unknown,
  variableOf,
} from "../../proof/firstorder/trees.ts";
import { type Equation, equals, proofOf, symmetric, transitive, within } from "../../proof/rules/equation.ts";
import { analyse, doubleNegation } from "../../proof/rules/logic.ts";
import { contract } from "../../proof/rules/steps.ts";
import { apply, applyAll, at, close, hypothesis, implies, lazy, motive, not } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { Substituter } from "../../term/substitute.ts";
import { FALSITY, type Mode, node, type Term, type Variable } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";

/** Built only if the search succeeds with it. */
export type Proof = () => Term;

/** A literal that holds where it is used, with its proof. */
export interface Premise extends Literal {
  readonly proof: Proof;
}

export interface Clause {
  readonly parameters: readonly Tree[];
  readonly literals: readonly Literal[];
}

/** A theorem, or an induction hypothesis. */
export interface Law extends Clause {
  readonly proof: Proof;
}

/** A clause in a standard form, and the values at which it is the literals that it was made from. */
export interface Conjecture extends Clause {
  /** The same for clauses that differ only in their names. */
  readonly key: string;
  readonly size: number;
  readonly values: readonly Tree[];
}

/** The literal that a Boolean is `true`, or that it is `false`. */
export function valued(left: Tree, truth: boolean, isGoal = false): Literal {
  return { relation: "is", left, right: make(at(left.symbol.sort.constructors, Number(truth))), isGoal };
}

/** The denial of an equation. */
export function apart(left: Tree, right: Tree, isGoal = true): Literal {
  return { relation: "differs", left, right, isGoal };
}

export function sizeOf({ left, right }: Literal): number {
  return left.size + right.size;
}

export function partsIn(literals: readonly Literal[]): Tree[] {
  return [...partsOf(sidesOf(literals))];
}

export function unknownsFor(parameters: readonly Tree[]): Tree[] {
  return parameters.map(({ symbol }) => unknown(symbol.sort));
}

/** The ways in which two applications of one symbol may differ. */
export function differences({ left, right, isGoal }: Literal): Literal[] {
  return left.operands.flatMap((part, position) =>
    part === right.operands[position] ? [] : apart(part, at(right.operands, position), isGoal),
  );
}

/** From `f a c ≠ f b c`, the goal `a ≠ b`. Nothing unless just one operand differs. */
export function onlyDifference(literal: Literal): Literal | undefined {
  if (literal.relation !== "differs" || literal.left.symbol !== literal.right.symbol) return undefined;
  const [only, another] = differences(literal);
  return only && !another ? apart(only.left, only.right) : undefined;
}

export function mapSides(literal: Literal, change: (side: Tree) => Tree): Literal {
  const { relation, left, right, isGoal } = literal;
  return { relation, left: change(left), right: relation === "is" ? right : change(right), isGoal };
}

/** Replaces the outermost parts for which `change` has something. */
export function replaceIn(literals: readonly Literal[], change: (part: Tree) => Tree | undefined): Literal[] {
  return literals.map((each) => mapSides(each, (side) => replace(side, change)));
}

export function literalAt(literal: Literal, bindings: Bindings): Literal {
  return mapSides(literal, (side) => instantiate(side, bindings));
}

export function opposite({ relation, left, right, isGoal }: Literal): Literal {
  if (relation === "is") return valued(left, right.symbol.index === 0, isGoal);
  return { relation: relation === "equals" ? "differs" : "equals", left, right, isGoal };
}

export function keyOf(literals: readonly Literal[]): string {
  return literals.map(({ relation, left, right }) => `${left.serial}${relation[0]}${right.serial}`).join();
}

export function conjectureOf(given: readonly Literal[]): Conjecture {
  const ordered = given
    .map((each) =>
      each.left.size < each.right.size ? { ...each, left: each.right, right: each.left } : each,
    )
    .sort((one, other) => Number(one.isGoal) - Number(other.isGoal) || sizeOf(one) - sizeOf(other));
  const values = partsIn(ordered).filter(isVariable);
  const parameters = values.map(({ symbol }, position) => parameter(symbol.sort, position));
  const literals = replaceIn(ordered, (part) =>
    isVariable(part) ? parameters[values.indexOf(part)] : undefined,
  );
  const key = keyOf(literals);
  return { parameters, literals, key, values, size: literals.reduce((sum, each) => sum + sizeOf(each), 0) };
}

/** The conjecture of some literals whose variables stand for other trees. */
export function conjectureAt(literals: readonly Literal[], meaningOf: (name: Tree) => Tree): Conjecture {
  const conjecture = conjectureOf(literals);
  return { ...conjecture, values: conjecture.values.map(meaningOf) };
}

export function equationBetween(left: Tree, right: Tree): Conjecture {
  return conjectureOf([apart(left, right)]);
}

export function propositionOf({ relation, left, right }: Literal): Term {
  const equation = equals(termOf(left), termOf(right));
  return relation === "differs" ? not(equation) : equation;
}

/** What a clause says of its parameters. */
export function claimOf(literals: readonly Literal[]): Term {
  const last = literals.at(-1);
  const conclusion = last === undefined ? FALSITY : propositionOf(opposite(last));
  return literals
    .slice(0, -1)
    .reduceRight((rest, premise) => implies(propositionOf(premise), rest), conclusion);
}

function overCopies(kind: "pi" | "lambda", variables: readonly Variable[], body: Term, mode: Mode): Term {
  const renamer = new Substituter();
  const copies = variables.map((each) =>
    renamer.rename(each, each.name, each.sort === "term" ? mode : each.mode),
  );
  return close(kind, copies, renamer.apply(body));
}

/** `∀` over copies of some variables, or with the mode `value` a function's type. */
export function quantified(variables: readonly Variable[], body: Term, mode: Mode = "ghost"): Term {
  return overCopies("pi", variables, body, mode);
}

/** A proof of what `quantified` states, from one about the variables themselves. */
export function generalised(variables: readonly Variable[], proof: Term): Term {
  return overCopies("lambda", variables, proof, "ghost");
}

export function statementOf({ parameters, literals }: Clause): Term {
  return quantified(parameters.map(variableOf), claimOf(literals));
}

/** A literal as a hypothesis, which a proof is to bind. */
export interface Assumption extends Premise {
  readonly proof: () => Variable;
}

export function assume(literal: Literal): Assumption {
  const { relation, left, right, isGoal } = literal;
  return { relation, left, right, isGoal, proof: lazy(() => hypothesis(propositionOf(literal))) };
}

/** The opposite of an assumption, from a proof of ⊥ under it. */
export function deny(assumption: Assumption, contradiction: Term): Term {
  const refutation = node("lambda", assumption.proof(), contradiction);
  const conclusion = propositionOf(opposite(assumption));
  if (assumption.relation === "equals") return refutation;
  if (assumption.relation === "differs") return apply(doubleNegation(conclusion), refutation);
  const { sort, index } = assumption.right.symbol;
  return analyse(termOf(assumption.left), alternatives(sort.type) ?? [], conclusion, (_, link, value) =>
    value === index ? node("absurd", conclusion, apply(refutation, link)) : link,
  );
}

/** What `claimOf` states, from a proof of ⊥ under its literals. */
export function discharge(assumptions: readonly Assumption[], contradiction: Term): Term {
  const last = assumptions.at(-1);
  const premises = assumptions.slice(0, -1).map(({ proof }) => proof());
  return close("lambda", premises, last === undefined ? contradiction : deny(last, contradiction));
}

/** The conclusion of a law at some values, from proofs of its premises. */
export function conclude(law: Law, bindings: Bindings, premises: readonly Term[] = []): Term {
  const values = law.parameters.map((each) => termOf(instantiate(each, bindings)));
  return applyAll(law.proof(), [...values, ...premises]);
}

export function equationOf({ left, right, proof }: Premise): Equation {
  return { left: termOf(left), right: termOf(right), proof: proof() };
}

export function required<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a step of `auto` could not be rebuilt");
  return value;
}

/** Applies to both sides a match that gives `own` for the constructor on the left, and `other` for the rest. */
function observe(fact: Premise, own: (fields: readonly Variable[]) => Term, other: Term): Equation {
  const { sort, index } = fact.left.symbol;
  const matched = within(equationOf(fact), (side) =>
    eliminate(
      motive(sort.type, () => typeOf(other)),
      side,
      alternatives(sort.type) ?? [],
      ({ fields }, _, each) => (each === index ? own(fields) : other),
    ),
  );
  return transitive(symmetric(required(contract(matched.left))), matched, required(contract(matched.right)));
}

export function injectivity(fact: Premise, position: number): Term {
  return proofOf(observe(fact, (fields) => at(fields, position), termOf(at(fact.left.operands, position))));
}

export function distinctness(library: Library, fact: Premise): Term {
  const equation = observe(fact, () => library.boolean(false), library.boolean(true));
  return library.call("Bool.false_ne_true", proofOf(equation));
}

/** ⊥, from proofs of all the literals of a law at some values. */
export function violation(library: Library, law: Law, bindings: Bindings, proofs: readonly Proof[]): Term {
  const premises = proofs.map((proof) => proof());
  const denial = required(premises.pop());
  const last = literalAt(required(law.literals.at(-1)), bindings);
  const conclusion = conclude(law, bindings, premises);
  if (last.relation === "equals") return apply(conclusion, denial);
  if (last.relation === "differs") return apply(denial, conclusion);
  const [isFalse, isTrue] = last.right.symbol.index === 0 ? [denial, conclusion] : [conclusion, denial];
  return library.call("Bool.not_true_of_false", termOf(last.left), isFalse, isTrue);
}
