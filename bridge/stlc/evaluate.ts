// The reference evaluator of λstlc: call by value, left to right, in the exception monad.
//
// It runs every definition from its body, the library's too. What is left to do is kept on a stack of its
// own, so any depth of recursion will do.

import { at } from "../term/build.ts";
import { type Cases, freeVariables, type Natrec, type Scope, type Term, type Variable } from "./terms.ts";

/** `null` is the unit, and a `bigint` a Nat. */
export type Value = null | bigint | Data | Procedure;

/** Built by a constructor or an injection; or a pair, whose index is 0. */
export interface Data {
  readonly kind: "data";
  readonly index: number;
  readonly fields: readonly Value[];
}

export type Procedure =
  | { readonly kind: "succ" }
  | { readonly kind: "closure"; readonly scope: Scope; readonly environment: Environment }
  | {
      readonly kind: "partial";
      readonly index: number;
      readonly arity: number;
      readonly fields: readonly Value[];
    };

export type Outcome = { readonly kind: "value"; readonly value: Value } | { readonly kind: "error" };

type Environment =
  { readonly variable: Variable; readonly value: Value; readonly outer: Environment } | undefined;

/** What the machine does next: hand on an outcome, evaluate a term, or take a step and then go on from its value. */
type Step =
  | Outcome
  | { readonly kind: "evaluate"; readonly term: Term; readonly environment: Environment }
  | { readonly kind: "bind"; readonly first: Step; readonly rest: (value: Value) => Step };

/**
 * Evaluates a well-typed term, given the values of its free variables.
 * `tick` is called at every step, and may throw to end the work.
 */
export function evaluate(
  term: Term,
  tick: () => void,
  free: ReadonlyMap<Variable, Value> = new Map(),
): Outcome {
  const pending: ((value: Value) => Step)[] = [];
  let step = enter({ variables: [...free.keys()], body: term }, [...free.values()], undefined);
  for (;;) {
    tick();
    switch (step.kind) {
      case "error":
        return step;
      case "evaluate":
        step = meaning(step.term, step.environment);
        break;
      case "bind":
        pending.push(step.rest);
        step = step.first;
        break;
      case "value": {
        const rest = pending.pop();
        if (rest === undefined) return step;
        step = rest(step.value);
      }
    }
  }
}

function give(value: Value): Step {
  return { kind: "value", value };
}

function bind(first: Step, rest: (value: Value) => Step): Step {
  return { kind: "bind", first, rest };
}

function run(term: Term, environment: Environment): Step {
  return { kind: "evaluate", term, environment };
}

/** Runs a body with its first variables at these values. */
function enter({ variables, body }: Scope, values: readonly Value[], outer: Environment): Step {
  let environment = outer;
  for (const [position, value] of values.entries()) {
    environment = { variable: at(variables, position), value, outer: environment };
  }
  return run(body, environment);
}

function meaning(term: Term, environment: Environment): Step {
  const after = (part: Term, rest: (value: Value) => Step): Step => bind(run(part, environment), rest);
  switch (term.kind) {
    case "variable":
      return give(lookUp(term, environment));
    case "unit":
      return give(null);
    case "zero":
      return give(0n);
    case "succ":
      return give({ kind: "succ" });
    case "error":
      return { kind: "error" };
    case "lambda":
      return give({ kind: "closure", scope: term.scope, environment });
    case "apply":
      return after(term.callee, (callee) => after(term.argument, (argument) => call(callee, argument)));
    case "pair":
      return after(term.first, (first) => after(term.second, (second) => give(data(0, [first, second]))));
    case "let":
      return after(term.value, (value) => enter(term.scope, [value], environment));
    case "letPair":
      return after(term.value, (pair) => enter(term.scope, viewOf(pair).fields, environment));
    case "inl":
    case "inr":
      return after(term.value, (value) => give(data(term.kind === "inl" ? 0 : 1, [value])));
    case "cases":
      return after(term.scrutinee, (scrutinee) => select(term, scrutinee, environment));
    case "natrec":
      return after(term.scrutinee, (count) =>
        iterate(term, natural(count), run(term.zero, environment), environment),
      );
    case "constant":
      return run(term.definition.body(), undefined);
    case "construct": {
      const { datatype, index } = term;
      const arity =
        datatype.kind === "data" ? at(datatype.datatype.constructors, index).fields.length : stuck();
      return give(constructed(index, arity, []));
    }
  }
}

function lookUp(variable: Variable, environment: Environment): Value {
  let entry = environment;
  while (entry !== undefined && entry.variable !== variable) entry = entry.outer;
  return entry === undefined ? stuck() : entry.value;
}

function call(callee: Value, argument: Value): Step {
  if (callee === null || typeof callee === "bigint" || callee.kind === "data") return stuck();
  switch (callee.kind) {
    case "succ":
      return give(natural(argument) + 1n);
    case "closure":
      return enter(callee.scope, [argument], callee.environment);
    case "partial":
      return give(constructed(callee.index, callee.arity, [...callee.fields, argument]));
  }
}

/** `count` more steps after `soFar`. Each runs whether or not the next uses its result. */
function iterate(term: Natrec, count: bigint, soFar: Step, environment: Environment): Step {
  if (count === 0n) return soFar;
  return bind(soFar, (result) =>
    iterate(term, count - 1n, enter(term.step, [result], environment), environment),
  );
}

/** Runs the branch for a value, after computing those recursive results that it mentions. */
function select(term: Cases, scrutinee: Value, environment: Environment): Step {
  const { index, fields } = viewOf(scrutinee);
  const branch = at(term.branches, index);
  const recursive = fields.filter((_, position) => at(branch.variables, position).type === term.domain);
  const from = (values: readonly Value[]): Step => {
    const field = recursive[values.length - fields.length];
    if (field === undefined) return enter(branch, values, environment);
    if (!freeVariables(branch.body).has(at(branch.variables, values.length))) return from([...values, null]);
    const descent = bind(give(field), (smaller) => select(term, smaller, environment));
    return bind(descent, (result) => from([...values, result]));
  };
  return from(fields);
}

function data(index: number, fields: readonly Value[]): Data {
  return { kind: "data", index, fields };
}

function constructed(index: number, arity: number, fields: readonly Value[]): Value {
  return fields.length === arity ? data(index, fields) : { kind: "partial", index, arity, fields };
}

/** A value as its constructor built it. */
function viewOf(value: Value): Data {
  if (typeof value === "bigint") return value === 0n ? data(0, []) : data(1, [value - 1n]);
  return value?.kind === "data" ? value : stuck();
}

function natural(value: Value): bigint {
  return typeof value === "bigint" ? value : stuck();
}

function stuck(): never {
  throw new Error("evaluation is stuck: the term is not well typed");
}
