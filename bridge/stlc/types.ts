// The types of λstlc. Each is made once, so two types are the same exactly when they are one object.

import type { Name } from "../../kernel/decode.ts";
import { at } from "../term/build.ts";

export interface TypeVariable {
  readonly kind: "variable";
  readonly name: string;
}

export type Former = "function" | "product" | "sum";

export type Type =
  | TypeVariable
  | { readonly kind: "unit" }
  | { readonly kind: "nat" }
  | { readonly kind: Former; readonly left: Type; readonly right: Type }
  | { readonly kind: "data"; readonly datatype: Datatype; readonly types: readonly Type[] };

/** One way to inhabit a type. A field is recursive if it has that same type. */
export interface Alternative {
  readonly name: string;
  readonly fields: readonly { readonly name: string; readonly type: Type }[];
}

export interface Datatype extends Name {
  readonly parameters: readonly TypeVariable[];
  readonly constructors: readonly Alternative[];
}

export const UNIT_TYPE: Type = { kind: "unit" };
export const NAT: Type = { kind: "nat" };

/** A trie of the types made so far, by their parts. */
interface Made {
  readonly next: WeakMap<object, Made>;
  type?: Type;
}

function root(): Made {
  return { next: new WeakMap() };
}

const MADE = { function: root(), product: root(), sum: root(), data: root() };

function intern(start: Made, parts: readonly object[], type: Type): Type {
  let made = start;
  for (const part of parts) {
    const next = made.next.get(part) ?? root();
    made.next.set(part, next);
    made = next;
  }
  made.type ??= type;
  return made.type;
}

export function formed(kind: Former, left: Type, right: Type): Type {
  return intern(MADE[kind], [left, right], { kind, left, right });
}

export function dataType(datatype: Datatype, types: readonly Type[]): Type {
  return intern(MADE.data, [datatype, ...types], { kind: "data", datatype, types });
}

/** A type with the `types` in place of the `parameters`. */
export function instantiateType(type: Type, parameters: readonly Type[], types: readonly Type[]): Type {
  if (parameters.length === 0) return type;
  const done = new Map(parameters.map((parameter, position) => [parameter, at(types, position)]));
  const visit = (part: Type): Type => {
    const result = done.get(part) ?? inside(part);
    done.set(part, result);
    return result;
  };
  const inside = (part: Type): Type => {
    if (part.kind === "data") return dataType(part.datatype, part.types.map(visit));
    return "left" in part ? formed(part.kind, visit(part.left), visit(part.right)) : part;
  };
  return visit(type);
}

/** The branches that `cases` needs for a type, in order; nothing if it does not take the type apart. */
export function alternativesOf(type: Type): readonly Alternative[] | undefined {
  const holding = (name: string, field: Type): Alternative => ({ name, fields: [{ name: "", type: field }] });
  switch (type.kind) {
    case "sum":
      return [holding("inl", type.left), holding("inr", type.right)];
    case "nat":
      return [{ name: "0", fields: [] }, holding("succ", NAT)];
    case "data": {
      const { parameters, constructors } = type.datatype;
      return constructors.map(({ name, fields }) => ({
        name,
        fields: fields.map((field) => ({
          ...field,
          type: instantiateType(field.type, parameters, type.types),
        })),
      }));
    }
    default:
      return undefined;
  }
}
