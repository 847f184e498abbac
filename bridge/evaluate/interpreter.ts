// Evaluates terms as they stand, ghosts included, so that refinements can be tested on the results.

import { at, lazy, telescope } from "../term/build.ts";
import { isDictionaryType } from "../term/dictionaries.ts";
import { isInt, type Library, libraryName } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { expose, mentions } from "../term/substitute.ts";
import type { Compound, Construct, Global, GlobalUse, Term, Variable } from "../term/term.ts";
import { literalValue } from "../term/text.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { NATIVES, type Native } from "./arithmetic.ts";
import { collectionFunction, DICTIONARY } from "./collections.ts";
import { sequenceFunction } from "./sequences.ts";
import { along, isAtMost, minus, plus } from "./stretches.ts";
import { textValue } from "./text.ts";
import {
  type Assignment,
  boolean,
  type Data,
  data,
  isData,
  isProcedure,
  numeric,
  type Procedure,
  Undecided,
  type Value,
} from "./values.ts";

/** The variables that are bound inside the term that is being evaluated. Proofs are left out. */
export type Locals =
  { readonly variable: Variable; readonly value: Value; readonly outer: Locals } | undefined;

export function extend(outer: Locals, variable: Variable, value: Value): Locals {
  return variable.mode === "proof" ? outer : { variable, value, outer };
}

/** Binds the first variables of a branch to the fields of a value. */
export function extendAll(outer: Locals, variables: readonly Variable[], fields: readonly Value[]): Locals {
  return fields.reduce((locals, field, position) => extend(locals, at(variables, position), field), outer);
}

/** A branch of a match, with the position of the field for each recursive result that it uses. */
interface Branch {
  readonly variables: readonly Variable[];
  readonly body: Term;
  readonly results: readonly (readonly [result: Variable, field: number])[];
}

/** A term that is still to be evaluated. */
interface Pending {
  readonly body: Term;
  readonly locals: Locals;
}

/** What an interpreter is told, and tells, if a run is being watched. */
export interface Observer {
  /** Called for each proof that evaluation passes, and for what a named proof states. */
  readonly onErased: (erased: Term, locals: Locals) => void;
  /** The term to run for a definition, if it is not to be run as it was written. */
  readonly bodyOf: (global: Global) => Term | undefined;
}

/** Repeated squaring must not take all the memory. */
const LARGEST = 1n << 100_000n;
const SMALLEST = -LARGEST;
/** Well within the stack of the bridge's thread, so that where a run ends does not depend on the engine. */
const DEEPEST = 200_000;

class Closure implements Procedure {
  readonly interpreter: Interpreter;
  readonly #lambda: Compound<"lambda">;
  readonly #locals: Locals;

  constructor(interpreter: Interpreter, lambda: Compound<"lambda">, locals: Locals) {
    this.interpreter = interpreter;
    this.#lambda = lambda;
    this.#locals = locals;
  }

  enter(argument: Value): Pending {
    const [bound, body] = this.#lambda.operands;
    return { body, locals: extend(this.#locals, bound, argument) };
  }

  call(argument: Value): Value {
    const { body, locals } = this.enter(argument);
    return this.interpreter.evaluate(body, locals);
  }
}

/** A recursive result that is a function is computed at its first call, so unused fuel costs nothing. */
class Suspension implements Procedure {
  readonly force: () => Value;

  constructor(compute: () => Value) {
    this.force = lazy(compute);
  }

  call(argument: Value): Value {
    return call(this.force(), argument);
  }
}

export class Interpreter {
  readonly tick: () => void;
  readonly #library: Library;
  readonly #free: Assignment;
  readonly #observer: Observer | undefined;
  readonly #globals = new Map<Global, Value>();
  /** The values of terms under no binder, since a term may be a DAG. */
  readonly #shared = new Map<Term, Value>();
  #branches = new Map<Term, readonly Branch[]>();
  #literals = new Map<Term, Value>();
  #depth = 0;

  /** `tick` is called at every step, and may throw to end the work. */
  constructor(library: Library, free: Assignment, tick: () => void, observer?: Observer) {
    this.#library = library;
    this.#free = free;
    this.tick = tick;
    this.#observer = observer;
  }

  /** An interpreter for other values of the free variables, which shares what does not depend on them. */
  at(free: Assignment): Interpreter {
    const other = new Interpreter(this.#library, free, this.tick, this.#observer);
    other.#branches = this.#branches;
    other.#literals = this.#literals;
    return other;
  }

  evaluate(term: Term, locals: Locals = undefined): Value {
    if (term.sort === "proof") {
      this.#observer?.onErased(term, locals);
      return null;
    }
    const isShared = locals === undefined || term.mask === 0;
    const known = isShared ? (this.#shared.get(term) ?? this.#literal(term)) : undefined;
    if (known !== undefined) return known;
    try {
      if (++this.#depth > DEEPEST) throw new Undecided();
      const value = this.#compute(term, isShared ? undefined : locals);
      if (isShared) this.#shared.set(term, value);
      return value;
    } finally {
      this.#depth--;
    }
  }

  /** A literal takes no steps, however long it is. */
  #literal(term: Term): Value | undefined {
    const literal = term.mask !== 0 || this.#literals.has(term) ? undefined : literalValue(term);
    if (literal !== undefined) this.#literals.set(term, textValue(literal));
    return this.#literals.get(term);
  }

  /** A call in tail position takes no stack. */
  #compute(start: Term, outer: Locals): Value {
    let [term, locals] = [start, outer];
    for (;;) {
      this.tick();
      let next: Pending;
      if (term.kind === "apply") {
        let callee = this.evaluate(term.operands[0], locals);
        const argument = this.evaluate(term.operands[1], locals);
        while (callee instanceof Suspension) callee = callee.force();
        if (!(callee instanceof Closure) || callee.interpreter !== this) return call(callee, argument);
        next = callee.enter(argument);
      } else if (term.kind === "cases" || term.kind === "natrec")
        next = this.#select(term, this.evaluate(term.operands[1], locals), locals);
      else return this.#build(term, locals);
      if (next.body.mask === 0 || next.body.sort === "proof") return this.evaluate(next.body, next.locals);
      ({ body: term, locals } = next);
    }
  }

  #build(term: Term, locals: Locals): Value {
    switch (term.kind) {
      case "variable": {
        let entry = locals;
        while (entry !== undefined && entry.variable !== term) entry = entry.outer;
        const value = entry === undefined ? this.#free.get(term) : entry.value;
        if (value !== undefined) return value;
        if (isDictionaryType(term.type)) return DICTIONARY;
        throw new Undecided();
      }
      case "global":
        return this.#global(term);
      case "construct":
        return constructorOf(term);
      case "ghost":
        return this.evaluate(term.operands[0], locals);
      case "zero":
        return 0n;
      case "succ":
        return { call: (argument) => plus(numeric(argument), 1n) };
      case "unit":
        return null;
      case "lambda": {
        const [bound] = term.operands;
        if (bound.mode === "proof" && bound.name !== "") this.#observer?.onErased(bound.type, locals);
        return new Closure(this, term, locals);
      }
      case "pair": {
        const [, first, second] = term.operands;
        const fields = [this.evaluate(first, locals), this.evaluate(second, locals)];
        return first.kind === "ghost" ? { index: 0, fields, ghosts: [true, false] } : { index: 0, fields };
      }
      case "inl":
      case "inr":
        return { index: term.kind === "inl" ? 0 : 1, fields: [this.evaluate(term.operands[1], locals)] };
      case "absurd":
        this.evaluate(term.operands[1], locals);
        throw new Undecided();
      default:
        throw new Undecided();
    }
  }

  #global(use: GlobalUse): Value {
    const { global } = use;
    return obtain(this.#globals, global, () => {
      if (global.nesting?.unroll === global) return { call: (value) => value };
      const name = libraryName(use) ?? "";
      const native = NATIVES.get(name);
      const builtIn = native === undefined ? sequenceFunction(name, this.tick) : procedureOf(name, native);
      const known = builtIn ?? collectionFunction(name, this.tick);
      if (known !== undefined) return known;
      const body = this.#observer?.bodyOf(global) ?? this.#library.asWritten(global);
      return body === undefined ? null : this.evaluate(body);
    });
  }

  #select(term: Compound<"cases" | "natrec">, scrutinee: Value, outer: Locals): Pending {
    this.tick();
    const { index, fields } = viewOf(scrutinee, term.operands[1]);
    const branches = obtain(this.#branches, term, () => branchesOf(term));
    const { variables, body, results } = at(branches, index);
    let locals = extendAll(outer, variables, fields);
    for (const [result, position] of results) {
      const part = fields[position] ?? null;
      const value =
        expose(result.type).kind === "pi"
          ? new Suspension(() => this.#recurse(term, part, outer))
          : this.#recurse(term, part, outer);
      locals = extend(locals, result, value);
    }
    return { body, locals };
  }

  #recurse(term: Compound<"cases" | "natrec">, part: Value, outer: Locals): Value {
    try {
      if (++this.#depth > DEEPEST) throw new Undecided();
      const { body, locals } = this.#select(term, part, outer);
      return this.evaluate(body, locals);
    } finally {
      this.#depth--;
    }
  }
}

function branchesOf(term: Compound<"cases" | "natrec">): readonly Branch[] {
  return (alternatives(typeOf(term.operands[1])) ?? []).map(({ fields, recursive }, index) => {
    const { variables, body } = telescope("bind", at(term.operands, 2 + index));
    const results = recursive.map(
      (field, position) => [at(variables, fields.length + position), field] as const,
    );
    return { variables, body, results: results.filter(([result]) => mentions(body, [result])) };
  });
}

/** The value of a term as its constructor builds it. The second constructor of Int holds n for −(n + 1). */
export function viewOf(given: Value, term: Term): Data {
  if (isData(given)) return given;
  const value = numeric(given);
  if (isInt(typeOf(term)))
    return isAtMost(0n, value) ? { index: 0, fields: [value] } : { index: 1, fields: [minus(-1n, value)] };
  return isAtMost(value, 0n) ? { index: 0, fields: [] } : { index: 1, fields: [plus(value, -1n)] };
}

function constructorOf({ operands: [type], index }: Construct): Value {
  if (isInt(type)) return { call: (argument) => (index === 0 ? argument : minus(-1n, numeric(argument))) };
  const shape = expose(type);
  const declared =
    shape.kind === "global" ? telescope("pi", at(shape.global.constructors, index).type).variables : [];
  const from = (fields: readonly Value[]): Value =>
    fields.length === declared.length
      ? data(index, declared, fields)
      : { call: (argument) => from([...fields, argument]) };
  return from([]);
}

function procedureOf(name: string, native: Native): Value {
  const run = (first: Value, second: Value): Value => {
    const result =
      typeof first === "bigint" && typeof second === "bigint"
        ? native(first, second)
        : along(name, native, numeric(first), numeric(second));
    if (typeof result === "boolean") return boolean(result);
    if (typeof result === "bigint" && (result > LARGEST || result < SMALLEST)) throw new Undecided();
    return result;
  };
  return {
    call: (first) => (native.length === 1 ? run(first, 0n) : { call: (second) => run(first, second) }),
  };
}

function call(callee: Value, argument: Value): Value {
  if (!isProcedure(callee)) throw new Undecided();
  return callee.call(argument);
}
