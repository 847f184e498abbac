// Reads the declarations and the claims of a script, in any dialect.

import { Failure, fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import type { Builder } from "./builder.ts";
import { SortChecker } from "./checker.ts";
import { type Command, type Dialect, isDeclaration, namesIn } from "./commands.ts";
import { exactly, isWord, itemsOf, type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, type Datatype, readDatatypes, type SmtSort, sorted } from "./sorts.ts";
import {
  type Claim,
  type Constructor,
  type Definition,
  definitionOf,
  isOperation,
  type Problem,
  type Term,
} from "./tree.ts";

export function readProblem(
  commands: readonly Command[],
  dialect: Dialect,
): { problem: Problem; builder: Builder } {
  const checker = new SortChecker(dialect);
  const reader = new Reader(checker);
  for (const command of commands) reader.read(command);
  const problem = { ...reader.found, isGround: !checker.hasQuantifiers };
  return { problem: dialect === "first-order" ? problem : withConjecture(problem), builder: checker.builder };
}

/** With no `prove`, the conjecture is what an assertion denies: the last universal one, or else the last. */
function withConjecture(problem: Problem): Problem {
  const deniedBy = ({ formula }: Claim) => at(formula.operands, 0);
  const [own] = problem.conjectures;
  if (own !== undefined)
    return { ...problem, assumptions: problem.assumptions.map(monomorphic), span: own.span };
  const denials = problem.assumptions.filter(({ formula }) => isOperation(formula, "¬"));
  const denial =
    denials.findLast(({ types }) => types.length > 0) ??
    denials.findLast((each) => deniedBy(each).kind === "∀") ??
    denials.at(-1);
  if (denial === undefined) return problem;
  const assumptions = problem.assumptions.filter((each) => each !== denial).map(monomorphic);
  return {
    ...problem,
    assumptions,
    conjectures: [{ ...denial, formula: deniedBy(denial) }],
    span: denial.span,
  };
}

function monomorphic(assumption: Claim): Claim {
  if (assumption.types.length === 0) return assumption;
  return fail("unsupported", assumption.span, "an assumption with sort parameters is not supported");
}

const DECLARATIONS = /^(?:de(?:clare|fine)-(?:sort|const|fun)|declare-datatypes?|define-funs?-rec)$/;

class Reader {
  readonly checker: SortChecker;
  readonly found = {
    datatypes: [] as Datatype[],
    definitions: [] as Definition[],
    assumptions: [] as Claim[],
    conjectures: [] as Claim[],
    omitted: undefined as string | undefined,
    span: { start: 0, end: 0 },
  };

  constructor(checker: SortChecker) {
    this.checker = checker;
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
      if (command.name.endsWith("-rec")) this.found.omitted ??= symbolOf(name);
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
    const { assumptions, conjectures } = this.found;
    switch (keyword) {
      case "prove":
        conjectures.push(this.#claim(whole, keyword));
        break;
      case "assert":
        assumptions.push(monomorphic(this.#claim(whole, keyword)));
        break;
      case "assert-not": {
        const claim = this.#claim(whole, keyword);
        assumptions.push({ ...claim, formula: builder.of("¬", claim.formula) });
        break;
      }
      case "check-sat-assuming":
        for (const each of itemsOf(exactly(whole, 2, "(check-sat-assuming (term…))")[1]))
          assumptions.push({ types: [], formula: this.#formula(each), span: each });
        this.found.span = whole;
        break;
      case "check-sat":
        this.found.span = whole;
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
        const [types, inner] = this.#generic(sort);
        this.#opaque(name, types, [], inner);
        break;
      }
      case "declare-fun": {
        const [, name = whole, ...rest] = itemsOf(whole);
        const [types, domain, sort] = this.#signature(whole, rest, "(declare-fun name (sort…) sort)");
        this.#opaque(name, types, itemsOf(domain), sort);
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
        const form = `(${keyword} name ((name sort)…) sort term)`;
        const signature = this.#signature(whole, rest.slice(0, -1), form);
        this.#define([[name, signature, at(rest, rest.length - 1)]], keyword === "define-fun-rec");
        break;
      }
      case "define-funs-rec":
        this.#define(this.#mutual(whole), true);
        break;
      default:
        fail("unsupported", whole, `the command \`${keyword}\` is not supported`);
    }
  }

  #mutual(whole: Sexpr): Defining[] {
    const [, heads, bodies] = exactly(whole, 3, "(define-funs-rec ((name ((name sort)…) sort)…) (term…))");
    if (itemsOf(heads).length !== itemsOf(bodies).length)
      fail("syntax", whole, "expected a body for each function");
    return itemsOf(heads).map((head, index) => {
      // The parameters stand around the whole head, or after its name.
      const [types, inner] = this.#generic(head);
      const [name = head, ...rest] = itemsOf(inner);
      const [own, list, sort] = this.#signature(head, rest, "(name ((name sort)…) sort)");
      return [name, [[...types, ...own], list, sort], at(itemsOf(bodies), index)];
    });
  }

  #bind(types: readonly SmtSort[]): void {
    this.checker.parameters = new Map(types.map((type) => [type.name, type]));
  }

  #parameters(names: readonly string[], span: Span): SmtSort[] {
    if (new Set(names).size < names.length) fail("scope", span, "a sort parameter is bound twice");
    return names.map((name) => this.checker.builder.sorts.parameter(name));
  }

  /** Takes off any `(par (name…) …)`, and leaves those parameters bound. */
  #generic(expression: Sexpr): [types: readonly SmtSort[], inner: Sexpr] {
    if (expression.kind !== "list" || !isWord(expression.items[0], "par")) return [[], expression];
    const [, names, inner] = exactly(expression, 3, "(par (name…) …)");
    const types = this.#parameters(itemsOf(names).map(symbolOf), names);
    this.#bind(types);
    return [types, inner];
  }

  #claim(whole: Sexpr, keyword: string): Claim {
    const [types, inner] = this.#generic(exactly(whole, 2, `(${keyword} term)`)[1]);
    return { types, formula: this.#formula(inner), span: whole };
  }

  #formula(expression: Sexpr): Term {
    return sorted(expression, BOOL, this.checker.read(expression));
  }

  /** `(…) sort`, or `(par (name…) ((…) sort))` */
  #signature(whole: Sexpr, items: readonly Sexpr[], form: string): Header {
    const [first, second] = items;
    if (first === undefined || items.length > 2) fail("syntax", whole, `expected \`${form}\``);
    if (second !== undefined) return [[], first, second];
    if (!isWord(itemsOf(first)[0], "par")) fail("syntax", whole, `expected \`${form}\``);
    const [types, inner] = this.#generic(first);
    return [types, ...exactly(inner, 2, "((…) sort)")];
  }

  #opaque(name: Sexpr, types: readonly SmtSort[], parts: readonly Sexpr[], sort: Sexpr): void {
    const { checker } = this;
    const head = { name: symbolOf(name), span: name, types, domain: parts.map((each) => checker.sort(each)) };
    checker.symbols.declare(name, { ...head, kind: "opaque", sort: checker.sort(sort) });
  }

  #define(group: readonly Defining[], isRecursive: boolean): void {
    const { checker } = this;
    const all = group.map(([name, [types, list, sort], body]) => {
      this.#bind(types);
      const bindings = checker.variables(list);
      const variables = bindings.map(([, variable]) => variable);
      const head = { name: symbolOf(name), span: name, types, sort: checker.sort(sort) };
      const definition = definitionOf(head, variables);
      if (isRecursive) checker.symbols.declare(name, definition);
      return { name, definition, bindings, body };
    });
    for (const { name, definition, bindings, body } of all) {
      this.#bind(definition.types);
      definition.body = sorted(body, definition.sort, checker.under(bindings, body, definition.sort));
      if (!isRecursive) checker.symbols.declare(name, definition);
    }
    this.found.definitions.push(...all.map(({ definition }) => definition));
  }

  #group(datatypes: readonly Datatype[]): void {
    const { sorts } = this.checker.builder;
    for (const each of datatypes) sorts.declare(each.written, each.parameters.length, each);
    for (const each of datatypes) {
      // The laws of a datatype with no values would contradict each other, and so prove anything.
      const samples = each.parameters.map(() => BOOL);
      if (!sorts.isInhabited(sorts.instance(each, samples)))
        fail("type", each.written, `the datatype \`${each.name}\` has no values`);
    }
    for (const each of datatypes) this.#datatype(each);
  }

  #datatype(datatype: Datatype): void {
    const { builder, symbols, testers } = this.checker;
    const types = this.#parameters(datatype.parameters, datatype.written);
    const sort = builder.sorts.instance(datatype, types);
    const constructors = datatype.constructors.map(({ name, fields }, index): Constructor => {
      const domain = at(builder.sorts.fieldsOf(sort), index);
      const selectors = fields.map(({ selector }) => symbolOf(selector));
      return { kind: "constructor", name: symbolOf(name), span: name, types, domain, sort, index, selectors };
    });
    builder.constructors.set(datatype, constructors);
    for (const variant of constructors) {
      const { name, fields } = at(datatype.constructors, variant.index);
      symbols.declare(name, variant);
      testers.add(variant.name, builder.inspector(variant, name));
      for (const [position, { selector }] of fields.entries())
        symbols.declare(selector, builder.inspector(variant, selector, position));
    }
    this.found.datatypes.push(datatype);
  }
}

type Header = readonly [types: readonly SmtSort[], list: Sexpr, sort: Sexpr];
type Defining = readonly [name: Sexpr, header: Header, body: Sexpr];
