// The keys of a group of nested datatypes. Like its size, each is known by a law: it is the key of the value's layer.

import { apply, at, close } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { DERIVED_ORDER, INTERNAL } from "../../term/dictionaries.ts";
import type { Library } from "../../term/library.ts";
import { holds, NESTED, nestedType, unrolled } from "../../term/nesting.ts";
import { sortsOf } from "../../term/sorts.ts";
import { Substituter } from "../../term/substitute.ts";
import {
  construct,
  type Global,
  globalUse,
  node,
  type Term,
  TRIVIAL,
  type Variable,
  variable,
} from "../../term/term.ts";
import { alternatives, typeOf } from "../../term/typing.ts";

/** The key of a datatype's value, with its constructors numbered from `first`. `own` gives the keys of some fields. */
export type KeyOf = (
  value: Term,
  locals: readonly Variable[],
  first?: number,
  own?: (field: Variable) => Term | undefined,
) => Term;

export interface NestedKeys {
  readonly group: readonly Global[];
  /** The dictionaries of the group's type parameters. */
  readonly locals: readonly Variable[];
  readonly keys: readonly Global[];
  readonly laws: readonly Global[];
  /** The key of a layer, or of anything in one that holds members. */
  readonly onValue: (value: Term) => Term;
}

export function nestedKeys(library: Library, group: readonly Global[], keyOf: KeyOf): NestedKeys {
  const { module, parameters } = at(group, 0);
  const locals = parameters.map((each) => variable("order", "value", library.instance("Ord", each)));
  const [result, laws] = [library.call(`${INTERNAL}Key`), [] as Global[]];
  const values = group.map((each) => variable("x", "value", globalUse(each, parameters)));
  const blank = { module, parameters, body: undefined, constructors: [] };
  const keys = group.map(({ name }, position): Global => {
    const statement = close("pi", [...locals, at(values, position)], result);
    return { ...blank, name: `${name}${NESTED}key`, kind: "definition", statement, laws };
  });
  // All the constructors under a group are numbered in one run, so that the key of a tree tells its sort.
  const sorts = sortsOf(group);
  const onValue = (value: Term): Term => {
    const member = nestedType(typeOf(value))?.nesting.datatype;
    if (member !== undefined)
      return apply(globalUse(at(keys, group.indexOf(member)), parameters), ...locals, value);
    const earlier = sorts.slice(
      0,
      sorts.findIndex((each) => same(each, typeOf(value))),
    );
    const first = earlier.reduce((sum, each) => sum + (alternatives(each)?.length ?? 0), 0);
    return keyOf(value, locals, first, (field) => (holds(field.type, group) ? onValue(field) : undefined));
  };
  for (const [position, value] of values.entries()) {
    const renamer = new Substituter();
    const ghosts = [...locals, value].map((each) => renamer.rename(each, each.name, "ghost"));
    const claim = node("equal", result, onValue(value), onValue(unrolled(value, value.type)));
    laws.push({
      ...blank,
      name: `${at(keys, position).name}#equation`,
      kind: "theorem",
      statement: close("pi", ghosts, renamer.apply(claim)),
    });
  }
  return { group, locals, keys, laws, onValue };
}

/** The dictionary of the member at a position, given that its key is injective. */
export function nestedDictionary(
  library: Library,
  { group, locals, keys }: NestedKeys,
  position: number,
  injectivity: Term = TRIVIAL,
): Global {
  const datatype = at(group, position);
  const { module, name, parameters } = datatype;
  const result = library.instance("Ord", globalUse(datatype, parameters));
  const key = apply(globalUse(at(keys, position), parameters), ...locals);
  const parts = {
    statement: close("pi", locals, result),
    body: close("lambda", locals, apply(construct(result, 0), key, injectivity)),
  };
  return { module, name: name + DERIVED_ORDER, kind: "definition", parameters, ...parts, constructors: [] };
}
