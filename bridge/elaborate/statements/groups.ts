// Reads a `mutual` group. Its functions are the parts of one recursor, whose value is a tuple of them.

import { applyAll, at, close, motive } from "../../term/build.ts";
import { settle } from "../../term/substitute.ts";
import {
  ENOUGH_FUEL,
  type Global,
  NAT,
  node,
  type Term,
  TRIVIAL,
  type Variable,
  variable,
} from "../../term/term.ts";
import { product, projection, tuple } from "../../term/tuples.ts";
import { bindAround } from "../binders.ts";
import type { Elaborator, Recursive } from "../elaborator.ts";
import type { Naming } from "../scope.ts";

export function readGroup(
  { output }: Elaborator,
  group: readonly Recursive[],
  parameters: readonly Variable[],
): void {
  const types = group.map((member) => bindAround("pi", member.parameters, member.result));
  const kind = at(types, 0).sort === "type" ? "definition" : "theorem";
  const recursor = kind === "definition" ? recursorOf(group, types) : undefined;
  const settled = new Map<Term, Term>();
  for (const [position, { syntax }] of group.entries()) {
    output.add((): { global: Global } => {
      const statement = settle(at(types, position), settled);
      const body = recursor && settle(projection(types, recursor, position), settled);
      const [{ module }, { name }] = [output, syntax.name];
      return { global: { module, name, kind, parameters, statement, body, constructors: [] } };
    });
  }
}

/** It has no value when its fuel runs out. If it has one at all, that does not depend on the fuel. */
function recursorOf(group: readonly Recursive[], types: readonly Term[]): Term {
  const self = variable("", "value", product(types));
  const names = group.map(({ syntax, parameters }, position): Naming => {
    const call = (values: readonly Term[]): Term => applyAll(projection(types, self, position), values);
    return [
      syntax.name.name,
      { kind: "recursive", type: at(types, position), arity: parameters.length, call },
    ];
  });
  const bodies = group.map(({ parameters, body }) => {
    const term = body(names);
    // The headings are compared as the members' types.
    for (const each of parameters) each.isAnnotated = false;
    return close("lambda", parameters, term);
  });
  const none = tuple(
    types,
    types.map((type) => node("absurd", type, TRIVIAL)),
  );
  const some = close("bind", [variable("", "ghost", NAT), self], tuple(types, bodies));
  return node(
    "natrec",
    motive(NAT, () => self.type),
    ENOUGH_FUEL,
    none,
    some,
  );
}
