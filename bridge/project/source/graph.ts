// Follows the imports from a root file. Each file is loaded once, and before the rest of the file that imports it.

import { FileError, type FileReader, readBytes } from "../../host/files.ts";
import { dirname, realPathOf, relative, sep } from "../../host/paths.ts";
import { composed } from "../../syntax/composition.ts";
import { Failure } from "../../syntax/failure.ts";
import { decodeText, Source, undecodable } from "../../syntax/source.ts";
import { type Import, type Item, membersOf } from "../../syntax/tree.ts";
import { moduleAt, ROOT_MODULE } from "../../term/names.ts";
import type { Report } from "../report.ts";
import type { FileScope } from "./environment.ts";
import { cycleThrough, importedPath, placeOfImport } from "./imports.ts";
import type { Namespace } from "./namespace.ts";

export interface Loaded {
  readonly namespace: Namespace;
  /** The first declaration or import that failed. */
  readonly failure: Pick<Report, "file" | "line" | "column" | "name" | "message"> | undefined;
}

export function readSource(file: string, read: FileReader = readBytes): Source {
  const bytes = read(file);
  const text = decodeText(bytes);
  if (text === undefined) throw new FileError(`cannot read ${file}: ${undecodable(bytes)}; save it as UTF-8`);
  return new Source(composed(text));
}

export function declaredNames(items: readonly Item[]): Set<string> {
  return new Set(
    items.flatMap(membersOf).flatMap((item) => (item.kind === "import" ? [] : (item.name?.name ?? []))),
  );
}

export class ImportGraph<Module extends Loaded> {
  readonly #root: string;
  readonly #read: typeof readSource;
  readonly #locate: typeof importedPath;
  readonly #done = new Map<string, Module>();
  /** The files that are being loaded, the outermost first, by their real paths. */
  readonly #open = new Map<string, string>();

  /** An editor has its own ways to read and to locate a file, since it may be an unsaved buffer. */
  constructor(root: string, read = readSource, locate = importedPath) {
    this.#root = root;
    this.#read = read;
    this.#locate = locate;
    this.#open.set(realPathOf(root), root);
  }

  moduleOf(file: string): string {
    return file === this.#root
      ? ROOT_MODULE
      : moduleAt(relative(dirname(this.#root), file).replaceAll(sep, "/"));
  }

  /** Gives the importer the module's names. There is no module if its file cannot be read. */
  async import(
    importer: FileScope,
    { path }: Import,
    load: (file: string, source: Source) => Promise<Module>,
    onImport?: (file: string) => void,
  ): Promise<{ readonly module?: Module; readonly failure: Failure | undefined }> {
    let module: Module | undefined;
    try {
      onImport?.(placeOfImport(importer.file, path));
      const file = this.#locate(importer.file, path);
      const [real, cycle] = [realPathOf(file), cycleThrough(this.#open, file)];
      if (cycle !== undefined) throw new FileError(`the imports form a cycle: ${cycle}`);
      module = this.#done.get(real);
      if (module === undefined) {
        const source = this.#read(file);
        this.#open.set(real, file);
        module = await load(file, source);
        this.#open.delete(real);
        this.#done.set(real, module);
      }
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      importer.lostImport ??= path;
      return { failure: new Failure("dependency", error.message) };
    }
    if (module.namespace !== importer.namespace) importer.namespace.import(module.namespace);
    const first = module.failure;
    const message =
      first && `${first.file}:${first.line}:${first.column}: \`${first.name}\` fails: ${first.message}`;
    return { module, failure: message === undefined ? undefined : new Failure("dependency", message) };
  }
}
