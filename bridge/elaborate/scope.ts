// The variables and names in scope at a point of a declaration, and the check on ghosts.

import type { Equation } from "../proof/rules/equation.ts";
import { fail } from "../syntax/failure.ts";
import type { Span } from "../syntax/source.ts";
import type { Expression } from "../syntax/tree.ts";
import { GENERATED } from "../term/names.ts";
import type { Term, Variable } from "../term/term.ts";

/** A term with its type, or a proof with its proposition. */
export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

/** What a local name stands for. */
export type Meaning =
  | { readonly kind: "term"; readonly typed: Typed }
  /** The function or theorem that is being defined. It is always given `arity` arguments. */
  | {
      readonly kind: "recursive";
      readonly type: Term;
      readonly arity: number;
      readonly call: (values: readonly Term[], span: Span) => Term;
    }
  /** The same, if it has no result type and so cannot be called. */
  | { readonly kind: "untyped"; readonly name: Span }
  /** The datatype that is being declared. */
  | { readonly kind: "datatype"; readonly self: Variable; readonly parameters: readonly Variable[] };

export type Naming = readonly [name: string, meaning: Meaning];

export function naming(name: string, term: Term, type: Term): Naming {
  return [name, { kind: "term", typed: { term, type } }];
}

export interface Extension {
  /** What goals have in their context. */
  readonly variables?: readonly Variable[];
  readonly names?: readonly Naming[];
  /** What a `match` or a `let` has learnt, proved by one of the variables. */
  readonly known?: Equation | undefined;
  /** The variable that stands for recursive calls. Goals do not have it. */
  readonly self?: Self;
}

export interface Self {
  readonly variable: Variable;
  readonly arity: number;
  isCalled: boolean;
  /** Whether goals see into an `if` or a `match` that has a call in a branch. */
  readonly showsBranches?: boolean;
}

export class Scope {
  readonly variables: Variable[] = [];
  readonly known: Equation[] = [];
  readonly selves: Self[] = [];
  /** The proofs that have been asked for implicitly, and can be used again here. */
  readonly obligations: Typed[] = [];
  /** The hypotheses that have been named, or taken for a proof that was left out. */
  readonly cited = new Set<Term>();
  /** The types and propositions whose meaning depends on the refinements that are chosen inside them. */
  readonly sensitive: Span[] = [];
  /** Remembered by flexibility.ts. */
  readonly flexibilities = new Map<object, number>();
  /** Remembered by notation/: what a form stands for, which reading of a place holds, and how often `Int` was at fault. */
  readonly resolutions = new Map<Expression, Expression>();
  readonly readings = new Map<object, "first" | "second">();
  clashes = 0;
  #isDotted = false;
  readonly #meanings = new Map<string, Meaning[]>();
  /** The uses of ghosts in the terms under way, other than inside types, proofs and ghost arguments. */
  readonly #ghostUses: { readonly ghost: Variable; readonly span: Span }[] = [];

  lookup(name: string): Meaning | undefined {
    return this.#meanings.get(name)?.at(-1);
  }

  names(): string[] {
    return [...this.#meanings]
      .filter(([name, meanings]) => meanings.length > 0 && !name.startsWith(GENERATED))
      .map(([name]) => name);
  }

  within<Result>({ variables = [], names = [], known, self }: Extension, body: () => Result): Result {
    const lengths = [
      this.variables.length,
      this.known.length,
      this.selves.length,
      this.obligations.length,
    ] as const;
    for (const each of variables) {
      this.variables.push(each);
      each.isDotted ||= this.#isDotted;
    }
    if (known !== undefined) this.known.push(known);
    if (self !== undefined) this.selves.push(self);
    for (const [name, meaning] of names) {
      const meanings = this.#meanings.get(name);
      if (meanings === undefined) this.#meanings.set(name, [meaning]);
      else meanings.push(meaning);
    }
    try {
      return body();
    } finally {
      [this.variables.length, this.known.length, this.selves.length, this.obligations.length] = lengths;
      for (const [name] of names) this.#meanings.get(name)?.pop();
    }
  }

  /** What forgets the obligations from now on. */
  mark(): () => void {
    const { length } = this.obligations;
    return () => this.obligations.splice(length);
  }

  /** Brings variables into scope under their own names. */
  bind<Result>(variables: readonly Variable[], body: () => Result): Result {
    return this.within(
      { variables, names: variables.map((each) => naming(each.name, each, each.type)) },
      body,
    );
  }

  /** Messages about this declaration are to write `a[i]` and `a.size`, as it does. */
  noteDots(): void {
    for (const each of this.#isDotted ? [] : this.variables) each.isDotted = true;
    this.#isDotted = true;
  }

  noteUse(term: Term, span: Span): void {
    if (term.sort === "proof") this.cited.add(term);
    if (term.kind === "variable" && term.mode === "ghost") this.#ghostUses.push({ ghost: term, span });
  }

  /** Γ↑: elaborates something that may use the ghosts now in scope, if `isErased` says so of the result. */
  upgraded<Result>(body: () => Result, isErased: (result: Result) => boolean = () => true): Result {
    const { length } = this.#ghostUses;
    const result = body();
    if (isErased(result)) this.#ghostUses.length = length;
    return result;
  }

  /** A binder's last word on its body: a term must not compute with the ghosts among its variables. */
  refuseGhosts(variables: readonly Variable[], body: Term): void {
    if (body.sort !== "term" || !variables.some(({ mode }) => mode === "ghost")) return;
    const use = this.#ghostUses.find(({ ghost }) => variables.includes(ghost));
    if (use === undefined) return;
    const rule = "it can stand in types, propositions, proofs and ghost arguments, but not be computed with";
    fail("ghost", use.span, `\`${use.ghost.name}\` is a ghost: ${rule}`);
  }
}
