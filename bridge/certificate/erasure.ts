// A term as far as its head, once all that cannot change its value is dropped: proofs, the packing and unpacking of
// refined values, `let`s, and the definitions that were generated for it. Nothing is substituted. A term comes with the
// values of its variables, so a part that is shared stays shared.

import { at, telescope } from "../term/build.ts";
import { GENERATED, JUNCTION, LIBRARY_MODULE } from "../term/names.ts";
import { builderOf, isAbstract } from "../term/nesting.ts";
import { asSubset } from "../term/subsets.ts";
import { mentions } from "../term/substitute.ts";
import { ASCRIBED, type Global, type Term, type Variable, variable } from "../term/term.ts";

/** The values of some variables. */
export class Frame {
  readonly #parent: Frame | undefined;
  readonly #values = new Map<Term, Closure>();
  readonly #closures = new Map<Term, Closure>();
  readonly #root: Frame;
  #mask = 0;

  constructor(parent?: Frame, variables: readonly Variable[] = [], values: readonly Closure[] = []) {
    this.#parent = parent;
    this.#root = parent === undefined ? this : parent.#root;
    for (const [position, each] of variables.entries()) {
      this.#values.set(each, at(values, position));
      this.#mask |= each.mask;
    }
  }

  /** The same object each time, in the outermost frame that may matter to the term. */
  close(term: Term): Closure {
    let frame: Frame = term.mask === 0 ? this.#root : this;
    while (frame.#parent !== undefined && (frame.#mask & term.mask) === 0) frame = frame.#parent;
    const closure = frame.#closures.get(term) ?? { term, frame };
    frame.#closures.set(term, closure);
    return closure;
  }

  lookup(term: Term): Closure | undefined {
    let frame: Frame = this;
    while (frame.#parent !== undefined && !frame.#values.has(term)) frame = frame.#parent;
    return frame.#values.get(term);
  }
}

export interface Closure {
  readonly term: Term;
  readonly frame: Frame;
  value?: Value;
}

/** A value of which nothing is known. */
export function arbitrary(): Closure {
  return { term: variable("", "value"), frame: new Frame() };
}

/** A variable that was passed on the way to a head. One for a proof has no value. */
export interface Bound {
  /** Whether the source writes its type. */
  readonly isAnnotated: boolean;
  readonly type: Closure;
  readonly value: Closure | undefined;
  /** Whether it only names what a refined value holds, which is compared where it is used. */
  readonly isUnpacked?: boolean;
}

export interface Value {
  readonly head: Closure;
  /** The arguments of the head, but for proofs. */
  readonly values: readonly Closure[];
  readonly bound: readonly Bound[];
  /** The terms that were passed on the way. */
  readonly layers: readonly Closure[];
}

/**
 * `a ∧ b` is written as the `if` that it stands for where a proof in `b` uses `a`. `Within.map` is `map` on a list
 * whose elements have been refined.
 */
function isUnfolded({ module, name }: Global): boolean {
  return name.includes(GENERATED) || (module === LIBRARY_MODULE && /^(?:and$|or$|Within\.)/.test(name));
}

export class Eraser {
  readonly #spend: () => void;

  constructor(spend: () => void) {
    this.#spend = spend;
  }

  valueOf(closure: Closure): Value {
    closure.value ??= this.resumed({ head: closure, values: [], bound: [], layers: [] });
    return closure.value;
  }

  /** Goes on from a head that has been replaced, or given more arguments. */
  resumed(start: Value): Value {
    const [waiting, bound, layers] = [start.values.toReversed(), [...start.bound], [...start.layers]];
    for (let here = start.head; ; ) {
      this.#spend();
      layers.push(here);
      const next = this.#step(here, waiting, bound, layers);
      if (next === undefined) return { head: here, values: waiting.reverse(), bound, layers };
      here = next;
    }
  }

  /** `waiting` are the arguments, the last first. Nothing at a head. */
  #step(
    { term, frame }: Closure,
    waiting: Closure[],
    bound: Bound[],
    layers: Closure[],
  ): Closure | undefined {
    switch (term.kind) {
      case "variable": {
        const closure = frame.lookup(term);
        if (closure === undefined) return undefined;
        const value = this.valueOf(closure);
        for (const each of value.values.toReversed()) waiting.push(each);
        for (const each of value.bound) bound.push(each);
        for (const each of value.layers) layers.push(each);
        return value.head;
      }
      case "construct": {
        const builder = builderOf(term);
        return builder && frame.close(builder);
      }
      case "ghost":
        return frame.close(term.operands[0]);
      case "apply":
        if (term.operands[1].sort !== "proof") waiting.push(frame.close(term.operands[1]));
        return frame.close(term.operands[0]);
      case "lambda": {
        const [own, body] = term.operands;
        const value = own.mode === "proof" ? undefined : waiting.pop();
        if (value === undefined && own.mode !== "proof") return undefined;
        bound.push({ isAnnotated: own.isAnnotated, type: frame.close(own.type), value });
        return (value === undefined ? frame : new Frame(frame, [own], [value])).close(body);
      }
      case "pair": {
        const [type, first, second] = term.operands;
        if (second === ASCRIBED)
          bound.push({ isAnnotated: true, type: frame.close(type), value: frame.close(first) });
        return second.sort === "proof" ? frame.close(first) : undefined;
      }
      case "cases": {
        if (asSubset(scrutineeType(term)) === undefined) return undefined;
        const { variables, body } = telescope("bind", at(term.operands, 2));
        const [carrier, value] = [at(variables, 0), frame.close(term.operands[1])];
        // A statement of a block has claims of its own, whatever becomes of the variable that it assigns.
        const isStatement = at(telescope("bind", term.operands[0]).variables, 0).name === JUNCTION;
        bound.push({
          isAnnotated: false,
          type: frame.close(carrier.type),
          value,
          isUnpacked: !isStatement && mentions(body, [carrier]),
        });
        return new Frame(frame, [carrier], [value]).close(body);
      }
      case "global": {
        const { global, operands } = term;
        if (global.body === undefined || !isUnfolded(global) || isAbstract(global)) return undefined;
        let [body, inner] = [
          global.body,
          new Frame(
            undefined,
            global.parameters,
            operands.map((each) => frame.close(each)),
          ),
        ];
        // These variables are not the source's, so they are not reported.
        while (body.kind === "lambda" && (body.operands[0].mode === "proof" || waiting.length > 0)) {
          if (body.operands[0].mode !== "proof")
            inner = new Frame(inner, [body.operands[0]], waiting.splice(-1));
          body = body.operands[1];
        }
        return inner.close(body);
      }
      default:
        return undefined;
    }
  }
}

/** Of a `cases` or a `natrec`. */
export function scrutineeType({ operands }: Term): Term {
  return at(telescope("bind", at(operands, 0)).variables, 0).type;
}
