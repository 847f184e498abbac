// The cases of a `match` that gives a proposition. Each is a `∀` over the fields of a constructor, and the one instance
// that can matter is at the fields that the scrutinee has.

import { apply, applyAll, assuming, implies } from "../../../term/build.ts";
import { asCase, type Case } from "../../../term/cases.ts";
import { same } from "../../../term/compare.ts";
import { isNat } from "../../../term/library.ts";
import { obtain } from "../../../term/memo.ts";
import { destructure } from "../../../term/recognise.ts";
import { type Binding, node, type Term } from "../../../term/term.ts";
import { resultType } from "../../../term/typing.ts";
import type { Quantified } from "../claims.ts";
import { classOf, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { Datatypes } from "./datatypes.ts";

export class Cases extends Theory {
  /** For each case, the constructions that it has been taken at. */
  readonly #taken = new Map<Binding, Set<Vertex>>();
  #seen = 0;

  /** Where the constructor is in sight, no model is needed. */
  override prepare(): void {
    const { problem, graph, library } = this;
    const { quantified } = problem.clauses.claims;
    for (; this.#seen < quantified.length; problem.complete()) {
      const claim = quantified[this.#seen++];
      const own = claim && caseOf(claim);
      if (claim === undefined || own === undefined) continue;
      const { scrutinee, type } = own;
      const vertex = graph.vertex(scrutinee);
      const known = destructure(scrutinee) ? scrutinee : problem.assumptions.equationFor(scrutinee)?.right;
      if (known !== undefined && destructure(known)) this.#take(claim.quantifier, own, known, vertex.level);
      else if (isNat(type)) {
        const predecessor = library.call("sub", scrutinee, library.numeral(1n));
        this.#assert(claim.quantifier, own, [predecessor], vertex.level);
      }
    }
  }

  override check(model: Model, truths: readonly boolean[]): void {
    const { problem, graph } = this;
    const relied = problem.clauses.claims.quantified.filter(
      (each, position) => truths[position] && caseOf(each),
    );
    const built = relied.length === 0 ? undefined : graph.constructionsIn(model);
    for (const claim of relied) {
      const own = caseOf(claim);
      const vertex = own && graph.find(own.scrutinee);
      if (own === undefined || vertex === undefined || isNat(own.type)) continue;
      const construction = built?.get(classOf(model, vertex));
      if (construction !== undefined) this.#take(claim.quantifier, own, construction.term, vertex.level);
      else problem.theory(Datatypes).takeApart(vertex, vertex.level + 1);
    }
  }

  #take(quantifier: Binding, own: Case, construction: Term, level: number): void {
    const [built, vertex] = [destructure(construction), this.graph.vertex(construction)];
    const taken = obtain(this.#taken, quantifier, () => new Set());
    if (built?.index !== own.index || taken.has(vertex)) return;
    taken.add(vertex);
    this.#assert(quantifier, own, built.fields, level);
  }

  #assert(quantifier: Binding, { scrutinee }: Case, fields: readonly Term[], level: number): void {
    const linked = resultType(quantifier, fields);
    const link = linked.kind === "pi" ? linked.operands[0].type : linked;
    const isPlain = link.kind === "equal" && same(scrutinee, link.operands[2]);
    const rfl = node("rfl", scrutinee);
    const fact = {
      proof: assuming(quantifier, (all) => apply(applyAll(all, fields), ...(isPlain ? [rfl] : []))),
      statement: implies(quantifier, isPlain ? resultType(linked, [rfl]) : linked),
    };
    this.problem.clauses.claims.explaining(quantifier, () => this.problem.add(fact, level));
  }
}

/** The case, if a claim is that one holds. */
export function caseOf({ quantifier, holds }: Quantified): Case | undefined {
  return holds ? asCase(quantifier) : undefined;
}
