// Dictionaries: the hidden arguments that `[A: Eq]` and `[A: Ord]` stand for. stdlib/keys.ert defines them.

import { applyAll, type Spine, spine } from "./build.ts";
import { libraryName } from "./library.ts";
import { GENERATED } from "./names.ts";
import { expose } from "./substitute.ts";
import type { Term, Variable } from "./term.ts";

export type Constraint = "Eq" | "Ord";

/** Starts each of the library's names that only the library, and a written-out proof, can use. */
export const INTERNAL = "Internal.";

/** Ends the name of the dictionary that is derived for a datatype of the user's. */
export const DERIVED_ORDER = `${GENERATED}dictionary`;

/** What a type asks for, and of which type, if it is the type of a dictionary. */
export function constraintOf(type: Term): { constraint: Constraint; subject: Term } | undefined {
  const [name, subject] = [libraryName(type), type.operands[0]];
  return subject !== undefined && (name === "Eq" || name === "Ord")
    ? { constraint: name, subject }
    : undefined;
}

export function isDictionaryType(type: Term): boolean {
  return constraintOf(type) !== undefined;
}

/** The parameters of a function or a theorem, in the order in which it takes them. */
export function dictionariesFirst(parameters: readonly Variable[]): Variable[] {
  return parameters.toSorted(
    (one, other) => Number(isDictionaryType(other.type)) - Number(isDictionaryType(one.type)),
  );
}

export function isDictionary(term: Term): boolean {
  if (term.kind === "unknown")
    return term.isDictionary ?? (term.solution !== undefined && isDictionary(term.solution));
  const { head } = spine(term);
  if (head.kind === "variable") return head === term && isDictionaryType(head.type);
  if (head.kind !== "global" || head.global.kind !== "definition") return false;
  const name = libraryName(head);
  return name === undefined
    ? head.global.name.endsWith(DERIVED_ORDER)
    : name.endsWith(".order") || name === `${INTERNAL}through`;
}

/** Whether a type is one of the library's that is known only by its functions: no program takes its values apart. */
export function isAbstract(type: Term): boolean {
  return ["Ord", "Set", "Map"].includes(libraryName(expose(type)) ?? "");
}

/** The types of the keys and of the values, if a type is a map or a set. A set has no values. */
export function collectionType(
  type: Term,
): { key: Term; dictionary: Term; value: Term | undefined } | undefined {
  const shape = expose(type);
  const [key, dictionary, value] = shape.operands;
  const isCollection = libraryName(shape) === "Set" || libraryName(shape) === "Map";
  return isCollection && key && dictionary ? { key, dictionary, value } : undefined;
}

/** Whether a term is one of the library's functions that look inside a set or a map. */
export function isCollectionOperation(head: Term): boolean {
  return (
    head.kind === "global" && head.global.isOpaque === true && /^(?:Set|Map)\./.test(libraryName(head) ?? "")
  );
}

/** Like `spine`, but the dictionaries that a function is given first stay with it, as its type parameters do. */
export function specialisedSpine(term: Term): Spine {
  const { head, values } = spine(term);
  const count = head.kind === "global" ? values.findIndex((each) => !isDictionary(each)) : 0;
  const dictionaries = count < 0 ? values : values.slice(0, count);
  return { head: applyAll(head, dictionaries), values: values.slice(dictionaries.length) };
}

/** Whether a variable is a type parameter or the dictionary of one. No induction or generalisation changes those. */
export function isTypeOrDictionary({ mode, type }: Variable): boolean {
  return mode === "type" || isDictionaryType(type);
}

/** The comparisons that go through a dictionary. */
export const COMPARISONS: ReadonlySet<string> = new Set(["Eq.equal", "Ord.le", "Ord.lt"]);

export function isKey(type: Term): boolean {
  return libraryName(expose(type)) === `${INTERNAL}Key`;
}
