// Expressions as trees with named variables, as on paper: substitution, and α-equivalence.

import { invalid, type Kind, type Name, nth, type Tag } from "./tables.ts";

export type Mode = "type" | "value" | "ghost" | "proof";
export type Sort = "type" | "proposition" | "term" | "proof" | "ghost";

/** A variable's name is the identity of this object. */
export interface Variable {
  readonly tag: "variable";
  readonly mode: Mode;
  /** Unit for a type variable. */
  readonly type: Tree;
}

/** x ↦ body. A run of binders is nested. */
export interface Binding {
  readonly tag: "bind";
  readonly variable: Variable;
  readonly body: Tree;
}

export interface Compound {
  readonly tag: Exclude<Tag, "bind" | `${Mode}Variable`>;
  readonly operands: readonly Tree[];
  /** The number of a constructor. */
  readonly index?: number;
  readonly declaration?: Declaration;
  /** Set by the checker on each proof, so that comparison can pass over it. */
  readonly isProof?: boolean;
}

export type Tree = Variable | Binding | Compound;

export interface Declaration {
  readonly name: Name;
  readonly kind: Kind;
  readonly sort: Sort;
  /** The statement and the other roots, each under its own binders. */
  readonly statement: Tree;
  readonly others: readonly Tree[];
}

/** Trees can be exponentially larger than their tables, so each task has a supply of fuel. */
export class OutOfFuel extends Error {}
let fuel = Number.POSITIVE_INFINITY;

export function burn(): void {
  if (fuel-- <= 0) throw new OutOfFuel();
}

/** The result of the work, or nothing if it needs more fuel. */
export function withFuel<Result>(amount: number, work: () => Result): Result | undefined {
  fuel = amount;
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfFuel) return undefined;
    throw error;
  } finally {
    fuel = Number.POSITIVE_INFINITY;
  }
}

export const make = (tag: Compound["tag"], ...operands: Tree[]): Compound => ({ tag, operands });
export const fresh = (mode: Mode, type: Tree): Variable => ({ tag: "variable", mode, type });
export const bind = (variables: readonly Variable[], body: Tree): Tree =>
  variables.reduceRight<Tree>((inner, variable) => ({ tag: "bind", variable, body: inner }), body);
export const applied = (head: Tree, values: readonly Tree[]): Tree =>
  values.reduce((callee, value) => make("apply", callee, value), head);
/** A term as the argument or the field for a variable: in bars, if that is a ghost. */
export const passed = ({ mode }: Variable, value: Tree): Tree =>
  mode === "ghost" ? make("ghost", value) : value;

export const UNIT_TYPE = make("unitType");
export const NAT = make("natType");
export const TRUTH = make("truth");
export const FALSITY = make("falsity");

export function operand(tree: Tree, position: number): Tree {
  return "operands" in tree ? nth(tree.operands, position) : invalid("no operands");
}

export function unbarred(tree: Tree): Tree {
  return tree.tag === "ghost" ? operand(tree, 0) : tree;
}

/** The binder of a `pi`, a `sigma` or a `lambda`. */
export function binderOf(tree: Tree, tag: "pi" | "sigma" | "lambda"): Binding {
  const binding = tree.tag === tag ? operand(tree, 0) : tree;
  return tree.tag === tag && binding.tag === "bind" ? binding : invalid(`not a ${tag}`);
}

export function run(tree: Tree): { variables: Variable[]; body: Tree } {
  if (tree.tag !== "bind") return { variables: [], body: tree };
  const { variables, body } = run(tree.body);
  return { variables: [tree.variable, ...variables], body };
}

/** The variables of a run of `pi`s, and what it ends in. */
export function telescope(type: Tree): { fields: Variable[]; result: Tree } {
  if (type.tag !== "pi") return { fields: [], result: type };
  const { variable, body } = binderOf(type, "pi");
  const { fields, result } = telescope(body);
  return { fields: [variable, ...fields], result };
}

/** Every binder gets a new name, so nothing is captured. */
export function substitute(tree: Tree, values: ReadonlyMap<Variable, Tree>): Tree {
  burn();
  if (tree.tag === "variable") return values.get(tree) ?? tree;
  if (tree.tag !== "bind")
    return { ...tree, operands: tree.operands.map((each) => substitute(each, values)) };
  const renamed = fresh(tree.variable.mode, substitute(tree.variable.type, values));
  return bind([renamed], substitute(tree.body, new Map(values).set(tree.variable, renamed)));
}

/** Takes off one binder for each value. */
export function instantiate(tree: Tree, ...values: readonly Tree[]): Tree {
  const substitution = new Map<Variable, Tree>();
  let body = tree;
  for (const value of values) {
    if (body.tag !== "bind") return invalid("too few binders");
    substitution.set(body.variable, unbarred(value));
    body = body.body;
  }
  return substitute(body, substitution);
}

export function isProof(tree: Tree): boolean {
  return tree.tag === "variable" ? tree.mode === "proof" : tree.tag !== "bind" && tree.isProof === true;
}

/** α-equivalence, with any two proofs alike. `pairs` are the binders passed so far, the innermost first. */
export function same(left: Tree, right: Tree, pairs: readonly (readonly [Tree, Tree])[] = []): boolean {
  burn();
  if (isProof(left) || isProof(right)) return isProof(left) && isProof(right);
  if (left.tag === "variable" || right.tag === "variable") {
    const pair = pairs.find(([first, second]) => first === left || second === right);
    return pair === undefined ? left === right : pair[0] === left && pair[1] === right;
  }
  if (left.tag === "bind" || right.tag === "bind") {
    if (left.tag !== "bind" || right.tag !== "bind") return false;
    const inner = [[left.variable, right.variable] as const, ...pairs];
    return same(left.variable.type, right.variable.type, pairs) && same(left.body, right.body, inner);
  }
  if (left.tag !== right.tag || left.index !== right.index || left.declaration !== right.declaration)
    return false;
  if (left.tag === "pi" || left.tag === "sigma" || left.tag === "lambda") {
    if (binderOf(left, left.tag).variable.mode !== binderOf(right, left.tag).variable.mode) return false;
  }
  return (
    left.operands.length === right.operands.length &&
    left.operands.every((each, position) => same(each, operand(right, position), pairs))
  );
}

/** Whether the variable occurs outside proofs. */
export function mentions(tree: Tree, variable: Variable): boolean {
  burn();
  if (isProof(tree)) return false;
  if (tree.tag === "variable") return tree === variable;
  const parts = tree.tag === "bind" ? [tree.variable.type, tree.body] : tree.operands;
  return parts.some((part) => mentions(part, variable));
}

/** The types of a datatype's constructors, at its arguments. */
export function constructorTypes(type: Tree): Tree[] {
  if (type.tag !== "global" || type.declaration?.kind !== "datatype") return invalid("not a datatype");
  return type.declaration.others.map((root) => instantiate(root, ...type.operands, type));
}
