// A datatype that is being declared may stand only where a value of it is held, and nothing is said of that value.
// Then the size of a nested datatype counts every value of it that another holds.

import { libraryName } from "../../term/library.ts";
import { TermMap } from "../../term/map.ts";
import { contains, expose, mentions } from "../../term/substitute.ts";
import type { Term, Variable } from "../../term/term.ts";
import { alternatives } from "../../term/typing.ts";

export type Misplacement = "negative" | "collection" | "ghost" | "dependent" | "nested" | "function";

/** What is wrong with how the `selves` occur in one of a constructor's fields. `seen` has the types that are in order. */
export function misplacement(
  field: Variable,
  fields: readonly Variable[],
  selves: readonly Variable[],
  seen: TermMap<true> = new TermMap(),
): Misplacement | undefined {
  const [{ type, mode }, shape] = [field, expose(field.type)];
  const holding = fields.filter((each) => each.type.sort === "type" && mentions(each.type, selves));
  if (!mentions(type, [...selves, ...holding])) return undefined;
  const isNegative = (part: Term): boolean => {
    const product = expose(part);
    return product.kind === "pi" && product.sort === "type" && mentions(product.operands[0].type, selves);
  };
  if (contains(type, -1, isNegative)) return "negative";
  if (["Set", "Map"].includes(libraryName(shape) ?? "")) return "collection";
  if (mode === "ghost") return "ghost";
  if (mode === "proof" || mentions(type, fields)) return "dependent";
  if (shape.kind === "variable" || seen.get(shape)) return undefined;
  if (shape.kind === "global" && shape.global.nesting !== undefined) return "nested";
  seen.add(shape, true);
  const shapes = alternatives(shape);
  if (shapes === undefined) return "function";
  return shapes.flatMap(({ fields: all }) =>
    all.flatMap((each) => misplacement(each, all, selves, seen) ?? []),
  )[0];
}
