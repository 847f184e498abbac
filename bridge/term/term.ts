// The bridge's expressions: the kernel's syntax with named variables, as a DAG of plain objects.
//
// A variable is an object, and is never both free and bound in one term. Nothing here is trusted.

import type { DeclarationKind, Name } from "../../kernel/decode.ts";
import type { Mode, Sort } from "../../kernel/signature.ts";

export type { Mode, Sort };

/** The operands of each kind of node, in the order of docs/certificate.md. */
interface Operands {
  bind: [variable: Variable, body: Term];
  pi: [variable: Variable, body: Term];
  sigma: [variable: Variable, body: Term];
  lambda: [variable: Variable, body: Term];
  ghost: [term: Term];
  unitType: [];
  natType: [];
  truth: [];
  falsity: [];
  sum: [left: Term, right: Term];
  equal: [type: Term, left: Term, right: Term];
  unit: [];
  zero: [];
  succ: [];
  trivial: [];
  pair: [type: Term, first: Term, second: Term];
  inl: [type: Term, value: Term];
  inr: [type: Term, value: Term];
  /** A term applied to one argument. */
  apply: [callee: Term, argument: Term];
  /** A proof applied to several. */
  use: [proof: Term, ...values: Term[]];
  cases: [motive: Term, scrutinee: Term, ...branches: Term[]];
  natrec: [motive: Term, scrutinee: Term, zero: Term, successor: Term];
  absurd: [type: Term, proof: Term];
  rfl: [term: Term];
  subst: [motive: Term, equation: Term, proof: Term];
  uniq: [term: Term];
  discr: [left: Term, right: Term, proof: Term];
  beta: [redex: Term];
  unfold: [definition: Term];
  etaTy: [callee: Term];
  irTy: [type: Term, callee: Term, left: Term, right: Term];
  irPr: [type: Term, body: Term, left: Term, right: Term];
  etaIr: [left: Term, right: Term, inhabitant: Term, proof: Term];
  etaPr: [left: Term, right: Term, inhabitant: Term, proof: Term];
  lem: [proposition: Term];
}

export type Kind = keyof Operands;

interface Common {
  readonly sort: Sort;
  /** One bit for each variable that may occur, shared among variables; and `PENDING`. */
  readonly mask: number;
  /** Remembered by typing.ts, map.ts and compare.ts. */
  cachedType: Term | undefined;
  cachedHash: number;
  twin: Term | undefined;
}

export type Compound<K extends Kind = Kind> = {
  [Each in K]: Common & { readonly kind: Each; readonly operands: Readonly<Operands[Each]> };
}[K];

/** Where a conjunct is written: in which declaration of which module, and between which offsets of its file. */
export interface Origin {
  readonly module: string;
  readonly declaration: string;
  readonly span: { readonly start: number; readonly end: number };
}

export interface Variable extends Common {
  readonly kind: "variable";
  readonly operands: readonly [];
  readonly serial: number;
  /** Empty if the user cannot refer to it. */
  readonly name: string;
  readonly mode: Mode;
  /** Replaced only by itself with its unknowns filled in. A type variable's is of no account. */
  type: Term;
  /** Whether the source writes that type, and so claims it of every value that the variable takes. */
  isAnnotated: boolean;
  /** Whether the source around it writes `a[i]`, `a.size` or `x ^ n`. Only messages use it. */
  isDotted: boolean;
  /** Whether it is one of the values that a `var` has in turn. Only messages use it. */
  isVersion: boolean;
  /** For the variable of a `∧`, where its sides are written. Only messages use it. */
  origins: { readonly left: Origin; readonly right: Origin } | undefined;
}

export interface GlobalUse extends Common {
  readonly kind: "global";
  readonly operands: readonly Term[];
  readonly global: Global;
}

export interface Construct extends Common {
  readonly kind: "construct";
  readonly operands: readonly [datatype: Term];
  readonly index: number;
}

/** A type to be inferred, or a term to be found by matching. */
export interface Unknown extends Common {
  readonly kind: "unknown";
  readonly operands: readonly [];
  solution: Term | undefined;
  /** The serial of the last variable that its solution may have. */
  scope: number;
  /** Whether it stands for the dictionary of a type that is not known yet. Only that type decides it. */
  isDictionary?: true;
}

export type Term = Compound | Variable | GlobalUse | Construct | Unknown;
export type Binding = Compound<"bind" | "pi" | "sigma" | "lambda">;

export interface Constructor {
  readonly name: string;
  /** Its type, in terms of the datatype's parameters and `self`. */
  readonly type: Term;
  readonly self: Variable;
}

/** A declaration. Its statement, body and constructors are in terms of its parameters. */
export interface Global extends Name {
  readonly kind: DeclarationKind;
  readonly parameters: readonly Variable[];
  /** The type of a definition, the proposition of a theorem, or what an abbreviation stands for. */
  readonly statement: Term;
  /** A definition's term. A theorem has its proof here only until it is encoded. */
  readonly body: Term | undefined;
  readonly constructors: readonly Constructor[];
  /** For a `let rec`: how many of its first parameters stand for variables around it. */
  captured?: number;
  /** For a function of a `mutual` group, or one that is compiled like those. */
  recursion?: {
    readonly group: readonly Global[];
    readonly parameters: readonly Variable[];
    /** Its lexicographic components, over the parameters. */
    readonly measure: readonly Term[];
    /** The function with no fuel, but with the proofs that its calls make progress. */
    readonly stepping: Term;
  };
  /** For a datatype: its dictionary and what that is made of, once it has been asked for. */
  derived?: readonly Global[];
  /** `@[opaque]`. A tactic asks `Library.hides`. */
  isOpaque?: boolean;
  /** For a nested datatype, its layer, its `unroll` and the definitions of its constructors. */
  nesting?: Nesting | undefined;
  /** The theorems that say all that it means, if its body or its constructors in a certificate do not. */
  readonly laws?: readonly Global[];
  /** For an inductive predicate, which is an abbreviation that `expose` leaves alone. */
  predicate?: Predicate | undefined;
  /** For the theorem that states a rule of one. */
  readonly rule?: Rule;
  /** What a certificate has in its place, if the bridge is not to see that. */
  encoded?: Global;
  /** For a definition whose result type the source leaves out. */
  readonly isResultInferred?: boolean;
}

/** How the kernel has a nested or mutual datatype. See nesting.ts. */
export interface Nesting {
  readonly datatype: Global;
  /** The datatypes that were declared together. */
  readonly group: readonly Global[];
  /** A later group has a higher one. */
  readonly rank: number;
  /** An ordinary datatype with the same constructors. It is not recursive: its fields have the abstract types. */
  readonly layer: Global;
  readonly roll: Global;
  readonly unroll: Global;
  readonly size: Global;
  /** For each constructor, the definition that it stands for: `roll` of the layer's. */
  readonly builders: readonly Global[];
  /** `unroll (roll v) = v`, `roll (unroll x) = x`, and the size of a value from those of its parts. */
  readonly laws: readonly Global[];
  /** For each constructor `c`, if proofs are made: `unroll (c a…) = c a…`, and `unroll x = c a… ⇒ x = c a…`. */
  readonly lemmas: { readonly opened: Global; readonly built: Global }[];
}

/** A rule of an inductive predicate. It is in terms of its family's fixed parameters. */
export interface Rule {
  readonly name: string;
  /** Values and hypotheses. Nothing mentions a hypothesis that is a predicate of the family. */
  readonly variables: readonly Variable[];
  /** How many of the first variables are parameters of the predicate, which the rule uses without binding them. */
  readonly implicit: number;
  readonly conclusion: GlobalUse;
}

/** The predicates that are declared together. */
export interface Family {
  readonly members: readonly Global[];
  /** The parameters that are the same throughout every rule. Each member has these very variables, in the same places. */
  readonly fixed: readonly Variable[];
  readonly rules: readonly Rule[];
}

/** What is known of a predicate that a source declares. */
export interface Predicate {
  readonly family: Family;
  /** Its own rules, each with the theorem that states it. */
  readonly rules: readonly (Rule & { readonly theorem: Global })[];
  /** Only `prove` makes these. proof/predicates/laws.ts says what they state. */
  readonly laws?: { readonly ranked: Global; readonly rank: Global; readonly inversion: Global };
  /** A function of its arguments that is declared nowhere. Its calls stand for the predicate where terms are matched. */
  readonly mark?: Global;
}

/** Proof variables have bits of their own, since most formulas mention none, and that is asked all the time. */
const [VALUE_BITS, PROOF_BITS] = [21, 8];
const VARIABLE_BITS = VALUE_BITS + PROOF_BITS;
/** Set in the mask of a term that holds an unknown. An unknown may come to hold any variable. */
export const PENDING = 1 << VARIABLE_BITS;

const NO_OPERANDS = [] as const;

/** Only the order of serials is ever used, so one counter for the thread gives every run the same result. */
let serials = 0;

function maskOf(operands: readonly Term[]): number {
  let mask = 0;
  for (const operand of operands) mask |= operand.mask;
  return mask;
}

function create(
  kind: Term["kind"],
  operands: readonly Term[],
  sort: Sort,
  mask: number = maskOf(operands),
): Term {
  return { kind, operands, sort, mask, cachedType: undefined, cachedHash: 0, twin: undefined } as Term;
}

export function node<K extends Kind>(kind: K, ...operands: Operands[K]): Term {
  return compound(kind, operands);
}

/** Like `node`, for operands whose number and kinds are not known statically. */
export function compound(kind: Kind, operands: readonly Term[]): Term {
  const first = operands[0];
  const mask =
    first?.kind === "variable" && isBinder(kind)
      ? first.type.mask | (operands[1]?.mask ?? 0)
      : maskOf(operands);
  return create(kind, operands, sortOf(kind, first, operands[1]), mask);
}

export function variable(name: string, mode: Mode, type: Term = UNIT_TYPE): Variable {
  const serial = ++serials;
  const sort = mode === "type" || mode === "proof" ? mode : "term";
  const mask = 1 << (mode === "proof" ? VALUE_BITS + (serial % PROOF_BITS) : serial % VALUE_BITS);
  return {
    kind: "variable",
    operands: NO_OPERANDS,
    sort,
    mask,
    cachedType: undefined,
    cachedHash: 0,
    twin: undefined,
    serial,
    name,
    mode,
    type,
    isAnnotated: false,
    isVersion: false,
    isDotted: false,
    origins: undefined,
  };
}

export function globalUse(global: Global, values: readonly Term[] = []): GlobalUse {
  const { kind, statement } = global;
  const sort = kind === "definition" ? "term" : kind === "theorem" ? "proof" : statement.sort;
  return Object.assign(create("global", values, sort), { global }) as GlobalUse;
}

export function construct(datatype: Term, index: number): Construct {
  return Object.assign(create("construct", [datatype], "term"), { index }) as Construct;
}

export function unknown(sort: "type" | "term"): Unknown {
  return Object.assign(create("unknown", [], sort, 2 * PENDING - 1), {
    solution: undefined,
    scope: serials,
  }) as Unknown;
}

/** A node like `term` with other operands; `term` itself if they are the same. */
export function rebuild(term: Term, operands: readonly Term[]): Term {
  if (operands.every((operand, position) => operand === term.operands[position])) return term;
  switch (term.kind) {
    case "variable":
    case "unknown":
      return term;
    case "global":
      return globalUse(term.global, operands);
    case "construct":
      return construct(operands[0] ?? term.operands[0], term.index);
    default:
      return compound(term.kind, operands);
  }
}

function isBinder(kind: Term["kind"]): boolean {
  return kind === "lambda" || kind === "pi" || kind === "bind" || kind === "sigma";
}

export function isBinding(term: Term): term is Binding {
  return isBinder(term.kind);
}

function sortOf(kind: Kind, first: Term | undefined, second: Term | undefined): Sort {
  switch (kind) {
    case "apply":
    case "unit":
    case "zero":
    case "succ":
      return "term";
    case "bind":
    case "pi":
    case "lambda":
      return second?.sort ?? "type";
    case "sigma":
      return first?.kind === "variable" && first.mode === "value" ? "type" : (second?.sort ?? "type");
    case "sum":
      return first?.sort ?? "type";
    case "ghost":
      return "ghost";
    case "unitType":
    case "natType":
      return "type";
    case "truth":
    case "falsity":
    case "equal":
      return "proposition";
    case "pair":
    case "inl":
    case "inr":
    case "cases":
    case "natrec":
    case "absurd":
      return first?.sort === "type" ? "term" : "proof";
    default:
      return "proof";
  }
}

export const UNIT_TYPE: Term = node("unitType");
export const NAT: Term = node("natType");
export const TRUTH: Term = node("truth");
export const FALSITY: Term = node("falsity");
export const UNIT: Term = node("unit");
export const ZERO: Term = node("zero");
export const SUCC: Term = node("succ");
export const TRIVIAL: Term = node("trivial");

/** In a source that is only read: the `_` of `{x: A | _}`. It is `⊤`, and is told from a written one by identity. */
export const BLANK: Term = node("truth");
/** In a source that is only read: as much fuel as a recursion needs. */
export const ENOUGH_FUEL: Term = node("zero");
/** In a source that is only read: what `f.fuelled` asks of its fuel. */
export const IS_ENOUGH_FUEL: Term = node("truth");
/** In a source that is only read: the proof in a refined value whose type the source writes. */
export const ASCRIBED: Term = node("trivial");
