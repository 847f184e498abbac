// Fills one hole: with the proof from an earlier run if the kernel still accepts it, and otherwise by its tactic.

import type { DeclarationRecord } from "../../../kernel/decode.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import { loadDeclaration } from "../../certificate/load.ts";
import type { Goal, Hole } from "../../elaborate/output.ts";
import { digest } from "../../host/hashing.ts";
import { fail } from "../../syntax/failure.ts";
import type { Outline } from "../../tactics/induction/outline.ts";
import { TACTICS } from "../../tactics/registry.ts";
import type { Answer, Solver } from "../../tactics/smt/query.ts";
import type { PremiseSelector, TacticEntry } from "../../tactics/tactic.ts";
import { close } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Library } from "../../term/library.ts";
import { keyOf } from "../../term/names.ts";
import { freeVariables } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import type { FileState } from "../source/environment.ts";
import type { CacheEntry } from "./cache.ts";
import { revealedIn, withOpaqueNamed } from "./opacity.ts";
import { rulesIn, type VisibleRules } from "./rules.ts";
import { FaultFound, type Screening } from "./screening.ts";

/** What a search ends in. An error is a value, since a search may end long before it is awaited. */
type Found =
  { readonly record: DeclarationRecord; readonly unused: readonly number[] } | { readonly error: unknown };

/** In milliseconds. `replay` is all of a tactic's own work: making clauses, rebuilding the proof and encoding it. */
export type Times = Record<"elaborate" | "solve" | "replay" | "check", number>;

export class HoleSearch {
  readonly tactic: TacticEntry;
  /** How the tactic found its proof, if it did so in this run and can tell. */
  outline: (() => Outline) | undefined;
  readonly #times: Times;
  readonly #file: FileState;
  readonly #lemma: Global;
  readonly #hole: Hole;
  readonly #rules: VisibleRules;
  readonly #revealed: readonly Global[];
  readonly #library: Library;
  readonly #screening: Screening;
  #selector: PremiseSelector | undefined;
  #premises: readonly Global[] = [];
  #unused: readonly number[] = [];
  #key = "";
  #cached: CacheEntry | undefined;
  #search: Promise<Found> | undefined;

  constructor(file: FileState, lemma: Global, hole: Hole, times: Times, screening: Screening) {
    this.#screening = screening;
    this.#file = file;
    this.#lemma = lemma;
    this.#hole = hole;
    this.#times = times;
    this.#rules = rulesIn(file);
    this.#revealed = revealedIn(file.workspace.library, hole.goal);
    this.#library = file.workspace.library.before(lemma, this.#revealed);
    this.tactic =
      TACTICS.find(({ name }) => name === hole.tactic) ??
      fail("internal", hole.span, `there is no tactic \`${hole.tactic}\``);
    // One that selects premises waits for its turn, since it may use any theorem that is proved by then.
    if (this.tactic.loadSelector === undefined) this.#start();
  }

  /** Starts the search, unless there is a proof to try first. */
  #start(): void {
    const [{ workspace, cache }, { name, hasOutline }] = [this.#file, this.tactic];
    const digests = [this.#lemma, ...(this.#hole.goal.lemmas ?? []), ...this.#premises].map((each) =>
      workspace.digestOf(encodeDeclaration({ ...each, body: undefined })),
    );
    this.#key = [name, this.#rules.digest, ...this.#revealed.map(keyOf), ...digests].join(" ");
    this.#cached = hasOutline && workspace.settings.suggests ? undefined : cache.get(this.#key);
    this.#search = this.#cached?.kind === "proof" ? undefined : this.#find();
  }

  /** What the tactic would select of these theorems and of the library's `citable` ones. None before its turn. */
  premisesAmong(theorems: readonly Global[], citable: readonly string[] = []): Global[] {
    return this.#selector?.(this.#hole.goal, theorems, this.#library, citable) ?? [];
  }

  /** Once the hole is filled: whether the variable at a position of its context is used. */
  uses(position: number): boolean {
    return !this.#unused.includes(position);
  }

  cites(theorem: Global): boolean {
    return this.#file.workspace.ledger.referencesOf(this.#lemma).map(keyOf).includes(keyOf(theorem));
  }

  /** Waits for the search, and gives what is left to do then: to have the kernel check the lemma, or to fail. */
  async finish(): Promise<() => void> {
    const { workspace, cache, theorems, names } = this.#file;
    if (this.tactic.loadSelector !== undefined) {
      this.#selector = await this.tactic.loadSelector();
      const citable = workspace.stdlib.index.names.filter((name) => !names.has(name));
      this.#premises = this.premisesAmong(theorems, citable);
      this.#start();
    }
    if (this.#search === undefined && this.#reuse()) return () => undefined;
    const found = await (this.#search ?? this.#find());
    if ("error" in found) {
      const { failureByRun, failureOf } = await import("./confirmation.ts");
      const [{ error }, runs] = [found, await this.#screening.runs(this.#lemma)];
      return () => {
        const inquiry = { library: workspace.library, runs, tick: workspace.budget().tick };
        throw error instanceof FaultFound && runs !== undefined
          ? failureByRun(inquiry, runs, error.fault)
          : failureOf(inquiry, this.#lemma, this.#hole, error);
      };
    }
    return () => {
      const { name, references, payload } = found.record;
      workspace.ledger.admit(found.record);
      const relative = references.map((each) => workspace.relative(each, name.module));
      cache.set(this.#key, { kind: "proof", references: relative, payload, unused: found.unused });
      this.#unused = found.unused;
    };
  }

  #reuse(): boolean {
    const [{ workspace, cache }, cached, lemma] = [this.#file, this.#cached, this.#lemma];
    if (cached?.kind !== "proof") return false;
    const started = performance.now();
    try {
      const references = cached.references.map((each) => workspace.absolute(each, lemma.module));
      const name = { module: lemma.module, name: lemma.name };
      const record: DeclarationRecord = { kind: "theorem", name, references, payload: cached.payload };
      // What is not found can only be a lemma inside a proof, and comparison does not look at those.
      const loaded = loadDeclaration(record, (each) => workspace.find(each) ?? lemma);
      if (!isSameLemma(loaded, lemma)) return false;
      workspace.ledger.admit(record);
      cache.set(this.#key, cached);
      this.#unused = cached.unused;
      return true;
    } catch {
      return false;
    } finally {
      this.#times.check += performance.now() - started;
    }
  }

  async #find(): Promise<Found> {
    const tactic = await this.tactic.load();
    const { workspace, cache, hasNotes } = this.#file;
    const { settings, provers } = workspace;
    const { goal } = this.#hole;
    const asked: (() => readonly [string, Answer])[] = [];
    const budget = workspace.budget();
    const solver = this.#withCachedAnswers(settings.solver, asked);
    let queries = 0;
    const screen = async (): Promise<void> => {
      if (hasNotes) await this.#screening.run(this.#lemma, goal, queries, budget.work);
    };
    const solve: Solver["solve"] = async (query, limit) => {
      await screen();
      queries++;
      return solver.solve(query, limit);
    };
    try {
      const resources = {
        library: this.#library,
        rules: this.#rules,
        budget,
        provers,
        isGround: settings.isGround === true,
        solver: { solve },
        screen,
      };
      const result = await tactic(goal, resources, this.#premises);
      const { proof, outline } = "outline" in result ? result : { proof: result, outline: undefined };
      this.outline = outline;
      const variables = goal.context.filter(({ mode }) => mode !== "type");
      const record = encodeDeclaration({ ...this.#lemma, body: close("lambda", variables, proof) });
      return { record, unused: hasNotes ? unusedBy(goal, proof) : [] };
    } catch (error) {
      const answers = new Map(asked.map((entry) => entry()));
      const cached = this.#cached;
      const isKnown =
        cached?.kind === "answers" && [...answers.keys()].every((key) => cached.answers.has(key));
      cache.set(this.#key, isKnown ? cached : { kind: "answers", answers });
      return { error: withOpaqueNamed(this.#library, goal, error) };
    } finally {
      this.#times.solve += budget.waited;
      this.#times.replay += budget.spent - budget.waited;
    }
  }

  /** Answers as the solver did last time, and notes what it answers now. */
  #withCachedAnswers(solver: Solver, asked: (() => readonly [string, Answer])[]): Solver {
    const earlier = this.#cached?.kind === "answers" ? this.#cached.answers : undefined;
    return {
      solve: async (query, limit) => {
        const key = (): string => digest(JSON.stringify(query, textOf));
        const known = earlier?.get(key());
        const reply = known === undefined ? await solver.solve(query, limit) : { answer: known, ms: 0 };
        if (reply.answer.kind !== "unknown") asked.push(() => [key(), reply.answer]);
        return reply;
      },
    };
  }
}

function unusedBy({ context, target }: Goal, proof: Term): number[] {
  const used = new Set(freeVariables(proof, target, ...context.map(({ type }) => type)));
  return context.flatMap((each, position) => (used.has(each) ? [] : position));
}

export function isSameLemma(one: Global, other: Global): boolean {
  return same(close("bind", one.parameters, one.statement), close("bind", other.parameters, other.statement));
}

function textOf(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? `${value}` : value instanceof Map ? [...value] : value;
}
