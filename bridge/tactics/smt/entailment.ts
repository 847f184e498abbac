// Entailment queries: which of many propositions follow from some hypotheses? No proof is made, and none is needed:
// the answer only chooses what is then proved.

import { at, hypothesis } from "../../term/build.ts";
import { obtain } from "../../term/memo.ts";
import { Substituter } from "../../term/substitute.ts";
import { FALSITY, node, type Term, TRUTH, type Variable } from "../../term/term.ts";
import { Assumptions } from "./assumptions.ts";
import { Counterexamples } from "./counterexample.ts";
import { type Feature, restarting } from "./graph.ts";
import { Formula } from "./literals.ts";
import { Problem } from "./problem.ts";
import type { EntailmentQuery, Literal } from "./query.ts";
import { ask, type Resources } from "./resources.ts";
import { PLAIN, SCHEDULE } from "./schedule.ts";
import { attempt, first, guess } from "./strategy.ts";
import type { Theory } from "./theory.ts";

/** A proposition that may be assumed wherever some unknown predicate holds. */
export interface Option<Key> {
  readonly key: Key;
  readonly proposition: Term;
}

export interface Request<Key> {
  readonly context: readonly Variable[];
  readonly goals: readonly Term[];
  /** What a Boolean term implies if it is an unknown predicate. With "false", the hypotheses cannot hold. */
  readonly optionsOf: (term: Term) => readonly Option<Key>[] | "false" | undefined;
  /** Of two keys, the one that is lower is rather kept. */
  readonly rankOf: (key: Key) => number;
}

interface Built<Key> {
  readonly problem: Problem;
  readonly question: Omit<EntailmentQuery, "wanted">;
  /** Of the options. */
  readonly keys: readonly Key[];
  /** Whether no unknown predicate is in sight. */
  readonly isPlain: boolean;
}

const MOST_ROUNDS = 16;
/** How many tests, the largest size in them, and the steps for each. */
const QUICK_TESTS = [24, 12, 500] as const;
const NO_OPTIONS = { optionsOf: () => undefined, rankOf: () => 0 };
const ROUND = first(...PLAIN, guess(...PLAIN));

export class Entailment {
  readonly #resources: Resources;
  readonly #features = new Set<Feature>();

  constructor(resources: Resources) {
    this.#resources = resources;
  }

  /** The positions of the goals that follow from all the options. Nothing if the hypotheses cannot hold. */
  implied<Key>(request: Request<Key>): Promise<readonly number[] | undefined> {
    return restarting(this.#features, async () => {
      const built = this.#translate(request);
      return built && this.#implied(built);
    });
  }

  async #implied({ problem, question }: Built<unknown>): Promise<readonly number[]> {
    const { options, goals } = question;
    // Some theories add a lemma only when a model shows the need, so for a while the models come here.
    const busy = PLAIN.map((kind) => problem.theory<Theory>(kind)).filter(
      (theory) => (theory.check ?? theory.guess) !== undefined && !theory.isIdle?.(),
    );
    let alive = goals;
    if (busy.length > 0 && busy.every((theory) => theory.narrow !== undefined)) {
      // Dropping the goals that fail in a narrower query spares most lemmas. Z3 also keeps none when it gives up.
      const query = busy.reduce((wider, theory) => theory.narrow?.(wider) ?? wider, question.query);
      const kept = (await this.#ask({ ...question, query, wanted: "implied" })) ?? [];
      if (kept.length > 0) alive = kept.map((position) => at(goals, position));
    }
    for (let round = 0; busy.length > 0 && round < MOST_ROUNDS && alive.length > 0; round++) {
      const query = problem.query(false);
      const clauses = [...query.clauses, ...options.map((option) => [option]), alive.map((goal) => -goal)];
      const answer = await ask(this.#resources, { ...query, clauses, watched: alive });
      if (answer.kind !== "sat") break;
      if (!(await attempt(ROUND, problem, { ...answer, truths: [] })))
        alive = alive.filter((_, position) => answer.truths[position]);
    }
    const kept = await this.#ask({ query: problem.query(false), options, goals: alive, wanted: "implied" });
    return kept?.map((position) => goals.indexOf(at(alive, position))) ?? [];
  }

  /** A least set of options from which the goals follow; or else that they do not, with all the options. */
  async support<Key>(
    request: Request<Key>,
  ): Promise<{ readonly holds: boolean; readonly keys: readonly Key[] }> {
    const built = await this.#build(request);
    if (built === undefined || built.isPlain) return { holds: true, keys: [] };
    const kept = await this.#ask({ ...built.question, wanted: "support" });
    return {
      holds: kept !== undefined,
      keys: built.keys.filter((_, position) => kept?.includes(position) ?? true),
    };
  }

  async isContradictory(context: readonly Variable[]): Promise<boolean> {
    const { library, budget } = this.#resources;
    // Small values meet most hypotheses, and cost less than a query.
    if (new Counterexamples(library, context, budget.tick).byTesting(...QUICK_TESTS)) return false;
    const built = await this.#build({ ...NO_OPTIONS, context, goals: [FALSITY] });
    return built === undefined || (await this.#ask({ ...built.question, wanted: "support" })) !== undefined;
  }

  /** The positions of those of some propositions that the others do not imply. */
  async basis(goals: readonly Term[]): Promise<readonly number[]> {
    const built = await this.#build({ ...NO_OPTIONS, context: [], goals });
    if (built === undefined) return [];
    return (await this.#ask({ ...built.question, options: built.question.goals, wanted: "basis" })) ?? [];
  }

  async #ask(question: EntailmentQuery): Promise<readonly number[] | undefined> {
    const answer = await ask(this.#resources, question);
    return answer.kind === "entailment" ? answer.kept : undefined;
  }

  #build<Key>(request: Request<Key>): Promise<Built<Key> | undefined> {
    return restarting(this.#features, async () => this.#translate(request));
  }

  #translate<Key>({ context, goals, optionsOf, rankOf }: Request<Key>): Built<Key> | undefined {
    const { library } = this.#resources;
    const assumptions = new Assumptions();
    const variables = context.flatMap(withWitnesses);
    assumptions.bind(variables);
    const setting = { ...this.#resources, variables, isGround: true, isEntailment: true };
    const problem = new Problem(setting, this.#features, assumptions, SCHEDULE.theories);
    const { clauses } = problem;
    const newFlag = (): Literal => clauses.literals.flag(new Formula(TRUTH));
    /** Adds, with no proof, that a literal and some premises imply a proposition. */
    const suppose = (literal: Literal, premises: readonly Term[], proposition: Term): void => {
      const claims = premises.map((premise) => clauses.claims.claim(premise, true));
      clauses.forbid([literal, ...claims, clauses.claims.claim(proposition, false)], () => {
        throw new Error("a supposition has no proof");
      });
    };
    const switches = new Map<Key, Literal>();
    let [seen, isPlain] = [0, true];
    /** Whether the hypotheses can hold. What is assumed may bring in further unknown predicates. */
    const expand = (): boolean => {
      for (problem.complete(); seen < problem.graph.vertices.length; problem.complete()) {
        const { term } = at(problem.graph.vertices, seen++);
        const options = optionsOf(term);
        if (options === "false") return false;
        isPlain &&= options === undefined;
        for (const { key, proposition } of options ?? []) {
          suppose(obtain(switches, key, newFlag), [library.is(term, true)], proposition);
        }
      }
      return true;
    };
    if (!expand()) return undefined;
    const literals = goals.map((goal) => {
      const flag = newFlag();
      suppose(flag, [], goal);
      suppose(-flag, [goal], FALSITY);
      return flag;
    });
    if (!expand()) return undefined;
    const keys = [...switches.keys()].sort((one, other) => rankOf(one) - rankOf(other));
    const options = keys.flatMap((key) => switches.get(key) ?? []);
    return { problem, isPlain, question: { query: problem.query(false), options, goals: literals }, keys };
  }
}

/**
 * A variable; or if it assumes an `∃` on one side of an `∨`, new variables for the witnesses, and then what it says of
 * them. The proofs inside are then out of scope, which a query does not mind.
 */
function withWitnesses(assumed: Variable): Variable[] {
  const [witnesses, substituter] = [[] as Variable[], new Substituter()];
  let isNeeded = false;
  const opened = (claim: Term, isChosen: boolean): Term => {
    const shape = claim.kind === "sum" || claim.kind === "sigma" ? claim : undefined;
    if (shape === undefined) return substituter.apply(claim);
    if (shape.kind === "sum")
      return node("sum", opened(shape.operands[0], true), opened(shape.operands[1], true));
    const [bound, body] = shape.operands;
    if (bound.mode === "proof") {
      const copy = hypothesis(opened(bound.type, isChosen));
      substituter.set(bound, copy);
      return node("sigma", copy, opened(body, isChosen));
    }
    isNeeded ||= isChosen;
    witnesses.push(substituter.rename(bound));
    return opened(body, isChosen);
  };
  const claim = assumed.mode === "proof" ? opened(assumed.type, false) : undefined;
  return claim && isNeeded ? [...witnesses, hypothesis(claim)] : [assumed];
}
