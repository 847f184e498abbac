// All that one inference can make of some clauses. Provers do not say which literals and which places they used.

import { type Branch, EQUALS, isSameTree, type Signed, type Tree } from "../../proof/firstorder/trees.ts";
import { resolve, resolveBranch, type Unifier, unify } from "../../proof/firstorder/unification.ts";
import { at } from "../../term/build.ts";

export interface Conclusion {
  readonly literals: readonly Signed[];
  readonly unifier: Unifier;
}

type Literals = readonly Signed[];

/** An atom, and for an equation also its reverse. */
export function orientations(atom: Branch): Branch[] {
  return atom.symbol === EQUALS ? [atom, { symbol: EQUALS, operands: atom.operands.toReversed() }] : [atom];
}

/** Without repeated literals, and without `t ≠ t`. */
export function tidied(literals: Literals): Signed[] {
  const kept: Signed[] = [];
  for (const literal of literals) {
    const { holds, atom } = literal;
    if (!holds && atom.symbol === EQUALS && isSameTree(at(atom.operands, 0), at(atom.operands, 1))) continue;
    const isRepeated = (other: Signed): boolean =>
      other.holds === holds &&
      other.atom.symbol === atom.symbol &&
      orientations(atom).some((each) => isSameTree(each, other.atom));
    if (!kept.some(isRepeated)) kept.push(literal);
  }
  return kept;
}

function under(literals: Literals, unifier: Unifier): Signed[] {
  return literals.map(({ holds, atom }) => ({ holds, atom: resolveBranch(atom, unifier) }));
}

function without(literals: Literals, position: number): Signed[] {
  return literals.toSpliced(position, 1);
}

function conclude(literals: Literals, unifier: Unifier): Conclusion {
  return { literals: tidied(under(literals, unifier)), unifier };
}

export function* resolvents(main: Literals, side: Literals): Generator<Conclusion> {
  for (const [position, own] of main.entries()) {
    for (const [place, other] of side.entries()) {
      if (own.holds === other.holds || own.atom.symbol !== other.atom.symbol) continue;
      for (const atom of orientations(other.atom)) {
        const unifier = unify(own.atom, atom, null, 0);
        if (unifier !== undefined)
          yield conclude([...without(main, position), ...without(side, place)], unifier);
      }
    }
  }
}

/** The proper parts of a tree with the paths to them, innermost first and from the left, as provers rewrite. */
function* places(
  { operands }: Branch,
  path: readonly number[] = [],
): Generator<readonly [Tree, readonly number[]]> {
  for (const [position, operand] of operands.entries()) {
    const own = [...path, position];
    if (typeof operand !== "number") yield* places(operand, own);
    yield [operand, own];
  }
}

function replacedAt(
  { symbol, operands }: Branch,
  [position = 0, ...rest]: readonly number[],
  value: Tree,
): Branch {
  const old = at(operands, position);
  return {
    symbol,
    operands: operands.with(
      position,
      rest.length === 0 || typeof old === "number" ? value : replacedAt(old, rest, value),
    ),
  };
}

function replacedAll({ symbol, operands }: Branch, old: Tree, value: Tree): Branch {
  const replace = (tree: Tree): Tree =>
    isSameTree(tree, old) ? value : typeof tree === "number" ? tree : replacedAll(tree, old, value);
  return { symbol, operands: operands.map(replace) };
}

/** An equation of `side` rewrites one place of `main`, or each like it in the literal, or each in the clause. */
export function* paramodulants(main: Literals, side: Literals, lowest: number): Generator<Conclusion> {
  for (const [place, equation] of side.entries()) {
    if (!equation.holds || equation.atom.symbol !== EQUALS) continue;
    for (const { operands } of orientations(equation.atom)) {
      for (const [position, { holds, atom }] of main.entries()) {
        for (const [part, path] of places(atom)) {
          if (typeof part === "number" && part >= lowest) continue;
          const unifier = unify(at(operands, 0), part, null, lowest);
          if (unifier === undefined) continue;
          const [old, value] = [resolve(part, unifier), resolve(at(operands, 1), unifier)];
          const [own, others] = [under(main, unifier), under(without(side, place), unifier)];
          const everywhere = own.map((each) => ({
            holds: each.holds,
            atom: replacedAll(each.atom, old, value),
          }));
          const once = { holds, atom: replacedAt(at(own, position).atom, path, value) };
          for (const literals of [
            own.with(position, once),
            everywhere,
            own.with(position, at(everywhere, position)),
          ])
            yield { literals: tidied([...literals, ...others]), unifier };
        }
      }
    }
  }
}

/** By equality resolution, factoring and equality factoring. */
export function* factors(literals: Literals): Generator<Conclusion> {
  for (const [position, { holds, atom }] of literals.entries()) {
    const isEquation = atom.symbol === EQUALS;
    const solved =
      isEquation && !holds ? unify(at(atom.operands, 0), at(atom.operands, 1), null, 0) : undefined;
    if (solved !== undefined) yield conclude(without(literals, position), solved);
    for (const [place, other] of literals.entries()) {
      if (place === position || other.holds !== holds || other.atom.symbol !== atom.symbol) continue;
      for (const kept of orientations(other.atom)) {
        const unifier = unify(atom, kept, null, 0);
        if (unifier !== undefined) yield conclude(without(literals, position), unifier);
        for (const { operands } of isEquation && holds ? orientations(atom) : []) {
          const shared = unify(at(operands, 0), at(kept.operands, 0), null, 0);
          const apart = {
            holds: false,
            atom: { symbol: EQUALS, operands: [at(operands, 1), at(kept.operands, 1)] },
          };
          if (shared !== undefined) yield conclude(literals.with(position, apart), shared);
        }
      }
    }
  }
}
