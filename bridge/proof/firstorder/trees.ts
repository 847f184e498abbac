// First-order terms, called trees to tell them from the kernel's terms. Equal trees are one object, so `===`
// compares them, and each stands for a term or a proposition of the kernel's.

import { at, lazy } from "../../term/build.ts";
import { type Term, TRUTH, type Variable, variable } from "../../term/term.ts";
import { equals } from "../rules/equation.ts";

export interface TreeSort {
  /** Whether its values are compared by the `≤` of a dictionary. */
  isOrdered?: true;
  readonly bank: TermBank;
  /** Its position among the bank's sorts. */
  readonly index: number;
  readonly type: Term;
  readonly kind: "data" | "boolean" | "natural" | "integer" | "function" | "abstract" | "formula";
  /** Some value of the type, if one has been looked for and found. */
  readonly inhabitant: Term | undefined;
  readonly constructors: TreeSymbol[];
  /** The parameters of this sort, by position. */
  readonly parameters: Tree[];
  /** For a subset: what makes its values of those that meet its condition, and one that does. */
  members?: { readonly wrap: TreeSymbol; readonly example: Tree };
}

export type SymbolKind =
  | "parameter" // A variable that a clause or a definition binds. Matching gives it a value.
  | "unknown" // A fresh variable, of one case of a proof or one copy of a clause. Unification gives it a value.
  | "constructor"
  | "numeral"
  | "primitive" // The library's arithmetic.
  | "function" // One that has a meaning, which its `definition` may give.
  | "closure" // A function as a value. Its operands are what it captures.
  | "call" // Applies a function value.
  | "uninterpreted" // The clauses say all that is known of it.
  | "skolem" // It builds the quantifier that it is the witness of.
  | "equality";

export interface TreeSymbol {
  readonly serial: number;
  readonly kind: SymbolKind;
  readonly name: string;
  readonly domain: readonly TreeSort[];
  readonly sort: TreeSort;
  /** The position of a constructor, of a parameter, or of a symbol in a prover's problem; or a numeral's value. */
  readonly index: number;
  readonly build: (values: readonly Term[]) => Term;
  /** A closure's takes what it captures, and then its arguments. */
  definition: CaseTree | undefined;
  /** Its precedence in the ordering. */
  rank: number;
  /** The trees that it keeps, by their hashes. */
  readonly table: Map<number, Tree[]>;
}

/** A body, in terms of parameters. The fields that a branch binds are the next parameters. */
export type CaseTree =
  /** `law` says, of all the parameters, that the call has this value if the matches on the way go as they do here. */
  | { readonly kind: "value"; readonly value: Tree; readonly law: () => Term }
  | { readonly kind: "match"; readonly scrutinee: Tree; readonly branches: CaseTree[] }
  /** What could not be read; where a precondition fails; and a step into a subset or out of one. */
  | { readonly kind: "opaque" | "unspecified" | "coercion" };

export interface Tree {
  readonly serial: number;
  readonly symbol: TreeSymbol;
  readonly operands: readonly Tree[];
  readonly size: number;
  readonly hasParameter: boolean;
  /** Its latest unknown, whose table holds it, so that both are freed together. */
  readonly owner: TreeSymbol | undefined;
  term: Term | undefined;
}

/** An atom or its negation. */
export interface Signed<Atom = Tree> {
  readonly holds: boolean;
  readonly atom: Atom;
}

/** A comparison of two trees. */
export interface Literal {
  /** With `is`, the right side is `true` or `false`. */
  readonly relation: "equals" | "differs" | "is";
  readonly left: Tree;
  readonly right: Tree;
  /** Whether it comes from denying a conclusion. */
  readonly isGoal: boolean;
}

/** Values for parameters, by position. */
export type Bindings = readonly (Tree | undefined)[];

/** What some of the kernel's variables stand for. Any other is a constant. */
export type Scope = ReadonlyMap<Variable, Tree>;

/** The sorts, symbols and trees of one problem. Those of two banks do not mix. */
export class TermBank {
  /** How many symbols and trees there are. A later one has a greater serial. */
  serials = 0;
  readonly sorts: TreeSort[] = [];
  /** The sort of atoms. */
  readonly formulas = this.#unlisted(TRUTH, "formula");
  /** The sort of a variable in a prover's output, which does not give one. */
  readonly unsorted = this.#unlisted(TRUTH, "abstract");
  /** It serves every sort. */
  readonly equality = newSymbol("equality", "=", [], this.formulas, (sides) =>
    equals(at(sides, 0), at(sides, 1)),
  );

  newSort(type: Term, kind: TreeSort["kind"], inhabitant?: Term): TreeSort {
    const sort = { ...this.#unlisted(type, kind), index: this.sorts.length, inhabitant };
    this.sorts.push(sort);
    return sort;
  }

  #unlisted(type: Term, kind: TreeSort["kind"]): TreeSort {
    return { bank: this, index: -1, type, kind, inhabitant: undefined, constructors: [], parameters: [] };
  }
}

export function newSymbol(
  kind: SymbolKind,
  name: string,
  domain: readonly TreeSort[],
  sort: TreeSort,
  build: TreeSymbol["build"],
  index = 0,
): TreeSymbol {
  const [serial, rank] = [++sort.bank.serials, kind === "parameter" || kind === "unknown" ? 0 : 1];
  return { serial, kind, name, domain, sort, index, build, definition: undefined, rank, table: new Map() };
}

export function make(symbol: TreeSymbol, operands: readonly Tree[] = []): Tree {
  let owner = symbol.kind === "unknown" ? symbol : undefined;
  let [hash, size, hasParameter] = [symbol.serial, 1, symbol.kind === "parameter"];
  for (const operand of operands) {
    hash = (Math.imul(hash, 0x2c1b3c6d) + operand.serial) & 0x3fffffff;
    size += operand.size;
    hasParameter ||= operand.hasParameter;
    if (operand.owner !== undefined && (owner === undefined || operand.owner.serial > owner.serial))
      owner = operand.owner;
  }
  const { table } = owner ?? symbol;
  const bucket = table.get(hash);
  for (const each of bucket ?? []) {
    if (each.symbol === symbol && each.operands.every((part, position) => part === operands[position]))
      return each;
  }
  const tree = {
    serial: ++symbol.sort.bank.serials,
    symbol,
    operands,
    size,
    hasParameter,
    owner,
    term: undefined,
  };
  if (bucket === undefined) table.set(hash, [tree]);
  else bucket.push(tree);
  return tree;
}

function newVariable(kind: SymbolKind, sort: TreeSort, mode: "ghost" | "value", position = 0): Tree {
  const build = lazy(() => variable("", mode, sort.type));
  return make(newSymbol(kind, "", [], sort, build, position));
}

/** A proof binds the fields of a constructor as values, and all else as ghosts. */
export function unknown(sort: TreeSort, mode: "ghost" | "value" = "ghost"): Tree {
  return newVariable("unknown", sort, mode);
}

export function parameter(sort: TreeSort, position: number): Tree {
  sort.parameters[position] ??= newVariable("parameter", sort, "ghost", position);
  return at(sort.parameters, position);
}

export function equation(left: Tree, right: Tree): Tree {
  return make(left.symbol.sort.bank.equality, [left, right]);
}

export function isEquation({ symbol }: Tree): boolean {
  return symbol.kind === "equality";
}

export function isVariable({ symbol }: Tree): boolean {
  return symbol.kind === "unknown" || symbol.kind === "parameter";
}

export function isConstructed({ symbol }: Tree): boolean {
  return symbol.kind === "constructor";
}

export function isNumeric({ symbol: { sort } }: Tree): boolean {
  return sort.kind === "natural" || sort.kind === "integer";
}

export function termOf(tree: Tree): Term {
  tree.term ??= tree.symbol.build(tree.operands.map(termOf));
  return tree.term;
}

export function variableOf(tree: Tree): Variable {
  const term = termOf(tree);
  if (term.kind !== "variable") throw new Error("only a variable can be bound");
  return term;
}

/** The same symbol, over what `change` makes of each operand. */
export function mapOperands({ symbol, operands }: Tree, change: (operand: Tree) => Tree): Tree {
  return make(symbol, operands.map(change));
}

export function mapAtoms(literals: readonly Signed[], change: (atom: Tree) => Tree): Signed[] {
  return literals.map(({ holds, atom }) => ({ holds, atom: change(atom) }));
}

export function instantiate(pattern: Tree, bindings: Bindings): Tree {
  if (!pattern.hasParameter) return pattern;
  if (pattern.symbol.kind === "parameter") return bindings[pattern.symbol.index] ?? pattern;
  return mapOperands(pattern, (operand) => instantiate(operand, bindings));
}

/** Replaces the outermost parts for which `change` has something. */
export function replace(whole: Tree, change: (part: Tree) => Tree | undefined): Tree {
  const changed = change(whole);
  if (changed !== undefined || whole.operands.length === 0) return changed ?? whole;
  return mapOperands(whole, (operand) => replace(operand, change));
}

export function replaceAll(whole: Tree, from: Tree, to: Tree): Tree {
  return replace(whole, (part) => (part === from ? to : undefined));
}

export function occurs(part: Tree, whole: Tree): boolean {
  return (
    part === whole || (whole.size > part.size && whole.operands.some((operand) => occurs(part, operand)))
  );
}

/** Each part once, after its own parts. */
export function partsOf(wholes: readonly Tree[]): Set<Tree> {
  const parts = new Set<Tree>();
  const visit = (part: Tree): void => {
    if (parts.has(part)) return;
    part.operands.forEach(visit);
    parts.add(part);
  };
  wholes.forEach(visit);
  return parts;
}

export function sidesOf(literals: readonly Literal[]): Tree[] {
  return literals.flatMap(({ left, right }) => [left, right]);
}

export function variablesOf(literals: readonly Signed[]): Tree[] {
  return [...partsOf(literals.map(({ atom }) => atom))].filter(isVariable);
}

/**
 * The lexicographic path ordering. It is total if variables count as constants; with `isStable` they do not, and
 * what it finds holds of every instance.
 */
export function isGreater(left: Tree, right: Tree, isStable = false): boolean {
  if (left === right) return false;
  if (isStable && (isVariable(left) || isVariable(right))) return occurs(right, left);
  const [one, other] = [left.symbol, right.symbol];
  // The operands up to the first difference need no second look, which would take exponential time.
  const position =
    one === other ? left.operands.findIndex((part, index) => part !== right.operands[index]) : -1;
  const isAhead =
    one === other
      ? isGreater(at(left.operands, position), at(right.operands, position), isStable)
      : (one.rank - other.rank || one.serial - other.serial) > 0;
  return isAhead
    ? right.operands.every((part, index) => index <= position || isGreater(left, part, isStable))
    : left.operands.some(
        (part, index) => index > position && (part === right || isGreater(part, right, isStable)),
      );
}
