// What is asked of a solver and what it answers, as plain data. No name of the user's is in it.

import {
  add,
  content,
  type Linear,
  negate,
  scale,
  textOf,
  tighten,
  variable,
} from "../../proof/arithmetic/search/linear.ts";
import { obtain } from "../../term/memo.ts";

/** An atom's position plus one, or minus that for its negation. */
export type Literal = number;
export type Clause = readonly Literal[];

/** The first atom is a flag that always holds. */
export const TRUE: Literal = 1;

/** The variables of a form are positions of applications. `bound` is `form ≤ 0`, and `zero` is `form = 0`. */
export type Atom =
  | { readonly kind: "flag" }
  | { readonly kind: "bound" | "zero"; readonly form: Linear }
  | { readonly kind: "equal"; readonly left: number; readonly right: number };

/** Every other sort is uninterpreted. */
export const INTEGER_SORT = 0;

/** An uninterpreted symbol, applied to earlier applications. */
export interface Application {
  readonly sort: number;
  readonly symbol: number;
  readonly operands: readonly number[];
}

export interface Query {
  readonly applications: readonly Application[];
  readonly atoms: readonly Atom[];
  readonly clauses: readonly Clause[];
  /** Whether to try only the solver's other way of doing arithmetic. */
  readonly isRetry: boolean;
  /** The literals whose truth in a model is wanted. */
  readonly watched: readonly Literal[];
  /** The most work that the solver may do, in its own units. With none it may run for ever. */
  readonly allowance?: number;
}

/** SMT-LIB text with quantifiers, of which the instances that refute it are wanted. */
export interface Script {
  readonly script: string;
  /** In Z3's own units of work. Zero is no limit. */
  readonly allowance: number;
}

/**
 * A question about a query that needs no proof. implied: the goals that follow from all the options. support: a least
 * set of options from which all the goals follow. basis: the options without those that the others imply.
 */
export interface EntailmentQuery {
  readonly query: Query;
  readonly wanted: "implied" | "support" | "basis";
  readonly options: readonly Literal[];
  readonly goals: readonly Literal[];
}

export type Question = Query | Script | EntailmentQuery;

/** A term of Z3's. The head is a numeral, or the name of a function. */
export interface SolverTerm {
  readonly head: string;
  readonly operands: readonly SolverTerm[];
}

export interface Instantiation {
  /** The quantifier's `:qid`. */
  readonly id: string;
  /** By the names of its variables. Z3 drops those that it does not need. */
  readonly values: ReadonlyMap<string, SolverTerm>;
}

/**
 * input: a clause of the query, whose position is the one premise.
 * hypothesis: a literal that a later lemma discharges. lemma: its premises clash under its negated literals.
 * arithmetic and logic: it follows from the premises, and this says what to try first.
 */
export interface Step {
  readonly rule: "input" | "hypothesis" | "lemma" | "arithmetic" | "logic";
  readonly clause: Clause;
  /** Positions of earlier steps. */
  readonly premises: readonly number[];
}

/** The last step's clause is empty. Its literals go on from the query's atoms into `atoms`. */
export interface Unsatisfiable {
  readonly kind: "unsat";
  readonly atoms: readonly Atom[];
  readonly steps: readonly Step[];
}

/** For each application an integer, or a number that stands for an element of its sort. */
export type Model = readonly bigint[];

export interface Satisfiable {
  readonly kind: "sat";
  readonly model: Model;
  /** Of the watched literals. */
  readonly truths: readonly boolean[];
}

type Outcome =
  | Unsatisfiable
  | Satisfiable
  /** For an entailment query: positions. Nothing if there is no support. */
  | { readonly kind: "entailment"; readonly kept: readonly number[] | undefined }
  /** For a script. With "later", a larger allowance may find some. */
  | { readonly kind: "instances"; readonly found: readonly Instantiation[] | "none" | "later" }
  | { readonly kind: "unknown"; readonly reason: "time" | "work" | { readonly fault: string } };

/** With the work that it took, in the solver's own units. */
export type Answer = Outcome & { readonly work?: number };

export interface Reply {
  readonly answer: Answer;
  /** How long the solver worked on this query. */
  readonly ms: number;
  /** The part of that which was Z3's own search. */
  readonly searchMs?: number;
}

export interface Solver {
  /** `limit` is in milliseconds. The promise is never rejected. */
  solve(query: Question, limit: number): Promise<Reply>;
}

/** Gives one literal to all the comparisons that mean the same over the integers. */
export class AtomTable {
  readonly atoms: Atom[] = [];
  readonly #literals = new Map<string, Literal>();

  /** The atoms must have come from a table. */
  constructor(atoms: readonly Atom[] = [{ kind: "flag" }]) {
    for (const atom of atoms) this.literal(atom);
  }

  /** A new atom is kept as it is given, if nothing in it can be divided. */
  literal(atom: Atom): Literal {
    switch (atom.kind) {
      case "flag":
        return this.atoms.push(atom);
      case "equal": {
        const { left, right } = atom;
        return left === right
          ? TRUE
          : this.#find(`${Math.min(left, right)}=${Math.max(left, right)}`, 1, atom);
      }
      case "zero":
        return this.#zero(atom.form);
      case "bound": {
        const form = tighten(atom.form);
        if (form.coefficients.size === 0) return form.constant <= 0n ? TRUE : -TRUE;
        const sign = leadingSign(form);
        return this.#find(`${textOf(sign > 0 ? form : negate(form))}≤`, sign, { kind: "bound", form });
      }
    }
  }

  #zero(given: Linear): Literal {
    const divisor = content(given);
    if (divisor === 0n) return given.constant === 0n ? TRUE : -TRUE;
    if (given.constant % divisor !== 0n) return -TRUE;
    const form = tighten(given);
    const [first, second] = form.coefficients;
    if (form.coefficients.size === 2 && form.constant === 0n && first && second && first[1] === -second[1]) {
      const [left, right] = first[1] > 0n ? [first[0], second[0]] : [second[0], first[0]];
      return this.literal({ kind: "equal", left, right });
    }
    const key = `${textOf(leadingSign(form) > 0 ? form : scale(form, -1n))}=`;
    return this.#find(key, 1, { kind: "zero", form });
  }

  /** The key spells the atom, or its negation if `sign` is negative. */
  #find(key: string, sign: number, atom: Atom): Literal {
    return sign * obtain(this.#literals, key, () => sign * this.atoms.push(atom));
  }
}

function leadingSign({ coefficients }: Linear): number {
  let [leader, sign] = [-1, 1];
  for (const [index, coefficient] of coefficients) {
    if (index > leader) [leader, sign] = [index, coefficient > 0n ? 1 : -1];
  }
  return sign;
}

/** What an atom compares with zero, if it is about numbers. */
export function formOf(applications: readonly Application[], atom: Atom): Linear | undefined {
  if (atom.kind !== "equal") return atom.kind === "flag" ? undefined : atom.form;
  const isNumeric = applications[atom.left]?.sort === INTEGER_SORT;
  return isNumeric ? add(variable(atom.left), variable(atom.right), -1n) : undefined;
}

/** Nothing if the form has a variable that came after the model. */
export function valueIn(model: Model, { coefficients, constant }: Linear): bigint | undefined {
  let total = constant;
  for (const [position, coefficient] of coefficients) {
    const value = model[position];
    if (value === undefined) return undefined;
    total += coefficient * value;
  }
  return total;
}
