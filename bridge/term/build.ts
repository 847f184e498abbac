// Shorthands for building terms and for taking their spines and telescopes apart.

import { at } from "../../kernel/rejection.ts";
import { type Binding, compound, FALSITY, node, SUCC, type Term, type Variable, variable } from "./term.ts";

export { at };

/** Applies a term or a proof. A term's ghost argument must be wrapped already. */
export function apply(callee: Term, ...values: readonly Term[]): Term {
  return applyAll(callee, values);
}

export function applyAll(callee: Term, values: readonly Term[]): Term {
  if (values.length === 0) return callee;
  if (callee.sort === "proof") return compound("use", [callee, ...values]);
  return values.reduce((partial, value) => compound("apply", [partial, value]), callee);
}

export function successor(predecessor: Term): Term {
  return node("apply", SUCC, predecessor);
}

/** One binder of the given kind for each variable, the first outermost. */
export function close(kind: Binding["kind"], variables: readonly Variable[], body: Term): Term {
  return variables.reduceRight((inner, bound) => compound(kind, [bound, inner]), body);
}

export function hypothesis(proposition: Term): Variable {
  return variable("", "proof", proposition);
}

/** The proof of `proposition ⇒ …` whose body is made from the assumption. */
export function assuming(proposition: Term, body: (assumption: Term) => Term): Term {
  const assumption = hypothesis(proposition);
  return node("lambda", assumption, body(assumption));
}

export function implies(premise: Term, conclusion: Term): Term {
  return node("pi", hypothesis(premise), conclusion);
}

export function not(proposition: Term): Term {
  return implies(proposition, FALSITY);
}

export function and(left: Term, right: Term): Term {
  return node("sigma", hypothesis(left), right);
}

export function iff(left: Term, right: Term): Term {
  return and(implies(left, right), implies(right, left));
}

/** A motive over values of `type`. */
export function motive(type: Term, body: (hole: Variable) => Term): Term {
  const hole = variable("", type.sort === "type" ? "value" : "proof", type);
  return node("bind", hole, body(hole));
}

export interface Spine {
  readonly head: Term;
  readonly values: readonly Term[];
}

export function spine(term: Term): Spine {
  const values: Term[] = [];
  let head = term;
  for (; head.kind === "apply"; head = head.operands[0]) values.push(head.operands[1]);
  return { head, values: values.reverse() };
}

/** The variables of the outermost binders of one kind, at most `limit`, and what lies under them. */
export function telescope(
  kind: Binding["kind"],
  term: Term,
  limit: number = Number.POSITIVE_INFINITY,
): { variables: Variable[]; body: Term } {
  const variables: Variable[] = [];
  let body = term;
  while (body.kind === kind && variables.length < limit) {
    const [bound, inner]: Binding["operands"] = body.operands;
    variables.push(bound);
    body = inner;
  }
  return { variables, body };
}

/** An argument without its ghost bars. */
export function bare(value: Term): Term {
  return value.kind === "ghost" ? value.operands[0] : value;
}

/** A value as a term takes it for a parameter: in ghost bars if the parameter is a ghost. */
export function argumentFor({ mode }: Variable, value: Term): Term {
  return mode === "ghost" ? node("ghost", value) : value;
}

/** Computes a value when it is first asked for. Most proofs that a tactic could build are never needed. */
export function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
