// Prints λstlc types and terms, and the erasure of a declaration.

import type { Name } from "../../kernel/decode.ts";
import { showLiteral } from "../syntax/literals.ts";
import { at } from "../term/build.ts";
import { LIBRARY_MODULE } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { type Literal, spelledBy } from "../term/text.ts";
import { checkDefinition } from "./check.ts";
import { eraseDatatype, eraseDefinition, eraseParameters, eraseType } from "./erase.ts";
import { enclosed, group, type Layout, render } from "./layout.ts";
import { Names } from "./names.ts";
import { type Cases, type Definition, partsOf, type Scope, type Term } from "./terms.ts";
import { alternativesOf, type Datatype, type Type, type TypeVariable } from "./types.ts";

/**
 * A DAG can stand for a tree of any size. Each node is shown when it is first met, but a term, or a type, shows
 * nodes again only this many times, and then has `…` for them.
 */
const MOST_REPEATS = { term: 10_000, type: 500 };

const LEVEL = { binder: 0, function: 1, sum: 2, product: 3, application: 4, atom: 5 };
const SYMBOLS = { function: "→", sum: "+", product: "×" };

class Repeats {
  readonly #seen = new Set<object>();
  #left: number;

  constructor(most: number) {
    this.#left = most;
  }

  allows(node: object): boolean {
    if (this.#seen.has(node)) return this.#left-- > 0;
    this.#seen.add(node);
    return true;
  }
}

/** Each method takes the level that its context needs, and adds parentheses if its own is lower. */
class Printer {
  readonly #names: Names;
  readonly #repeats = new Repeats(MOST_REPEATS.term);

  constructor(names: Names) {
    this.#names = names;
  }

  definition(definition: Definition): Layout {
    const heading = this.heading(definition, definition.parameters);
    return group([`${heading} : ${this.type(definition.type)} :=`, this.term(definition.body())]);
  }

  datatype(datatype: Datatype): Layout {
    const heading = `data ${this.heading(datatype, datatype.parameters)} :=`;
    const constructors = datatype.constructors.map(({ fields }, index) => {
      const shown = fields.map(({ name, type }) => ` (${name === "" ? "_" : name}: ${this.type(type)})`);
      return `${index === 0 ? "" : "| "}${this.#constructorName(datatype, index)}${shown.join("")}`;
    });
    return group([heading, ...constructors]);
  }

  heading(declaration: Name, parameters: readonly TypeVariable[]): string {
    const name = this.#name(declaration);
    return parameters.length === 0
      ? name
      : `${name} [${parameters.map((each) => this.type(each)).join(" ")}]`;
  }

  #name(declaration: Name): string {
    return this.#names.of(declaration, declaration.name, declaration.module);
  }

  #constructorName({ module, constructors }: Datatype, index: number): string {
    const alternative = at(constructors, index);
    return this.#names.of(alternative, alternative.name, module);
  }

  type(type: Type, level: number = LEVEL.binder, repeats: Repeats = new Repeats(MOST_REPEATS.type)): string {
    const within = (own: number, text: string): string => (own < level ? `(${text})` : text);
    switch (type.kind) {
      case "unit":
        return "Unit";
      case "nat":
        return "Nat";
      case "variable":
        return this.#names.of(type, type.name);
      case "data": {
        const name = this.#name(type.datatype);
        if (type.types.length === 0) return name;
        if (!repeats.allows(type)) return "…";
        const values = type.types.map((each) => this.type(each, LEVEL.atom, repeats));
        return within(LEVEL.application, [name, ...values].join(" "));
      }
      default: {
        if (!repeats.allows(type)) return "…";
        const own = LEVEL[type.kind];
        const left = this.type(type.left, own + 1, repeats);
        return within(own, `${left} ${SYMBOLS[type.kind]} ${this.type(type.right, own, repeats)}`);
      }
    }
  }

  term(term: Term, level: number = LEVEL.binder): Layout {
    const numeral = numeralOf(term);
    if (numeral !== undefined) return `${numeral}`;
    const literal = literalOf(term);
    if (literal !== undefined) return showLiteral(literal);
    if (partsOf(term).length > 0 && !this.#repeats.allows(term)) return "…";
    const [own, layout] = this.#form(term);
    return own < level ? enclosed("(", layout, ")") : layout;
  }

  #form(term: Term): [level: number, layout: Layout] {
    switch (term.kind) {
      case "variable":
        return [LEVEL.atom, this.#names.of(term, term.name)];
      case "unit":
        return [LEVEL.atom, "()"];
      case "zero":
        return [LEVEL.atom, "0"];
      case "succ":
      case "error":
        return [LEVEL.atom, term.kind];
      case "constant":
        return [LEVEL.atom, this.#instance(this.#name(term.definition), term.types)];
      case "construct": {
        if (term.datatype.kind !== "data") throw new Error("a constructor must belong to a datatype");
        const { datatype, types } = term.datatype;
        return [LEVEL.atom, this.#instance(this.#constructorName(datatype, term.index), types)];
      }
      case "lambda":
        return [LEVEL.binder, this.#lambda(term.scope, [])];
      case "apply": {
        const values: Term[] = [];
        let head: Term = term;
        for (; head.kind === "apply"; head = head.callee) values.push(head.argument);
        const parts: Layout[] = [];
        for (const part of [head, ...values.reverse()]) parts.push(this.term(part, LEVEL.atom));
        return [LEVEL.application, application(parts)];
      }
      case "pair": {
        const parts = [enclosed("", this.term(term.first), ","), this.term(term.second)];
        return [LEVEL.atom, enclosed("(", group(parts, 0), ")")];
      }
      case "let":
      case "letPair": {
        const value = this.term(term.value);
        const layout = this.#names.under(term.scope, (names) => {
          const pattern = term.kind === "let" ? at(names, 0) : `(${names.join(", ")})`;
          const binding = enclosed("", group([`let ${pattern} =`, value]), " in");
          return group([binding, this.term(term.scope.body)], 0);
        });
        return [LEVEL.binder, layout];
      }
      case "inl":
      case "inr":
        return [LEVEL.application, group([term.kind, this.term(term.value, LEVEL.atom)])];
      case "cases":
        return [LEVEL.application, this.#cases(term)];
      case "natrec": {
        const parts = [term.scrutinee, term.zero].map((part) => this.term(part, LEVEL.atom));
        const step = this.#branch(term.step, (names) => at(names, 0));
        return [LEVEL.application, application(["natrec", ...parts, step])];
      }
    }
  }

  #instance(name: string, types: readonly Type[]): string {
    return types.length === 0 ? name : `${name}[${types.map((each) => this.type(each)).join(", ")}]`;
  }

  /** A run of λs shares one sign. */
  #lambda(scope: Scope, earlier: readonly string[]): Layout {
    const { variables, body } = scope;
    return this.#names.under(scope, ([name]) => {
      const binders = [...earlier, `${name}: ${this.type(at(variables, 0).type)}`];
      if (body.kind === "lambda" && this.#repeats.allows(body)) return this.#lambda(body.scope, binders);
      const shown = binders.length === 1 ? binders : binders.map((binder) => `(${binder})`);
      return group([`λ ${shown.join(" ")},`, this.term(body)]);
    });
  }

  #cases({ domain, scrutinee, branches }: Cases): Layout {
    const head = application(["cases", this.term(scrutinee, LEVEL.atom)]);
    const shown = (alternativesOf(domain) ?? []).map(({ name, fields }, index) => {
      const label = domain.kind === "data" ? this.#constructorName(domain.datatype, index) : name;
      return this.#branch(at(branches, index), (names) =>
        [[label, ...names.slice(0, fields.length)].join(" "), ...names.slice(fields.length)].join(", "),
      );
    });
    return group([head, ...shown]);
  }

  #branch(scope: Scope, pattern: (names: readonly string[]) => string): Layout {
    return this.#names.under(scope, (names) =>
      enclosed("(", group([`${pattern(names)} ↦`, this.term(scope.body)]), ")"),
    );
  }
}

/** The single words at the start stay on one line, as far as they are short. */
function application(parts: readonly Layout[]): Layout {
  const [head, next, ...rest] = parts;
  const isShort = typeof head === "string" && typeof next === "string" && head.length + next.length < 40;
  return isShort ? application([`${head} ${next}`, ...rest]) : group(parts);
}

/** The value of one of the library's binary numerals. */
function numeralOf(term: Term): bigint | undefined {
  const bits: string[] = [];
  let rest = term;
  for (; rest.kind === "apply"; rest = rest.argument) {
    if (rest.callee.kind !== "constant") return undefined;
    const { module, name } = rest.callee.definition;
    if (module !== LIBRARY_MODULE || (name !== "bit0" && name !== "bit1")) return undefined;
    bits.push(at(name, 3));
  }
  return rest.kind === "zero" && bits.at(-1) === "1" ? BigInt(`0b${bits.reverse().join("")}`) : undefined;
}

/** The literal that erases to a term. */
function literalOf(term: Term): Literal | undefined {
  if (term.kind !== "apply" || term.callee.kind !== "constant") return undefined;
  const { module, name } = term.callee.definition;
  if (module !== LIBRARY_MODULE || (name !== "Char.ofCode" && name !== "String.ofCodes")) return undefined;
  const codes = name === "Char.ofCode" ? [term.argument] : [];
  for (
    let rest = term.argument;
    name === "String.ofCodes" && rest.kind !== "construct";
    rest = rest.argument
  ) {
    if (rest.kind !== "apply" || rest.callee.kind !== "apply" || rest.callee.callee.kind !== "construct")
      return undefined;
    codes.push(rest.callee.argument);
  }
  return spelledBy(
    name,
    codes.map((code) => (code.kind === "zero" ? 0n : numeralOf(code))),
  );
}

/** A first pass finds the names that bound variables must avoid. */
function printed(layoutWith: (printer: Printer) => Layout): string {
  const names = new Names();
  layoutWith(new Printer(names));
  return render(layoutWith(new Printer(names.settled())));
}

export function showType(type: Type): string {
  return printed((printer) => printer.type(type));
}

export function showTerm(term: Term): string {
  return printed((printer) => printer.term(term));
}

/** What a declaration erases to. Throws `IllTyped` if the erasure of a definition does not have its erased type. */
export function showErasure(global: Global): string {
  switch (global.kind) {
    case "definition":
    case "theorem": {
      const definition = eraseDefinition(global);
      checkDefinition(definition);
      return printed((printer) => printer.definition(definition));
    }
    case "datatype":
      return printed((printer) => printer.datatype(eraseDatatype(global)));
    case "abbreviation":
      return printed((printer) => {
        const heading = printer.heading(global, eraseParameters(global));
        return group([`type ${heading} :=`, printer.type(eraseType(global.statement))]);
      });
  }
}
