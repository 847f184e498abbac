// The conjunct of a goal that fails: found along the path that a tactic gives, or by evaluation.

import { originOf } from "../../elaborate/proofs/origins.ts";
import { extend, Interpreter, type Locals } from "../../evaluate/interpreter.ts";
import { Meter } from "../../evaluate/meter.ts";
import { Judge } from "../../evaluate/propositions.ts";
import type { Assignment, Value } from "../../evaluate/values.ts";
import type { Library } from "../../term/library.ts";
import type { Direction } from "../../term/parts.ts";
import { expose } from "../../term/substitute.ts";
import type { Origin, Term, Variable } from "../../term/term.ts";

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
