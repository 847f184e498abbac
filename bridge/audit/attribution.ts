// How an audit spells the names in a certificate, so that none can be taken for another.

import type { InstalledLibrary } from "../project/library/installed.ts";
import type { Spelling } from "../syntax/explicit.ts";
import { isIdentifier } from "../syntax/lexer.ts";
import { PREDEFINED_NAMES } from "../tactics/registry.ts";
import { at } from "../term/build.ts";
import { GENERATED, LIBRARY_MODULE, ROOT_MODULE } from "../term/names.ts";
import { isRecord } from "../term/projections.ts";
import { declaredFields } from "../term/records.ts";
import { type Global, globalUse } from "../term/term.ts";
import type { NestedDatatypes } from "./nested.ts";

/** The module that is shown for what only claims to be the library's. A real module's name is shown in quotes. */
export const FORGED = "\0forged";

/** A plain ASCII name as it is. Any other in quotes, with each unusual character as its number. */
export function escaped(name: string): string {
  if (/^[\w'.#]+$/.test(name) && isIdentifier(name.replaceAll(GENERATED, "_").replace(/\.\d/g, "._")))
    return name;
  return `"${name.replace(/[^\w'./# -]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`;
}

/** The same for names that are easily confused, such as `rn1` and `ml`. */
function skeletonOf(name: string): string {
  return name.replace(/[I1]/g, "l").replace(/0/g, "O").replace(/rn/g, "m").replace(/_+/g, "_");
}

function isPlain(name: string): boolean {
  return /^\w+'*$/.test(name) && isIdentifier(name);
}

function originOf(module: string, isDoubtful: boolean): string {
  if (module === ROOT_MODULE) return isDoubtful ? "own:" : "";
  return module === FORGED ? "forged:" : `"${escaped(module).replaceAll('"', "")}":`;
}

/** Only the library's names and the certificate's own unmistakable ones stand alone. */
export class Names implements Spelling {
  readonly isBrief = true;
  readonly #warnings: Set<string>;
  readonly #nested: NestedDatatypes["declared"];
  readonly #reserved: ReadonlySet<string>;
  readonly #counts = new Map<string, number>();
  /** What stands before the first dot of a name. A variable called so would make its field look like that name. */
  readonly #prefixes = new Set<string>();

  constructor(
    stdlib: InstalledLibrary,
    all: readonly Global[],
    warnings: Set<string>,
    nested: NestedDatatypes["declared"],
  ) {
    this.#nested = nested;
    const { names, constructors } = stdlib.index;
    this.#warnings = warnings;
    this.#reserved = new Set(
      [...names, ...constructors.map(([name]) => name), ...PREDEFINED_NAMES, "_"].map(skeletonOf),
    );
    for (const name of [
      ...names,
      ...all.flatMap((each) => [each, ...each.constructors]).map((each) => each.name),
    ])
      if (name.includes(".")) this.#prefixes.add(skeletonOf(name.slice(0, name.indexOf("."))));
    for (const global of all.filter(({ module }) => module !== LIBRARY_MODULE)) {
      for (const { name } of this.fields(global) ? [global] : [global, ...global.constructors])
        this.#counts.set(skeletonOf(name), (this.#counts.get(skeletonOf(name)) ?? 0) + 1);
    }
  }

  builtin(name: string): string {
    return name;
  }

  /** A datatype is shown as a record only if each field has a plain name, which no other can be taken for. */
  fields(global: Global): readonly string[] | undefined {
    const type = globalUse(global);
    const fields = global.kind === "datatype" && isRecord(type) ? declaredFields(type) : undefined;
    const names = fields?.map(({ name, mode }) => (name === "" && mode === "proof" ? "_" : name));
    const named =
      names?.filter((name, position) => name !== "_" || fields?.[position]?.mode !== "proof") ?? [];
    const isClear = named.every(isPlain) && new Set(named.map(skeletonOf)).size === named.length;
    return isClear ? names : undefined;
  }

  local(wanted: string): string | undefined {
    const skeleton = skeletonOf(wanted);
    const isTaken =
      this.#reserved.has(skeleton) || this.#counts.has(skeleton) || this.#prefixes.has(skeleton);
    return isPlain(wanted) && !isTaken ? wanted : undefined;
  }

  global(global: Global, constructorIndex?: number): string {
    const { module } = global;
    const built = this.#nested.get(global);
    if (built?.index !== undefined) return this.global(built.layer, built.index);
    const { name } = constructorIndex === undefined ? global : at(global.constructors, constructorIndex);
    if (module === LIBRARY_MODULE) return name;
    const isDoubtful = this.#reserved.has(skeletonOf(name)) || (this.#counts.get(skeletonOf(name)) ?? 0) > 1;
    if (constructorIndex !== undefined && this.fields(global)) return `${this.global(global)}#0`;
    const shown =
      constructorIndex !== undefined && isDoubtful
        ? `${escaped(global.name)}:${escaped(name)}#${constructorIndex}`
        : escaped(name);
    const origin = originOf(module, isDoubtful);
    if (escaped(name) !== name)
      this.#warnings.add(
        `the name ${escaped(name)} has unusual characters, which are shown by their numbers`,
      );
    else if (isDoubtful && module === ROOT_MODULE)
      this.#warnings.add(`${origin}${shown} is the certificate's own, but is named like something else`);
    return origin + shown;
  }
}
