// Reads the terms of a TIP problem, and finds the sorts at which each function is used.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { Locals } from "../smtlib/locals.ts";
import { exactly, isWord, itemsOf, type List, type Sexpr, symbolOf } from "../smtlib/reader.ts";
import { ARROW, BOOL, refuseForeign, refuseUnknown, type Sort, showSort, sorted } from "../smtlib/sorts.ts";
import { builtin, countArguments, divisible } from "../smtlib/theories.ts";
import { Builder } from "./builder.ts";
import { type Callee, type Constructor, type Pattern, type Term, use, type Variable } from "./tree.ts";

export class Expressions {
  readonly builder = new Builder();
  /** The sort parameters of the command that is being read. */
  parameters: ReadonlyMap<string, Sort> = new Map();
  readonly #symbols = new Map<string, Callee>();
  readonly #testers = new Map<string, Callee>();
  readonly #locals = new Locals<Variable>();
  readonly #isDefaultLast: boolean;

  /** SMT-LIB tries the cases of a `match` in order. TIP writes `_` first, and means it for what the others leave. */
  constructor(isDefaultLast: boolean) {
    this.#isDefaultLast = isDefaultLast;
  }

  declare(name: Sexpr, callee: Callee): void {
    const text = symbolOf(name);
    if (this.#symbols.has(text)) fail("scope", name, `\`${text}\` is declared already`);
    this.#symbols.set(text, callee);
    if (callee.kind === "constructor") this.#testers.set(text, this.builder.tester(callee));
  }

  sort(expression: Sexpr): Sort {
    return this.builder.sorts.read(expression, this.parameters);
  }

  /** `((name sort)…)` */
  variables(list: Sexpr): (readonly [Sexpr, Variable])[] {
    return itemsOf(list)
      .map((each) => exactly(each, 2, "(name sort)"))
      .map(([name, sort]) => [name, { name: symbolOf(name), sort: this.sort(sort) }]);
  }

  under(bindings: readonly (readonly [Sexpr, Variable])[], body: Sexpr, hint?: Sort): Term {
    return this.#locals.within(bindings, () => this.read(body, hint));
  }

  /** `hint` is the sort that the place calls for. It only settles what the term leaves open, as `nil` does. */
  read(expression: Sexpr, hint?: Sort): Term {
    refuseForeign(expression);
    if (expression.kind === "numeral") return this.builder.numeral(BigInt(expression.text));
    if (expression.kind !== "list") return this.#apply(expression, expression, [], hint);
    const [head = fail("syntax", expression, "expected a term"), ...rest] = expression.items;
    switch (head.kind === "word" ? head.text : "") {
      case "let": {
        const [, list, written] = exactly(expression, 3, "(let ((name term)…) term)");
        const bindings = itemsOf(list)
          .map((each) => exactly(each, 2, "(name term)"))
          .map(([name, term]) => {
            const value = this.read(term);
            return { name, value, variable: { name: symbolOf(name), sort: value.sort } };
          });
        return bindings.reduceRight<Term>(
          (body, { variable, value }) => ({
            kind: "let",
            variable,
            operands: [value, body],
            sort: body.sort,
          }),
          this.under(
            bindings.map(({ name, variable }) => [name, variable]),
            written,
            hint,
          ),
        );
      }
      case "!":
        return this.read(rest[0] ?? head, hint);
      case "match":
        return this.#match(expression, hint);
      case "forall":
        return this.#binder("∀", expression);
      case "exists":
        return this.#binder("∃", expression);
      case "lambda":
        return this.#binder("λ", expression);
      case "@":
        return this.#application(expression, this.read(rest[0] ?? head), rest.slice(1));
      case "as":
      case "_":
        return this.#apply(expression, expression, [], hint);
      default:
        return this.#apply(expression, head, rest, hint);
    }
  }

  #binder(kind: "λ" | "∀" | "∃", expression: List): Term {
    const [, list, written] = exactly(
      expression,
      3,
      `(${symbolOf(at(expression.items, 0))} ((name sort)…) term)`,
    );
    const bindings = this.variables(list);
    if (bindings.length === 0) fail("syntax", list, "expected at least one variable");
    const variables = bindings.map(([, variable]) => variable);
    const body = this.under(bindings, written);
    const sort =
      kind === "λ"
        ? this.builder.sorts.arrow(
            [...variables, body].map((each) => each.sort),
            expression,
          )
        : sorted(written, BOOL, body).sort;
    return { kind, variables, operands: [body], sort };
  }

  #application(whole: Sexpr, callee: Term, values: readonly Sexpr[]): Term {
    const { name, values: parts } = callee.sort;
    if (name !== ARROW || parts.length === 0)
      fail("type", whole, `a term of sort ${showSort(callee.sort)} cannot be applied`);
    countArguments(whole, values, parts.length - 1);
    const operands = values.map((value, position) =>
      sorted(value, at(parts, position), this.read(value, parts[position])),
    );
    return { kind: "application", operands: [callee, ...operands], sort: at(parts, values.length) };
  }

  /** `head` is a symbol, an indexed one, or either under `as`. */
  #apply(whole: Sexpr, head: Sexpr, values: readonly Sexpr[], hint: Sort | undefined): Term {
    if (head.kind === "list") return this.#qualified(whole, head, values, hint);
    const name = symbolOf(head);
    const local = this.#locals.get(name);
    if (local !== undefined)
      return values.length === 0 ? use(local) : this.#application(whole, use(local), values);
    const callee =
      this.#symbols.get(name) ?? (name.startsWith("is-") ? this.#testers.get(name.slice(3)) : undefined);
    return callee === undefined
      ? builtin(this.builder, whole, head, values, (value, sort) => this.read(value, sort), hint)
      : this.#call(whole, callee, values, hint);
  }

  #qualified(whole: Sexpr, head: List, values: readonly Sexpr[], hint: Sort | undefined): Term {
    const [mark, name = head, ...indices] = head.items;
    if (isWord(mark, "as")) {
      const sort = this.sort(exactly(head, 3, "(as symbol sort)")[2]);
      return sorted(
        whole,
        sort,
        values.length === 0 ? this.read(name, sort) : this.#apply(whole, name, values, sort),
      );
    }
    if (!isWord(mark, "_")) fail("syntax", head, "expected the name of a function");
    const [index = head] = indices;
    if (isWord(name, "is")) {
      const tester = this.#testers.get(symbolOf(index)) ?? fail("scope", index, "this is not a constructor");
      return this.#call(whole, tester, values, hint);
    }
    if (isWord(name, "divisible"))
      return divisible(this.builder, whole, index, values, (value) => this.read(value));
    const callee = this.#symbols.get(symbolOf(name)) ?? refuseUnknown(name, symbolOf(name));
    if (indices.length !== callee.types.length)
      fail("type", head, `\`${callee.name}\` takes ${callee.types.length} sorts, but has ${indices.length}`);
    const given = new Map(indices.map((each, position) => [at(callee.types, position), this.sort(each)]));
    return this.#call(whole, callee, values, hint, given);
  }

  #call(
    whole: Sexpr,
    callee: Callee,
    values: readonly Sexpr[],
    hint: Sort | undefined,
    found = new Map<Sort, Sort>(),
  ): Term {
    const { builder } = this;
    const { types, domain } = callee;
    if (values.length === 0 || domain.length > 0 || callee.sort.name !== ARROW)
      countArguments(whole, values, domain.length);
    else return this.#application(whole, this.#call(whole, callee, [], undefined, found), values);
    const learn = (known: Map<Sort, Sort>, pattern: Sort, sort: Sort | undefined): void => {
      if (sort === undefined) return;
      if (types.includes(pattern)) known.set(pattern, known.get(pattern) ?? sort);
      else for (const [position, part] of pattern.values.entries()) learn(known, part, sort.values[position]);
    };
    const hinted = new Map<Sort, Sort>();
    learn(hinted, callee.sort, hint);
    const guess = (type: Sort): Sort | undefined => found.get(type) ?? hinted.get(type);
    const isOpen = (sort: Sort): boolean =>
      types.includes(sort) ? guess(sort) === undefined : sort.values.some(isOpen);
    const instance = (sort: Sort): Sort =>
      builder.sorts.substitute(
        sort,
        types,
        types.map((type) => guess(type) ?? type),
      );
    const operands = values.map((value, position) => {
      const wanted = at(domain, position);
      const operand = this.read(value, isOpen(wanted) ? undefined : instance(wanted));
      learn(found, wanted, operand.sort);
      return sorted(value, instance(wanted), operand);
    });
    if (types.some(isOpen))
      fail(
        "type",
        whole,
        `the sorts of \`${callee.name}\` are not clear here; give them, as in \`(_ ${callee.name} Int)\``,
      );
    return builder.call(callee, types.map(instance), operands);
  }

  #match(expression: List, hint: Sort | undefined): Term {
    const [, written, list] = exactly(expression, 3, "(match term ((pattern term)…))");
    const subject = this.read(written);
    const first =
      subject.sort.datatype?.constructors[0] ?? fail("type", written, "only a datatype can be matched");
    const sibling = this.#symbols.get(symbolOf(first.name));
    const constructors = sibling?.kind === "constructor" ? sibling.siblings : [];
    const missing = new Set(constructors);
    const cases: (readonly [Pattern, Term])[] = [];
    const given = itemsOf(list).map((each) => exactly(each, 2, "(pattern term)"));
    const rank = ([pattern]: readonly Sexpr[]): number =>
      this.#isDefaultLast && isWord(pattern, "_") ? 1 : 0;
    for (const [pattern, body] of given.sort((one, other) => rank(one) - rank(other))) {
      const { builder, bindings } = this.#pattern(pattern, subject.sort, constructors);
      const sort = cases[0]?.[1].sort;
      const branch = this.under(
        bindings.filter(([name]) => !isWord(name, "_")),
        body,
        sort ?? hint,
      );
      sorted(body, sort ?? branch.sort, branch);
      // The first case that fits is taken, and source may not have a case that is never reached.
      if (builder === undefined ? missing.size > 0 : missing.delete(builder))
        cases.push([{ builder, variables: bindings.map(([, variable]) => variable) }, branch]);
      if (builder === undefined) missing.clear();
    }
    for (const { name } of missing) fail("type", expression, `this match has no case for \`${name}\``);
    return this.builder.match(subject, cases);
  }

  #pattern(
    pattern: Sexpr,
    sort: Sort,
    constructors: readonly Constructor[],
  ): { builder: Constructor | undefined; bindings: (readonly [Sexpr, Variable])[] } {
    if (isWord(pattern, "_")) return { builder: undefined, bindings: [] };
    const [head = pattern, ...names] = pattern.kind === "list" ? pattern.items : [pattern];
    const builder = constructors.find(
      ({ name, domain }) => name === symbolOf(head) && domain.length === names.length,
    );
    if (builder !== undefined) {
      const fields = this.builder.fields(builder, sort, (position) => symbolOf(at(names, position)));
      return { builder, bindings: fields.map((field, position) => [at(names, position), field]) };
    }
    if (pattern.kind === "list") fail("type", pattern, `this is not a pattern for ${showSort(sort)}`);
    return { builder, bindings: [[pattern, { name: symbolOf(pattern), sort }]] };
  }
}
