// Reads kernel terms as first-order ones. What has no such reading is a symbol of its own, applied to the
// quantified variables in it.

import { apply, applyAll, assuming, at, close, spine } from "../../term/build.ts";
import { TermMap } from "../../term/compare.ts";
import { booleanValue, integerValue, type Library, libraryName, numeralValue } from "../../term/library.ts";
import { contains, expose, freeVariables, mentions, substitute } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { typeOf } from "../../term/typing.ts";
import type { Inhabitants } from "../inhabitants.ts";
import { type Branch, EQUALS, type Signature, type Sort, type Tree } from "./trees.ts";

/** What stands for each quantified variable. */
export type Bindings = ReadonlyMap<Variable, Tree>;

export function isOpen(term: Term, bindings: Bindings): boolean {
  let mask = 0;
  for (const bound of bindings.keys()) mask |= bound.mask;
  return contains(term, mask, (part) => part.kind === "variable" && bindings.has(part));
}

export class Vocabulary {
  /** Each at its serial. */
  readonly symbols: Signature[] = [EQUALS];
  readonly sorts: Sort[] = [];
  /** The sort of each variable. */
  readonly variables: Sort[] = [];
  readonly library: Library;
  readonly #inhabitants: Inhabitants;
  readonly #sorts = new TermMap<Sort>();
  /** By the number of arguments. */
  readonly #callees = new TermMap<Signature[]>();
  readonly #templates = new TermMap<Signature>();
  readonly #skolems = new TermMap<Signature>();
  readonly #predicates = new Map<Signature, Signature>();
  readonly #closed = new Map<Term, Branch>();

  constructor(library: Library, inhabitants: Inhabitants) {
    this.library = library;
    this.#inhabitants = inhabitants;
  }

  sortOf(type: Term): Sort {
    return this.#sorts.obtain(type, () => {
      const sort = { serial: this.sorts.length, type, inhabitant: this.#inhabitants.of(type) };
      this.sorts.push(sort);
      return sort;
    });
  }

  declare(parts: Omit<Signature, "serial">): Signature {
    const symbol = { serial: this.symbols.length, ...parts };
    this.symbols.push(symbol);
    return symbol;
  }

  /** An equation, or any other proposition taken as a whole. */
  atom(proposition: Term, bindings: Bindings): Branch {
    const shape = expose(proposition);
    if (shape.kind !== "equal" || isOpen(shape.operands[0], bindings))
      return this.template(shape, bindings, "opaque");
    const left = this.tree(shape.operands[1], bindings);
    if (booleanValue(shape.operands[2]) !== true || typeof left === "number" || left.symbol.isSkolem)
      return { symbol: EQUALS, operands: [left, this.tree(shape.operands[2], bindings)] };
    const test = left.symbol;
    const symbol =
      this.#predicates.get(test) ??
      this.declare({
        domain: test.domain,
        sort: undefined,
        build: (values) => this.library.is(test.build(values), true),
        test,
        isFree: true,
      });
    this.#predicates.set(test, symbol);
    return { symbol, operands: left.operands };
  }

  /** Its type must not depend on the bindings. */
  tree(term: Term, bindings: Bindings): Tree {
    const bound = term.kind === "variable" ? bindings.get(term) : this.#closed.get(term);
    if (bound !== undefined) return bound;
    const tree =
      this.#choice(term, bindings) ?? this.#call(term, bindings) ?? this.template(term, bindings, "opaque");
    if (!isOpen(term, bindings)) this.#closed.set(term, tree);
    return tree;
  }

  #call(term: Term, bindings: Bindings): Branch | undefined {
    const number = numeralValue(term) ?? integerValue(term);
    const { head, values } = number === undefined ? spine(term) : { head: term, values: [] };
    if (isOpen(head, bindings)) return undefined;
    const domain: Sort[] = [];
    let rest = typeOf(head);
    for (const value of values) {
      const product = expose(rest);
      if (
        product.kind !== "pi" ||
        value.sort !== "term" ||
        mentions(product.operands[1], [product.operands[0]])
      )
        return undefined;
      domain.push(this.sortOf(product.operands[0].type));
      rest = product.operands[1];
    }
    const known = this.#callees.obtain(head, () => []);
    known[values.length] ??= this.declare({
      domain,
      sort: this.sortOf(rest),
      build: (given) => applyAll(head, given),
      isFree: head.kind === "variable",
      meaning:
        number ?? (head.kind === "succ" ? "succ" : (booleanValue(head)?.toString() ?? libraryName(head))),
    });
    return { symbol: at(known, values.length), operands: values.map((value) => this.tree(value, bindings)) };
  }

  /** An `if` whose branches make no use of its condition. */
  #choice(term: Term, bindings: Bindings): Branch | undefined {
    const { head, values } = spine(term);
    if (libraryName(head) !== "ite" || values.length !== 3) return undefined;
    const branches = values
      .slice(1)
      .flatMap((each) =>
        each.kind === "lambda" && !mentions(each.operands[1], [each.operands[0]]) ? [each.operands[1]] : [],
      );
    if (branches.length < 2) return undefined;
    const [{ library }, sort] = [this, this.sortOf(typeOf(term))];
    const branch = (given: readonly Term[], side: number): Term =>
      assuming(library.is(at(given, 0), side === 1), () => at(given, side));
    const symbol = this.#templates.obtain(head, () =>
      this.declare({
        domain: [this.sortOf(library.bool), sort, sort],
        sort,
        build: (given) => apply(head, at(given, 0), branch(given, 1), branch(given, 2)),
        meaning: "ite",
      }),
    );
    return { symbol, operands: [at(values, 0), ...branches].map((each) => this.tree(each, bindings)) };
  }

  /** A term or a proposition as one symbol. With a sort, the witness of a quantifier over that sort. */
  template(term: Term, bindings: Bindings, role: "opaque" | "name" | Sort): Branch {
    const skolem = typeof role === "object" ? role : undefined;
    const parameters = bindings.size === 0 ? [] : freeVariables(term).filter((each) => bindings.has(each));
    const symbol = (skolem ? this.#skolems : this.#templates).obtain(close("bind", parameters, term), () =>
      this.declare({
        domain: parameters.map(({ type }) => this.sortOf(type)),
        sort: skolem ?? (term.sort === "term" ? this.sortOf(typeOf(term)) : undefined),
        build: (values) => substitute(term, parameters, values),
        isFree: role !== "opaque",
        ...(skolem && { isSkolem: true }),
      }),
    );
    return { symbol, operands: parameters.map((each) => this.tree(each, bindings)) };
  }
}
