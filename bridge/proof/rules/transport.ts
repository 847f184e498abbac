// Rewriting inside dependent terms. A proof embedded in a term speaks of the parts around it, so when a
// part is replaced by a variable, each such proof is carried along the equation between the two.

import { apply, assuming, at, hypothesis, implies, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { obtain } from "../../term/memo.ts";
import { expose, instantiate, mentions, Substituter, substitute } from "../../term/substitute.ts";
import {
  type Binding,
  compound,
  FALSITY,
  isBinding,
  node,
  rebuild,
  type Term,
  type Variable,
  variable,
} from "../../term/term.ts";
import { alternatives, motiveAt, typeOf } from "../../term/typing.ts";
import { type Equation, equals, proofOf } from "./equation.ts";

/**
 * Places in a term: the term itself, tagged with a number, or places in its operands. A binder's first
 * operand is the type of its variable. `exposed` says that an abbreviation is expanded first.
 */
export type Places = number | { readonly inside: readonly (Places | undefined)[]; readonly exposed?: true };

/** The single place that is reached by taking these operands in turn. */
export function placeAt(...path: readonly number[]): Places {
  return path.reduceRight<Places>((inner, position) => ({ inside: [...Array(position), inner] }), 0);
}

export function partsOf(term: Term): readonly Term[] {
  return isBinding(term) ? [term.operands[0].type, term.operands[1]] : term.operands;
}

/** Where a term occurs in another, outside proofs. */
export function occurrences(whole: Term, wanted: Term): Places | undefined {
  const found = new Map<Term, Places | undefined>();
  const visit = (term: Term): Places | undefined => {
    if (term.sort === "proof" || found.has(term)) return found.get(term);
    const inside = term.sort === "term" && same(term, wanted) ? undefined : partsOf(term).map(visit);
    const places =
      inside === undefined ? 0 : inside.some((each) => each !== undefined) ? { inside } : undefined;
    found.set(term, places);
    return places;
  };
  return visit(whole);
}

/** Equality moves propositions, not terms: a value whose type would change cannot be carried. */
class Untransportable extends Error {}

/** Replaces the term `from` by the variable `hole`, in order to make the motive of a `subst`. */
export class Generalisation {
  readonly from: Term;
  readonly hole: Variable;
  /** A hypothesis `from = hole`. */
  readonly link: Variable;
  readonly #tag: number;
  readonly #done = new Map<Places, Map<Term, Term>>();

  constructor(from: Term, tag = 0) {
    this.from = from;
    this.hole = variable("", "value", typeOf(from));
    this.link = hypothesis(equals(from, this.hole));
    this.#tag = tag;
  }

  /** A term with `hole` in the places that have this tag; nothing if that cannot be well typed. */
  abstract(term: Term, places: Places | undefined): Term | undefined {
    try {
      return this.#visit(term, places);
    } catch (error) {
      if (error instanceof Untransportable) return undefined;
      throw error;
    }
  }

  /** A term made by `abstract`, at a value that `proof` shows equal to `from`. */
  at(template: Term, value: Term, proof: Term): Term {
    return substitute(template, [this.hole, this.link], [value, proof]);
  }

  /** From a proof of a template at `from`, one of it at the value that `proof` shows equal to `from`. */
  carry(template: Term, proof: Term, evidence: Term): Term {
    const substituter = new Substituter();
    const hole = substituter.rename(this.hole);
    if (!mentions(template, [this.link])) {
      return node("subst", node("bind", hole, substituter.apply(template)), proof, evidence);
    }
    const linked = node("pi", substituter.rename(this.link), substituter.apply(template));
    const base = assuming(equals(this.from, this.from), () => evidence);
    return apply(node("subst", node("bind", hole, linked), proof, base), proof);
  }

  #visit(given: Term, places: Places | undefined): Term {
    if (places === undefined) return given;
    if (typeof places === "number") return places === this.#tag ? this.hole : given;
    const done = obtain(this.#done, places, () => new Map());
    return obtain(done, given, () => {
      const term = places.exposed ? expose(given) : given;
      const hasMotive = term.kind === "cases" || term.kind === "natrec";
      const parts = partsOf(term).map((part, position) =>
        hasMotive && position === 0
          ? this.#motive(part, places.inside[0])
          : this.#visit(part, places.inside[position]),
      );
      if (parts.every((part, position) => part === partsOf(term)[position])) return term;
      return isBinding(term) ? this.#rebind(term, parts) : rebuild(term, this.#repair(term, parts));
    });
  }

  /** The type of a motive's variable changes with that of the scrutinee. */
  #motive(motive: Term, places: Places | undefined): Term {
    if (motive.kind !== "bind" || typeof places !== "object") return this.#visit(motive, places);
    const [bound, body] = motive.operands;
    const type = this.#visit(bound.type, places.inside[0]);
    if (type === bound.type) return this.#visit(motive, places);
    const fresh = variable(bound.name, bound.mode, type);
    return node("bind", fresh, this.#visit(substitute(body, [bound], [fresh]), places.inside[1]));
  }

  #rebind({ kind, operands: [bound] }: Binding, parts: readonly Term[]): Term {
    const [type, body] = [at(parts, 0), at(parts, 1)];
    if (type === bound.type) return compound(kind, [bound, body]);
    const fresh = variable(bound.name, bound.mode, type);
    if (!mentions(body, [bound])) return compound(kind, [fresh, body]);
    if (bound.mode !== "proof") throw new Untransportable();
    const identity = assuming(bound.type, (same) => same);
    const restored = apply(this.carry(implies(type, bound.type), this.link, identity), fresh);
    return compound(kind, [fresh, substitute(body, [bound], [restored])]);
  }

  /** The new operands of a node, with each proof among them carried to what the node now asks of it. */
  #repair(term: Term, parts: readonly Term[]): readonly Term[] {
    const first = at(parts, 0);
    const fit = (position: number, wanted: Term): Term => this.#fit(at(parts, position), wanted);
    switch (term.kind) {
      case "apply":
        return [first, fit(1, binderOf(typeOf(first)).operands[0].type)];
      case "equal":
        return [first, fit(1, first), fit(2, first)];
      case "pair": {
        const field = fit(1, binderOf(first).operands[0].type);
        return [first, field, fit(2, instantiate(binderOf(first), field))];
      }
      case "inl":
      case "inr":
        return [first, fit(1, at(expose(first).operands, term.kind === "inl" ? 0 : 1))];
      case "absurd":
        return [first, fit(1, FALSITY)];
      case "global": {
        const { parameters } = term.global;
        const values: Term[] = [];
        for (const [position, { mode, type }] of parameters.entries()) {
          const wanted = substitute(type, parameters.slice(0, position), values);
          values.push(mode === "type" ? at(parts, position) : fit(position, wanted));
        }
        return values;
      }
      case "cases":
      case "natrec":
        fit(1, binderOf(first).operands[0].type);
        if (parts.some((part, position) => position !== 1 && part !== term.operands[position])) {
          checkBranches(first, parts.slice(2));
        }
        return parts;
      default:
        return parts;
    }
  }

  #fit(part: Term, wanted: Term): Term {
    if (part.sort === "proof")
      return mentions(wanted, [this.hole]) ? this.carry(wanted, this.link, part) : part;
    if (!same(typeOf(part), wanted)) throw new Untransportable();
    return part;
  }
}

function binderOf(type: Term): Binding {
  const shape = expose(type);
  if (!isBinding(shape)) throw new Untransportable();
  return shape;
}

function checkBranches(motive: Term, branches: readonly Term[]): void {
  const shapes = alternatives(binderOf(motive).operands[0].type) ?? [];
  for (const [index, { fields, recursive, value }] of shapes.entries()) {
    const { variables, body } = telescope("bind", at(branches, index));
    const own = (term: Term): Term => substitute(term, fields, variables);
    const wanted = [
      ...fields.map(({ type }) => own(type)),
      ...recursive.map((position) => motiveAt(motive, at(variables, position))),
    ];
    const fits = variables.every(({ type }, position) => same(type, at(wanted, position)));
    if (!fits || !same(typeOf(body), motiveAt(motive, own(value)))) throw new Untransportable();
  }
}

/** Extends an equation by rewriting its right side with `step`, in the places that have this tag. */
export function rewriteRight(chain: Equation, places: Places, step: Equation, tag = 0): Equation | undefined {
  if (step.proof === undefined) return chain;
  const generalisation = new Generalisation(step.left, tag);
  const template = generalisation.abstract(chain.right, places);
  if (template === undefined || !same(typeOf(template), typeOf(chain.right))) return undefined;
  return {
    left: chain.left,
    right: generalisation.at(template, step.right, step.proof),
    proof: generalisation.carry(equals(chain.left, template), step.proof, proofOf(chain)),
  };
}
