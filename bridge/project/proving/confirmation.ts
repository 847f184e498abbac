// The failure that a hole is reported with. A goal that is false in its context is `refuted` only if a run breaks it.

import type { Hole, Product } from "../../elaborate/output.ts";
import { Unreached } from "../../elaborate/proofs/holes.ts";
import { constantsIn } from "../../evaluate/inputs.ts";
import type { Program, Watch } from "../../evaluate/monitor.ts";
import { type Fault, findFault, testStatement } from "../../evaluate/testing.ts";
import type { Assignment, Value } from "../../evaluate/values.ts";
import { Failure } from "../../syntax/failure.ts";
import { showGoal } from "../../syntax/printer.ts";
import { Refutation, showAssignment } from "../../tactics/smt/counterexample.ts";
import { spine, telescope } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { contains } from "../../term/substitute.ts";
import type { Global, Term, Variable } from "../../term/term.ts";
import { resultType } from "../../term/typing.ts";
import { type Approximation, positionsIn } from "./approximation.ts";

interface Obligation {
  readonly global: Global;
  readonly hole: Hole;
}

/** `products` are all that was made for the declaration, and `error` is what the hole's tactic threw. */
export function failureOf(
  library: Library,
  products: readonly Product[],
  failed: Obligation,
  thrown: unknown,
  tick: () => void,
): unknown {
  if (!(thrown instanceof Failure)) return thrown;
  const { hole } = failed;
  const error = thrown.cause === "unknown" ? (refutationOf(library, hole, tick) ?? thrown) : thrown;
  const owner = failed.global.name.replace(/#\d+$/, "");
  const main = products.find(({ global }) => global.name === owner)?.global;
  if (!["refuted", "unknown"].includes(error.cause) || main?.body === undefined) return placed(hole, error);
  const parts = products.map(({ global }) => global).filter(({ kind }) => kind === "definition");
  const positions = positionsIn(main, parts);
  const approximation = positions.get(failed.global)?.approximation ?? { kind: "exact" };
  if (approximation.kind === "exact" && !hole.hidesCalls) return placed(hole, withLoopNamed(hole, error));
  const hints = error instanceof Refutation ? error.values : new Map<Variable, Value>();

  const obligations = products.flatMap(({ global, hole }) => (hole === undefined ? [] : { global, hole }));
  // The earlier ones are proved. A later one may be the fault that kept a better invariant from being inferred.
  const later = obligations.slice(obligations.findIndex(({ global }) => global === failed.global) + 1);
  const watchOf = ({ global, hole }: Obligation): [Global, Watch] => {
    // A motive that the user did not write is only a guess, and it is no fault to miss it on the way.
    const around = hole.followsMotive ? positions.get(global)?.natrec : undefined;
    return [global, { variables: variablesOf(hole), target: hole.goal.target, around }];
  };
  const { variables: parameters, body } = telescope("lambda", main.body);
  const numbers = [...hints.values()].filter((value) => typeof value === "bigint");
  const program: Program = {
    parameters,
    body,
    result: resultType(main.statement, parameters),
    parts,
    hints,
    constants: [...new Set([...constantsIn(library, [main.statement, main.body]), ...numbers])],
  };
  const groups = [[failed], later].map((group) => new Map(group.map(watchOf)));
  const first = modelOf(parameters, hole, hints);
  const fault = findFault(library, program, groups, first, tick);
  if (fault === undefined)
    return placed(hole, error instanceof Refutation ? unreached(hole, approximation, error) : error);
  return reached((later.find(({ global }) => global === fault.lemma) ?? failed).hole, parameters, fault);
}

/** A tactic that gives up advises how to prove its goal, so the goal is tested first. */
function refutationOf(library: Library, { goal }: Hole, tick: () => void): Refutation | undefined {
  const trial = testStatement(library, goal.context, goal.target, tick);
  return trial.kind === "false"
    ? new Refutation({ values: trial.input, shown: showAssignment(trial.parameters, trial.input) })
    : undefined;
}

function variablesOf({ goal }: Hole): Variable[] {
  return goal.context.filter(({ mode }) => mode !== "type");
}

/** The solver's values for the parameters, which are the first variables of a goal in the body. */
function modelOf(parameters: readonly Variable[], hole: Hole, values: Assignment): Map<Variable, Value> {
  const [own, input] = [variablesOf(hole), new Map<Variable, Value>()];
  for (const [position, parameter] of parameters.entries()) {
    const copy = own[position];
    const value = copy?.name === parameter.name ? values.get(copy) : undefined;
    if (value !== undefined) input.set(parameter, value);
  }
  return input;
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

function placed({ goal, span, reword }: Hole, failure: Failure): Failure {
  failure.span ??= span;
  failure.goal ??= showGoal(goal.context, goal.target);
  return reword?.(failure) ?? failure;
}

function listed(shown: Iterable<readonly [string, string]>): string {
  return [...shown].map(([name, value]) => `${name} = ${value}`).join(", ");
}

function reached(hole: Hole, parameters: readonly Variable[], { input, state }: Fault): Failure {
  const failure = placed(hole, new Refutation({ values: input, shown: showAssignment(parameters, input) }));
  const others = [...showAssignment(hole.goal.context, state)].filter(
    ([name, value]) => failure.counterexample?.get(name) !== value && value !== "<function>",
  );
  if (others.length > 0) failure.message += `; the run gets here with ${listed(others)}`;
  return failure;
}

function unreached(hole: Hole, approximation: Approximation, { counterexample }: Refutation): Failure {
  const state = counterexample?.size ? `${listed(counterexample)}, a state` : "a state";
  const tooWeak = (what: string, advice: string): Failure =>
    new Unreached(`${what} is too weak. The goal is false at ${state} that no tried run reaches. ${advice}`);
  if (approximation.kind === "loop") {
    const advice = `Write an invariant for \`${approximation.name}\`, as a refined parameter or a proof parameter`;
    const alternative = "; or say more in its result type, which is all that is known of a recursive call";
    return tooWeak("the inferred invariant", hole.hidesCalls ? advice + alternative : advice);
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
