// Decides propositions and refinements by evaluation, where that can be done.

import { at, spine } from "../term/build.ts";
import { asCase, type Case } from "../term/cases.ts";
import { collectionType, isDictionaryType } from "../term/dictionaries.ts";
import { isInt, isNat, libraryName } from "../term/library.ts";
import { obtain } from "../term/memo.ts";
import { asAtom } from "../term/predicates.ts";
import { booleanValue, libraryCall } from "../term/recognise.ts";
import { expose, mentions } from "../term/substitute.ts";
import { type Binding, isBinding, type Term, type Variable } from "../term/term.ts";
import { type Alternative, alternatives } from "../term/typing.ts";
import { isIncreasing } from "./collections.ts";
import { extend, extendAll, type Interpreter, type Locals, viewOf } from "./interpreter.ts";
import { Deriver } from "./predicates.ts";
import { Sampler } from "./samples.ts";
import { attempt, both, either, negation, type Truth } from "./truth.ts";
import {
  type Assignment,
  areEqual,
  entriesOf,
  isData,
  isProcedure,
  type KeyValue,
  signatureOf,
  type Value,
} from "./values.ts";
import { type Examiner, oneOf, type Test, WitnessSearch } from "./witnesses.ts";

export { attempt, type Truth };

/** How many samples a quantifier is tried at, if its values are not numbers and cannot all be gone through. */
const INSTANCES = 24;
const LARGEST_TOTAL = 1000n;

export class Judge implements Examiner {
  depth = 0;
  readonly #alternatives = new Map<Term, readonly Alternative[]>();
  readonly #cases = new Map<Term, Case | "none">();
  #deriver: Deriver | undefined;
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
        if (bound.mode !== "proof") {
          const own = obtain(this.#cases, shape, () => asCase(shape) ?? "none");
          if (own !== "none") return attempt(() => this.#case(own, locals));
          const hasWitness = this.#search(shape, locals);
          return shape.kind === "sigma" ? hasWitness : negation(hasWitness);
        }
        const denied = negation(this.decide(bound.type, locals));
        const rest = (): Truth =>
          denied === undefined && mentions(body, [bound]) ? undefined : this.decide(body, locals);
        return shape.kind === "pi" ? either(denied, rest) : both(negation(denied), rest);
      }
      case "global": {
        const atom = asAtom(shape);
        this.#deriver ??= new Deriver(interpreter, this);
        return atom && this.#deriver.decide(atom, locals);
      }
      default:
        return shape.kind === "truth";
    }
  }

  #case({ scrutinee, index, fields, body }: Case, locals: Locals): Truth {
    const found = viewOf(this.#interpreter.evaluate(scrutinee, locals), scrutinee);
    return found.index !== index || this.decide(body, extendAll(locals, fields, found.fields));
  }

  /** A value at which a ∀ is false, or an ∃ true. */
  witness(quantifier: Binding, locals: Locals): Value | undefined {
    let found: Value | undefined;
    const hasWitness = this.#search(quantifier, locals, (value) => {
      found = oneOf(value);
    });
    return hasWitness ? found : undefined;
  }

  /** Whether there is such a value. */
  #search(quantifier: Binding, locals: Locals, onWitness?: (value: Value) => void): Truth {
    const [bound, body] = quantifier.operands;
    const test: Test = (value) => {
      const truth = this.decide(body, extend(locals, bound, value));
      const isWitness = quantifier.kind === "sigma" ? truth : negation(truth);
      if (isWitness) onWitness?.(value);
      return isWitness;
    };
    const range = rangeOf(quantifier);
    const members = range && attempt(() => entriesOf(this.#interpreter.evaluate(range, locals)));
    if (members !== undefined)
      return members.reduce<Truth>((truth, [key]) => either(truth, () => test(key)), false);
    const found = new WitnessSearch(this).some(bound.type, locals, test);
    if (found !== undefined) return found;
    if (isNat(bound.type))
      return quantifier.kind === "sigma" ? this.#upToTotal(quantifier, locals, test) : undefined;
    if (isInt(bound.type) || expose(bound.type).kind === "variable") return undefined;
    for (let index = 0; index < INSTANCES; index++) {
      const value = this.inhabitant(bound.type, locals, index >> 1);
      if (value !== undefined && test(value)) return true;
    }
    return undefined;
  }

  #upToTotal({ operands: [bound, body] }: Binding, locals: Locals, test: Test): Truth {
    const total = totalIn(body, [bound]);
    const most = total && attempt(() => this.#interpreter.evaluate(total, locals));
    if (typeof most !== "bigint" || most > LARGEST_TOTAL) return undefined;
    let found: Truth = false;
    for (let value = 0n; value <= most; value++) found = either(found, () => test(value));
    return found;
  }

  alternatives(type: Term): readonly Alternative[] {
    return obtain(this.#alternatives, type, () => alternatives(type) ?? []);
  }

  inhabitant(type: Term, locals: Locals, size = 0): Value | undefined {
    const value = attempt(() => this.#sampler.sample(type, size));
    return value !== undefined && this.inhabits(value, type, locals) ? value : undefined;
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
    if (!isData(value) || isDictionaryType(type)) return true;
    const collection = collectionType(type);
    if (collection !== undefined) {
      const fit = ([key, content]: KeyValue): Truth =>
        both(
          this.inhabits(key, collection.key, locals),
          () => !collection.value || this.inhabits(content, collection.value, locals),
        );
      const entries = entriesOf(value);
      return entries.reduce<Truth>((truth, entry) => both(truth, () => fit(entry)), isIncreasing(entries));
    }
    let inner = locals;
    for (const [position, field] of at(this.alternatives(type), value.index).fields.entries()) {
      const own = value.fields[position] ?? null;
      const truth = this.inhabits(own, field.type, inner);
      if (truth !== true) return truth;
      inner = extend(inner, field, own);
    }
    return true;
  }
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

/** The set or the map `c` of `∀ x ∈ c, φ` or `∃ x ∈ c, φ`. */
function rangeOf({ kind, operands: [bound, body] }: Binding): Term | undefined {
  const shape = expose(body);
  const guard = shape.kind === kind && isBinding(shape) ? expose(shape.operands[0].type) : undefined;
  const call =
    guard?.kind === "equal" && booleanValue(guard.operands[2]) ? libraryCall(guard.operands[1]) : undefined;
  const [, range, element] = call?.name === "Set.has" || call?.name === "Map.has" ? call.values : [];
  return range && element === bound && !mentions(range, [bound]) ? range : undefined;
}
