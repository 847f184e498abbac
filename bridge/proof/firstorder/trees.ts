// First-order terms and clauses, as provers see them. Each symbol knows the kernel term that it stands for.

import { at } from "../../term/build.ts";
import type { Term } from "../../term/term.ts";
import { equals } from "../rules/equation.ts";

export interface Sort {
  readonly serial: number;
  readonly type: Term;
  /** Nothing only if no variable has this sort. */
  readonly inhabitant: Term | undefined;
}

export interface Signature {
  readonly serial: number;
  readonly domain: readonly Sort[];
  /** Nothing for a predicate. */
  readonly sort: Sort | undefined;
  /** The term or the proposition; for a Skolem symbol, the quantifier that it is the witness of. */
  readonly build: (values: readonly Term[]) => Term;
  readonly isSkolem?: true;
  /** Whether the clauses say all that is known of it. */
  readonly isFree?: boolean;
  /** A numeral's value, or the name that the library has for the function or the constructor. */
  readonly meaning?: bigint | string | undefined;
  /** For a predicate that says that a Boolean function gives `true`: that function. */
  readonly test?: Signature;
}

/** A number is a variable. */
export type Tree = number | Branch;

export interface Branch {
  readonly symbol: Signature;
  readonly operands: readonly Tree[];
}

export interface Signed<Atom = Branch> {
  readonly holds: boolean;
  readonly atom: Atom;
}

/** It serves every sort. */
export const EQUALS: Signature = {
  serial: 0,
  domain: [],
  sort: undefined,
  isFree: true,
  build: (values) => equals(at(values, 0), at(values, 1)),
};

export function isSameTree(one: Tree, other: Tree): boolean {
  if (one === other) return true;
  if (typeof one === "number" || typeof other === "number" || one.symbol !== other.symbol) return false;
  return one.operands.every((operand, position) => isSameTree(operand, at(other.operands, position)));
}

/** The same just for trees that are. */
export function keyOf(tree: Tree): string {
  return typeof tree === "number" ? `x${tree}` : `${tree.symbol.serial}(${tree.operands.map(keyOf)})`;
}

/** Each part of some trees, after the parts in it. */
export function* partsOf(trees: readonly Tree[]): Generator<Tree> {
  for (const tree of trees) {
    if (typeof tree !== "number") yield* partsOf(tree.operands);
    yield tree;
  }
}

export function variablesOf(literals: readonly Signed[]): number[] {
  return [...new Set(partsOf(literals.map(({ atom }) => atom)))].filter((part) => typeof part === "number");
}

export function mapVariables(tree: Tree, valueFor: (variable: number) => Tree): Tree {
  return typeof tree === "number" ? valueFor(tree) : mapBranch(tree, valueFor);
}

export function mapBranch({ symbol, operands }: Branch, valueFor: (variable: number) => Tree): Branch {
  return { symbol, operands: operands.map((operand) => mapVariables(operand, valueFor)) };
}
