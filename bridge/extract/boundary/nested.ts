// The test of a value of a nested or mutual datatype: one walk over it and over the lists, pairs and arrays between its nodes.

import { at } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isArray } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { nestedType } from "../../term/nesting.ts";
import { expose } from "../../term/substitute.ts";
import { isBinding, type Term, type Variable } from "../../term/term.ts";
import { layoutOf } from "../linker.ts";
import { casesOf } from "./forms.ts";

/** One constructor. That of a pair or a record has no tag. `sorts` says, for each of the `links`, which sort it is of. */
export interface Step {
  readonly tag: string;
  readonly fields: readonly string[];
  readonly links: readonly string[];
  readonly sorts: readonly number[];
  /** The fields that are not links, ghosts and proofs too. */
  readonly variables: readonly Variable[];
}

/** The types that a walk goes through, the given one first. For an array there is the sort of its elements. */
export function sortsUnder(root: Term): (readonly Step[] | number)[] {
  const { nesting, types: parameters = [] } = nestedType(root) ?? {};
  // A type argument may hold the same datatype, but never at the same arguments.
  const isLink = (type: Term): boolean => {
    const [shape, nested] = [expose(type), nestedType(type)];
    if (nested !== undefined)
      return (
        nested.nesting.group === nesting?.group &&
        nested.types.every((each, position) => same(each, at(parameters, position)))
      );
    return (
      shape.sort === "type" &&
      (isBinding(shape) ? [shape.operands[0].type, shape.operands[1]] : shape.operands).some(isLink)
    );
  };
  const [types, positions] = [[] as Term[], new TermMap<number>()];
  const sortOf = (type: Term): number => positions.obtain(type, () => types.push(expose(type)) - 1);
  const sorts: (readonly Step[] | number)[] = [];
  for (sortOf(root); sorts.length < types.length; ) {
    const type = at(types, sorts.length);
    const stepOf = (fields: readonly Variable[], index: number): Step => {
      const { tag, properties } =
        type.kind === "sigma" ? { tag: "", properties: ["0", "1"] } : layoutOf(type, index);
      const links = fields.filter((each) => isLink(each.type));
      const variables = fields.filter((each) => !links.includes(each));
      const keys = (own: readonly Variable[]): string[] =>
        own.flatMap((each) => properties[fields.indexOf(each)] ?? []);
      return {
        tag,
        fields: keys(variables),
        links: keys(links),
        sorts: links.map((each) => sortOf(each.type)),
        variables,
      };
    };
    sorts.push(
      isArray(type)
        ? sortOf(at(type.operands, 0))
        : casesOf(type).map(({ fields }, index) => stepOf(fields, index)),
    );
  }
  return sorts;
}
