// The syntax tree. One grammar serves types, propositions, terms, proofs and patterns.

import type { Term } from "../term/term.ts";
import type { Literal } from "../term/text.ts";
import type { Failure } from "./failure.ts";
import type { Span } from "./source.ts";

export interface Identifier extends Span {
  readonly kind: "name";
  readonly name: string;
  /** Written `@name`: its first arguments are its type parameters. */
  readonly isExplicit?: true;
}

/** `(x y: A)`, `‖x y: A‖`, `[A B]`, or bare names. */
export interface ParameterGroup extends Span {
  readonly style: "plain" | "ghost" | "type";
  readonly names: readonly Identifier[];
  readonly type: Expression | undefined;
  /** In `[A: Eq]` or `[A: Ord]`. */
  readonly constraint?: "Eq" | "Ord";
}

// biome-ignore format: one line for each family
export type Operator =
  | "⇔" | "⇒" | "→" | "∨" | "∧"
  | "=" | "≠" | "<" | "≤" | ">" | "≥" | "∈" | "∉"
  | "::" | "++" | "+" | "-" | "*" | "/" | "%" | "^";

export type Bracket = "(" | "⟨" | "{" | "[";

interface Forms {
  numeral: { value: bigint };
  literal: Literal;
  hole: { name: string };
  constant: { symbol: "⊤" | "⊥" };
  application: { callee: Expression; values: readonly Expression[] };
  ghost: { inner: Expression };
  /** Items between brackets. One item in round brackets is just that item. `a[i]` is `a` applied to an attached `[i]`. */
  brackets: { bracket: Bracket; items: readonly Expression[]; isAttached?: true };
  /** `a[i]`, where that is sure to be an element. */
  index: { subject: Expression; position: Expression };
  /** `e.f`. After a name it is a part of that name, until elaboration finds that the whole means nothing. */
  projection: { subject: Expression; field: Identifier };
  /** `{f := e, …}`, or `{base with f := e, …}`. */
  record: { base: Expression | undefined; fields: readonly { name: Identifier; value: Expression }[] };
  /** `∀ x y ∈ c, φ` or `∃ i < n, φ`. */
  bounded: {
    symbol: "∀" | "∃";
    names: readonly Identifier[];
    relation: Operator;
    range: Expression;
    body: Expression;
  };
  /** Also a binder, on the left of `→ × ⇒ ∧`. */
  ascription: { inner: Expression; type: Expression };
  /** A motive `[x ↦ C]`, or a branch `(pattern, … ↦ e)`. */
  arm: { bracket: Bracket; patterns: readonly Expression[]; body: Expression };
  /** With an `owner`, the source has just the type, as a part of the result of that `let rec`. */
  subset: { name: Identifier; type: Expression; predicate: Expression; owner?: string };
  binary: { operator: Operator; left: Expression; right: Expression };
  prefix: { operator: "¬" | "-"; operand: Expression };
  binder: { symbol: "λ" | "∀" | "∃"; groups: readonly ParameterGroup[]; body: Expression };
  /** Also `have`. */
  let: { pattern: Expression; type: Expression | undefined; value: Expression; body: Expression };
  /** `let alias x := e in b`: x is just another way to write e. With `: Type`, e is a type or a proposition. */
  alias: { name: Identifier; isClassifier: boolean; value: Expression; body: Expression };
  letRec: { definition: Definition; body: Expression };
  if: { condition: Expression; consequent: Expression; alternative: Expression };
  match: { scrutinees: readonly Expression[]; arms: readonly Form<"arm">[] };
  block: { statements: readonly Statement[] };
  /** In no source: a part that the elaborator supplies, such as the statements after a `let` in a block. */
  spliced: { elaborate: (expected: Term | undefined) => { readonly term: Term; readonly type: Term } };
  chain: { first: Expression; links: readonly { proof: Expression; next: Expression }[] };
}

export type Form<Kind extends keyof Forms> = {
  [Each in Kind]: Span & { readonly kind: Each } & Readonly<Forms[Each]>;
}[Kind];

export type Expression = Identifier | Form<keyof Forms>;

/** One `[i]` or `.f` on the left of an assignment. */
export type Access = Span & ({ readonly index: Expression } | { readonly field: string });

/** What a loop goes through, or how long it goes on. */
export type Course =
  | { readonly kind: "while"; readonly condition: Expression }
  | {
      readonly kind: "range";
      readonly index: Identifier;
      readonly low: Expression;
      readonly high: Expression;
    }
  | { readonly kind: "each"; readonly pattern: Expression; readonly collection: Expression };

export interface Arm extends Span {
  readonly patterns: readonly Expression[];
  readonly statements: readonly Statement[];
}

interface StatementForms {
  variable: { name: Identifier; type: Expression | undefined; value: Expression };
  binding: { pattern: Expression; type: Expression | undefined; value: Expression };
  /** `let rec`. */
  function: { definition: Definition };
  /** `have`; or `assert`, which has no proof. */
  claim: { name: Identifier; claim: Expression | undefined; proof: Expression | undefined };
  assignment: { name: Identifier; path: readonly Access[]; value: Expression };
  /** An `elif` is an `if` that is all of an `else`. */
  conditional: { condition: Expression; consequent: readonly Statement[]; alternative: readonly Statement[] };
  selection: { scrutinees: readonly Expression[]; arms: readonly Arm[] };
  /** `heading` ends where the invariants start. */
  loop: {
    course: Course;
    heading: Span;
    invariants: readonly Expression[];
    measure: Expression | undefined;
    statements: readonly Statement[];
  };
  jump: { word: "break" | "continue" };
  return: { value: Expression };
}

export type Statement<Kind extends keyof StatementForms = keyof StatementForms> = {
  [Each in Kind]: Span & { readonly kind: Each } & Readonly<StatementForms[Each]>;
}[Kind];

export interface Header extends Span {
  readonly name: Identifier;
  readonly groups: readonly ParameterGroup[];
}

export interface Definition extends Header {
  readonly kind: "def" | "theorem";
  readonly statement: Expression | undefined;
  readonly measure: Expression | undefined;
  readonly body: Expression;
}

export interface Abbreviation extends Header {
  readonly kind: "type" | "prop";
  readonly body: Expression;
}

export interface Datatype extends Header {
  readonly kind: "data";
  readonly constructors: readonly Header[];
  /** Its one constructor then has its own name, which no other datatype's can. */
  readonly isRecord?: true;
}

export interface Predicate extends Header {
  readonly kind: "inductive";
  readonly rules: readonly (Header & { readonly conclusion: Expression })[];
}

/** `mutual … end`. It has the name of its first member, and they are all of one kind. */
export interface Group extends Header {
  readonly kind: "mutual";
  readonly members: readonly Member[];
}

export interface Import extends Span {
  readonly kind: "import";
  readonly path: string;
}

/** What could not be parsed, up to the next declaration. */
export interface Broken extends Span {
  readonly kind: "broken";
  /** Its first token. */
  readonly keyword: string;
  readonly name: Identifier | undefined;
  readonly failure: Failure;
}

/** `@[name p, q]`. It is advice to tactics, and has no say in what a declaration means. */
export type Attribute = { readonly word: Identifier; readonly patterns: readonly Expression[] };

/** `steps` are the lemmas after `with`, which fill its holes. After `with inferred` alone, there are none. */
interface Additions {
  readonly steps?: readonly Definition[];
  /** The strings after `with inferred`. Some say which measures were found. */
  readonly notes?: readonly string[];
  readonly attributes?: readonly Attribute[];
}

export type Member = (Definition | Abbreviation | Datatype | Predicate) & Additions;
export type Declaration = Member | (Group & Additions);
export type Item = Declaration | Import | Broken;

/** The members of a group, or else just the item. */
export function membersOf<Other extends Item>(item: Other): readonly (Member | Exclude<Other, Group>)[] {
  return item.kind === "mutual" ? item.members : [item as Exclude<Other, Group>];
}

/** The constructors of a datatype, or the rules of a predicate. */
export function constructorsOf(item: Item): readonly Header[] {
  return item.kind === "data" ? item.constructors : item.kind === "inductive" ? item.rules : [];
}

/** An expression without the parentheses around it. */
export function unwrap(expression: Expression): Expression {
  if (expression.kind !== "brackets" || expression.bracket !== "(") return expression;
  const [only, ...others] = expression.items;
  return only === undefined || others.length > 0 ? expression : unwrap(only);
}

/** An expression as a head and its arguments, of which there may be none. */
export function applicationOf(expression: Expression): { head: Expression; values: readonly Expression[] } {
  const inner = unwrap(expression);
  if (inner.kind !== "application") return { head: inner, values: [] };
  const { head, values } = applicationOf(inner.callee);
  return { head, values: [...values, ...inner.values] };
}

/** Every name in a tree or a list of trees, whether it is bound there or used. */
export function namesIn(tree: object): Identifier[] {
  const [names, waiting]: [Identifier[], object[]] = [[], [tree]];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if ("kind" in part && part.kind === "name") names.push(part as Identifier);
    for (const inner of Object.values(part))
      if (typeof inner === "object" && inner !== null) waiting.push(inner);
  }
  return names.sort((one, other) => one.start - other.start);
}
