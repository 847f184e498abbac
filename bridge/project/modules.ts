// Proves the declarations of a file in order, after those of the files that it imports.

import { dirname, relative, sep } from "node:path";
import { Failure } from "../syntax/failure.ts";
import { parseFile } from "../syntax/parser.ts";
import { decodeText, Source, type Span, undecodable } from "../syntax/source.ts";
import type { Broken, Declaration, Import, Item } from "../syntax/tree.ts";
import { LIBRARY_MODULE, noteNameOf, ROOT_MODULE } from "../term/names.ts";
import type { Global } from "../term/term.ts";
import { Attempt, Elaborated, type Verdict, withoutProof } from "./attempt.ts";
import type { Filled } from "./batch.ts";
import { Cache } from "./cache.ts";
import type { Surroundings } from "./environment.ts";
import { Equalities } from "./equalities.ts";
import { FileError, formatOf, readBytes } from "./files.ts";
import { adoptTheorems, cycleThrough, importedPath, placeOfImport, realPathOf } from "./imports.ts";
import { Namespace } from "./namespace.ts";
import { type Inferred, inferRefinements, mayInfer, solutionIn } from "./refinements.ts";
import type { Listener, Report } from "./report.ts";
import { select } from "./selection.ts";
import { suggestionFor } from "./suggestion.ts";
import { moduleAt, type Workspace } from "./workspace.ts";

export interface Module {
  readonly namespace: Namespace;
  /** The first declaration or import that failed. */
  readonly failure: Report | undefined;
  readonly items: readonly Item[];
  readonly entries: readonly Entry[];
  /** Those that are proved, its imports' too. */
  readonly theorems: readonly Global[];
  /** Proves one more declaration, as if it stood at the end of the file. `auto` may use only `theorems`. */
  readonly attempt: (syntax: Declaration | Broken, theorems?: Global[]) => Promise<Verdict>;
}

/** A declaration, or an import that failed. */
export interface Entry {
  readonly item: Item;
  readonly verdict: Verdict;
  readonly filled: readonly Filled[];
  readonly report: Report;
  readonly global: Global | undefined;
}

/** So many declarations are elaborated ahead, for the solver to work on while an earlier answer is replayed. */
const LOOKAHEAD = 16;

export function readSource(file: string): Source {
  const bytes = readBytes(file);
  const text = decodeText(bytes);
  if (text === undefined) throw new FileError(`cannot read ${file}: ${undecodable(bytes)}; save it as UTF-8`);
  return new Source(text.normalize("NFC"));
}

/** Only `proofs` has a cache. With `statements`, no proof is read and the kernel is not asked: a verdict says only that a declaration makes sense. */
export type Purpose = "proofs" | "measurement" | "library" | "statements";

export class Modules {
  readonly #workspace: Workspace;
  readonly #root: string;
  readonly #purpose: Purpose;
  /** The files of the library share one module and one namespace. */
  readonly #shared: Namespace | undefined;
  readonly #done = new Map<string, Module>();
  /** The files that are being imported, the outermost first, by their real paths. */
  readonly #open = new Map<string, string>();

  constructor(workspace: Workspace, root: string, purpose: Purpose = "proofs") {
    this.#purpose = purpose;
    this.#workspace = workspace;
    this.#root = root;
    this.#shared = purpose === "library" ? new Namespace(workspace.shelf) : undefined;
  }

  /** With `wanted`, only what those names may need. */
  prove(source: Source, listener: Listener, wanted?: ReadonlySet<string>): Promise<Module> {
    return this.#prove(this.#root, source, listener, wanted);
  }

  async #prove(
    file: string,
    source: Source,
    listener: Listener,
    wanted?: ReadonlySet<string>,
  ): Promise<Module> {
    const all = parseFile(source.text);
    const items = wanted === undefined ? all : select(source.text, all, wanted);
    const names = new Set(all.flatMap((item) => (item.kind === "import" ? [] : (item.name?.name ?? []))));
    const surroundings = this.#surroundings(file, names);
    const equalities = new Equalities(surroundings);
    const { isSerial, suggests } = this.#workspace.settings;
    const entries: Entry[] = [];
    const announce = (item: Item, verdict: Verdict, suggestion?: string): void => {
      const name = item.kind === "import" ? { ...item, name: item.path } : item.name;
      const report = {
        ...reportOf(file, source, name?.name ?? "", name ?? item, verdict),
        ...(suggestion && { suggestion }),
      };
      if (verdict.global?.kind === "theorem") surroundings.theorems.push(verdict.global);
      entries.push({
        item,
        verdict,
        filled: verdict.filled ?? [],
        report,
        global: verdict.global,
      });
      listener(report);
    };
    const waiting: (() => Promise<void>)[] = [];
    const drain = async (left: number): Promise<void> => {
      while (waiting.length > left) await waiting.shift()?.();
    };
    this.#open.set(realPathOf(file), file);
    for (const item of items) {
      if (item.kind === "import") {
        await drain(0);
        const problem = await this.#import(surroundings, item, listener);
        if (problem !== undefined) announce(item, { ms: 0, failure: new Failure("dependency", problem) });
        continue;
      }
      const inferred = mayInfer(item) ? await this.#inferred(surroundings, equalities, item) : undefined;
      const attempt =
        this.#purpose === "statements"
          ? new Elaborated(surroundings, equalities, withoutProof(item), inferred)
          : new Attempt(surroundings, equalities, item, inferred);
      waiting.push(async () => {
        const verdict = await attempt.verdict();
        const isWanted = suggests && file === this.#root && item.kind !== "broken" && !verdict.failure;
        announce(
          item,
          verdict,
          isWanted ? await suggestionFor(surroundings, source.text, item, verdict.filled ?? []) : undefined,
        );
      });
      // A tactic must not see a part of the library that comes after its hole.
      await drain(this.#shared === undefined && !isSerial && !suggests ? LOOKAHEAD : 0);
    }
    await drain(0);
    this.#open.delete(realPathOf(file));
    const failure = entries.find(({ report }) => report.status !== "proved")?.report;
    surroundings.cache.save(failure === undefined && wanted === undefined);
    const attempt: Module["attempt"] = (syntax, theorems = surroundings.theorems) =>
      new Attempt({ ...surroundings, theorems }, equalities, syntax).verdict();
    return {
      namespace: surroundings.namespace,
      failure,
      items,
      entries,
      theorems: surroundings.theorems,
      attempt,
    };
  }

  async #inferred(
    surroundings: Surroundings,
    equalities: Equalities,
    syntax: Declaration,
  ): Promise<Inferred> {
    if (this.#purpose !== "statements") return inferRefinements(surroundings, equalities, syntax);
    const name = { module: surroundings.module, name: noteNameOf(syntax.name.name) };
    return { solution: solutionIn(this.#workspace.settings.certified?.(name)), ms: 0 };
  }

  #surroundings(file: string, names: ReadonlySet<string>): Surroundings {
    const [workspace, shared] = [this.#workspace, this.#shared];
    const path = relative(dirname(this.#root), file).replaceAll(sep, "/");
    const module = shared !== undefined ? LIBRARY_MODULE : file === this.#root ? ROOT_MODULE : moduleAt(path);
    const isCached = this.#purpose === "proofs" && !workspace.settings.isCacheless;
    const cache = new Cache(isCached ? file : undefined, workspace.settings.fresh);
    const hasNotes = this.#purpose === "proofs" && (formatOf(file) ?? "source") === "source";
    const namespace = shared ?? new Namespace(workspace.shelf);
    return {
      workspace,
      file,
      module,
      namespace,
      cache,
      names,
      theorems: [],
      hasNotes,
      lostImport: undefined,
    };
  }

  /** What is wrong with an import, if anything. */
  async #import(importer: Surroundings, { path }: Import, listener: Listener): Promise<string | undefined> {
    let module: Module;
    try {
      this.#workspace.settings.onImport?.(placeOfImport(importer.file, path));
      const file = importedPath(importer.file, path);
      const cycle = cycleThrough(this.#open, file);
      if (cycle !== undefined) throw new FileError(`the imports form a cycle: ${cycle}`);
      module =
        this.#done.get(realPathOf(file)) ??
        (await this.#prove(file, readSource(file), this.#shared === undefined ? () => undefined : listener));
      this.#done.set(realPathOf(file), module);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      importer.lostImport ??= path;
      return error.message;
    }
    if (this.#shared === undefined) importer.namespace.import(module.namespace);
    adoptTheorems(importer, module.theorems);
    const { failure } = module;
    return (
      failure &&
      `${failure.file}:${failure.line}:${failure.column}: \`${failure.name}\` fails: ${failure.message}`
    );
  }
}

export function reportOf(
  file: string,
  source: Source,
  name: string,
  span: Span,
  { ms, failure, remarks = [] }: Verdict,
): Report {
  const notes = remarks.map(({ kind, message, span: own }) => {
    const { line, column } = source.place(own);
    return { kind, message, line, column };
  });
  if (failure === undefined)
    return { file, name, status: "proved", ms: Math.round(ms), ...(notes.length > 0 && { notes }) };
  const { cause, message, goal, counterexample, inferred } = failure;
  const { line, column, text, width } = source.place(failure.span ?? span);
  return {
    file,
    name,
    ...(cause === "refuted" || cause === "unknown" ? { status: cause } : { status: "error", code: cause }),
    ms: Math.round(ms),
    line,
    column,
    message,
    ...(counterexample && { counterexample: Object.fromEntries(counterexample) }),
    ...(inferred && { inferred }),
    excerpt: { text, width },
    ...(goal && { goal }),
  };
}
