// The commands of a script, down to the assertions that its one `check-sat` is about.

import { fail } from "../../syntax/failure.ts";
import type { Span } from "../../syntax/source.ts";
import { at } from "../../term/build.ts";
import type { Law } from "./datatypes.ts";
import { Expressions } from "./expressions.ts";
import { Lifting } from "./lifting.ts";
import { exactly, itemsOf, readCommands, type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, readDatatype } from "./sorts.ts";
import type { Node } from "./terms.ts";

export interface Script {
  readonly assertions: readonly Node[];
  readonly laws: readonly Law[];
  /** Of the `check-sat`, if there is one. */
  readonly span: Span;
}

/** `:status` is among what these set, and is never read. */
const IGNORED = /^(?:set-(?:logic|info|option)|get-[a-z-]+|echo)$/;
const UNSUPPORTED = /^(?:push|pop|reset|reset-assertions|define-funs?-rec|declare-codatatypes?)$/;

export function readScript(text: string): Script {
  const expressions = new Expressions();
  const assertions: Node[] = [];
  let query: Span | undefined;
  for (const command of readCommands(text)) {
    const head = itemsOf(command)[0] ?? command;
    const name = symbolOf(head);
    if (name === "exit") break;
    if (IGNORED.test(name)) continue;
    if (UNSUPPORTED.test(name)) fail("unsupported", head, `\`${name}\` is not supported`);
    if (query !== undefined)
      fail("unsupported", head, "a script with more after its `check-sat` is not supported");
    if (name === "assert") assertions.push(expressions.sorted(exactly(command, 2, "(assert term)")[1], BOOL));
    else if (name === "check-sat") query = command;
    else if (name === "check-sat-assuming") {
      for (const each of itemsOf(exactly(command, 2, "(check-sat-assuming (term…))")[1]))
        assertions.push(expressions.sorted(each, BOOL));
      query = command;
    } else declare(expressions, name, command);
  }
  const lifting = new Lifting(expressions.terms);
  const lifted = assertions.map((assertion) => lifting.apply(assertion));
  return {
    assertions: lifted,
    laws: expressions.datatypes.laws(lifted),
    span: query ?? { start: 0, end: 0 },
  };
}

function arityOf(expression: Sexpr | undefined): number {
  if (expression === undefined) return 0;
  return expression.kind === "numeral" && expression.text.length < 3
    ? Number(expression.text)
    : fail("syntax", expression, "expected a number of parameters");
}

function declare(expressions: Expressions, keyword: string, command: Sexpr): void {
  const { sorts, terms } = expressions;
  const define = (name: Sexpr, list: readonly Sexpr[], sort: Sexpr, body: Sexpr): void => {
    const bindings = list
      .map((each) => exactly(each, 2, "(name sort)"))
      .map(
        ([own, written]) => [own, terms.call({ name: "", domain: [], sort: sorts.read(written) })] as const,
      );
    const value = expressions.sorted(body, sorts.read(sort), expressions.under(bindings, body));
    expressions.declare(name, { kind: "defined", parameters: bindings.map(([, each]) => each), body: value });
  };
  const introduce = (name: Sexpr, domain: readonly Sexpr[], sort: Sexpr): void =>
    expressions.declare(name, {
      kind: "declared",
      symbol: {
        name: symbolOf(name),
        domain: domain.map((each) => sorts.read(each)),
        sort: sorts.read(sort),
      },
    });
  switch (keyword) {
    case "declare-sort":
      sorts.declare(itemsOf(command)[1] ?? command, arityOf(itemsOf(command)[2]));
      break;
    case "define-sort": {
      const [, name, parameters, body] = exactly(command, 4, "(define-sort name (parameter…) sort)");
      sorts.define(name, itemsOf(parameters).map(symbolOf), body);
      break;
    }
    case "declare-const": {
      const [, name, sort] = exactly(command, 3, "(declare-const name sort)");
      introduce(name, [], sort);
      break;
    }
    case "declare-fun": {
      const [, name, domain, sort] = exactly(command, 4, "(declare-fun name (sort…) sort)");
      introduce(name, itemsOf(domain), sort);
      break;
    }
    case "define-const": {
      const [, name, sort, body] = exactly(command, 4, "(define-const name sort term)");
      define(name, [], sort, body);
      break;
    }
    case "define-fun": {
      const [, name, parameters, sort, body] = exactly(
        command,
        5,
        "(define-fun name ((name sort)…) sort term)",
      );
      define(name, itemsOf(parameters), sort, body);
      break;
    }
    case "declare-datatype": {
      const [, name, body] = exactly(command, 3, "(declare-datatype name (constructor…))");
      declareDatatypes(expressions, [[name, body]]);
      break;
    }
    case "declare-datatypes": {
      const [, heads, bodies] = exactly(command, 3, "(declare-datatypes ((name arity)…) ((constructor…)…))");
      if (itemsOf(heads).length !== itemsOf(bodies).length)
        fail("syntax", command, "expected a `(name arity)` for each datatype, as in SMT-LIB 2.6");
      declareDatatypes(
        expressions,
        itemsOf(heads).map((head, index) => [
          exactly(head, 2, "(name arity)")[0],
          at(itemsOf(bodies), index),
        ]),
      );
      break;
    }
    default:
      fail("unsupported", command, `the command \`${keyword}\` is not supported`);
  }
}

function declareDatatypes(
  expressions: Expressions,
  group: readonly (readonly [name: Sexpr, body: Sexpr])[],
): void {
  const { sorts, datatypes } = expressions;
  const all = group.map(([name, body]) => ({ name, datatype: readDatatype(name, body) }));
  for (const { name, datatype } of all) sorts.declare(name, datatype.parameters.length, datatype);
  for (const { name, datatype } of all) {
    // The laws of a datatype with no values would contradict each other, and so prove anything.
    const sample = sorts.instance(
      datatype,
      datatype.parameters.map(() => BOOL),
    );
    if (!datatypes.isInhabited(sample)) fail("type", name, `the datatype \`${datatype.name}\` has no values`);
    for (const [index, { name: own, fields }] of datatype.constructors.entries()) {
      expressions.declare(own, { kind: "constructor", datatype, index });
      for (const [position, { selector }] of fields.entries())
        expressions.declare(selector, { kind: "selector", datatype, index, position });
    }
  }
}
