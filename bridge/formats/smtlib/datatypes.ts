// A datatype as an abstract sort with laws. That serves mutual and nested ones too, and it leaves a selector on the
// wrong constructor unspecified. A tag tells constructors apart, and a size that only grows rules out cycles.

import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import type { Builder } from "./builder.ts";
import { BOOL, INT, type SmtSort } from "./sorts.ts";
import { type Node, nodesUnder, type Terms, type Uninterpreted } from "./terms.ts";
import type { Constructor } from "./tree.ts";

/** A constructor, with the selectors of its fields. */
interface Variant extends Uninterpreted {
  readonly index: number;
  readonly selectors: readonly Uninterpreted[];
}

/** The uninterpreted functions that stand for a datatype. */
interface DatatypeSymbols {
  readonly constructors: readonly Variant[];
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
  readonly #builder: Builder;
  readonly #terms: Terms;
  readonly #symbols = new Map<SmtSort, DatatypeSymbols>();

  constructor(builder: Builder, terms: Terms) {
    this.#builder = builder;
    this.#terms = terms;
  }

  symbolsOf(sort: SmtSort): DatatypeSymbols {
    const instance = ({ name, index, selectors }: Constructor): Variant => {
      const domain = at(this.#builder.sorts.fieldsOf(sort), index);
      const own = domain.map((field, position) => ({
        name: at(selectors, position),
        domain: [sort],
        sort: field,
      }));
      return { name, domain, sort, index, selectors: own };
    };
    return obtain(this.#symbols, sort, () => ({
      constructors: this.#builder.constructorsOf(sort).map(instance),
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
    const fields = this.#builder.sorts.fieldsOf(sort).flat();
    return fields.every((field) => this.#isFinite(field, [...open, sort]));
  }

  /**
   * The instances that decide quantifier-free assertions: each term in them is built by some constructor, and so is each
   * part of it that has only finitely many values to choose from.
   */
  laws(assertions: readonly Node[], isGround: boolean): Law[] {
    const values = [...nodesUnder(assertions)].filter(({ sort }) => sort.datatype !== undefined);
    const laws = new Map(isGround ? [] : this.#allLaws(values.map(({ sort }) => sort)));
    const pending = new Set(values.filter(({ free }) => free.size === 0));
    for (const node of pending) {
      const variant = this.symbolsOf(node.sort).constructors.find((each) => each === node.head);
      if (variant !== undefined) {
        obtain(laws, variant, () => this.#building(variant)).instances.push(node.operands);
        continue;
      }
      obtain(laws, node.sort, () => this.#exhaustive(node.sort)).instances.push([node]);
      for (const built of this.#rebuilt(node)) {
        pending.add(built);
        for (const part of built.operands)
          if (part.sort !== BOOL && this.#isFinite(part.sort)) pending.add(part);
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
      for (const variant of constructors) {
        yield [variant, this.#building(variant)];
        for (const field of variant.domain) if (field.datatype !== undefined) sorts.add(field);
      }
      if (this.#isFinite(sort)) continue;
      const value = this.#variable(sort);
      const body = terms.of("≤", terms.numeral(0n), terms.call(size, value));
      yield [size, lawOf(`${sort.name}_finite`, [value], body)];
    }
  }

  /** Each constructor, applied to its selectors of a value. */
  #rebuilt(value: Node): Node[] {
    return this.symbolsOf(value.sort).constructors.map((variant) =>
      this.#terms.call(variant, ...variant.selectors.map((selector) => this.#terms.call(selector, value))),
    );
  }

  #variable(sort: SmtSort): Node {
    return this.#terms.call({ name: "v", domain: [], sort });
  }

  #exhaustive(sort: SmtSort): Law {
    const value = this.#variable(sort);
    const cases = this.#rebuilt(value).map((built) => this.#terms.of("=", value, built));
    return lawOf(`${sort.name}_cases`, [value], this.#terms.apply("∨", cases));
  }

  #building(variant: Variant): Law {
    const terms = this.#terms;
    const { size } = this.symbolsOf(variant.sort);
    const variables = variant.domain.map((field) => this.#variable(field));
    const built = terms.call(variant, ...variables);
    const selected = variables.map((field, position) =>
      terms.of("=", terms.call(at(variant.selectors, position), built), field),
    );
    const smaller = variables
      .filter((field) => field.sort.datatype !== undefined && !this.#isFinite(field.sort))
      .map((field) =>
        terms.of("<", terms.call(this.symbolsOf(field.sort).size, field), terms.call(size, built)),
      );
    const body = terms.apply("∧", [this.test(built, variant.index), ...selected, ...smaller]);
    return lawOf(`${variant.name}_law`, variables, body);
  }
}

function lawOf(name: string, variables: readonly Node[], body: Node): Law {
  return { name, variables, body, instances: [] };
}
