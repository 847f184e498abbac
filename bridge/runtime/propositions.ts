// Decides propositions and refinements by evaluation, where that can be done.

import { at } from "../term/build.ts";
import { expose, mentions } from "../term/substitute.ts";
import type { Binding, Term } from "../term/term.ts";
import { alternatives } from "../term/typing.ts";
import { extend, type Interpreter, type Locals } from "./interpreter.ts";
import { Sampler } from "./samples.ts";
import { areEqual, isData, isProcedure, signatureOf, Undecided, type Value } from "./values.ts";

/** Nothing if evaluation cannot tell. */
export type Truth = boolean | undefined;

/** How many values a quantifier is tried at, in search of a witness. */
const INSTANCES = 24;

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
      case "equal":
        return attempt(() =>
          areEqual(
            interpreter.evaluate(shape.operands[1], locals),
            interpreter.evaluate(shape.operands[2], locals),
          ),
        );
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

  /** An instance can show ∀ false, or ∃ true. The opposite is shown only for an enumeration. */
  #quantifier({ kind, operands: [bound, body] }: Binding, locals: Locals): Truth {
    const telling = kind === "sigma";
    const shapes = alternatives(bound.type);
    const isEnumeration = shapes?.every(({ fields }) => fields.length === 0) === true;
    let isCertain = isEnumeration;
    for (let index = 0; index < (isEnumeration ? shapes.length : INSTANCES); index++) {
      const truth = attempt(() => {
        const value = isEnumeration ? { index, fields: [] } : this.#sampler.sample(bound.type, index >> 1);
        return this.inhabits(value, bound.type, locals)
          ? this.decide(body, extend(locals, bound, value))
          : undefined;
      });
      if (truth === telling) return telling;
      isCertain &&= truth !== undefined;
    }
    return isCertain ? !telling : undefined;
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

function attempt(decide: () => Truth): Truth {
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
