// Passes between a goal that ends in `∃` and the claim that existence.ts proves of it.

import { type Literal, parameter, type Tree, variableOf } from "../../proof/firstorder/trees.ts";
import { doubleNegation } from "../../proof/rules/logic.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { apply, applyAll, close, hypothesis, not, telescope } from "../../term/build.ts";
import { expose, instantiate } from "../../term/substitute.ts";
import { FALSITY, node, type Term, type Variable, variable } from "../../term/term.ts";
import { resultType } from "../../term/typing.ts";
import { type Proof, quantified, replaceIn } from "./clauses.ts";
import { claimAt, type Existence } from "./existence.ts";
import { Formulas } from "./formulas.ts";
import type { Reader } from "./reader.ts";
import type { Task } from "./task.ts";

/** Proves a target from a context and some facts, by `smt`. */
export type Deriver = (context: readonly Variable[], facts: readonly Fact[], target: Term) => Promise<Term>;

export interface ExistentialGoal {
  readonly existence: Existence;
  /** What its parameters stand for. */
  readonly variables: readonly Variable[];
  /** The goal's target, from a proof of the claim for all values of its parameters. */
  readonly conclude: (claim: Proof, derive: Deriver) => Promise<Term>;
}

/** The variables of the outermost `∃`s of a statement, what is said of them, and how that proves the statement. */
function unpacked(statement: Term): { witnesses: Variable[]; body: Term; pack: (proof: Term) => Term } {
  const shape = expose(statement);
  if (shape.kind !== "sigma" || shape.operands[0].mode === "proof")
    return { witnesses: [], body: statement, pack: (proof) => proof };
  const witness = variable("", "ghost", shape.operands[0].type);
  const { witnesses, body, pack } = unpacked(instantiate(shape, witness));
  return {
    witnesses: [witness, ...witnesses],
    body,
    pack: (proof) => node("pair", statement, witness, pack(proof)),
  };
}

/** Nothing unless the target is an `∃` whose body can be read in full. A hypothesis with cases is left out. */
export function existentialGoal(
  reader: Reader,
  { context, target, values, hypotheses }: Task,
): ExistentialGoal | undefined {
  const { witnesses, body, pack } = unpacked(target);
  if (witnesses.length === 0) return undefined;
  const formulas = new Formulas(reader);
  for (const each of values) formulas.bind(each);
  const variables = [...formulas.scope.keys()];
  formulas.isLossy = false;
  for (const each of witnesses) formulas.bind(each);
  const options = formulas.disjuncts(body, true);
  const unknowns = [...formulas.scope.values()];
  if (
    formulas.isLossy ||
    unknowns.length > variables.length + witnesses.length ||
    options.some(({ length }) => length === 0)
  )
    return undefined;
  const parameters = unknowns.map(({ symbol }, position) => parameter(symbol.sort, position));
  const general = (literals: readonly Literal[]): Literal[] =>
    replaceIn(literals, (part: Tree) => parameters[unknowns.indexOf(part)]);
  const premises = hypotheses.flatMap(({ type }) => {
    const { size } = formulas.scope;
    const [only, another] = formulas.disjuncts(type, true);
    return another === undefined && formulas.scope.size === size ? (only ?? []) : [];
  });
  const existence = {
    parameters: parameters.slice(0, variables.length),
    premises: general(premises),
    witnesses: parameters.slice(variables.length),
    options: options.map(general),
  };
  return { existence, variables, conclude };

  async function conclude(claim: Proof, derive: Deriver): Promise<Term> {
    const whole = quantified(existence.parameters.map(variableOf), claimAt(existence, existence.parameters));
    const statement = resultType(whole, variables);
    const denial = hypothesis(not(target));
    const met = hypothesis(body);
    const inner = [...context, ...witnesses];
    const facts = [
      { statement: not(body), proof: node("lambda", met, apply(denial, pack(met))) },
      ...formulas.erasures(inner),
    ];
    const laws: Term[] = [];
    for (const { type } of telescope("pi", statement, options.length).variables)
      laws.push(close("lambda", witnesses, await derive(inner, facts, resultType(type, witnesses))));
    const rest = {
      statement: resultType(statement, laws),
      proof: applyAll(claim(), [...variables, ...laws]),
    };
    const contradiction = await derive(context, [rest, ...formulas.erasures(context)], FALSITY);
    return apply(doubleNegation(target), node("lambda", denial, contradiction));
  }
}
