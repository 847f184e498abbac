// All that one inference can make of some clauses. Provers do not say which literals and which places they used.

import {
  equation,
  isEquation,
  make,
  mapAtoms,
  replaceAll,
  type Signed,
  type Tree,
} from "../../proof/firstorder/trees.ts";
import { isFlexible, resolve, type Unifier, unify } from "../../proof/firstorder/unification.ts";
import { at } from "../../term/build.ts";

export interface Conclusion {
  readonly literals: readonly Signed[];
  readonly unifier: Unifier;
}

export type Literals = readonly Signed[];

/** An atom, and for an equation also its reverse. */
export function orientations(atom: Tree): Tree[] {
  return isEquation(atom) ? [atom, make(atom.symbol, atom.operands.toReversed())] : [atom];
}

/** Up to the symmetry of equality. */
export function isSameAtom(one: Tree, other: Tree): boolean {
  const isMirrored = one.operands[0] === other.operands[1] && one.operands[1] === other.operands[0];
  return one === other || (isMirrored && isEquation(one) && isEquation(other));
}

/** Without repeated literals, and without `t ≠ t`. */
export function tidied(literals: Literals): Signed[] {
  const kept: Signed[] = [];
  for (const literal of literals) {
    const { holds, atom } = literal;
    if (!holds && isEquation(atom) && atom.operands[0] === atom.operands[1]) continue;
    const isRepeated = (other: Signed): boolean => other.holds === holds && isSameAtom(atom, other.atom);
    if (!kept.some(isRepeated)) kept.push(literal);
  }
  return kept;
}

function under(literals: Literals, unifier: Unifier): Signed[] {
  return mapAtoms(literals, (atom) => resolve(atom, unifier));
}

function conclude(literals: Literals, unifier: Unifier): Conclusion {
  return { literals: tidied(under(literals, unifier)), unifier };
}

export function* resolvents(main: Literals, side: Literals): Generator<Conclusion> {
  for (const [position, own] of main.entries()) {
    for (const [place, other] of side.entries()) {
      if (own.holds === other.holds || own.atom.symbol !== other.atom.symbol) continue;
      for (const atom of orientations(other.atom)) {
        const unifier = unify(own.atom, atom);
        if (unifier !== undefined)
          yield conclude([...main.toSpliced(position, 1), ...side.toSpliced(place, 1)], unifier);
      }
    }
  }
}

/** The proper parts of a tree with the paths to them, innermost first and from the left, as provers rewrite. */
function* places(
  { operands }: Tree,
  path: readonly number[] = [],
): Generator<readonly [Tree, readonly number[]]> {
  for (const [position, operand] of operands.entries()) {
    const own = [...path, position];
    yield* places(operand, own);
    yield [operand, own];
  }
}

function replacedAt(whole: Tree, [position, ...rest]: readonly number[], value: Tree): Tree {
  if (position === undefined) return value;
  const { symbol, operands } = whole;
  return make(symbol, operands.with(position, replacedAt(at(operands, position), rest, value)));
}

/** An equation of `side` rewrites one place of `main`, or each like it in the literal, or each in the clause. */
export function* paramodulants(main: Literals, side: Literals, since: number): Generator<Conclusion> {
  for (const [place, rule] of side.entries()) {
    if (!rule.holds || !isEquation(rule.atom)) continue;
    for (const { operands } of orientations(rule.atom)) {
      for (const [position, { holds, atom }] of main.entries()) {
        for (const [part, path] of places(atom)) {
          if (isFlexible(part, since)) continue;
          const unifier = unify(at(operands, 0), part, null, since);
          if (unifier === undefined) continue;
          const [old, value] = [resolve(part, unifier), resolve(at(operands, 1), unifier)];
          const [own, others] = [under(main, unifier), under(side.toSpliced(place, 1), unifier)];
          const everywhere = mapAtoms(own, (each) => replaceAll(each, old, value));
          const once = { holds, atom: replacedAt(at(own, position).atom, path, value) };
          const inLiteral = own.with(position, at(everywhere, position));
          for (const literals of [own.with(position, once), everywhere, inLiteral])
            yield { literals: tidied([...literals, ...others]), unifier };
        }
      }
    }
  }
}

/** By equality resolution, factoring and equality factoring. */
export function* factors(literals: Literals): Generator<Conclusion> {
  for (const [position, { holds, atom }] of literals.entries()) {
    const solved = isEquation(atom) && !holds ? unify(at(atom.operands, 0), at(atom.operands, 1)) : undefined;
    if (solved !== undefined) yield conclude(literals.toSpliced(position, 1), solved);
    for (const [place, other] of literals.entries()) {
      if (place === position || other.holds !== holds || other.atom.symbol !== atom.symbol) continue;
      for (const kept of orientations(other.atom)) {
        const unifier = unify(atom, kept);
        if (unifier !== undefined) yield conclude(literals.toSpliced(position, 1), unifier);
        for (const { operands } of isEquation(atom) && holds ? orientations(atom) : []) {
          const shared = unify(at(operands, 0), at(kept.operands, 0));
          if (shared === undefined) continue;
          const apart = { holds: false, atom: equation(at(operands, 1), at(kept.operands, 1)) };
          yield conclude(literals.with(position, apart), shared);
        }
      }
    }
  }
}
