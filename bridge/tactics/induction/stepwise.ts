// Induction whose cases are left to `smt`. It finds no lemmas, but it takes any goal: one with quantifiers,
// refinements or ghosts, or whose functions recurse on a measure.

import { compileProof } from "../../proof/recursion/fuel.ts";
import { type Measure, precedes } from "../../proof/recursion/order.ts";
import { occurrences } from "../../proof/rules/transport.ts";
import { apply, applyAll, at, close, hypothesis, motive } from "../../term/build.ts";
import { isDictionaryType } from "../../term/dictionaries.ts";
import { isInt, isNat, type Library, libraryName } from "../../term/library.ts";
import { nestedType } from "../../term/nesting.ts";
import { expose, freeVariables, mentions, Substituter, substitute } from "../../term/substitute.ts";
import { node, type Term, type Variable } from "../../term/term.ts";
import { alternatives, eliminate } from "../../term/typing.ts";
import { quantified } from "./clauses.ts";
import { type Leaf, nestedInduction } from "./nested.ts";
import { hasQuantifier } from "./relevance.ts";
import { proveEach, type Task } from "./task.ts";

/** Proves a target in a context, or gives up. */
export type Closer = (context: readonly Variable[], target: Term) => Promise<Term | undefined>;

export interface Stepwise {
  readonly proof: Term;
  readonly subject: Variable;
  readonly measure: Term | undefined;
  /** The call whose recursion gave the cases, if one did. */
  readonly followed?: Term;
}

/** The step of an induction on a measure, over copies of the variables that may change. */
export interface Descent {
  readonly fixed: readonly Variable[];
  readonly parameters: readonly Variable[];
  /** The statement at all values of the parameters whose measure is smaller. */
  readonly assumed: Variable;
  readonly result: Term;
  /** A term of the task, at the parameters. */
  readonly rename: (term: Term) => Term;
}

const MOST_SUBJECTS = 4;

export function isStructural({ type }: Variable): boolean {
  if (nestedType(type) !== undefined) return true;
  return alternatives(type)?.some(({ recursive }) => recursive.length > 0) === true;
}

/** The variables that there could be induction on, the numbers last. */
export function subjectsOf({ target, hypotheses, values }: Task): Variable[] {
  const mentioned = freeVariables(target, ...hypotheses.map(({ type }) => type));
  const isNumber = ({ type }: Variable): number => Number(isNat(type) || isInt(type));
  return values
    .filter((each) => mentioned.includes(each) && (isStructural(each) || isInt(each.type)))
    .sort((one, other) => isNumber(one) - isNumber(other))
    .slice(0, MOST_SUBJECTS);
}

export async function stepwise(task: Task, library: Library, closer: Closer): Promise<Stepwise | undefined> {
  const isAside = (subject: Variable): number => Number(occurrences(task.target, subject) === undefined);
  const subjects = subjectsOf(task).sort((one, other) => isAside(one) - isAside(other));
  const atOnce = ({ fixed, parameters, assumed, result }: Descent): Promise<Term | undefined> =>
    closer([...fixed, ...parameters, assumed], result);
  // A quantified hypothesis may lead from a number to any smaller one, as that of a heap does, with all else the same.
  const [first] = subjects;
  if (first !== undefined && isNat(first.type) && task.hypotheses.some(({ type }) => hasQuantifier(type))) {
    const proof = await byMeasure(task, library, first, [first], atOnce, "alone");
    if (proof !== undefined) return { proof, subject: first, measure: first };
  }
  for (const subject of subjects.filter(isStructural)) {
    const proof = await structurally(task, library, subject, closer);
    if (proof !== undefined) return { proof, subject, measure: undefined };
  }
  for (const subject of subjects) {
    const measure = measureOf(library, subject);
    const proof = measure && (await byMeasure(task, library, subject, [measure], atOnce));
    if (proof !== undefined) return { proof, subject, measure };
  }
  return undefined;
}

function measureOf(library: Library, subject: Variable): Term | undefined {
  const type = expose(subject.type);
  if (isInt(type)) return library.call("toNat", subject);
  if (libraryName(type) === "List") return apply(library.instance("length", ...type.operands), subject);
  return isNat(type) ? subject : undefined;
}

/** All the values that may change with the subject, and the hypotheses about them. Functions stay as they are. */
function split(
  { context }: Task,
  subject: Variable,
  extent?: "alone",
): { fixed: Variable[]; general: Variable[] } {
  const needed = freeVariables(subject.type);
  const general: Variable[] = [];
  for (const each of context) {
    const isFree =
      each.sort === "term" &&
      !isDictionaryType(each.type) &&
      !needed.includes(each) &&
      expose(each.type).kind !== "pi";
    if (
      (extent === "alone" ? each === subject : isFree) ||
      (each.mode !== "type" && mentions(each.type, general))
    )
      general.push(each);
  }
  return { fixed: context.filter((each) => !general.includes(each)), general };
}

async function structurally(
  task: Task,
  library: Library,
  subject: Variable,
  closer: Closer,
): Promise<Term | undefined> {
  const { fixed, general } = split(task, subject);
  const others = general.filter((each) => each !== subject);
  const claim = (value: Term): Term => substitute(quantified(others, task.target), [subject], [value]);
  const shapes = alternatives(subject.type) ?? [];
  const nested = nestedType(subject.type) && nestedInduction(library, subject.type);
  const leaves =
    nested?.leaves ??
    shapes.map((each) => ({ ...each, smaller: each.recursive.map((own) => at(each.fields, own)) }));
  const branches = await proveEach<Leaf, Term>(leaves, async ({ fields, smaller, value }) => {
    const hypotheses = smaller.map((part) => hypothesis(claim(part)));
    const proof = await closer([...fixed, ...fields, ...hypotheses], claim(value));
    return proof && close("lambda", hypotheses, proof);
  });
  if (branches === undefined) return undefined;
  const branch = (index: number, results: readonly Term[]): Term => applyAll(at(branches, index), results);
  const analysis =
    nested?.build(subject, claim, branch) ??
    eliminate(motive(subject.type, claim), subject, shapes, (_, results, index) => branch(index, results));
  return applyAll(analysis, others);
}

export async function byMeasure(
  task: Task,
  library: Library,
  subject: Variable,
  measure: Measure,
  prove: (step: Descent) => Promise<Term | undefined>,
  extent?: "alone",
): Promise<Term | undefined> {
  const { fixed, general } = split(task, subject, extent);
  const outer = new Substituter();
  const parameters = general.map((each) => outer.rename(each));
  const inner = new Substituter();
  const smaller = general.map((each) => inner.rename(each));
  const current = measure.map((each) => outer.apply(each));
  const descent = hypothesis(
    precedes(
      library,
      measure.map((each) => inner.apply(each)),
      current,
    ),
  );
  const claim = close("pi", [...smaller, descent], inner.apply(task.target));
  const [self, assumed] = [hypothesis(claim), hypothesis(claim)];
  const result = outer.apply(task.target);
  const proof = await prove({ fixed, parameters, assumed, result, rename: (term) => outer.apply(term) });
  if (proof === undefined) return undefined;
  const body = apply(node("lambda", assumed, proof), self);
  return applyAll(
    compileProof(library, {
      parameters,
      result,
      measure: at(current, 0),
      later: current.slice(1),
      self,
      body,
    }),
    general,
  );
}
