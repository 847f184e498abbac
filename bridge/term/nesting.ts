// Nested and mutual datatypes. The bridge builds them and takes them apart as it does any other, but the kernel has
// none. There each is an abstract type, with an isomorphism to one layer of its constructors, and a size.

import { expose } from "./substitute.ts";
import { type Global, globalUse, isBinding, type Nesting, node, type Term } from "./term.ts";

/** After a datatype's name, it starts those of the declarations that serve it. */
export const NESTED = "#nested.";

export const LAWS = ["unroll_roll", "roll_unroll", "size#equation"] as const;

/** Whether a declaration's body is of no account, since the laws say all that there is to it. */
export function isAbstract({ name }: Global): boolean {
  return /#nested\.(?:roll|unroll|size|key)$/.test(name);
}

/** A nested datatype, with its type arguments. */
export function nestedType(type: Term): { nesting: Nesting; types: readonly Term[] } | undefined {
  const shape = expose(type);
  const nesting = shape.kind === "global" ? shape.global.nesting : undefined;
  return shape.kind === "global" && nesting?.datatype === shape.global
    ? { nesting, types: shape.operands }
    : undefined;
}

/** A value as one of its layer, if its type is nested. */
export function unrolled(value: Term, type: Term): Term {
  const nested = nestedType(type);
  return nested === undefined ? value : node("apply", globalUse(nested.nesting.unroll, nested.types), value);
}

/** The `x` of `unroll x`. */
export function rolledIn(term: Term): Term | undefined {
  const [callee, value] = term.kind === "apply" ? term.operands : [];
  return callee?.kind === "global" && callee.global.nesting?.unroll === callee.global ? value : undefined;
}

/** The nested datatypes that a type is made of, other than inside one another or inside a declaration. */
export function nestingsIn(type: Term): Nesting[] {
  const shape = expose(type);
  if (shape.sort !== "type" || shape.kind === "variable") return [];
  if (shape.kind === "global" && shape.global.nesting !== undefined) return [shape.global.nesting];
  return (isBinding(shape) ? [shape.operands[0].type, shape.operands[1]] : shape.operands).flatMap(
    nestingsIn,
  );
}

/** Whether a value of a type can hold one of a group. */
export function holds(type: Term, group: readonly Global[]): boolean {
  return nestingsIn(type).some((each) => each.group === group);
}

/** What a certificate has for a constructor of a nested datatype. */
export function builderOf(term: Term): Term | undefined {
  const nested = term.kind === "construct" ? nestedType(term.operands[0]) : undefined;
  const builder = term.kind === "construct" ? nested?.nesting.builders[term.index] : undefined;
  return builder && globalUse(builder, nested?.types);
}
