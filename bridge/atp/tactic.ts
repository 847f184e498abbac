// The tactic `atp`: denies the goal, has a first-order prover refute its clauses, and rebuilds the derivation.

import type { Goal } from "../elaborate/output.ts";
import { Clausifier, type Input, Undetermined } from "../proof/firstorder/clausify.ts";
import type { Signature } from "../proof/firstorder/trees.ts";
import { Vocabulary } from "../proof/firstorder/vocabulary.ts";
import { Inhabitants } from "../proof/inhabitants.ts";
import type { Assumptions } from "../smt/assumptions.ts";
import { Counterexamples, refuteBy } from "../smt/counterexample.ts";
import { byCases, byContradiction } from "../smt/denial.ts";
import { type Resources, smt } from "../smt/tactic.ts";
import { fail } from "../syntax/failure.ts";
import { expose } from "../term/substitute.ts";
import type { Term } from "../term/term.ts";
import { Unreadable } from "./derivation.ts";
import { guarded, problemOf } from "./export.ts";
import type { Prover, Provers } from "./provers.ts";
import { Rebuilder } from "./rebuild.ts";
import { readSpass } from "./spass.ts";
import { readTstp } from "./tstp.ts";

export interface ProverResources extends Resources {
  readonly provers: Provers;
}

/** The prover finds no proof, and the goal has numbers, datatypes or definitions, of which it knows nothing. */
class Interpreted extends Error {}

/** Of the time that is left, what a prover gets on a goal that `smt` may have to take over. */
const SHARE = 0.4;
const MOST_SPLITS = 8;

/** A proof of the goal's target in its context. Otherwise throws a failure that is `refuted` or `unknown`. */
export async function atp(goal: Goal, resources: ProverResources): Promise<Term> {
  const { library, budget, provers } = resources;
  const prover = provers.chosen;
  if (prover === undefined) return smt(goal, resources);
  try {
    return await byContradiction(goal, (variables) => {
      const search = new Search(resources, prover, new Counterexamples(library, variables, budget.tick));
      return (assumptions) => search.refute(assumptions, 0);
    });
  } catch (error) {
    if (!(error instanceof Interpreted)) throw error;
    return smt(goal, resources);
  }
}

function isInterpreted({ symbols, variables }: Vocabulary): boolean {
  const tests = new Set(symbols.map(({ test }) => test));
  const isPlain = (symbol: Signature): boolean =>
    symbol.isFree === true &&
    (tests.has(symbol) || symbol.sort === undefined || expose(symbol.sort.type).kind === "variable");
  return variables.some(({ type }) => expose(type).kind !== "variable") || !symbols.every(isPlain);
}

class Search {
  readonly #resources: ProverResources;
  readonly #prover: Prover;
  readonly #counterexamples: Counterexamples;

  constructor(resources: ProverResources, prover: Prover, counterexamples: Counterexamples) {
    this.#resources = resources;
    this.#prover = prover;
    this.#counterexamples = counterexamples;
  }

  async refute(assumptions: Assumptions, splits: number): Promise<Term> {
    const { library, budget } = this.#resources;
    const vocabulary = new Vocabulary(library, new Inhabitants(library, assumptions.values));
    try {
      const clausifier = new Clausifier(
        vocabulary,
        assumptions.facts,
        (each) => assumptions.proofOf(each),
        budget.tick,
      );
      return assumptions.close(clausifier.frame.close(await this.#derive(clausifier)));
    } catch (error) {
      if (!(error instanceof Undetermined)) throw error;
      if (splits >= MOST_SPLITS) throw new Interpreted();
      return assumptions.close(
        await byCases(error.question, assumptions, (inner) => this.refute(inner, splits + 1)),
      );
    }
  }

  async #derive(clausifier: Clausifier): Promise<Term> {
    const { title, format } = this.#prover;
    const { vocabulary } = clausifier;
    const mayHandOver = isInterpreted(vocabulary);
    const inputs = guarded(clausifier);
    const rebuilder = new Rebuilder(clausifier, inputs, this.#resources.budget.tick);
    if (inputs.length === 0) return this.#giveUp(mayHandOver);
    const trivial = inputs.some(({ literals }) => literals.length === 0);
    if (trivial) return rebuilder.refute({ name: "", literals: [], inference: undefined });
    for (let isPlain = false; ; isPlain = true) {
      const output = await this.#run(inputs, isPlain, mayHandOver);
      try {
        return rebuilder.refute((format === "spass" ? readSpass : readTstp)(output, vocabulary.symbols));
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        if (isPlain)
          fail(
            "unknown",
            undefined,
            `${title} claims a proof that cannot be rebuilt: ${error.message}; try another \`--prover\``,
          );
      }
    }
  }

  /** The output of a run that claims a proof. */
  async #run(inputs: readonly Input[], isPlain: boolean, mayHandOver: boolean): Promise<string> {
    const { budget, provers, isQuick } = this.#resources;
    const { title } = this.#prover;
    const problem = problemOf(inputs);
    if (budget.remaining <= 0) budget.expire();
    const limit = budget.remaining * (mayHandOver && !isQuick ? SHARE : 1);
    const { output, fault } = await budget.wait(provers.run(this.#prover, problem, isPlain, limit));
    if (typeof fault === "object") fail("unknown", undefined, `${title} failed: ${fault.reason}`);
    if (fault === "time" && !mayHandOver) budget.expire();
    if (
      fault === undefined &&
      /SZS status (?:Unsatisfiable|Theorem|ContradictoryAxioms)|beiseite: Proof found/.test(output)
    )
      return output;
    if (fault === undefined && !/SZS status|beiseite:|Termination reason/.test(output))
      fail("unknown", undefined, `${title} failed: it ended with no verdict`);
    return this.#giveUp(mayHandOver);
  }

  #giveUp(mayHandOver: boolean): never {
    if (mayHandOver) throw new Interpreted();
    refuteBy(this.#counterexamples.byTesting());
    const advice =
      "the goal may not follow from its hypotheses; remember that a type may be empty, and give more facts, as in `atp [p]`";
    return fail("unknown", undefined, `${this.#prover.title} finds no proof: ${advice}`);
  }
}
