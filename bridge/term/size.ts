// The size of a value: the measure behind structural recursion, and behind the absence of cycles.

import { apply, at, motive, successor } from "./build.ts";
import { isNat, type Library, libraryName } from "./library.ts";
import { holds, nestedType, nestingsIn } from "./nesting.ts";
import { expose } from "./substitute.ts";
import { type Global, globalUse, NAT, node, type Term, variable, ZERO } from "./term.ts";
import { alternatives, eliminate, typeOf } from "./typing.ts";

/**
 * A number itself; how many constructors with recursive fields a datatype's value has; or the size of what
 * a subset or a union holds. In a value that holds nested datatypes, those of the latest group count too.
 * Nothing for a value of any other type.
 */
export function sizeOf(library: Library, value: Term): Term | undefined {
  const type = typeOf(value);
  if (isNat(type)) return value;
  const shapes = alternatives(type) ?? [];
  const constant = motive(type, () => NAT);
  const contents =
    shapes[0]?.value.kind === "pair" ? shapes[0].fields.filter(({ mode }) => mode === "value") : [];
  if (contents.length === 1) {
    const inner = sizeOf(library, at(contents, 0));
    return inner && eliminate(constant, value, shapes, () => inner);
  }
  const [latest] = nestingsIn(type).sort((one, other) => other.rank - one.rank);
  return latest && shapes.length > 0 ? weightOf(library, value, latest.group) : nodesOf(library, value);
}

/** How many constructors with recursive fields a value has, if its type has any. */
export function nodesOf(library: Library, value: Term): Term | undefined {
  const type = typeOf(value);
  const shapes = alternatives(type) ?? [];
  if (shapes.every(({ recursive }) => recursive.length === 0)) return undefined;
  return eliminate(
    motive(type, () => NAT),
    value,
    shapes,
    (_, results) => above(library, results),
  );
}

/** The size of a constructor whose parts have these. */
export function above(library: Library, parts: readonly Term[]): Term {
  return parts.length === 0 ? ZERO : successor(parts.reduce((sum, each) => library.call("add", sum, each)));
}

/** The size of a value whose type holds members of a group. It counts each of them, and each constructor above one. */
export function weightOf(library: Library, value: Term, group: readonly Global[]): Term {
  const type = expose(typeOf(value));
  const nested = nestedType(type);
  if (nested !== undefined) return apply(globalUse(nested.nesting.size, nested.types), value);
  if (libraryName(type) === "List") {
    const element = variable("", "value", at(type.operands, 0));
    const own = weightOf(library, element, group);
    const weigh = nestedType(element.type) ? at(own.operands, 0) : node("lambda", element, own);
    return apply(library.instance("List.weight", element.type), weigh, value);
  }
  const shapes = alternatives(type);
  if (shapes === undefined) return ZERO;
  return eliminate(
    motive(type, () => NAT),
    value,
    shapes,
    ({ fields, recursive }, results) => {
      const parts = fields.flatMap((field, position) => {
        if (recursive.includes(position)) return at(results, recursive.indexOf(position));
        return field.mode === "value" && holds(field.type, group) ? weightOf(library, field, group) : [];
      });
      return above(library, parts);
    },
  );
}
