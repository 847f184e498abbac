// Instances of a quantifier that speaks only of arithmetic. The candidates are those of Cooper's elimination: each bound
// of a variable, moved by less than its period. Of these, the first that the model gets wrong is taken.

import { at } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { isInt, isNat } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import { substitute } from "../../../term/substitute.ts";
import type { Binding, Term, Variable } from "../../../term/term.ts";
import { type Evaluator, evaluatorOf } from "../quantifiers/arithmetic.ts";
import { witnessesOf } from "../quantifiers/bounds.ts";
import { Universal } from "../quantifiers/universal.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

const MOST_ROUNDS = 24;
/** For one quantifier and one model. */
const MOST_CHOICES = 20_000;

/** It may mention the variables before its own. */
interface Candidate {
  readonly term: Term;
  readonly value: Evaluator;
}

interface Prepared {
  readonly universal: Universal;
  readonly truth: Evaluator;
  /** For each variable. */
  readonly candidates: readonly (readonly Candidate[])[];
}

export class Witnesses extends Theory {
  readonly #prepared = new Map<Binding, Prepared | "impure">();
  #model: Model = [];
  #rounds = 0;

  /** An `∃` that is denied has no terms to match, so it is solved at once. */
  override check(model: Model, truths: readonly boolean[]): void {
    this.#solve(model, truths, "sigma");
  }

  override guess(model: Model, truths: readonly boolean[]): void {
    this.#solve(model, truths, "pi");
  }

  #solve(model: Model, truths: readonly boolean[], kind: "pi" | "sigma"): void {
    const { problem } = this;
    if (problem.setting.isGround || this.#rounds >= MOST_ROUNDS) return;
    this.#model = model;
    const { size } = problem;
    for (const { quantifier, holds } of problem.clauses.claims.quantified.filter((_, each) => truths[each])) {
      if (quantifier.kind !== kind || holds !== (kind === "pi")) continue;
      const prepared = obtain(this.#prepared, quantifier, () => this.#prepare(quantifier) ?? "impure");
      if (prepared !== "impure") this.#instantiate(prepared, holds);
    }
    if (problem.size > size) this.#rounds++;
  }

  #prepare(quantifier: Binding): Prepared | undefined {
    const universal = new Universal(quantifier);
    const { variables, body } = universal;
    if (!variables.every(({ type }) => isNat(type) || isInt(type))) return undefined;
    const numberFor = (term: Term): bigint => this.#model[this.graph.find(term)?.position ?? -1] ?? 0n;
    const truth = evaluatorOf(body, variables, numberFor);
    if (truth === undefined) return undefined;
    // With each divisor of a number comes another, its cofactor.
    const quotients = ({ type }: Variable): Term[] =>
      this.graph.vertices
        .filter(
          (vertex) => same(vertex.type, type) && /^(?:Int\.)?div$/.test(libraryCall(vertex.term)?.name ?? ""),
        )
        .map(({ term }) => term);
    const candidates = variables.map((subject, position) =>
      [...witnessesOf(this.library, subject, variables.slice(position), body), ...quotients(subject)].flatMap(
        (term) => {
          const value = evaluatorOf(term, variables, numberFor);
          return value === undefined ? [] : [{ term, value }];
        },
      ),
    );
    return { universal, truth, candidates };
  }

  /** A model that multiplies wrongly may have no witness even if the goal is true. The likeliest is then taken. */
  #instantiate({ universal, truth, candidates }: Prepared, holds: boolean): void {
    let choices = 0;
    const search = (values: readonly bigint[]): Term[] | undefined => {
      this.graph.carrier.tick();
      const options = candidates[values.length];
      if (options === undefined) return (truth(values) === 1n) === holds ? undefined : [];
      for (const { term, value } of options) {
        const rest = ++choices > MOST_CHOICES ? undefined : search([...values, value(values)]);
        if (rest !== undefined) return [term, ...rest];
      }
      return undefined;
    };
    const chosen = search([]) ?? (holds ? undefined : candidates.map((options) => at(options, 0).term));
    if (chosen === undefined) return;
    const values: Term[] = [];
    for (const term of chosen)
      values.push(substitute(term, universal.variables.slice(0, values.length), values));
    this.problem.clauses.claims.explaining(universal.quantifier, () =>
      this.problem.add(universal.instance(values), 0),
    );
  }
}
