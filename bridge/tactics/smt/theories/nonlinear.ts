// Reads the case that a model is in as a system of polynomials, and searches for the lemmas that rule out all of it.

import { linearOf } from "../../../proof/arithmetic/polynomials.ts";
import { Elimination, type Lemma, type System } from "../../../proof/arithmetic/search/elimination.ts";
import {
  add,
  constant,
  type Linear,
  negate,
  scale,
  variable,
} from "../../../proof/arithmetic/search/linear.ts";
import { certificate, integerConflict, type Stage } from "../../../proof/arithmetic/search/positivity.ts";
import { quotientLemmas } from "../../../proof/arithmetic/search/quotients.ts";
import { Ring } from "../../../proof/arithmetic/search/ring.ts";
import { at, spine } from "../../../term/build.ts";
import { obtain } from "../../../term/memo.ts";
import { libraryCall } from "../../../term/recognise.ts";
import type { Graph, Vertex } from "../graph.ts";
import { type Atom, type Clause, formOf, INTEGER_SORT, type Literal, type Model, valueIn } from "../query.ts";

class Exhausted extends Error {}

/** A quotient or a remainder. */
export interface Division {
  readonly dividend: Linear;
  readonly divisor: Linear;
}

function isDivision({ term }: Vertex): boolean {
  const call = libraryCall(term);
  return call?.values.length === 2 && /^(?:Int\.)?(?:mod|div)$/.test(call.name);
}

export function divisionsIn(graph: Graph, model: Model): Division[] {
  const divisions = graph
    .verticesIn(model)
    .filter((vertex) => vertex.sort === INTEGER_SORT && vertex.role === "term" && isDivision(vertex));
  return divisions.map(({ term, type }) => {
    const operand = (position: number): Linear => {
      const own = at(spine(term).values, position);
      return linearOf(graph.normalise(graph.isLifted(type) ? graph.library.toInt(own) : own).value);
    };
    return { dividend: operand(0), divisor: operand(1) };
  });
}

/** For each vertex, the vertices that are no products and whose product it is. */
export function leavesOfEach(vertices: readonly Vertex[]): number[][] {
  const leaves: number[][] = [];
  for (const { position, factors } of vertices)
    leaves.push(factors?.flatMap((factor) => at(leaves, factor)) ?? [position]);
  return leaves;
}

export class NonlinearCase {
  readonly ring: Ring;
  readonly #model: Model;
  readonly #given: System<Linear>;
  readonly #divisors: readonly Linear[];
  #system: Elimination | undefined;
  /** The work so far, and the count at which the present search ends. */
  spent = 0;
  #end = 0;

  /** The clauses must be over the model's vertices. */
  constructor(graph: Graph, model: Model, atoms: readonly Atom[], clauses: readonly Clause[]) {
    const vertices = graph.verticesIn(model);
    this.ring = new Ring(leavesOfEach(vertices), (work) => {
      for (let step = 0; step < work; step++) graph.carrier.tick();
      this.spent += work;
      if (this.spent > this.#end) throw new Exhausted();
    });
    this.#model = model;
    const { rows, equations } = systemOf(vertices, model, atoms, clauses);
    this.#given = { rows, equations: [...equations, ...congruences(vertices, model)] };
    this.#divisors = divisionsIn(graph, model)
      .map(({ divisor }) => divisor)
      .filter((form) => valueIn(model, form) !== undefined);
  }

  /** Lemmas from which linear arithmetic refutes the case. */
  refutation(stages: readonly Stage[], allowance: number): Lemma[] {
    const isModular = this.#divisors.some(({ coefficients }) => coefficients.size === 0);
    return this.#search(
      allowance,
      (system) =>
        certificate(this.ring, system, stages) ??
        (isModular ? integerConflict(this.ring, system) : undefined),
    );
  }

  /** Lemmas that leave the quotients by each variable divisor a few values against one another. */
  quotients(allowance: number): Lemma[] {
    const positive = this.#divisors.map((form) =>
      (valueIn(this.#model, form) ?? 0n) < 0n ? scale(form, -1n) : form,
    );
    return this.#search(allowance, (system) => quotientLemmas(this.ring, this.#given.rows, system, positive));
  }

  #search(allowance: number, search: (system: Elimination) => Lemma[] | undefined): Lemma[] {
    this.#end = this.spent + allowance;
    try {
      this.#system ??= new Elimination(this.ring, this.#given);
      return search(this.#system) ?? [];
    } catch (error) {
      if (error instanceof Exhausted) return [];
      throw error;
    }
  }
}

/** Enough true comparisons to satisfy the clauses, and weak ones where there is a choice, so that the case is wide. */
function systemOf(
  vertices: readonly Vertex[],
  model: Model,
  atoms: readonly Atom[],
  clauses: readonly Clause[],
): System<Linear> {
  const [rows, equations, chosen]: [Linear[], Linear[], Set<Literal>] = [[], [], new Set()];
  const comparisonOf = (literal: Literal): { literal: Literal; row?: Linear; equation?: Linear }[] => {
    const atom = at(atoms, Math.abs(literal) - 1);
    const form = formOf(vertices, atom);
    if (form === undefined)
      return atom.kind === "equal" && (model[atom.left] === model[atom.right]) === literal > 0
        ? [{ literal }]
        : [];
    const value = valueIn(model, form);
    if (value === undefined || (atom.kind === "bound" ? value <= 0n : value === 0n) !== literal > 0)
      return [];
    if (literal < 0) return [{ literal, row: value > 0n ? negate(form) : add(form, constant(1n)) }];
    return [atom.kind === "bound" ? { literal, row: form } : { literal, equation: form }];
  };
  for (const clause of clauses.toSorted((one, other) => one.length - other.length)) {
    const options = clause.some((literal) => chosen.has(literal)) ? [] : clause.flatMap(comparisonOf);
    const best = options.find(({ equation }) => equation === undefined) ?? options[0];
    if (best !== undefined) chosen.add(best.literal);
    if (best?.row !== undefined) rows.push(best.row);
    if (best?.equation !== undefined) equations.push(best.equation);
  }
  return { rows, equations };
}

/** Calls that are equal because their arguments are. Of a division, arithmetic says all that there is to say. */
function congruences(vertices: readonly Vertex[], model: Model): Linear[] {
  const firsts = new Map<string, number>();
  return vertices.flatMap((vertex) => {
    const { position, sort, symbol, operands } = vertex;
    if (sort !== INTEGER_SORT || operands.length === 0 || isDivision(vertex)) return [];
    const first = obtain(firsts, `${symbol} ${operands.map((operand) => model[operand])}`, () => position);
    return first === position ? [] : [add(variable(position), variable(first), -1n)];
  });
}
