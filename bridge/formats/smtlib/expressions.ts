// Reads the terms of a script, and checks their sorts.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { Datatypes } from "./datatypes.ts";
import { Locals } from "./locals.ts";
import { exactly, isWord, itemsOf, type List, type Sexpr, symbolOf } from "./reader.ts";
import {
  BOOL,
  type Datatype,
  refuseForeign,
  refuseUnknown,
  type Sort,
  Sorts,
  showSort,
  sorted,
} from "./sorts.ts";
import { type Declared, type Node, Terms } from "./terms.ts";
import { builtin, countArguments, divisible } from "./theories.ts";

export type Meaning =
  | { readonly kind: "declared"; readonly symbol: Declared }
  | { readonly kind: "defined"; readonly parameters: readonly Node[]; readonly body: Node }
  | { readonly kind: "constructor" | "tester"; readonly datatype: Datatype; readonly index: number }
  | {
      readonly kind: "selector";
      readonly datatype: Datatype;
      readonly index: number;
      readonly position: number;
    };

export class Expressions {
  readonly sorts = new Sorts();
  readonly terms = new Terms();
  readonly datatypes = new Datatypes(this.sorts, this.terms);
  readonly #symbols = new Map<string, Meaning>();
  readonly #locals = new Locals<Node>();

  declare(name: Sexpr, meaning: Meaning): void {
    const text = symbolOf(name);
    if (this.#symbols.has(text)) fail("scope", name, `\`${text}\` is declared already`);
    this.#symbols.set(text, meaning);
  }

  /** Reads a body with some names bound, all at once. */
  under(bindings: readonly (readonly [name: Sexpr, value: Node])[], body: Sexpr): Node {
    return this.#locals.within(bindings, () => this.read(body));
  }

  sorted(expression: Sexpr, sort: Sort, node: Node = this.read(expression)): Node {
    return sorted(expression, sort, node);
  }

  read(expression: Sexpr): Node {
    refuseForeign(expression);
    if (expression.kind === "numeral") return this.terms.numeral(BigInt(expression.text));
    if (expression.kind !== "list")
      return this.#locals.get(symbolOf(expression)) ?? this.#apply(expression, expression, []);
    const [head = fail("syntax", expression, "expected a term"), ...rest] = expression.items;
    switch (head.kind === "word" ? head.text : "") {
      case "let": {
        const [, list, body] = exactly(expression, 3, "(let ((name term)…) term)");
        const bindings = itemsOf(list).map((each) => exactly(each, 2, "(name term)"));
        return this.under(
          bindings.map(([name, value]) => [name, this.read(value)]),
          body,
        );
      }
      case "!": {
        const body = this.read(rest[0] ?? head);
        for (const [position, each] of rest.entries()) {
          if (each.kind !== "keyword" || each.text !== ":named") continue;
          if (body.free.size > 0) fail("scope", each, "a term with a bound variable in it cannot be named");
          this.declare(rest[position + 1] ?? each, { kind: "defined", parameters: [], body });
        }
        return body;
      }
      case "match":
        return this.#match(expression);
      case "forall":
      case "exists": {
        const [, list, body] = exactly(expression, 3, `(${symbolOf(head)} ((name sort)…) term)`);
        const bindings = itemsOf(list)
          .map((each) => exactly(each, 2, "(name sort)"))
          .map(
            ([name, sort]) =>
              [
                name,
                this.terms.call({
                  name: symbolOf(name),
                  domain: [],
                  sort: this.sorts.read(sort),
                  isBound: true,
                }),
              ] as const,
          );
        if (bindings.length === 0) fail("syntax", list, "expected at least one variable");
        const formula = this.sorted(body, BOOL, this.under(bindings, body));
        return this.terms.quantify(
          isWord(head, "forall") ? "∀" : "∃",
          bindings.map(([, variable]) => variable),
          formula,
        );
      }
      case "as":
      case "_":
        return this.#apply(expression, expression, []);
      default:
        return this.#apply(expression, head, rest);
    }
  }

  /** `head` is a symbol, an indexed one, or either under `as`. */
  #apply(whole: Sexpr, head: Sexpr, values: readonly Sexpr[], wanted?: Sort): Node {
    const { terms, datatypes } = this;
    if (head.kind === "list" && isWord(head.items[0], "as")) {
      const [, inner, written] = exactly(head, 3, "(as symbol sort)");
      const sort = this.sorts.read(written);
      const local = values.length === 0 && inner.kind !== "list" ? this.#locals.get(inner.text) : undefined;
      return this.sorted(whole, sort, local ?? this.#apply(whole, inner, values, sort));
    }
    const read = (value: Sexpr): Node => this.read(value);
    if (head.kind === "list" && isWord(head.items[0], "_") && isWord(head.items[1], "divisible"))
      return divisible(terms, whole, head.items[2] ?? head, values, read);
    const meaning = head.kind === "list" ? this.#indexed(head) : this.#lookup(symbolOf(head));
    if (meaning === undefined) return builtin(terms, whole, head, values, read);
    const operands = values.map(read);
    const fitting = (domain: readonly Sort[]): Node[] => {
      countArguments(whole, values, domain.length);
      return operands.map((operand, position) =>
        this.sorted(at(values, position), at(domain, position), operand),
      );
    };
    if (meaning.kind === "declared") return terms.call(meaning.symbol, ...fitting(meaning.symbol.domain));
    if (meaning.kind === "defined") {
      const given = fitting(meaning.parameters.map(({ sort }) => sort));
      return given.length === 0
        ? meaning.body
        : terms.substitute(
            meaning.body,
            new Map(meaning.parameters.map((each, position) => [each, at(given, position)])),
          );
    }
    const { datatype, index } = meaning;
    if (meaning.kind === "constructor") {
      const sort = wanted?.datatype === datatype ? wanted : this.#builtBy(whole, datatype, index, operands);
      const builder = at(datatypes.signatureOf(sort).constructors, index);
      return terms.call(builder, ...fitting(builder.domain));
    }
    countArguments(whole, values, 1);
    const value = at(operands, 0);
    if (value.sort.datatype !== datatype)
      fail(
        "type",
        at(values, 0),
        `expected a term of sort ${datatype.name}, but this has sort ${showSort(value.sort)}`,
      );
    return meaning.kind === "selector"
      ? terms.call(at(at(datatypes.signatureOf(value.sort).selectors, index), meaning.position), value)
      : datatypes.test(value, index);
  }

  /** A tester is `(_ is c)`, or `is-c`. */
  #lookup(name: string): Meaning | undefined {
    const tested = name.startsWith("is-") ? this.#symbols.get(name.slice(3)) : undefined;
    return (
      this.#symbols.get(name) ?? (tested?.kind === "constructor" ? { ...tested, kind: "tester" } : undefined)
    );
  }

  #indexed(head: List): Meaning {
    const [mark, name = head, index = head] = head.items;
    if (!isWord(mark, "_")) fail("syntax", head, "expected the name of a function");
    if (!isWord(name, "is")) refuseUnknown(head, symbolOf(name));
    const tested = this.#symbols.get(symbolOf(index));
    return tested?.kind === "constructor"
      ? { ...tested, kind: "tester" }
      : fail("scope", index, "this is not a constructor");
  }

  /** The instance of a datatype that a constructor's arguments call for. */
  #builtBy(whole: Sexpr, datatype: Datatype, index: number, operands: readonly Node[]): Sort {
    const found = new Map<string, Sort>();
    const match = (pattern: Sexpr, sort: Sort | undefined): void => {
      if (sort === undefined) return;
      if (pattern.kind !== "list") found.set(pattern.text, found.get(pattern.text) ?? sort);
      else
        for (const [position, part] of pattern.items.slice(1).entries()) match(part, sort.values[position]);
    };
    for (const [position, field] of at(datatype.constructors, index).fields.entries())
      match(field.sort, operands[position]?.sort);
    const ambiguous = (): never =>
      fail("type", whole, "the sort of this constructor is not clear; give it with `as`");
    return this.sorts.instance(
      datatype,
      datatype.parameters.map((name) => found.get(name) ?? ambiguous()),
    );
  }

  #match(expression: List): Node {
    const { terms, datatypes } = this;
    const [, subject, list] = exactly(expression, 3, "(match term ((pattern term)…))");
    const value = this.read(subject);
    if (value.sort.datatype === undefined) fail("type", subject, "only a datatype can be matched");
    const { constructors, selectors } = datatypes.signatureOf(value.sort);
    const cases = itemsOf(list).map((each) => {
      const [pattern, written] = exactly(each, 2, "(pattern term)");
      const [head = pattern, ...names] = pattern.kind === "list" ? pattern.items : [pattern];
      const index = constructors.findIndex(
        ({ name, domain }) => name === symbolOf(head) && domain.length === names.length,
      );
      if (index < 0 && pattern.kind === "list")
        fail("type", pattern, `this is not a pattern for ${showSort(value.sort)}`);
      const parts = names.map(
        (name, position) => [name, terms.call(at(at(selectors, index), position), value)] as const,
      );
      return { index, written, body: this.under(index < 0 ? [[pattern, value]] : parts, written) };
    });
    const missing = constructors.find(
      (_, index) => !cases.some((each) => each.index === index || each.index < 0),
    );
    if (missing !== undefined) fail("type", expression, `this match has no case for \`${missing.name}\``);
    for (const { written, body } of cases) this.sorted(written, at(cases, 0).body.sort, body);
    const last = at(cases, cases.length - 1).body;
    return cases
      .slice(0, -1)
      .reduceRight(
        (rest, { index, body }) =>
          index < 0 ? body : terms.of("if", datatypes.test(value, index), body, rest),
        last,
      );
  }
}
