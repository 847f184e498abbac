// Proves the declarations of a file in order, after those of the files that it imports.

import { formatOf } from "../../host/files.ts";
import { lookalikesIn } from "../../syntax/lookalikes.ts";
import { parseFile } from "../../syntax/parser.ts";
import type { Source } from "../../syntax/source.ts";
import { type Broken, type Declaration, type Item, membersOf } from "../../syntax/tree.ts";
import type { Rule } from "../../tactics/smt/rules/rule.ts";
import { LIBRARY_MODULE } from "../../term/names.ts";
import type { Global, Origin } from "../../term/term.ts";
import {
  asWarnings,
  failureOfMember,
  type Listener,
  type Report,
  reportOf,
  type WrittenPart,
} from "../report.ts";
import type { FileState } from "../source/environment.ts";
import { declaredNames, ImportGraph, type Loaded } from "../source/graph.ts";
import { Namespace } from "../source/namespace.ts";
import { select } from "../source/selection.ts";
import { Attempt, type Verdict } from "./attempt.ts";
import { isRule } from "./attributes.ts";
import { Cache } from "./cache.ts";
import { elaborate } from "./elaboration.ts";
import { Equalities } from "./equalities.ts";
import type { Filled } from "./group.ts";
import { suggestionFor } from "./suggestion.ts";
import type { Workspace } from "./workspace.ts";

export interface Module extends Loaded {
  readonly failure: Report | undefined;
  readonly items: readonly Item[];
  readonly entries: readonly Entry[];
  /** Those that are proved, its imports' too. */
  readonly theorems: readonly Global[];
  readonly rules: readonly Rule[];
  /** Proves one more declaration, as if it stood at the end of the file. A tactic selects premises from `theorems`. */
  readonly attempt: (syntax: Declaration | Broken, theorems?: Global[]) => Promise<Verdict>;
}

/** A declaration, one member of a group, or an import that failed. */
export interface Entry {
  readonly item: Item;
  /** The item itself, unless that is a group. */
  readonly member: Item;
  readonly verdict: Verdict;
  readonly filled: readonly Filled[];
  readonly report: Report;
  readonly global: Global | undefined;
}

/** So many declarations are elaborated ahead, for the solver to work on while an earlier answer is replayed. */
const LOOKAHEAD = 16;

/** Only `proofs` has a cache. */
export type Purpose = "proofs" | "measurement" | "library";

export class Modules {
  readonly #workspace: Workspace;
  readonly #root: string;
  readonly #purpose: Purpose;
  /** The files of the library share one module and one namespace. */
  readonly #shared: Namespace | undefined;
  readonly #sharedRules: Rule[] = [];
  readonly #graph: ImportGraph<Module>;
  /** By module. */
  readonly #sources = new Map<string, { readonly file: string; readonly source: Source }>();

  constructor(workspace: Workspace, root: string, purpose: Purpose = "proofs") {
    this.#purpose = purpose;
    this.#workspace = workspace;
    this.#root = root;
    this.#graph = new ImportGraph(root);
    this.#shared = purpose === "library" ? new Namespace(workspace.stdlib) : undefined;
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
    const state = this.#stateOf(file, declaredNames(all));
    this.#sources.set(state.module, { file, source });
    const equalities = new Equalities(state);
    const { isSerial, suggests, onImport } = this.#workspace.settings;
    const entries: Entry[] = [];
    const announce = (item: Item, verdict: Verdict, suggestion?: string): void => {
      const remarks = [
        ...asWarnings(state.hasNotes ? lookalikesIn(source.text, item) : []),
        ...(verdict.remarks ?? []),
      ];
      state.theorems.push(...(verdict.members ?? []).filter(({ kind }) => kind === "theorem"));
      state.rules.push(...(verdict.rules ?? []));
      const members = membersOf(item);
      for (const member of members) {
        const name = member.kind === "import" ? { ...member, name: member.path } : member.name;
        const failure = failureOfMember(item, member, verdict.failure);
        const global = verdict.members?.find((each) => each.name === name?.name);
        // What is the whole group's, such as its time, is told once.
        const isLast = member === members.at(-1);
        const own = isLast ? { ...verdict, failure, global, remarks } : { ms: 0, failure, global };
        const part = this.#written(failure?.origin);
        const report = {
          ...reportOf(file, source, name?.name ?? "", name ?? member, own),
          ...(part && { part }),
          ...(isLast && suggestion && { suggestion }),
        };
        entries.push({
          item,
          member,
          verdict: own,
          filled: (isLast && verdict.filled) || [],
          report,
          global,
        });
        listener(report);
      }
    };
    const waiting: (() => Promise<void>)[] = [];
    const drain = async (left: number): Promise<void> => {
      while (waiting.length > left) await waiting.shift()?.();
    };
    for (const item of items) {
      if (item.kind === "import") {
        await drain(0);
        const heard: Listener = this.#shared === undefined ? () => undefined : listener;
        const { module, failure } = await this.#graph.import(
          state,
          item,
          (path, text) => this.#prove(path, text, heard),
          onImport,
        );
        if (module !== undefined) adoptTheorems(state, module);
        if (failure !== undefined) announce(item, { ms: 0, failure });
        continue;
      }
      const attempt = new Attempt(state, await elaborate(state, equalities, item));
      waiting.push(async () => {
        const verdict = await attempt.verdict();
        const isWanted = suggests && file === this.#root && item.kind !== "broken" && !verdict.failure;
        announce(
          item,
          verdict,
          isWanted ? await suggestionFor(state, source.text, item, verdict.filled ?? []) : undefined,
        );
      });
      // A tactic must not see a part of the library that comes after its hole, and must see every rule before it.
      const isAwaited = this.#shared !== undefined || isSerial || suggests || isRule(item);
      await drain(isAwaited ? 0 : LOOKAHEAD);
    }
    await drain(0);
    const failure = entries.find(({ report }) => report.status !== "proved")?.report;
    state.cache.save(failure === undefined && wanted === undefined);
    const attempt: Module["attempt"] = async (syntax, theorems = state.theorems) => {
      const isBefore = (theorem: Global): boolean =>
        theorems.includes(theorem) || !state.theorems.includes(theorem);
      const own = { ...state, theorems, rules: state.rules.filter(({ theorem }) => isBefore(theorem)) };
      return new Attempt(own, await elaborate(own, equalities, syntax)).verdict();
    };
    return {
      namespace: state.namespace,
      failure,
      items,
      entries,
      theorems: state.theorems,
      rules: state.rules,
      attempt,
    };
  }

  #written(origin: Origin | undefined): WrittenPart | undefined {
    const home = origin && this.#shared === undefined ? this.#sources.get(origin.module) : undefined;
    if (origin === undefined || home === undefined || (formatOf(home.file) ?? "source") !== "source")
      return undefined;
    const { line, column } = home.source.place(origin.span);
    const text = home.source.text
      .slice(origin.span.start, origin.span.end)
      .replace(/\s*(?:--.*)?\n\s*/g, " ");
    return { file: home.file, line, column, text };
  }

  #stateOf(file: string, names: ReadonlySet<string>): FileState {
    const [workspace, shared] = [this.#workspace, this.#shared];
    const module = shared !== undefined ? LIBRARY_MODULE : this.#graph.moduleOf(file);
    const isCached = this.#purpose === "proofs" && !workspace.settings.isCacheless;
    const cache = new Cache(isCached ? file : undefined, workspace.settings.fresh);
    const hasNotes = this.#purpose === "proofs" && (formatOf(file) ?? "source") === "source";
    const namespace = shared ?? new Namespace(workspace.stdlib);
    return {
      workspace,
      file,
      module,
      namespace,
      cache,
      names,
      theorems: [],
      rules: shared === undefined ? [] : this.#sharedRules,
      hasNotes,
      lostImport: undefined,
    };
  }
}

/** A theorem whose name the importer takes for itself could not be cited, and is left out. Its rule is not. */
export function adoptTheorems(
  importer: Pick<FileState, "theorems" | "rules" | "names">,
  { theorems, rules }: Pick<Module, "theorems" | "rules">,
): void {
  const known = new Set(importer.theorems);
  for (const theorem of theorems)
    if (!known.has(theorem) && !importer.names.has(theorem.name)) importer.theorems.push(theorem);
  for (const rule of rules) if (!importer.rules.includes(rule)) importer.rules.push(rule);
}
