// Closes a case by its facts about numbers and the known bounds. What is not linear is left to `smt`, if it passes
// the tests.

import type { ConjectureTester } from "../../evaluate/conjectures.ts";
import type { Term } from "../../term/term.ts";
import { arithmeticPart, isCyclic } from "./arithmetic.ts";
import { Branch } from "./branch.ts";
import { assume, type Conjecture, type Proof } from "./clauses.ts";
import { fromTheorems, refutationBy } from "./instances.ts";
import { byLinearArithmetic, decisionOn, numericFacts } from "./numbers.ts";
import type { Theorem, Theory } from "./theory.ts";

/** A proof of a statement by `smt`, if it finds one quickly. */
export type Oracle = (conjecture: Conjecture) => Promise<Term | undefined>;

const MOST_BOUNDS = 8;
const WORK_OF_THE_ORACLE = 3000;

export class NumberSolver {
  readonly #theory: Theory;
  readonly #tester: ConjectureTester;
  readonly #oracle: Oracle;
  readonly #theorems = new Map<string, Theorem>();
  readonly #refused = new Set<string>();

  constructor(theory: Theory, tester: ConjectureTester, oracle: Oracle) {
    this.#theory = theory;
    this.#tester = tester;
    this.#oracle = oracle;
  }

  #bounded(branch: Branch): Branch {
    return branch.with(fromTheorems(branch, this.#theory.bounds).slice(0, MOST_BOUNDS));
  }

  /** Whether tests suggest that a clause says no more than arithmetic and the known bounds do. */
  seemsArithmetical({ literals }: Conjecture): boolean {
    const branch = this.#bounded(new Branch(this.#theory).with(literals.map(assume)));
    const part = arithmeticPart(this.#theory, branch.facts);
    return part !== undefined && this.#tester.test(part) !== "false";
  }

  async refute(given: Branch): Promise<Proof | undefined> {
    const theory = this.#theory;
    const branch = this.#bounded(given);
    if (branch.refutation !== undefined) return branch.refutation;
    const numeric = numericFacts(branch.facts);
    const linear = byLinearArithmetic(theory, numeric);
    if (linear !== undefined) return linear;
    if (!branch.facts.some(isCyclic) && decisionOn(theory, numeric).isLinear) return undefined;
    const part = arithmeticPart(theory, branch.facts);
    if (part === undefined || this.#refused.has(part.key) || this.#tester.test(part) === "false")
      return undefined;
    const close = refutationBy(branch, part.literals, part.values);
    if (close === undefined) return undefined;
    // That no value is a part of itself is sure to be proved, so that can wait until it is needed.
    const theorem = part.literals.some(isCyclic)
      ? theory.state(part, { kind: "solver" })
      : await this.prove(part);
    return theorem && close(theorem);
  }

  async prove(conjecture: Conjecture): Promise<Theorem | undefined> {
    const [theory, { key }] = [this.#theory, conjecture];
    if (!this.#theorems.has(key) && !this.#refused.has(key)) {
      theory.meter.spend(WORK_OF_THE_ORACLE);
      const proof = await this.#oracle(conjecture);
      if (proof === undefined) this.#refused.add(key);
      else this.#theorems.set(key, theory.state(conjecture, { kind: "solver", proof }));
    }
    return this.#theorems.get(key);
  }
}
