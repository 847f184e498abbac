// Reads the declarations and the claims of a script, in any dialect.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import type { Builder } from "./builder.ts";
import { SortChecker } from "./checker.ts";
import { type Command, type Dialect, isDeclaration, namesIn } from "./commands.ts";
import { exactly, isWord, itemsOf, type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, type Datatype, readDatatypes, type SmtSort, sorted } from "./sorts.ts";
import { type Claim, type Constructor, type Definition, isOperation, type Problem } from "./tree.ts";

export function readProblem(
  commands: readonly Command[],
  dialect: Dialect,
): { problem: Problem; builder: Builder } {
  const reader = new Reader(new SortChecker(dialect));
  for (const command of commands) reader.read(command);
  const problem = reader.problem();
  return {
    problem: dialect === "first-order" ? problem : withConjecture(problem),
    builder: reader.checker.builder,
  };
}

/** With no `prove`, the conjecture is what an assertion denies: the last universal one, or else the last. */
function withConjecture(problem: Problem): Problem {
  const deniedBy = ({ formula }: Claim) => at(formula.operands, 0);
  const denials =
    problem.conjectures.length > 0
      ? []
      : problem.assumptions.filter(({ formula }) => isOperation(formula, "¬"));
  const denial =
    denials.findLast(({ types }) => types.length > 0) ??
    denials.findLast((each) => deniedBy(each).kind === "∀") ??
    denials.at(-1);
  const conjectures = denial === undefined ? problem.conjectures : [{ ...denial, formula: deniedBy(denial) }];
  const assumptions = problem.assumptions.filter((each) => each !== denial);
  for (const { types, span } of assumptions)
    if (types.length > 0) fail("unsupported", span, "an assumption with sort parameters is not supported");
  return { ...problem, assumptions, conjectures, span: conjectures[0]?.span ?? problem.span };
}

const DECLARATIONS = /^(?:de(?:clare|fine)-(?:sort|const|fun)|declare-datatypes?|define-funs?-rec)$/;

class Reader {
  readonly checker: SortChecker;
  readonly #datatypes: Problem["datatypes"][number][] = [];
  readonly #definitions: Definition[] = [];
  readonly #assumptions: Claim[] = [];
  readonly #conjectures: Claim[] = [];
  #query: Span = { start: 0, end: 0 };
  #omitted: string | undefined;

  constructor(checker: SortChecker) {
    this.checker = checker;
  }

  problem(): Problem {
    return {
      datatypes: this.#datatypes,
      definitions: this.#definitions,
      assumptions: this.#assumptions,
      conjectures: this.#conjectures,
      isGround: !this.checker.hasQuantifiers,
      omitted: this.#omitted,
      span: this.#query,
    };
  }

  /** What is unsupported in a declaration is a fault only once something that is claimed uses it. */
  read(command: Command): void {
    const { checker } = this;
    const { hasQuantifiers } = checker;
    this.#bind([]);
    try {
      if (!command.isRetracted) this.#execute(command);
      else if (command.name === "assert") this.#claim(command.whole, command.name);
    } catch (error) {
      const mayWait = command.isRetracted || DECLARATIONS.test(command.name);
      if (!(error instanceof Failure && error.cause === "unsupported" && mayWait)) throw error;
      checker.hasQuantifiers = hasQuantifiers;
      if (isDeclaration(command)) this.#refuse(command, error);
    }
  }

  #refuse(command: Command, failure: Failure): void {
    const { builder, symbols, testers } = this.checker;
    for (const name of namesIn(command)) {
      if (/-(?:sort|datatypes?)$/.test(command.name)) builder.sorts.refuse(symbolOf(name), failure);
      else symbols.refuse(symbolOf(name), name, failure);
      if (command.name.endsWith("-rec")) this.#omitted ??= symbolOf(name);
    }
    if (!command.name.includes("datatype")) return;
    for (const { name, fields } of readDatatypes(command.whole).flatMap(({ constructors }) => constructors)) {
      testers.refuse(symbolOf(name), name, failure);
      for (const each of [name, ...fields.map(({ selector }) => selector)])
        symbols.refuse(symbolOf(each), each, failure);
    }
  }

  #execute(command: Command): void {
    const { name: keyword, whole } = command;
    const { builder } = this.checker;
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
            formula: sorted(each, BOOL, this.checker.read(each)),
            span: each,
          });
        this.#query = whole;
        break;
      case "check-sat":
        this.#query = whole;
        break;
      case "declare-sort": {
        const [, name = whole, arity] = itemsOf(whole);
        if (arity !== undefined && (arity.kind !== "numeral" || arity.text.length > 2))
          fail("syntax", arity, "expected a number of parameters");
        builder.sorts.declare(name, Number(arity?.text ?? 0));
        break;
      }
      case "define-sort": {
        const [, name, parameters, body] = exactly(whole, 4, "(define-sort name (parameter…) sort)");
        builder.sorts.define(name, itemsOf(parameters).map(symbolOf), body);
        break;
      }
      case "declare-datatype":
      case "declare-datatypes":
        this.#group(readDatatypes(whole));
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
          // The parameters stand around the whole head, or after its name.
          const [types, [name = head, ...rest]] = this.#generic(head, itemsOf);
          const [own, list, sort] = this.#signature(head, rest, "(name ((name sort)…) sort)");
          return [name, [[...types, ...own], list, sort], at(itemsOf(bodies), index)];
        });
        this.#define(group, true);
        break;
      }
      default:
        fail("unsupported", whole, `the command \`${keyword}\` is not supported`);
    }
  }

  #bind(types: readonly SmtSort[]): void {
    this.checker.parameters = new Map(types.map((type) => [type.name, type]));
  }

  #parameters(names: readonly string[], span: Span): SmtSort[] {
    if (new Set(names).size < names.length) fail("scope", span, "a sort parameter is bound twice");
    return names.map((name) => this.checker.builder.sorts.parameter(name));
  }

  /** Reads what may stand under `(par (name…) …)`, and leaves those parameters bound. */
  #generic<Result>(expression: Sexpr, read: (inner: Sexpr) => Result): [readonly SmtSort[], Result] {
    if (expression.kind !== "list" || !isWord(expression.items[0], "par")) return [[], read(expression)];
    const [, names, inner] = exactly(expression, 3, "(par (name…) …)");
    const types = this.#parameters(itemsOf(names).map(symbolOf), names);
    this.#bind(types);
    return [types, read(inner)];
  }

  #claim(whole: Sexpr, keyword: string): Claim {
    const [types, formula] = this.#generic(exactly(whole, 2, `(${keyword} term)`)[1], (inner) =>
      sorted(inner, BOOL, this.checker.read(inner)),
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

  #opaque(name: Sexpr, types: readonly SmtSort[], [domain, sort]: readonly [readonly Sexpr[], Sexpr]): void {
    const { checker } = this;
    checker.symbols.declare(name, {
      kind: "opaque",
      name: symbolOf(name),
      span: name,
      types,
      domain: domain.map((each) => checker.sort(each)),
      sort: checker.sort(sort),
    });
  }

  #define(group: readonly Defining[], isRecursive: boolean): void {
    const { checker } = this;
    const all = group.map(([name, [types, list, sort], body]) => {
      this.#bind(types);
      const bindings = checker.variables(list);
      const variables = bindings.map(([, variable]) => variable);
      const definition: Definition = {
        kind: "defined",
        name: symbolOf(name),
        span: name,
        types,
        domain: variables.map((each) => each.sort),
        sort: checker.sort(sort),
        variables,
        body: undefined,
      };
      if (isRecursive) checker.symbols.declare(name, definition);
      return { name, definition, bindings, body };
    });
    for (const { name, definition, bindings, body } of all) {
      this.#bind(definition.types);
      definition.body = sorted(body, definition.sort, checker.under(bindings, body, definition.sort));
      if (!isRecursive) checker.symbols.declare(name, definition);
    }
    this.#definitions.push(...all.map(({ definition }) => definition));
  }

  #group(datatypes: readonly Datatype[]): void {
    const { sorts } = this.checker.builder;
    for (const each of datatypes) sorts.declare(each.written, each.parameters.length, each);
    for (const each of datatypes) {
      // The laws of a datatype with no values would contradict each other, and so prove anything.
      const sample = sorts.instance(
        each,
        each.parameters.map(() => BOOL),
      );
      if (!sorts.isInhabited(sample))
        fail("type", each.written, `the datatype \`${each.name}\` has no values`);
    }
    for (const each of datatypes) this.#datatype(each.written, each);
  }

  #datatype(name: Sexpr, datatype: Datatype): void {
    const { checker } = this;
    const { builder } = checker;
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
        index,
      });
    }
    for (const [index, { name: own, fields }] of datatype.constructors.entries()) {
      checker.symbols.declare(own, at(siblings, index));
      checker.testers.add(symbolOf(own), builder.tester(at(siblings, index)));
      for (const [position, { selector }] of fields.entries())
        checker.symbols.declare(
          selector,
          builder.selector(symbolOf(selector), selector, at(siblings, index), position),
        );
    }
    checker.constructors.set(datatype, siblings);
    this.#datatypes.push({ span: name, constructors: siblings });
  }
}

type Header = readonly [types: readonly SmtSort[], list: Sexpr, sort: Sexpr];
type Defining = readonly [name: Sexpr, header: Header, body: Sexpr];
