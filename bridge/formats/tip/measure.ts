// Guesses what gets smaller in recursive functions. The guess is proved like any other `decreasing`.

import { type Change, chooseMeasures, ranksOf } from "../../elaborate/recursion/ranking.ts";
import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import { pairsOf } from "../pairs.ts";
import { INT, type SmtSort } from "../smtlib/sorts.ts";
import { containing, type Definition, isOperation, type Term, use, type Variable } from "../smtlib/tree.ts";

/** A sum of multiples of variables, and of 1. A variable of a datatype stands for its size. */
export type Linear = ReadonlyMap<Variable | 1, bigint>;

export type Measure =
  | { readonly kind: "sizes"; readonly variables: readonly Variable[] }
  | { readonly kind: "integer"; readonly sum: Linear };

interface Recursion {
  readonly caller: Definition;
  readonly callee: Definition;
  /** The caller's parameters and the call's arguments, where their sizes are known. */
  readonly before: readonly (Linear | undefined)[];
  readonly after: readonly (Linear | undefined)[];
  /** The first few sums that are positive wherever the call is made. */
  readonly guards: readonly Linear[];
  /** Whether a condition around it calls a function. */
  readonly isOtherwiseTested: boolean;
}

type IsPart = (whole: SmtSort, field: SmtSort) => boolean;

const [MOST_SUMMANDS, MOST_GUARDS] = [5, 8];

const constant = (value: bigint): Linear => new Map([[1, value]]);

function plus(left: Linear | undefined, right: Linear | undefined, factor = 1n): Linear | undefined {
  if (left === undefined || right === undefined) return undefined;
  const sum = new Map(left);
  for (const [key, value] of right) sum.set(key, (sum.get(key) ?? 0n) + factor * value);
  return new Map([...sum].filter(([, value]) => value !== 0n));
}

const sumOf = (variables: readonly Variable[]): Linear => new Map(variables.map((each) => [each, 1n]));

/** By how much a call makes the callee's `next` smaller than the caller's `sum`. */
function dropOf(
  { caller, callee, before, after }: Recursion,
  sum: Linear,
  next: Linear = sum,
): Linear | undefined {
  const valued = (own: Linear, { variables }: Definition, values: Recursion["after"]): Linear | undefined =>
    [...own].reduce<Linear | undefined>(
      (total, [key, factor]) =>
        plus(total, key === 1 ? constant(1n) : values[variables.indexOf(key)], factor),
      new Map(),
    );
  return plus(valued(sum, caller, before), valued(next, callee, after), -1n);
}

function changeOf(drop: Linear | undefined): Change {
  const isSure = drop && [...drop].every(([key, value]) => value > 0n && (key === 1 || key.sort !== INT));
  return !isSure ? undefined : drop.has(1) ? "falls" : "stays";
}

/** The calls that a group of functions make of each other. */
export class Recursions {
  readonly #group: readonly Definition[];
  readonly #calls: readonly Recursion[];
  readonly #steps: StepLimit;

  /** `isPart` tells whether the size of a value of one sort counts its fields of another. */
  constructor(bodies: ReadonlyMap<Definition, Term>, isPart: IsPart) {
    this.#group = [...bodies.keys()];
    this.#steps = new StepLimit(at(this.#group, 0).span);
    this.#calls = [...bodies].flatMap(([caller, body]) =>
      recursionsIn(caller, body, this.#group, isPart, this.#steps),
    );
  }

  /** For a single function: one sum that falls in every call. */
  single(): Measure | undefined {
    const [calls, { variables: all }] = [this.#calls, at(this.#group, 0)];
    const decreases = (sum: Linear): boolean => calls.every((call) => this.#change(call, sum) === "falls");
    const data = all.filter(
      (each, position) => each.sort.datatype && calls.every(({ after }) => after[position]),
    );
    const variables = [...data.map((each) => [each]), ...pairsOf(data), data].find((some) =>
      decreases(sumOf(some)),
    );
    if (variables !== undefined) return { kind: "sizes", variables };
    const integers = all.filter(({ sort }) => sort === INT).map((each) => sumOf([each]));
    const isTested = calls.every(({ guards, isOtherwiseTested }) => guards.length > 0 || isOtherwiseTested);
    const sum = isTested ? [...(calls[0]?.guards ?? []), ...integers].find(decreases) : undefined;
    return sum && { kind: "integer", sum };
  }

  /** Whether the elaborator will find lexicographic measures. An integer counts only where it is tested. */
  areLexicographic(): boolean {
    const group = this.#group;
    const candidates = group.map((member) => {
      const data = member.variables.filter(({ sort }) => sort.datatype !== undefined);
      const guards = this.#calls.filter(({ caller }) => caller === member).flatMap((each) => each.guards);
      const sums = [...data.map((each) => [each]), ...(data.length > MOST_SUMMANDS ? [] : pairsOf(data))];
      return [...sums.map(sumOf), ...guards.slice(0, MOST_GUARDS), sumOf([])];
    });
    const calls = this.#calls.map(({ caller, callee }) => ({
      caller: group.indexOf(caller),
      callee: group.indexOf(callee),
    }));
    const change = (index: number, from: number, to: number): Change => {
      const [call, { caller, callee }] = [at(this.#calls, index), at(calls, index)];
      const sum = at(at(candidates, caller), from);
      const found = this.#change(call, sum, at(at(candidates, callee), to));
      const isSize = [...sum.keys()].every((key) => key !== 1 && key.sort !== INT);
      const isPositive = isSize || call.guards.some((guard) => changeOf(plus(sum, guard, -1n)) !== undefined);
      return found === "falls" && !isPositive ? "stays" : found;
    };
    return chooseMeasures({ counts: candidates.map(({ length }) => length), calls, change }) !== undefined;
  }

  /** What is most likely to fall in a member's calls: the parameters that may, or else a tested integer. */
  likely(member: Definition): Measure | undefined {
    const calls = this.#calls.filter(({ caller }) => caller === member);
    const mayFall = (variable: Variable): boolean =>
      calls.some((call) => {
        const drop = call.callee === member ? dropOf(call, sumOf([variable])) : undefined;
        return drop === undefined || [...drop.values()].some((value) => value > 0n);
      });
    const falling = member.variables.filter(mayFall);
    const data = falling.filter(({ sort }) => sort.datatype !== undefined);
    if (data.length > 0) return { kind: "sizes", variables: data };
    const isOwn = (sum: Linear): boolean =>
      [...sum.keys()].every((key) => key === 1 || (key.sort === INT && member.variables.includes(key)));
    const sum = calls[0]?.guards.find(isOwn) ?? sumOf(falling.filter(({ sort }) => sort === INT));
    return sum.size === 0 ? undefined : { kind: "integer", sum };
  }

  /** For each member, a rank that falls at as many calls as may be, and first at those that pass a parameter on. */
  ranks(): number[] {
    const group = this.#group;
    const passesOn = ({ before, after }: Recursion): boolean =>
      after.some((value) => before.some((own) => plus(own, value, -1n)?.size === 0));
    const keeping = this.#calls.filter(passesOn);
    const near = this.#calls.filter(({ caller }) => keeping.some((each) => each.caller === caller));
    const edges: { caller: number; callee: number }[] = [];
    for (const { caller, callee } of new Set([...keeping, ...near])) {
      this.#steps.spend();
      const edge = { caller: group.indexOf(caller), callee: group.indexOf(callee) };
      if (new Set(ranksOf(group.length, [...edges, edge])).size === group.length) edges.push(edge);
    }
    return ranksOf(group.length, edges);
  }

  #change(call: Recursion, sum: Linear, next: Linear = sum): Change {
    this.#steps.spend();
    return changeOf(dropOf(call, sum, next));
  }
}

function recursionsIn(
  definition: Definition,
  body: Term,
  group: readonly Definition[],
  isPart: IsPart,
  steps: StepLimit,
): Recursion[] {
  const recursions: Recursion[] = [];
  const isDefined = containing((part) => part.kind === "call" && part.callee.kind === "defined");
  let otherTests = 0;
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
      const parts = term.operands.filter(
        (each, position) => domain[position] === sort || isPart(term.sort, each.sort),
      );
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
    const callee = term.kind === "call" ? group.find((each) => each === term.callee) : undefined;
    if (callee !== undefined) {
      const [before, after] = [definition.variables.map(use).map(linear), term.operands.map(linear)];
      const own = recursions.length === 0 ? [...guards] : guards.slice(0, MOST_GUARDS);
      recursions.push({
        caller: definition,
        callee,
        before,
        after,
        guards: own,
        isOtherwiseTested: otherTests > 0,
      });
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
        const isOther = Number(isOperation(term, "if") && isDefined(first));
        otherTests += isOther;
        visit(part);
        otherTests -= isOther;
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
