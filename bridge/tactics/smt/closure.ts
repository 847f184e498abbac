// Congruence closure over the equalities among some literals, with proofs.

import { Closure } from "../../proof/closure.ts";
import { congruence } from "../../proof/rules/congruence.ts";
import { type Equation, proofOf, within } from "../../proof/rules/equation.ts";
import { apply, at } from "../../term/build.ts";
import { same } from "../../term/compare.ts";
import type { Term } from "../../term/term.ts";
import type { Graph, Vertex } from "./graph.ts";

/** That two vertices are equal, or that they are not. The evidence speaks of their sides. */
export interface Equality {
  readonly left: Vertex;
  readonly right: Vertex;
  readonly holds: boolean;
  readonly evidence: Term;
}

/** A proof of ⊥, if the equalities clash. */
export function refuteEqualities(graph: Graph, equalities: readonly Equality[]): Term | undefined {
  const denied = equalities.filter(({ holds }) => !holds);
  if (denied.length === 0) return undefined;
  const closure = new Closure<Vertex>({
    numberOf: ({ position }) => position,
    symbolOf: ({ symbol }) => symbol,
    operandsOf: ({ operands }) => operands.map((operand) => at(graph.vertices, operand)),
    sideOf: (vertex) => graph.sideOf(vertex),
    congruent: (left, right, own) => congruent(graph, left, right, own),
  });
  for (const { left, right, holds, evidence } of equalities) {
    if (holds)
      closure.merge(left, right, () => ({
        left: graph.sideOf(left),
        right: graph.sideOf(right),
        proof: evidence,
      }));
  }
  const broken = (): Equality | undefined =>
    denied.find(({ left, right }) => closure.rootOf(left) === closure.rootOf(right));
  // Most steps are one congruence at most, so the terms are looked into only as deep as it takes.
  const seen = new Set(equalities.flatMap(({ left, right }) => [left, right]));
  let found = broken();
  for (let size = 0; found === undefined && size < seen.size; ) {
    size = seen.size;
    closure.saturate(seen);
    found = broken();
    for (const { operands } of [...seen])
      for (const operand of operands) seen.add(at(graph.vertices, operand));
  }
  return found && apply(found.evidence, proofOf(closure.explain(found.left, found.right)));
}

function congruent(graph: Graph, left: Vertex, right: Vertex, closure: Closure<Vertex>): Equation {
  const pairs = left.operands.map(
    (operand, index) => [at(graph.vertices, operand), at(graph.vertices, at(right.operands, index))] as const,
  );
  const whole = congruence(left.term, right.term, (one, other) => {
    const pair = pairs.find(([first, second]) => same(first.term, one) && same(second.term, other));
    if (pair === undefined) return "inside";
    const sides = closure.explain(...pair);
    if (!graph.isLifted(pair[0].type)) return sides;
    return {
      left: one,
      right: other,
      proof: graph.library.call("toInt_injective", one, other, proofOf(sides)),
    };
  });
  if (whole === undefined) throw new Unreplayable();
  return graph.isLifted(left.type) ? within(whole, (side) => graph.library.toInt(side)) : whole;
}

/** A step of the solver's cannot be proved. */
export class Unreplayable extends Error {}
