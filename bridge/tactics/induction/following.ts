// Induction that follows the recursion of a function in the goal. Its cases are those of the function's body, and
// each assumes the statement at just the arguments of the recursive calls there. A call of another member of its
// `mutual` group is followed in turn, as far as the calls that lead back.

import { type Equation, equals, reflexive } from "../../proof/rules/equation.ts";
import { analyse } from "../../proof/rules/logic.ts";
import { applyLambdas, type Fact, matchOf, select, unroll } from "../../proof/rules/steps.ts";
import { apply, applyAll, at, bare, close, hypothesis, spine, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isDictionary } from "../../term/dictionaries.ts";
import { isBool, isInt, type Library, libraryName } from "../../term/library.ts";
import { expose, freeVariables, Substituter } from "../../term/substitute.ts";
import { type Global, isBinding, node, type Term, type Variable } from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import { componentsOf } from "./recursion.ts";
import { byMeasure, type Closer, type Descent, type Stepwise } from "./stepwise.ts";
import { asHypotheses, type Task } from "./task.ts";

const MOST_CALLS = 2;
const MOST_CASES = 64;

/** The calls in a term that have all their arguments, and no variable but those in scope. */
function callsIn(whole: Term, scope: readonly Variable[]): Term[] {
  const [seen, calls] = [new Set<Term>(), [] as Term[]];
  const visit = (given: Term): void => {
    if (given.sort === "proof" || given.sort === "type" || seen.has(given)) return;
    seen.add(given);
    const term = expose(given);
    const isCall =
      term.kind === "apply" &&
      spine(term).head.kind === "global" &&
      freeVariables(term).every((each) => scope.includes(each)) &&
      expose(typeOf(term)).kind !== "pi";
    if (isCall && !calls.some((other) => same(other, term))) calls.push(term);
    if (isBinding(term)) [term.operands[0].type, term.operands[1]].forEach(visit);
    else if (term.kind !== "variable") term.operands.forEach(visit);
  };
  visit(whole);
  return calls;
}

function bodyOf(library: Library, call: Term): Term | undefined {
  const { head } = spine(call);
  const equation = head.kind === "global" ? library.companion(head.global, "equation") : undefined;
  return equation && !library.hides(head) ? unroll(call, equation)?.right : undefined;
}

export async function following(task: Task, library: Library, closer: Closer): Promise<Stepwise | undefined> {
  const isOnVariables = (call: Term): boolean => {
    const { head, values } = spine(call);
    const given = values.filter((each) => each.sort !== "proof" && !isDictionary(each)).map(bare);
    const isDistinct = given.every(
      (each, position) => each.kind === "variable" && given.indexOf(each) === position,
    );
    return isDistinct && libraryName(head) === undefined && bodyOf(library, call) !== undefined;
  };
  for (const call of callsIn(task.target, task.context).filter(isOnVariables).slice(0, MOST_CALLS)) {
    const measure = componentsOf(call);
    const subject = task.values.find((each) => freeVariables(...measure).includes(each));
    if (subject === undefined) continue;
    const proof = await byMeasure(task, library, subject, measure, (step) =>
      byCasesOf(step.rename(call), step, library, closer),
    );
    if (proof !== undefined)
      return { proof, subject, measure: measure.length === 1 ? measure[0] : undefined, followed: call };
  }
  return undefined;
}

/** How far one case has been followed. */
interface Path {
  /** The other members that the body at hand is inside. */
  readonly entered: readonly Global[];
  /** The bodies of their calls that are still to be split. */
  readonly waiting: readonly { readonly body: Term; readonly entered: readonly Global[] }[];
  /** The calls of the function itself so far. */
  readonly calls: readonly Term[];
}

/** Proves the step of the induction by the cases of the body of a call. */
async function byCasesOf(
  followed: Term,
  step: Descent,
  library: Library,
  closer: Closer,
): Promise<Term | undefined> {
  let count = 0;
  const { head } = spine(followed);
  const group = head.kind === "global" ? (head.global.recursion?.group ?? []) : [];
  const whole = bodyOf(library, followed);
  return (
    whole && split(whole, [...step.fixed, ...step.parameters], [], { waiting: [], calls: [], entered: [] })
  );

  /** `known` are the equations of the splits so far. */
  async function split(
    given: Term,
    context: readonly Variable[],
    known: readonly Equation[],
    path: Path,
  ): Promise<Term | undefined> {
    const body = applyLambdas(reflexive(given)).right;
    const match = matchOf(body);
    const subject = match?.head.kind === "cases" ? match.scrutinee : undefined;
    if (match === undefined || subject?.kind !== "variable" || isBool(subject.type) || isInt(subject.type))
      return onward(body, context, known, path);
    const taken = (equation: Equation): Term => select(library, match, equation)?.right ?? subject;
    const earlier = known.find(({ left }) => left === subject);
    if (earlier !== undefined) return split(taken(earlier), context, known, path);
    const shapes = alternatives(subject.type) ?? [];
    const branches: Term[] = [];
    for (const { fields, value } of shapes) {
      const link = hypothesis(equals(subject, value));
      const equation = { left: subject, right: value, proof: link };
      const proof = await split(taken(equation), [...context, ...fields, link], [...known, equation], path);
      if (proof === undefined) return undefined;
      branches.push(node("lambda", link, proof));
    }
    return analyse(subject, shapes, step.result, (_, link, index) => apply(at(branches, index), link));
  }

  function onward(
    body: Term,
    context: readonly Variable[],
    known: readonly Equation[],
    path: Path,
  ): Promise<Term | undefined> {
    const all = callsIn(body, context);
    const calls = [...path.calls, ...all.filter((call) => same(spine(call).head, head))];
    const partners = all.flatMap((call) => {
      const own = spine(call).head;
      const isNew =
        own.kind === "global" &&
        !same(own, head) &&
        group.includes(own.global) &&
        !path.entered.includes(own.global);
      const inner = isNew ? bodyOf(library, call) : undefined;
      return isNew && inner ? { body: inner, entered: [...path.entered, own.global] } : [];
    });
    const [next, ...waiting] = [...partners, ...path.waiting];
    return next === undefined
      ? finish(calls, context)
      : split(next.body, context, known, { waiting, calls, entered: next.entered });
  }

  async function finish(calls: readonly Term[], context: readonly Variable[]): Promise<Term | undefined> {
    if (++count > MOST_CASES) return undefined;
    const facts = calls.flatMap((call) => hypothesisAt(call) ?? []);
    const { names, supply } = asHypotheses(facts);
    const proof = await closer([...context, ...names], step.result);
    return proof && supply(proof);
  }

  /** What is not an argument stays as it is. Nothing if its type would then change. */
  function hypothesisAt(call: Term): Fact | undefined {
    const { parameters, assumed } = step;
    const [own, given] = [spine(followed).values.map(bare), spine(call).values.map(bare)];
    const { variables, body } = telescope("pi", assumed.type, parameters.length + 1);
    const [substituter, premises] = [new Substituter(), [] as Variable[]];
    const values: Term[] = [];
    for (const [position, each] of variables.entries()) {
      const parameter = parameters[position];
      if (each.mode === "proof" || parameter === undefined) {
        premises.push(substituter.rename(each));
        values.push(at(premises, premises.length - 1));
        continue;
      }
      const value = given[own.indexOf(parameter)] ?? parameter;
      if (!same(substituter.apply(each.type), typeOf(value))) return undefined;
      substituter.set(each, value);
      values.push(value);
    }
    return {
      proof: close("lambda", premises, applyAll(assumed, values)),
      statement: close("pi", premises, substituter.apply(body)),
    };
  }
}
