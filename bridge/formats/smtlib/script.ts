// The commands of a script, down to the assertions that its one `check-sat` is about.

import type { Span } from "../../syntax/source.ts";
import { type Command, datatypesOf, declareSort, refuseCommand } from "./commands.ts";
import type { Law } from "./datatypes.ts";
import { Expressions } from "./expressions.ts";
import { Lifting } from "./lifting.ts";
import { exactly, itemsOf, type Sexpr, symbolOf } from "./reader.ts";
import { BOOL, type Datatype } from "./sorts.ts";
import type { Node } from "./terms.ts";

export interface Script {
  readonly assertions: readonly Node[];
  readonly laws: readonly Law[];
  /** Whether there is no quantifier. The instances of the laws then decide the assertions. */
  readonly isGround: boolean;
  /** Of the `check-sat`, if there is one. */
  readonly span: Span;
}

export function readScript(commands: readonly Command[]): Script {
  const expressions = new Expressions();
  const assertions: Node[] = [];
  let query: Span | undefined;
  for (const { name, whole: command } of commands) {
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
  const isGround = !expressions.terms.hasQuantifiers;
  return {
    assertions: lifted,
    laws: expressions.datatypes.laws(lifted, isGround),
    isGround,
    span: query ?? { start: 0, end: 0 },
  };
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
    case "define-sort":
      declareSort(sorts, { name: keyword, whole: command });
      break;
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
    case "declare-datatype":
    case "declare-datatypes":
      for (const { datatype } of datatypesOf(sorts, { name: keyword, whole: command }))
        declareConstructors(expressions, datatype);
      break;
    default:
      refuseCommand({ name: keyword, whole: command });
  }
}

function declareConstructors(expressions: Expressions, datatype: Datatype): void {
  for (const [index, { name, fields }] of datatype.constructors.entries()) {
    expressions.declare(name, { kind: "constructor", datatype, index });
    for (const [position, { selector }] of fields.entries())
      expressions.declare(selector, { kind: "selector", datatype, index, position });
  }
}
