// A goal as `auto` sees it: with its `∀` introduced, its subsets opened, and the theorems that bear on it.

import type { Goal } from "../../elaborate/output.ts";
import { type Equation, equals } from "../../proof/rules/equation.ts";
import { analyse } from "../../proof/rules/logic.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { apply, applyAll, close, hypothesis } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { asSubset } from "../../term/subsets.ts";
import { expose, freeVariables, Substituter } from "../../term/substitute.ts";
import { type Global, node, type Term, type Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";
import { instancesOf } from "../polymorphism.ts";
import type { Solver } from "../smt/query.ts";
import { type Resources, smt } from "../smt/tactic.ts";

/** A theorem at some types. */
export interface Known extends Fact {
  /** Nothing for one of the facts that the user gave. */
  readonly global: Global | undefined;
}

export class Task {
  readonly context: readonly Variable[];
  readonly target: Term;
  /** The hypotheses that stand for the user's facts. */
  readonly facts: readonly Variable[];
  /** The user's polymorphic facts, and then earlier theorems. */
  readonly known: readonly Known[];
  /** For each value of a subset type, its equation with the pair that it has been taken apart into. */
  readonly opened = new Map<Term, Equation>();
  /** A proof of the goal, from one of the target. */
  readonly close: (proof: Term) => Term;

  constructor(goal: Goal, theorems: readonly Global[]) {
    const renamer = new Substituter();
    const introduced: Variable[] = [];
    let rest = goal.target;
    for (let shape = expose(rest); shape.kind === "pi"; shape = expose(rest)) {
      if (expose(shape.operands[1]).kind === "falsity") break;
      introduced.push(renamer.rename(shape.operands[0]));
      rest = shape.operands[1];
    }
    const context = [...goal.context, ...introduced];
    const scopes: ((proof: Term) => Term)[] = [(proof) => close("lambda", introduced, proof)];
    for (const value of context) {
      const [shape] = value.sort === "term" && asSubset(value.type) ? (alternatives(value.type) ?? []) : [];
      if (shape === undefined) continue;
      const link = hypothesis(equals(value, shape.value));
      context.push(...shape.fields, link);
      this.opened.set(value, { left: value, right: shape.value, proof: link });
      scopes.push((proof) =>
        analyse(value, [shape], this.target, (_, own) => apply(node("lambda", link, proof), own)),
      );
    }
    this.close = (proof) => scopes.reduceRight((body, scope) => scope(body), proof);
    this.context = context;
    this.target = renamer.apply(rest);
    this.facts = goal.facts;
    const inSight = [...this.context.map((each) => (each.mode === "proof" ? each.type : each)), this.target];
    const given = goal.lemmas ?? [];
    this.known = [...new Set([...given, ...theorems])].flatMap((global) =>
      instancesOf([global], inSight).map((fact) => ({
        ...fact,
        global: given.includes(global) ? undefined : global,
      })),
    );
  }

  get hypotheses(): Variable[] {
    return this.context.filter(({ mode }) => mode === "proof");
  }

  get values(): Variable[] {
    return this.context.filter(({ sort, type }) => sort === "term" && !isDictionaryType(type));
  }
}

export type Tactic<Own extends Resources> = (goal: Goal, resources: Own) => Promise<Term>;

/** Hypotheses that stand for some facts. `supply` puts the facts' own proofs in their place. */
export function asHypotheses(facts: readonly Fact[]): { names: Variable[]; supply: (proof: Term) => Term } {
  const names = facts.map(({ statement }) => hypothesis(statement));
  const proofs = facts.map(({ proof }) => proof);
  return { names, supply: (proof) => applyAll(close("lambda", names, proof), proofs) };
}

/** Runs a tactic with some facts as further hypotheses. The context need not have what only the facts mention. */
export async function withFacts<Own extends Resources>(
  tactic: Tactic<Own>,
  context: readonly Variable[],
  facts: readonly Fact[],
  target: Term,
  resources: Own,
): Promise<Term> {
  const { names, supply } = asHypotheses(facts);
  const mentioned = freeVariables(target, ...names.map(({ type }) => type));
  const outer = mentioned.filter((each) => !context.includes(each));
  return supply(await tactic({ context: [...outer, ...context, ...names], facts: names, target }, resources));
}

/** A proof for each case, or nothing. The last goes first, since the steps fail more often than the bases. */
export async function proveEach<Case, Result>(
  cases: readonly Case[],
  prove: (each: Case) => Promise<Result | undefined>,
): Promise<Result[] | undefined> {
  const proofs: Result[] = [];
  for (const each of cases.toReversed()) {
    const proof = await prove(each);
    if (proof === undefined) return undefined;
    proofs.unshift(proof);
  }
  return proofs;
}

/** Gives a search so much counted work. Nothing if it gives up; a refutation is thrown on if `isDecisive`. */
export async function briefly<Own extends Resources, Result>(
  resources: Own,
  work: number,
  search: (resources: Own) => Promise<Result>,
  isDecisive = false,
): Promise<Result | undefined> {
  const { budget } = resources;
  if (budget.remaining <= 0) budget.expire();
  try {
    return await search({ ...resources, budget: budget.limited(work) });
  } catch (error) {
    const isOver =
      error instanceof Failure && (error.cause === "unknown" || (error.cause === "refuted" && !isDecisive));
    if (!isOver) throw error;
    return budget.remaining <= 0 ? budget.expire() : undefined;
  }
}

/** `smt`, giving up early. */
export function quickly(goal: Goal, resources: Resources): Promise<Term> {
  return smt(goal, { ...resources, isQuick: true });
}

/** A tactic that gives up after so many queries to Z3. */
export function rationed(tactic: Tactic<Resources>, most: number): Tactic<Resources> {
  return (goal, resources) => {
    let queries = 0;
    const solve: Solver["solve"] = (question, limit) =>
      ++queries > most
        ? fail("unknown", undefined, "`smt` needs more queries")
        : resources.solver.solve(question, limit);
    return tactic(goal, { ...resources, solver: { solve } });
  };
}
