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

/** A path has no NUL in it. */
export function keyOf({ module, name }: Name): string {
  return `${module}\0${name}`;
}
