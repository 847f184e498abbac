// The tactic `atp`: denies the goal, has a first-order prover refute its clauses, and rebuilds the derivation.

import type { Goal } from "../elaborate/output.ts";
import { Clausifier, Undetermined } from "../proof/firstorder/clausify.ts";
import { withDefinitions } from "../proof/firstorder/definitions.ts";
import type { Signature } from "../proof/firstorder/trees.ts";
import { Vocabulary } from "../proof/firstorder/vocabulary.ts";
import { Inhabitants } from "../proof/inhabitants.ts";
import type { Assumptions } from "../smt/assumptions.ts";
import { Counterexamples, refuteBy } from "../smt/counterexample.ts";
import { byCases, byContradiction } from "../smt/denial.ts";
import { type Resources, smt } from "../smt/tactic.ts";
import { Failure, fail } from "../syntax/failure.ts";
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

/** Of the time that is left: what is kept for `smt` if it may take over, and what one strategy of several gets. */
const [RESERVE, SHARE] = [0.6, 0.6];
const VERDICT = /SZS status|beiseite:|Termination reason/;
const PROOF = /SZS status (?:Unsatisfiable|Theorem|ContradictoryAxioms)|beiseite: Proof found/;
const SATURATION = /SZS status (?:Counter)?Satisfiable|beiseite: Completion found/;
const MOST_SPLITS = 8;

/** A proof of the goal's target in its context. Otherwise throws a failure that is `refuted` or `unknown`. */
export async function atp(goal: Goal, resources: ProverResources): Promise<Term> {
  const { library, budget, provers } = resources;
  const prover = provers.chosen;
  if (prover === undefined) return smt(goal, resources);
  let counterexamples: Counterexamples | undefined;
  try {
    return await byContradiction(goal, (variables) => {
      counterexamples = new Counterexamples(library, variables, budget.tick);
      const search = new Search(resources, prover);
      return (assumptions) => search.refute(assumptions, 0);
    });
  } catch (error) {
    if (error instanceof Interpreted) return smt(goal, resources);
    if (error instanceof Failure && budget.remaining > 0 && !resources.isQuick)
      refuteBy(counterexamples?.byTesting());
    throw error;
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

  constructor(resources: ProverResources, prover: Prover) {
    this.#resources = resources;
    this.#prover = prover;
  }

  async refute(assumptions: Assumptions, splits: number): Promise<Term> {
    const { library, budget } = this.#resources;
    const vocabulary = new Vocabulary(library, new Inhabitants(library, assumptions.values));
    try {
      const clausifier = new Clausifier(
        vocabulary,
        withDefinitions(library, assumptions.facts),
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
    const { budget, provers, isQuick } = this.#resources;
    const { title, format, strategies } = this.#prover;
    const { vocabulary } = clausifier;
    const mayHandOver = isInterpreted(vocabulary);
    const inputs = guarded(clausifier);
    const rebuilder = new Rebuilder(clausifier, inputs, budget.tick);
    if (inputs.length === 0) return this.#giveUp(mayHandOver);
    const trivial = inputs.some(({ literals }) => literals.length === 0);
    if (trivial) return rebuilder.refute({ name: "", literals: [], inference: undefined });
    const problem = problemOf(inputs);
    const reserve = mayHandOver && !isQuick ? budget.remaining * RESERVE : 0;
    let objection: string | undefined;
    for (const [position, strategy] of strategies.entries()) {
      const limit = (budget.remaining - reserve) * (position === strategies.length - 1 ? 1 : SHARE);
      if (limit <= 0) break;
      const { output, fault } = await budget.wait(provers.run(this.#prover, problem, strategy, limit));
      if (fault === "time") continue;
      if (fault !== undefined) fail("unknown", undefined, `${title} failed: ${fault.reason}`);
      if (!VERDICT.test(output)) fail("unknown", undefined, `${title} failed: it ended with no verdict`);
      if (objection === undefined && SATURATION.test(output)) return this.#giveUp(mayHandOver);
      try {
        if (PROOF.test(output))
          return rebuilder.refute((format === "spass" ? readSpass : readTstp)(output, vocabulary.symbols));
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        objection = `${title} claims a proof that cannot be rebuilt: ${error.message}; try another \`--prover\``;
      }
    }
    if (objection !== undefined && !mayHandOver) fail("unknown", undefined, objection);
    return budget.remaining <= 0 ? budget.expire() : this.#giveUp(mayHandOver);
  }

  #giveUp(mayHandOver: boolean): never {
    if (mayHandOver) throw new Interpreted();
    const advice =
      "the goal may not follow from its hypotheses; remember that a type may be empty, and give more facts, as in `atp [p]`";
    return fail("unknown", undefined, `${this.#prover.title} finds no proof: ${advice}`);
  }
}
