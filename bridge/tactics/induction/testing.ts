// Tests clauses at small values, fast. It only steers the search: values are compared by their hashes.

import { NATIVES } from "../../evaluate/arithmetic.ts";
import {
  isNumeric,
  partsOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { type Conjecture, type Literal, sidesOf } from "./clauses.ts";
import type { Meter } from "./meter.ts";

/** A number stands also for a value of an abstract type, and for an arbitrary function. */
export type Value =
  number | { readonly symbol: TreeSymbol; readonly fields: readonly Value[]; readonly hash: number };

/** `untested` if evaluation could tell too little. */
export type Outcome = "false" | "likely" | "untested";

const TESTS = 240;
const SIZES: readonly number[] = [2, 3, 1, 3, 2, 4, 2, 5];
const STEPS_FOR_A_TEST = 1500;
/** So many steps of evaluation cost as much as one of rewriting. */
const STEPS_FOR_A_UNIT = 12;
const LARGEST = 2 ** 30;
/** A test says little of a clause unless the equations among its premises hold. */
const LEAST_TELLING = 4;

type Operation = (a: number, b: number) => number;

/** A function that agrees with one of these on small numbers is computed by it, so that large ones can be tested. */
const OPERATIONS: readonly Operation[] = [(a, b) => a + b, (a, b) => a * b];

function mix(hash: number, next: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(next + 1, 0x297a2d39);
  return (mixed ^ (mixed >>> 13)) & 0x3fffffff;
}

export function hashOf(value: Value): number {
  return typeof value === "number" ? value : value.hash;
}

/** Whether a sort is like Nat: a constant, and then a successor. Its values are kept as numbers. */
function isCounted(sort: TreeSort): boolean {
  const [zero, next, another] = sort.constructors;
  return zero?.domain.length === 0 && next?.domain.length === 1 && next.domain[0] === sort && !another;
}

function built(symbol: TreeSymbol, fields: readonly Value[]): Value {
  if (isCounted(symbol.sort)) return fields.length === 0 ? 0 : hashOf(at(fields, 0)) + 1;
  let hash = mix(1, symbol.index);
  for (const field of fields) hash = mix(hash, hashOf(field));
  return { symbol, fields, hash };
}

/** Nothing for a type that seems to be empty. */
function sample(sort: TreeSort, size: number, seed: number, depth = 0): Value | undefined {
  const below = (bound: number, salt: number): number => (mix(mix(seed, salt), 7) >>> 4) % bound;
  if (sort.kind === "function") return below(LARGEST, 0);
  if (sort.kind === "integer") return below(2 * size + 1, 0) - size;
  if (sort.kind === "natural" || sort.kind === "abstract") return below(size + 1, 0);
  const nodes = sort.constructors.filter(({ domain }) => domain.includes(sort));
  const leaves = sort.constructors.filter((each) => !nodes.includes(each));
  if (leaves.length === 0 || depth > 16) return undefined;
  const choices = nodes.length > 0 && below(size + 1, 1) > 0 ? nodes : leaves;
  const chosen = at(choices, below(choices.length, 2));
  const width = chosen.domain.filter((each) => each === sort).length;
  const fields = chosen.domain.map((each, position) => {
    const smaller = Math.min(size - 1, Math.ceil(size / width));
    return sample(each, each === sort ? smaller : Math.max(size, 2), mix(seed, position + 3), depth + 1);
  });
  return fields.every((field) => field !== undefined) ? built(chosen, fields) : undefined;
}

export class Tester {
  readonly #meter: Meter;
  readonly #samples = new Map<Tree, (Value | undefined)[]>();
  readonly #outcomes = new Map<string, Outcome>();
  readonly #shortcuts = new Map<TreeSymbol, Operation | undefined>();
  #steps = 0;

  constructor(meter: Meter) {
    this.#meter = meter;
  }

  /** The value of a parameter in each test. In some tests, parameters are likely to be equal. */
  samplesOf(parameter: Tree): readonly (Value | undefined)[] {
    const { sort, index } = parameter.symbol;
    const samples =
      this.#samples.get(parameter) ??
      Array.from({ length: TESTS }, (_, test) =>
        sample(
          sort,
          at(SIZES, test % SIZES.length),
          mix(mix(test, test % 7 === 6 ? mix(test, index) % 2 : index), 5),
        ),
      );
    this.#samples.set(parameter, samples);
    return samples;
  }

  test({ key, parameters, literals }: Conjecture): Outcome {
    const known = this.#outcomes.get(key);
    if (known !== undefined) return known;
    const samples = parameters.map((each) => this.samplesOf(each));
    let [outcome, undecided]: [Outcome, number] = ["likely", 0];
    for (let test = 0; test < TESTS && outcome === "likely"; test++) {
      const values = samples.map((each) => each[test]);
      const isViolated = this.#metered(() => this.#allHold(literals, values));
      if (isViolated) outcome = "false";
      else if (isViolated === undefined && ++undecided > TESTS / 8 + test / 2) outcome = "untested";
    }
    if (outcome === "likely" && this.#failsNearNumerals(literals, parameters, samples)) outcome = "false";
    const premises = literals.filter(({ relation, isGoal }) => relation === "equals" && !isGoal);
    if (outcome === "likely" && premises.length > 0 && !this.#areMet(premises, samples)) outcome = "untested";
    this.#outcomes.set(key, outcome);
    return outcome;
  }

  /** Nothing if it takes too long, or has no definition. */
  apply(symbol: TreeSymbol, values: Value[]): Value | undefined {
    return this.#metered(() => this.#apply(symbol, values));
  }

  /** Small values say little of `n < 100`. */
  #failsNearNumerals(
    literals: readonly Literal[],
    parameters: readonly Tree[],
    samples: readonly (readonly (Value | undefined)[])[],
  ): boolean {
    const numerals = [...partsOf(sidesOf(literals))].filter(({ symbol }) => symbol.kind === "numeral");
    const largest = Math.max(0, ...numerals.map(({ symbol }) => Math.abs(symbol.index)));
    for (let test = 0; largest > 3 && test < TESTS / 8; test++) {
      const values = samples.map((each, position) => {
        const isShifted = isNumeric(at(parameters, position)) && mix(test, position) % 2 === 0;
        return isShifted ? hashOf(each[test] ?? 0) + largest - 1 : each[test];
      });
      if (this.#metered(() => this.#allHold(literals, values))) return true;
    }
    return false;
  }

  #areMet(literals: readonly Literal[], samples: readonly (readonly (Value | undefined)[])[]): boolean {
    let count = 0;
    for (let test = 0; test < TESTS && count < LEAST_TELLING; test++) {
      const values = samples.map((each) => each[test]);
      if (this.#metered(() => this.#allHold(literals, values))) count++;
    }
    return count === LEAST_TELLING;
  }

  #shortcut(symbol: TreeSymbol): Operation | undefined {
    if (!this.#shortcuts.has(symbol)) {
      this.#shortcuts.set(symbol, undefined);
      const [outer, small] = [this.#steps, [0, 1, 2, 3, 5, 9]];
      const agrees = (operation: Operation): boolean =>
        small.every((a) => small.every((b) => this.apply(symbol, [a, b]) === operation(a, b)));
      if (symbol.domain.every(isCounted)) this.#shortcuts.set(symbol, OPERATIONS.find(agrees));
      this.#steps = outer;
    }
    return this.#shortcuts.get(symbol);
  }

  #metered<Result>(work: () => Result): Result {
    this.#steps = 0;
    const result = work();
    this.#meter.spend(this.#steps / STEPS_FOR_A_UNIT);
    return result;
  }

  #allHold(literals: readonly Literal[], values: readonly (Value | undefined)[]): boolean | undefined {
    let isCertain = true;
    for (const { relation, left, right } of literals) {
      const [one, other] = [this.#evaluate(left, values), this.#evaluate(right, values)];
      if (one === undefined || other === undefined) isCertain = false;
      else if ((hashOf(one) === hashOf(other)) === (relation === "differs")) return false;
    }
    return isCertain || undefined;
  }

  #evaluate({ symbol, operands }: Tree, bindings: readonly (Value | undefined)[]): Value | undefined {
    if (symbol.kind === "parameter") return bindings[symbol.index];
    const values: Value[] = [];
    for (const operand of operands) {
      const value = this.#evaluate(operand, bindings);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return this.#apply(symbol, values);
  }

  #apply(symbol: TreeSymbol, values: Value[]): Value | undefined {
    if (++this.#steps > STEPS_FOR_A_TEST) return undefined;
    switch (symbol.kind) {
      case "constructor":
      case "closure":
        return built(symbol, values);
      case "numeral":
        return Math.abs(symbol.index) < LARGEST ? symbol.index : undefined;
      case "primitive": {
        const result = NATIVES.get(symbol.name)?.(
          BigInt(hashOf(at(values, 0))),
          BigInt(hashOf(values[1] ?? 0)),
        );
        if (typeof result === "boolean") return built(at(symbol.sort.constructors, Number(result)), []);
        return result !== undefined && result < LARGEST && result > -LARGEST ? Number(result) : undefined;
      }
      case "call": {
        const callee = at(values, 0);
        if (typeof callee === "number") return sample(symbol.sort, 3, values.map(hashOf).reduce(mix));
        return this.#run(callee.symbol, [...callee.fields, ...values.slice(1)]);
      }
      default: {
        const [a, b] = values;
        const isBinary = values.length === 2 && typeof a === "number" && typeof b === "number";
        const result = isBinary ? this.#shortcut(symbol)?.(a, b) : undefined;
        return result === undefined ? this.#run(symbol, values) : result < LARGEST ? result : undefined;
      }
    }
  }

  #run({ definition }: TreeSymbol, bindings: Value[]): Value | undefined {
    let cases = definition?.cases;
    while (cases !== undefined && cases.kind !== "opaque") {
      if (cases.kind === "value") return this.#evaluate(cases.value, bindings);
      if (cases.kind === "let") {
        cases = cases.rest;
        continue;
      }
      const value = this.#evaluate(cases.scrutinee, bindings);
      if (value === undefined) return undefined;
      if (typeof value !== "number") for (const field of value.fields) bindings.push(field);
      else if (value > 0) bindings.push(value - 1);
      cases = cases.branches[typeof value === "number" ? Math.min(value, 1) : value.symbol.index];
    }
    return undefined;
  }
}
