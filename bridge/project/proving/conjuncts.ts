// The conjunct of a goal that fails: found along the path that a tactic gives, or by evaluation.

import { originOf } from "../../elaborate/proofs/origins.ts";
import { extend, Interpreter, type Locals } from "../../evaluate/interpreter.ts";
import { Meter } from "../../evaluate/meter.ts";
import { Judge } from "../../evaluate/propositions.ts";
import { type Assignment, isData, type Value } from "../../evaluate/values.ts";
import type { Library } from "../../term/library.ts";
import type { Direction } from "../../term/parts.ts";
import { expose } from "../../term/substitute.ts";
import { type Origin, type Term, type Variable, variable } from "../../term/term.ts";

const STEPS = 1_000_000;

export interface Conjunct {
  /** The binders and the premises around it. */
  readonly opened: readonly Variable[];
  readonly target: Term;
  /** Where it is written, unless it is all of the goal, or is the library's. */
  readonly origin: Origin | undefined;
}

/** What the last `∧` on a path leads to. */
export function conjunctAt(whole: Term, path: readonly Direction[]): Conjunct {
  let found: Conjunct = { opened: [], target: whole, origin: undefined };
  let rest = whole;
  const opened: Variable[] = [];
  for (const direction of path) {
    const shape = expose(rest);
    if (shape.kind !== (direction === "body" ? "pi" : "sigma") || typeof direction === "number") break;
    if (shape.kind !== "pi" && shape.kind !== "sigma") break;
    const [bound, body] = shape.operands;
    rest = direction === "left" ? bound.type : body;
    if (direction === "body") opened.push(bound);
    else found = { opened: [...opened], target: rest, origin: originOf(bound, direction) ?? found.origin };
  }
  return found;
}

/** The refinement that a value misses, in it or in a part, with the values of its variables. */
export function refinementMissed(
  library: Library,
  whole: Value,
  type: Term,
  outer: Locals,
  tick: () => void,
): { readonly claim: Term; readonly locals: Locals } | undefined {
  const meter = new Meter(tick);
  const judge = new Judge(new Interpreter(library, new Map(), meter.step));
  const find = (value: Value, own: Term, around: Locals): ReturnType<typeof refinementMissed> => {
    if (own.sort === "proposition")
      return judge.decide(own, around) === false ? { claim: own, locals: around } : undefined;
    if (!isData(value)) return undefined;
    const shape = expose(own);
    // The fields of a pair are taken as they are written, so that its variable keeps its name.
    const fields =
      shape.kind === "sigma"
        ? [shape.operands[0], variable("", "proof", shape.operands[1])]
        : (judge.alternatives(own)[value.index]?.fields ?? []);
    let locals = around;
    for (const [position, field] of fields.entries()) {
      const found = find(value.fields[position] ?? null, field.type, locals);
      if (found !== undefined) return found;
      locals = extend(locals, field, value.fields[position] ?? null);
    }
    return undefined;
  };
  return meter.evaluating(STEPS, () => find(whole, type, outer));
}

export interface Breach {
  readonly path: readonly Direction[];
  /** For the variables of the `∀`s on the path. */
  readonly witnesses: Assignment;
}

/** How far evaluation can follow a false proposition to its first false part. */
export function breachOf(library: Library, whole: Term, state: Locals, tick: () => void): Breach {
  const meter = new Meter(tick);
  const judge = new Judge(new Interpreter(library, new Map(), meter.step));
  const [path, witnesses] = [[] as Direction[], new Map<Variable, Value>()];
  const follow = (proposition: Term, locals: Locals): void => {
    const shape = expose(proposition);
    if (shape.kind !== "pi" && shape.kind !== "sigma") return;
    const [bound, body] = shape.operands;
    if (shape.kind === "sigma") {
      const side = [bound.type, body].findIndex(
        (each) => bound.mode === "proof" && judge.decide(each, locals) === false,
      );
      if (side < 0) return;
      path.push(side === 0 ? "left" : "right");
      follow(side === 0 ? bound.type : body, locals);
      return;
    }
    const value = bound.mode === "proof" ? null : judge.witness(shape, locals);
    if (value === undefined) return;
    path.push("body");
    if (bound.mode !== "proof") witnesses.set(bound, value);
    follow(body, extend(locals, bound, value));
  };
  meter.evaluating(STEPS, () => follow(whole, state));
  return { path, witnesses };
}
