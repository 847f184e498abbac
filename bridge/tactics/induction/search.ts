// The search for a proof of a clause: simplification, case splits, induction, and lemmas conjectured on the way.

import { ConjectureTester } from "../../evaluate/conjectures.ts";
import { isVariable, type Literal, type Tree, termOf } from "../../proof/firstorder/trees.ts";
import { analyse } from "../../proof/rules/logic.ts";
import { apply, at } from "../../term/build.ts";
import { nestedType } from "../../term/nesting.ts";
import { FALSITY, node } from "../../term/term.ts";
import { Branch } from "./branch.ts";
import { inductionsFor } from "./choices.ts";
import {
  assume,
  type Conjecture,
  conjectureOf,
  deny,
  opposite,
  type Premise,
  type Proof,
  valued,
} from "./clauses.ts";
import { corollariesOf } from "./corollaries.ts";
import { functional } from "./functional.ts";
import { generalisations, mirrored, withoutDefinitions } from "./generalisation.ts";
import { alternativeOf, direct, freshValue, inductive, type Scheme } from "./induction.ts";
import {
  fromHypotheses,
  type Hypothesis,
  isRelevant,
  propagated,
  refutationBy,
  wantedBy,
} from "./instances.ts";
import { nestedScheme } from "./nested.ts";
import { entailed, hiddenEquation } from "./numbers.ts";
import { type Finite, type Obstacles, obstaclesOf } from "./obstacles.ts";
import { ifFirstOrder } from "./reader.ts";
import { NumberSolver, type Oracle } from "./solver.ts";
import { proveEach } from "./task.ts";
import type { Theorem, Theory } from "./theory.ts";

/** What a case may use: its induction hypotheses, and how many more splits on a value and on a condition. */
interface Limits {
  readonly hypotheses: readonly Hypothesis[];
  /** How deep lemmas may still nest. */
  readonly depth: number;
  readonly splits: number;
  readonly conditions: number;
  /** How many of the conditions may come from instances of the hypotheses. */
  readonly detours: number;
  /** The size of the clause that the case belongs to. */
  readonly size: number;
  /** Whether the cases of a call that share a value may be taken as one. */
  readonly isMerging: boolean;
}

const SPLITS = 4;
const CONDITIONS = 24;
const DETOURS = 6;
const MOST_CONJECTURES = 5;
/** The work for one case of an induction, by how deep its lemmas may nest. */
const WORK: readonly number[] = [15_000, 100_000, 300_000, 1_000_000, 4_000_000];
/** For one case of the goal itself, before any lemma is looked for. */
const WORK_FOR_A_GOAL = 60_000;

export class Search {
  readonly theory: Theory;
  readonly tester: ConjectureTester;
  /** The conjectures that the latest attempt at a goal could not prove, by their keys. */
  readonly stuck = new Map<string, Conjecture>();
  /** The nests of calls that have held up the goal, or a rule for it. */
  readonly blocked: (readonly Tree[])[] = [];
  readonly solver: NumberSolver;
  readonly #theorems = new Map<string, Theorem>();
  /** The greatest depth at which each conjecture has failed since `reconsider`. */
  readonly #failures = new Map<string, number>();
  readonly #open = new Set<string>();
  /** For each equation that is wanted as a rule, the side that it is to rewrite. */
  readonly #sources = new Map<string, Tree>();
  #goal: string | undefined;
  #watch: { readonly work: number } | undefined;
  /** How many proofs of clauses are under way, each for the one before. */
  #nesting = 0;

  constructor(theory: Theory, oracle: Oracle) {
    this.theory = theory;
    this.tester = new ConjectureTester(theory.meter, theory.reader.numerals);
    this.solver = new NumberSolver(theory, this.tester, oracle);
  }

  async learn(theorem: Theorem, source?: Tree): Promise<void> {
    const { theory } = this;
    let corollaries: readonly Theorem[] | undefined;
    try {
      corollaries = await theory.meter.within(at(WORK, 0), () => corollariesOf(theory, theorem));
    } finally {
      theory.learn(theorem, source);
      for (const each of corollaries ?? []) theory.learn(each);
    }
  }

  /** Forgets what has failed, since there is more to go on now. */
  reconsider(): void {
    this.#failures.clear();
  }

  /** With no new lemma. */
  provePlainly(goal: Conjecture): Promise<Theorem | undefined> {
    this.reconsider();
    return this.#watching(
      WORK_FOR_A_GOAL,
      async () => (await this.prove(goal, 0)) ?? this.#byScheme(direct(goal), goal, 0),
    );
  }

  /** Proves an equation, as a rule that rewrites its side `source` if it has one. */
  proveRule(
    conjecture: Conjecture,
    depth: number,
    source: Tree | undefined,
    isFlat: boolean,
  ): Promise<Theorem | undefined> {
    if (source !== undefined) this.#sources.set(conjecture.key, source);
    return this.#watching(isFlat ? at(WORK, 3) : 0, async () => {
      const theorem = isFlat ? await this.#byScheme(direct(conjecture), conjecture, depth) : undefined;
      if (theorem !== undefined) await this.learn(theorem, source);
      return isFlat ? theorem : this.prove(conjecture, depth);
    });
  }

  /** Notes what holds up the cases of a clause, and gives each of them at least so much work. */
  async #watching<Result>(work: number, search: () => Promise<Result>): Promise<Result> {
    this.#watch = { work };
    try {
      return await search();
    } finally {
      this.#watch = undefined;
    }
  }

  /** A goal may first be simplified, split or generalised. */
  async proveGoal(goal: Conjecture, depth: number): Promise<Theorem | undefined> {
    this.stuck.clear();
    this.#goal = goal.key;
    const isDefining = withoutDefinitions(goal.literals).length < goal.literals.length;
    const isWrapped = goal.parameters.some(
      ({ symbol: { sort } }) => sort.constructors.length === 1 && !nestedType(sort.type),
    );
    const ways = [
      () => (isDefining ? undefined : this.prove(goal, depth)),
      () => this.#byScheme(direct(goal), goal, depth + 1),
    ];
    // What an array or a record holds is open to induction only once it is taken out.
    let theorem: Theorem | undefined;
    for (const way of isWrapped ? ways.toReversed() : ways) theorem ??= await way();
    this.#goal = undefined;
    return theorem;
  }

  /** The theory learns what is proved. */
  async prove(conjecture: Conjecture, depth: number): Promise<Theorem | undefined> {
    const { key } = conjecture;
    const known = this.#theorems.get(key);
    if (known !== undefined || this.#open.has(key) || (this.#failures.get(key) ?? -1) >= depth) return known;
    this.#open.add(key);
    try {
      const theorem =
        (await this.#byScheme(direct(conjecture), conjecture, 0, 1)) ??
        (await this.#byInduction(conjecture, depth));
      if (theorem === undefined) this.#failures.set(key, depth);
      else {
        this.#theorems.set(key, theorem);
        await this.learn(theorem, this.#sources.get(key));
      }
      return theorem;
    } finally {
      this.#open.delete(key);
    }
  }

  async #byInduction(conjecture: Conjecture, depth: number): Promise<Theorem | undefined> {
    const { theory } = this;
    const choices = await theory.meter.within(at(WORK, 0), () =>
      inductionsFor(theory, conjecture, depth > 1),
    );
    // A shallow proof on any variable is better than a deep one on the first.
    for (const allowed of new Set([Math.min(depth, 1), depth])) {
      for (const choice of choices ?? []) {
        const scheme =
          "call" in choice
            ? await theory.meter.within(at(WORK, 1), () =>
                functional(theory.reader, conjecture, choice.call, (facts) => this.#terminates(facts)),
              )
            : nestedType(at(conjecture.parameters, choice.position).symbol.sort.type)
              ? ifFirstOrder(() => nestedScheme(theory.reader, conjecture, choice))
              : inductive(conjecture, choice);
        const theorem = scheme && (await this.#byScheme(scheme, conjecture, allowed));
        if (theorem !== undefined) return theorem;
      }
    }
    return undefined;
  }

  async #terminates(facts: readonly Premise[]): Promise<Proof | undefined> {
    const branch = new Branch(this.theory).with(facts);
    const direct = branch.refutation ?? (await this.solver.refute(branch));
    if (direct !== undefined) return direct;
    const conjecture = conjectureOf(branch.facts);
    if (this.tester.test(conjecture) === "false") return undefined;
    const close = refutationBy(branch, conjecture.literals, conjecture.values);
    const theorem = close && ((await this.solver.prove(conjecture)) ?? (await this.prove(conjecture, 1)));
    return theorem && close?.(theorem);
  }

  async #byScheme(
    { cases, induction, build }: Scheme,
    conjecture: Conjecture,
    depth: number,
    splits = SPLITS,
  ): Promise<Theorem | undefined> {
    const { theory } = this;
    const limits = {
      depth,
      splits,
      conditions: CONDITIONS,
      detours: DETOURS,
      size: conjecture.size,
      isMerging: true,
    };
    const work = Math.max(at(WORK, depth), this.#nesting === 0 ? (this.#watch?.work ?? 0) : 0);
    this.#nesting++;
    const refutations = await proveEach(cases, ({ facts, hypotheses }) =>
      theory.meter.within(work, () =>
        this.#refute(new Branch(theory).with(facts), { ...limits, hypotheses }),
      ),
    ).finally(() => this.#nesting--);
    if (refutations === undefined) return undefined;
    return theory.state(conjecture, { kind: "search", proof: () => build(refutations), induction });
  }

  async #refute(given: Branch, limits: Limits): Promise<Proof | undefined> {
    const branch = propagated(given);
    if (branch.refutation !== undefined) return branch.refutation;
    const { facts: known, undecided } = fromHypotheses(branch, limits.hypotheses);
    const informed = known.length === 0 ? branch : this.#withHypotheses(branch, known, limits);
    const direct = informed.refutation ?? (await this.solver.refute(informed));
    if (direct !== undefined) return direct;
    const obstacles = obstaclesOf(branch, limits.isMerging);
    const { condition, finite } = obstacles;
    const next = { ...limits, conditions: limits.conditions - 1 };
    const isOpen = (literal: Literal | undefined): literal is Literal =>
      literal !== undefined && limits.conditions > 0 && branch.truthOf(literal) === undefined;
    if (isOpen(condition)) return this.#byCondition(branch, condition, next);
    const implied = finite ? undefined : (hiddenEquation(informed) ?? wantedBy(informed, limits.hypotheses));
    if (isOpen(implied)) return this.#refute(branch.with([implied]), next);
    // An instance of a hypothesis may be beside the point, and so may be what holds it up.
    const further = informed === branch || finite || limits.detours === 0 ? undefined : obstaclesOf(informed);
    const [own, detour] = [obstacles.summand, further?.condition ?? further?.summand];
    const split = (depth: number, variables: readonly Tree[]): Promise<Proof | undefined> => {
      if (finite && limits.conditions > 0) return this.#byFinite(branch, finite, { ...next, depth });
      if (isOpen(own)) return this.#byCondition(branch, own, { ...next, depth });
      const entry = depth > 0 && limits.hypotheses.length > 0 ? undefined : obstacles.entry;
      return this.theory.meter.within(depth < limits.depth ? at(WORK, 0) : Number.POSITIVE_INFINITY, () =>
        isOpen(detour)
          ? this.#byCondition(branch, detour, { ...next, depth, detours: limits.detours - 1 })
          : this.#bySplitting(branch, { ...obstacles, variables, entry }, undecided, { ...limits, depth }),
      );
    };
    const noted = this.blocked.length;
    if (this.#watch && this.#nesting === 1 && limits.splits === SPLITS) this.blocked.push(...obstacles.nests);
    const shallow = await split(0, obstacles.variables);
    if (shallow !== undefined) this.blocked.length = noted;
    if (shallow !== undefined || limits.depth === 0) return shallow;
    const conjectures = [
      ...(limits.hypotheses.length === 0 ? mirrored(branch) : []),
      ...generalisations(this.tester, branch.facts, known).slice(0, MOST_CONJECTURES),
    ];
    const modest = conjectures.filter(({ size }) => size <= limits.size + 4);
    const larger = conjectures.filter((each) => !modest.includes(each));
    return (
      (await this.#byLemma([informed, branch], modest, limits)) ??
      (await split(limits.depth, [])) ??
      (await this.#byLemma([informed, branch], larger, limits))
    );
  }

  /** The branch, with the `known` instances of the induction hypotheses, and a few more that those make possible. */
  #withHypotheses(branch: Branch, known: readonly Premise[], { hypotheses }: Limits): Branch {
    const once = propagated(branch.with(known));
    if (once.refutation !== undefined || hypotheses.every(({ parameters }) => parameters.length === 0))
      return once;
    const { parts } = once;
    const further = fromHypotheses(once, hypotheses).facts.filter((each) => isRelevant(each, parts));
    return once.with(further.slice(0, 4));
  }

  async #byLemma(
    branches: readonly Branch[],
    conjectures: readonly Conjecture[],
    { depth }: Limits,
  ): Promise<Proof | undefined> {
    for (const conjecture of conjectures) {
      const { key, literals, values } = conjecture;
      if (this.#open.has(key) || key === this.#goal) continue;
      let close: ReturnType<typeof refutationBy>;
      for (const branch of branches) close ??= refutationBy(branch, literals, values);
      const theorem = close && (await this.prove(conjecture, depth - 1));
      if (close && theorem) return close(theorem);
      const isWorthReporting = this.#goal !== undefined && this.tester.test(conjecture) === "likely";
      if (close && isWorthReporting) this.stuck.set(key, conjecture);
    }
    return undefined;
  }

  /** The cases that share a value are taken as one, unless the proof needs to know that the others do not apply. */
  async #byFinite(
    branch: Branch,
    { subject, isDefault }: Finite,
    limits: Limits,
  ): Promise<Proof | undefined> {
    const merged = isDefault && (await this.#byCondition(branch, opposite(isDefault), limits));
    return merged ?? this.#byCases(branch, subject, { ...limits, isMerging: limits.isMerging && !isDefault });
  }

  async #bySplitting(
    branch: Branch,
    { partial, variables, entry }: Obstacles,
    undecided: readonly Literal[],
    limits: Limits,
  ): Promise<Proof | undefined> {
    const costing = (cost: number): Limits => ({ ...limits, splits: limits.splits - cost });
    const [first] = partial;
    const call = partial.find((each) => !isVariable(each) && each !== first);
    const equivalence = branch.facts.find(
      ({ relation, left }) => relation === "differs" && left.symbol.sort.kind === "boolean",
    );
    const truth = equivalence && valued(equivalence.left, true);
    const others = limits.hypotheses.length > 0 ? variables.filter((each) => each !== first).slice(0, 2) : [];
    const options: readonly (readonly [Tree | Literal | undefined, cost: number])[] = [
      [first, 1],
      [undecided[0], 2],
      [entry, 2],
      [truth, 2],
      [call, 3],
      ...others.map((each) => [each, 3] as const),
    ];
    for (const [subject, cost] of options) {
      if (subject === undefined || cost > limits.splits) continue;
      const proof = await ("relation" in subject
        ? this.#byCondition(branch, subject, costing(cost))
        : this.#byCases(branch, subject, costing(cost)));
      if (proof !== undefined) return proof;
    }
    return undefined;
  }

  async #byCondition(branch: Branch, literal: Literal, limits: Limits): Promise<Proof | undefined> {
    const known = entailed(branch, literal) ?? entailed(branch, opposite(literal));
    if (known !== undefined) return this.#refute(branch.with([{ ...known, isGoal: false }]), limits);
    const [yes, no] = [assume(literal), assume({ ...opposite(literal), isGoal: false })];
    const ifNo = await this.#refute(branch.with([no]), limits);
    const ifYes = ifNo && (await this.#refute(branch.with([yes]), limits));
    return ifNo && ifYes && (() => apply(node("lambda", no.proof(), ifNo()), deny(yes, ifYes())));
  }

  async #byCases(branch: Branch, subject: Tree, limits: Limits): Promise<Proof | undefined> {
    const values = subject.symbol.sort.constructors.map(freshValue);
    const branches = await proveEach(values, async (right) => {
      const link = assume({ relation: "equals", left: subject, right, isGoal: false });
      const refutation = await this.#refute(branch.with([link]), limits);
      return refutation && (() => node("lambda", link.proof(), refutation()));
    });
    if (branches === undefined) return undefined;
    return () =>
      analyse(termOf(subject), values.map(alternativeOf), FALSITY, (_, link, index) =>
        apply(at(branches, index)(), link),
      );
  }
}
