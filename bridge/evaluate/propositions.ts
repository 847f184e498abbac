// Decides propositions and refinements by evaluation, where that can be done.

import { at, spine } from "../term/build.ts";
import { isNat, libraryName } from "../term/library.ts";
import { booleanValue, libraryCall } from "../term/recognise.ts";
import { expose, mentions } from "../term/substitute.ts";
import { type Binding, isBinding, type Term, type Variable } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";
import { extend, type Interpreter, type Locals } from "./interpreter.ts";
import { Sampler } from "./samples.ts";
import {
  type Assignment,
  areEqual,
  isData,
  isProcedure,
  signatureOf,
  Undecided,
  type Value,
} from "./values.ts";

/** Nothing if evaluation cannot tell. */
export type Truth = boolean | undefined;

/** How many values a quantifier is tried at, in search of a witness. */
const INSTANCES = 24;
const LARGEST_RANGE = 1000n;

export class Judge {
  readonly #interpreter: Interpreter;
  readonly #sampler = new Sampler();
  readonly #shared = new Map<Term, Truth>();

  constructor(interpreter: Interpreter) {
    this.#interpreter = interpreter;
  }

  decide(proposition: Term, locals: Locals = undefined): Truth {
    if (locals !== undefined) return this.#decide(expose(proposition), locals);
    if (!this.#shared.has(proposition))
      this.#shared.set(proposition, this.#decide(expose(proposition), locals));
    return this.#shared.get(proposition);
  }

  #decide(shape: Term, locals: Locals): Truth {
    const interpreter = this.#interpreter;
    interpreter.tick();
    switch (shape.kind) {
      case "equal": {
        const [, left, right] = shape.operands;
        return attempt(() =>
          areEqual(interpreter.evaluate(left, locals), interpreter.evaluate(right, locals)),
        );
      }
      case "sum":
        return either(this.decide(shape.operands[0], locals), () => this.decide(shape.operands[1], locals));
      case "pi":
      case "sigma": {
        const [bound, body] = shape.operands;
        if (bound.mode !== "proof") return this.#quantifier(shape, locals);
        const denied = negation(this.decide(bound.type, locals));
        const rest = (): Truth =>
          denied === undefined && mentions(body, [bound]) ? undefined : this.decide(body, locals);
        return shape.kind === "pi" ? either(denied, rest) : negation(either(denied, () => negation(rest())));
      }
      default:
        return shape.kind === "truth";
    }
  }

  /** An instance can show ∀ false, or ∃ true. The opposite is shown only where all the values can be listed. */
  #quantifier(quantifier: Binding, locals: Locals): Truth {
    const [bound, body] = quantifier.operands;
    const telling = quantifier.kind === "sigma";
    const all = this.#range(quantifier, locals);
    let isCertain = all !== undefined;
    for (let index = 0; index < (all?.length ?? INSTANCES); index++) {
      const truth = attempt(() => {
        const value = all?.[index] ?? this.#sampler.sample(bound.type, index >> 1);
        const belongs = this.inhabits(value, bound.type, locals);
        if (belongs === undefined) return undefined;
        return belongs ? this.decide(body, extend(locals, bound, value)) : !telling;
      });
      if (truth === telling) return telling;
      isCertain &&= truth !== undefined;
    }
    return isCertain ? !telling : undefined;
  }

  /** All the values that matter: those of an enumeration, or the numbers up to a bound that the body sets. */
  #range(quantifier: Binding, locals: Locals): Value[] | undefined {
    const [bound, body] = quantifier.operands;
    const shapes = alternatives(bound.type);
    if (shapes?.every(({ fields }) => fields.length === 0))
      return shapes.map((_, index) => ({ index, fields: [] }));
    if (!isNat(bound.type)) return undefined;
    const isExistential = quantifier.kind === "sigma";
    const limit = limitIn(body, bound, isExistential) ?? (isExistential ? totalIn(body, [bound]) : undefined);
    const most = limit && attempt(() => this.#interpreter.evaluate(limit, locals));
    if (typeof most !== "bigint" || most > LARGEST_RANGE) return undefined;
    return Array.from({ length: Number(most) + 1 }, (_, index) => BigInt(index));
  }

  /** Whether some values meet all that a context asks: the refinements of its variables, and its hypotheses. */
  satisfies(context: readonly Variable[], values: Assignment, locals: Locals = undefined): boolean {
    return context.every(
      (each) =>
        (each.sort !== "term" || values.has(each)) &&
        this.inhabits(values.get(each) ?? null, each.type, locals),
    );
  }

  /** Whether a value that has the shape of a type meets its refinements too. */
  inhabits(value: Value, type: Term, locals: Locals = undefined): Truth {
    this.#interpreter.tick();
    if (type.sort === "proposition") return this.decide(type, locals);
    if (typeof value === "bigint") return value >= 0n || expose(type).kind !== "natType";
    if (isProcedure(value)) {
      const { parameters, result } = signatureOf(type);
      if (value.table === undefined || mentions(result, parameters)) return undefined;
      const results = [value.table.otherwise, ...value.table.entries.map((entry) => entry.result)];
      return results.every((each) => this.inhabits(each, result, locals)) || undefined;
    }
    if (!isData(value)) return true;
    let inner = locals;
    for (const [position, field] of at(alternatives(type) ?? [], value.index).fields.entries()) {
      const own = value.fields[position] ?? null;
      const truth = this.inhabits(own, field.type, inner);
      if (truth !== true) return truth;
      inner = extend(inner, field, own);
    }
    return true;
  }
}

/** A number that a variable does not exceed, wherever a proposition has this truth. */
function limitIn(proposition: Term, subject: Variable, truth: boolean): Term | undefined {
  const shape = expose(proposition);
  if (shape.kind === "equal") {
    const call = truth && booleanValue(shape.operands[2]) ? libraryCall(shape.operands[1]) : undefined;
    const [left, right] = call?.name === "le" || call?.name === "lt" ? call.values : [];
    return left === subject && right !== undefined && !mentions(right, [subject]) ? right : undefined;
  }
  if (shape.kind !== (truth ? "sigma" : "pi") || !isBinding(shape)) return undefined;
  const [bound, body] = shape.operands;
  const limit =
    (bound.mode === "proof" ? limitIn(bound.type, subject, true) : undefined) ??
    limitIn(body, subject, truth);
  return limit && !mentions(limit, [bound]) ? limit : undefined;
}

/**
 * The `n` of `∃ …, n = p`, for a polynomial `p` over Nat in the witnesses. Either `p` is at least a witness or it does
 * not depend on that witness, so none needs to exceed `n`.
 */
function totalIn(proposition: Term, witnesses: readonly Variable[]): Term | undefined {
  const shape = expose(proposition);
  if (shape.kind === "sigma" && shape.operands[0].mode !== "proof" && isNat(shape.operands[0].type))
    return totalIn(shape.operands[1], [...witnesses, shape.operands[0]]);
  if (shape.kind !== "equal" || !isNat(shape.operands[0])) return undefined;
  const isPolynomial = (term: Term): boolean => {
    if (term.kind === "variable" || !mentions(term, witnesses)) return true;
    const { head, values } = spine(term);
    return (
      (head.kind === "succ" || /^(?:add|mul)$/.test(libraryName(head) ?? "")) && values.every(isPolynomial)
    );
  };
  const [, left, right] = shape.operands;
  const [total, polynomial] = mentions(left, witnesses) ? [right, left] : [left, right];
  return !mentions(total, witnesses) && isPolynomial(polynomial) ? total : undefined;
}

/** Nothing if evaluation cannot tell. */
export function attempt<Result>(decide: () => Result): Result | undefined {
  try {
    return decide();
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}

function negation(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

function either(first: Truth, second: () => Truth): Truth {
  if (first === true) return true;
  const other = second();
  return other === true || (first === false && other === false ? false : undefined);
}
