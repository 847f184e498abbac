// How declarations are named in a certificate. An imported file's module is its path from the root file.

import type { Name } from "../../kernel/decode.ts";

/** The module of the file that a certificate is about. */
export const ROOT_MODULE = "";

/** The module of the library's declarations. A path starts with a dot, so no file has it. */
export const LIBRARY_MODULE = "std";

/** Marks the name of a declaration that was made for another. No source can spell it. */
export const GENERATED = "#";

/** Starts the name of each Boolean equality that is derived for a type. */
export const DERIVED_EQUALITY = `${GENERATED}equal`;

/** The variable in the motive of a case split on how a statement has ended. */
export const JUNCTION = `${GENERATED}ending`;

/** Before a name of the library's or of the language's, it reaches that even where the user has the same name. */
export const LIBRARY_PREFIX = "Std.";

export function withoutPrefix(name: string): string {
  return name.startsWith(LIBRARY_PREFIX) ? name.slice(LIBRARY_PREFIX.length) : name;
}

/** The name under which a file finds the latest rule of a predicate that has this name. */
export function ruleKey(name: string): string {
  return `${GENERATED}rule ${name}`;
}

/** The declaration that a generated one was made for. */
export function ownerOf(name: string): string {
  return name.split(GENERATED)[0] || name;
}

/** Whether a declaration is the recursor on fuel that a recursive function was compiled to. */
export function isFuelled({ name }: Name): boolean {
  return name.endsWith(`${GENERATED}fuelled`);
}

/** Whether a declaration has the body of a recursive function, with the proofs that its calls make progress. */
export function isRecursiveBody(name: Name): boolean {
  return isFuelled(name) || name.name.endsWith(`${GENERATED}step`);
}

/** How source refers to a declaration: `f#equation` is `f.equation`, and `f#2` is `f.step_2`. */
export function spelled(name: string): string {
  return name
    .replace(/^#/, "Derived.")
    .replace(/#(?=\d)/g, ".step_")
    .replaceAll(GENERATED, ".");
}

/** No two names share one, whatever characters a certificate puts in them. */
export function keyOf({ module, name }: Name): string {
  return `${module.length} ${module}${name}`;
}

/** The module of a file, from its normalised path from the root file's folder. */
export function moduleAt(path: string): string {
  return path.startsWith("../") ? path : `./${path}`;
}
