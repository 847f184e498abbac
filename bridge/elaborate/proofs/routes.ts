// What is known after a statement with branches: all that was known at the end of one of them. The ways through it share
// their beginnings, so they are a tree, with a variable of the scope at each fork. The claim has the shape of that tree:
//
//   if c then x := 1; end        (c ∧ x = 1) ∨ (¬c ∧ x = outer.x)
//
// A variable that is not handed on is replaced by its value, or else is under an `∃`. The proof at the end of a way is
// made of its hypotheses, with no search.

import { apply, applyAll, at, close, hypothesis, spine } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { asSubset } from "../../term/subsets.ts";
import { instantiate, type Macro, mentions, Substituter, substitute } from "../../term/substitute.ts";
import {
  FALSITY,
  isBinding,
  node,
  type Term,
  TRIVIAL,
  TRUTH,
  type Variable,
  variable,
} from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Routes } from "../blocks/evidence.ts";
import type { Scope, Self } from "../scope.ts";

/** A point on the way: just after a variable has come into scope, or at an end. */
interface Point {
  readonly parent: Point | undefined;
  readonly bound: Variable | undefined;
  readonly children: Point[];
  /** For each variable of the place, the value that it has by every way from here, if there is one. */
  readonly values: (Term | undefined)[];
  /** For each variable of the place, the one of the way up to here that it is. */
  taken: readonly (Variable | undefined)[];
  /** What the ways from here claim; and that without `bound` free in it. */
  open: Term;
  closed: Term;
  /** From a proof of the first to one of the second, where they differ. */
  close?: (proof: Term, atValues: (claim: Term) => Term) => Term;
  /** The equation that defines `bound`, if the claim has its value in its place. */
  link?: Variable | undefined;
  /** At a fork: that `open` implies the whole claim. The ways through the fork share this proof. */
  lemma?: Term;
}

export class RouteTree implements Routes {
  readonly #scope: Scope;
  readonly #variables: readonly Variable[];
  readonly #depth: number;
  readonly #root: Point = pointAt(undefined, undefined, []);

  constructor(scope: Scope, variables: readonly Variable[], depth: number) {
    this.#scope = scope;
    this.#variables = variables;
    this.#depth = depth;
  }

  add(values: readonly Term[]): ReturnType<Routes["add"]> {
    const assumed = this.#scope.variables.slice(this.#depth);
    let point = this.#root;
    for (const bound of assumed) {
      const last = point.children.at(-1);
      point = last?.bound === bound ? last : pointAt(point, bound, values);
      for (const [position, value] of values.entries())
        if (point.values[position] !== value) point.values[position] = undefined;
    }
    const end = pointAt(point, undefined, values);
    return { assumed, proof: () => this.#raised(end, values, this.#reflexive(end, values)) };
  }

  claim(): Term {
    this.#describe(this.#root);
    return this.#root.open;
  }

  #describe(point: Point): void {
    const { parent, bound, children, values } = point;
    const own = bound === undefined ? -1 : values.indexOf(bound);
    point.taken = this.#variables.map((_, position) => (position === own ? bound : parent?.taken[position]));
    point.link = own < 0 ? this.#linkOf(point) : undefined;
    for (const child of children) this.#describe(child);
    const isEnd = parent !== undefined && bound === undefined;
    const equations = this.#variables.flatMap((each, position) => {
      const value = isEnd && point.taken[position] === undefined ? values[position] : undefined;
      return value === undefined ? [] : node("equal", each.type, each, value);
    });
    point.open = isEnd
      ? joined(equations, TRUTH, (left, right) => node("sigma", hypothesis(left), right))
      : joined(
          children.map(({ closed }) => closed),
          FALSITY,
          (left, right) => node("sum", left, right),
        );
    if (bound === undefined || parent?.link === bound) point.closed = point.open;
    else if (own >= 0) point.closed = substitute(point.open, [bound], [at(this.#variables, own)]);
    else if (point.link !== undefined) this.#define(point, bound, point.link);
    else this.#quantify(point, bound);
  }

  /** The equation of a `let` that comes next on every way, if its value can stand for the variable. */
  #linkOf({ bound, children: [child, other] }: Point): Variable | undefined {
    const link = other === undefined ? child?.bound : undefined;
    if (bound === undefined || link?.type.kind !== "equal" || asSubset(bound.type)) return undefined;
    const [, subject, value] = link.type.operands;
    const hidden = [bound, ...this.#scope.selves.map((self) => self.variable)];
    return subject === bound && !mentions(value, hidden) ? link : undefined;
  }

  /** From φ at x, and x = e, to φ at e. The proofs inside φ may use that equation, so it is moved too. */
  #define(point: Point, bound: Variable, link: Variable): void {
    const value = at(link.type.operands, 2);
    point.closed = substitute(point.open, [bound, link], [value, node("rfl", value)]);
    point.close = (proof, atValues) => {
      const substituter = new Substituter();
      const general = [substituter.rename(bound), substituter.rename(link)] as const;
      const motive = node(
        "bind",
        general[0],
        node("pi", general[1], atValues(substituter.apply(point.open))),
      );
      return apply(
        node("subst", motive, link, node("lambda", hypothesis(link.type), proof)),
        node("rfl", value),
      );
    };
  }

  /** No goal may speak of a recursive call, so the result of each is under an `∃` too. */
  #quantify(point: Point, bound: Variable): void {
    const isLast = bound.mode === "proof" && point.open === TRUTH;
    const substituter = new Substituter();
    const copy = substituter.rename(bound, bound.name, bound.mode === "proof" ? "proof" : "ghost");
    const own = isLast ? bound.type : node("sigma", copy, substituter.apply(point.open));
    point.closed = own;
    point.close = (proof, atValues) => (isLast ? bound : node("pair", atValues(own), bound, proof));
    for (const call of this.#newCalls(point, bound).toReversed()) {
      const [inner, whole] = [point.close, withoutCall(point.closed, call)];
      point.closed = whole;
      point.close = (proof, atValues): Term => node("pair", atValues(whole), call, inner(proof, atValues));
    }
  }

  /** The recursive calls that a variable's type is the first on its way to make. Each comes after those inside it. */
  #newCalls(point: Point, bound: Variable): Term[] {
    const { selves, variables } = this.#scope;
    if (
      !mentions(
        bound.type,
        selves.map((self) => self.variable),
      )
    )
      return [];
    const before = variables.slice(0, this.#depth);
    for (let outer = point.parent; outer?.bound !== undefined; outer = outer.parent) before.push(outer.bound);
    const known = before.flatMap(({ type }) => callsIn(type, selves));
    return callsIn(bound.type, selves).filter(
      (call) => !known.some((each) => same(each, call)) && known.push(call) > 0,
    );
  }

  /** The proof of the equations at an end. */
  #reflexive(end: Point, values: readonly Term[]): Term {
    const from = (claim: Term): Term => {
      if (claim.kind === "equal") return node("rfl", claim.operands[1]);
      if (!isBinding(claim)) return TRIVIAL;
      const first = from(claim.operands[0].type);
      return node("pair", claim, first, from(instantiate(claim, first)));
    };
    return from(substitute(end.open, this.#variables, values));
  }

  /** From a proof of what a point claims of some values, to one of the whole claim. */
  #raised(point: Point, values: readonly Term[], proof: Term): Term {
    const { parent } = point;
    if (parent === undefined) return proof;
    const atValues = (claim: Term): Term => substitute(claim, this.#variables, values);
    const own = point.close?.(proof, atValues) ?? proof;
    const { children } = parent;
    if (children.length === 1) return this.#raised(parent, values, own);
    const inject = (claim: Term, position: number): Term => {
      if (position === children.length - 1) return own;
      const isOwn = children[position] === point;
      return node(isOwn ? "inl" : "inr", claim, isOwn ? own : inject(at(claim.operands, 1), position + 1));
    };
    const chosen = inject(atValues(parent.open), 0);
    if (parent === this.#root) return chosen;
    parent.lemma ??= this.#lemma(parent);
    return applyAll(parent.lemma, [...values.filter((_, position) => !parent.taken[position]), chosen]);
  }

  #lemma(fork: Point): Term {
    const values = this.#variables.map(
      ({ name, type }, position) => fork.taken[position] ?? variable(name, "ghost", type),
    );
    const assumed = hypothesis(substitute(fork.open, this.#variables, values));
    const general = values.filter((_, position) => !fork.taken[position]);
    return close("lambda", [...general, assumed], this.#raised(fork, values, assumed));
  }
}

function pointAt(parent: Point | undefined, bound: Variable | undefined, values: readonly Term[]): Point {
  const point = { parent, bound, children: [], values: [...values], taken: [], open: TRUTH, closed: TRUTH };
  parent?.children.push(point);
  return point;
}

function joined(parts: readonly Term[], empty: Term, join: (left: Term, right: Term) => Term): Term {
  return parts.length === 0 ? empty : parts.reduceRight((rest, part) => join(part, rest));
}

/** Those outside binders and proofs. */
function callsIn(whole: Term, selves: readonly Self[]): Term[] {
  const [found, seen] = [[] as Term[], new Set<Term>()];
  const visit = (term: Term): void => {
    if (term.sort === "proof" || isBinding(term) || seen.has(term)) return;
    seen.add(term);
    term.operands.forEach(visit);
    const { head, values } = spine(term);
    if (selves.some(({ variable, arity }) => variable === head && arity === values.length)) found.push(term);
  };
  visit(whole);
  return found;
}

/** `∃ r, φ`, with `r` for a call in φ. */
function withoutCall(claim: Term, call: Term): Term {
  const [{ head, values }, result] = [spine(call), variable("r", "ghost", typeOf(call))];
  const substituter = new Substituter();
  const expand: Macro["expand"] = (given, own) => (same(own, call) ? result : applyAll(head, given));
  if (head.kind === "variable") substituter.setMacro(head, { arity: values.length, expand });
  return node("sigma", result, substituter.apply(claim));
}
