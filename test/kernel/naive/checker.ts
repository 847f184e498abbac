// A second opinion on records. It asks apart whether the logic derives one, and whether its table is in order.

import { type Context, extend, under, upgrade } from "./rules.ts";
import { demand, Invalid, invalid, isVariable, type Name, nth, type Row, type Table } from "./tables.ts";
import {
  bind,
  burn,
  type Compound,
  type Declaration,
  fresh,
  type Mode,
  mentions,
  OutOfFuel,
  same,
  type Tree,
  telescope,
  UNIT_TYPE,
  type Variable,
} from "./trees.ts";

/** The variables in scope, by the numbers of their nodes. An inner binder hides an outer one. */
type Scope = ReadonlyMap<number, Variable>;

export interface Opinion {
  /** What the roots declare, if the rules derive them once they are written out as trees. */
  readonly declaration?: Declaration;
  /** Why the record is invalid. With a declaration, the fault is only in how it is written down. */
  readonly fault?: string;
}

export class NaiveChecker {
  /** Null for a declaration that is valid but too large to be written out. */
  readonly #declarations = new Map<string, Declaration | null>();

  remember(name: Name, declaration: Declaration | null): void {
    this.#declarations.set(JSON.stringify(name), declaration);
  }

  opinion(table: Table): Opinion {
    let declaration: Declaration | undefined;
    try {
      const reading = this.#reading(table);
      declaration = declare(table, reading.roots());
      for (const [position, chain] of unused(table, contexts(table))) reading.judgeAlone(position, chain);
      return { declaration };
    } catch (error) {
      if (error instanceof Invalid) return { declaration, fault: error.message };
      throw error;
    }
  }

  /** A theorem on trust, without its proof. */
  assume(table: Table): Declaration {
    const { sort, whole } = under([], this.#reading(table).tree(nth(table.roots, 0), new Map()));
    return { name: table.name, kind: table.kind, sort, statement: whole, others: [] };
  }

  #reading(table: Table): Reading {
    const find = (name: Name) => this.#declarations.get(JSON.stringify(name));
    demand(find(table.name) === undefined, "declared twice");
    const references = table.references.map((name) => {
      const found = find(name);
      return found === undefined ? invalid("no such declaration") : { found };
    });
    return new Reading(table, (index) => {
      const { found } = nth(references, index);
      if (found === null) throw new OutOfFuel();
      return found;
    });
  }
}

/** Writes nodes out as trees. */
class Reading {
  readonly #table: Table;
  readonly #reference: (index: number) => Declaration;

  constructor(table: Table, reference: (index: number) => Declaration) {
    this.#table = table;
    this.#reference = reference;
  }

  roots(): Tree[] {
    return this.#table.roots.map((root) => this.tree(root, new Map()));
  }

  tree(position: number, scope: Scope): Tree {
    burn();
    const row = nth(this.#table.rows, position);
    const { tag, index, operands } = row;
    if (isVariable(row)) return scope.get(position) ?? invalid("unbound");
    if (tag === "bind") {
      const { variables, inner } = this.#bound(operands.slice(0, -1), scope);
      return bind(variables, this.tree(nth(operands, operands.length - 1), inner));
    }
    const parts = { tag, operands: operands.map((each) => this.tree(each, scope)) } as Compound;
    if (tag === "global") return { ...parts, declaration: this.#reference(index) };
    return tag === "construct" ? { ...parts, index } : parts;
  }

  /** Judges a node in Γ↑, for the context Γ that the format gives it. */
  judgeAlone(position: number, chain: readonly number[]): void {
    const { variables, inner } = this.#bound(chain, new Map());
    under(upgrade(variables.reduce<Context>(extend, [])), this.tree(position, inner));
  }

  #bound(positions: readonly number[], scope: Scope): { variables: Variable[]; inner: Scope } {
    const inner = new Map(scope);
    const variables = positions.map((position) => {
      const row = nth(this.#table.rows, position);
      demand(isVariable(row), "not a variable");
      const mode = row.tag.replace("Variable", "") as Mode;
      const variable = fresh(mode, mode === "type" ? UNIT_TYPE : this.tree(nth(row.operands, 0), inner));
      inner.set(position, variable);
      return variable;
    });
    return { variables, inner };
  }
}

function declare({ name, kind }: Table, roots: readonly Tree[]): Declaration {
  const { sort, variables: parameters, tree: statement, whole } = under([], nth(roots, 0));
  const others = roots.slice(1).map((root) => under([], root));
  const modes = (variables: readonly Variable[]): string => variables.map(({ mode }) => mode).join();
  demand(sort === "type" || sort === "proposition", "not a statement");
  if (kind === "abbreviation") {
    demand(others.length === 0, "an abbreviation with a body");
  } else if (kind === "datatype") {
    demand(statement.tag === "unitType", "a datatype with a statement");
    for (const { variables, tree } of others) {
      const expected = [...parameters, fresh("type", UNIT_TYPE)];
      demand(modes(variables) === modes(expected), "other parameters");
      demand(same(bind(variables, UNIT_TYPE), bind(expected, UNIT_TYPE)), "other parameters");
      checkConstructor(nth(variables, parameters.length), tree);
    }
  } else {
    const body = nth(others, 0);
    demand(others.length === 1, "several bodies");
    demand(
      `${sort} ${body.sort}` === (kind === "theorem" ? "proposition proof" : "type term"),
      "other sorts",
    );
    demand(modes(body.variables) === modes(parameters), "other parameters");
    demand(
      parameters.every(({ mode }) => mode === "type"),
      "a parameter that is not a type",
    );
    demand(same(bind(body.variables, body.of), whole), "the body does not fit");
  }
  return { name, kind, sort, statement: whole, others: others.map((root) => root.whole) };
}

function checkConstructor(self: Variable, type: Tree): void {
  const { fields, result } = telescope(type);
  demand(result === self, "a constructor of something else");
  const recursive = fields.filter((field) => field.type === self && field.mode === "value");
  for (const field of fields.filter((each) => !recursive.includes(each))) {
    demand(![self, ...recursive].some((variable) => mentions(field.type, variable)), "not positive");
  }
}

/** The context of each node, as the numbers of its variables. The format demands this, and the logic does not. */
export function contexts({ rows, roots }: Table): (readonly number[])[] {
  const chains: (readonly number[])[] = [];
  const taken = new Set<number>();
  for (const [position, row] of rows.entries()) {
    const needed = row.operands.map((each) => nth(chains, each));
    const chain = needed.reduce((longest, each) => (each.length > longest.length ? each : longest), []);
    demand(
      needed.every((each) => each.every((variable, level) => variable === chain[level])),
      "contexts that diverge",
    );
    demand(!isVariable(row) || row.operands.length <= annotations(row) + 1, "two anchors");
    if (row.tag !== "bind") {
      chains.push(isVariable(row) ? [...chain, position] : chain);
      continue;
    }
    const variables = row.operands.slice(0, -1);
    demand(variables.length > 0, "an empty binder");
    demand(chain.slice(-variables.length).join() === variables.join(), "not the last variables");
    demand(nth(rows, nth(row.operands, variables.length)).tag !== "bind", "a binder of a binder");
    demand(!variables.some((variable) => taken.has(variable)), "bound twice");
    for (const variable of variables) taken.add(variable);
    chains.push(chain.slice(0, -variables.length));
  }
  demand(
    roots.every((root) => nth(chains, root).length === 0),
    "a root with a context",
  );
  return chains;
}

/** How many operands of a variable come before its anchor. */
function annotations({ tag }: Row): number {
  return tag === "typeVariable" ? 0 : 1;
}

/** The nodes that are no part of a root or of another node, each with its context. An anchor is not a part. */
function unused(
  { rows, roots }: Table,
  chains: readonly (readonly number[])[],
): [number, readonly number[]][] {
  const parts = rows.flatMap((row) =>
    isVariable(row) ? row.operands.slice(0, annotations(row)) : row.operands,
  );
  const used = new Set([...roots, ...parts]);
  return [...chains.entries()].filter(([position]) => !used.has(position));
}
