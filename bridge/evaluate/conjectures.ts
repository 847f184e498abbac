// Tests first-order conjectures at samples. It evaluates trees, since a search makes far too many conjectures for
// the interpreter. It only steers that search, so values are compared by their hashes.

import {
  isNumeric,
  type Literal,
  partsOf,
  sidesOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../proof/firstorder/trees.ts";
import { at } from "../term/build.ts";
import { COMPARISONS } from "../term/dictionaries.ts";
import { obtain } from "../term/memo.ts";
import { NATIVES } from "./arithmetic.ts";
import type { Meter } from "./meter.ts";
import { attempt } from "./propositions.ts";
import { Sampler } from "./samples.ts";
import { isData, type Value as Sample } from "./values.ts";

/** A number stands also for a value of an abstract type, and for an arbitrary function. */
export type Hashed =
  number | { readonly symbol: TreeSymbol; readonly fields: readonly Hashed[]; readonly hash: number };

/** `untested` if evaluation could tell too little. */
export type Plausibility = "false" | "likely" | "untested";

/** That the literals never all hold. `key` tells it from other claims. */
interface Claim {
  readonly key: string;
  readonly parameters: readonly Tree[];
  readonly literals: readonly Literal[];
}

/** A value for each test, or for each parameter. There is none of a type that seems to be empty. */
type Samples = readonly (Hashed | undefined)[];

const TESTS = 240;
/** So many tests come before the first with large numbers. */
const SMALL_TESTS = 40;
const SIZES: readonly number[] = [2, 3, 1, 3, 2, 4, 2, 5];
/** How many different results an arbitrary function may have. */
const RESULTS = 256;
/** For a value of a subset. */
const MOST_DRAWS = 6;
const STEPS_OF_A_WALK = 400;
const STEPS_FOR_A_TEST = 1500;
/** So many steps of evaluation cost as much as one of rewriting. */
const STEPS_FOR_A_UNIT = 12;
const LARGEST = 2 ** 30;
/** A test says little of a clause unless the equations among its premises hold. */
const LEAST_RELEVANT = 4;

type Operation = (a: number, b: number) => number;

/** A function that agrees with one of these on small numbers is computed by it, so that large ones can be tested. */
const OPERATIONS: readonly Operation[] = [(a, b) => a + b, (a, b) => a * b];

function mix(hash: number, next: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(next + 1, 0x297a2d39);
  return (mixed ^ (mixed >>> 13)) & 0x3fffffff;
}

export function hashOf(value: Hashed): number {
  return typeof value === "number" ? value : value.hash;
}

/** By constructor, and then field by field, as every dictionary does. */
function compareHashed(one: Hashed, other: Hashed): number {
  if (typeof one === "number" || typeof other === "number") return hashOf(one) - hashOf(other);
  return one.fields.reduce<number>(
    (order, field, position) => order || compareHashed(field, at(other.fields, position)),
    one.symbol.index - other.symbol.index,
  );
}

/** Whether a sort is like Nat: a constant, and then a successor. Its values are kept as numbers. */
function isCounted(sort: TreeSort): boolean {
  const [zero, next, another] = sort.constructors;
  return zero?.domain.length === 0 && next?.domain.length === 1 && next.domain[0] === sort && !another;
}

function built(symbol: TreeSymbol, fields: readonly Hashed[]): Hashed {
  if (isCounted(symbol.sort)) return fields.length === 0 ? 0 : hashOf(at(fields, 0)) + 1;
  let hash = mix(1, symbol.index);
  for (const field of fields) hash = mix(hash, hashOf(field));
  return { symbol, fields, hash };
}

export class ConjectureTester {
  readonly #meter: Meter;
  readonly #numerals: ReadonlySet<number>;
  readonly #sampler = new Sampler("bushy");
  readonly #results = new Map<TreeSort, (Hashed | undefined)[]>();
  readonly #samples = new Map<Tree, Samples>();
  readonly #outcomes = new Map<string, Plausibility>();
  readonly #shortcuts = new Map<TreeSymbol, Operation | undefined>();
  #steps = 0;
  /** Whether a function has been called where its precondition fails. */
  #isUnspecified = false;

  /** `numerals` are those in the definitions. Small values say little of a function that compares with 100. */
  constructor(meter: Meter, numerals: ReadonlySet<number>) {
    this.#numerals = numerals;
    this.#meter = meter;
  }

  /** The value of a parameter in each test. In some tests, parameters are likely to be equal. */
  samplesOf(parameter: Tree): Samples {
    const { sort, index } = parameter.symbol;
    return obtain(this.#samples, parameter, () =>
      Array.from({ length: TESTS }, (_, test) => {
        this.#steps = 0;
        const seed = mix(mix(test, test % 7 === 6 ? mix(test, index) % 2 : index), 5);
        return this.#sample(
          sort,
          at(SIZES, test % SIZES.length),
          seed,
          test >= SMALL_TESTS && test % 3 === 0,
        );
      }),
    );
  }

  test(claim: Claim): Plausibility {
    return obtain(this.#outcomes, claim.key, () => {
      const { parameters, literals } = claim;
      const samples = parameters.map((each) => this.samplesOf(each));
      const valuesIn = (test: number): Samples => samples.map((each) => each[test]);
      for (let [test, undecided] = [0, 0]; test < TESTS; test++) {
        const isViolated = this.#allHold(literals, valuesIn(test));
        if (isViolated) return "false";
        if (isViolated === undefined && ++undecided > TESTS / 8 + test / 2) return "untested";
      }
      if (this.#failsNearNumerals(claim, valuesIn)) return "false";
      if (literals.length > 1 && parameters.length > 0 && this.#failsOnAWalk(claim, samples)) return "false";
      const premises = literals
        .slice(0, -1)
        .filter(({ relation, isGoal }) => relation === "equals" && !isGoal);
      if (premises.length === 0) return "likely";
      for (let [test, relevant] = [0, 0]; test < TESTS; test++)
        if (this.#allHold(premises, valuesIn(test)) && ++relevant === LEAST_RELEVANT) return "likely";
      return "untested";
    });
  }

  /** Nothing if it takes too long, or has no definition. */
  apply(symbol: TreeSymbol, values: Hashed[]): Hashed | undefined {
    return this.#metered(() => this.#apply(symbol, values));
  }

  #sample(sort: TreeSort, size: number, seed: number, isWide = false): Hashed | undefined {
    const sampler = this.#sampler;
    const large = isWide
      ? [...this.#numerals].filter((each) => each > Math.max(...SIZES) && each < LARGEST)
      : [];
    /** Near a numeral, or anywhere up to twice its square. */
    const widened = (small: number): number => {
      const numeral = large[sampler.below(large.length)] ?? 0;
      const far = sampler.below(Math.min(2 * numeral * numeral, LARGEST / 1024));
      return at([small, numeral - 1 + small, numeral, far], sampler.below(4));
    };
    const hashed = (sample: Sample, { kind, constructors, members }: TreeSort): Hashed => {
      if (members !== undefined) return member(members);
      if (typeof sample === "bigint")
        return large.length === 0 || kind === "abstract" ? Number(sample) : widened(Number(sample));
      if (!isData(sample) || kind === "abstract")
        return sampler.below(kind === "function" ? LARGEST : size + 1);
      const symbol = at(constructors, sample.index);
      const fields = symbol.domain.map((each, position) => hashed(sample.fields[position] ?? null, each));
      return built(symbol, fields);
    };
    /** A value of a subset is kept as what it holds. Some are drawn from near the numerals in its condition. */
    const member = ({ wrap: { domain, definition }, example }: NonNullable<TreeSort["members"]>): Hashed => {
      const [base, tests] = [at(domain, 0), definition?.kind === "match" ? [definition.scrutinee] : []];
      const numerals = [...partsOf(tests)].filter(({ symbol }) => symbol.kind === "numeral");
      for (let draw = 0; draw < MOST_DRAWS; draw++) {
        const value = hashed(sampler.sample(base.type, size), base);
        const spread = Math.abs(numerals[sampler.below(2 * numerals.length)]?.symbol.index ?? 0);
        const chosen = typeof value === "number" ? value + sampler.below(spread) : value;
        const truths = tests.map((test) => this.#evaluate(test, [chosen]));
        if (truths.every((each) => typeof each === "object" && each.symbol.index === 1)) return chosen;
      }
      return this.#evaluate(example, []) ?? 0;
    };
    sampler.seed = seed;
    const isOpaque = sort.kind === "function" || sort.kind === "abstract";
    return attempt(() => hashed(isOpaque ? null : sampler.sample(sort.type, size), sort));
  }

  /** What an arbitrary function gives. The hash is of the function and its arguments. */
  #result(sort: TreeSort, hash: number): Hashed | undefined {
    const results = obtain(this.#results, sort, () => []);
    results[hash % RESULTS] ??= this.#sample(sort, 3, mix(mix(hash % RESULTS, 3), 7));
    return results[hash % RESULTS];
  }

  /** Small values say little of `n < 100`. */
  #failsNearNumerals({ parameters, literals }: Claim, valuesIn: (test: number) => Samples): boolean {
    const numerals = [...partsOf(sidesOf(literals))].filter(({ symbol }) => symbol.kind === "numeral");
    const largest = Math.max(0, ...numerals.map(({ symbol }) => Math.abs(symbol.index)));
    for (let test = 0; largest > 3 && test < TESTS / 8; test++) {
      const values = valuesIn(test).map((value, position) => {
        const isShifted = isNumeric(at(parameters, position)) && mix(test, position) % 2 === 0;
        return isShifted ? hashOf(value ?? 0) + largest - 1 : value;
      });
      if (this.#allHold(literals, values)) return true;
    }
    return false;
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

  #allHold(literals: readonly Literal[], values: Samples): boolean | undefined {
    const found = this.#firstFailing(literals, values);
    return found === undefined ? undefined : found === literals.length;
  }

  /** Their number if they all hold. No proof can rule out a literal that breaks a precondition, so that holds. */
  #firstFailing(literals: readonly Literal[], values: Samples): number | undefined {
    return this.#metered(() => {
      let isCertain = true;
      for (const [position, { relation, left, right }] of literals.entries()) {
        this.#isUnspecified = false;
        const [one, other] = [this.#evaluate(left, values), this.#evaluate(right, values)];
        if (one === undefined || other === undefined) isCertain &&= this.#isUnspecified;
        else if ((hashOf(one) === hashOf(other)) === (relation === "differs")) return position;
      }
      return isCertain ? literals.length : undefined;
    });
  }

  /** Samples seldom meet several premises at once. So one value of the first literal that fails is drawn again. */
  #failsOnAWalk({ parameters, literals }: Claim, samples: readonly Samples[]): boolean {
    const movable = literals.map((each) =>
      [...partsOf(sidesOf([each]))].filter((part) => parameters.includes(part)),
    );
    const values = samples.map((each) => each[1]);
    for (let step = 0; step < STEPS_OF_A_WALK; step++) {
      const failing = this.#firstFailing(literals, values);
      if (failing === literals.length) return true;
      const choices = (step % 8 === 0 ? undefined : movable[failing ?? -1]) ?? parameters;
      const position = parameters.indexOf(
        choices[(mix(step, 11) >>> 5) % choices.length] ?? at(parameters, 0),
      );
      values[position] = at(samples, position)[(mix(step, 13) >>> 5) % TESTS];
    }
    return false;
  }

  #evaluate({ symbol, operands }: Tree, bindings: Samples): Hashed | undefined {
    if (symbol.kind === "parameter") return bindings[symbol.index];
    const values: Hashed[] = [];
    for (const operand of operands) {
      const value = this.#evaluate(operand, bindings);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return this.#apply(symbol, values);
  }

  #apply(symbol: TreeSymbol, values: Hashed[]): Hashed | undefined {
    if (++this.#steps > STEPS_FOR_A_TEST) return undefined;
    switch (symbol.kind) {
      case "constructor":
      case "closure":
        return built(symbol, values);
      case "numeral":
        return Math.abs(symbol.index) < LARGEST ? symbol.index : undefined;
      case "primitive": {
        const [a, b] = [hashOf(at(values, 0)), hashOf(values[1] ?? 0)];
        const order = COMPARISONS.has(symbol.name) ? compareHashed(at(values, 0), at(values, 1)) : undefined;
        const result =
          order === undefined
            ? NATIVES.get(symbol.name)?.(BigInt(a), BigInt(b))
            : ({ "Ord.le": order <= 0, "Ord.lt": order < 0 }[symbol.name] ?? order === 0);
        if (typeof result === "boolean") return built(at(symbol.sort.constructors, Number(result)), []);
        return result !== undefined && result < LARGEST && result > -LARGEST ? Number(result) : undefined;
      }
      case "call": {
        const callee = at(values, 0);
        if (typeof callee === "number")
          return this.#result(symbol.sort, values.map(hashOf).reduce(mix) >>> 4);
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

  #run({ definition }: TreeSymbol, bindings: Hashed[]): Hashed | undefined {
    let cases = definition;
    while (cases !== undefined && cases.kind !== "opaque") {
      if (cases.kind === "value") return this.#evaluate(cases.value, bindings);
      if (cases.kind === "coercion") return bindings[0];
      if (cases.kind !== "match") {
        this.#isUnspecified = true;
        return undefined;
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
