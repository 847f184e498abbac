// The commands of a TIP problem, or of any SMT-LIB script with recursive functions.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import { type Command, datatypesOf, declareSort, refuseCommand } from "../smtlib/commands.ts";
import { exactly, isWord, itemsOf, type Sexpr, symbolOf } from "../smtlib/reader.ts";
import { ARROW, BOOL, type Datatype, type Sort, sorted } from "../smtlib/sorts.ts";
import type { Builder } from "./builder.ts";
import { Expressions } from "./expressions.ts";
import { type Claim, type Constructor, type Definition, isOperation, type Problem } from "./tree.ts";

/** Whether a script has what first-order SMT-LIB lacks: recursion, `prove`, polymorphism or function values. */
export function isTip(commands: readonly Command[]): boolean {
  const has = (root: Sexpr, test: (head: string, items: readonly Sexpr[]) => boolean): boolean => {
    const pending = [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next.kind !== "list") continue;
      const [head] = next.items;
      if (head?.kind === "word" && test(head.text, next.items)) return true;
      for (const item of next.items) if (item.kind === "list") pending.push(item);
    }
    return false;
  };
  const declared = new Set(
    commands
      .flatMap(({ name, whole }) => (/^de.*-(?:fun|const)$/.test(name) ? itemsOf(whole).slice(1, 2) : []))
      .map((name) => name.kind !== "list" && name.text),
  );
  return commands.some(({ name, whole }) => {
    if (/^(?:prove|assert-not|define-funs?-rec)$/.test(name)) return true;
    const marks = /^declare-datatypes?$/.test(name)
      ? [ARROW]
      : /^declare-|^define-sort$/.test(name)
        ? [ARROW, "par"]
        : ["par", "lambda", "@"];
    // Any of these may also be the name of a variable, as in `(let ((par 1)) …)`, which has one item after it.
    return has(whole, (head, items) => marks.includes(head) && items.length > 2 && !declared.has(head));
  });
}

export function readProblem(commands: readonly Command[]): { problem: Problem; builder: Builder } {
  const reader = new Reader(
    new Expressions(commands.some(({ name }) => name === "prove" || name === "assert-not")),
  );
  for (const command of commands) reader.read(command);
  return { problem: reader.problem(), builder: reader.expressions.builder };
}

class Reader {
  readonly expressions: Expressions;
  readonly #datatypes: Problem["datatypes"][number][] = [];
  readonly #definitions: Definition[] = [];
  readonly #assumptions: Claim[] = [];
  readonly #conjectures: Claim[] = [];
  #query: Span | undefined;

  constructor(expressions: Expressions) {
    this.expressions = expressions;
  }

  /** With no `prove`, the conjecture is what an assertion denies: the last universal one, or else the last. */
  problem(): Problem {
    const deniedBy = ({ formula }: Claim) => at(formula.operands, 0);
    const denials =
      this.#conjectures.length > 0
        ? []
        : this.#assumptions.filter(({ formula }) => isOperation(formula, "¬"));
    const denial =
      denials.findLast(({ types }) => types.length > 0) ??
      denials.findLast((each) => deniedBy(each).kind === "∀") ??
      denials.at(-1);
    const conjectures = denial === undefined ? this.#conjectures : [{ ...denial, formula: deniedBy(denial) }];
    const assumptions = this.#assumptions.filter((each) => each !== denial);
    for (const { types, span } of assumptions)
      if (types.length > 0) fail("unsupported", span, "an assumption with sort parameters is not supported");
    const span = conjectures[0]?.span ?? this.#query ?? { start: 0, end: 0 };
    return { datatypes: this.#datatypes, definitions: this.#definitions, assumptions, conjectures, span };
  }

  read(command: Command): void {
    const { name: keyword, whole } = command;
    const { builder } = this.expressions;
    this.#bind([]);
    switch (keyword) {
      case "prove":
        this.#conjectures.push(this.#claim(whole, keyword));
        break;
      case "assert": {
        const claim = this.#claim(whole, keyword);
        if (claim.types.length > 0)
          fail("unsupported", whole, "an assumption with sort parameters is not supported");
        this.#assumptions.push(claim);
        break;
      }
      case "assert-not": {
        const claim = this.#claim(whole, keyword);
        this.#assumptions.push({ ...claim, formula: builder.of("¬", claim.formula) });
        break;
      }
      case "check-sat-assuming":
        for (const each of itemsOf(exactly(whole, 2, "(check-sat-assuming (term…))")[1]))
          this.#assumptions.push({
            types: [],
            formula: sorted(each, BOOL, this.expressions.read(each)),
            span: each,
          });
        this.#query = whole;
        break;
      case "check-sat":
        this.#query = whole;
        break;
      case "declare-sort":
      case "define-sort":
        declareSort(builder.sorts, command);
        break;
      case "declare-datatype":
      case "declare-datatypes":
        for (const { name, datatype } of datatypesOf(builder.sorts, command)) this.#datatype(name, datatype);
        break;
      case "declare-const": {
        const [, name, sort] = exactly(whole, 3, "(declare-const name sort)");
        this.#opaque(name, ...this.#generic(sort, (inner) => [[], inner] as const));
        break;
      }
      case "declare-fun": {
        const [, name = whole, ...rest] = itemsOf(whole);
        const [types, domain, sort] = this.#signature(whole, rest, "(declare-fun name (sort…) sort)");
        this.#opaque(name, types, [itemsOf(domain), sort]);
        break;
      }
      case "define-const": {
        const [, name, sort, body] = exactly(whole, 4, "(define-const name sort term)");
        this.#define([[name, [[], { ...sort, kind: "list", items: [] }, sort], body]], false);
        break;
      }
      case "define-fun":
      case "define-fun-rec": {
        const [, name = whole, ...rest] = itemsOf(whole);
        const signature = this.#signature(
          whole,
          rest.slice(0, -1),
          `(${keyword} name ((name sort)…) sort term)`,
        );
        this.#define([[name, signature, at(rest, rest.length - 1)]], keyword === "define-fun-rec");
        break;
      }
      case "define-funs-rec": {
        const [, heads, bodies] = exactly(
          whole,
          3,
          "(define-funs-rec ((name ((name sort)…) sort)…) (term…))",
        );
        if (itemsOf(heads).length !== itemsOf(bodies).length)
          fail("syntax", whole, "expected a body for each function");
        const group = itemsOf(heads).map((head, index): Defining => {
          const [types, [name, list, sort]] = this.#generic(head, (inner) =>
            exactly(inner, 3, "(name ((name sort)…) sort)"),
          );
          return [name, [types, list, sort], at(itemsOf(bodies), index)];
        });
        this.#define(group, true);
        break;
      }
      default:
        refuseCommand(command);
    }
  }

  #bind(types: readonly Sort[]): void {
    this.expressions.parameters = new Map(types.map((type) => [type.name, type]));
  }

  #parameters(names: readonly string[], span: Span): Sort[] {
    if (new Set(names).size < names.length) fail("scope", span, "a sort parameter is bound twice");
    return names.map((name) => this.expressions.builder.sorts.parameter(name));
  }

  /** Reads what may stand under `(par (name…) …)`, and leaves those parameters bound. */
  #generic<Result>(expression: Sexpr, read: (inner: Sexpr) => Result): [readonly Sort[], Result] {
    if (expression.kind !== "list" || !isWord(expression.items[0], "par")) return [[], read(expression)];
    const [, names, inner] = exactly(expression, 3, "(par (name…) …)");
    const types = this.#parameters(itemsOf(names).map(symbolOf), names);
    this.#bind(types);
    return [types, read(inner)];
  }

  #claim(whole: Sexpr, keyword: string): Claim {
    const [types, formula] = this.#generic(exactly(whole, 2, `(${keyword} term)`)[1], (inner) =>
      sorted(inner, BOOL, this.expressions.read(inner)),
    );
    return { types, formula, span: whole };
  }

  /** `(…) sort`, or `(par (name…) ((…) sort))` */
  #signature(whole: Sexpr, items: readonly Sexpr[], form: string): Header {
    const [first, second] = items;
    if (first === undefined || items.length > 2) fail("syntax", whole, `expected \`${form}\``);
    if (second !== undefined) return [[], first, second];
    if (!isWord(itemsOf(first)[0], "par")) fail("syntax", whole, `expected \`${form}\``);
    const [types, [list, sort]] = this.#generic(first, (inner) => exactly(inner, 2, "((…) sort)"));
    return [types, list, sort];
  }

  #opaque(name: Sexpr, types: readonly Sort[], [domain, sort]: readonly [readonly Sexpr[], Sexpr]): void {
    const { expressions } = this;
    expressions.declare(name, {
      kind: "opaque",
      name: symbolOf(name),
      span: name,
      types,
      domain: domain.map((each) => expressions.sort(each)),
      sort: expressions.sort(sort),
    });
  }

  #define(group: readonly Defining[], isRecursive: boolean): void {
    const { expressions } = this;
    const all = group.map(([name, [types, list, sort], body]) => {
      this.#bind(types);
      const bindings = expressions.variables(list);
      const variables = bindings.map(([, variable]) => variable);
      const definition: Definition = {
        kind: "defined",
        name: symbolOf(name),
        span: name,
        types,
        domain: variables.map((each) => each.sort),
        sort: expressions.sort(sort),
        variables,
        body: undefined,
      };
      if (isRecursive) expressions.declare(name, definition);
      return { name, definition, bindings, body };
    });
    for (const { name, definition, bindings, body } of all) {
      this.#bind(definition.types);
      definition.body = sorted(body, definition.sort, expressions.under(bindings, body, definition.sort));
      if (!isRecursive) expressions.declare(name, definition);
      this.#definitions.push(definition);
    }
  }

  #datatype(name: Sexpr, datatype: Datatype): void {
    const { expressions } = this;
    const { builder } = expressions;
    const types = this.#parameters(datatype.parameters, name);
    const sort = builder.sorts.instance(datatype, types);
    const siblings: Constructor[] = [];
    for (const [index, own] of datatype.constructors.entries()) {
      const domain = at(builder.sorts.fieldsOf(sort), index);
      siblings.push({
        kind: "constructor",
        name: symbolOf(own.name),
        span: own.name,
        types,
        domain,
        sort,
        siblings,
      });
    }
    for (const [index, { name: own, fields }] of datatype.constructors.entries()) {
      expressions.declare(own, at(siblings, index));
      for (const [position, { selector }] of fields.entries())
        expressions.declare(
          selector,
          builder.selector(symbolOf(selector), selector, at(siblings, index), position),
        );
    }
    this.#datatypes.push({ span: name, constructors: siblings });
  }
}

type Header = readonly [types: readonly Sort[], list: Sexpr, sort: Sexpr];
type Defining = readonly [name: Sexpr, header: Header, body: Sexpr];
