// Induction along the recursion of a call in a clause. Its cases are those of the function's body, as far as they
// lead to different recursive calls, and each assumes the clause at the arguments of those calls.

import {
  type CaseTree,
  instantiate,
  isVariable,
  type Literal,
  make,
  occurs,
  partsOf,
  type Tree,
  termOf,
  variableOf,
} from "../../proof/firstorder/trees.ts";
import { compileProof } from "../../proof/recursion/fuel.ts";
import { analyse } from "../../proof/rules/logic.ts";
import { apply, applyAll, at, hypothesis, implies } from "../../term/build.ts";
import { FALSITY, globalUse, node, type Term } from "../../term/term.ts";
import {
  type Assumption,
  assume,
  type Clause,
  claimOf,
  deny,
  discharge,
  literalAt,
  type Premise,
  type Proof,
  quantified,
  unknownsFor,
  valued,
} from "./clauses.ts";
import { alternativeOf, type Case, forAll, freshValue, type Scheme } from "./induction.ts";
import type { Hypothesis } from "./instances.ts";
import type { Reader } from "./reader.ts";
import { treesOf } from "./recursion.ts";

/** A proof of ⊥ from some facts, of which the last denies that a measure falls. */
export type Termination = (facts: readonly Premise[]) => Promise<Proof | undefined>;

const MOST_CASES = 64;

/** The positions of the arguments that the measure of a call depends on, if those are different variables. */
export function measuredIn(reader: Reader, { symbol, operands }: Tree): number[] | undefined {
  const measure = reader.measureOf(symbol);
  if (measure === undefined) return undefined;
  const calls = [...partsOf(treesOf(symbol.definition))].filter((part) => part.symbol === symbol);
  const positions = [...partsOf([measure])]
    .filter(isVariable)
    .map((each) => [each, each.symbol.index] as const)
    .flatMap(([each, position]) => (calls.every((call) => call.operands[position] === each) ? [] : position));
  const isFree = (position: number): boolean =>
    isVariable(at(operands, position)) && operands.indexOf(at(operands, position)) === position;
  return positions.length > 0 && positions.every(isFree) ? positions : undefined;
}

export async function functional(
  reader: Reader,
  { parameters, literals }: Clause,
  call: Tree,
  terminates: Termination,
): Promise<Scheme | undefined> {
  const { symbol } = call;
  const [measure, positions] = [reader.measureOf(symbol), measuredIn(reader, call)];
  if (measure === undefined || positions === undefined || symbol.definition === undefined) return undefined;
  const { library } = reader;
  const less = reader.global(globalUse(library.global("lt")));
  const values = unknownsFor(parameters);
  const facts = literals.map((each) => assume(literalAt(each, values)));
  const general = instantiate(measure, call.operands);
  const current = instantiate(general, values);
  const falls = library.is(termOf(make(less, [general, current])), true);
  const assumed = hypothesis(quantified(parameters.map(variableOf), implies(falls, claimOf(literals))));
  const cases: Case[] = [];
  let refutations: readonly Proof[] = [];
  const operands = call.operands.map((each) => instantiate(each, values));
  const contradiction = await split(symbol.definition, operands, []);
  return cases.length > MOST_CASES ? undefined : { cases, induction: { call }, build };

  function callsIn(trees: readonly Tree[]): Tree[] {
    return [...partsOf(trees)].filter((part) => part.symbol === symbol);
  }

  /** The search itself splits on the result of a recursive call, and where no recursive call is left. */
  async function split(
    body: CaseTree,
    bindings: readonly Tree[],
    links: readonly Assumption[],
  ): Promise<Proof> {
    const calls = callsIn(treesOf(body));
    if (
      body.kind !== "match" ||
      calls.length === 0 ||
      callsIn([body.scrutinee]).length > 0 ||
      cases.length > MOST_CASES
    ) {
      const isBound = (part: Tree): boolean => !isVariable(part) || part.symbol.index < bindings.length;
      const hypotheses: Hypothesis[] = [];
      for (const each of calls.filter((part) => [...partsOf([part])].every(isBound)))
        hypotheses.push(...(await hypothesisAt(instantiate(each, bindings), links)));
      const index = cases.push({ facts: [...links, ...facts], hypotheses }) - 1;
      return () => at(refutations, index)();
    }
    const left = instantiate(body.scrutinee, bindings);
    const shapes = left.symbol.sort.constructors.map(freshValue);
    const relation: Literal["relation"] = left.symbol.sort.kind === "boolean" ? "is" : "equals";
    const branches: Proof[] = [];
    for (const [index, right] of shapes.entries()) {
      const link = assume({ relation, left, right, isGoal: false });
      const rest = await split(at(body.branches, index), [...bindings, ...right.operands], [...links, link]);
      branches.push(() => node("lambda", link.proof(), rest()));
    }
    return () =>
      analyse(termOf(left), shapes.map(alternativeOf), FALSITY, (_, link, index) =>
        apply(at(branches, index)(), link),
      );
  }

  /** The variables of the measure are as the recursive call has them. The others may take any value. */
  async function hypothesisAt(inner: Tree, links: readonly Assumption[]): Promise<Hypothesis[]> {
    const defaults = parameters.map(
      (each, own) => inner.operands[call.operands.indexOf(each)] ?? at(values, own),
    );
    const isMeasured = (each: Tree): boolean => occurs(each, general);
    const chosen = parameters.map((each, own) => (isMeasured(each) ? at(defaults, own) : each));
    const denial = assume(valued(make(less, [instantiate(general, chosen), current]), false, true));
    const refutation = await terminates([...links, denial]);
    if (refutation === undefined) return [];
    const others = parameters.filter((each) => !isMeasured(each));
    const proof = (): Term => {
      const fresh = unknownsFor(others);
      const given = chosen.map((each) => termOf(fresh[others.indexOf(each)] ?? each));
      return forAll(fresh, applyAll(assumed, [...given, deny(denial, refutation())]));
    };
    return [
      { parameters: others, literals: literals.map((each) => literalAt(each, chosen)), defaults, proof },
    ];
  }

  function build(found: readonly Proof[]): Term {
    refutations = found;
    const self = hypothesis(assumed.type);
    const body = apply(node("lambda", assumed, discharge(facts, contradiction())), self);
    const result = claimOf(facts);
    return compileProof(library, {
      parameters: values.map(variableOf),
      result,
      measure: termOf(current),
      self,
      body,
    });
  }
}
