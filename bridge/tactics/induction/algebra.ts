// The laws that operations and relations often have. Most are too large to be come upon by enumeration.

import {
  isVariable,
  type Literal,
  make,
  parameter,
  partsOf,
  type Tree,
  type TreeSort,
  type TreeSymbol,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import { apart, type Conjecture, conjectureOf, equationBetween, valued } from "./clauses.ts";
import { accumulates, isBinary, isOperation } from "./recursion.ts";

/** Conjectures about a function, alone or over the simpler ones. They are still to be tested. */
export function algebraOf(symbol: TreeSymbol, simpler: readonly TreeSymbol[]): Conjecture[] {
  const { domain, sort, kind } = symbol;
  const [carrier] = domain;
  if (kind !== "function" || carrier === undefined || carrier.kind === "boolean" || !isBinary(symbol))
    return [];
  const variables = [parameter(carrier, 0), parameter(carrier, 1), parameter(carrier, 2)] as const;
  if (sort.kind === "boolean") return ofRelation(symbol, variables);
  if (sort !== carrier || accumulates(symbol)) return [];
  const inner = simpler.filter((each) => each.sort === sort && isOperation(each));
  return ofOperation(symbol, inner, variables);
}

/**
 * Conjectures that a function of two arguments distributes over an operation in one of them. The other may change
 * on the way, as in `drop n (l ++ m) = drop n l ++ drop (n - length l) m`. `small` gives trees, variables first.
 */
export function distributionsOf(
  symbol: TreeSymbol,
  symbols: readonly TreeSymbol[],
  small: (sort: TreeSort) => readonly Tree[],
): Conjecture[] {
  const { kind, domain, sort } = symbol;
  if (kind !== "function" || domain.length !== 2 || isBinary(symbol)) return [];
  const operationsOn = (own: TreeSort): TreeSymbol[] =>
    symbols.filter((each) => each.sort === own && isOperation(each) && !accumulates(each));
  return [0, 1].flatMap((position) => {
    const [[a, b], others] = [small(at(domain, position)), small(at(domain, 1 - position))];
    const [n] = others;
    if (a === undefined || b === undefined || n === undefined) return [];
    const f = (other: Tree, own: Tree): Tree => make(symbol, [other, other].with(position, own));
    const changes = others.filter((other) =>
      [...partsOf([other])].every((part) => !isVariable(part) || [a, b, n].includes(part)),
    );
    return operationsOn(at(domain, position)).flatMap((inner) =>
      operationsOn(sort).flatMap((outer) =>
        changes.map((changed) =>
          equationBetween(f(n, make(inner, [a, b])), make(outer, [f(n, a), f(changed, b)])),
        ),
      ),
    );
  });
}

/** Commutativity, distributivity and associativity. */
function ofOperation(
  symbol: TreeSymbol,
  simpler: readonly TreeSymbol[],
  [a, b, c]: readonly [Tree, Tree, Tree],
): Conjecture[] {
  const f = (...operands: Tree[]): Tree => make(symbol, operands);
  const distributions = simpler.flatMap((inner) => {
    const g = (...operands: Tree[]): Tree => make(inner, operands);
    return [
      equationBetween(f(g(a, b), c), g(f(a, c), f(b, c))),
      equationBetween(f(a, g(b, c)), g(f(a, b), f(a, c))),
    ];
  });
  return [
    equationBetween(f(a, b), f(b, a)),
    ...distributions,
    equationBetween(f(f(a, b), c), f(a, f(b, c))),
    equationBetween(f(a, f(b, c)), f(b, f(a, c))),
  ];
}

/** Totality, antisymmetry and transitivity, of a relation and of its complement. */
function ofRelation(symbol: TreeSymbol, [a, b, c]: readonly [Tree, Tree, Tree]): Conjecture[] {
  return [true, false].flatMap((truth) => {
    const holds = (left: Tree, right: Tree): Literal => valued(make(symbol, [left, right]), truth);
    return [
      [holds(a, b), holds(b, a)],
      [holds(a, b), holds(b, a), apart(a, b)],
      [holds(a, b), holds(b, c), valued(make(symbol, [a, c]), !truth, true)],
    ].map(conjectureOf);
  });
}
