// Inputs that meet their refinements and preconditions: small ones, and ones near the constants of a program.
// They are the same in every run.

import { same } from "../term/compare.ts";
import { isInt, isNat, type Library, libraryName } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { numeralValue } from "../term/recognise.ts";
import { asSubset, baseOf } from "../term/subsets.ts";
import { expose, freeVariables, mentions } from "../term/substitute.ts";
import { type Global, isBinding, type Term, type Variable } from "../term/term.ts";
import { literalValue } from "../term/text.ts";
import { typeOf } from "../term/typing.ts";
import { extend, type Interpreter, type Locals } from "./interpreter.ts";
import { attempt, Judge } from "./propositions.ts";
import { Sampler } from "./samples.ts";
import { type Assignment, isData, type Value } from "./values.ts";
import { arranged, mutated, numbersIn, transposed } from "./variants.ts";

/** How many values are tried for one parameter, and for one refined part of a value. */
const [TRIES, TRIES_FOR_A_PART] = [24, 8];
/** The first draws have only small numbers, so that a fault that needs no large one is shown without. */
const SMALL_DRAWS = 60;
const [LARGEST_SMALL_SIZE, LARGEST_SIZE] = [10, 600];
const ORDERS = ["ascending", "strict", "descending"] as const;
/** Of the numbers in one structure, so many are landmarks. */
const MOST_ELEMENTS = 8;
const OFFSETS: readonly bigint[] = [0n, 0n, 1n, -1n, 2n, -2n];

/** A parameter, and the conditions that can be decided once it has a value. */
interface Slot {
  readonly parameter: Variable;
  readonly conditions: Term[];
  comparisons?: readonly Term[];
}

/** A longer literal is cut short in samples, since a test has few steps. */
const LONGEST_WORD = 100;

export interface Constants {
  readonly numbers: readonly bigint[];
  readonly words: readonly string[];
}

/** The numerals and literals in some terms, and in the user's definitions and types that they reach. */
export function constantsIn(library: Library, terms: readonly Term[]): Constants {
  const words = new Set<string>();
  const [found, seen] = [new Set<bigint>(), new Set<Term | Global>()];
  const waiting = [...terms];
  for (let term = waiting.pop(); term !== undefined; term = waiting.pop()) {
    if (seen.has(term)) continue;
    seen.add(term);
    const [value, literal] = [numeralValue(term), literalValue(term)];
    if (value !== undefined) found.add(value);
    else if (literal !== undefined) words.add(literal.value.slice(0, LONGEST_WORD));
    else waiting.push(...term.operands, ...(isBinding(term) ? [term.operands[0].type] : []));
    if (term.kind !== "global" || libraryName(term) !== undefined || seen.has(term.global)) continue;
    const { kind, statement, constructors } = term.global;
    seen.add(term.global);
    waiting.push(statement, ...constructors.map(({ type }) => type));
    if (kind === "definition") waiting.push(library.asWritten(term.global) ?? statement);
  }
  return { numbers: [...found].sort((one, other) => (one < other ? -1 : 1)), words: [...words] };
}

export class Inputs extends Sampler {
  readonly #interpreter: Interpreter;
  readonly #judge: Judge;
  readonly #constants: readonly bigint[];
  readonly #slots = new Map<readonly Variable[], readonly Slot[]>();
  /** For the value that is being drawn: the numbers that it may be near, and the variables that its type may mention. */
  #near: readonly bigint[] = [];
  #locals: Locals;

  constructor(interpreter: Interpreter, { numbers, words }: Constants) {
    super();
    this.#interpreter = interpreter;
    this.#judge = new Judge(interpreter);
    this.#constants = numbers;
    this.words = () => words;
  }

  /** Whether some values meet all that a list of parameters and hypotheses asks. */
  meet(parameters: readonly Variable[], input: Assignment): boolean {
    return this.#judge.satisfies(parameters, input, localsOf(input));
  }

  /**
   * Values for the parameters, if some are found that meet the hypotheses among them. They grow with `round`.
   * Those of `base` are mostly kept, which helps where few values meet the hypotheses.
   */
  draw(parameters: readonly Variable[], round: number, base?: Assignment): Assignment | undefined {
    const input = new Map<Variable, Value>();
    for (const slot of obtain(this.#slots, parameters, () => slotsOf(parameters))) {
      const kept = this.below(3) === 0 ? undefined : base?.get(slot.parameter);
      const value = this.#fill(slot, localsOf(input), round, kept);
      if (value === undefined) return undefined;
      input.set(slot.parameter, value);
    }
    return this.meet(parameters, input) ? input : undefined;
  }

  /** A value for a variable in the middle of a run: `hint`, if that meets its refinements. */
  drawAt(parameter: Variable, locals: Locals, round: number, hint?: Value): Value | undefined {
    return this.#fill({ parameter, conditions: [] }, locals, round * TRIES_FOR_A_PART, hint);
  }

  override sample(type: Term, size: number, tick: () => void = this.#interpreter.tick): Value {
    if ((isNat(type) || isInt(type)) && this.#near.length > 0 && this.below(2) === 0) {
      const near = this.#pick(this.#near);
      // One in four is anywhere up to twice as far out, to fill the ranges between and beyond the constants.
      const value =
        this.below(4) === 0 ? (near * BigInt(this.below(2048))) / 1024n : near + this.#pick(OFFSETS);
      const signed = this.below(5) === 0 ? -value : value;
      return signed < 0n && isNat(type) ? -signed : signed;
    }
    let value = super.sample(type, size, tick);
    for (let tries = 0; asSubset(type) !== undefined && tries < TRIES_FOR_A_PART; tries++) {
      if (this.#judge.inhabits(value, type, this.#locals) !== false) break;
      value = super.sample(type, size + tries, tick);
    }
    return value;
  }

  #pick(numbers: readonly bigint[]): bigint {
    return numbers[this.below(numbers.length)] ?? 0n;
  }

  #fill(slot: Slot, locals: Locals, round: number, kept: Value | undefined): Value | undefined {
    const { parameter, conditions } = slot;
    const fits = (value: Value | undefined): boolean =>
      value !== undefined &&
      this.#judge.inhabits(value, parameter.type, locals) === true &&
      conditions.every((each) => this.#judge.decide(each, extend(locals, parameter, value)) === true);
    if (fits(kept)) return kept;
    for (let tries = 0; tries < TRIES; tries++) {
      const isSmall = round < SMALL_DRAWS && tries < TRIES / 3;
      const suggested = isSmall || tries % 2 === 0 ? [] : this.#suggested(slot, locals);
      const numbers = suggested.filter((each) => typeof each === "bigint");
      const others = suggested.filter((each) => typeof each !== "bigint");
      this.#locals = locals;
      this.#near = isSmall ? [] : numbers.length > 0 ? numbers : this.#landmarks(locals);
      const value =
        others.length > 0
          ? refined(others[this.below(others.length)] ?? null, parameter.type)
          : attempt(() => this.sample(parameter.type, this.#size(round) + (tries >> 2)));
      if (value === undefined) continue;
      if (fits(value)) return tries === 0 ? value : this.#grown(value, parameter.type, round, fits);
      if (!isData(value) || numbersIn(value).length < 2) continue;
      const ordered = ORDERS.map((order) => arranged(value, order)).find(fits);
      if (ordered !== undefined)
        return this.below(2) === 0 ? ordered : this.#grown(ordered, parameter.type, round, fits);
    }
    return undefined;
  }

  /** Where few values fit, those that do by chance are tiny or sorted. So one is grown and stirred, by the steps that keep it fitting. */
  #grown(start: Value, type: Term, round: number, fits: (value: Value) => boolean): Value {
    const size = Math.min(this.#size(round), LARGEST_SMALL_SIZE);
    let value = start;
    for (let tries = isData(start) ? this.below(4 * size + 1) : 0; tries > 0; tries--) {
      const next =
        this.below(3) === 0 ? transposed(value, this) : attempt(() => mutated(value, type, this, size));
      if (next !== undefined && fits(next)) value = next;
    }
    return value;
  }

  /** Now and then a structure is as large as a constant, since a loop over it may count to that. */
  #size(round: number): number {
    const grown = Math.ceil((round * LARGEST_SMALL_SIZE) / SMALL_DRAWS);
    if (round < SMALL_DRAWS || this.below(6) > 0) return Math.min(grown, 1 + this.below(LARGEST_SMALL_SIZE));
    return Math.min(2 * (LARGEST_SMALL_SIZE + Math.abs(Number(this.#pick(this.#constants)))), LARGEST_SIZE);
  }

  /** The constants, the sum and the product of two of them, and the numbers in what has been chosen. */
  #landmarks(locals: Locals): bigint[] {
    const [one, other] = [this.#pick(this.#constants), this.#pick(this.#constants)];
    const numbers = [...this.#constants, one + other, one * other];
    for (let entry = locals; entry !== undefined; entry = entry.outer) {
      numbers.push(...numbersIn(entry.value).slice(0, MOST_ELEMENTS));
    }
    return numbers;
  }

  /** The values that the conditions on a parameter compare it with, such as that of `e` in `x = e`. */
  #suggested(slot: Slot, locals: Locals): Value[] {
    slot.comparisons ??= comparedWith(slot);
    return slot.comparisons
      .map((term) => attempt(() => this.#interpreter.evaluate(term, locals)))
      .filter((value) => value !== undefined);
  }
}

function slotsOf(parameters: readonly Variable[]): Slot[] {
  const values = parameters.filter(({ sort }) => sort === "term");
  const slots = values.map((parameter): Slot => ({ parameter, conditions: [] }));
  for (const { type } of parameters.filter(({ sort }) => sort === "proof"))
    for (const condition of conjunctsOf(type))
      slots.findLast(({ parameter }) => mentions(condition, [parameter]))?.conditions.push(condition);
  return slots;
}

export function localsOf(input: Iterable<readonly [Variable, Value]>): Locals {
  let locals: Locals;
  for (const [variable, value] of input) locals = extend(locals, variable, value);
  return locals;
}

function conjunctsOf(proposition: Term): Term[] {
  const shape = expose(proposition);
  return shape.kind === "sigma" && shape.operands[0].mode === "proof"
    ? [shape.operands[0].type, shape.operands[1]].flatMap(conjunctsOf)
    : [proposition];
}

/** Wraps a value in the subsets of a type, with no regard to whether it meets their refinements. */
function refined(value: Value, type: Term): Value {
  const subset = asSubset(type);
  return subset === undefined ? value : { index: 0, fields: [refined(value, subset.operands[0].type), null] };
}

/** The terms of a parameter's base type, in its type and its conditions, that do not depend on it. */
function comparedWith({ parameter, conditions }: Slot): Term[] {
  const base = baseOf(parameter.type);
  const known = new Set(freeVariables(parameter.type, ...conditions).filter((each) => each !== parameter));
  const [found, results] = [[] as Term[], new Map<Term, boolean>()];
  const isKnown = (term: Term): boolean =>
    obtain(results, term, () => {
      const parts = (numeralValue(term) ?? literalValue(term)) === undefined ? term.operands : [];
      const result = term.kind === "variable" ? known.has(term) : !parts.map(isKnown).includes(false);
      if (result && term.sort === "term" && same(typeOf(term), base)) found.push(term);
      return result;
    });
  for (const condition of [parameter.type, ...conditions]) isKnown(expose(condition));
  return found;
}
