// Proves a goal by rewriting and induction: reads it as clauses, searches in rounds of growing effort, and puts
// the proof together from the lemmas that it used.

import { Meter } from "../../evaluate/meter.ts";
import { type Scope, sidesOf, type Tree, type TreeSymbol } from "../../proof/firstorder/trees.ts";
import type { Fact } from "../../proof/rules/steps.ts";
import { apply, applyAll, at, close, telescope } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import { isNat } from "../../term/library.ts";
import { expose, freeVariables, mentions, substitute } from "../../term/substitute.ts";
import { node, type Term, type Variable } from "../../term/term.ts";
import { resultType } from "../../term/typing.ts";
import { type Resources, smt } from "../smt/tactic.ts";
import { arithmeticLaws, equalityLaws } from "./arithmetic.ts";
import { type Conjecture, conjectureOf, statementOf } from "./clauses.ts";
import { byWitnesses } from "./existence.ts";
import { Exploration, functionsToExplore } from "./exploration.ts";
import { Formulas } from "./formulas.ts";
import { Reader } from "./reader.ts";
import { assignRanks, isBinary, isLegible, reachedFrom } from "./recursion.ts";
import { conditionOf, inversesOf, postconditionOf } from "./refinements.ts";
import { hasQuantifier } from "./relevance.ts";
import { Search } from "./search.ts";
import { isStructural, subjectsOf } from "./stepwise.ts";
import { briefly, type Known, quickly, type Task, withFacts } from "./task.ts";
import { type Citation, type Theorem, Theory } from "./theory.ts";
import { Unblocking } from "./unblocking.ts";
import { type ExistentialGoal, existentialGoal } from "./witnesses.ts";

/** How large the trees that are explored, how deep lemmas may nest, and how much work exploring may take. */
export interface Round {
  readonly size: number;
  readonly depth: number;
  readonly work: number;
}

export interface Found {
  readonly proof: Term;
  readonly uses: readonly Citation[];
  /** The clauses of the goal, and the variables of the goal that their parameters stand for. */
  readonly goals: ReadonlyMap<Theorem, readonly (Variable | undefined)[]>;
}

/** For one question about products of variables or about a measure; and for all that a found proof leaves to `smt`. */
const [WORK_FOR_THE_ORACLE, WORK_FOR_THE_PROOF] = [200_000, 8_000_000];
const [WORK_FOR_EQUATIONS, WORK_FOR_WITNESSES] = [500_000, 100_000];

export class InductiveProver {
  /** Those that the goal depends on. */
  readonly functions: readonly TreeSymbol[];
  /** Whether the goal, and the definitions that it depends on, could be read in full. */
  readonly isLegible: boolean;
  readonly #task: Task;
  readonly #resources: Resources;
  readonly #theory: Theory;
  readonly #search: Search;
  readonly #scope: Scope;
  readonly #goals: readonly Conjecture[];
  readonly #proved = new Map<Conjecture, Theorem>();
  readonly #given: readonly Theorem[];
  readonly #unblocking: Unblocking;
  readonly #existential: ExistentialGoal | undefined;
  /** The tests know nothing of one. */
  readonly #hasGeneralHypothesis: boolean;
  readonly #erasures: readonly Fact[];
  /** Whether a proof was found that could not be put together. */
  #isSpent = false;
  #exploration: Exploration | undefined;

  constructor(task: Task, known: readonly Known[], resources: Resources) {
    const { library, budget } = resources;
    const reader = new Reader(library, budget.tick, task.context, task.opened);
    this.#task = task;
    this.#resources = resources;
    this.#theory = new Theory(reader, new Meter(budget.tick));
    this.#search = new Search(this.#theory, (conjecture) =>
      briefly({ ...resources, knowsLengths: true }, WORK_FOR_THE_ORACLE, (own) =>
        withFacts(quickly, [], [], statementOf(conjecture), own),
      ),
    );
    // What a general hypothesis speaks of stays fixed. If that is a structure, induction needs it more.
    const structures = task.values.filter((each) => isStructural(each) && !isNat(each.type));
    const general = task.hypotheses.filter(
      ({ type }) => expose(type).kind === "pi" && hasQuantifier(type) && !mentions(type, structures),
    );
    this.#hasGeneralHypothesis = general.some((each) => !task.facts.includes(each));
    const fixed = freeVariables(...general.map(({ type }) => type));
    const formulas = new Formulas(reader);
    for (const value of task.values) if (!fixed.includes(value)) formulas.bind(value);
    const premises = task.hypotheses.flatMap((each) =>
      general.includes(each) ? [] : [formulas.disjuncts(each.type, true)],
    );
    this.#scope = formulas.scope;
    this.#goals = formulas.together([formulas.disjuncts(task.target, false), ...premises]).map(conjectureOf);
    this.#erasures = formulas.erasures(task.context);
    this.#existential = existentialGoal(reader, task);
    const options = this.#existential?.existence.options ?? [];
    const sides = [...this.#goals.map(({ literals }) => literals), ...options].flatMap(sidesOf);
    this.functions = functionsToExplore(sides, reader);
    this.isLegible = !formulas.isLossy && [...reachedFrom(sides)].every(isLegible);
    const given = [
      ...general.map((proof) => ({ proof, statement: proof.type, global: undefined })),
      ...known,
    ];
    const refinements = [...reader.refinements.values()];
    const typed = [
      ...[...reader.standIns.values()].flatMap((each) => postconditionOf(each) ?? []),
      ...refinements.map(conditionOf),
    ];
    this.#given = [
      ...[...given, ...typed.map((fact) => ({ ...fact, global: undefined }))].flatMap((fact) =>
        this.#theoremsOf(fact),
      ),
      ...refinements
        .flatMap(inversesOf)
        .map((law) => this.#theory.state(law, { kind: "search", proof: law.proof })),
    ];
    this.#unblocking = new Unblocking(this.#search, sides);
    const laws = arithmeticLaws(reader).map((law) => this.#theory.state(law, { kind: "solver" }));
    assignRanks(reader.symbols, (each) => reader.standIns.has(each));
    for (const law of laws) this.#theory.learn(law);
  }

  /** The clauses at which the latest round was stuck, the smallest first. */
  get stuck(): Conjecture[] {
    return [...this.#search.stuck.values()].sort((one, other) => one.size - other.size);
  }

  /** False if some of the goal could not be read, and the rest does not hold without it. */
  get isPromising(): boolean {
    return (
      !this.#isSpent &&
      this.#goals.every(
        (goal) =>
          goal.literals.length > 0 &&
          (this.#hasGeneralHypothesis || this.#search.tester.test(goal) !== "false"),
      )
    );
  }

  async attempt({ size, depth, work }: Round): Promise<Found | undefined> {
    const search = this.#search;
    const exploration = await this.#start();
    await this.#theory.meter.within(work, () => exploration.reach(size, depth));
    search.reconsider();
    for (const goal of this.#goals) {
      const theorem = this.#proved.get(goal) ?? (await this.#prove(goal, depth));
      if (theorem === undefined) return undefined;
      this.#proved.set(goal, theorem);
    }
    this.#isSpent = true;
    return briefly(this.#resources, WORK_FOR_THE_PROOF, (own) => this.#assemble(own));
  }

  /** For a goal that ends in `∃`: its proof, and the variable of the induction. */
  async findWitnesses(): Promise<{ proof: Term; subject: Variable } | undefined> {
    const [goal, theory] = [this.#existential, this.#theory];
    if (goal === undefined || this.#isSpent) return undefined;
    await this.#start();
    for (const [position, subject] of goal.variables.entries()) {
      if (!subjectsOf(this.#task).includes(subject) || !isStructural(subject)) continue;
      const claim = await theory.meter.within(WORK_FOR_WITNESSES, () =>
        byWitnesses(theory, goal.existence, position),
      );
      if (claim === undefined) continue;
      this.#isSpent = true;
      return briefly(this.#resources, WORK_FOR_THE_PROOF, async (own) => {
        const proof = await goal.conclude(claim, (context, facts, target) =>
          derive(context, facts, target, own),
        );
        return { proof: await this.#supply(proof, own), subject };
      });
    }
    return undefined;
  }

  async #start(): Promise<Exploration> {
    if (this.#exploration === undefined) {
      for (const theorem of this.#given) await this.#search.learn(theorem);
      await this.#recogniseEqualities();
      this.#exploration = new Exploration(this.#search, this.functions);
    }
    return this.#exploration;
  }

  /** Equations for what holds up a plain induction are looked for first, since they are cheap and often enough. */
  async #prove(goal: Conjecture, depth: number): Promise<Theorem | undefined> {
    const search = this.#search;
    const unblock = async (): Promise<boolean> =>
      (await this.#theory.meter.within(WORK_FOR_EQUATIONS * depth, () => this.#unblocking.advance(depth))) ??
      false;
    do {
      const theorem = await search.provePlainly(goal);
      if (theorem !== undefined) return theorem;
    } while (await unblock());
    search.reconsider();
    return search.proveGoal(goal, depth);
  }

  async #recogniseEqualities(): Promise<void> {
    const search = this.#search;
    for (const test of this.functions) {
      if (test.kind !== "function" || test.sort.kind !== "boolean" || !isBinary(test)) continue;
      const laws = equalityLaws(test).map(conjectureOf);
      if (laws.every((law) => search.tester.test(law) === "likely"))
        for (const law of laws) await search.prove(law, 1);
    }
  }

  #theoremsOf(known: Known): Theorem[] {
    const formulas = new Formulas(this.#theory.reader);
    const clauses = formulas.disjuncts(known.statement, false);
    if (formulas.isLossy) return [];
    const { variables } = telescope("pi", expose(known.statement));
    const firstPremise = variables.findIndex(({ mode }) => mode === "proof");
    const leading = firstPremise < 0 ? variables : variables.slice(0, firstPremise);
    return clauses.map(conjectureOf).map((clause) => {
      const positions = leading.map((each) => clause.values.indexOf(formulas.scope.get(each) as Tree));
      const given = (values: readonly Term[]): Fact[] => {
        if (positions.includes(-1)) return [known, ...formulas.erasures(this.#task.context)];
        const chosen = positions.map((position) => at(values, position));
        const erasures = formulas
          .erasures([...this.#task.context, ...leading])
          .map(({ proof, statement }) => ({
            proof: substitute(proof, leading, chosen),
            statement: substitute(statement, leading, chosen),
          }));
        return [specialised(known, chosen), ...erasures];
      };
      return this.#theory.state(clause, { kind: "given", given, global: known.global });
    });
  }

  async #assemble(resources: Resources): Promise<Found> {
    const goals = new Map<Theorem, (Variable | undefined)[]>();
    const facts = [...this.#proved].map(([{ values }, theorem]): Fact => {
      const variables = values.map((value) => [...this.#scope].find(([, each]) => each === value)?.[0]);
      const inScope = this.#task.values.filter((each) => variables.includes(each));
      const chosen = inScope.length === variables.length ? (variables as Variable[]) : [];
      goals.set(theorem, variables);
      return specialised({ proof: theorem.proof(), statement: statementOf(theorem) }, chosen);
    });
    const { context, target } = this.#task;
    const proof = await derive(context, [...facts, ...this.#erasures], target, resources);
    return { proof: await this.#supply(proof, resources), uses: this.#theory.uses, goals };
  }

  /** Binds the lemmas, the laws of definitions and the stand-ins that a proof uses. */
  async #supply(given: Term, resources: Resources): Promise<Term> {
    const { uses, reader } = this.#theory;
    let proof = given;
    for (const use of uses.toReversed())
      proof = apply(node("lambda", use.name, proof), use.proof ?? (await bySolver(use.theorem, resources)));
    return reader.totals.supply(reader.supply(proof), (statement) => derive([], [], statement, resources));
  }
}

async function bySolver(theorem: Theorem, resources: Resources): Promise<Term> {
  const { origin, parameters } = theorem;
  const { variables, body } = telescope("pi", statementOf(theorem), parameters.length);
  const facts = origin.kind === "given" ? origin.given(variables) : [];
  return close("lambda", variables, await derive(variables, facts, body, resources));
}

async function derive(
  context: readonly Variable[],
  facts: readonly Fact[],
  target: Term,
  resources: Resources,
): Promise<Term> {
  const known = facts.find(({ statement }) => same(statement, target));
  return known?.proof ?? withFacts(smt, context, facts, target, resources);
}

function specialised({ proof, statement }: Fact, values: readonly Term[]): Fact {
  return { proof: applyAll(proof, values), statement: resultType(statement, values) };
}
