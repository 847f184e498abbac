// Fills one hole: with the proof from an earlier run if the kernel still accepts it, and otherwise by its tactic.

import type { DeclarationRecord } from "../../../kernel/decode.ts";
import { encodeDeclaration } from "../../certificate/encode.ts";
import { loadDeclaration } from "../../certificate/load.ts";
import type { Goal, Hole, Product } from "../../elaborate/output.ts";
import { Budget } from "../../proof/budget.ts";
import type { ProverResources } from "../../tactics/atp/tactic.ts";
import type { Outline } from "../../tactics/induction/outline.ts";
import { relevantTo } from "../../tactics/induction/relevance.ts";
import type { Answer, Solver } from "../../tactics/smt/query.ts";
import { close } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { keyOf } from "../../term/names.ts";
import { freeVariables } from "../../term/substitute.ts";
import type { Global, Term } from "../../term/term.ts";
import type { Surroundings } from "../source/environment.ts";
import { type Cache, digest, type Memory } from "./cache.ts";
import type { Workspace } from "./workspace.ts";

/** What a search ends in. It never throws, since it may end long before anybody asks. */
type Found =
  { readonly record: DeclarationRecord; readonly unused: readonly number[] } | { readonly error: unknown };

/** In milliseconds. `replay` is all of a tactic's own work: making clauses, rebuilding the proof and encoding it. */
export type Times = Record<"elaborate" | "solve" | "replay" | "check", number>;

export class HoleSearch {
  /** What `auto` did, if it filled the hole in this run. */
  outline: (() => Outline) | undefined;
  readonly #times: Times;
  readonly #workspace: Workspace;
  readonly #cache: Cache;
  readonly #lemma: Global;
  readonly #hole: Hole;
  /** The file's theorems, which are added as they are proved. */
  readonly #theorems: readonly Global[];
  readonly #names: ReadonlySet<string>;
  readonly #hasNotes: boolean;
  #unused: readonly number[] = [];
  #key = "";
  #memory: Memory | undefined;
  #search: Promise<Found> | undefined;

  /** `auto` waits for its turn, since it may use any theorem that is proved by then. */
  constructor(
    { workspace, cache, theorems, names, hasNotes }: Surroundings,
    lemma: Global,
    hole: Hole,
    times: Times,
  ) {
    this.#times = times;
    this.#workspace = workspace;
    this.#cache = cache;
    this.#lemma = lemma;
    this.#hole = hole;
    this.#theorems = theorems;
    this.#names = names;
    this.#hasNotes = hasNotes;
    if (hole.tactic !== "auto") this.#start();
  }

  /** Starts the search, unless there is a proof to try first. */
  #start(): void {
    const [workspace, { tactic }] = [this.#workspace, this.#hole];
    const digests = [this.#lemma, ...(this.#hole.goal.lemmas ?? []), ...this.#relevant()].map((each) =>
      workspace.digestOf(encodeDeclaration({ ...each, body: undefined })),
    );
    this.#key = [tactic, ...digests].join(" ");
    this.#memory =
      tactic === "auto" && workspace.settings.suggests ? undefined : this.#cache.recall(this.#key);
    this.#search = this.#memory?.kind === "proof" ? undefined : this.#find();
  }

  #relevant(): Global[] {
    const { tactic, goal } = this.#hole;
    if (tactic !== "auto") return [];
    const { library, stdlib } = this.#workspace;
    const citable = stdlib.index.names.filter((name) => !this.#names.has(name));
    return relevantTo(goal, this.#theorems, library, citable);
  }

  /** Once the hole is filled: whether the variable at a position of its context is used. */
  uses(position: number): boolean {
    return !this.#unused.includes(position);
  }

  cites(theorem: Global): boolean {
    return this.#workspace.ledger.referencesOf(this.#lemma).some((each) => keyOf(each) === keyOf(theorem));
  }

  /** Waits for the search, and gives what is left to do then: to have the kernel check the lemma, or to fail. */
  async admission(products: readonly Product[]): Promise<() => void> {
    if (this.#hole.tactic === "auto") this.#start();
    if (this.#search === undefined && this.#reuse()) return () => undefined;
    const found = await (this.#search ?? this.#find());
    if ("error" in found) {
      const { failureOf } = await import("./confirmation.ts");
      const obligation = { global: this.#lemma, hole: this.#hole };
      return () => {
        throw failureOf(this.#workspace.library, products, obligation, found.error);
      };
    }
    return () => {
      const { name, references, payload } = found.record;
      this.#workspace.ledger.admit(found.record);
      const relative = references.map((each) => this.#workspace.relative(each, name.module));
      this.#cache.keep(this.#key, { kind: "proof", references: relative, payload, unused: found.unused });
      this.#unused = found.unused;
    };
  }

  #reuse(): boolean {
    const [workspace, memory, lemma] = [this.#workspace, this.#memory, this.#lemma];
    if (memory?.kind !== "proof") return false;
    const started = performance.now();
    try {
      const references = memory.references.map((each) => workspace.absolute(each, lemma.module));
      const name = { module: lemma.module, name: lemma.name };
      const record: DeclarationRecord = { kind: "theorem", name, references, payload: memory.payload };
      // What is not found can only be a lemma inside a proof, and comparison does not look at those.
      if (
        !isSameLemma(
          loadDeclaration(record, (each) => workspace.find(each) ?? lemma),
          lemma,
        )
      )
        return false;
      workspace.ledger.admit(record);
      this.#cache.keep(this.#key, memory);
      this.#unused = memory.unused;
      return true;
    } catch {
      return false;
    } finally {
      this.#times.check += performance.now() - started;
    }
  }

  /** A run that reuses every proof loads no tactic. */
  async #tactic(): Promise<(goal: Goal, resources: ProverResources) => Promise<Term>> {
    if (this.#hole.tactic === "atp") return (await import("../../tactics/atp/tactic.ts")).atp;
    if (this.#hole.tactic !== "auto") return (await import("../../tactics/smt/tactic.ts")).smt;
    const { auto } = await import("../../tactics/induction/tactic.ts");
    return async (goal, resources) => {
      const { proof, outline } = await auto(goal, this.#relevant(), resources);
      this.outline = outline;
      return proof;
    };
  }

  async #find(): Promise<Found> {
    const tactic = await this.#tactic();
    const { settings, provers } = this.#workspace;
    const library = this.#workspace.library.before(this.#lemma);
    const { goal } = this.#hole;
    const asked: (() => readonly [string, Answer])[] = [];
    const budget = new Budget(settings.timeout);
    try {
      const proof = await tactic(goal, {
        library,
        budget,
        provers,
        isGround: settings.isGround === true,
        knowsLengths: this.#hole.word === undefined,
        solver: this.#remembering(settings.solver, asked),
      });
      const variables = goal.context.filter(({ mode }) => mode !== "type");
      const record = encodeDeclaration({ ...this.#lemma, body: close("lambda", variables, proof) });
      return { record, unused: this.#hasNotes ? unusedBy(goal, proof) : [] };
    } catch (error) {
      const answers = new Map(asked.map((entry) => entry()));
      const memory = this.#memory;
      const isKnown =
        memory?.kind === "answers" && [...answers.keys()].every((key) => memory.answers.has(key));
      this.#cache.keep(this.#key, isKnown ? memory : { kind: "answers", answers });
      return { error };
    } finally {
      this.#times.solve += budget.waited;
      this.#times.replay += budget.spent - budget.waited;
    }
  }

  /** Answers as the solver did last time, and notes what it answers now. */
  #remembering(solver: Solver, asked: (() => readonly [string, Answer])[]): Solver {
    const earlier = this.#memory?.kind === "answers" ? this.#memory.answers : undefined;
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
