// What the laws of datatypes leave out about records.
// A selector names every field, so a wide record's constructions get them only for the fields that are read.
// Records with the same fields are equal. Congruence says so, unless a field's refinement speaks of an earlier field:
// its type then differs from one record to the next, and only what it holds can be compared.

import { congruence } from "../../../proof/rules/congruence.ts";
import {
  type Equation,
  equals,
  proofOf,
  reflexive,
  symmetric,
  transitive,
} from "../../../proof/rules/equation.ts";
import { contract, factOf } from "../../../proof/rules/steps.ts";
import { occurrences, rewriteRight } from "../../../proof/rules/transport.ts";
import { at, close, hypothesis } from "../../../term/build.ts";
import { same } from "../../../term/compare.ts";
import { obtain } from "../../../term/memo.ts";
import { nestedType } from "../../../term/nesting.ts";
import { isRecord, plainPosition } from "../../../term/projections.ts";
import { destructure } from "../../../term/recognise.ts";
import { declaredFields, projectionOf } from "../../../term/records.ts";
import { asSubset } from "../../../term/subsets.ts";
import { mentions } from "../../../term/substitute.ts";
import type { Term } from "../../../term/term.ts";
import { typeOf } from "../../../term/typing.ts";
import { classOf, type Vertex } from "../graph.ts";
import type { Model } from "../query.ts";
import { Theory } from "../theory.ts";

/** A construction, with each dependent field as a pair, and the values that tell it from another. */
interface Unpacked {
  readonly vertex: Vertex;
  readonly equation: Equation;
  readonly parts: readonly Term[];
}

const MOST_NARROW_FIELDS = 6;

/** Of a construction. */
export function isWide({ type, operands }: Vertex): boolean {
  return operands.length > MOST_NARROW_FIELDS && isRecord(type) && nestedType(type) === undefined;
}

export class Records extends Theory {
  /** For each sort, its wide constructions and the positions of the fields that are read. */
  readonly #sorts = new Map<number, { readonly built: Vertex[]; readonly read: Set<number> }>();
  readonly #dependent: Vertex[] = [];
  readonly #compared = new Set<string>();

  override describe(vertex: Vertex): void {
    const position = plainPosition(vertex.term);
    const subject = position === undefined ? undefined : this.graph.vertices[vertex.operands[0] ?? -1];
    if (subject !== undefined && position !== undefined) this.#read(subject.sort, position);
    if (vertex.role === "construction" && isWide(vertex)) {
      const { built, read } = this.#of(vertex.sort);
      built.push(vertex);
      for (const each of read) this.#select(vertex, each);
    }
    const fields =
      vertex.role === "construction" && isRecord(vertex.type) ? declaredFields(vertex.type) : undefined;
    if (fields?.some(({ mode, type }) => mode === "value" && mentions(type, fields)))
      this.#dependent.push(vertex);
  }

  override check(model: Model): void {
    const firsts = new Map<string, Unpacked>();
    for (const vertex of this.#dependent.filter(({ position }) => position < model.length)) {
      const own = this.#unpacked(vertex);
      const classes = own?.parts
        .map((part) => this.graph.find(part))
        .map((each) => each && classOf(model, each));
      if (own === undefined || classes === undefined) continue;
      const first = obtain(firsts, [vertex.sort, ...classes].join(), () => own);
      const pair = `${first.vertex.position} ${vertex.position}`;
      if (classOf(model, first.vertex) === classOf(model, vertex) || this.#compared.has(pair)) continue;
      this.#compared.add(pair);
      this.#compare(first, own);
    }
  }

  /** A field that a pattern names is not read by a projection, so in the end all are. */
  override guess(): void {
    for (const [sort, { built }] of this.#sorts)
      if (built.length > 1)
        for (const position of declaredFields(at(built, 0).type)?.keys() ?? []) this.#read(sort, position);
  }

  #of(sort: number): { readonly built: Vertex[]; readonly read: Set<number> } {
    return obtain(this.#sorts, sort, () => ({ built: [], read: new Set<number>() }));
  }

  #read(sort: number, position: number): void {
    const { built, read } = this.#of(sort);
    if (read.has(position)) return;
    read.add(position);
    for (const each of built) this.#select(each, position);
  }

  #select({ term, type, level }: Vertex, position: number): void {
    const selector = projectionOf(term, type, position);
    const step = selector && contract(selector);
    if (step !== undefined) this.problem.add(factOf(step), level);
  }

  #unpacked(vertex: Vertex): Unpacked | undefined {
    const declared = declaredFields(vertex.type) ?? [];
    let equation: Equation | undefined = reflexive(vertex.term);
    const parts: Term[] = [];
    // From the last field on, since the types of later ones hold the earlier ones.
    for (const [position, field] of [...(destructure(vertex.term)?.fields ?? []).entries()].reverse()) {
      const { mode, type } = at(declared, position);
      let part = field;
      while (mode === "value" && mentions(type, declared) && asSubset(typeOf(part))) {
        const step = part.kind === "pair" ? reflexive(part) : this.problem.assumptions.equationFor(part);
        if (equation === undefined || step?.right.kind !== "pair") return undefined;
        if (step.right !== part) equation = replacing(equation, step);
        part = step.right.operands[1];
      }
      if (mode === "value") parts.push(part);
    }
    return equation && { vertex, equation, parts };
  }

  #compare(one: Unpacked, other: Unpacked): void {
    const steps = one.parts.flatMap((left, position) => {
      const right = at(other.parts, position);
      const isComparable = same(typeOf(left), typeOf(right)) && !same(left, right);
      return isComparable ? { left, right, proof: hypothesis(equals(left, right)) } : [];
    });
    const middle = congruence(
      one.equation.right,
      other.equation.right,
      (left, right) => steps.find((step) => same(step.left, left) && same(step.right, right)) ?? "inside",
    );
    if (middle === undefined) return;
    const premises = steps.map(({ proof }) => proof);
    this.problem.add({
      proof: close("lambda", premises, proofOf(transitive(one.equation, middle, symmetric(other.equation)))),
      statement: close("pi", premises, equals(one.vertex.term, other.vertex.term)),
    });
  }
}

/** Goes on from an equation, with one term replaced wherever it stands. */
function replacing(equation: Equation, step: Equation): Equation | undefined {
  const places = occurrences(equation.right, step.left);
  return places === undefined ? equation : rewriteRight(equation, places, step);
}
