// Reads the terms of a problem, checks their sorts, and finds the sorts at which each function is used.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import { Builder } from "./builder.ts";
import type { Dialect } from "./commands.ts";
import { Locals } from "./locals.ts";
import { exactly, isWord, itemsOf, type List, type Sexpr, symbolOf } from "./reader.ts";
import {
  ARROW,
  BOOL,
  type Datatype,
  refuseForeign,
  refuseUnknown,
  type SmtSort,
  showSort,
  sorted,
} from "./sorts.ts";
import { instantiate, resolve, Symbols, type Use } from "./symbols.ts";
import { alike, builtin, countArguments, divisible, isBuiltin, type Read } from "./theories.ts";
import { type Callee, type Constructor, type Term, use, type Variable } from "./tree.ts";

export class SortChecker {
  readonly builder = new Builder();
  readonly symbols = new Symbols();
  /** By the names of their constructors. */
  readonly testers = new Symbols();
  readonly constructors = new Map<Datatype | undefined, readonly Constructor[]>();
  /** The sort parameters of the command that is being read. */
  parameters: ReadonlyMap<string, SmtSort> = new Map();
  hasQuantifiers = false;
  readonly #locals = new Locals<Variable>();
  /** Of the variables of `let`s, each after those that it may mention. */
  readonly #values = new Map<Variable, { readonly value: Term; readonly order: number }>();
  readonly #dialect: Dialect;
  /** A term whose sort is not clear is read again, and so is all that is inside it. */
  readonly #rereadings = new StepLimit();
  #furthest = 0;
  readonly #read: Read = (expression, hint) => this.read(expression, hint);

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
  }

  sort(expression: Sexpr): SmtSort {
    return this.builder.sorts.read(expression, this.parameters);
  }

  /** `((name sort)…)` */
  variables(list: Sexpr): (readonly [Sexpr, Variable])[] {
    return itemsOf(list)
      .map((each) => exactly(each, 2, "(name sort)"))
      .map(([name, sort]) => [name, { name: symbolOf(name), sort: this.sort(sort) }]);
  }

  under(bindings: readonly (readonly [Sexpr, Variable])[], body: Sexpr, hint?: SmtSort): Term {
    return this.#locals.within(bindings, () => this.read(body, hint));
  }

  /** `hint` is the sort that the place calls for. It only settles what the term leaves open, as `nil` does. */
  read(expression: Sexpr, hint?: SmtSort): Term {
    refuseForeign(expression);
    if (expression.start < this.#furthest) this.#rereadings.spend();
    else this.#furthest = expression.start;
    if (expression.kind === "numeral") return this.builder.numeral(BigInt(expression.text));
    if (expression.kind !== "list") return this.#apply(expression, expression, [], hint);
    const [head = fail("syntax", expression, "expected a term"), ...rest] = expression.items;
    const word = head.kind === "word" ? head.text : "";
    switch (this.#dialect === "first-order" && (word === "lambda" || word === "@") ? "" : word) {
      case "let": {
        const [, list, written] = exactly(expression, 3, "(let ((name term)…) term)");
        const bindings = itemsOf(list)
          .map((each) => exactly(each, 2, "(name term)"))
          .map(([name, term]) => {
            const value = this.read(term);
            const variable = { name: symbolOf(name), sort: value.sort };
            this.#values.set(variable, { value, order: this.#values.size });
            return { name, value, variable };
          });
        return bindings.reduceRight<Term>(
          (body, { variable, value }) => binding(variable, value, body),
          this.under(
            bindings.map(({ name, variable }) => [name, variable]),
            written,
            hint,
          ),
        );
      }
      case "!": {
        const body = this.read(rest[0] ?? head, hint);
        for (const [position, each] of rest.entries())
          if (each.kind === "keyword" && each.text === ":named")
            this.#label(rest[position + 1] ?? each, body);
        return body;
      }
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

  /** A label is a constant. Few are used, so it is defined only then. */
  #label(label: Sexpr, term: Term): void {
    const name = label.kind === "list" || label.kind === "keyword" ? symbolOf(label) : label.text;
    const isGeneric = this.parameters.size > 0;
    const close = (): Term =>
      (isGeneric ? undefined : this.#closed(term)) ??
      fail("scope", label, "a term with a bound variable in it cannot be named");
    let body: Term | undefined;
    this.symbols.add(name, {
      kind: "defined",
      name,
      span: label,
      types: [],
      domain: [],
      variables: [],
      sort: term.sort,
      get body(): Term {
        body ??= close();
        return body;
      },
    });
  }

  /** A term under the `let`s that it needs. Nothing if it needs another binder. */
  #closed(term: Term): Term | undefined {
    const [parts, bound, free] = [new Set([term]), new Set<Variable>(), new Set<Variable>()];
    for (const part of parts) {
      if (part.kind === "variable") free.add(part.variable);
      if (part.kind === "let") bound.add(part.variable);
      for (const binder of part.kind === "match" ? part.patterns : [part])
        if ("variables" in binder) for (const each of binder.variables) bound.add(each);
      const known = part.kind === "variable" ? this.#values.get(part.variable) : undefined;
      for (const each of known === undefined ? part.operands : [known.value]) parts.add(each);
    }
    const outer = [...free].filter((each) => !bound.has(each));
    const lets = outer.flatMap((variable) => {
      const known = this.#values.get(variable);
      return known === undefined ? [] : [{ variable, ...known }];
    });
    if (lets.length < outer.length) return undefined;
    return lets
      .sort((one, other) => other.order - one.order)
      .reduce((inner, { variable, value }) => binding(variable, value, inner), term);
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
    this.hasQuantifiers ||= kind !== "λ";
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
  #apply(whole: Sexpr, head: Sexpr, values: readonly Sexpr[], hint: SmtSort | undefined): Term {
    if (head.kind === "list") return this.#qualified(whole, head, values, hint);
    const name = symbolOf(head);
    const local = this.#locals.get(name);
    if (local !== undefined && values.length === 0) return use(local);
    if (local?.sort.name === ARROW) return this.#application(whole, use(local), values);
    const own = this.symbols.named(name);
    const callees = own.length === 0 && name.startsWith("is-") ? this.testers.named(name.slice(3)) : own;
    if (callees.length > 0) return this.#choose(head, callees, { whole, values, hint, read: this.#read });
    return local === undefined || isBuiltin(name)
      ? builtin(this.builder, whole, head, values, this.#read, hint)
      : this.#application(whole, use(local), values);
  }

  /** A theory's symbol serves where none of the script's own of that name fits. */
  #choose(head: Sexpr, callees: readonly Callee[], place: Use, types?: readonly SmtSort[]): Term {
    const name = symbolOf(head);
    const refusal = this.symbols.refusalOf(name);
    if (callees.length === 1 && !isBuiltin(name) && refusal === undefined)
      return this.#call(at(callees, 0), place, types);
    let isFound = false;
    const readings = callees.map((callee) => (inner: Use) => {
      const term = this.#call(callee, inner, types);
      isFound = true;
      return term;
    });
    const theirs = ({ whole, values, read, hint }: Use): Term | undefined =>
      isFound || !isBuiltin(name) ? undefined : builtin(this.builder, whole, head, values, read, hint);
    return resolve(name, place, [...readings, theirs], refusal);
  }

  #qualified(whole: Sexpr, head: List, values: readonly Sexpr[], hint: SmtSort | undefined): Term {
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
    const place = { whole, values, hint, read: this.#read };
    if (isWord(name, "is")) {
      // Z3 writes the constructor with its rank: `(_ is (nil () L))`.
      const testers = this.testers.named(symbolOf(index.kind === "list" ? (index.items[0] ?? index) : index));
      if (testers.length === 0) fail("scope", index, "this is not a constructor");
      return this.#choose(name, testers, place);
    }
    if (isWord(name, "divisible")) return divisible(this.builder, whole, index, values, this.#read);
    const callees = index.kind === "numeral" ? [] : this.symbols.named(symbolOf(name));
    if (callees.length === 0) refuseUnknown(name, symbolOf(name), true);
    return this.#choose(
      name,
      callees,
      place,
      indices.map((each) => this.sort(each)),
    );
  }

  #call(callee: Callee, place: Use, types: readonly SmtSort[] | undefined): Term {
    const { whole, values } = place;
    if (values.length > 0 && callee.domain.length === 0 && callee.sort.name === ARROW)
      return this.#application(
        whole,
        this.#call(callee, { ...place, values: [], hint: undefined }, types),
        values,
      );
    if (types !== undefined && types.length !== callee.types.length)
      fail("type", whole, `\`${callee.name}\` takes ${callee.types.length} sorts, but has ${types.length}`);
    const given = types && new Map(types.map((each, position) => [at(callee.types, position), each]));
    return instantiate(this.builder, callee, place, given);
  }

  #match(expression: List, hint: SmtSort | undefined): Term {
    const second = expression.items[2];
    if (second?.kind === "list" && isWord(second.items[0], "case"))
      fail("unsupported", second, "`case`, as before SMT-LIB 2.6, is not supported");
    const [, written, list] = exactly(expression, 3, "(match term ((pattern term)…))");
    const subject = this.read(written);
    const constructors =
      this.constructors.get(subject.sort.datatype) ?? fail("type", written, "only a datatype can be matched");
    // SMT-LIB tries the cases in order. TIP writes `_` first, and means it for what the others leave.
    const rank = ([pattern]: readonly Sexpr[]): number =>
      this.#dialect === "tip" && isWord(pattern, "_") ? 1 : 0;
    const given = itemsOf(list)
      .map((each) => exactly(each, 2, "(pattern term)"))
      .sort((one, other) => rank(one) - rank(other))
      .map(([pattern, body]) => ({ ...body, body, ...this.#pattern(pattern, subject.sort, constructors) }));
    const branches = alike(
      given,
      ({ bindings, body }, sort) =>
        this.under(
          bindings.filter(([name]) => !isWord(name, "_")),
          body,
          sort,
        ),
      hint,
    );
    const missing = new Set(constructors);
    const cases = given.flatMap(({ variant, bindings }, index) => {
      const isReached = variant === undefined ? missing.size > 0 : missing.delete(variant);
      if (variant === undefined) missing.clear();
      const pattern = { variant, variables: bindings.map(([, variable]) => variable) };
      // A `match` in source may not have a case that is never reached.
      return isReached || this.#dialect === "first-order" ? [[pattern, at(branches, index)] as const] : [];
    });
    for (const { name } of missing) fail("type", expression, `this match has no case for \`${name}\``);
    return this.builder.match(subject, cases);
  }

  #pattern(
    pattern: Sexpr,
    sort: SmtSort,
    constructors: readonly Constructor[],
  ): { variant: Constructor | undefined; bindings: (readonly [Sexpr, Variable])[] } {
    if (isWord(pattern, "_")) return { variant: undefined, bindings: [] };
    const [head = pattern, ...names] = pattern.kind === "list" ? pattern.items : [pattern];
    const variant = constructors.find(
      ({ name, domain }) => name === symbolOf(head) && domain.length === names.length,
    );
    if (variant !== undefined) {
      const fields = this.builder.fields(variant, sort, (position) => symbolOf(at(names, position)));
      return { variant, bindings: fields.map((field, position) => [at(names, position), field]) };
    }
    if (pattern.kind === "list") fail("type", pattern, `this is not a pattern for ${showSort(sort)}`);
    return { variant, bindings: [[pattern, { name: symbolOf(pattern), sort }]] };
  }
}

function binding(variable: Variable, value: Term, body: Term): Term {
  return { kind: "let", variable, operands: [value, body], sort: body.sort };
}
