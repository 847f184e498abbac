// The types of λstlc. Each is made once, so two types are the same exactly when they are one object.

import type { Name } from "../../kernel/decode.ts";
import { at } from "../term/build.ts";
import { obtain } from "../term/memo.ts";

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
interface Trie {
  readonly next: WeakMap<object, Trie>;
  type?: Type;
}

function emptyTrie(): Trie {
  return { next: new WeakMap() };
}

/** Per thread, since `===` on types is equality only among those of one table. A type dies with its parts. */
const INTERNED = { function: emptyTrie(), product: emptyTrie(), sum: emptyTrie(), data: emptyTrie() };

function intern(root: Trie, parts: readonly object[], type: Type): Type {
  const leaf = parts.reduce<Trie>((trie, part) => obtain(trie.next, part, emptyTrie), root);
  leaf.type ??= type;
  return leaf.type;
}

export function formed(kind: Former, left: Type, right: Type): Type {
  return intern(INTERNED[kind], [left, right], { kind, left, right });
}

export function dataType(datatype: Datatype, types: readonly Type[]): Type {
  return intern(INTERNED.data, [datatype, ...types], { kind: "data", datatype, types });
}

/** A type with the `types` in place of the `parameters`. */
export function instantiateType(type: Type, parameters: readonly Type[], types: readonly Type[]): Type {
  if (parameters.length === 0) return type;
  const done = new Map(parameters.map((parameter, position) => [parameter, at(types, position)]));
  const visit = (part: Type): Type => obtain(done, part, () => inside(part));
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
