// The size of a value: the measure behind structural recursion, and behind the absence of cycles.

import { at, motive, successor } from "../../term/build.ts";
import { isNat, type Library } from "../../term/library.ts";
import { NAT, type Term, ZERO } from "../../term/term.ts";
import { alternatives, eliminate, typeOf } from "../../term/typing.ts";

/**
 * A number itself; how many constructors with recursive fields a datatype's value has; or the size of what
 * a subset or a union holds. Nothing for a value of any other type.
 */
export function sizeOf(library: Library, value: Term): Term | undefined {
  const type = typeOf(value);
  if (isNat(type)) return value;
  const shapes = alternatives(type) ?? [];
  const constant = motive(type, () => NAT);
  if (shapes.some(({ recursive }) => recursive.length > 0)) {
    return eliminate(constant, value, shapes, (_, results: readonly Term[]) =>
      results.length === 0 ? ZERO : successor(results.reduce((sum, each) => library.call("add", sum, each))),
    );
  }
  const contents =
    shapes[0]?.value.kind === "pair" ? shapes[0].fields.filter(({ mode }) => mode === "value") : [];
  const inner = contents.length === 1 ? sizeOf(library, at(contents, 0)) : undefined;
  return inner && eliminate(constant, value, shapes, () => inner);
}
