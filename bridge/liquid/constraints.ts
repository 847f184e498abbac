// The Horn constraints of a declaration: the holes that it has when each site holds an unknown predicate.

import type { Environment } from "../elaborate/elaborator.ts";
import type { Goal, Hole, Product } from "../elaborate/output.ts";
import type { Rejections } from "../elaborate/proofs/choices.ts";
import { elaborateDeclaration } from "../elaborate/proofs/proving.ts";
import { type Site, type SiteKind, Templates } from "../elaborate/proofs/templates.ts";
import { Failure } from "../syntax/failure.ts";
import type { Declaration } from "../syntax/tree.ts";
import { contains } from "../term/substitute.ts";
import { type Term, TRUTH } from "../term/term.ts";

export interface Constraints {
  readonly sites: readonly Site[];
  readonly products: readonly Product[];
  readonly holes: readonly Hole[];
  readonly signature: Term;
  /** With some sites taken as they are written. */
  readonly without: (sites: readonly Site[]) => Constraints | undefined;
}

/** Whether a declaration has `let rec`, a loop, `natrec` or `{x: A | _}` in it. */
export function mayHaveSites(syntax: Declaration): boolean {
  return partsOf(syntax).some(
    ({ kind = "", name, predicate }) =>
      ["letRec", "function", "loop"].includes(kind) ||
      name === "natrec" ||
      name === "Std.natrec" ||
      predicate?.name === "_",
  );
}

/** How many loops the blocks of a declaration have. */
export function loopsIn(syntax: Declaration): number {
  return partsOf(syntax).filter(({ kind }) => kind === "loop").length;
}

/** Whether a loop in a block has an invariant that is written. */
export function hasInvariants(syntax: Declaration): boolean {
  return partsOf(syntax).some(({ invariants = [] }) => invariants.length > 0);
}

type Part = {
  invariants?: readonly unknown[];
  kind?: string;
  name?: unknown;
  predicate?: { name?: unknown };
};

function partsOf(syntax: Declaration): Part[] {
  const parts: Part[] = [syntax];
  for (const part of parts)
    for (const inner of Object.values(part))
      if (typeof inner === "object" && inner !== null) parts.push(inner);
  return parts;
}

/** Whether a declaration has loops, and no goal as it is written. Its constraints would cost the square of its length. */
export function hasNoGoals(environment: Environment, syntax: Declaration, rejections?: Rejections): boolean {
  if (loopsIn(syntax) === 0) return false;
  const templates = new Templates(() => false);
  try {
    const { products } = elaborateDeclaration(environment, syntax, { templates, rejections });
    return templates.sites.every(({ kind }) => kind === "invariant") && products.every(({ hole }) => !hole);
  } catch (error) {
    if (error instanceof Failure || error instanceof RangeError) return false;
    throw error;
  }
}

/** Whether the unknown predicate of a site occurs in the target of a goal. */
export function occursIn({ target }: Goal, { symbol }: Site): boolean {
  return contains(target, -1, (part) => part.kind === "global" && part.global === symbol);
}

/** Explicit proofs may not fit the types that the unknown predicates give, and then fewer sites have one. */
const CHOICES: readonly (readonly SiteKind[])[] = [
  ["written", "invariant", "result", "part", "motive"],
  ["written", "invariant", "result"],
  ["written", "invariant"],
  ["written"],
];

/** Nothing if there is nothing to infer, or if the declaration is at fault whatever is inferred. */
export function constraintsOf(
  environment: Environment,
  syntax: Declaration,
  rejections?: Rejections,
  excluded: readonly number[] = [],
): Constraints | undefined {
  for (const kinds of CHOICES) {
    const isUnknown = (ordinal: number, kind: SiteKind): boolean =>
      kinds.includes(kind) && !excluded.includes(ordinal);
    const templates = new Templates(isUnknown);
    let products: readonly Product[];
    try {
      products = elaborateDeclaration(environment, syntax, { templates, rejections }).products;
    } catch (error) {
      if (error instanceof Failure || error instanceof RangeError) continue;
      throw error;
    }
    const sites = templates.sites.filter(({ ordinal, kind }) => isUnknown(ordinal, kind));
    const holes = products.flatMap(({ hole }) => hole ?? []);
    const without: Constraints["without"] = (more) =>
      constraintsOf(environment, syntax, rejections, [...excluded, ...more.map(({ ordinal }) => ordinal)]);
    // Where the user proves a step of a `natrec`, it is of the motive that the expected type gives.
    const written = sites.filter(
      (site) => site.kind === "motive" && holes.some(({ word, goal }) => word && occursIn(goal, site)),
    );
    if (written.length > 0) return without(written);
    const signature =
      products.find(({ global }) => global.name === syntax.name.name)?.global.statement ?? TRUTH;
    return sites.length === 0 ? undefined : { sites, products, holes, signature, without };
  }
  return undefined;
}
