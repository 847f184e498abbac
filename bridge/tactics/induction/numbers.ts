// What linear arithmetic makes of a branch: a contradiction, a literal that follows, or numbers that are equal.

import {
  isConstructed,
  isNumeric,
  isVariable,
  type Literal,
  parameter,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { at, lazy } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { type Branch, betweenFields } from "./branch.ts";
import {
  apart,
  assume,
  deny,
  differences,
  keyOf,
  mapSides,
  onlyDifference,
  opposite,
  type Premise,
  type Proof,
  replaceIn,
  violation,
} from "./clauses.ts";
import { type Decision, decide, isConnective } from "./linear.ts";
import { isArithmetic, type Theory } from "./theory.ts";

const MOST_COMPARISONS = 12;

function isAboutNumbers({ left, right }: Literal): boolean {
  return (
    isNumeric(left) ||
    left.symbol.sort.isOrdered === true ||
    isConnective(left) ||
    left.symbol.kind === "primitive" ||
    right.symbol.kind === "primitive"
  );
}

/** Where two calls differ, and are the same but for one number, those numbers differ. */
export function numericFacts(facts: readonly Premise[]): Premise[] {
  return facts.flatMap((fact) => {
    const inner = isArithmetic(fact.left) ? undefined : onlyDifference(fact);
    const within = inner === undefined ? [] : numericFacts([betweenFields(fact, inner)]);
    return isAboutNumbers(fact) ? [fact, ...within] : within;
  });
}

/** The literals with a parameter for each call and variable, and what the parameters stand for. */
function abstracted(literals: readonly Literal[]): { general: Literal[]; values: Tree[] } {
  const values: Tree[] = [];
  const general = replaceIn(literals, (part) => {
    if (isArithmetic(part) || isConnective(part)) return undefined;
    if (!values.includes(part)) values.push(part);
    return parameter(part.symbol.sort, values.indexOf(part));
  });
  return { general, values };
}

export function decisionOn(theory: Theory, literals: readonly Literal[]): Decision {
  theory.meter.spend(literals.length);
  const { general } = abstracted(literals);
  return obtain(theory.decisions, keyOf(general), () => decide(general, theory.meter));
}

/** A proof of ⊥ from some facts about numbers. */
export function byLinearArithmetic(theory: Theory, facts: readonly Premise[]): Proof | undefined {
  const core =
    facts.length === 0 ? undefined : decisionOn(theory, facts).core?.map((each) => at(facts, each));
  if (core === undefined) return undefined;
  return lazy(() => {
    const { general, values } = abstracted(core);
    const parameters = values.map(({ symbol }, position) => parameter(symbol.sort, position));
    const law = obtain(theory.numerical, keyOf(general), () =>
      theory.state({ parameters, literals: general }, { kind: "solver" }),
    );
    const proofs = core.map(({ proof }) => proof);
    return violation(theory.reader.library, law, values, proofs);
  });
}

export function isNumerical({ rewriter }: Branch, literal: Literal): boolean {
  return isAboutNumbers(mapSides(literal, (side) => rewriter.normalForm(side)));
}

/** A literal about numbers as a fact, if it follows from those of a branch. */
export function entailed(branch: Branch, literal: Literal): Premise | undefined {
  if (!isNumerical(branch, literal)) return undefined;
  const denial = assume(opposite(literal));
  const facts = [...numericFacts(branch.facts), branch.simplified(denial)];
  const refutation = byLinearArithmetic(branch.theory, facts);
  return refutation && { ...literal, proof: lazy(() => deny(denial, refutation())) };
}

/** An equation between numbers that makes two calls the same, or more alike, and that rewriting has missed. */
export function hiddenEquation(branch: Branch): Premise | undefined {
  const calls = [...branch.parts].filter((part) => !isArithmetic(part) && part.operands.length > 0);
  const hasBounds = branch.facts.some(({ left }) => left.symbol.kind === "primitive");
  const candidates = new Map<string, Literal>();
  for (const [position, one] of calls.entries())
    for (const other of calls.slice(0, position).filter(({ symbol }) => symbol === one.symbol))
      for (const { left, right } of differences(apart(one, other))) {
        const isPlain = (side: Tree): boolean =>
          isConstructed(side) ? side.operands.every(isPlain) : side.symbol.kind !== "primitive";
        const isWorthwhile =
          !isPlain(left) || !isPlain(right) || (hasBounds && [left, right].every(isVariable));
        const literal = opposite(apart(left, right, false));
        if ((isNumeric(left) || left.symbol.sort.isOrdered) && isWorthwhile)
          candidates.set(keyOf([literal]), literal);
      }
  for (const literal of [...candidates.values()].slice(0, MOST_COMPARISONS)) {
    const fact = entailed(branch, literal);
    if (fact !== undefined) return fact;
  }
  return undefined;
}
