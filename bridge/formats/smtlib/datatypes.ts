// A datatype as an abstract sort with laws. That serves mutual and nested ones too, and it leaves a selector on the
// wrong constructor unspecified. A tag tells constructors apart, and a size that only grows rules out cycles.

import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { symbolOf } from "./reader.ts";
import { BOOL, INT, type SmtSort, type SortTable } from "./sorts.ts";
import { type Node, nodesUnder, type Terms, type Uninterpreted } from "./terms.ts";

/** The uninterpreted functions that stand for a datatype. */
export interface DatatypeSymbols {
  readonly constructors: readonly Uninterpreted[];
  readonly selectors: readonly (readonly Uninterpreted[])[];
  readonly tag: Uninterpreted;
  readonly size: Uninterpreted;
}

/** `body`, for all values of some constants that stand for variables; and the values that a proof needs it at. */
export interface Law {
  readonly name: string;
  readonly variables: readonly Node[];
  readonly body: Node;
  readonly instances: (readonly Node[])[];
}

export class Datatypes {
  readonly #sorts: SortTable;
  readonly #terms: Terms;
  readonly #symbols = new Map<SmtSort, DatatypeSymbols>();

  constructor(sorts: SortTable, terms: Terms) {
    this.#sorts = sorts;
    this.#terms = terms;
  }

  symbolsOf(sort: SmtSort): DatatypeSymbols {
    const fields = this.#sorts.fieldsOf(sort);
    const declared = sort.datatype?.constructors ?? [];
    return obtain(this.#symbols, sort, () => ({
      constructors: declared.map(({ name }, index) => ({
        name: symbolOf(name),
        domain: at(fields, index),
        sort,
      })),
      selectors: declared.map((each, index) =>
        each.fields.map(({ selector }, position) => ({
          name: symbolOf(selector),
          domain: [sort],
          sort: at(at(fields, index), position),
        })),
      ),
      tag: { name: `${sort.name}_tag`, domain: [sort], sort: INT },
      size: { name: `${sort.name}_size`, domain: [sort], sort: INT },
    }));
  }

  test(value: Node, index: number): Node {
    const terms = this.#terms;
    return terms.of("=", terms.call(this.symbolsOf(value.sort).tag, value), terms.numeral(BigInt(index)));
  }

  #isFinite(sort: SmtSort, open: readonly SmtSort[] = []): boolean {
    if (sort.datatype === undefined || open.includes(sort)) return sort === BOOL;
    return this.#sorts
      .fieldsOf(sort)
      .flat()
      .every((field) => this.#isFinite(field, [...open, sort]));
  }

  /**
   * The instances that decide quantifier-free assertions: each term in them is built by some constructor, and so is each
   * part of it that has only finitely many values to choose from.
   */
  laws(assertions: readonly Node[], isGround: boolean): Law[] {
    const laws = new Map<Uninterpreted | SmtSort, Law>();
    const values = [...nodesUnder(assertions)].filter(({ sort }) => sort.datatype !== undefined);
    if (!isGround) for (const [key, law] of this.#allLaws(values.map(({ sort }) => sort))) laws.set(key, law);
    const pending = new Set(values.filter(({ free }) => free.size === 0));
    for (const node of pending) {
      const { constructors } = this.symbolsOf(node.sort);
      const index = typeof node.head === "object" ? constructors.indexOf(node.head) : -1;
      if (index >= 0) {
        const law = obtain(laws, at(constructors, index), () => this.#building(node.sort, index));
        law.instances.push(node.operands);
        continue;
      }
      obtain(laws, node.sort, () => this.#exhaustive(node.sort)).instances.push([node]);
      for (const built of constructors.map((_, each) => this.#rebuilt(node, each))) {
        for (const part of [
          built,
          ...built.operands.filter(({ sort }) => sort !== BOOL && this.#isFinite(sort)),
        ])
          pending.add(part);
      }
    }
    return [...laws.values()];
  }

  /** A quantifier reaches values that no term names. These laws leave some sorts no model but the datatypes themselves. */
  *#allLaws(used: readonly SmtSort[]): Generator<readonly [Uninterpreted | SmtSort, Law]> {
    const terms = this.#terms;
    const sorts = new Set(used);
    for (const sort of sorts) {
      const { constructors, size } = this.symbolsOf(sort);
      yield [sort, this.#exhaustive(sort)];
      for (const [index, variant] of constructors.entries()) {
        yield [variant, this.#building(sort, index)];
        for (const field of variant.domain) if (field.datatype !== undefined) sorts.add(field);
      }
      if (this.#isFinite(sort)) continue;
      const value = this.#variable(sort);
      const body = terms.of("≤", terms.numeral(0n), terms.call(size, value));
      yield [size, { name: `${sort.name}_finite`, variables: [value], body, instances: [] }];
    }
  }

  #rebuilt(value: Node, index: number): Node {
    const { constructors, selectors } = this.symbolsOf(value.sort);
    return this.#terms.call(
      at(constructors, index),
      ...at(selectors, index).map((selector) => this.#terms.call(selector, value)),
    );
  }

  #variable(sort: SmtSort): Node {
    return this.#terms.call({ name: "v", domain: [], sort });
  }

  #exhaustive(sort: SmtSort): Law {
    const value = this.#variable(sort);
    const cases = this.symbolsOf(sort).constructors.map((_, index) =>
      this.#terms.of("=", value, this.#rebuilt(value, index)),
    );
    return {
      name: `${sort.name}_cases`,
      variables: [value],
      body: this.#terms.apply("∨", cases),
      instances: [],
    };
  }

  #building(sort: SmtSort, index: number): Law {
    const terms = this.#terms;
    const { constructors, selectors, size } = this.symbolsOf(sort);
    const variant = at(constructors, index);
    const variables = variant.domain.map((field) => this.#variable(field));
    const built = terms.call(variant, ...variables);
    const selected = variables.map((field, position) =>
      terms.of("=", terms.call(at(at(selectors, index), position), built), field),
    );
    const smaller = variables
      .filter((field) => field.sort.datatype !== undefined && !this.#isFinite(field.sort))
      .map((field) =>
        terms.of("<", terms.call(this.symbolsOf(field.sort).size, field), terms.call(size, built)),
      );
    return {
      name: `${variant.name}_law`,
      variables,
      body: terms.apply("∧", [this.test(built, index), ...selected, ...smaller]),
      instances: [],
    };
  }
}
