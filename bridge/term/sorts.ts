// The sorts of a nested group: the layers of its members, and then each type in them that holds members, such as `List Json`.

import { TermMap } from "./map.ts";
import { holds, nestedType } from "./nesting.ts";
import { type Global, globalUse, type Term } from "./term.ts";
import { alternatives } from "./typing.ts";

export function sortsOf(group: readonly Global[]): Term[] {
  const types: Term[] = group.flatMap(({ nesting, parameters }) =>
    nesting ? globalUse(nesting.layer, parameters) : [],
  );
  const seen = new TermMap<number>();
  for (const sort of types)
    for (const { type } of (alternatives(sort) ?? []).flatMap(({ fields }) => fields))
      if (holds(type, group) && nestedType(type) === undefined) seen.obtain(type, () => types.push(type));
  return types;
}
