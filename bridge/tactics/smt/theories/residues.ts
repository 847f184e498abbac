// The remainder of a product by a small numeral m follows from those of its factors: if x is m·q + c, then x·y is c·y
// and a multiple of m.

import { factsOf } from "../../../proof/arithmetic/products.ts";
import type { Lemma } from "../../../proof/arithmetic/search/elimination.ts";
import { add, constant, content, type Linear, variable } from "../../../proof/arithmetic/search/linear.ts";
import { at } from "../../../term/build.ts";
import { isInt } from "../../../term/library.ts";
import type { Term } from "../../../term/term.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";
import { divisionsIn } from "./nonlinear.ts";

const LARGEST_MODULUS = 16n;

export class Residues extends Theory {
  readonly #stated = new Set<string>();
  #hasReadEquations = false;

  override check(model: Model): void {
    const { graph } = this;
    if (this.problem.setting.isQuick || !graph.vertices.some(({ role }) => role === "product")) return;
    // An equation such as x·x = 4·y + 2 has a modulus too. Later ones are mostly those of lemmas.
    for (const atom of this.#hasReadEquations ? [] : [...this.problem.clauses.literals.table.atoms]) {
      if (atom.kind !== "zero") continue;
      const linear = [...atom.form.coefficients].filter(
        ([each]) => at(graph.vertices, each).role !== "product",
      );
      this.#reduceAll(atom.form, content({ coefficients: new Map(linear) }));
    }
    this.#hasReadEquations = true;
    for (const { dividend, divisor } of divisionsIn(graph, model))
      if (divisor.coefficients.size === 0) this.#reduceAll(dividend, divisor.constant);
  }

  #reduceAll({ coefficients }: Linear, modulus: bigint): void {
    if (modulus < 2n || modulus > LARGEST_MODULUS) return;
    for (const [monomial, coefficient] of coefficients)
      if (coefficient % modulus !== 0n) this.#reduce(monomial, modulus);
  }

  #reduce(monomial: number, modulus: bigint): void {
    const { graph, library } = this;
    const { factors } = at(graph.vertices, monomial);
    if (factors === undefined || this.#stated.size === this.#stated.add(`${monomial} ${modulus}`).size)
      return;
    const [first, rest] = factors;
    const { term, type } = at(graph.vertices, first);
    const quotient = graph.vertex(
      isInt(type)
        ? library.call("Int.div", term, library.integer(modulus))
        : library.call("div", term, library.numeral(modulus)),
    );
    const remainder = add(variable(first), variable(quotient.position), -modulus);
    const termsOf = (position: number): Term[] => [graph.sideOf(at(graph.vertices, position))];
    for (let residue = 0n; residue < modulus; residue++) {
      const lemma: Lemma = {
        kind: "multiple",
        factors: [add(remainder, constant(-residue)), variable(rest)],
      };
      for (const fact of factsOf(graph.carrier, lemma, termsOf)) this.problem.add(fact);
    }
    this.#reduce(rest, modulus);
  }
}
