// Structural induction for a goal that ends in `∃`. The witnesses of a case are built from what is in sight there,
// which includes those that the induction hypotheses give.

import {
  isNumeric,
  type Literal,
  make,
  type Tree,
  type TreeSort,
  termOf,
  variableOf,
} from "../../proof/firstorder/trees.ts";
import { analyse } from "../../proof/rules/logic.ts";
import { apply, applyAll, at, close, hypothesis, implies, motive } from "../../term/build.ts";
import { substitute } from "../../term/substitute.ts";
import { FALSITY, globalUse, node, type Term } from "../../term/term.ts";
import { eliminate } from "../../term/typing.ts";
import { Branch } from "./branch.ts";
import {
  assume,
  type Clause,
  deny,
  discharge,
  literalAt,
  opposite,
  type Proof,
  propositionOf,
  quantified,
  required,
  statementOf,
  unknownsFor,
  violation,
} from "./clauses.ts";
import { alternativeOf, forAll, freshValue, smallerParts } from "./induction.ts";
import { instancesToTry, propagated } from "./instances.ts";
import { byLinearArithmetic, entailed, numericFacts } from "./numbers.ts";
import { obstaclesOf } from "./obstacles.ts";
import type { Theory } from "./theory.ts";

/** For all `parameters` that meet the `premises`, some `witnesses` meet all the literals of one of the `options`. */
export interface Existence {
  readonly parameters: readonly Tree[];
  readonly premises: readonly Literal[];
  /** Their positions follow those of the parameters. */
  readonly witnesses: readonly Tree[];
  readonly options: readonly (readonly Literal[])[];
}

/** The claim at a smaller value, whose other parameters are still to be chosen. */
interface Smaller {
  readonly field: Tree;
  readonly proof: Proof;
}

interface Limits {
  /** The variables that witnesses may be built from, beside the parts of the facts. */
  readonly inScope: readonly Tree[];
  readonly unused: readonly Smaller[];
  readonly splits: number;
}

const MOST_SPLITS = 5;
const MOST_CANDIDATES = 1200;

/** For each option, the clause that no witnesses meet it. */
export function denialsOf({ witnesses, options }: Existence, values: readonly Tree[]): Clause[] {
  return options.map((option) => ({
    parameters: witnesses,
    literals: option.map((each) => literalAt(each, values)),
  }));
}

/** The claim is stated with no `∃`: the denials and the premises cannot all hold. */
export function claimAt(existence: Existence, values: readonly Tree[]): Term {
  const premises = existence.premises.map((each) => propositionOf(literalAt(each, values)));
  const denials = denialsOf(existence, values).map(statementOf);
  return [...denials, ...premises].reduceRight((rest, each) => implies(each, rest), FALSITY);
}

/** A proof of the claim for all values of the parameters, by induction on one of them. */
export function byWitnesses(theory: Theory, existence: Existence, position: number): Proof | undefined {
  const { parameters, premises } = existence;
  const subject = at(parameters, position);
  const others = parameters.toSpliced(position, 1);
  const shapes = subject.symbol.sort.constructors.map(freshValue);
  const results = new Map<Tree, Term>();
  const cases: Proof[] = [];
  for (const shape of shapes) {
    const values = unknownsFor(parameters).with(position, shape);
    const facts = premises.map((each) => assume(literalAt(each, values)));
    const denials = denialsOf(existence, values).map((each) => ({
      ...each,
      name: hypothesis(statementOf(each)),
    }));
    const unused = smallerParts(shape).map((field) => ({ field, proof: () => required(results.get(field)) }));
    const limits = { inScope: [...values, ...shape.operands], unused, splits: MOST_SPLITS };
    const refutation = refuter(values, denials)(new Branch(theory).with(facts), limits);
    if (refutation === undefined) return undefined;
    const assumed = [...denials.map(({ name }) => name), ...facts.map(({ proof }) => proof())];
    cases.push(() => forAll(values.toSpliced(position, 1), close("lambda", assumed, refutation())));
  }
  return () => {
    const general = quantified(others.map(variableOf), claimAt(existence, parameters));
    const claim = motive(subject.symbol.sort.type, (value) =>
      substitute(general, [variableOf(subject)], [value]),
    );
    const variables = unknownsFor(parameters).map(variableOf);
    const analysis = eliminate(
      claim,
      at(variables, position),
      shapes.map(alternativeOf),
      (_, proofs, index) => {
        for (const [each, field] of smallerParts(at(shapes, index)).entries())
          results.set(field, at(proofs, each));
        return at(cases, index)();
      },
    );
    return close("lambda", variables, applyAll(analysis, variables.toSpliced(position, 1)));
  };

  function refuter(values: readonly Tree[], denials: readonly (Clause & { readonly name: Term })[]) {
    return refute;

    function refute(given: Branch, limits: Limits): Proof | undefined {
      const branch = propagated(given);
      return (
        branch.refutation ??
        byLinearArithmetic(theory, numericFacts(branch.facts)) ??
        byChoice(branch, limits) ??
        byHypothesis(branch, limits) ??
        bySplitting(branch, { ...limits, splits: limits.splits - 1 })
      );
    }

    function byChoice(branch: Branch, { inScope }: Limits): Proof | undefined {
      const atoms = [
        ...new Set([...inScope.map((each) => branch.rewriter.normalForm(each)), ...branch.parts]),
      ];
      const most = MOST_CANDIDATES ** (1 / existence.witnesses.length);
      const choices = existence.witnesses.reduce(
        (sofar: (readonly Tree[])[], { symbol }) => {
          const candidates = candidatesFor(theory, symbol.sort, atoms).slice(0, most);
          return sofar.flatMap((earlier) => candidates.map((each) => [...earlier, each]));
        },
        [values],
      );
      for (const bindings of choices)
        for (const denial of denials) {
          const proofs = established(branch, denial.literals, bindings);
          if (proofs)
            return () =>
              violation(theory.reader.library, { ...denial, proof: () => denial.name }, bindings, proofs);
        }
      return undefined;
    }

    function byHypothesis(branch: Branch, limits: Limits): Proof | undefined {
      for (const smaller of limits.unused) {
        const general = parameters.with(position, smaller.field);
        const literals = premises.map((each) => literalAt(each, general));
        for (const chosen of instancesToTry(branch, { parameters: others, literals, defaults: values })) {
          const bindings = general.map((each, own) => (own === position ? each : required(chosen[own])));
          const proofs = established(branch, premises, bindings);
          if (proofs === undefined) continue;
          const rest = { ...limits, unused: limits.unused.filter((each) => each !== smaller) };
          const laws = existence.options.map((option) => byOption(branch, option, bindings, rest));
          if (!laws.every((each) => each !== undefined)) return undefined;
          const given = bindings.toSpliced(position, 1).map(termOf);
          return () => applyAll(smaller.proof(), [...given, ...[...laws, ...proofs].map((each) => each())]);
        }
      }
      return undefined;
    }

    /** That no witnesses meet an option at a smaller value, since they would give some for this case. */
    function byOption(
      branch: Branch,
      option: readonly Literal[],
      bindings: readonly Tree[],
      limits: Limits,
    ): Proof | undefined {
      const fresh = unknownsFor(existence.witnesses);
      const facts = option.map((each) => assume(literalAt(each, [...bindings, ...fresh])));
      const refutation = refute(branch.with(facts), { ...limits, inScope: [...fresh, ...limits.inScope] });
      return refutation && (() => forAll(fresh, discharge(facts, refutation())));
    }

    function bySplitting(branch: Branch, limits: Limits): Proof | undefined {
      if (limits.splits < 0) return undefined;
      const { summand, condition = summand, finite, partial, variables } = obstaclesOf(branch);
      if (condition !== undefined) {
        const [yes, no] = [assume(condition), assume(opposite(condition))];
        const ifNo = refute(branch.with([no]), limits);
        const ifYes = ifNo && refute(branch.with([yes]), limits);
        return ifNo && ifYes && (() => apply(node("lambda", no.proof(), ifNo()), deny(yes, ifYes())));
      }
      for (const left of new Set([finite?.subject ?? [], partial, variables].flat().slice(0, 2))) {
        const options = left.symbol.sort.constructors.map(freshValue);
        const branches: Proof[] = [];
        for (const right of options) {
          const link = assume({ relation: "equals", left, right, isGoal: false });
          const inScope = [...right.operands, ...limits.inScope];
          const refutation = refute(branch.with([link]), { ...limits, inScope, splits: limits.splits - 1 });
          if (refutation === undefined) break;
          branches.push(() => node("lambda", link.proof(), refutation()));
        }
        if (branches.length === options.length)
          return () =>
            analyse(termOf(left), options.map(alternativeOf), FALSITY, (_, link, index) =>
              apply(at(branches, index)(), link),
            );
      }
      return undefined;
    }
  }
}

/** Proofs of all the literals at some values, by normal forms or by arithmetic. */
function established(
  branch: Branch,
  literals: readonly Literal[],
  values: readonly Tree[],
): Proof[] | undefined {
  const proofs: Proof[] = [];
  for (const literal of literals.map((each) => literalAt(each, values))) {
    const truth = branch.truthOf(literal);
    const proof = truth
      ? branch.establish(literal)
      : truth === undefined
        ? entailed(branch, literal)?.proof
        : undefined;
    if (proof === undefined) return undefined;
    proofs.push(proof);
  }
  return proofs;
}

/** The atoms of a sort, its constructors at atoms, and for numbers the sums of two atoms with their successors. */
function candidatesFor({ reader }: Theory, sort: TreeSort, atoms: readonly Tree[]): Tree[] {
  const ofSort = (own: TreeSort): Tree[] => [
    ...own.constructors.filter(({ domain }) => domain.length === 0).map((each) => make(each)),
    ...atoms.filter(({ symbol }) => symbol.sort === own),
  ];
  const built = (fieldsOf: (own: TreeSort) => readonly Tree[]): Tree[] =>
    sort.constructors.flatMap((symbol) =>
      symbol.domain
        .reduce(
          (sofar: Tree[][], field) =>
            sofar.flatMap((earlier) => fieldsOf(field).map((each) => [...earlier, each])),
          [[]],
        )
        .map((fields) => make(symbol, fields)),
    );
  const own = ofSort(sort);
  const numbers = own.filter(isNumeric);
  const plus = (): Tree["symbol"] =>
    reader.global(globalUse(reader.library.global(sort.kind === "integer" ? "Int.add" : "add")));
  const sums = numbers.flatMap((one, position) =>
    numbers.slice(0, position + 1).map((other) => make(plus(), [one, other])),
  );
  return [...new Set([...own, ...built(ofSort), ...sums, ...built(() => sums)])];
}
