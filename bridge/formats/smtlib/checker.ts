// Reads the terms of a problem, checks their sorts, and finds the sorts at which each function is used.

import { fail } from "../../syntax/failure.ts";
import { at } from "../../term/build.ts";
import { StepLimit } from "../limits.ts";
import { Builder } from "./builder.ts";
import type { Dialect } from "./commands.ts";
import { Locals } from "./locals.ts";
import { exactly, headOf, isWord, itemsOf, type List, type Sexpr, symbolOf } from "./reader.ts";
import { ARROW, BOOL, refuseForeign, refuseUnknown, type SmtSort, showSort, sorted } from "./sorts.ts";
import { instantiate, resolve, Symbols } from "./symbols.ts";
import { alike, builtin, divisible, isBuiltin, operandsOf, type Read, type Use } from "./theories.ts";
import { type Callee, type Constructor, definitionOf, type Term, use, type Variable } from "./tree.ts";

/** A name where it is bound, and its variable. */
type Binding = readonly [name: Sexpr, variable: Variable];

export class SortChecker {
  readonly builder = new Builder();
  readonly symbols = new Symbols();
  /** By the names of their constructors. */
  readonly testers = new Symbols();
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
  variables(list: Sexpr): Binding[] {
    return itemsOf(list)
      .map((each) => exactly(each, 2, "(name sort)"))
      .map(([name, sort]) => [name, { name: symbolOf(name), sort: this.sort(sort) }]);
  }

  under(bindings: readonly Binding[], body: Sexpr, hint?: SmtSort): Term {
    return this.#locals.within(bindings, () => this.read(body, hint));
  }

  /** `hint` is the sort that the place calls for. It only settles what the term leaves open, as `nil` does. */
  read(expression: Sexpr, hint?: SmtSort): Term {
    refuseForeign(expression);
    if (expression.start < this.#furthest) this.#rereadings.spend();
    else this.#furthest = expression.start;
    if (expression.kind === "numeral") return this.builder.numeral(BigInt(expression.text));
    const place: Use = { whole: expression, values: [], hint, read: this.#read };
    if (expression.kind !== "list") return this.#apply(expression, place);
    const [head = fail("syntax", expression, "expected a term"), ...rest] = expression.items;
    const word = head.kind === "word" ? head.text : "";
    switch (this.#dialect === "first-order" && (word === "lambda" || word === "@") ? "" : word) {
      case "let":
        return this.#let(expression, hint);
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
        return application(this.read(rest[0] ?? head), { ...place, values: rest.slice(1) });
      case "as":
      case "_":
        return this.#apply(expression, place);
      default:
        return this.#apply(head, { ...place, values: rest });
    }
  }

  #let(expression: List, hint: SmtSort | undefined): Term {
    const [, list, written] = exactly(expression, 3, "(let ((name term)…) term)");
    const pairs = itemsOf(list).map((each) => exactly(each, 2, "(name term)"));
    const bindings = pairs.map(([name, term]): Binding => {
      const value = this.read(term);
      const variable = { name: symbolOf(name), sort: value.sort };
      this.#values.set(variable, { value, order: this.#values.size });
      return [name, variable];
    });
    const body = this.under(bindings, written, hint);
    return bindings.reduceRight((inner, [, variable]) => this.#binding(variable, inner), body);
  }

  /** A term under the `let` of a variable. */
  #binding(variable: Variable, body: Term): Term {
    const { value } = this.#values.get(variable) ?? fail("internal", undefined, "no `let` binds this");
    return { kind: "let", variable, operands: [value, body], sort: body.sort };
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
      ...definitionOf({ name, span: label, types: [], sort: term.sort }, []),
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
    if (!outer.every((each) => this.#values.has(each))) return undefined;
    const orderOf = (variable: Variable): number => this.#values.get(variable)?.order ?? 0;
    outer.sort((one, other) => orderOf(other) - orderOf(one));
    return outer.reduce((inner, variable) => this.#binding(variable, inner), term);
  }

  #binder(kind: "λ" | "∀" | "∃", expression: List): Term {
    const keyword = symbolOf(at(expression.items, 0));
    const [, list, written] = exactly(expression, 3, `(${keyword} ((name sort)…) term)`);
    const bindings = this.variables(list);
    if (bindings.length === 0) fail("syntax", list, "expected at least one variable");
    const variables = bindings.map(([, variable]) => variable);
    const body = this.under(bindings, written);
    this.hasQuantifiers ||= kind !== "λ";
    const parts = [...variables, body].map((each) => each.sort);
    const sort =
      kind === "λ" ? this.builder.sorts.arrow(parts, expression) : sorted(written, BOOL, body).sort;
    return { kind, variables, operands: [body], sort };
  }

  /** `head` is a symbol, an indexed one, or either under `as`. */
  #apply(head: Sexpr, place: Use): Term {
    if (head.kind === "list") return this.#qualified(head, place);
    const name = symbolOf(head);
    const local = this.#locals.get(name);
    if (local !== undefined && place.values.length === 0) return use(local);
    if (local?.sort.name === ARROW) return application(use(local), place);
    const own = this.symbols.named(name);
    const callees = own.length === 0 && name.startsWith("is-") ? this.testers.named(name.slice(3)) : own;
    if (callees.length > 0) return this.#choose(head, callees, place);
    return local === undefined || isBuiltin(name)
      ? builtin(this.builder, head, place)
      : application(use(local), place);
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
    const theirs = (inner: Use): Term | undefined =>
      isFound || !isBuiltin(name) ? undefined : builtin(this.builder, head, inner);
    return resolve(name, place, [...readings, theirs], refusal);
  }

  #qualified(head: List, place: Use): Term {
    const [mark, name = head, ...indices] = head.items;
    if (isWord(mark, "as")) {
      const sort = this.sort(exactly(head, 3, "(as symbol sort)")[2]);
      const term =
        place.values.length === 0 ? this.read(name, sort) : this.#apply(name, { ...place, hint: sort });
      return sorted(place.whole, sort, term);
    }
    if (!isWord(mark, "_")) fail("syntax", head, "expected the name of a function");
    const [index = head] = indices;
    if (isWord(name, "is")) {
      // Z3 writes the constructor with its rank: `(_ is (nil () L))`.
      const testers = this.testers.named(symbolOf(headOf(index)[0]));
      if (testers.length === 0) fail("scope", index, "this is not a constructor");
      return this.#choose(name, testers, place);
    }
    if (isWord(name, "divisible")) return divisible(this.builder, index, place);
    const callees = index.kind === "numeral" ? [] : this.symbols.named(symbolOf(name));
    if (callees.length === 0) refuseUnknown(name, symbolOf(name), true);
    const types = indices.map((each) => this.sort(each));
    return this.#choose(name, callees, place, types);
  }

  #call(callee: Callee, place: Use, types: readonly SmtSort[] | undefined): Term {
    const { whole, values } = place;
    if (values.length > 0 && callee.domain.length === 0 && callee.sort.name === ARROW)
      return application(this.#call(callee, { ...place, values: [], hint: undefined }, types), place);
    if (types !== undefined && types.length !== callee.types.length)
      fail("type", whole, `\`${callee.name}\` takes ${callee.types.length} sorts, but has ${types.length}`);
    return instantiate(this.builder, callee, place, types ?? []);
  }

  #match(expression: List, hint: SmtSort | undefined): Term {
    const second = expression.items[2];
    if (second?.kind === "list" && isWord(second.items[0], "case"))
      fail("unsupported", second, "`case`, as before SMT-LIB 2.6, is not supported");
    const [, written, list] = exactly(expression, 3, "(match term ((pattern term)…))");
    const subject = this.read(written);
    if (subject.sort.datatype === undefined) fail("type", written, "only a datatype can be matched");
    // SMT-LIB tries the cases in order. TIP writes `_` first, and means it for what the others leave.
    const rank = ([pattern]: readonly Sexpr[]): number =>
      this.#dialect === "tip" && isWord(pattern, "_") ? 1 : 0;
    const given = itemsOf(list)
      .map((each) => exactly(each, 2, "(pattern term)"))
      .sort((one, other) => rank(one) - rank(other))
      .map(([pattern, body]) => ({ ...body, body, ...this.#pattern(pattern, subject.sort) }));
    const isNamed = ([name]: Binding): boolean => !isWord(name, "_");
    const branches = alike(
      given,
      (each, sort) => this.under(each.bindings.filter(isNamed), each.body, sort),
      hint,
    );
    const missing = new Set(this.builder.constructorsOf(subject.sort));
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

  #pattern(pattern: Sexpr, sort: SmtSort): { variant: Constructor | undefined; bindings: Binding[] } {
    if (isWord(pattern, "_")) return { variant: undefined, bindings: [] };
    const [head, names] = headOf(pattern);
    const variant = this.builder
      .constructorsOf(sort)
      .find(({ name, domain }) => name === symbolOf(head) && domain.length === names.length);
    if (variant !== undefined) {
      const fields = this.builder.fields(variant, sort, names.map(symbolOf));
      return { variant, bindings: fields.map((field, position) => [at(names, position), field]) };
    }
    if (pattern.kind === "list") fail("type", pattern, `this is not a pattern for ${showSort(sort)}`);
    return { variant, bindings: [[pattern, { name: symbolOf(pattern), sort }]] };
  }
}

/** Of a function value. */
function application(callee: Term, place: Use): Term {
  const { name, values: parts } = callee.sort;
  if (name !== ARROW || parts.length === 0)
    fail("type", place.whole, `a term of sort ${showSort(callee.sort)} cannot be applied`);
  const operands = operandsOf(place, parts.slice(0, -1));
  return { kind: "application", operands: [callee, ...operands], sort: at(parts, operands.length) };
}
