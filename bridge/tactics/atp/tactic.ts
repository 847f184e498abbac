// The tactic `atp`: denies the goal, has a first-order prover refute its clauses, and rebuilds the derivation.

import type { Goal } from "../../elaborate/output.ts";
import { Clausifier, Undetermined } from "../../proof/firstorder/clausify.ts";
import { type TreeSymbol, variablesOf } from "../../proof/firstorder/trees.ts";
import { Vocabulary } from "../../proof/firstorder/vocabulary.ts";
import { Inhabitants } from "../../proof/inhabitants.ts";
import { Failure, fail } from "../../syntax/failure.ts";
import { expose } from "../../term/substitute.ts";
import type { Term } from "../../term/term.ts";
import { byCases, byContradiction } from "../denial.ts";
import type { Assumptions } from "../smt/assumptions.ts";
import { Counterexamples, refuteBy } from "../smt/counterexample.ts";
import { type Resources, smt } from "../smt/tactic.ts";
import { Unreadable } from "./derivation.ts";
import { guarded, problemOf } from "./export.ts";
import type { Prover, ProverRunner } from "./provers.ts";
import { type Rebuilder, rebuilderOf } from "./rebuild.ts";
import { readSpass } from "./spass.ts";
import { readTstp } from "./tstp.ts";

export interface ProverResources extends Resources {
  readonly provers: ProverRunner;
}

/**
 * `smt` is to take over: the goal has numbers, datatypes or definitions, of which a prover knows nothing, or the
 * provers have failed. Only then is there a message, which says how.
 */
class Handover extends Error {}

interface Problem {
  readonly resources: ProverResources;
  readonly text: string;
  readonly vocabulary: Vocabulary;
  readonly rebuild: Rebuilder;
  /** Whether it has no variables, so that `smt` decides it. */
  readonly isGround: boolean;
}

/** What came of one prover. With neither a proof nor a complaint, it worked as it should and found nothing. */
interface Outcome {
  readonly proof?: Term;
  readonly crash?: string | undefined;
  /** Why a derivation was not accepted. */
  readonly objection?: string | undefined;
}

/** Of the time that is left: what is kept for those that may take over, and what one strategy of several gets. */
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
      return (assumptions) => refute(resources, prover, assumptions);
    });
  } catch (error) {
    if (error instanceof Handover) return takeOver(goal, resources, error.message);
    if (error instanceof Failure && budget.remaining > 0 && !resources.isQuick)
      refuteBy(counterexamples?.byTesting());
    throw error;
  }
}

async function takeOver(goal: Goal, resources: Resources, complaint: string): Promise<Term> {
  try {
    return await smt(goal, resources);
  } catch (error) {
    if (complaint === "" || !(error instanceof Failure) || error.cause !== "unknown") throw error;
    return fail("unknown", undefined, `${complaint}; and with \`smt\` in its place, ${error.message}`);
  }
}

function isInterpreted({ symbols, variables, tests }: Vocabulary): boolean {
  const tested = new Set(tests.values());
  const isPlain = (symbol: TreeSymbol): boolean =>
    symbol.kind !== "function" &&
    symbol.kind !== "numeral" &&
    (tested.has(symbol) || symbol.sort.kind === "formula" || expose(symbol.sort.type).kind === "variable");
  return variables.some(({ type }) => expose(type).kind !== "variable") || !symbols.every(isPlain);
}

async function refute(
  resources: ProverResources,
  prover: Prover,
  given: Assumptions,
  splits = 0,
): Promise<Term> {
  const { library, budget } = resources;
  const vocabulary = new Vocabulary(library, new Inhabitants(library, given.values));
  try {
    const clausifier = new Clausifier(vocabulary, given.facts, given, budget.tick);
    return given.close(clausifier.frame.close(await derive(resources, prover, clausifier)));
  } catch (error) {
    if (!(error instanceof Undetermined)) throw error;
    if (splits >= MOST_SPLITS) throw new Handover();
    const refuteCase = (inner: Assumptions): Promise<Term> => refute(resources, prover, inner, splits + 1);
    return given.close(await byCases(error.question, given, refuteCase));
  }
}

async function derive(resources: ProverResources, prover: Prover, clausifier: Clausifier): Promise<Term> {
  const { budget, provers, isQuick } = resources;
  const { vocabulary } = clausifier;
  const mayHandOver = isInterpreted(vocabulary);
  const inputs = guarded(clausifier);
  const rebuild = rebuilderOf(clausifier, inputs, budget.tick);
  if (inputs.length === 0) return giveUp(prover, mayHandOver);
  const trivial = inputs.some(({ literals }) => literals.length === 0);
  if (trivial) return rebuild({ name: "", literals: [], inference: undefined });
  const isGround = inputs.every(({ literals }) => variablesOf(literals).length === 0);
  const problem = { text: problemOf(inputs), vocabulary, rebuild, isGround, resources };
  const { proof, crash, objection } = await ask(prover, problem, mayHandOver && !isQuick);
  if (proof !== undefined) return proof;
  const complaint = crash ?? objection;
  if (complaint === undefined) return budget.remaining <= 0 ? budget.expire() : giveUp(prover, mayHandOver);
  if (crash === undefined && mayHandOver) throw new Handover();
  if (crash === undefined && provers.isAskedFor)
    fail("unknown", undefined, `${complaint}; try another \`--prover\``);
  for (const other of isGround ? [] : provers.besides(prover)) {
    const { proof } = await ask(other, problem, true);
    if (proof !== undefined) return proof;
  }
  throw new Handover(complaint);
}

/** Tries each of a prover's strategies. Once one has crashed, the others leave time for another prover. */
async function ask(prover: Prover, problem: Problem, leavesTime: boolean): Promise<Outcome> {
  const { budget, provers } = problem.resources;
  const { title, format, strategies } = prover;
  const read = format === "spass" ? readSpass : readTstp;
  let reserve = leavesTime ? budget.remaining * RESERVE : 0;
  let [crash, objection]: (string | undefined)[] = [];
  for (const [position, strategy] of strategies.entries()) {
    const limit = (budget.remaining - reserve) * (position === strategies.length - 1 ? 1 : SHARE);
    if (limit <= 0) break;
    const { output, fault } = await budget.wait(provers.run(prover, problem.text, strategy, limit));
    if (fault === "time") continue;
    if (fault !== undefined || !VERDICT.test(output)) {
      crash ??= `${title} failed: ${fault?.reason ?? "it ended with no verdict"}`;
      if (fault?.isMissing) fail("unknown", undefined, crash);
      if (problem.isGround) break;
      reserve ||= budget.remaining * RESERVE;
      continue;
    }
    if (objection === undefined && SATURATION.test(output)) return {};
    try {
      if (PROOF.test(output)) return { proof: problem.rebuild(read(output, problem.vocabulary)) };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      objection = `${title} claims a proof that cannot be rebuilt: ${error.message}`;
    }
  }
  return { crash, objection };
}

function giveUp({ title }: Prover, mayHandOver: boolean): never {
  if (mayHandOver) throw new Handover();
  const advice =
    "the goal may not follow from its hypotheses; remember that a type may be empty, and give more facts, as in `atp [p]`";
  return fail("unknown", undefined, `${title} finds no proof: ${advice}`);
}
