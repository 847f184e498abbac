// Structural induction on one parameter of a clause, with the others generalised: its cases, and its proof from theirs.

import {
  make,
  type Tree,
  type TreeSort,
  type TreeSymbol,
  termOf,
  unknown,
  variableOf,
} from "../../proof/firstorder/trees.ts";
import { conjunct } from "../../proof/rules/logic.ts";
import { and, applyAll, at, close, motive } from "../../term/build.ts";
import { substitute } from "../../term/substitute.ts";
import { node, type Term } from "../../term/term.ts";
import { type Alternative, eliminate } from "../../term/typing.ts";
import {
  assume,
  type Clause,
  discharge,
  literalAt,
  type Premise,
  type Proof,
  required,
  statementOf,
  unknownsFor,
} from "./clauses.ts";
import type { Hypothesis } from "./instances.ts";
import type { InductionChoice, StructuralChoice } from "./theory.ts";

/** A way to prove a clause, by refuting each of some cases. */
export interface Scheme {
  readonly cases: readonly Case[];
  readonly induction?: InductionChoice;
  /** The clause, from a proof of ⊥ for each case. */
  readonly build: (refutations: readonly Proof[]) => Term;
}

export interface Case {
  readonly facts: readonly Premise[];
  readonly hypotheses: readonly Hypothesis[];
}

export function freshValue(built: TreeSymbol): Tree {
  const fields = built.domain.map((sort) => unknown(sort, "value"));
  return make(built, fields);
}

function recursiveFields({ domain, sort }: TreeSymbol): number[] {
  return domain.flatMap((each, position) => (each === sort ? position : []));
}

export function alternativeOf(value: Tree): Alternative {
  const { symbol, operands } = value;
  const fields = operands.map(variableOf);
  return { name: symbol.name, fields, recursive: recursiveFields(symbol), value: termOf(value) };
}

/** The constructor that adds one to a number or a list, if the sort is like those. */
export function stepOf({ constructors }: TreeSort): TreeSymbol | undefined {
  const [step, another] = constructors.filter((each) => recursiveFields(each).length > 0);
  return step !== undefined && another === undefined && recursiveFields(step).length === 1 ? step : undefined;
}

/** The clause at new variables, with no induction. */
export function direct({ parameters, literals }: Clause): Scheme {
  const values = unknownsFor(parameters);
  const facts = literals.map((each) => assume(literalAt(each, values)));
  return {
    cases: [{ facts, hypotheses: [] }],
    build: (refutations) => forAll(values, discharge(facts, at(refutations, 0)())),
  };
}

/** By two steps, the motive is the clause at a value together with the clause at the values one step above it. */
export function inductive({ parameters, literals }: Clause, induction: StructuralChoice): Scheme {
  const { position, steps } = induction;
  const { sort } = at(parameters, position).symbol;
  const others = parameters.toSpliced(position, 1);
  const step = steps === 2 ? stepOf(sort) : undefined;
  const cases: Case[] = [];
  let refutations: readonly Proof[] = [];
  /** For each recursive field, the proof of the motive at it, once its branch is being built. */
  const results = new Map<Tree, Term>();
  const values = sort.constructors.map(freshValue);
  const branches = values.map((value) => (step ? byTwoSteps(value, step) : byOneStep(value)));
  return { cases, induction, build };

  /** The clause at a value, for all values of the other parameters. */
  function claim(value: Term): Term {
    const statement = statementOf({ parameters: others, literals });
    return substitute(statement, [variableOf(at(parameters, position))], [value]);
  }

  function motiveAt(value: Term): Term {
    if (step === undefined) return claim(value);
    const link = at(recursiveFields(step), 0);
    const fields = step.domain.map((each) => variableOf(unknown(each)));
    const above = step.build((fields as readonly Term[]).with(link, value));
    return and(claim(value), close("pi", fields.toSpliced(link, 1), claim(above)));
  }

  /** Adds the case for a value, given the claim at some smaller ones. The result proves the claim at it. */
  function addCase(value: Tree, smaller: readonly (readonly [Tree, Proof])[]): Proof {
    const defaults = unknownsFor(parameters).with(position, value);
    const facts = literals.map((each) => assume(literalAt(each, defaults)));
    const hypotheses = smaller.map(([field, proof]) => ({
      parameters: others,
      literals: literals.map((each) => literalAt(each, parameters.with(position, field))),
      defaults,
      proof,
    }));
    const index = cases.push({ facts, hypotheses }) - 1;
    return () => forAll(defaults.toSpliced(position, 1), discharge(facts, at(refutations, index)()));
  }

  function byOneStep(value: Tree): Proof {
    const smaller = smallerParts(value).map((field) => [field, () => required(results.get(field))] as const);
    return addCase(value, smaller);
  }

  function byTwoSteps(value: Tree, step: TreeSymbol): Proof {
    const link = at(recursiveFields(step), 0);
    const half = (field: Tree, side: 0 | 1): Term =>
      conjunct(required(results.get(field)), motiveAt(termOf(field)), side);
    const [field] = smallerParts(value);
    const own: Proof = field
      ? () => applyAll(half(field, 1), value.operands.toSpliced(link, 1).map(termOf))
      : addCase(value, []);
    const fields = step.domain.map((each) => unknown(each));
    const smaller = field ? [[field, () => half(field, 0)] as const, [value, own] as const] : [];
    const above = addCase(make(step, fields.with(link, value)), smaller);
    return () => node("pair", motiveAt(termOf(value)), own(), forAll(fields.toSpliced(link, 1), above()));
  }

  function build(found: readonly Proof[]): Term {
    refutations = found;
    const variables = unknownsFor(parameters).map(variableOf);
    const subject = at(variables, position);
    const branch = (_: Alternative, proofs: readonly Term[], index: number): Term => {
      for (const [each, field] of smallerParts(at(values, index)).entries())
        results.set(field, at(proofs, each));
      return at(branches, index)();
    };
    const analysis = eliminate(motive(sort.type, motiveAt), subject, values.map(alternativeOf), branch);
    const proof = step ? conjunct(analysis, motiveAt(subject), 0) : analysis;
    return close("lambda", variables, applyAll(proof, variables.toSpliced(position, 1)));
  }
}

export function smallerParts({ symbol, operands }: Tree): Tree[] {
  return operands.filter((field) => field.symbol.sort === symbol.sort);
}

export function forAll(variables: readonly Tree[], proof: Term): Term {
  return close("lambda", variables.map(variableOf), proof);
}
