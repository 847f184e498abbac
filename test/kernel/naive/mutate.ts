// Small changes to a table. Most keep it plausible, so that the verdict turns on one premise of one rule.

import type { Random } from "./random.ts";
import { Invalid, isVariable, KINDS, nth, type Row, TAGS, type Table, type Tag } from "./tables.ts";

type Mutation = (random: Random, table: Table) => Table;

// biome-ignore format: a table
const KIN: readonly (readonly Tag[])[] = [
  ["pi", "sigma", "lambda"], ["inl", "inr", "absurd"], ["cases", "natrec"], ["unitType", "natType"],
  ["truth", "falsity"], ["unit", "zero", "trivial"], ["etaIr", "etaPr", "irTy", "irPr"],
  ["rfl", "uniq", "beta", "unfold", "etaTy", "ghost"], ["valueVariable", "proofVariable", "typeVariable"],
];

/** Nodes of one family can often stand for each other. */
function family(rows: readonly Row[], position: number): string {
  const { tag, operands } = nth(rows, position);
  const first = rows[operands[0] ?? -1]?.tag;
  if (tag === "zero" || (tag === "apply" && first === "succ")) return "natType term";
  if (tag === "unit") return "unitType term";
  if (tag === "valueVariable" || tag === "ghostVariable" || tag === "pair") return `${first} term`;
  return tag;
}

/** A mutation of one row, among those that qualify. */
function editing(
  qualifies: (row: Row) => boolean,
  edit: (random: Random, row: Row, earlier: readonly Row[]) => Partial<Row>,
): Mutation {
  return (random, table) => {
    const position = random.pick([...table.rows.keys()].filter((each) => qualifies(nth(table.rows, each))));
    const row = nth(table.rows, position);
    return {
      ...table,
      rows: table.rows.with(position, { ...row, ...edit(random, row, table.rows.slice(0, position)) }),
    };
  };
}

const hasOperands = ({ operands }: Row): boolean => operands.length > 0;

/** A mutation of one operand, to another of the candidates. */
function redirecting(
  qualifies: (row: Row) => boolean,
  candidates: (earlier: readonly Row[], old: number) => readonly number[],
): Mutation {
  return editing(qualifies, (random, { tag, operands }, earlier) => {
    const slot = tag === "bind" && !random.oneIn(4) ? operands.length - 1 : random.below(operands.length);
    const old = nth(operands, slot);
    // Near nodes are the likeliest to be in scope.
    const others = candidates(earlier, old).filter((each) => each !== old);
    return { operands: operands.with(slot, random.pick(random.oneIn(2) ? others : others.slice(-2))) };
  });
}

const kindred = (earlier: readonly Row[], old: number): number[] =>
  [...earlier.keys()].filter((each) => family(earlier, each) === family(earlier, old));

export const MUTATIONS: Readonly<Record<string, Mutation>> = {
  "a subterm moves under other binders": redirecting(hasOperands, kindred),
  "a ghost takes the place of a term": redirecting(hasOperands, (earlier, old) =>
    kindred(earlier, old).filter((each) => nth(earlier, each).tag === "ghostVariable"),
  ),
  "a binder takes another body or variable": redirecting(({ tag }) => tag === "bind", kindred),
  "a subterm moves out of its parent": redirecting(hasOperands, (earlier, old) =>
    nth(earlier, old).operands.flatMap((each) => [each, ...nth(earlier, each).operands]),
  ),
  "a value and a ghost change places": editing(
    ({ tag }) => tag === "valueVariable" || tag === "ghostVariable",
    (_, { tag }) => ({ tag: tag === "valueVariable" ? "ghostVariable" : "valueVariable" }),
  ),
  "a variable gets another anchor": editing(isVariable, (random, { tag, operands }, earlier) => ({
    operands: [
      ...operands.slice(0, tag === "typeVariable" ? 0 : 1),
      ...(random.oneIn(2) ? [] : [random.pick([...earlier.keys()])]),
    ],
  })),
  "a node gets a kindred tag": editing(
    ({ tag }) => KIN.flat().includes(tag),
    (random, { tag }) => ({
      tag: random.pick(
        KIN.filter((tags) => tags.includes(tag))
          .flat()
          .filter((each) => each !== tag),
      ),
    }),
  ),
  "operands are exchanged, dropped or repeated": editing(hasOperands, (random, { operands }) => {
    const [first, second] = [random.below(operands.length), random.below(operands.length)];
    const exchanged = operands.with(first, nth(operands, second)).with(second, nth(operands, first));
    return {
      operands: random.pick([exchanged, operands.toSpliced(first, 1), [...operands, nth(operands, first)]]),
    };
  }),
  "anything changes": (random, table) => {
    const root = random.below(table.rows.length);
    return random.pick<Mutation>([
      redirecting(hasOperands, (earlier) => [...earlier.keys()]),
      editing(
        () => true,
        () => ({ tag: random.pick(TAGS) }),
      ),
      editing(
        ({ tag }) => tag === "global" || tag === "construct",
        () => ({ index: random.below(4) }),
      ),
      () => ({ ...table, kind: random.pick(KINDS) }),
      () => ({
        ...table,
        roots: table.roots.toSpliced(random.below(table.roots.length + 1), random.below(2), root),
      }),
    ])(random, table);
  },
};

/** Nothing if the mutation finds no place to apply. */
export function mutate(random: Random, table: Table, mutation: Mutation): Table | undefined {
  for (let tries = 0; tries < 8; tries++) {
    try {
      return mutation(random, table);
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
    }
  }
  return undefined;
}

/** Every node is still checked, but a body need no longer fit its statement, which most mutations would spoil. */
export function loosen(table: Table): Table {
  return { ...table, kind: "abbreviation", roots: table.roots.slice(0, 1) };
}
