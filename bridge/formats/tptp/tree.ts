// The syntax of TPTP problems and TSTP derivations, in the languages `fof`, `cnf` and `tff`.

import type { Span } from "../../syntax/source.ts";

export type Term = Variable | Application | Literal;

export interface Variable extends Span {
  readonly kind: "variable";
  readonly name: string;
}

export interface Application extends Span {
  readonly kind: "application";
  /** Without its quotes: `'a'` is `a`. */
  readonly name: string;
  /** Whether it is a `$word`, which `'$word'` is not. */
  readonly isDefined: boolean;
  readonly operands: readonly Term[];
}

/** An `object` stood in double quotes. */
export interface Literal extends Span {
  readonly kind: "number" | "object";
  readonly name: string;
}

/** `a != b`, `<=`, `<~>`, `~|` and `~&` are read as what they abbreviate. */
export type Formula =
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "atom"; readonly atom: Application }
  | { readonly kind: "equal"; readonly left: Term; readonly right: Term }
  | { readonly kind: "not"; readonly operand: Formula }
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] }
  | { readonly kind: "implies" | "iff"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "forall" | "exists"; readonly variables: readonly Binder[]; readonly body: Formula }
  | Typing;

export interface Binder {
  readonly name: string;
  readonly type: Application | undefined;
}

/** `symbol: (a * b) > c` has the parts `a`, `b` and `c`. One that is polymorphic or of higher order has none. */
export interface Typing {
  readonly kind: "typing";
  readonly symbol: Application;
  readonly parts: readonly Application[] | undefined;
}

/** What an annotation is made of. A word, a variable, a number or an object is a `functor` with no operands. */
export type General =
  | { readonly kind: "functor"; readonly name: string; readonly operands: readonly General[] }
  | { readonly kind: "list"; readonly items: readonly General[] }
  | { readonly kind: "colon"; readonly left: General; readonly right: General }
  /** `$fof(…)` and the like, with the text between the parentheses. */
  | { readonly kind: "data"; readonly name: string; readonly text: string };

/** The variables of a `cnf` formula are left free. */
export interface Annotated extends Span {
  readonly kind: "formula";
  readonly language: "fof" | "cnf" | "tff";
  readonly name: string;
  readonly role: string;
  readonly formula: Formula;
  readonly source: General | undefined;
  readonly information: General | undefined;
}

export interface Include extends Span {
  readonly kind: "include";
  readonly path: string;
  /** The formulas that are wanted, if not all. */
  readonly selection: readonly (Span & { readonly name: string })[] | undefined;
}

export type Statement = Annotated | Include;
