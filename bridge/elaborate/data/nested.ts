// What a group of nested or mutual datatypes states. Each is isomorphic to one layer of its constructors, and has a
// size that exceeds those of its parts. Only the finite trees over the constructors are like that, so nothing need be
// known of how a certificate represents them.

import { apply, at, close } from "../../term/build.ts";
import type { Library } from "../../term/library.ts";
import { LAWS, NESTED } from "../../term/nesting.ts";
import { sizeOf } from "../../term/size.ts";
import { substitute } from "../../term/substitute.ts";
import {
  type Global,
  globalUse,
  NAT,
  type Nesting,
  node,
  type Term,
  UNIT_TYPE,
  type Variable,
  variable,
  ZERO,
} from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";
import type { Draft } from "../output.ts";

/** In the constructors of the `drafts`, the variables `selves` stand for the members of the group. */
export function nestedGroup(
  library: Library,
  drafts: readonly Global[],
  selves: readonly Variable[],
): Nesting[] {
  const whole: Global[] = [];
  const group = drafts.map((draft): Draft => ({ ...draft, laws: whole }));
  const uses = group.map((each) => globalUse(each, each.parameters));
  const rank = variable("", "type").serial;
  const all = group.map((datatype, position) => {
    const { module, name, parameters, constructors: written } = datatype;
    const declare = (suffix: string, kind: Global["kind"], statement: Term, body?: Term): Draft => ({
      ...{ module, name: name + NESTED + suffix, kind },
      ...{ parameters, statement, body, constructors: [] },
    });
    const constructorsAt = (result: (self: Variable) => Term): Global["constructors"] =>
      written.map(({ name, self, type }) => ({
        name,
        self,
        type: withResult(substitute(type, selves, uses), result(self)),
      }));
    const layer = {
      ...declare("layer", "datatype", UNIT_TYPE),
      constructors: constructorsAt((self) => self),
    };
    const [own, opened] = [at(uses, position), globalUse(layer, parameters)];
    datatype.constructors = constructorsAt(() => own);
    const arrow = (domain: Term, range: Term): Term => node("pi", variable("", "value", domain), range);
    const [roll, unroll] = [
      declare("roll", "definition", arrow(opened, own)),
      declare("unroll", "definition", arrow(own, opened)),
    ];
    const size = declare("size", "definition", arrow(own, NAT));
    const call = (callee: Global, value: Term): Term => apply(globalUse(callee, parameters), value);
    const builders = (alternatives(opened) ?? []).map(({ name, fields, value }) =>
      declare(
        `make.${name}`,
        "definition",
        close("pi", fields, own),
        close("lambda", fields, call(roll, value)),
      ),
    );
    const laws: Global[] = [];
    const nesting = { datatype, group, rank, layer, roll, unroll, size, builders, laws, lemmas: [] };
    for (const each of [datatype, layer, unroll, ...builders]) each.nesting = nesting;
    const law = (
      suffix: string,
      type: Term,
      left: (value: Term) => Term,
      right = (value: Term) => value,
    ): void => {
      const value = variable("x", "ghost", type);
      laws.push(
        declare(
          suffix,
          "theorem",
          node("pi", value, node("equal", typeOf(left(value)), left(value), right(value))),
        ),
      );
    };
    // The size of a layer speaks of every member.
    const state = (): Nesting => {
      law(LAWS[0], opened, (value) => call(unroll, call(roll, value)));
      law(LAWS[1], own, (value) => call(roll, call(unroll, value)));
      law(
        LAWS[2],
        own,
        (value) => call(size, value),
        (value) => sizeOf(library, call(unroll, value)) ?? ZERO,
      );
      whole.push(...laws);
      return nesting;
    };
    return state;
  });
  return all.map((state) => state());
}

function withResult(type: Term, result: Term): Term {
  return type.kind === "pi" ? node("pi", type.operands[0], withResult(type.operands[1], result)) : result;
}
