// Conjectures that would close a case: its facts, rewritten by the induction hypotheses, and made as general as
// testing allows.

import type { ConjectureTester } from "../../evaluate/conjectures.ts";
import {
  isConstructed,
  isVariable,
  type Literal,
  make,
  occurs,
  replace,
  sidesOf,
  type Tree,
  type TreeSort,
  unknown,
} from "../../proof/firstorder/trees.ts";
import { at } from "../../term/build.ts";
import type { Branch } from "./branch.ts";
import {
  type Conjecture,
  conjectureAt,
  conjectureOf,
  mapSides,
  onlyDifference,
  partsIn,
  replaceIn,
  sizeOf,
} from "./clauses.ts";

const MOST_SIZE = 90;
const MOST_FERTILISED = 6;
/** The occurrences of a variable are told apart in every way, so there must be few. */
const MOST_OCCURRENCES = 6;

type Literals = readonly Literal[];

function replaced(literals: Literals, from: Tree, to: Tree): Literal[] {
  return replaceIn(literals, (part) => (part === from ? to : undefined));
}

function count(part: Tree, whole: Tree): number {
  return part === whole ? 1 : whole.operands.reduce((sum, operand) => sum + count(part, operand), 0);
}

function countIn(part: Tree, literals: Literals): number {
  return sidesOf(literals).reduce((sum, side) => sum + count(part, side), 0);
}

/** Cross-fertilisation: the facts after one use of an equation, on one side of a denied equation or everywhere. */
function fertilised(facts: Literals, { left, right }: Literal): Literals[] {
  return [[left, right] as const, [right, left] as const].flatMap(([from, to]) => {
    if (countIn(from, facts) === 0 || (isConstructed(from) && from.size === 1)) return [];
    const everywhere = replaced(facts, from, to);
    const position = facts.findIndex(
      (each) => each.relation === "differs" && occurs(from, each.left) && occurs(from, each.right),
    );
    if (position < 0) return [everywhere];
    const [before, after] = [at(facts, position), at(everywhere, position)];
    return [
      facts.with(position, { ...before, left: after.left }),
      facts.with(position, { ...before, right: after.right }),
      everywhere,
    ];
  });
}

/** With the premises about `x` said of `f x`, where the goal has that twice. A theorem may show that `f` keeps them. */
function transported(facts: Literals): Literals {
  const [goals, premises] = [facts.filter(({ isGoal }) => isGoal), facts.filter(({ isGoal }) => !isGoal)];
  const images = new Map<Tree, Tree>();
  for (const part of partsIn(goals)) {
    const source = part.operands.find((each) => isVariable(each) && each.symbol.sort === part.symbol.sort);
    if (source !== undefined && !isConstructed(part) && countIn(part, goals) > 1) images.set(source, part);
  }
  return [...replaceIn(premises, (part) => images.get(part)), ...goals];
}

/** The facts with `f x` for `x`, where they have `f x` and `f` is known to undo itself, as reversal does. */
export function mirrored({ facts, parts, rewriter }: Branch): Conjecture[] {
  const normal = (tree: Tree): Tree => rewriter.normalForm(tree);
  return [...parts].flatMap((image) => {
    const [source, another] = image.operands;
    if (source === undefined || another !== undefined || !isVariable(source)) return [];
    if (source.symbol.sort !== image.symbol.sort || normal(make(image.symbol, [image])) !== source) return [];
    const literals = replaced(facts, source, image).map((each) => mapSides(each, normal));
    return conjectureAt(literals, (each) => (each === source ? image : each));
  });
}

/** Two large structures are seldom equal by chance, so under such a premise much that is false passes the tests. */
function isHardToTest(literals: Literals): boolean {
  const isStructure = (sort: TreeSort): boolean => sort.constructors.some(({ domain }) => domain.length > 1);
  return literals.some(
    ({ relation, left, right }) => relation === "equals" && isStructure(left.symbol.sort) && right.size > 1,
  );
}

/** The facts, with those that are `known` put to use in various ways. */
function startsFrom(facts: Literals, known: Literals): Literals[] {
  const parts = new Set(partsIn(facts));
  const isNear = ({ left, right }: Literal): boolean =>
    [left, right].some((side) =>
      [side, ...side.operands].some((part) => !isConstructed(part) && parts.has(part)),
    );
  const near = known.filter(isNear).slice(0, 3);
  const equations = known.filter(({ relation }) => relation === "equals");
  const once = equations.flatMap((each) => fertilised(facts, each)).slice(0, MOST_FERTILISED);
  const rewrites = (isForward: boolean): Literals =>
    equations.reduce((sofar, { left, right }) => {
      const [from, to] = isForward ? [left, right] : [right, left];
      return isVariable(from) ? sofar : replaced(sofar, from, to);
    }, facts);
  return [
    ...once,
    ...(equations.length > 1 ? [rewrites(true), rewrites(false)] : []),
    ...once.slice(0, 2).map(transported),
    [...facts, ...near],
    facts,
  ];
}

/** The smallest first. `known` are the facts that come from induction hypotheses. */
export function generalisations(tester: ConjectureTester, facts: Literals, known: Literals): Conjecture[] {
  /** What each new variable stands for. */
  const meanings = new Map<Tree, Tree>();
  const found = new Map<string, Conjecture>();
  const seen = new Set<string>();
  for (const start of startsFrom(facts, known)) {
    const { key, size } = conjectureOf(start);
    if (seen.has(key) || size > MOST_SIZE) continue;
    seen.add(key);
    const lean = pruned(start);
    const general = widened(pruned(abstracted(start, 2)));
    for (const literals of [general, widened(lean), lean]) {
      const conjecture = conjectureOf(literals);
      if (literals.length === 0 || found.has(conjecture.key) || tester.test(conjecture) === "false") continue;
      const values = conjecture.values.map(restored);
      found.set(conjecture.key, { ...conjecture, values });
    }
  }
  return [...found.values()].sort(
    (one, other) =>
      Number(isHardToTest(one.literals)) - Number(isHardToTest(other.literals)) ||
      one.size - other.size ||
      other.parameters.length - one.parameters.length,
  );

  function restored(tree: Tree): Tree {
    return replace(tree, (part) => {
      const meaning = meanings.get(part);
      return meaning && restored(meaning);
    });
  }

  function nameFor(part: Tree): Tree {
    const name = unknown(part.symbol.sort);
    meanings.set(name, part);
    return name;
  }

  function seemsTrue(literals: Literals): boolean {
    return tester.test(conjectureOf(literals)) === "likely";
  }

  function widened(literals: Literals): Literals {
    const inner = cancelled(literals);
    return isHardToTest(inner) ? abstracted(inner, 2) : separated(abstracted(inner, 1));
  }

  /** Without the literals that it does not need. */
  function pruned(literals: Literals): Literals {
    const order = literals.toSorted((one, other) => sizeOf(other) - sizeOf(one));
    return order.reduce((kept: Literals, literal) => {
      const rest = kept.filter((each) => each !== literal);
      return rest.length > 0 && seemsTrue(rest) ? rest : kept;
    }, literals);
  }

  /** From `f a = f b` to `a = b`. */
  function cancelled(literals: Literals): Literals {
    for (const [position, literal] of literals.entries()) {
      const inner = onlyDifference(literal);
      const next = inner && literals.with(position, inner);
      if (next !== undefined && seemsTrue(next)) return cancelled(next);
    }
    return literals;
  }

  /** Replaces by a variable each part that occurs at least so often, where the tests still pass without it. */
  function abstracted(literals: Literals, least: number): Literals {
    const parts = partsIn(literals).filter(
      (part) => !isVariable(part) && !(isConstructed(part) && part.symbol.sort.kind === "boolean"),
    );
    const general = parts
      .sort((one, other) => other.size - one.size)
      .reduce((sofar: Literals, part) => {
        if (countIn(part, sofar) < least) return sofar;
        const next = replaced(sofar, part, nameFor(part));
        return seemsTrue(next) ? next : sofar;
      }, literals);
    return withoutDefinitions(general);
  }

  /** Generalises apart: renames some occurrences of a variable, where the tests still pass. */
  function separated(literals: Literals): Literals {
    for (const part of partsIn(literals).filter(isVariable)) {
      const total = countIn(part, literals);
      if (total < 3 || total > MOST_OCCURRENCES) continue;
      const name = nameFor(part);
      for (let chosen = 1; chosen < 2 ** (total - 1); chosen++) {
        let seen = 0;
        const next = replaceIn(literals, (each) =>
          each === part && (chosen >> seen++) & 1 ? name : undefined,
        );
        if (seemsTrue(next)) return separated(next);
      }
    }
    return literals;
  }
}

/** Substitutes for each variable that a literal defines. */
export function withoutDefinitions(literals: Literals): Literals {
  for (const literal of literals) {
    const [name, value] = isVariable(literal.left)
      ? [literal.left, literal.right]
      : [literal.right, literal.left];
    if (literal.relation === "differs" || !isVariable(name) || occurs(name, value)) continue;
    const others = literals.filter((each) => each !== literal);
    return withoutDefinitions(replaced(others, name, value));
  }
  return literals;
}
