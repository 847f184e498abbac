// Substitution, occurrence, and the filling-in of unknowns.

import { at, bare, spine } from "./build.ts";
import {
  type Binding,
  compound,
  type GlobalUse,
  isBinding,
  type Mode,
  PENDING,
  rebuild,
  type Term,
  type Unknown,
  type Variable,
  variable,
} from "./term.ts";

export interface Macro {
  readonly arity: number;
  /** `values` are substituted into already, and `call` is not. */
  readonly expand: (values: readonly Term[], call: Term) => Term;
}

/** A substitution that can grow as a telescope is walked. Every binder that it changes gets a new variable. */
export class Substituter {
  readonly #values = new Map<Variable | Unknown, Term>();
  readonly #renamed = new Set<Variable>();
  readonly #macros = new Map<Variable, Macro>();
  readonly #done = new Map<Term, Term>();
  readonly #affected = new Set<Term>();
  #mask = 0;

  /** Replaces each call of a variable. Where it stands with too few arguments, `set` decides. */
  setMacro(callee: Variable, macro: Macro): void {
    this.#macros.set(callee, macro);
    this.#mask |= callee.mask;
  }

  /** `from` must not occur free in anything that was substituted into already. */
  set(from: Variable | Unknown, to: Term): void {
    this.#values.set(from, bare(to));
    this.#mask |= from.kind === "unknown" ? PENDING : from.mask;
  }

  /** Replaces one node, which must have a variable in it that is substituted for. */
  replace(term: Term, by: Term): void {
    this.#done.set(term, by);
  }

  /** A copy of a bound variable, with this substitution in its type, that stands for it from now on. */
  rename(bound: Variable, name: string = bound.name, mode: Mode = bound.mode): Variable {
    const copy = variable(name, mode, this.apply(bound.type));
    copy.isAnnotated = bound.isAnnotated;
    copy.isDotted = bound.isDotted;
    copy.isVersion = bound.isVersion;
    copy.origins = bound.origins;
    this.set(bound, copy);
    this.#renamed.add(bound);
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

  /**
   * A mask only says that a variable may occur, and depends on how many were made before. So that the same source
   * gives the same sharing, and so the same bytes, a binder is copied only if one does occur.
   */
  #isAffected(term: Term, seen: Set<Term>): boolean {
    if ((term.mask & this.#mask) === 0) return false;
    if (term.kind === "variable") return this.#values.has(term) || this.#macros.has(term);
    if (this.#affected.has(term) || (term.kind === "unknown" && this.#values.has(term))) return true;
    if (seen.has(term)) return false;
    seen.add(term);
    const parts =
      term.kind === "unknown"
        ? [term.solution ?? []].flat()
        : isBinding(term)
          ? [term.operands[0].type, term.operands[1]]
          : term.operands;
    const isAffected = parts.some((part) => this.#isAffected(part, seen));
    if (isAffected) this.#affected.add(term);
    return isAffected;
  }

  #inside(term: Term): Term {
    if (term.kind === "unknown")
      return term.solution === undefined ? (this.#values.get(term) ?? term) : this.apply(term.solution);
    if (term.kind === "apply" && this.#macros.size > 0) {
      const { head, values } = spine(term);
      const macro = head.kind === "variable" ? this.#macros.get(head) : undefined;
      if (macro?.arity === values.length)
        return macro.expand(
          values.map((value) => this.apply(value)),
          term,
        );
    }
    if (isBinding(term)) {
      if (!this.#isAffected(term, new Set())) return term;
      const [bound, body] = term.operands;
      const earlier = this.#values.get(bound);
      if (earlier === undefined) return compound(term.kind, [this.rename(bound), this.apply(body)]);
      // Two binders may share a variable, and with it the nodes that `#done` remembers.
      if (this.#renamed.has(bound)) return compound(term.kind, [earlier, this.apply(body)]);
      const unshadowed = new Substituter();
      for (const [from, to] of this.#values) if (from !== bound) unshadowed.set(from, to);
      for (const [callee, macro] of this.#macros) unshadowed.setMacro(callee, macro);
      return unshadowed.apply(term);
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

/** Whether one of the variables may occur in a term. */
export function mentions(term: Term, variables: readonly Variable[]): boolean {
  const mask = variables.reduce((union, each) => union | each.mask, 0);
  if ((term.mask & mask) === 0) return false;
  const wanted = new Set<Term>(variables);
  return contains(term, mask, (part) => wanted.has(part));
}

/** Whether a part whose mask meets `mask` passes a test. */
export function contains(term: Term, mask: number, test: (part: Term) => boolean): boolean {
  const seen = new Set<Term>();
  const visit = (part: Term): boolean => {
    if ((part.mask & mask) === 0 || seen.has(part)) return false;
    seen.add(part);
    if (test(part)) return true;
    if (part.kind === "unknown") return part.solution !== undefined && visit(part.solution);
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

/** A type or proposition with the abbreviations and solved unknowns at its head replaced. An inductive predicate stays. */
export function expose(term: Term): Term {
  if (term.kind === "unknown" && term.solution !== undefined) {
    return expose(term.solution);
  }
  if (term.kind !== "global" || term.global.kind !== "abbreviation" || term.global.predicate) return term;
  // An abbreviation has no type, so that field is free to remember its expansion.
  term.cachedType ??= atUse(term, term.global.statement);
  return expose(term.cachedType);
}

/** Replaces each solved unknown by its solution. The types of bound variables are updated in place. */
export function settle(term: Term, done: Map<Term, Term> = new Map()): Term {
  if ((term.mask & PENDING) === 0) return term;
  let result = done.get(term);
  if (result !== undefined) return result;
  if (term.kind === "unknown") {
    result = term.solution === undefined ? term : settle(term.solution, done);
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

/** The unknowns in a term that have no solution yet. */
export function unknownsIn(term: Term): Unknown[] {
  const found: Unknown[] = [];
  contains(term, PENDING, (part) => part.kind === "unknown" && !part.solution && found.push(part) < 0);
  return found;
}

/** Whether a type in a term is still to be inferred. */
export function isUnsolved(term: Term): boolean {
  return contains(term, PENDING, (part) => part.kind === "unknown" && part.solution === undefined);
}

/** The free variables of terms, and those of their types in turn. Each comes after those of its type. */
export function freeVariables(...terms: readonly Term[]): Variable[] {
  const seen = new Set<Term>();
  const found: Variable[] = [];
  const visit = (part: Term): void => {
    if (part.mask === 0 || seen.has(part)) return;
    seen.add(part);
    if (part.kind === "variable") {
      visit(part.type);
      found.push(part);
    } else if (part.kind === "unknown") {
      if (part.solution !== undefined) visit(part.solution);
    } else if (isBinding(part)) {
      seen.add(part.operands[0]);
      visit(part.operands[0].type);
      visit(part.operands[1]);
    } else {
      part.operands.forEach(visit);
    }
  };
  terms.forEach(visit);
  return found;
}
