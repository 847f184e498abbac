// Substitution, occurrence, and the filling-in of unknowns.

import { at, bare } from "./build.ts";
import {
  type Binding,
  compound,
  type GlobalUse,
  isBinding,
  PENDING,
  rebuild,
  type Substitution,
  type Term,
  unknown,
  type Variable,
  variable,
} from "./term.ts";

/** A substitution that can grow as a telescope is walked. Every binder that it passes gets a new variable. */
export class Substituter {
  readonly #values = new Map<Variable, Term>();
  readonly #done = new Map<Term, Term>();
  #mask = 0;

  /** `from` must not occur free in anything that was substituted into already. */
  set(from: Variable, to: Term): void {
    this.#values.set(from, bare(to));
    this.#mask |= from.mask;
  }

  /** A copy of a bound variable, with this substitution in its type, that stands for it from now on. */
  rename(bound: Variable, name: string = bound.name): Variable {
    const copy = variable(name, bound.mode, this.apply(bound.type));
    this.set(bound, copy);
    return copy;
  }

  apply(term: Term): Term {
    if ((term.mask & this.#mask) === 0) return term;
    if (term.kind === "variable") return this.#values.get(term) ?? term;
    let result = this.#done.get(term);
    if (result === undefined) {
      result = this.#inside(term);
      this.#done.set(term, result);
    }
    return result;
  }

  #inside(term: Term): Term {
    if (term.kind === "unknown") {
      if (term.sort === "proof") return unknown("proof", term.cell, [...term.delayed, new Map(this.#values)]);
      return term.cell.solution === undefined ? term : this.apply(term.cell.solution);
    }
    if (isBinding(term)) {
      const [bound, body] = term.operands;
      // Two binders may share a variable, and with it the nodes that `#done` remembers.
      const earlier = this.#values.get(bound);
      return compound(term.kind, [
        earlier?.kind === "variable" ? earlier : this.rename(bound),
        this.apply(body),
      ]);
    }
    return rebuild(
      term,
      term.operands.map((operand) => this.apply(operand)),
    );
  }
}

export function substitute(term: Term, variables: readonly Variable[], values: readonly Term[]): Term {
  if (!variables.some(({ mask }) => (mask & term.mask) !== 0)) return term;
  const substituter = new Substituter();
  for (const [position, from] of variables.entries()) substituter.set(from, at(values, position));
  return substituter.apply(term);
}

/** The body of a binder at a value. */
export function instantiate({ operands: [bound, body] }: Binding, value: Term): Term {
  return mentions(body, [bound]) ? substitute(body, [bound], [value]) : body;
}

/** Whether one of the variables may occur in a term. A proof that is not found yet may use any. */
export function mentions(term: Term, variables: readonly Variable[]): boolean {
  const mask = variables.reduce((union, each) => union | each.mask, 0);
  if ((term.mask & mask) === 0) return false;
  const wanted = new Set<Term>(variables);
  return contains(
    term,
    mask,
    (part) => wanted.has(part) || (part.kind === "unknown" && part.sort === "proof"),
  );
}

/** Whether a part whose mask meets `mask` passes a test. */
export function contains(term: Term, mask: number, test: (part: Term) => boolean): boolean {
  const seen = new Set<Term>();
  const visit = (part: Term): boolean => {
    if ((part.mask & mask) === 0 || seen.has(part)) return false;
    seen.add(part);
    if (test(part)) return true;
    if (part.kind === "unknown") return part.cell.solution !== undefined && visit(part.cell.solution);
    return isBinding(part)
      ? visit(part.operands[0].type) || visit(part.operands[1])
      : part.operands.some(visit);
  };
  return visit(term);
}

/** Something stated in terms of a declaration's parameters, at the arguments of one use of it. */
export function atUse({ global, operands }: GlobalUse, term: Term): Term {
  return substitute(term, global.parameters, operands);
}

/** A type or proposition with the abbreviations and solved unknowns at its head replaced. */
export function expose(term: Term): Term {
  if (term.kind === "unknown" && term.sort !== "proof" && term.cell.solution !== undefined) {
    return expose(term.cell.solution);
  }
  if (term.kind !== "global" || term.global.kind !== "abbreviation") return term;
  // An abbreviation has no type, so that field is free to remember its expansion.
  term.cachedType ??= atUse(term, term.global.statement);
  return expose(term.cachedType);
}

function applyDelayed(term: Term, substitution: Substitution): Term {
  return substitute(term, [...substitution.keys()], [...substitution.values()]);
}

/** Replaces each solved unknown by its solution. The types of bound variables are updated in place. */
export function settle(term: Term, done: Map<Term, Term> = new Map()): Term {
  if ((term.mask & PENDING) === 0) return term;
  let result = done.get(term);
  if (result !== undefined) return result;
  if (term.kind === "unknown") {
    const { solution } = term.cell;
    result =
      solution === undefined ? term : settle(term.delayed.reduce(applyDelayed, settle(solution, done)), done);
  } else if (isBinding(term)) {
    const [bound, body] = term.operands;
    bound.type = settle(bound.type, done);
    result = compound(term.kind, [bound, settle(body, done)]);
  } else {
    const operands = term.operands.map((operand) => settle(operand, done));
    result = rebuild(term, operands);
  }
  done.set(term, result);
  return result;
}
