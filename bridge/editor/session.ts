// The files of an editing session. A pass over one checks only the declarations for which no version still holds.

import { realPathOf } from "../host/paths.ts";
import { type Snapshot, snapshotOf } from "../host/snapshots.ts";
import type { InstalledLibrary } from "../project/library/installed.ts";
import { isRule } from "../project/proving/attributes.ts";
import { adoptTheorems } from "../project/proving/modules.ts";
import { declaredNames, ImportGraph, type Loaded, readSource } from "../project/source/graph.ts";
import { parseFile } from "../syntax/parser.ts";
import { Source, type Span } from "../syntax/source.ts";
import type { Broken, Declaration, Import, Item } from "../syntax/tree.ts";
import { obtain } from "../term/memo.ts";
import { DERIVED_EQUALITY, spelled } from "../term/names.ts";
import { importedByBuffer } from "./buffers.ts";
import { findingFor, type Version, VersionChecker } from "./checker.ts";
import { type FilePrefix, stillHold, TrackedEqualities, TrackedNamespace } from "./dependencies.ts";
import { type Finding, type Placed, shifted } from "./finding.ts";
import { propose } from "./proposal.ts";
import type { CancellableSolvers } from "./solvers.ts";

export interface Request {
  /** The key of a buffer. */
  readonly file: string;
  /** The path by which it was opened, if that is not its key. Its imports are found from there, as `prove` finds them. */
  readonly path?: string;
  /** What the editor has open, as `Source` reads it: by real path, or for one with no file by a key that is no path. */
  readonly buffers: ReadonlyMap<string, string>;
  /** In milliseconds. A declaration that takes longer is put off, so that it does not hold up the later ones. */
  readonly limitMs: number;
  readonly isStale: () => boolean;
  /** Told of each item of the file in order, and of one that needs work also when it has been elaborated. */
  readonly onFinding?: (placed: Placed, isNew: boolean) => void;
  /** Told of each file that is imported, directly or not, before it is read and even if it is missing. */
  readonly onImport?: (snapshot: Snapshot) => void;
}

interface File {
  /** By their text, the latest first. */
  readonly versions: Map<string, Version[]>;
  parsed?: { readonly text: string; readonly items: readonly Item[] };
  equalities?: TrackedEqualities | undefined;
}

/** What a pass has made of one file. */
interface Outcome extends Loaded {
  readonly prefix: FilePrefix;
  readonly isPending: boolean;
}

/** One walk over a buffer and its imports. */
interface Pass extends Request {
  readonly graph: ImportGraph<Outcome>;
}

/** So many are kept for one text. An edit that is undone then costs nothing. */
const MOST_VERSIONS = 4;

/** The kernel forgets nothing, so all is begun again when it holds so many versions more than the files have. */
const MOST_OUTDATED = 3000;

export class Session {
  readonly #stdlib: InstalledLibrary;
  readonly #timeout: number;
  readonly #solvers: CancellableSolvers;
  readonly #files = new Map<string, File>();
  #checker: VersionChecker;

  /** `timeout` is in seconds, for each hole. */
  constructor(stdlib: InstalledLibrary, timeout: number, solvers: CancellableSolvers) {
    this.#stdlib = stdlib;
    this.#timeout = timeout;
    this.#solvers = solvers;
    this.#checker = new VersionChecker(stdlib, timeout, solvers);
  }

  /** Whether every declaration has its verdict. */
  async check(request: Request): Promise<boolean> {
    const live = [...this.#files.values()].reduce((sum, { parsed }) => sum + (parsed?.items.length ?? 0), 0);
    if (this.#checker.size > 2 * live + MOST_OUTDATED) {
      this.#checker = new VersionChecker(this.#stdlib, this.#timeout, this.#solvers);
      this.#files.clear();
    }
    const { isPending } = await this.#begin(request);
    return !isPending;
  }

  /** What to write in the place of a `?hole`, if the kernel has accepted a tactic's proof of its goal. */
  async fill(request: Request, hole: Span): Promise<string | undefined> {
    const text = request.buffers.get(request.file) ?? "";
    const { prefix } = await this.#begin(request, hole.start);
    return propose(this.#checker, this.#solvers, prefix, text, hole);
  }

  /** Over the items that end before `limit`. Throws a `FileError`. */
  #begin(request: Request, limit?: number): Promise<Outcome> {
    const { file, path = file, buffers } = request;
    const read = (place: string, key: string): Source => {
      const text = buffers.get(key);
      return text === undefined ? readSource(place) : new Source(text);
    };
    const graph = new ImportGraph<Outcome>(path, (each) => read(each, realPathOf(each)), importedByBuffer);
    return this.#pass(file, path, read(path, file), { ...request, graph }, limit);
  }

  async #pass(key: string, path: string, source: Source, pass: Pass, limit = Infinity): Promise<Outcome> {
    const file = obtain(this.#files, key, () => ({ versions: new Map() }));
    const { text } = source;
    if (file.parsed?.text !== text) {
      file.parsed = { text, items: parseFile(text) };
      forgetUnelaborated(file.versions, text, file.parsed.items);
    }
    const { items } = file.parsed;
    const prefix = this.#emptyPrefix(path, file, text, items);
    const { namespace } = prefix;
    let [failure, isPending]: [Outcome["failure"], boolean] = [undefined, false];
    let mayLackRule = false;
    for (const item of items) {
      if (item.end > limit) break;
      if (pass.isStale()) return { prefix, namespace, failure, isPending: true };
      const tell = (finding: Finding, isNew: boolean): void =>
        pass.onFinding?.({ start: item.start, end: item.end, finding }, isNew);
      let finding: Finding;
      if (item.kind === "import") {
        finding = await this.#import(prefix, item, pass);
        tell(finding, false);
      } else {
        const written = text.slice(item.start, item.end);
        let version = this.#reuse(file, written, item, prefix, pass);
        const isNew = version === undefined;
        version ??= await this.#checker.check(prefix, source, item, {
          limitMs: pass.limitMs,
          isAfterPending: isPending,
          mayLackRule,
          onElaborated: (elaborated) => tell(elaborated, true),
        });
        if (version.isSpoiled) file.equalities = undefined;
        if (isNew && pass.isStale() && version.finding.status === "pending")
          return { prefix, namespace, failure, isPending: true };
        const earlier = file.versions.get(written) ?? [];
        if (isNew) file.versions.set(written, [version, ...earlier].slice(0, MOST_VERSIONS));
        prefix.theorems.push(...version.theorems);
        prefix.rules.push(...version.rules);
        finding = version.finding;
        tell(finding, isNew);
      }
      isPending ||= finding.status === "pending";
      mayLackRule ||= finding.status === "pending" && (item.kind === "import" || isRule(item));
      const error = finding.problems.find(({ severity }) => severity === "error");
      if (failure !== undefined || error === undefined) continue;
      const { line, column } = source.place(shifted(error, item.start));
      failure = { file: path, line, column, name: finding.name, message: error.message.split("\n")[0] };
    }
    return { prefix, namespace, failure, isPending };
  }

  #emptyPrefix(path: string, file: File, text: string, items: readonly Item[]): FilePrefix {
    const { workspace, cache } = this.#checker;
    const state = {
      workspace,
      cache,
      file: path,
      module: "",
      namespace: new TrackedNamespace(this.#stdlib),
      names: declaredNames(items),
      theorems: [],
      rules: [],
      hasNotes: true,
      lostImport: undefined,
    };
    // Source that names the derived equalities needs them numbered as `prove` numbers them.
    if (file.equalities === undefined || text.includes(spelled(DERIVED_EQUALITY)))
      file.equalities = new TrackedEqualities({
        ...state,
        theorems: [],
        rules: [],
        module: this.#checker.newModule(),
      });
    return { ...state, equalities: file.equalities };
  }

  /** A version of this text that still holds, which is then put in the namespace. */
  #reuse(
    file: File,
    key: string,
    item: Declaration | Broken,
    prefix: FilePrefix,
    pass: Pass,
  ): Version | undefined {
    const holding = (file.versions.get(key) ?? []).filter(
      ({ finding, dependencies }) =>
        // What is wrong with unparsed text may depend on what is around it.
        (item.kind !== "broken" || finding.problems[0]?.message === item.failure.message) &&
        stillHold(dependencies, prefix),
    );
    const settled = holding.find(({ finding }) => finding.status !== "pending");
    const version = settled ?? (Number.isFinite(pass.limitMs) ? holding[0] : undefined);
    if (version?.declared !== undefined) prefix.namespace.declare(...version.declared);
    return version;
  }

  async #import(importer: FilePrefix, item: Import, pass: Pass): Promise<Finding> {
    const { module, failure } = await pass.graph.import(
      importer,
      item,
      (path, source) => this.#pass(realPathOf(path), path, source, { ...pass, onFinding: undefined }),
      (path) => pass.onImport?.(snapshotOf(path)),
    );
    if (module !== undefined) adoptTheorems(importer, module.prefix);
    if (module?.isPending) return findingFor(item.path, "pending");
    if (failure === undefined) return findingFor(item.path, "proved");
    const [span, { cause: code, message }] = [shifted(item, -item.start), failure];
    return findingFor(item.path, "error", { problems: [{ ...span, severity: "error", code, message }] });
  }
}

/** Most keystrokes leave text that does not elaborate. That is cheap to check, so it is kept only while it is there. */
function forgetUnelaborated(versions: File["versions"], text: string, items: readonly Item[]): void {
  if (versions.size < items.length + MOST_OUTDATED) return;
  const present = new Set(items.map(({ start, end }) => text.slice(start, end)));
  for (const [key, all] of versions)
    if (!present.has(key) && all.every(({ declared }) => !declared?.[1].length)) versions.delete(key);
}
