// Z3's own search for instances: it gets the Skolemised clauses, and the instances in its proof are then solved as a
// goal with no quantifier.

import { Clausifier, Undetermined } from "../../../proof/firstorder/clausify.ts";
import { Vocabulary } from "../../../proof/firstorder/vocabulary.ts";
import type { Fact } from "../../../proof/rules/steps.ts";
import { Failure } from "../../../syntax/failure.ts";
import { groundFacts, skolemLinks } from "../quantifiers/grounding.ts";
import { scriptOf } from "../quantifiers/script.ts";
import { ask } from "../resources.ts";
import { Theory } from "../theory.ts";
import { Definitions } from "./definitions.ts";
import { Instances } from "./instances.ts";

/** Our own guesses at instances are cheaper, so they have this many rounds to themselves. */
const ROUNDS_WAITED = 1;
/** In Z3's own units of work: for the first search, and for the second for each second of `--timeout`. */
const [FIRST_ALLOWANCE, ALLOWANCE_FOR_A_SECOND] = [200_000, 400_000];

export class Z3Instances extends Theory {
  /** The facts of the first query, which has no instance yet. */
  #given: readonly Fact[] | undefined;
  /** What the last search said. With "later", a larger allowance may find some. */
  #outcome: "untried" | "later" | "none" = "untried";
  #rounds = 0;

  override prepare(): void {
    this.#given ??= [...this.problem.assumptions.facts];
  }

  override async check(): Promise<void> {
    if (this.#outcome === "untried" && this.problem.theory(Instances).mayGuess)
      await this.#search(FIRST_ALLOWANCE);
  }

  override async guess(): Promise<void> {
    if (this.problem.theory(Instances).mayGuess && ++this.#rounds > ROUNDS_WAITED) await this.check();
  }

  override async lastResort(): Promise<void> {
    const allowance = Math.min(ALLOWANCE_FOR_A_SECOND * this.problem.setting.budget.seconds, 2 ** 31);
    if (this.#outcome === "later") await this.#search(Math.ceil(allowance));
  }

  async #search(allowance: number): Promise<void> {
    this.#outcome = "none";
    try {
      await this.#roundTrip(allowance);
    } catch (error) {
      if (!(error instanceof Undetermined)) throw error;
      this.problem.split(error.question);
    }
  }

  async #roundTrip(allowance: number): Promise<void> {
    const { problem, library } = this;
    const { assumptions, setting } = problem;
    const { budget, refuteGround } = setting;
    const vocabulary = new Vocabulary(library, problem.inhabitants);
    const facts = [...(this.#given ?? []), ...problem.theory(Definitions).unfoldings].filter(
      ({ proof }) => !assumptions.isGuarded(proof),
    );
    const clausifier = new Clausifier(vocabulary, facts, assumptions, budget.tick);
    const { script, exported } = scriptOf(clausifier);
    const answer = await ask(setting, { script, allowance });
    if (answer.kind !== "instances" || refuteGround === undefined) return;
    if (typeof answer.found === "string") {
      this.#outcome = answer.found;
      return;
    }
    const instances = groundFacts(clausifier, exported, answer.found);
    for (const isLinked of [false, true]) {
      const inner = assumptions.fork();
      const links = isLinked ? skolemLinks(clausifier.frame) : [];
      if (isLinked && links.length === 0) return;
      for (const fact of [...instances, ...links]) inner.assume(fact);
      try {
        problem.conclude(clausifier.frame.close(await refuteGround(inner)));
        return;
      } catch (error) {
        if (!(error instanceof Failure) || budget.remaining <= 0) throw error;
      }
    }
  }
}
