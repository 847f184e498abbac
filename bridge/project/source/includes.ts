// The formulas of a TPTP problem, with those of the files that it includes.

import { decodeProblem } from "../../formats/characters.ts";
import { parseStatements } from "../../formats/tptp/parser.ts";
import type { Annotated, Include } from "../../formats/tptp/tree.ts";
import { environmentVariable, FileError, type FileReader, readBytes } from "../../host/files.ts";
import { dirname, isAbsolute, join, kindAt, realPathOf, resolve } from "../../host/paths.ts";
import { fail } from "../../syntax/failure.ts";
import { Source, undecodable } from "../../syntax/source.ts";
import { cycleThrough } from "./imports.ts";

export interface Origin {
  readonly file: string;
  readonly source: Source;
}

/** A file in any of the formats. Symbols that differ only in how their accents are composed are different symbols. */
export function readOrigin(file: string, read: FileReader = readBytes): Origin {
  const bytes = read(file);
  const text = decodeProblem(bytes);
  if (text === undefined) throw new FileError(`cannot read ${file}: ${undecodable(bytes)}; save it as UTF-8`);
  return { file, source: new Source(text) };
}

/** In order, and each once however often it is included. */
type Formulas = ReadonlyMap<Annotated, Origin>;

/** `enter` is told whenever the reading moves to another file, so that a failure can be placed. */
export function formulasOf(root: Origin, enter: (origin: Origin) => void): Formulas {
  const done = new Map<string, Formulas>();
  const open = new Map<string, string>();
  const included = (include: Include, from: string): Formulas => {
    const file = locate(include, from);
    const [identity, cycle] = [realPathOf(file), cycleThrough(open, file)];
    if (cycle !== undefined) fail("dependency", include, `the includes form a cycle: ${cycle}`);
    try {
      const formulas = done.get(identity) ?? read(readOrigin(file));
      done.set(identity, formulas);
      return formulas;
    } catch (error) {
      if (error instanceof FileError) fail("dependency", include, error.message);
      throw error;
    }
  };
  const read = (origin: Origin): Formulas => {
    const formulas = new Map<Annotated, Origin>();
    open.set(realPathOf(origin.file), origin.file);
    enter(origin);
    for (const statement of parseStatements(origin.source.text)) {
      if (statement.kind === "formula") formulas.set(statement, origin);
      else {
        const all = included(statement, origin.file);
        enter(origin);
        for (const [formula, own] of selected(statement, all)) formulas.set(formula, own);
      }
    }
    open.delete(realPathOf(origin.file));
    return formulas;
  };
  return read(root);
}

function selected({ path, selection }: Include, formulas: Formulas): Formulas {
  if (selection === undefined) return formulas;
  const present = new Set([...formulas.keys()].map(({ name }) => name));
  const missing = selection.find(({ name }) => !present.has(name));
  if (missing !== undefined) fail("scope", missing, `${path} has no formula \`${missing.name}\``);
  const wanted = new Set(selection.map(({ name }) => name));
  return new Map([...formulas].filter(([{ name }]) => wanted.has(name)));
}

/** In the library, `Problems/SET/x.p` includes `Axioms/y.ax`. So the folders above are tried too, after `$TPTP`. */
function locate(include: Include, from: string): string {
  const { path } = include;
  const library = environmentVariable("TPTP");
  const folders = [dirname(from), ...(library ? [library] : [])];
  for (let folder = dirname(from); resolve(folder) !== resolve(folder, ".."); ) {
    folder = join(folder, "..");
    folders.push(folder);
  }
  return (
    (isAbsolute(path) ? [path] : folders.map((folder) => join(folder, path))).find(
      (each) => kindAt(each) === "file",
    ) ??
    fail("dependency", include, `cannot find ${path} beside this file, under $TPTP, or in a folder above`)
  );
}
