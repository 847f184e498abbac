// Guesses what gets smaller in a recursive function. The guess is proved like any other `decreasing`.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import { pairsOf } from "../pairs.ts";
import { INT } from "../smtlib/sorts.ts";
import { type Definition, type Term, use, type Variable } from "../smtlib/tree.ts";

/** A sum of multiples of variables, and of 1. A variable of a datatype stands for its size. */
export type Linear = ReadonlyMap<Variable | 1, bigint>;

export type Measure =
  | { readonly kind: "sizes"; readonly variables: readonly Variable[] }
  | { readonly kind: "integer"; readonly sum: Linear };

interface Recursion {
  /** By how much each parameter goes down, where that is known. */
  readonly drops: ReadonlyMap<Variable, Linear | undefined>;
  /** Sums that are positive wherever the call is made. A measure must suit every call, so only the first needs them. */
  readonly guards: readonly Linear[];
}

const constant = (value: bigint): Linear => new Map([[1, value]]);

function plus(left: Linear | undefined, right: Linear | undefined, factor = 1n): Linear | undefined {
  if (left === undefined || right === undefined) return undefined;
  const sum = new Map(left);
  for (const [key, value] of right) sum.set(key, (sum.get(key) ?? 0n) + factor * value);
  return new Map([...sum].filter(([, value]) => value !== 0n));
}

export function measureOf(definition: Definition, body: Term): Measure {
  const steps = new StepLimit(definition.span);
  const recursions = recursionsIn(definition, body, steps);
  const decreases = (sum: Linear): boolean =>
    recursions.every(({ drops }) => {
      steps.spend();
      let total: Linear | undefined = new Map();
      for (const [key, factor] of sum) if (key !== 1) total = plus(total, drops.get(key), factor);
      return (
        (total?.get(1) ?? 0n) > 0n &&
        [...(total ?? [])].every(([key, value]) => key === 1 || (value > 0n && key.sort !== INT))
      );
    });
  const sumOf = (variables: readonly Variable[]): Linear => new Map(variables.map((each) => [each, 1n]));
  const data = definition.variables.filter(
    (each) => each.sort.datatype !== undefined && recursions.every(({ drops }) => drops.get(each)),
  );
  const variables = [...data.map((each) => [each]), ...pairsOf(data), data].find((some) =>
    decreases(sumOf(some)),
  );
  if (variables !== undefined) return { kind: "sizes", variables };
  const integers = definition.variables.filter(({ sort }) => sort === INT).map((each) => sumOf([each]));
  const sum = [...recursions.flatMap(({ guards }) => guards), ...integers].find(decreases);
  if (sum !== undefined) return { kind: "integer", sum };
  const reason = "no argument, sum of sizes or tested integer gets smaller in every call";
  return fail("termination", definition.span, `\`${definition.name}\` is not known to terminate: ${reason}`);
}

function recursionsIn(definition: Definition, body: Term, steps: StepLimit): Recursion[] {
  const recursions: Recursion[] = [];
  const known = new Map<Variable, Term>();
  const guards: Linear[] = [];

  const linear = (term: Term): Linear | undefined => {
    steps.spend();
    const [first = term, second] = term.operands;
    if (term.kind === "numeral") return constant(term.value);
    if (term.kind === "variable") {
      const value = known.get(term.variable);
      return (value && linear(value)) ?? new Map([[term.variable, 1n]]);
    }
    if (term.kind === "call" && term.callee.kind === "constructor") {
      const { domain, sort } = term.callee;
      const parts = term.operands.filter((_, position) => domain[position] === sort);
      return parts.reduce<Linear | undefined>(
        (sum, part) => plus(sum, linear(part)),
        constant(parts.length > 0 ? 1n : 0n),
      );
    }
    const operator = term.kind === "operation" ? term.operator : term.kind === "call" ? term.callee.name : "";
    if (second === undefined) return undefined;
    if (term.kind === "operation" && (operator === "+" || operator === "-"))
      return plus(linear(first), linear(second), operator === "+" ? 1n : -1n);
    // A quotient is usually below its dividend, and a remainder below its divisor.
    if (operator === "/" || operator === "div") return plus(linear(first), constant(-1n));
    return operator === "%" || operator === "mod" ? plus(linear(second), constant(-1n)) : undefined;
  };

  const guardsOf = (condition: Term, holds: boolean): Linear[] => {
    if (condition.kind !== "operation") return [];
    const { operator, operands } = condition;
    if (operator === "¬") return guardsOf(at(operands, 0), !holds);
    if (operator === (holds ? "∧" : "∨")) return operands.flatMap((each) => guardsOf(each, holds));
    if (operator !== "<" && operator !== "≤") return [];
    const gap = plus(linear(at(operands, holds ? 1 : 0)), linear(at(operands, holds ? 0 : 1)), -1n);
    const positive = plus(gap, constant((operator === "≤") === holds ? 1n : 0n));
    return positive === undefined ? [] : [positive];
  };

  const knowing = (variable: Variable | undefined, value: Term, rest: Term): void => {
    const isNew = variable !== undefined && !known.has(variable);
    if (isNew) known.set(variable, value);
    visit(rest);
    if (isNew) known.delete(variable);
  };

  const visit = (term: Term): void => {
    steps.spend();
    const [first = term, ...rest] = term.operands;
    if (term.kind === "call" && term.callee === definition) {
      const drops = definition.variables.map(
        (each, position) =>
          [each, plus(linear(use(each)), linear(at(term.operands, position)), -1n)] as const,
      );
      recursions.push({ drops: new Map(drops), guards: recursions.length === 0 ? [...guards] : [] });
    }
    if (term.operands.length > 0) visit(first);
    for (const [index, part] of rest.entries()) {
      if (term.kind === "let") knowing(term.variable, first, part);
      else if (term.kind === "match") {
        const { variant, variables } = at(term.patterns, index);
        if (variant === undefined) knowing(variables[0], first, part);
        else {
          const [{ sort }, operands] = [first, variables.map(use)];
          knowing(rootOf(first), { kind: "call", callee: variant, types: sort.values, sort, operands }, part);
        }
      } else {
        const before = guards.length;
        if (term.kind === "operation" && term.operator === "if") guards.push(...guardsOf(first, index === 0));
        visit(part);
        guards.length = before;
      }
    }
  };

  const rootOf = (term: Term): Variable | undefined => {
    if (term.kind !== "variable") return undefined;
    const value = known.get(term.variable);
    return value?.kind === "variable" ? rootOf(value) : term.variable;
  };

  visit(body);
  return recursions;
}
