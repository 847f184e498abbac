// The sorts, terms and formulas of one declaration, as source.
//
// Source has no global unknowns. So a declaration takes as parameters the declared sorts and the opaque functions
// that it uses, or that those which it calls use, and every call passes them on.

import { FIXITIES, LEVEL } from "../../syntax/expressions.ts";
import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { StepLimit } from "../limits.ts";
import type { Names } from "../names.ts";
import type { Builder } from "../smtlib/builder.ts";
import { ARROW, BOOL, type Datatype, INT, type SmtSort, showSort } from "../smtlib/sorts.ts";
import type { Operator } from "../smtlib/terms.ts";
import { type Call, type Callee, containing, type Opaque, type Term, type Variable } from "../smtlib/tree.ts";
import { applied, atLevel, joined, numeral, prefixed, type Text, truth } from "../text.ts";

/** The sort of sizes, which no problem can mention. */
export const NATURAL: SmtSort = { serial: -1, name: "Nat", values: [], datatype: undefined };

/** An opaque function at some sorts, which a declaration needs as a parameter. */
export interface Need {
  readonly callee: Opaque;
  readonly types: readonly SmtSort[];
}

/** How to use a datatype, a constructor or a function that has been written. */
export interface Written {
  readonly name: string;
  /** Its sort parameters, and then the declared sorts that it uses. */
  readonly types: readonly SmtSort[];
  readonly needs: readonly Need[];
  readonly isProposition?: boolean;
}

/** Each of these writes the declaration first, if need be. */
export interface Globals {
  readonly builder: Builder;
  datatype(datatype: Datatype): Written;
  callee(callee: Exclude<Callee, Opaque>): Written;
}

export class Writer {
  readonly #globals: Globals;
  readonly #names: Names;
  readonly #span: Span;
  readonly #steps: StepLimit;
  /** The functions that are being written. */
  readonly #group: readonly Callee[];
  readonly types = new Map<SmtSort, string>();
  readonly needs: (Need & { readonly name: string })[] = [];
  readonly #variables = new Map<Variable, string>();
  readonly #propositions = new Set<Variable>();
  /** Of matches, for the indentation. */
  #depth = 0;

  constructor(
    globals: Globals,
    names: Names,
    span: Span,
    types: readonly SmtSort[],
    group: readonly Callee[] = [],
  ) {
    this.#globals = globals;
    this.#names = names;
    this.#span = span;
    this.#steps = new StepLimit(span);
    this.#group = group;
    this.#sorts(types);
  }

  sort(sort: SmtSort): Text {
    this.#steps.spend();
    if (sort === BOOL || sort === INT || sort === NATURAL) return [sort.name, LEVEL.atom];
    if (sort.datatype !== undefined) {
      const { name, types } = this.#globals.datatype(sort.datatype);
      return applied(name, this.#sorts(types.map((type, position) => sort.values[position] ?? type)));
    }
    if (sort.name === ARROW && sort.values.length > 0) return joined(this.#sorts(sort.values), "→");
    return [obtain(this.types, sort, () => this.#names.spelt(showSort(sort))), LEVEL.atom];
  }

  #sorts(sorts: readonly SmtSort[]): Text[] {
    return sorts.map((each) => this.sort(each));
  }

  #name(variable: Variable): string {
    return obtain(this.#variables, variable, () => this.#names.spelt(variable.name));
  }

  binder(variable: Variable): string {
    return `(${this.#name(variable)}: ${this.sort(variable.sort)[0]})`;
  }

  #binding(symbol: string, variables: readonly Variable[], body: () => Text): Text {
    return [`${symbol} ${variables.map((each) => this.binder(each)).join(" ")}, ${body()[0]}`, LEVEL.binder];
  }

  /** The binders of the opaque functions that have been used. */
  needed(): string[] {
    const { sorts } = this.#globals.builder;
    return this.needs.map(({ name, callee, types }) => {
      const parts = [...callee.domain, callee.sort].map((part) =>
        sorts.substitute(part, callee.types, types),
      );
      return `(${name}: ${joined(this.#sorts(parts), "→")[0]})`;
    });
  }

  /** Whether a term has a quantifier in it, so that no program computes it. */
  readonly isProposition = containing((part) => {
    if (part.kind === "variable") return this.#propositions.has(part.variable);
    if (part.kind !== "call") return part.kind === "∀" || part.kind === "∃";
    const { callee } = part;
    return (
      callee.kind === "defined" &&
      !this.#group.includes(callee) &&
      this.#globals.callee(callee).isProposition === true
    );
  });

  formula(term: Term): Text {
    this.#steps.spend();
    const [first = term, second = term] = term.operands;
    switch (term.kind) {
      case "∀":
      case "∃":
        return this.#binding(term.kind, term.variables, () => this.formula(first));
      case "let":
        return this.#let(term.variable, first, () => this.formula(second));
      case "variable":
        return [this.#name(term.variable), LEVEL.atom];
      case "call":
        return this.#call(term, false);
      case "operation":
        break;
      default:
        return this.term(term, false);
    }
    const { operator, operands } = term;
    if (operands.length === 0) return truth(operator === "∧");
    if (operator === "¬") return prefixed(operator, this.formula(first));
    if (operator === "abs") return this.term(term, false);
    if (operator !== "if" && first.sort !== BOOL) return this.#comparison(operator, first, second);
    const parts = operands.map((each) => this.formula(each));
    return operator === "if" ? conditional(parts) : joined(parts, operator === "=" ? "⇔" : operator);
  }

  /** `isExpected` if the elaborator will know the type at this place. Otherwise the text has to show it. */
  term(term: Term, isExpected: boolean): Text {
    this.#steps.spend();
    const [first = term, second = term] = term.operands;
    const typed = (text: Text): Text =>
      isExpected ? text : [`(${text[0]} : ${this.sort(term.sort)[0]})`, LEVEL.atom];
    const refuse = (): never =>
      fail("unsupported", this.#span, "a quantifier inside a program or an argument is not supported");
    switch (term.kind) {
      case "variable":
        return this.#propositions.has(term.variable) ? refuse() : [this.#name(term.variable), LEVEL.atom];
      case "numeral":
        return typed(numeral(term.value));
      case "call":
        return this.isProposition({ ...term, operands: [] }) ? refuse() : this.#call(term, isExpected);
      case "application":
        return applied(
          atLevel(this.term(first, false), LEVEL.application),
          this.#terms(term.operands.slice(1)),
        );
      case "let":
        return this.#let(term.variable, first, () => this.term(second, isExpected));
      case "λ":
        return typed(this.#binding("λ", term.variables, () => this.term(first, true)));
      case "match":
        return typed(this.#match(term));
      case "operation":
        return typed(this.#operation(term.operator, term.operands));
      default:
        return refuse();
    }
  }

  /** Where their types are known. */
  #terms(terms: readonly Term[]): Text[] {
    return terms.map((each) => this.term(each, true));
  }

  #let(variable: Variable, value: Term, body: () => Text): Text {
    const isProposition = value.sort === BOOL && this.isProposition(value);
    if (isProposition) this.#propositions.add(variable);
    const definition = isProposition
      ? `: Type := ${this.formula(value)[0]}`
      : `:= ${this.term(value, false)[0]}`;
    return [`let alias ${this.#name(variable)} ${definition} in ${body()[0]}`, LEVEL.binder];
  }

  #match({ operands, patterns }: Term & { readonly kind: "match" }): Text {
    const subject = this.term(at(operands, 0), false)[0];
    const line = `\n${"  ".repeat(Math.min(++this.#depth, 12))}`;
    let text = `match ${subject} with`;
    for (const [index, { variant, variables }] of patterns.entries()) {
      const words = variant ? [this.#globals.callee(variant).name] : [];
      for (const each of variables) words.push(this.#name(each));
      text += `${line}| ${words.join(" ") || "_"} => ${this.term(at(operands, index + 1), true)[0]}`;
    }
    this.#depth--;
    return [`${text}${line}end`, LEVEL.binder];
  }

  #operation(operator: Operator, operands: readonly Term[]): Text {
    const { builder } = this.#globals;
    const [first, second] = operands;
    if (first === undefined) return [`${operator === "∧"}`, LEVEL.atom];
    if (operator === "if") return conditional(this.#terms(operands));
    if (operator === "abs") return applied(operator, this.#terms(operands));
    if (operator === "¬" || second === undefined) return prefixed(operator, this.term(first, true));
    if (operator === "⇒") return this.#operation("∨", [builder.of("¬", first), second]);
    if (operator === "=" && !this.#isComparable(first.sort))
      return this.term(builder.call(builder.equality, [first.sort], operands), true);
    if (FIXITIES[operator].level === LEVEL.comparison) return this.#comparison(operator, first, second);
    return joined(this.#terms(operands), operator);
  }

  #comparison(operator: Exclude<Operator, "¬" | "abs" | "if">, left: Term, right: Term): Text {
    return joined([this.term(left, false), this.term(right, right.kind === "numeral")], operator);
  }

  /** Whether programs have `=` at a sort. */
  #isComparable(sort: SmtSort, seen = new Set<SmtSort>()): boolean {
    this.#steps.spend();
    if (sort.datatype === undefined) return sort === INT || sort === BOOL;
    if (seen.has(sort)) return true;
    seen.add(sort);
    this.#globals.datatype(sort.datatype);
    const fields = this.#globals.builder.sorts.fieldsOf(sort).flat();
    return [...new Set([...sort.values, ...fields])].every((each) => this.#isComparable(each, seen));
  }

  #need({ callee, types }: Need): Text {
    const [type] = types;
    if (callee.kind === "equality" && type !== undefined && this.#isComparable(type))
      return [`λ x y: ${this.sort(type)[0]}, (x = y : Bool)`, LEVEL.binder];
    let need = this.needs.find(
      (each) => each.callee === callee && each.types.every((own, position) => own === types[position]),
    );
    if (need === undefined) {
      need = { callee, types, name: this.#names.spelt(callee.name) };
      this.needs.push(need);
    }
    return [need.name, LEVEL.atom];
  }

  #call({ callee, types, operands }: Call, isExpected: boolean): Text {
    if (callee.kind !== "constructor" && callee.kind !== "defined")
      return applied(atLevel(this.#need({ callee, types }), LEVEL.atom), this.#terms(operands));
    const written = this.#globals.callee(callee);
    if (this.#group.includes(callee)) {
      const { name, span } = callee;
      if (types.some((type, position) => type !== callee.types[position]))
        fail("unsupported", span, `\`${name}\` calls itself at other sorts, which is not supported`);
      const needs = this.needs.map((need): Text => [need.name, LEVEL.atom]);
      return applied(written.name, [...needs, ...this.#terms(operands)]);
    }
    const instance = (sort: SmtSort): SmtSort =>
      this.#globals.builder.sorts.substitute(sort, callee.types, types);
    const needs = written.needs.map((need) => this.#need({ ...need, types: need.types.map(instance) }));
    const sorts = written.types.map((type) => this.sort(instance(type)));
    if (written.isProposition) return applied(written.name, [...sorts, ...needs, ...this.#terms(operands)]);
    const shown = isExpected && operands.length === 0 ? [callee.sort] : callee.domain;
    if (!written.types.every((type) => shown.some((sort) => mentions(sort, type))))
      return applied(`@${written.name}`, [...sorts, ...needs, ...this.#terms(operands)]);
    // An argument's type is known once those before it have settled the sort parameters in it.
    const isSettled = (position: number): boolean =>
      written.types.every(
        (type) =>
          !mentions(at(callee.domain, position), type) ||
          callee.domain.slice(0, position).some((sort) => mentions(sort, type)),
      );
    return applied(written.name, [
      ...needs,
      ...operands.map((each, index) => this.term(each, isSettled(index))),
    ]);
  }
}

function mentions(sort: SmtSort, part: SmtSort): boolean {
  return (
    sort === part ||
    ((sort.datatype !== undefined || sort.name === ARROW) && sort.values.some((each) => mentions(each, part)))
  );
}

function conditional(parts: readonly Text[]): Text {
  const [condition, yes] = parts.map((part) => atLevel(part, LEVEL.arrow));
  return [`if ${condition} then ${yes} else ${at(parts, 2)[0]}`, LEVEL.binder];
}
