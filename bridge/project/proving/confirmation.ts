// The failure that a hole is reported with. A goal that is false in its context is `refuted` only if a run breaks it.

import type { Hole } from "../../elaborate/output.ts";
import { Unreached } from "../../elaborate/proofs/holes.ts";
import type { Diagnosis, Fault, Harm } from "../../evaluate/faults.ts";
import { localsOf } from "../../evaluate/inputs.ts";
import type { Locals } from "../../evaluate/interpreter.ts";
import { Tester, testStatement } from "../../evaluate/testing.ts";
import { showValue, type Value } from "../../evaluate/values.ts";
import { Failure } from "../../syntax/failure.ts";
import { introduce, SHADOWED, showGoal } from "../../syntax/goals.ts";
import { Printer, show } from "../../syntax/printer.ts";
import { Refutation, showAssignment } from "../../tactics/smt/counterexample.ts";
import { hypothesis, not, spine } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import type { Direction } from "../../term/parts.ts";
import { contains } from "../../term/substitute.ts";
import type { Global, Term, Variable } from "../../term/term.ts";
import { breachOf, conjunctAt, refinementMissed } from "./conjuncts.ts";
import type { Runs } from "./runs.ts";
import { strengthening } from "./strengthening.ts";

/** For a state at which a goal under a loop is false. It only says why the goal is not proved. */
const STEPS_FOR_A_STATE = 600_000;

export interface Inquiry {
  readonly library: Library;
  /** Nothing for a hole in a type or a `prop`. */
  readonly runs: Runs | undefined;
  /** Throws a `Failure` when time is up. */
  readonly tick: () => void;
}

/** `thrown` is what the hole's tactic threw. */
export function failureOf(inquiry: Inquiry, lemma: Global, hole: Hole, thrown: unknown): unknown {
  if (!(thrown instanceof Failure)) return thrown;
  if (thrown.cause !== "refuted" && thrown.cause !== "unknown") return placed(hole, thrown, []);
  const { library, runs, tick } = inquiry;
  const isExact = runs?.isExact(lemma) ?? true;
  const found = thrown instanceof Refutation ? thrown : undefined;
  const path = hole.tactic === "smt" ? thrown.part?.path : undefined;
  const isSettled = found !== undefined && !runs?.hasLoop && !hasShadowing(hole);
  const isRun = runs !== undefined && !(isExact && (runs.isTheorem || isSettled));
  const outcome = isRun ? inTime(() => runs.thoroughly(lemma, found?.values ?? new Map(), tick)) : undefined;
  if (runs !== undefined && typeof outcome === "object") return reached(inquiry, runs, outcome);
  const { context, target } = hole.goal;
  const steps = isRun ? STEPS_FOR_A_STATE : undefined;
  const trial =
    thrown.cause === "unknown"
      ? inTime(() => testStatement(library, context, target, tick, steps))
      : undefined;
  const large =
    trial?.kind === "false" ? new Refutation({ context: trial.context, values: trial.input }) : found;
  if (large === undefined) {
    const passes =
      typeof outcome === "number" && outcome > 0 ? outcome : trial?.kind === "false" ? 0 : trial?.passes;
    if (passes !== undefined) thrown.message += tested(passes);
    return placed(hole, isExact ? withLoopNamed(hole, thrown) : thrown, path ?? []);
  }
  const refutation = inTime(() => smallest(inquiry, large)) ?? large;
  const breach = (): readonly Direction[] =>
    breachOf(library, target, localsOf(refutation.values), tick).path;
  const way = (found && path) ?? inTime(breach) ?? [];
  if (isExact || runs === undefined) return placed(hole, refutation, way);
  const missing = inTime(() =>
    strengthening(library, runs, lemma, conjunctAt(target, way), refutation.values, tick),
  );
  return placed(hole, unreached(hole, runs, lemma, refutation, missing), way);
}

/** The failure of a declaration that a short run has found a fault in, before any tactic failed. */
export function failureByRun(inquiry: Inquiry, runs: Runs, fault: Fault): Failure {
  return reached(
    inquiry,
    runs,
    inTime(() => runs.diagnose(fault, inquiry.tick)) ?? { fault, harm: undefined },
  );
}

/** Nothing if time runs out. */
export function inTime<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

function hasShadowing({ goal }: Hole): boolean {
  const names = goal.context
    .filter(({ sort, name }) => sort === "term" && name !== "")
    .map(({ name }) => name);
  return new Set(names).size < names.length;
}

function tested(passes: number): string {
  if (passes === 0) return ". No test could tell whether the goal holds";
  return `. The goal held in ${passes === 1 ? "the one test" : `all ${passes} tests`} that could be made`;
}

function smallest({ library, tick }: Inquiry, { context, values }: Refutation): Refutation {
  return new Refutation({ context, values: new Tester(library, context, tick).shrink(values) });
}

/** Of a `let rec` that a goal calls, a tactic knows the result type and a few unfoldings. */
function withLoopNamed({ goal }: Hole, failure: Failure): Failure {
  const isLoop = (part: Term): boolean => part.kind === "global" && part.global.captured !== undefined;
  const hasLoop = (term: Term): boolean => isLoop(spine(term).head);
  const statements = [goal.target, ...goal.context.map(({ type }) => type)];
  if (failure.cause === "unknown" && statements.some((each) => contains(each, -1, hasLoop)))
    failure.message +=
      ". If it rests on the `let rec`, the inferred invariant is too weak: write one, and refine the result type";
  return failure;
}

/** With the goal narrowed to the conjunct that a path leads to. */
function placed(
  { goal, span, reword }: Hole,
  failure: Failure,
  path: readonly Direction[],
  printer?: Printer,
): Failure {
  const { opened, target, origin } = conjunctAt(goal.target, path);
  failure.span ??= span;
  failure.goal ??= showGoal([...goal.context, ...opened], target, printer);
  if (reword === undefined && target !== goal.target) {
    const part = `the part \`${failure.goal.at(-1)?.replace("⊢ ", "")}\` of`;
    failure.message = `${part} ${failure.cause === "refuted" ? "" : "this goal is not shown: "}${failure.message}`;
  }
  return Object.assign(reword?.(failure) ?? failure, { origin });
}

function listed(shown: Iterable<readonly [string, string]>): string {
  return [...shown].map(([name, value]) => `${name} = ${value}`).join(", ");
}

function reached(inquiry: Inquiry, runs: Runs, { fault, harm }: Diagnosis): Failure {
  const { lemma, callbacks = [] } = fault;
  const [hole, { parameters }] = [runs.holeOf(lemma), runs.program];
  const { context, target } = hole.goal;
  const isWhole = runs.isExact(lemma) && (runs.isTheorem || !(runs.hasLoop || hasShadowing(hole)));
  // A proof by induction is followed at values of its own, which no smaller input makes smaller.
  const tester = new Tester(inquiry.library, [...context, hypothesis(not(target))], inquiry.tick);
  const state = (isWhole ? inTime(() => tester.shrink(fault.state)) : undefined) ?? fault.state;
  const { path = [], witnesses = new Map<Variable, Value>() } =
    inTime(() => breachOf(inquiry.library, target, localsOf(state), inquiry.tick)) ?? {};
  const here = {
    context: [...context, ...witnesses.keys(), hypothesis(not(target))],
    values: new Map([...state, ...witnesses]),
  };
  const input = { context: parameters, values: new Map([...fault.input, ...callbacks]) };
  if (isWhole) return placed(hole, new Refutation(here), path);
  // The program's variables keep their names, and a quantifier's give way to them.
  const printer = new Printer();
  introduce(printer, context, target);
  const chosen = [...witnesses].map(
    ([each, value]) => [printer.name(each), showValue(value, each.type)] as const,
  );
  const failure = placed(hole, new Refutation(input), path, printer);
  const given = new Set(parameters.map(({ name }) => name));
  const outdated = new Set(
    context.flatMap((each) => (each.isVersion && printer.name(each) !== each.name ? printer.name(each) : [])),
  );
  const others = [...showAssignment([...context, hypothesis(not(target))], state)].filter(
    ([name, value]) =>
      failure.counterexample?.get(name) !== value &&
      value !== "<function>" &&
      (!outdated.has(name) || failure.goal?.at(-1)?.includes(name)) &&
      !(name.startsWith(SHADOWED) && given.has(name.replaceAll(SHADOWED, ""))),
  );
  if (witnesses.size > 0) failure.message += `, at ${listed(chosen)}`;
  if (others.length > 0) failure.message += `; the run gets here with ${listed(others)}`;
  if (harm === "none")
    failure.message +=
      ". Yet no run that was tried gives a wrong result or makes a bad call, so the invariant or the claim may be at fault, and not the code";
  else if (harm !== undefined) failure.message += inTime(() => consequence(inquiry, runs, fault, harm)) ?? "";
  return failure;
}

function consequence({ library, tick }: Inquiry, runs: Runs, fault: Fault, harm: Harm): string {
  const broken = (claim: Term, locals: Locals): string =>
    `\`${show(conjunctAt(claim, breachOf(library, claim, locals, tick).path).target)}\``;
  if (harm.kind === "call") {
    const { lemma, state } = harm.violation;
    const needed = broken(runs.holeOf(lemma).goal.target, localsOf(state));
    return lemma === fault.lemma ? "" : `. It goes on to a call that needs ${needed}, which is false there`;
  }
  const { result } = runs.program;
  const missed = refinementMissed(library, harm.result, result, localsOf(harm.input), tick);
  const claim = missed ? broken(missed.claim, missed.locals) : `its type, \`${show(result)}\``;
  return `. The result is ${showValue(harm.result, result)}, which breaks ${claim}`;
}

function unreached(
  hole: Hole,
  runs: Runs,
  lemma: Global,
  { counterexample }: Refutation,
  missing?: string,
): Failure {
  const approximation = runs.approximationAt(lemma);
  const state = counterexample?.size ? `${listed(counterexample)}, a state` : "a state";
  const tooWeak = (what: string, advice: string): Failure =>
    new Unreached(`${what} is too weak. The goal is false at ${state} that no tried run reaches. ${advice}`);
  if (hole.loop !== undefined && approximation.kind !== "function" && approximation.kind !== "exact") {
    const loop = hole.loop === "around" ? "this loop" : "a loop before this";
    const advice =
      missing === undefined
        ? "Add an `invariant` that rules that state out: nothing else is known of the variables that a loop assigns"
        : `Add \`invariant ${missing}\` to the loop around this, which rules that state out, and held at every turn of every run that was tried`;
    return tooWeak(`the invariant of ${loop}`, advice);
  }
  if (approximation.kind === "loop") {
    const advice = `Write an invariant for \`${approximation.name}\`, as a refined parameter or a proof parameter`;
    const alternative = "; or say more in its result type, which is all that is known of a recursive call";
    const subject = runs.hasInvariant(lemma) ? `the invariant of \`${approximation.name}\`` : undefined;
    if (missing !== undefined) {
      const tried = "which rules that state out, and held at every turn of every run that was tried";
      return tooWeak(
        subject ?? "the inferred invariant",
        `Add \`${missing}\` to the invariant of \`${approximation.name}\`, ${tried}`,
      );
    }
    const remedy = subject ? "Add to it what rules that state out" : advice;
    return tooWeak(subject ?? "the inferred invariant", hole.hidesCalls ? remedy + alternative : remedy);
  }
  if (approximation.kind === "recursor" && hole.followsMotive)
    return tooWeak("the inferred invariant", "Write a motive for the `natrec`");
  if (hole.hidesCalls) {
    const advice = "Say more in the result type, which is all that is known of the call";
    return tooWeak("the type of the recursive call", advice);
  }
  if (approximation.kind === "recursor") {
    const advice = "Say more in the motive, or in the type of the elements";
    return tooWeak("what is known at each step of the recursion", advice);
  }
  return tooWeak("the type of the function's argument", "Refine that type");
}
