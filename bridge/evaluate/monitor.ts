// Runs a declaration on an input, and tests each goal that the run comes to. A goal is there as a use of its lemma.
// Proofs and types are run too: a `match` in one takes its branch, and a `∀` is tried at a few values.

import { at, close, telescope } from "../term/build.ts";
import { same } from "../term/compare.ts";
import type { Library } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { isFuelled } from "../term/names.ts";
import { asSubset } from "../term/subsets.ts";
import { expose, freeVariables, substitute } from "../term/substitute.ts";
import { type Global, isBinding, type Term, type Variable } from "../term/term.ts";
import { alternatives, typeOf } from "../term/typing.ts";
import { type Constants, Inputs, localsOf } from "./inputs.ts";
import { extend, extendAll, Interpreter, type Locals, type Observer, viewOf } from "./interpreter.ts";
import { Meter } from "./meter.ts";
import { attempt, Judge, type Truth } from "./propositions.ts";
import { type Assignment, isData, isProcedure, type Value } from "./values.ts";

/** A declaration whose holes may be open. */
export interface Program {
  /** With its hypotheses. */
  readonly parameters: readonly Variable[];
  /** A term or a proof, and what it is stated to be, in terms of the parameters. */
  readonly body: Term;
  readonly result: Term;
  /** The definitions that were made for it. They are run as they were compiled, since only that has every goal. */
  readonly parts: readonly Global[];
  /** The numbers that inputs should be near. */
  readonly constants: Constants;
  /** Values to try first where the run may choose one of their types: for a `∀`, or for a function that is given out. */
  readonly hints: Assignment;
}

export interface Watch {
  /** What the lemma takes, and what it states of that. */
  readonly variables: readonly Variable[];
  readonly target: Term;
  /** A term around the goal. If there is one, the goal counts as broken only where that term misses its type. */
  readonly around?: Term | undefined;
}

/** A run came to a goal, and the goal was false. */
export interface Violation {
  readonly lemma: Global;
  /** The values of the lemma's variables. */
  readonly state: Assignment;
  /** The parameter that got there by calling a function that it was given, with the value that does so. */
  readonly callbacks?: Assignment;
}

/** `unfinished` if the steps ran out. */
export type Outcome = Violation | "passed" | "unfinished";

/** At how many values a `∀` is tried, or a function that is given back. */
const PROBES = 12;
/** More than any run can use, so that a wrong measure does not hide the other goals. */
const FUEL = 1n << 62n;

/** Ends a run, through whatever is being evaluated. */
class Stop {
  readonly violation: Violation;

  constructor(violation: Violation) {
    this.violation = violation;
  }
}

export class Monitor {
  readonly inputs: Inputs;
  readonly meter: Meter;
  /** How often a run has come to each goal and found it true. */
  readonly passes = new Map<Global, number>();
  readonly #judge: Judge;
  readonly #program: Program;
  readonly #watches: ReadonlyMap<Global, Watch>;
  readonly #runner: Interpreter;
  /** For what is no part of the run: goals, and preconditions. */
  readonly #evaluator: Interpreter;
  readonly #hasGoal = new Map<Term, boolean>();
  readonly #needed = new Map<Watch, ReadonlySet<Variable>>();
  /** False while a function of the run is called by something other than the run. */
  #isWatching = false;

  /** `onStep` may throw to end the work. */
  constructor(library: Library, program: Program, watches: ReadonlyMap<Global, Watch>, onStep: () => void) {
    this.meter = new Meter(onStep);
    const bodyOf = (global: Global): Term | undefined => {
      if (!program.parts.includes(global)) return undefined;
      return isFuelled(global) ? refuelled(library, global) : (global.recursion?.stepping ?? global.body);
    };
    this.#program = program;
    this.#watches = watches;
    const reporting = (onErased: Observer["onErased"]): Interpreter =>
      new Interpreter(library, new Map(), this.meter.step, { bodyOf, onErased });
    this.#runner = reporting((erased, locals) => this.#walk(erased, locals));
    this.#evaluator = reporting(() => undefined);
    this.#judge = new Judge(this.#evaluator);
    this.inputs = new Inputs(this.#evaluator, program.constants);
  }

  /** The input must meet the preconditions. */
  run(input: Assignment, steps: number): Outcome {
    const { parameters, body, result } = this.#program;
    const locals = localsOf([...input].map(([each, value]) => [each, this.#callingBack(each, value, input)]));
    const watched = (): Outcome => {
      attempt(() => this.#exercise(this.#runner.evaluate(body, locals), result, locals));
      for (const type of [...parameters.map((each) => each.type), result]) this.#walk(type, locals);
      return "passed";
    };
    try {
      return this.#watching(true, () => this.meter.evaluating(steps, watched)) ?? "unfinished";
    } catch (error) {
      if (error instanceof Stop) return error.violation;
      throw error;
    }
  }

  /** What the program gives, and whether that has its type. Nothing if the run does not end. */
  resultOn(
    input: Assignment,
    steps: number,
  ): { readonly result: Value; readonly isRight: Truth } | undefined {
    const [{ body, result: type }, locals] = [this.#program, localsOf(input)];
    return this.meter.evaluating(steps, () => {
      const result = this.#valueOf(body, locals);
      return { result, isRight: this.#judge.inhabits(result, type, locals) };
    });
  }

  /** A function that is a parameter calls the functions that it is given, since some such function does. */
  #callingBack(parameter: Variable, value: Value, input: Assignment): Value {
    const from = (callee: Value, type: Term, locals: Locals): Value => {
      const shape = expose(type);
      if (!isProcedure(callee) || shape.kind !== "pi") return callee;
      const [bound, rest] = shape.operands;
      const call = (argument: Value): Value => {
        try {
          if (this.#isWatching) this.#exercise(argument, bound.type, locals);
        } catch (error) {
          if (!(error instanceof Stop)) throw error;
          throw new Stop({ ...error.violation, callbacks: new Map([[parameter, { call }]]) });
        }
        return from(callee.call(argument), rest, extend(locals, bound, argument));
      };
      return { ...callee, call };
    };
    return isProcedure(value) ? from(value, parameter.type, localsOf(input)) : value;
  }

  /** Calls the functions in a result, as its caller may. */
  #exercise(value: Value, type: Term, locals: Locals): void {
    const shape = expose(type);
    if (isProcedure(value) && shape.kind === "pi") {
      const [bound, rest] = shape.operands;
      this.#probe([bound], locals, (inner) => {
        const argument = bound.mode === "proof" ? null : this.#evaluator.evaluate(bound, inner);
        attempt(() => this.#exercise(value.call(argument), rest, inner));
      });
    } else if (isData(value) && hasFunction(value)) {
      let inner = locals;
      for (const [position, field] of at(alternatives(type) ?? [], value.index).fields.entries()) {
        this.#exercise(value.fields[position] ?? null, field.type, inner);
        inner = extend(inner, field, value.fields[position] ?? null);
      }
    }
  }

  /** Goes through a proof or a type, which is applied to `given`. */
  #walk(term: Term, locals: Locals, given: readonly Term[] = []): void {
    if (!this.#isWatching || !this.#holdsGoal(term)) return;
    this.#runner.tick();
    if (term.sort === "term" || term.sort === "ghost") attempt(() => this.#runner.evaluate(term, locals));
    else if (term.kind === "use") {
      const [callee, ...values] = term.operands;
      for (const value of values) this.#walk(value, locals);
      this.#walk(callee, locals, [...values, ...given]);
    } else if (term.kind === "global" && this.#watches.has(term.global))
      this.#test(term.global, given, locals);
    else if (term.kind === "cases") attempt(() => this.#analyse(term, locals, given));
    else if (!isBinding(term)) for (const operand of term.operands) this.#walk(operand, locals);
    else if (term.kind !== "bind") {
      const [[bound, body], [first, ...rest]] = [term.operands, given];
      this.#walk(bound.type, locals);
      if (first === undefined) this.#probe([bound], locals, (inner) => this.#walk(body, inner));
      else attempt(() => this.#walk(body, extend(locals, bound, this.#valueOf(first, locals)), rest));
    }
  }

  /** A proof by cases, or by induction, which goes on to the parts. A proof is taken apart in each way that holds. */
  #analyse(term: Term, locals: Locals, given: readonly Term[]): void {
    const [scrutinee, branches] = [at(term.operands, 1), term.operands.slice(2)];
    this.#walk(scrutinee, locals);
    if (scrutinee.sort === "proof") {
      for (const { variables, body } of branches.map((branch) => telescope("bind", branch)))
        this.#probe(variables, locals, (inner) => this.#walk(body, inner, given));
      return;
    }
    const shapes = alternatives(typeOf(scrutinee)) ?? [];
    const waiting = [this.#valueOf(scrutinee, locals)];
    for (const [count, value] of waiting.entries()) {
      this.#runner.tick();
      const { index, fields } = viewOf(value, scrutinee);
      const { variables, body } = telescope("bind", at(branches, index));
      const inner = extendAll(locals, variables, fields);
      this.#walk(body, inner, count === 0 ? given : []);
      const used = new Set(freeVariables(body));
      for (const [order, position] of at(shapes, index).recursive.entries())
        if (used.has(at(variables, fields.length + order))) waiting.push(fields[position] ?? null);
    }
  }

  /** Goes on with a few values for some variables, where the hypotheses among them hold. */
  #probe(variables: readonly Variable[], locals: Locals, then: (locals: Locals) => void): void {
    const [first, ...rest] = variables;
    if (first === undefined) then(locals);
    else if (first.mode === "proof") {
      if (this.#aside(() => this.#judge.decide(first.type, locals))) this.#probe(rest, locals, then);
    } else {
      const tried = new Set<Value>();
      const hints = [...this.#program.hints].flatMap(([{ type }, value]) =>
        areAlike(type, first.type) ? [value] : [],
      );
      for (let round = 0; round < hints.length + PROBES; round++) {
        const value = this.#aside(() =>
          this.inputs.drawAt(first, locals, Math.max(0, round - hints.length), hints[round]),
        );
        if (value === undefined || tried.has(value)) continue;
        tried.add(value);
        this.#probe(rest, extend(locals, first, value), then);
      }
    }
  }

  #test(lemma: Global, given: readonly Term[], locals: Locals): void {
    const watch = this.#watches.get(lemma);
    if (watch === undefined || given.length < watch.variables.length) return;
    const { variables, target, around } = watch;
    const needed = obtain(this.#needed, watch, () => new Set(freeVariables(target)));
    const stateOf = (isWanted: (variable: Variable) => boolean): Assignment => {
      const state = new Map<Variable, Value>();
      for (const [position, each] of variables.entries())
        if (each.sort === "term" && isWanted(each))
          attempt(() => state.set(each, this.#valueOf(at(given, position), locals)));
      return state;
    };
    const truth = this.#aside(() =>
      this.#judge.decide(target, localsOf(stateOf((each) => needed.has(each)))),
    );
    if (truth) this.passes.set(lemma, (this.passes.get(lemma) ?? 0) + 1);
    const missesItsType = (term: Term): boolean =>
      attempt(() => this.#judge.inhabits(this.#valueOf(term, locals), typeOf(term), locals)) === false;
    const isBroken = truth === false && (around === undefined || this.#aside(() => missesItsType(around)));
    // A call that the goal does not need may be one that never ends.
    const isShown = (each: Variable): boolean =>
      needed.has(each) || given[variables.indexOf(each)]?.kind === "variable";
    if (isBroken) throw new Stop({ lemma, state: stateOf(isShown) });
  }

  #valueOf(term: Term, locals: Locals): Value {
    return this.#aside(() => this.#evaluator.evaluate(term, locals));
  }

  #aside<Result>(work: () => Result): Result {
    return this.#watching(false, work);
  }

  #watching<Result>(isWatching: boolean, work: () => Result): Result {
    const wasWatching = this.#isWatching;
    this.#isWatching = isWatching;
    try {
      return work();
    } finally {
      this.#isWatching = wasWatching;
    }
  }

  #holdsGoal(term: Term): boolean {
    const known =
      this.#hasGoal.get(term) ??
      ((term.kind === "global" && this.#watches.has(term.global)) ||
        (isBinding(term) && this.#holdsGoal(term.operands[0].type)) ||
        term.operands.some((operand) => this.#holdsGoal(operand)));
    this.#hasGoal.set(term, known);
    return known;
  }
}

/** A compiled recursion that takes no notice of the fuel that it is given. */
function refuelled(library: Library, { body }: Global): Term | undefined {
  if (body === undefined) return undefined;
  const { variables, body: recursor } = telescope("lambda", body);
  return close("lambda", variables, substitute(recursor, variables.slice(-1), [library.numeral(FUEL)]));
}

/** Whether two types are the same but for what the refinements around them say. */
function areAlike(one: Term, other: Term): boolean {
  const [first, second] = [asSubset(one), asSubset(other)];
  return first && second ? areAlike(first.operands[0].type, second.operands[0].type) : same(one, other);
}

function hasFunction(value: Value): boolean {
  return isProcedure(value) || (isData(value) && value.fields.some(hasFunction));
}
