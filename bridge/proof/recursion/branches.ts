// What is known of an `if`, a `match` or a `let` that has a recursive call in a branch, said without that call.
// For `if n = 0 then 0 else f (n - 1) + 1`, with X for the whole:   n = 0 ∧ X = 0  ∨  n ≠ 0 ∧ ∃ r, X = r + 1.

import { and, apply, at, close, hypothesis, spine } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { expose, instantiate, mentions, Substituter } from "../../term/substitute.ts";
import { isBinding, node, type Term, UNIT, type Variable, variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { type Equation, equals, proofOf, reflexive, transitive } from "../rules/equation.ts";
import { analyse } from "../rules/logic.ts";
import { applyLambdas, type Fact, matchOf, select } from "../rules/steps.ts";
import { partsOf } from "../rules/transport.ts";

/** Nothing if the term has no branches that can be taken. The statement has the term itself in place of X. */
export function byBranches(library: Library, choice: Term, callees: readonly Variable[]): Fact | undefined {
  return onward(library, reflexive(choice), callees);
}

/** What the left side of an equation is, in each branch of its right side. */
function onward(library: Library, chain: Equation, callees: readonly Variable[]): Fact | undefined {
  const choice = chain.right;
  const after = (step: Equation): Fact => {
    const next = transitive(chain, step);
    const isOpen =
      mentions(next.right, callees) && !mentions(matchOf(next.right)?.scrutinee ?? UNIT, callees);
    return (isOpen ? onward(library, next, callees) : undefined) ?? withoutCalls(library, next, callees);
  };
  const match = matchOf(choice);
  if (match === undefined) {
    const entered = applyLambdas(reflexive(choice));
    return entered.proof && after(entered);
  }
  const { scrutinee } = match;
  const shapes = match.head.kind === "natrec" ? [] : (alternatives(typeOf(scrutinee)) ?? []);
  const cases = shapes.flatMap(({ fields, value }) => {
    const link = hypothesis(equals(scrutinee, value));
    const taken = select(library, match, { left: scrutinee, right: value, proof: link });
    if (taken === undefined) return [];
    const [rest, bound] = [after(taken), [...fields, link]];
    const renamer = new Substituter();
    const own = bound.map((each) =>
      renamer.rename(each, each.name, each.mode === "proof" ? "proof" : "ghost"),
    );
    const statement = close("sigma", own, renamer.apply(rest.statement));
    return { link, statement, proof: packed(statement, bound, rest.proof) };
  });
  if (cases.length === 0 || cases.length < shapes.length) return undefined;
  const tails = cases.map(({ statement }) => statement);
  for (let index = tails.length - 2; index >= 0; index--)
    tails[index] = node("sum", at(tails, index), at(tails, index + 1));
  const proof = analyse(scrutinee, shapes, at(tails, 0), (_, link, index) => {
    const own = at(cases, index);
    const here = apply(node("lambda", own.link, own.proof), link);
    const start = index === cases.length - 1 ? here : node("inl", at(tails, index), here);
    return tails.slice(0, index).reduceRight((inner, tail) => node("inr", tail, inner), start);
  });
  return { statement: at(tails, 0), proof };
}

/** An equation, with `∃` over each call on its right side, and over each choice that has one in a branch. */
function withoutCalls(library: Library, equation: Equation, callees: readonly Variable[]): Fact {
  const [parts, facts, seen] = [[] as Term[], [] as Fact[], new Set<Term>()];
  const isInBranch = (part: Term): boolean => isBinding(part) && mentions(part, callees);
  const visit = (term: Term): void => {
    if (term.sort !== "term" || isBinding(term) || seen.has(term) || !mentions(term, callees)) return;
    seen.add(term);
    const { head, values } = spine(term);
    const inner = [...(head === term ? partsOf(term) : isBinding(head) ? [head] : partsOf(head)), ...values];
    inner.forEach(visit);
    const isChoice = inner.some(isInBranch);
    if (isChoice || callees.some((each) => each === head)) parts.push(term);
    const fact = isChoice ? byBranches(library, term, callees) : undefined;
    if (fact !== undefined) facts.push(fact);
  };
  visit(equation.right);
  const substituter = new Substituter();
  for (const each of callees) substituter.set(each, each);
  const variables = parts.map((part) => {
    const own = variable("", "ghost", substituter.apply(typeOf(part)));
    substituter.replace(part, own);
    return own;
  });
  const claims = facts.map(({ statement }) => substituter.apply(statement));
  const whole = claims.reduceRight(
    (rest, each) => and(each, rest),
    equals(equation.left, substituter.apply(equation.right)),
  );
  const statement = close("sigma", variables, whole);
  return {
    statement,
    proof: packed(statement, [...parts, ...facts.map(({ proof }) => proof)], proofOf(equation)),
  };
}

/** Proves some `∃` and `∧`, one inside another, from their first parts and a proof of what is left. */
function packed(statement: Term, [first, ...others]: readonly Term[], last: Term): Term {
  const shape = expose(statement);
  if (first === undefined || shape.kind !== "sigma") return last;
  return node("pair", statement, first, packed(instantiate(shape, first), others, last));
}
