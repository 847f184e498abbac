// Evaluates terms as they stand, ghosts included, so that refinements can be tested on the results.

import { at, telescope } from "../term/build.ts";
import { isInt, type Library, libraryName } from "../term/library.ts";
import { expose, mentions } from "../term/substitute.ts";
import type { Compound, Construct, Global, Term, Variable } from "../term/term.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { NATIVES } from "./arithmetic.ts";
import { boolean, type Data, data, isData, isProcedure, Undecided, type Value } from "./values.ts";

/** The variables that are bound inside the term that is being evaluated. Proofs are left out. */
export type Locals =
  { readonly variable: Variable; readonly value: Value; readonly outer: Locals } | undefined;

export function extend(outer: Locals, variable: Variable, value: Value): Locals {
  return variable.mode === "proof" ? outer : { variable, value, outer };
}

/** A branch of a match, with the position of the field for each recursive result that it uses. */
interface Branch {
  readonly variables: readonly Variable[];
  readonly body: Term;
  readonly results: readonly (readonly [result: Variable, field: number])[];
}

/** Repeated squaring must not take all the memory. */
const LARGEST = 1n << 100_000n;

const branches = new WeakMap<Term, readonly Branch[]>();

export class Interpreter {
  readonly tick: () => void;
  readonly #library: Library;
  readonly #free: ReadonlyMap<Variable, Value>;
  readonly #globals = new Map<Global, Value>();
  /** The values of terms under no binder, since a term may be a DAG. */
  readonly #shared = new Map<Term, Value>();

  /** `tick` is called at every step, and may throw to end the work. */
  constructor(library: Library, free: ReadonlyMap<Variable, Value>, tick: () => void) {
    this.#library = library;
    this.#free = free;
    this.tick = tick;
  }

  evaluate(term: Term, locals: Locals = undefined): Value {
    if (term.sort === "proof") return null;
    if (locals !== undefined && term.mask !== 0) return this.#compute(term, locals);
    const value = this.#shared.get(term) ?? this.#compute(term, undefined);
    this.#shared.set(term, value);
    return value;
  }

  #compute(term: Term, locals: Locals): Value {
    this.tick();
    switch (term.kind) {
      case "variable": {
        let entry = locals;
        while (entry !== undefined && entry.variable !== term) entry = entry.outer;
        const value = entry === undefined ? this.#free.get(term) : entry.value;
        if (value === undefined) throw new Undecided();
        return value;
      }
      case "global":
        return this.#global(term.global, libraryName(term));
      case "construct":
        return constructorOf(term);
      case "ghost":
        return this.evaluate(term.operands[0], locals);
      case "zero":
        return 0n;
      case "succ":
        return { call: (argument) => number(argument) + 1n };
      case "unit":
        return null;
      case "lambda":
        return {
          call: (argument) => this.evaluate(term.operands[1], extend(locals, term.operands[0], argument)),
        };
      case "apply":
        return call(this.evaluate(term.operands[0], locals), this.evaluate(term.operands[1], locals));
      case "pair": {
        const [, first, second] = term.operands;
        const fields = [this.evaluate(first, locals), this.evaluate(second, locals)];
        return first.kind === "ghost" ? { index: 0, fields, ghosts: [true, false] } : { index: 0, fields };
      }
      case "inl":
      case "inr":
        return { index: term.kind === "inl" ? 0 : 1, fields: [this.evaluate(term.operands[1], locals)] };
      case "cases":
      case "natrec":
        return this.#match(term, this.evaluate(term.operands[1], locals), locals);
      default:
        throw new Undecided();
    }
  }

  #global(global: Global, name: string | undefined): Value {
    const value = this.#globals.get(global) ?? nativeOf(name) ?? this.#define(global);
    this.#globals.set(global, value);
    return value;
  }

  #define(global: Global): Value {
    const body = this.#library.asWritten(global);
    return body === undefined ? null : this.evaluate(body);
  }

  #match(term: Compound<"cases" | "natrec">, scrutinee: Value, locals: Locals): Value {
    this.tick();
    const { index, fields } = isData(scrutinee)
      ? scrutinee
      : viewOf(number(scrutinee), isInt(typeOf(term.operands[1])));
    const { variables, body, results } = at(branchesOf(term), index);
    let inner = locals;
    for (const [position, field] of fields.entries()) inner = extend(inner, at(variables, position), field);
    for (const [result, position] of results)
      inner = extend(inner, result, this.#match(term, fields[position] ?? null, locals));
    return this.evaluate(body, inner);
  }
}

function branchesOf(term: Compound<"cases" | "natrec">): readonly Branch[] {
  const known =
    branches.get(term) ??
    (alternatives(typeOf(term.operands[1])) ?? []).map(({ fields, recursive }, index) => {
      const { variables, body } = telescope("bind", at(term.operands, 2 + index));
      const results = recursive.map(
        (field, position) => [at(variables, fields.length + position), field] as const,
      );
      return { variables, body, results: results.filter(([result]) => mentions(body, [result])) };
    });
  branches.set(term, known);
  return known;
}

/** A number as its constructor builds it. The second constructor of Int holds n for −(n + 1). */
function viewOf(value: bigint, isInteger: boolean): Data {
  if (isInteger) return value < 0n ? { index: 1, fields: [-value - 1n] } : { index: 0, fields: [value] };
  return value === 0n ? { index: 0, fields: [] } : { index: 1, fields: [value - 1n] };
}

function constructorOf({ operands: [type], index }: Construct): Value {
  if (isInt(type)) return { call: (argument) => (index === 0 ? number(argument) : -number(argument) - 1n) };
  const shape = expose(type);
  const declared =
    shape.kind === "global" ? telescope("pi", at(shape.global.constructors, index).type).variables : [];
  const from = (fields: readonly Value[]): Value =>
    fields.length === declared.length
      ? data(index, declared, fields)
      : { call: (argument) => from([...fields, argument]) };
  return from([]);
}

function nativeOf(name: string | undefined): Value | undefined {
  const native = name === undefined ? undefined : NATIVES.get(name);
  if (native === undefined) return undefined;
  const run = (first: Value, second: Value): Value => {
    const result = native(number(first), number(second));
    if (typeof result === "boolean") return boolean(result);
    if (result > LARGEST || result < -LARGEST) throw new Undecided();
    return result;
  };
  return {
    call: (first) => (native.length === 1 ? run(first, 0n) : { call: (second) => run(first, second) }),
  };
}

function number(value: Value): bigint {
  if (typeof value !== "bigint") throw new Undecided();
  return value;
}

function call(callee: Value, argument: Value): Value {
  if (!isProcedure(callee)) throw new Undecided();
  return callee.call(argument);
}
